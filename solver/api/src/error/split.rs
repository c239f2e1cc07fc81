//! Splitting a model into groups.

use super::{Mistake, TableError, TableNote};

messages! {
    pub enum SplitError {
        TooFewGroups,
        /// With the group's place, from 1.
        Unnamed(usize),
        SameName(String),
        SizeNotPositive(String),
        PreferenceOutOfRange,
        OtherNeedsTwo,
        MatrixSize { rows: usize, groups: usize },
        NegativeContacts,
        NoContacts,
        CannotDiffer(String),
        /// It has not one value for each group.
        ValuesMissing(String),
        TooManyClasses(usize),
        TooManyValues(usize),
        TextTooLong,
        /// The text that was written is no model, first of all for this reason.
        NotAModel(Mistake),
        BadBands,
        /// The first band does not start at this, the youngest age of the table.
        BandsLeaveOut(u32),
        /// A band would start at this age, and no row of the table does.
        BandCutsRow(u32),
        /// So many sizes, which are not by age, beside a matrix of so many rows.
        TablesDiffer { sizes: usize, rows: usize },
        InTable(GroupTable, GroupTableError),
    }

    #[derive(Copy)]
    pub enum GroupTable { Sizes, Contacts }

    pub enum GroupTableError {
        Table(TableError),
        NoSizes,
        NoMatrix,
        /// With a cell that can be read in two ways.
        DecimalMark(String),
        NotANumber { line: u32, text: String },
        Negative { line: u32 },
        Ragged { line: u32, cells: usize, usual: usize },
        NotSquare { rows: usize, columns: usize },
        NoName { line: u32 },
        Repeated { line: u32, name: String },
        NotAnAge { line: u32, text: String },
        /// The ages of this row do not follow on from those of the row before.
        AgesBreak { line: u32 },
        WrongTotal { line: u32 },
    }

    /// How a table of sizes or of contacts was read.
    pub enum GroupNote {
        Table(TableNote),
        Sizes { rows: usize },
        Matrix { rows: usize, has_names: bool },
        /// These two have a line.
        Headings(u32),
        LineLeftOut(u32),
        Gathered { bands: usize },
        /// The matrix does not name its ages, so bands of this width were assumed.
        BandsGuessed { years: u32 },
        /// Nothing but their order joins the matrix's rows to the groups.
        MatchedByOrder,
        /// The matrix brought new groups, and nothing gave their sizes.
        SizesUnknown,
    }

    /// What a split assumed, and its user may not expect.
    pub enum SplitDoubt {
        NobodyMeets,
        /// New infections into this class come from no meeting, and stay in their group.
        InfectionStaysInGroup(String),
        /// Vectors or a free pathogen are split as the people are.
        SeveralPopulations,
        /// A rate that is not in proportion to the people: it reads each group as a small copy of the population.
        SmallCopy { line: String },
        /// A parameter that differs is also multiplied by the group's share.
        TimesShare(String),
        SeparateNoise,
        EquationsBecameFlows,
        /// Two groups meet only each other, and make unequal numbers of contacts.
        UnequalPartners,
    }
}

impl From<TableError> for GroupTableError {
    fn from(error: TableError) -> Self {
        Self::Table(error)
    }
}
