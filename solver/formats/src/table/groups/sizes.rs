//! A table with a name and a size for each group.

use std::collections::HashSet;

use rnought_api::error::{GroupNote, GroupTableError};
use rnought_api::protocol::{GroupFile, SizeColumn, SplitGroup};

use super::ages;
use super::block::{Block, Row, amount, is_number};
use crate::table::heading::mentions;

#[rustfmt::skip]
const OF_NAMES: [&str; 16] = [
    "age", "ages", "agegrp", "agegroup", "âge", "edad", "idade", "alter", "band", "group", "groups", "name", "sex", "region",
    "district", "place",
];
/// The surer first.
const OF_SIZES: [&[&str]; 2] =
    [&["total", "poptotal", "both", "all"], &["population", "pop", "size", "value", "people", "persons", "count", "n"]];
const OF_SEXES: [&str; 10] = ["m", "f", "male", "female", "males", "females", "men", "women", "popmale", "popfemale"];
/// Published rows are rounded, and so miss their total a little.
const TOTAL_SLACK: f64 = 0.02;

pub struct Sizes {
    pub groups: Vec<SplitGroup>,
    /// Of each group.
    pub lines: Vec<u32>,
    pub columns: Vec<SizeColumn>,
    pub column: usize,
}

pub fn read(file: &GroupFile, chosen: Option<usize>, notes: &mut Vec<GroupNote>) -> Result<Sizes, GroupTableError> {
    let mut remarks = Vec::new();
    let mut block = Block::read(file, &mut remarks)?;
    if block.rows.len() > 1 && starts_with_headings(&block) {
        block.promote_first_row();
    }
    if let (Some(header), [only]) = (&block.header, &block.rows[..]) {
        (block.rows, block.header) = (turned(header, only), None);
    }
    let names = name_column(&block);
    let total = block.take_total(names, &mut remarks);
    let is_numeric =
        |column: &usize| 2 * block.rows.iter().filter(|row| is_number(row.cell(*column))).count() >= block.rows.len();
    let beside = if names + 1 == block.width() { 0..names } else { names + 1..block.width() };
    let numeric: Vec<usize> = beside.filter(is_numeric).collect();
    if block.rows.len() < 2 || numeric.is_empty() {
        return Err(GroupTableError::NoSizes);
    }
    // An unquoted 1,234 is two cells.
    let narrowest = || block.rows.iter().map(|row| row.cells.len()).min().unwrap_or(0);
    let usual = block.header.as_ref().map_or_else(narrowest, |header| header.cells.len()).max(2);
    if let Some(row) = block.rows.iter().find(|row| row.cells.iter().skip(usual).any(|text| is_number(text))) {
        return Err(GroupTableError::Ragged { line: row.line, cells: row.cells.len(), usual });
    }

    let headings: Vec<&str> = numeric.iter().map(|&column| heading(&block, column)).collect();
    let column = chosen.filter(|column| *column <= numeric.len()).unwrap_or_else(|| usual_column(&headings));
    let added = numeric.get(column..=column).unwrap_or(&numeric);
    let decimal_comma = block.decimal_comma(added, &mut remarks)?;
    let size = |row: &Row| added.iter().map(|&column| amount(row, column, decimal_comma)).sum::<Result<f64, _>>();
    let (mut groups, mut seen) = (Vec::new(), HashSet::new());
    for row in &block.rows {
        let (line, name) = (row.line, row.cell(names).to_owned());
        if name.is_empty() {
            return Err(GroupTableError::NoName { line });
        } else if !seen.insert(name.to_lowercase()) {
            return Err(GroupTableError::Repeated { line, name });
        }
        groups.push(SplitGroup { name, size: size(row)? });
    }
    let sum: f64 = groups.iter().map(|group| group.size).sum();
    if let Some(row) = total.filter(|row| size(row).is_ok_and(|total| (total - sum).abs() > TOTAL_SLACK * total)) {
        return Err(GroupTableError::WrongTotal { line: row.line });
    }

    let label = |(column, heading): (&usize, &&str)| match *heading {
        "" => SizeColumn::Numbered(column + 1),
        heading => SizeColumn::Headed(heading.into()),
    };
    let columns = numeric.iter().zip(&headings).map(label).chain((numeric.len() > 1).then_some(SizeColumn::Sum));
    notes.push(GroupNote::Sizes { rows: groups.len() });
    notes.extend(block.header.as_ref().map(|header| GroupNote::Headings(header.line)));
    notes.extend(remarks);
    Ok(Sizes { groups, lines: block.rows.iter().map(|row| row.line).collect(), columns: columns.collect(), column })
}

fn heading(block: &Block, column: usize) -> &str {
    block.header.as_ref().map_or("", |header| header.cell(column))
}

/// Whether the first row holds headings with numbers among them, as `Age, 2020, 2021` does.
fn starts_with_headings(block: &Block) -> bool {
    let (first, corner) = (&block.rows[0], block.rows[0].cell(0));
    let is_year = |text: &String| text.parse().is_ok_and(|year: u32| (1900..=2100).contains(&year));
    let stands_out = !mentions(block.rows[1].cell(0), &OF_NAMES) && ages::read(corner).is_none();
    let heads_names = corner.is_empty() || (mentions(corner, &OF_NAMES) && stands_out);
    heads_names && (block.header.is_none() || first.cells[1..].iter().all(is_year))
}

/// The rows of a table that has its names across the top.
fn turned(names: &Row, sizes: &Row) -> Vec<Row> {
    let columns = usize::from(!is_number(sizes.cell(0)))..names.cells.len().max(sizes.cells.len());
    columns
        .map(|column| Row { line: sizes.line, cells: vec![names.cell(column).into(), sizes.cell(column).into()] })
        .collect()
}

/// The one that is headed as such, or else the first that tells the rows apart.
fn name_column(block: &Block) -> usize {
    let varies = |column: &usize| block.rows.iter().any(|row| row.cell(*column) != block.rows[0].cell(*column));
    let mut varying = (0..block.width()).filter(varies);
    let heads_names = |heading: &str| mentions(heading, &OF_NAMES) && !mentions(heading, &["size", "share", "people"]);
    let headed = varying.clone().find(|&column| heads_names(heading(block, column)));
    let text = varying.clone().find(|&column| column + 1 < block.width() && !is_number(block.rows[0].cell(column)));
    headed.or(text).or(varying.next()).unwrap_or(0)
}

/// A place among the columns, where one past the last stands for their sum.
fn usual_column(headings: &[&str]) -> usize {
    let are_sexes = headings.len() == 2 && headings.iter().all(|heading| mentions(heading, &OF_SEXES));
    let headed = |words: &&[&str]| headings.iter().position(|heading| mentions(heading, words));
    if are_sexes { headings.len() } else { OF_SIZES.iter().find_map(headed).unwrap_or(0) }
}
