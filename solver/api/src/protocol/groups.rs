//! A run group by group, and which groups drive the epidemic.

use std::ops::Range;

messages! {
    /// For some groups of a set, the sum in each of some families. With no family, the share that is infected.
    pub struct ByGroup { pub set: usize, pub groups: Range<usize>, pub families: Vec<usize> }

    /// For each group, a line for each family or, for an output that is drawn apart, for each of its elements.
    pub struct GroupPaths { pub times: Vec<f64>, pub lines: Vec<Vec<Vec<f64>>> }

    /// For a set of groups.
    pub struct WhoDrives(pub usize);

    pub struct Drivers {
        pub r0: f64,
        /// Those that new infections enter.
        pub groups: Vec<Driver>,
        /// Row by row: the cases in each row's group that a typical case in each column's causes.
        pub matrix: Vec<Vec<f64>>,
    }

    /// Its shares are those of an outbreak's early growth, generation by generation.
    pub struct Driver {
        /// `None` for the classes that the set does not split.
        pub group: Option<usize>,
        /// Of the people, with no disease. NaN if the model has several populations, such as people and mosquitoes.
        pub people: f64,
        pub infected: f64,
        pub transmission: f64,
        /// The percent by which R₀ falls if its new infections fall by 1%. These add up to 1.
        pub sensitivity: f64,
        /// `None` if the model is too large to work that out for each group.
        pub alone: Option<Alone>,
    }

    /// What acting on one group alone can do.
    #[derive(Copy)]
    pub struct Alone {
        /// R₀ if nobody in it could be infected.
        pub r0_without: f64,
        /// Its type reproduction number. There is none unless `r0_without` is below 1.
        pub type_number: Option<f64>,
    }
}

questions! {
    core: false,
    ByGroup => GroupPaths,
    WhoDrives => Drivers,
}

impl Alone {
    /// The share of its new infections that must be prevented, to bring R₀ to 1.
    pub fn needed(self) -> Option<f64> {
        self.type_number.map(|number| (1.0 - 1.0 / number).max(0.0))
    }
}
