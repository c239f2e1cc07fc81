//! Why there is no answer, and what is worth a note, as values. `rnought-words` has the sentence for each.
//!
//! Names are spelt as the model or the file spells them.

mod analysis;
mod diseases;
mod files;
mod front;
mod groups;
mod language;
mod outcomes;
mod sbml;
mod split;
mod table;
mod values;

pub use analysis::*;
pub use diseases::*;
pub use files::*;
pub use front::*;
pub use groups::*;
pub use language::*;
pub use outcomes::*;
pub use sbml::*;
pub use split::*;
pub use table::*;
pub use values::*;

macro_rules! any_of {
    ($($variant:ident($kind:ty),)*) => {
        messages! {
            /// Any reason that can stand in place of an answer.
            pub enum Error { $($variant($kind),)* }
        }

        $(impl From<$kind> for Error {
            fn from(error: $kind) -> Self {
                Self::$variant(error)
            }
        })*
    };
}

any_of! {
    Model(Vec<Diagnostic>),
    Mistake(Mistake),
    Paste(PasteError),
    Value(BadValue),
    NoR0(NoR0),
    Stop(Stop),
    Analysis(AnalysisError),
    Outcome(OutcomeError),
    Disease(DiseaseError),
    Split(SplitError),
    Group(GroupError),
    Chance(ChanceError),
    Control(ControlError),
    Fit(FitError),
    Table(TableError),
    Sbml(SbmlError),
    File(FileError),
    Link(Notice),
    Worker(WorkerError),
    Page(PageError),
}
