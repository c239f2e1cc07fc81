//! A chart's data as rows, for reading and for CSV.

use rnought_api::number::{evenly, exact};
use rnought_words::number::{YEARS, coordinate, significant};

use super::{Chart, Extent, Layer, Point};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub header: Vec<String>,
    /// A first column of text, if there is one.
    labels: Vec<String>,
    /// NaN where there is no value.
    rows: Vec<Vec<f64>>,
}

/// The named lines of a chart, and the edges of its bands, with their values as they are shown.
fn columns(chart: &Chart) -> Vec<(String, Vec<Point>)> {
    let mut columns = Vec::new();
    for panel in &chart.panels {
        let (unit, factor) = if panel.y.percent { (" (%)", 100.0) } else { ("", 1.0) };
        for (name, points) in panel.layers.iter().flat_map(Layer::series).filter(|(name, _)| !name.is_empty()) {
            columns.push((format!("{name}{unit}"), points.into_iter().map(|(x, y)| (x, factor * y)).collect()));
        }
    }
    columns
}

impl Table {
    pub fn of(chart: &Chart) -> Self {
        let Some(panel) = chart.panels.first() else { return Self::default() };
        let titles = |first: &str, last: &str| {
            [first, &chart.x.title, &panel.y.title, last]
                .into_iter()
                .filter(|title| !title.is_empty())
                .map(String::from)
                .collect()
        };
        match (panel.layers.first(), chart.x.extent, panel.y.extent) {
            (Some(Layer::Ranking(bars)), ..) => {
                let ranged = bars.iter().any(|bar| bar.interval.is_some());
                let mut header: Vec<String> = titles("Name", "");
                header.extend(["From", "To"].into_iter().filter(|_| ranged).map(String::from));
                let rows = bars.iter().map(|bar| {
                    [bar.value].into_iter().chain(bar.interval.into_iter().flat_map(<[f64; 2]>::from)).collect()
                });
                Self { header, labels: panel.y.names.clone(), rows: rows.collect() }
            }
            (Some(Layer::Field(field)), Extent::Exactly(left, right), Extent::Exactly(bottom, top)) => {
                let at =
                    |index: usize, low: f64, high: f64| low + (high - low) * index as f64 / (field.size - 1) as f64;
                let row = |(index, value): (usize, &f64)| {
                    vec![at(index % field.size, left, right), at(index / field.size, bottom, top), *value]
                };
                Self {
                    header: titles("", &field.name),
                    labels: Vec::new(),
                    rows: field.values.iter().enumerate().map(row).collect(),
                }
            }
            (Some(Layer::Regions(regions)), Extent::Exactly(left, right), Extent::Exactly(bottom, top)) => {
                let [across, up] = [(left, right), (bottom, top)].map(|range| evenly(range, regions.size));
                let row = |index: usize| vec![across[index % regions.size], up[index / regions.size]];
                Self {
                    header: titles(&regions.name, ""),
                    labels: regions.points.iter().map(|&kind| regions.kinds[kind].0.clone()).collect(),
                    rows: (0..regions.points.len()).map(row).collect(),
                }
            }
            _ if chart.is_plane => {
                let points = columns(chart)
                    .into_iter()
                    .flat_map(|(name, points)| points.into_iter().map(move |(x, y)| (name.clone(), vec![x, y])));
                let (labels, rows) = points.filter(|(_, row)| !row[1].is_nan()).unzip();
                Self { header: titles("Series", ""), labels, rows }
            }
            _ => Self::side_by_side(chart),
        }
    }

    /// One row for each horizontal value of any column.
    fn side_by_side(chart: &Chart) -> Self {
        let mut header = vec![chart.x.title.clone()];
        let mut cells: Vec<(Point, usize)> = Vec::new();
        for (name, points) in columns(chart) {
            cells.extend(points.into_iter().map(|point| (point, header.len())));
            header.push(name);
        }
        tiny_sort::stable::sort_by(&mut cells, |a, b| a.0.0.total_cmp(&b.0.0));
        let row = |cells: &[(Point, usize)]| {
            let mut row = vec![f64::NAN; header.len()];
            cells.iter().for_each(|&((x, y), column)| (row[0], row[column]) = (x, y));
            row
        };
        let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0).map(row).filter(|row| !row[0].is_nan()).collect();
        Self { header, labels: Vec::new(), rows }
    }

    /// About `most` rows as text, with the roundest first value of each stretch.
    pub fn excerpt(&self, most: usize) -> Vec<Vec<String>> {
        let all: Vec<usize> = (0..self.rows.len()).collect();
        let stretch = if all.len() <= 2 * most { 1 } else { all.len().div_ceil(most) };
        let digits = |row: &&usize| exact(self.rows[**row][0]).trim_end_matches('0').len();
        let has_years = self.rows.iter().all(|row| YEARS.contains(&row[0]));
        let text = |(column, &value): (usize, &f64)| match value {
            _ if value.is_nan() => "–".into(),
            _ if column == 0 && has_years => coordinate(value, 6),
            _ => significant(value, 5),
        };
        let cells = |&row: &usize| {
            self.labels.get(row).cloned().into_iter().chain(self.rows[row].iter().enumerate().map(text)).collect()
        };
        all.chunks(stretch).filter_map(|rows| rows.iter().min_by_key(digits)).map(cells).collect()
    }

    /// With a byte-order mark, without which Excel misreads Greek letters.
    pub fn to_csv(&self) -> String {
        let header = self.header.iter().map(|text| csv_text(text)).collect::<Vec<_>>().join(",");
        let cell = |value: &f64| if value.is_finite() { exact(*value) } else { String::new() };
        let line = |(row, values): (usize, &Vec<f64>)| {
            self.labels
                .get(row)
                .map(|label| csv_text(label))
                .into_iter()
                .chain(values.iter().map(cell))
                .collect::<Vec<_>>()
                .join(",")
        };
        [format!("\u{feff}{header}")]
            .into_iter()
            .chain(self.rows.iter().enumerate().map(line))
            .map(|line| line + "\r\n")
            .collect()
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
