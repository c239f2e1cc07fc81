//! A chart's data as rows, for reading and for CSV.

use rnought_solver::internal::number::{exact, significant};

use super::{Chart, Point};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub header: Vec<String>,
    /// NaN where there is no value.
    pub rows: Vec<Vec<f64>>,
}

impl Table {
    /// One row for each horizontal value of any named line, and one column for each such line.
    pub fn of(chart: &Chart) -> Self {
        let lines = chart.panels.iter().flat_map(|panel| panel.lines().map(|line| (line, panel.y.percent)));
        let lines: Vec<_> = lines.filter(|(line, _)| !line.name.is_empty()).collect();
        let mut header = vec![chart.x.title.clone()];
        let mut cells: Vec<(Point, usize)> = Vec::new();
        for (line, percent) in lines {
            let (unit, factor) = if percent { (" (%)", 100.0) } else { ("", 1.0) };
            cells.extend(line.points.iter().map(|&(x, y)| ((x, factor * y), header.len())));
            header.push(format!("{}{unit}", line.name));
        }
        cells.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let row = |cells: &[(Point, usize)]| {
            let mut row = vec![f64::NAN; header.len()];
            cells.iter().for_each(|&((x, y), column)| (row[0], row[column]) = (x, y));
            row
        };
        let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0).map(row).filter(|row| !row[0].is_nan()).collect();
        Self { header, rows }
    }

    /// About `most` rows as text, with the roundest horizontal value of each stretch.
    pub fn excerpt(&self, most: usize) -> Vec<Vec<String>> {
        let (Some(first), Some(last)) = (self.rows.first(), self.rows.last()) else { return Vec::new() };
        let stretch = |row: &Vec<f64>| ((row[0] - first[0]) / (last[0] - first[0]) * most as f64).round() as usize;
        let few = self.rows.len() <= 2 * most;
        let groups = self.rows.chunk_by(|a, b| !few && stretch(a) == stretch(b));
        let digits = |row: &&Vec<f64>| exact(row[0]).trim_end_matches('0').len();
        let text = |value: &f64| if value.is_nan() { "–".into() } else { significant(*value, 5) };
        groups.filter_map(|rows| rows.iter().min_by_key(digits)).map(|row| row.iter().map(text).collect()).collect()
    }

    /// With a byte-order mark, without which Excel misreads Greek letters.
    pub fn to_csv(&self) -> String {
        let header = self.header.iter().map(|text| csv_text(text)).collect::<Vec<_>>().join(",");
        let cell = |value: &f64| if value.is_finite() { exact(*value) } else { String::new() };
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(","));
        [format!("\u{feff}{header}")].into_iter().chain(rows).map(|line| line + "\r\n").collect()
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::super::{Axis, Ink, Layer, Line, Panel};
    use super::*;

    #[test]
    fn csv_joins_lines_and_keeps_text_as_text() {
        let line = |name, points| Layer::Line(Line::new(name, Ink::Text, points));
        let layers = vec![line("=1+1", vec![(0.0, 1.0), (1.0, f64::NAN)]), line("a \"b\", c", vec![(1.0, 0.25)])];
        let chart =
            Chart { x: Axis::titled("t"), panels: vec![Panel { layers, ..Panel::default() }], ..Chart::default() };
        assert_eq!(Table::of(&chart).to_csv(), "\u{feff}\"t\",\"'=1+1\",\"a \"\"b\"\", c\"\r\n0,1,\r\n1,,0.25\r\n");
    }
}
