//! Holds other tools' formats: tables, SBML, scripts, LaTeX, and the layout of the flow diagram.
//!
//! It must not know how anything is solved. What an export needs of a solution is handed to it.

mod build;
mod diagram;
mod driven;
mod encoding;
mod latex;
mod matlab;
mod plan;
mod python;
mod r;
mod rule_text;
mod sbml;
mod subject;
mod table;

pub use diagram::{diagram, print_diagram};
pub use encoding::decode;
pub use latex::latex;
pub use sbml::{export as export_sbml, import as import_sbml};
pub use subject::Subject;
pub use table::{is_workbook, read_groups, read_table};

pub fn python(subject: &Subject) -> String {
    if subject.is_plain() { python::python(subject) } else { driven::python(subject) }
}

pub fn r(subject: &Subject) -> String {
    if subject.is_plain() { r::r(subject) } else { driven::r(subject) }
}

pub fn matlab(subject: &Subject) -> String {
    if subject.is_plain() { matlab::matlab(subject) } else { driven::matlab(subject) }
}
