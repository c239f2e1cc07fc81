//! The sheets of an Excel or OpenDocument workbook, as grids of text.

use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, Xls, Xlsx};
use rnought_api::error::{Separator, TableError};
use rnought_api::limits;
use rnought_api::number::{exact, rounded};
use zip::ZipArchive;

use super::grid::Grid;

/// A sheet's cells, with the empty ones between them. As CSV, more would not fit in a table's bytes.
const MOST_CELLS: u64 = limits::DATA_BYTES as u64 / 4;

pub enum Workbook<'b> {
    Xlsx(Box<Xlsx<Cursor<&'b [u8]>>>),
    Xls(Box<Xls<Cursor<&'b [u8]>>>),
    Ods(Box<Ods<Cursor<&'b [u8]>>>),
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged<E>(_: E) -> TableError {
    TableError::DamagedWorkbook
}

impl<'b> Workbook<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, TableError> {
        let file = Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            return Ok(Self::Xls(Xls::new(file).map_err(damaged)?.into()));
        }
        let mut archive = ZipArchive::new(file.clone()).map_err(damaged)?;
        check_unpacked_size(&mut archive)?;
        let Ok(mut content) = archive.by_name("content.xml") else {
            return Ok(Self::Xlsx(Xlsx::new(file).map_err(damaged)?.into()));
        };
        check_repeats(&io::read_to_string(&mut content).map_err(damaged)?)?;
        Ok(Self::Ods(Ods::new(file).map_err(damaged)?.into()))
    }

    pub fn sheets(&self) -> Vec<String> {
        match self {
            Self::Xlsx(book) => book.sheet_names(),
            Self::Xls(book) => book.sheet_names(),
            Self::Ods(book) => book.sheet_names(),
        }
    }

    pub fn grid(&mut self, sheet: &str) -> Result<Grid, TableError> {
        let mut cells: Vec<((u32, u32), String)> = Vec::new();
        let mut bytes = 0;
        let mut add = |place: (u32, u32), data: &Data| {
            let text = text(data);
            bytes += text.len();
            cells.extend((!text.is_empty()).then_some((place, text)));
            if bytes > limits::DATA_BYTES { Err(TableError::WorkbookTooLarge) } else { Ok(()) }
        };
        let range = match self {
            // Cell by cell, so that one far from the rest costs nothing.
            Self::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(|_| TableError::NotFound)?;
                while let Some(cell) = reader.next_cell().map_err(damaged)? {
                    add(cell.get_position(), &cell.get_value().clone().into())?;
                }
                Default::default()
            }
            Self::Xls(book) => book.worksheet_range(sheet).map_err(damaged)?,
            Self::Ods(book) => book.worksheet_range(sheet).map_err(damaged)?,
        };
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, data)| add((top + row as u32, left + column as u32), data))?;
        cells.sort_unstable_by_key(|(place, _)| *place);
        let first_column = cells.iter().map(|((_, column), _)| *column).min().unwrap_or(0);
        let (mut grid, mut count) = (Grid::empty(Separator::None), 0);
        for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
            let width = u64::from(row[row.len() - 1].0.1 - first_column) + 1;
            count += width;
            if count > MOST_CELLS {
                return Err(TableError::WorkbookTooLarge);
            }
            let mut texts = vec![""; width as usize];
            row.iter().for_each(|((_, column), text)| texts[(column - first_column) as usize] = text);
            grid.push(texts.into_iter(), row[0].0.0 as usize + 1);
        }
        Ok(grid)
    }
}

/// By unpacking, as the sizes that an archive states may be false.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), TableError> {
    let mut room = limits::DATA_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or(TableError::WorkbookTooLarge)?;
    }
    Ok(())
}

/// OpenDocument packs a run of equal rows or cells as one, and the reader lays them all out.
fn check_repeats(xml: &str) -> Result<(), TableError> {
    let repeats = |element: &str, kind: &str| {
        let tag = element.split('>').next().unwrap_or("");
        let number = tag.split_once(kind).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        number.and_then(|number| number.parse::<u32>().ok()).map_or(1, u64::from)
    };
    let (mut cells, mut bytes) = (0u64, 0u64);
    for table in xml.split("<table:table ") {
        let (mut rows, mut height, mut width) = (0, 0, 0);
        for row in table.split("<table:table-row").skip(1) {
            let (copies, mut columns) = (repeats(row, "number-rows-repeated"), 0);
            rows += copies;
            for cell in row.split("<table:table-cell").skip(1) {
                let across = repeats(cell, "number-columns-repeated");
                columns += across;
                if cell.contains("office:value") || cell.contains("<text:") {
                    (height, width) = (rows, width.max(columns));
                    bytes = bytes.saturating_add((cell.len() as u64).saturating_mul(copies * across));
                }
            }
        }
        cells = cells.saturating_add(height.saturating_mul(width));
    }
    if cells > MOST_CELLS || bytes > 4 * limits::DATA_BYTES as u64 { Err(TableError::WorkbookTooLarge) } else { Ok(()) }
}

fn text(data: &Data) -> String {
    match data {
        // A fourth decimal shows that the point does not group thousands.
        Data::Float(number) => match exact(rounded(*number, 15)) {
            text if text
                .split_once('.')
                .is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains('e')) =>
            {
                text + "0"
            }
            text => text,
        },
        Data::DateTime(time) if time.is_datetime() && (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}")
        }
        Data::Error(_) => "#N/A".into(),
        other => other.to_string(),
    }
}
