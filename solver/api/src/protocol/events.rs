//! What happens during a run, and the value that meets a target.

use crate::error::{Ends, Place};
use crate::scenario::Aim;

messages! {
    pub struct Occurrence { pub time: f64, pub place: Place, pub what: Happening }

    /// Each text is the name of a parameter or a class.
    pub enum Happening {
        Sets(Vec<(String, f64)>),
        Unsets(Vec<String>),
        /// The start and the end of a gradual change.
        HeadsFor(Vec<(String, f64)>),
        Reaches(Vec<(String, f64)>),
        Moves(Ends, f64),
        Stores(String, f64),
        /// The condition of an `if` comes to hold or not, or a knot of `steps` is passed.
        Holds(bool),
    }

    /// What to mark on a chart. The times ascend.
    #[derive(Default)]
    pub struct Marks {
        /// Where an intervention starts or ends, or a rate changes its branch.
        pub switches: Vec<f64>,
        /// Where people are moved or a value is stored.
        pub events: Vec<f64>,
        /// While a `when … until` is on.
        pub spells: Vec<(f64, f64)>,
    }

    /// Searches the parameter's range.
    pub struct Meet(pub Aim);

    pub struct Met {
        /// Of several that meet the target, the nearest to the present one. If none was found to, the one that came nearest.
        pub parameter: f64,
        /// The series then, and as things stand.
        pub reached: f64,
        pub present: f64,
        pub is_met: bool,
        /// How many other values were found to meet it too.
        pub others: usize,
        pub range: (f64, f64),
        /// Whether no value in the range makes any difference.
        pub is_flat: bool,
    }
}
