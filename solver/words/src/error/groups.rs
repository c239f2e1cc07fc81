//! What is wrong with a model's groups.

use rnought_api::error::{GroupError, GroupMistake};
use rnought_api::limits;

use super::Words;
use crate::phrases::count;

impl Words for GroupMistake {
    fn words(&self) -> String {
        match self {
            Self::FormOfStrata => "A `strata` line has letters, `=` and groups, as in `strata g, h = women, men` or `strata k = 1 .. 3`. Put a name such as \"15-24\" in quotes.".into(),
            Self::FormOfIndex => "An index is a letter, a group, or a letter with a step, as in `I[g, high, k + 1]`. Put a group such as \"15-24\" in quotes.".into(),
            Self::FormOfSum => "`sum` takes letters, `:` and a value, as in `sum(h: I[h])`. A class without its indices is already the sum of its elements.".into(),
            Self::ListNeedsCommas => "A list needs commas between its values, and brackets around each row, as in `[[1, 2], [3, 4]]`.".into(),
            Self::FormOfList => "A list has square brackets and no names, with its values in the order of the groups, as in `[6000, 4000]`.".into(),
            Self::ListWithoutIndices(name) => format!("A list gives one value for each group, so the name needs a letter, as in `{name}[a]`."),
            Self::TwoBrackets => "All the indices go in one bracket, as in `c[a, b]`.".into(),
            Self::DeclaresOneGroup { group, letter } => format!(
                "`{group}` is one group, and a declaration is for all of them. Write `{letter}` here, and give a list of values, or one such as `if({letter} == {group}, 10, 0)`."
            ),
            Self::WholeAmongElements { name, right } => {
                format!("`{name}` has no indices here, so it is the sum over all its groups. Did you mean `{right}`?")
            }
            Self::FlowToEach(letter) => format!(
                "This whole flow goes to every group of `{letter}`, since its rate does not use `{letter}`. Did you mean the letter on the left?"
            ),
            Self::TooManyGroups => format!("A set has from 1 to {} groups.", count(limits::GROUPS)),
            Self::TooManyElements => format!(
                "Written out for every group, the model has more than the limit of {} parameters, definitions, or flows and rules.",
                count(limits::ELEMENTS)
            ),
            Self::TooManyTerms => "Written out for every group, the model has too many terms. Use fewer groups, or give a repeated sum a `let` of its own.".into(),
            Self::BadGroupName => format!(
                "A group's name has from 1 to {} characters, and none of [ ] , : \" \\ *.",
                limits::GROUP_NAME
            ),
            Self::GroupTwice(group) => format!("The set has the group `{group}` twice."),
            Self::LetterTaken(letter) => {
                format!("`{letter}` already has another meaning in this model. Choose another letter for the groups.")
            }
            Self::NotALetter(name) => format!(
                "`{name}` is not a letter of any `strata` line, and one must stand here. To give a set a second letter, add it to that set's line, as in `strata a, {name} = …`. A new set needs a line of its own."
            ),
            Self::LetterTwice(letter) => {
                format!("`{letter}` stands here twice. Give its set a second letter, as in `strata g, h = …`, and use both.")
            }
            Self::NotIndexed(name) => {
                format!("`{name}` is declared without indices, so it cannot have any here. For a product, write `*`.")
            }
            Self::NeedsIndices { name, right } => {
                format!("`{name}` has one element for each group. Say which, as in `{right}`.")
            }
            Self::IndexCount { found: 1, declared } => format!("There is 1 index here, but it is declared as `{declared}`."),
            Self::IndexCount { found, declared } => {
                format!("There are {found} indices here, but it is declared as `{declared}`.")
            }
            Self::NotInSet { index, set, groups } => {
                format!("`{index}` is neither a letter nor a group of the set `{set}`, which has {}.", groups.join(", "))
            }
            Self::OtherSet { letter, declared } => {
                format!("`{letter}` is a letter of another set than `{declared}` has in this place. Check the order of the indices.")
            }
            Self::LooseLetter(letter) => format!(
                "Which group is `{letter}` here? Put it on the left of the line too, or add over it with `sum({letter}: …)`."
            ),
            Self::NotNumbered { letter, group } => format!(
                "The groups of `{letter}` have names, so it is no number. Compare it with a group or a letter of its set, as in `if({letter} == {group}, 1, 0)`."
            ),
            Self::FallsOff { read, letter, group } => format!(
                "Where `{letter}` is {group}, `{read}` lies outside the set. Guard it, as in `if({letter} != {group}, {read}, 0)`."
            ),
            Self::ListLength { letter, groups, found } => {
                format!("This list is for `{letter}`, so it needs one entry for each group: {groups}, and not {found}.")
            }
            Self::ListDepth { letters: 1 } => "The declaration has one letter, so its list holds plain values.".into(),
            Self::ListDepth { letters } => format!(
                "The declaration has {letters} letters, so it needs lists within lists, {letters} deep, as in `[[1, 2], [3, 4]]` for two."
            ),
            Self::HiddenLetter(letter) => format!(
                "`{letter}` is in use outside this sum. Inside it, every `{letter}` is the sum's own. To use both, give the set a second letter."
            ),
        }
    }
}

impl Words for GroupError {
    fn words(&self) -> String {
        match self {
            Self::NoSuchSet => "No class is split by this set of groups.".into(),
            Self::NoTransmission => "With these values nobody is infected, so no group drives the epidemic.".into(),
            Self::OneEntry => "All new infections start in one group of this set, so there are no groups to compare. “R₀ step by step”, in the Model tab, says what each class adds to R₀.".into(),
            Self::Periodic => "With seasons or repeated campaigns, R₀ comes from no single matrix, so it cannot be shared out among the groups here.".into(),
            Self::TooLarge(most) => {
                format!("New infections enter more than {} classes, which is too many to work this out.", count(*most))
            }
        }
    }
}
