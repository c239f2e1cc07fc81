//! Text cut into cells, at whichever separator gives rows of numbers.

use rnought_api::error::{Separator, TableError};

use super::{cell, date};

/// Enough to tell the separator from.
const SAMPLE_BYTES: usize = 100_000;
const LONGEST_LINE: usize = 1 << 20;

/// The likelier first.
const SEPARATORS: [Separator; 6] = [
    Separator::Byte(b'\t'),
    Separator::Byte(b';'),
    Separator::Byte(b'|'),
    Separator::Byte(b','),
    Separator::Spaces(2),
    Separator::Spaces(1),
];

/// All cells in one string, so that memory stays in line with the file's size. Blank rows are left out.
pub struct Grid {
    text: String,
    /// Where each cell starts, and where the last ends.
    edges: Vec<u32>,
    /// Each row's first cell and its line, and then the end.
    rows: Vec<(u32, u32)>,
    pub separator: Separator,
}

impl Grid {
    pub fn read(text: &str) -> Result<Self, TableError> {
        Self::read_by(text, Self::score)
    }

    /// For a table whose rows may have a name and only one number.
    pub fn read_named(text: &str) -> Result<Self, TableError> {
        Self::read_by(text, Self::named_score)
    }

    fn read_by(text: &str, score: fn(&Self) -> usize) -> Result<Self, TableError> {
        if text.split(['\n', '\r']).any(|line| line.len() > LONGEST_LINE) {
            return Err(TableError::LineTooLong);
        }
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let samples = SEPARATORS.map(|separator| Self::cut(sample, separator));
        let mut scores = samples.each_ref().map(score);
        // A list of cases may have no number beside its dates.
        if scores == [0; 6] {
            scores = samples.each_ref().map(|grid| (0..grid.len()).filter(|&row| grid.has_date(row)).count());
        }
        let best = scores.into_iter().max().unwrap_or(0);
        let chosen = SEPARATORS.into_iter().zip(scores).find(|(_, score)| best > 0 && 10 * score >= 7 * best);
        let grid = Self::cut(text, chosen.map_or(Separator::Byte(b','), |(separator, _)| separator));
        // A quote that is never closed takes the rest of the file into one cell.
        let last = grid.len().checked_sub(1).filter(|&row| {
            grid.cell(row, grid.width(row) - 1).contains('\n')
                && !text.trim_end_matches(|c: char| c.is_whitespace() || ",;|".contains(c)).ends_with('"')
        });
        match last {
            Some(row) => Err(TableError::UnclosedQuote { line: grid.line(row) }),
            None => Ok(grid),
        }
    }

    pub fn empty(separator: Separator) -> Self {
        Self { text: String::new(), edges: vec![0], rows: vec![(0, 0)], separator }
    }

    fn cut(text: &str, separator: Separator) -> Self {
        let mut grid = Self::empty(separator);
        let text = if text.contains('\r') {
            std::borrow::Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
        } else {
            text.into()
        };
        match separator {
            Separator::Byte(byte) => {
                let is_loose = text.contains(&format!("{} ", char::from(byte))) && text.contains(" \"");
                let text = if is_loose { without_spaces_before_quotes(&text, char::from(byte)).into() } else { text };
                let mut reader = csv::ReaderBuilder::new()
                    .has_headers(false)
                    .flexible(true)
                    .delimiter(byte)
                    .from_reader(text.as_bytes());
                let mut record = csv::StringRecord::new();
                while reader.read_record(&mut record).unwrap_or(false) {
                    let start = record.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
                    grid.push(
                        record.iter(),
                        start.1 + text.as_bytes()[start.0..].iter().take_while(|byte| **byte == b'\n').count(),
                    );
                }
            }
            Separator::Spaces(least) => {
                for (line, row) in (1..).zip(text.lines()) {
                    grid.push(spaced_cells(row, &"  "[..least]), line);
                }
            }
            Separator::None => {}
        }
        grid
    }

    pub fn push<'c>(&mut self, cells: impl Iterator<Item = &'c str>, line: usize) {
        let (first, mut filled) = (self.edges.len(), self.edges.len());
        for cell in
            cells.map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')))
        {
            self.text += cell;
            self.edges.push(self.text.len() as u32);
            filled = if cell.is_empty() { filled } else { self.edges.len() };
        }
        self.edges.truncate(filled);
        if filled > first {
            let last = self.len();
            self.rows[last].1 = line as u32;
            self.rows.push((filled as u32 - 1, 0));
        }
    }

    /// The rows with two numbers or dates, and with no cell that is numbers run together.
    fn score(&self) -> usize {
        let is_jumble = |text: &str| {
            text.contains([';', '\t', '|', ',', ' '])
                && text.chars().all(|c| c.is_ascii_digit() || ";\t|, .-/:\"".contains(c))
                && !cell::is_data(text)
        };
        (0..self.len())
            .filter(|&row| {
                self.row(row).filter(|text| cell::is_data(text)).count() > 1 && !self.row(row).any(is_jumble)
            })
            .count()
    }

    /// The rows with a number after their first cell.
    pub fn named_score(&self) -> usize {
        (0..self.len()).filter(|&row| self.row(row).skip(1).any(|text| cell::number(text).is_some())).count()
    }

    pub fn has_date(&self, row: usize) -> bool {
        self.row(row).any(|text| date::read(text).is_some() && cell::number(text).is_none())
    }

    pub fn len(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].1
    }

    pub fn too_many_cells(&self, row: usize, header: usize) -> TableError {
        TableError::TooManyCells { line: self.line(row), cells: self.width(row), headings: self.width(header) }
    }

    /// Up to its last cell that is not empty.
    pub fn width(&self, row: usize) -> usize {
        (self.rows[row + 1].0 - self.rows[row].0) as usize
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let index = self.rows[row].0 as usize + column;
        if column < self.width(row) {
            &self.text[self.edges[index] as usize..self.edges[index + 1] as usize]
        } else {
            ""
        }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }
}

/// A space before an opening quote would make the quote part of the cell.
fn without_spaces_before_quotes(text: &str, separator: char) -> String {
    let (mut tight, mut is_quoted) = (String::with_capacity(text.len()), false);
    for letter in text.chars() {
        if letter == '"' {
            let before = tight.trim_end_matches(' ');
            let opens = !is_quoted && (before.is_empty() || before.ends_with([separator, '\n']));
            // Two quotes together stand for one.
            is_quoted = opens || (!is_quoted && tight.ends_with('"'));
            if opens {
                tight.truncate(before.len());
            }
        }
        tight.push(letter);
    }
    tight
}

fn spaced_cells<'r>(mut row: &'r str, gap: &'r str) -> impl Iterator<Item = &'r str> {
    std::iter::from_fn(move || {
        let rest = Some(row.trim_start()).filter(|rest| !rest.is_empty())?;
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let cell;
        (cell, row) = quoted.or(rest.split_once(gap)).unwrap_or((rest, ""));
        Some(cell)
    })
}
