//! Why a table cannot be read, and how one was.

use super::FileError;
use crate::calendar::When;

messages! {
    pub enum TableError {
        File(FileError),
        TooLarge,
        LineTooLong,
        TooManyColumns,
        TooManyPlaces,
        TooManySeries,
        NotFound,
        NoTimes,
        NoValues,
        DamagedWorkbook,
        WorkbookTooLarge,
        NoSuchSheet { wanted: String, known: Vec<String> },
        NoSuchHeading { wanted: String, known: Vec<String> },
        CasesNeedDates,
        TooManyDays,
        UnclosedQuote { line: u32 },
        SecondTable { line: u32 },
        TooManyCells { line: u32, cells: usize, headings: usize },
        NotATime { line: u32, text: String },
        NotANumber { line: u32, text: String },
        TwoValues { label: String, time: When, lines: Vec<u32> },
        NoSuchPlace { wanted: String, nearest: Option<String>, may_be_column: bool },
    }

    #[derive(Copy)]
    pub enum Separator {
        Byte(u8),
        /// Runs of at least so many spaces.
        Spaces(usize),
        /// It is a workbook's sheet.
        None,
    }

    pub enum TableNote {
        Layout { headings_line: Option<u32>, times_across: bool, separator: Separator },
        Thousands { cell: String, by_point: bool },
        DecimalComma,
        DayOrder { cell: String, day_first: bool },
        TotalsLeftOut { line: u32 },
        Negative { label: String, value: f64 },
        CodedGap { label: String, code: f64 },
        MoreNegatives,
        /// Rows of a line list.
        Undated { count: usize, line: u32 },
        /// The numbers of weeks or months go on after they start again from 1.
        IntoNextYear,
        PercentFormat(String),
    }
}
