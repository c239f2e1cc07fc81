//! Splitting a model into groups.

use std::sync::Arc;

use crate::description::Quantity;
use crate::error::{GroupNote, NoR0, SplitDoubt};

messages! {
    /// The model's text with one more set of groups, and with the scenario's values written in.
    pub struct Split {
        /// What tells the groups apart, such as "Age".
        pub title: String,
        pub groups: Vec<SplitGroup>,
        pub mixing: Mixing,
        pub differing: Vec<Differing>,
    }

    /// Only the ratios of the sizes count.
    pub struct SplitGroup { pub name: String, pub size: f64 }

    pub enum Mixing {
        /// In proportion to size.
        Random,
        /// This share of contacts is kept for one's own group, and the rest are at random.
        Preferring(f64),
        /// For two groups.
        OtherOnly,
        Matrix {
            /// Each row is a group that makes the contacts and can be infected, unless the matrix is `flipped`.
            rows: Vec<Vec<f64>>,
            flipped: bool,
            /// Whether it gives only the pattern. Otherwise its numbers multiply the model's transmission.
            keeps_r0: bool,
        },
    }

    /// A parameter with a value for each group.
    pub struct Differing { pub name: String, pub values: Vec<f64>, pub side: Side }

    /// Whose value of a parameter counts, when two people meet.
    #[derive(Copy, Default)]
    pub enum Side {
        #[default]
        AtRisk,
        Infectious,
        /// That of the person at risk. Those with a higher value are also met more often.
        Contacts,
    }

    pub struct SplitModel {
        pub text: String,
        pub classes: usize,
        pub r0_before: Result<f64, NoR0>,
        pub r0_after: Result<f64, NoR0>,
        pub check: SplitCheck,
        pub doubts: Vec<SplitDoubt>,
        pub imbalance: Option<Imbalance>,
    }

    /// Whether groups that are alike, and mix at random, add up to the model as it was.
    pub enum SplitCheck {
        Agrees,
        R0Differs,
        /// With the name of a class, an output or a total.
        RunDiffers(String),
        /// One of the two models cannot be run to the end.
        NotRun,
    }

    /// A contact has two ends, so one group has as many with another as that has with it. This is the share of a
    /// matrix's contacts that have no other end.
    #[derive(Copy)]
    pub struct Imbalance { pub as_read: f64, pub other_way: f64 }

    /// The parameters that can be given a value for each group.
    pub struct MayDiffer;

    /// It has a `side`, which is a guess, only if it takes part when two people meet.
    pub struct SplitParameter { pub quantity: Quantity, pub value: f64, pub side: Option<Side> }

    /// Groups from a table of sizes, a contact matrix, or both.
    #[derive(Default)]
    pub struct ReadGroups {
        pub sizes: Option<GroupFile>,
        pub contacts: Option<GroupFile>,
        /// Which of the answer's `columns` holds the sizes.
        pub column: Option<usize>,
        /// The age at which each band starts, as typed.
        pub bands: Option<String>,
        /// Those that stand where there is no table of sizes.
        pub typed: Vec<SplitGroup>,
    }

    pub struct GroupFile { pub bytes: Arc<[u8]>, pub decimal_comma: Option<bool> }

    #[derive(Default)]
    pub struct GroupTables {
        pub groups: Vec<SplitGroup>,
        /// In the order of the groups.
        pub contacts: Option<Vec<Vec<f64>>>,
        pub columns: Vec<SizeColumn>,
        pub column: usize,
        /// The age at which each group starts, if the sizes are by age.
        pub bands: Option<Vec<u32>>,
        pub size_notes: Vec<GroupNote>,
        pub contact_notes: Vec<GroupNote>,
    }

    pub enum SizeColumn { Headed(String), Numbered(usize), Sum }
}

impl Imbalance {
    /// Whether the matrix fits the sizes clearly better as it was read, or clearly worse.
    pub fn favours_reading(self) -> Option<bool> {
        let (less, more) = (self.as_read.min(self.other_way), self.as_read.max(self.other_way));
        (more > 1.5 * less && more > less + 0.02).then_some(self.as_read < self.other_way)
    }
}

questions! {
    core: false,
    Split => SplitModel,
    MayDiffer => Vec<SplitParameter>,
}

questions! {
    standalone,
    ReadGroups => GroupTables,
}
