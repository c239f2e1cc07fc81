//! Why a table cannot be read, and how one was.

use rnought_api::calendar::When;
use rnought_api::error::*;
use rnought_api::limits;
use rnought_api::number::exact;

use super::Words;
use crate::listed;
use crate::number::significant;
use crate::phrases::{count, size, some_of};

impl Words for When {
    fn words(&self) -> String {
        match self {
            Self::Number(time) => exact(*time),
            Self::Day { year, month, day } => format!("{year}-{month:02}-{day:02}"),
        }
    }
}

impl Words for TableError {
    fn words(&self) -> String {
        match self {
            Self::File(error) => error.words(),
            Self::TooLarge => format!("The table is larger than the limit of {}.", size(limits::DATA_BYTES)),
            Self::LineTooLong => "A line of the table is longer than the limit of 1 MB.".into(),
            Self::TooManyColumns => format!("The table has more than the limit of {} columns.", count(limits::COLUMNS)),
            Self::TooManyPlaces => "The table has more than the limit of 10,000 places.".into(),
            Self::TooManySeries => format!("The table has more than the limit of {} series for one place.", count(limits::COLUMNS)),
            Self::NotFound => "No table was found. It needs times (years, dates or numbers) in a column or a row, and values beside them.".into(),
            Self::NoTimes => "No column of times was found. Head it “year”, “date” or “t”.".into(),
            Self::NoValues => "The table has no values here: every cell is empty or marked as missing.".into(),
            Self::DamagedWorkbook => "The file is not a workbook that can be read: it may be damaged or have a password. Save the table as CSV.".into(),
            Self::WorkbookTooLarge => format!("Unpacked, the workbook is larger than the limit of {}. Save the one sheet as CSV.", size(limits::DATA_BYTES)),
            Self::NoSuchSheet { wanted, known } if known.is_empty() => format!("There is no sheet “{wanted}”: the file is not a workbook."),
            Self::NoSuchSheet { wanted, known } => format!("The workbook has no sheet “{wanted}”. It has {}.", some_of(known)),
            Self::NoSuchHeading { wanted, known } => format!("The table has no column “{wanted}”. It has {}.", some_of(known)),
            Self::CasesNeedDates => "To count the rows as cases, each needs a date in the column of times.".into(),
            Self::TooManyDays => "The dates of the cases lie more than 100 years apart. Is one of them mistyped?".into(),
            Self::UnclosedQuote { line } => format!("A quote on line {line} is never closed."),
            Self::SecondTable { line } => format!("A second table, with other headings, starts on line {line}. Give it a file of its own."),
            Self::TooManyCells { line, cells, headings } => format!("Line {line} has {cells} cells, but there are {headings} headings. A number with a comma in it needs quotes, and each column needs a heading."),
            Self::NotATime { line, text } => format!("On line {line}, “{text}” is not a year, a date or a number."),
            Self::NotANumber { line, text } => format!("On line {line}, “{text}” is not a number. Correct it, or leave the cell empty."),
            Self::TwoValues { label, time, lines } => format!("“{label}” has two values for {}, on lines {}. Keep one of them, or add a column of text that tells them apart.", time.words(), listed(lines.iter().map(u32::to_string))),
            Self::NoSuchPlace { wanted, nearest, may_be_column } => no_such_place(wanted, nearest.as_deref(), *may_be_column),
        }
    }
}

fn no_such_place(wanted: &str, nearest: Option<&str>, may_be_column: bool) -> String {
    let fault = if may_be_column {
        format!("The table has no place or column “{wanted}”.")
    } else {
        format!("The table has no place “{wanted}”.")
    };
    fault + &nearest.map(|nearest| format!(" Did you mean “{nearest}”?")).unwrap_or_default()
}

impl Words for Separator {
    fn words(&self) -> String {
        match self {
            Self::Byte(b'\t') => "tabs".into(),
            Self::Byte(b';') => "semicolons".into(),
            Self::Byte(b'|') => "bars".into(),
            Self::Byte(_) => "commas".into(),
            Self::Spaces(_) => "spaces".into(),
            Self::None => String::new(),
        }
    }
}

impl Words for TableNote {
    fn words(&self) -> String {
        match self {
            Self::Layout { headings_line, times_across, separator } => {
                layout(*headings_line, *times_across, *separator)
            }
            Self::Thousands { cell, by_point: true } => format!("In “{cell}”, the point separates thousands."),
            Self::Thousands { cell, by_point: false } => format!("In “{cell}”, the comma separates thousands."),
            Self::DecimalComma => "The comma is the decimal mark.".into(),
            Self::DayOrder { cell, day_first: true } => format!("In “{cell}”, the day comes first."),
            Self::DayOrder { cell, day_first: false } => format!("In “{cell}”, the month comes first."),
            Self::TotalsLeftOut { line } => format!("Totals, as on line {line}, were left out."),
            Self::Negative { label, value } => format!(
                "“{label}” goes below zero, as at {}. If that marks a gap, leave the cell empty.",
                significant(*value, 9)
            ),
            Self::CodedGap { label, code } => {
                format!("In “{label}”, {} was taken to mark a gap, and left out.", significant(*code, 9))
            }
            Self::Undated { count: rows, line } => {
                format!("Rows with no date that can be read were left out: {}, the first on line {line}.", count(*rows))
            }
            Self::IntoNextYear => "The numbers start again from 1, so they were counted on into the next year.".into(),
            Self::PercentFormat(label) => format!(
                "If the cells of “{label}” are formatted as percentages, 5% is read as 0.05. Then they are shares of 1, and not percent."
            ),
            Self::MoreNegatives => "More series have such numbers.".into(),
        }
    }
}

fn layout(headings_line: Option<u32>, times_across: bool, separator: Separator) -> String {
    let headings =
        headings_line.map_or("There are no headings".into(), |line| format!("The headings are on line {line}"));
    let direction = if times_across { "across the top" } else { "down the side" };
    match separator {
        Separator::None => format!("{headings}, and the times run {direction}."),
        _ => format!("{headings}, the times run {direction}, and {} separate the cells.", separator.words()),
    }
}
