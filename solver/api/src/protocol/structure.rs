//! The mathematics of a model, for reading.

use crate::ClassId;
use crate::error::NoR0;
pub use crate::prose::Math;

messages! {
    pub struct Structure;

    pub struct Mathematics {
        pub equations: Vec<Math>,
        pub formula: Option<R0Formula>,
    }

    pub struct R0Formula {
        /// R₀, then the sums that it names.
        pub lines: Vec<Math>,
        /// Whether it has classes in it, at their disease-free values.
        pub has_classes: bool,
        /// The parameters that it takes to be zero.
        pub held: Vec<String>,
    }

    /// The classes and the rates of the flows, at so many evenly spaced times. Those with groups are added up.
    pub struct Traffic(pub usize);

    pub struct Moment { pub time: f64, pub classes: Vec<f64>, pub flows: Vec<f64> }

    /// One step of Euler's method, a whole unit of time long, for each class.
    pub struct FirstStep;

    pub struct ByHand { pub start: f64, pub arrive: f64, pub leave: f64, pub after: f64 }

    /// R₀, step by step.
    pub struct NextGeneration;

    pub struct Steps {
        pub disease_free: Vec<f64>,
        pub infected: Vec<ClassId>,
        /// F and V, and F·V⁻¹ if R₀ is defined, row by row.
        pub matrices: Vec<Vec<Vec<f64>>>,
        /// What each infected class adds to R₀, or why R₀ is undefined.
        pub parts: Result<Vec<f64>, NoR0>,
    }

    /// The values of expressions over the parameters and the results that `docs/teaching.md` lists.
    pub struct Evaluate(pub Vec<String>);
}
