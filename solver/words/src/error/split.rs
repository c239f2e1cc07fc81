//! Splitting a model into groups.

use rnought_api::error::{GroupNote, GroupTable, GroupTableError, SplitDoubt, SplitError};
use rnought_api::limits;
use rnought_api::name::shown;

use super::Words;
use crate::phrases::{count, quoted, size};

impl Words for SplitError {
    fn words(&self) -> String {
        match self {
            Self::TooFewGroups => "A split needs two groups or more.".into(),
            Self::Unnamed(place) => format!("Group {place} needs a name."),
            Self::SameName(name) => format!("Two groups are called {}. Give each its own name.", quoted(name)),
            Self::SizeNotPositive(name) => format!("The size of {} must be more than 0.", quoted(name)),
            Self::PreferenceOutOfRange => "The preference must be from 0% to 100%.".into(),
            Self::OtherNeedsTwo => "“Only with the other group” needs exactly two groups.".into(),
            Self::MatrixSize { rows, groups } => format!(
                "The matrix has {} rows, but there are {} groups. It needs one row and one column for each group.",
                count(*rows),
                count(*groups)
            ),
            Self::NegativeContacts => "A number of contacts cannot be below 0.".into(),
            Self::NoContacts => {
                "With this matrix an infection cannot go on spreading: too many of its numbers are 0.".into()
            }
            Self::CannotDiffer(name) => format!("{} cannot have a value for each group.", shown(name)),
            Self::ValuesMissing(name) => format!("{} needs one number for each group.", shown(name)),
            Self::TooManyClasses(classes) => format!(
                "The model would have {} classes, and the limit is {}. Use fewer groups.",
                count(*classes),
                count(limits::CLASSES)
            ),
            Self::TooManyValues(values) => format!(
                "The parameters would have {} values, and the limit is {}. Use fewer groups.",
                count(*values),
                count(limits::ELEMENTS)
            ),
            Self::TextTooLong => format!(
                "The model’s text would be longer than the limit of {}. Use fewer groups.",
                size(limits::TEXT_BYTES)
            ),
            Self::NotAModel(mistake) => {
                format!("This model cannot be split in this way. {}", crate::capitalised(&mistake.words()))
            }
            Self::BadBands => "Write the first age of each band, from the youngest, such as 0, 15, 65.".into(),
            Self::BandsLeaveOut(age) => format!("The first band must start at age {age}, as the table of sizes does."),
            Self::BandCutsRow(age) => {
                format!("A band cannot start at age {age}, because no row of the table of sizes starts there.")
            }
            Self::TablesDiffer { sizes, rows } => {
                format!("There are sizes for {} groups, but the matrix has {} rows.", count(*sizes), count(*rows))
            }
            Self::InTable(GroupTable::Sizes, error) => format!("The table of sizes cannot be read. {}", error.words()),
            Self::InTable(GroupTable::Contacts, error) => {
                format!("The contact matrix cannot be read. {}", error.words())
            }
        }
    }
}

impl Words for GroupTableError {
    fn words(&self) -> String {
        match self {
            Self::Table(error) => error.words(),
            Self::NoSizes => "It needs two rows or more, each with a name or an age and then a number.".into(),
            Self::NoMatrix => "It needs one row and one column of numbers for each group.".into(),
            Self::DecimalMark(cell) => format!("{} can be read in two ways. Which is the decimal mark?", quoted(cell)),
            Self::NotANumber { line, text } if text.is_empty() => format!("On line {line}, a number is missing."),
            Self::NotANumber { line, text } => format!("On line {line}, {} is not a number.", quoted(text)),
            Self::Negative { line } => format!("On line {line}, a number is below 0."),
            Self::Ragged { line, cells, usual } => format!(
                "Line {line} has {cells} cells, and other lines have {usual}. A number or a name with a comma in it needs quotes."
            ),
            Self::NotSquare { rows, columns } => format!(
                "It has {} rows and {} columns of numbers. It needs one row and one column for each group.",
                count(*rows),
                count(*columns)
            ),
            Self::NoName { line } => format!("Line {line} has no name."),
            Self::Repeated { line, name } => format!(
                "{} comes again on line {line}. Keep one row for each group: one place, one year and one sex.",
                quoted(name)
            ),
            Self::NotAnAge { line, text } => format!(
                "On line {line}, {} is not an age. A spreadsheet may have changed a band such as 5-9 into a date.",
                quoted(text)
            ),
            Self::AgesBreak { line } => format!(
                "The ages on line {line} do not follow the ages before them. Is a row missing, or counted twice?"
            ),
            Self::WrongTotal { line } => {
                format!("The total on line {line} is not the sum of the other rows. Is a row missing?")
            }
        }
    }
}

impl Words for GroupNote {
    fn words(&self) -> String {
        match self {
            Self::Table(note) => note.words(),
            Self::Sizes { rows } => format!("{} rows were read.", count(*rows)),
            Self::Matrix { rows, has_names: true } => {
                format!("A matrix of {rows} × {rows} was read, with the names of its groups.")
            }
            Self::Matrix { rows, has_names: false } => {
                format!("A matrix of {rows} × {rows} was read. It has no names.")
            }
            Self::Headings(line) => format!("Line {line} holds the headings."),
            Self::LineLeftOut(line) => format!("Line {line} was left out."),
            Self::Gathered { bands } => format!("The rows were added up into {bands} age bands."),
            Self::BandsGuessed { years } => {
                format!("It does not give its ages, so bands of {years} years are a guess. Check them in step 1.")
            }
            Self::MatchedByOrder => "Its rows are taken to be in the same order as the groups.".into(),
            Self::SizesUnknown => {
                "A matrix does not give the sizes of its groups, so they are all equal for now. Change them above."
                    .into()
            }
        }
    }
}

impl Words for SplitDoubt {
    fn words(&self) -> String {
        match self {
            Self::NobodyMeets => "No flow of this model is a meeting with an infected person, so the mixing changes nothing.".into(),
            Self::InfectionStaysInGroup(class) => format!("A new infection into {} names nobody who is at risk, so it stays in the group that it comes from.", shown(class)),
            Self::SeveralPopulations => "The model has more than one population, such as people and mosquitoes. Each is split in the same shares. That suits places better than ages or sexes.".into(),
            Self::SmallCopy { line } => format!("{} is not in proportion to the number of people. In it, each group is treated as a small copy of the whole population.", quoted(line)),
            Self::TimesShare(name) => format!("{} is also multiplied by each group’s share. Give the value that it would have if everyone were in that group.", shown(name)),
            Self::SeparateNoise => "Each group gets its own noise, so the totals vary less than before.".into(),
            Self::EquationsBecameFlows => "The equations are written as flows, to show who infects whom.".into(),
            Self::UnequalPartners => "The contacts of the two groups do not match. A group’s size times its rate of contact should be the same in both, so the smaller group needs a higher rate.".into(),
        }
    }
}
