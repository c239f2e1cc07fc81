//! What is wrong with a model's groups, or why nothing can be said of them.

messages! {
    /// A set is named by its first letter, and a family by its declaration, as in `S[g, r]`.
    pub enum GroupMistake {
        FormOfStrata,
        FormOfIndex,
        FormOfSum,
        ListNeedsCommas,
        /// As R writes one, or with the groups' names in it.
        FormOfList,
        ListWithoutIndices(String),
        /// As in `c[a][b]`.
        TwoBrackets,
        /// A declaration names a group of the set with this letter.
        DeclaresOneGroup { group: String, letter: String },
        TooManyGroups,
        TooManyElements,
        TooManyTerms,
        BadGroupName,
        GroupTwice(String),
        /// A letter is also a declared name, another letter, or a group of its own set.
        LetterTaken(String),
        NotALetter(String),
        LetterTwice(String),
        NotIndexed(String),
        NeedsIndices { name: String, right: String },
        IndexCount { found: usize, declared: String },
        /// With some of the set's groups.
        NotInSet { index: String, set: String, groups: Vec<String> },
        OtherSet { letter: String, declared: String },
        LooseLetter(String),
        NotNumbered { letter: String, group: String },
        FallsOff { read: String, letter: String, group: String },
        ListLength { letter: String, groups: usize, found: usize },
        ListDepth { letters: usize },
        /// A warning: a sum takes a letter that is in use around it.
        HiddenLetter(String),
        /// A warning: the sum of a whole class stands where one group of it was probably meant.
        WholeAmongElements { name: String, right: String },
        /// A warning: a flow's rate does not read the letter that only its end has.
        FlowToEach(String),
    }

    pub enum GroupError {
        NoSuchSet,
        NoTransmission,
        /// All new infections start in one group of the set.
        OneEntry,
        Periodic,
        /// With the limit on the classes that new infections enter.
        TooLarge(usize),
    }
}
