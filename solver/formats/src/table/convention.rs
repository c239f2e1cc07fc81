//! Which decimal mark and which order of day and month a table uses. Where its cells do not tell, the user must.

use rnought_api::error::{Separator, TableNote};
use rnought_api::protocol::{Doubt, Reading};

use super::grid::Grid;
use super::layout::{Layout, Times};
use super::{cell, date, heading};

#[derive(Clone, Copy)]
pub struct Convention {
    pub decimal_comma: bool,
    pub day_first: bool,
    /// Whether every time is such as `2010-11`.
    pub seasons: bool,
}

/// Cells that have only the first reading or only the second, and one that has two that differ.
#[derive(Default)]
struct Votes<'g> {
    only: [bool; 2],
    open: Option<&'g str>,
}

impl<'g> Votes<'g> {
    fn add(&mut self, text: &'g str, readings: [Option<f64>; 2]) {
        match readings {
            [Some(first), Some(second)] => self.open = self.open.or((first != second).then_some(text)),
            [first, _] => self.only[usize::from(first.is_none())] = true,
        }
    }

    /// Whether the second reading holds, or the cell to ask about.
    fn verdict(&self, usual: Option<bool>) -> Result<bool, &'g str> {
        match (self.only, self.open) {
            ([first, second], _) if first != second => Ok(second),
            (_, None) => Ok(false),
            ([mixed, _], Some(open)) => usual.filter(|_| !mixed).ok_or(open),
        }
    }
}

/// What a table's values say of its decimal mark.
#[derive(Default)]
struct Marks<'g> {
    votes: Votes<'g>,
    has_hundreds: bool,
}

impl<'g> Marks<'g> {
    fn add(&mut self, text: &'g str) {
        self.has_hundreds |= text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
        if text.contains(['.', ',']) {
            let numbers = cell::read(text).into_iter().flat_map(cell::Cell::numbers);
            numbers.for_each(|number| self.votes.add(text, number.readings));
        }
    }

    fn settle(&self, separator: Separator, chosen: Option<bool>) -> Result<(bool, Option<TableNote>), &'g str> {
        // Commas between cells go with decimal points. And beside 950, 1,234 is over a thousand.
        let usual = match (separator, self.votes.open.is_some_and(|open| open.contains(','))) {
            (Separator::Byte(b','), _) => Some(false),
            (_, true) => self.has_hundreds.then_some(false),
            (Separator::Byte(b';'), false) => None,
            (_, false) => (!self.has_hundreds).then_some(false),
        };
        let decimal_comma = chosen.map_or_else(|| self.votes.verdict(usual), Ok)?;
        let note = match self.votes.open.filter(|open| open.contains(if decimal_comma { '.' } else { ',' })) {
            Some(cell) => Some(TableNote::Thousands { cell: cell.into(), by_point: decimal_comma }),
            None => decimal_comma.then_some(TableNote::DecimalComma),
        };
        Ok((decimal_comma, note))
    }
}

/// Whether these cells have a decimal comma, with what to say of that. Otherwise the cell to ask about.
pub fn decimal_mark<'g>(
    cells: impl Iterator<Item = &'g str>,
    separator: Separator,
    chosen: Option<bool>,
) -> Result<(bool, Option<TableNote>), &'g str> {
    let mut marks = Marks::default();
    cells.for_each(|text| marks.add(text));
    marks.settle(separator, chosen)
}

impl Convention {
    pub fn of(grid: &Grid, layout: &Layout, reading: &Reading, notes: &mut Vec<TableNote>) -> Result<Self, Doubt> {
        let (mut marks, mut order) = (Marks::default(), Votes::default());
        for row in layout.first_row..grid.len() {
            for text in layout
                .values
                .iter()
                .take_while(|column| column.index < grid.width(row))
                .map(|column| grid.cell(row, column.index))
            {
                marks.add(text);
            }
            if let Times::Down(column, _) = layout.times {
                let text = grid.cell(row, column);
                match cell::number(text) {
                    Some(number) => marks.votes.add(text, number.readings),
                    None => date::read(text).into_iter().for_each(|readings| order.add(text, readings)),
                }
            }
        }
        for text in
            layout.header.into_iter().flat_map(|row| grid.row(row)).filter_map(heading::time_in).map(|(time, _)| time)
        {
            date::read(text).into_iter().for_each(|readings| order.add(text, readings));
        }
        let (decimal_comma, note) =
            marks.settle(grid.separator, reading.decimal_comma).map_err(|cell| Doubt::DecimalMark(cell.into()))?;
        let day_first =
            reading.day_first.map_or_else(|| order.verdict(None), Ok).map_err(|cell| Doubt::DayOrder(cell.into()))?;
        notes.extend(note);
        notes.extend(order.open.map(|cell| TableNote::DayOrder { cell: cell.into(), day_first }));
        let mut times: Box<dyn Iterator<Item = &str>> = match layout.times {
            Times::Down(column, _) => Box::new((layout.first_row..grid.len()).map(move |row| grid.cell(row, column))),
            Times::Across => Box::new(layout.header.into_iter().flat_map(|row| grid.row(row))),
        };
        Ok(Self {
            decimal_comma,
            day_first,
            seasons: times.all(|text| date::season(text).is_some() || !cell::is_data(text)),
        })
    }
}
