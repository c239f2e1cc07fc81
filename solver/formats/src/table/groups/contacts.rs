//! A square matrix of contacts, with names along its top, its side, both or neither.

use rnought_api::error::{GroupNote, GroupTableError, TableNote};
use rnought_api::protocol::GroupFile;

use super::block::{Block, Row, amount, is_number, is_total};
use super::places;

pub struct Contacts {
    pub names: Option<Vec<String>>,
    pub rows: Vec<Vec<f64>>,
}

pub fn read(file: &GroupFile, notes: &mut Vec<GroupNote>) -> Result<Contacts, GroupTableError> {
    let mut remarks = Vec::new();
    let mut block = Block::read(file, &mut remarks)?;
    block.take_total(0, &mut remarks);
    if block.rows.len() > 2 && starts_with_headings(&block) {
        block.promote_first_row();
    }
    let (count, width) = (block.rows.len(), block.width());
    if count < 2 {
        return Err(GroupTableError::NoMatrix);
    }
    if let Some(row) = block.rows.iter().find(|row| row.cells.len() != width) {
        return Err(GroupTableError::Ragged { line: row.line, cells: row.cells.len(), usual: width });
    }
    let mut headings = block.header.as_ref().map_or(Vec::new(), |header| header.cells.clone());
    let has_totals = headings.pop_if(|last| is_total(last)).is_some();
    if let Some(header) = block.header.as_ref().filter(|_| has_totals) {
        remarks.push(GroupNote::Table(TableNote::TotalsLeftOut { line: header.line }));
    }
    let end = width - usize::from(has_totals);
    let side: Vec<String> = block.rows.iter().map(|row| row.cell(0).to_owned()).collect();
    let has_side = is_mostly_text(&side) || (end == count + 1 && ascends(&side));
    let columns: Vec<usize> = (usize::from(has_side)..end).collect();
    if columns.len() != count {
        return Err(GroupTableError::NotSquare { rows: count, columns: columns.len() });
    }

    let top = headings.len().checked_sub(count).filter(|corner| *corner <= 1).map(|corner| headings.split_off(corner));
    let [side, top] = [has_side.then_some(side), top].map(|names| names.filter(|names| !only_count(names)));
    // The columns may name the same groups as the rows, in another order.
    let order = side.as_ref().zip(top.as_ref()).and_then(|(side, top)| places(side, top));
    let columns = order.map_or(columns.clone(), |order| order.iter().map(|&place| columns[place]).collect());
    let decimal_comma = block.decimal_comma(&columns, &mut remarks)?;
    let numbers = |row: &Row| columns.iter().map(|&column| amount(row, column, decimal_comma)).collect();
    let rows = block.rows.iter().map(numbers).collect::<Result<_, _>>()?;
    let names = side.or(top);
    notes.push(GroupNote::Matrix { rows: count, has_names: names.is_some() });
    notes.extend(remarks);
    Ok(Contacts { names, rows })
}

/// Whether the first row holds headings that are numbers, such as ages or the places of the columns.
fn starts_with_headings(block: &Block) -> bool {
    let (first, count, width) = (&block.rows[0], block.rows.len(), block.width());
    let side: Vec<String> = block.rows[1..].iter().map(|row| row.cell(0).to_owned()).collect();
    let (has_corner, after_corner) = (!is_number(first.cell(0)), &first.cells[1..]);
    let alone = count == width + 1 && ascends(&first.cells);
    let without_corner = count == width && first.cells.len() + 1 == width;
    let with_corner =
        count == width && has_corner && (first.cell(0).is_empty() || ascends(after_corner) || after_corner == side);
    alone || without_corner || with_corner
}

fn is_mostly_text(cells: &[String]) -> bool {
    2 * cells.iter().filter(|text| is_number(text)).count() < cells.len()
}

/// Whether these are whole numbers that rise, of which the last may be open, as in `0, 5, 10+`.
fn ascends(cells: &[String]) -> bool {
    let numbers: Option<Vec<u32>> = cells.iter().map(|text| text.trim_end_matches('+').parse().ok()).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Whether names only count the rows or the columns, as R and pandas write them: `V1, V2` or `0, 1`.
fn only_count(names: &[String]) -> bool {
    let place = |name: &String| name.trim_matches(['V', 'X', '.', '[', ']', ',']).parse::<usize>().ok();
    [0, 1].iter().any(|&first| names.iter().map(place).eq((first..first + names.len()).map(Some)))
}
