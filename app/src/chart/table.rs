//! A chart's data as rows, for reading and for CSV.

use rnought_api::number::{evenly, exact, rounded};
use rnought_api::times::{roughness, round_times};
use rnought_words::number::{YEARS, coordinate, significant};

use super::{Chart, Extent, Layer, Point, Rows};

/// Lines that share fewer points keep all their own.
const FEWEST_SHARED: usize = 10;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub header: Vec<String>,
    /// A first column of text, if there is one.
    labels: Vec<String>,
    /// NaN where there is no value.
    rows: Vec<Vec<f64>>,
    /// Data at times of their own.
    pub observed: Option<Box<Self>>,
}

type Column = (String, Vec<Point>);

/// The named lines of a chart, and the edges of its bands, with their values as they are shown.
fn columns(chart: &Chart, is_wanted: impl Fn(&Layer) -> bool) -> Vec<Column> {
    let mut columns = Vec::new();
    for panel in &chart.panels {
        let (unit, factor) = if panel.y.percent { (" (%)", 100.0) } else { ("", 1.0) };
        let layers = panel.layers.iter().filter(|layer| is_wanted(layer));
        for (name, points) in layers.flat_map(Layer::series).filter(|(name, _)| !name.is_empty()) {
            columns.push((format!("{name}{unit}"), points.into_iter().map(|(x, y)| (x, factor * y)).collect()));
        }
    }
    columns
}

fn is_observed(layer: &Layer) -> bool {
    matches!(layer, Layer::Whiskers { .. }) || matches!(layer, Layer::Line(line) if line.stroke.is_dotted())
}

/// The chart's curves, at the rows that it asks for.
fn curves(chart: &Chart) -> Vec<Column> {
    let mut curves = columns(chart, |layer| !is_observed(layer));
    let kept: Vec<f64> = match (chart.rows, chart.x.extent, &curves[..]) {
        (Rows::Round, Extent::Exactly(start, end), _) => round_times((start, end)),
        (Rows::Shared, _, [first, others @ ..]) => {
            let is_shared = |x: &f64| others.iter().all(|other| other.1.iter().any(|point| point.0 == *x));
            first.1.iter().map(|point| point.0).filter(is_shared).collect()
        }
        _ => Vec::new(),
    };
    if kept.len() >= FEWEST_SHARED {
        let is_kept = |point: &Point| kept.binary_search_by(|x| x.total_cmp(&point.0)).is_ok();
        curves.iter_mut().for_each(|curve| curve.1.retain(is_kept));
    }
    curves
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
                Self { header, labels: panel.y.names.clone(), rows: rows.collect(), observed: None }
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
                    observed: None,
                }
            }
            (Some(Layer::Regions(regions)), Extent::Exactly(left, right), Extent::Exactly(bottom, top)) => {
                let [across, up] = [(left, right), (bottom, top)].map(|range| evenly(range, regions.size));
                let row = |index: usize| vec![across[index % regions.size], up[index / regions.size]];
                Self {
                    header: titles(&regions.name, ""),
                    labels: regions.points.iter().map(|&kind| regions.kinds[kind].0.clone()).collect(),
                    rows: (0..regions.points.len()).map(row).collect(),
                    observed: None,
                }
            }
            _ if chart.is_plane => {
                let points = columns(chart, |_| true)
                    .into_iter()
                    .flat_map(|(name, points)| points.into_iter().map(move |(x, y)| (name.clone(), vec![x, y])));
                let (labels, rows) = points.filter(|(_, row)| !row[1].is_nan()).unzip();
                Self { header: titles("Series", ""), labels, rows, observed: None }
            }
            _ => Self::along(chart),
        }
    }

    /// Observations have a table of their own, unless they fill a stretch of the curves' rows.
    fn along(chart: &Chart) -> Self {
        let (curves, observed) = (curves(chart), columns(chart, is_observed));
        let joined = Self::side_by_side(chart, [&curves[..], &observed].concat());
        let [curves, observed] = [curves, observed].map(|columns| Self::side_by_side(chart, columns));
        let mut stretch =
            curves.rows.iter().skip_while(|row| observed.rows.first().is_some_and(|first| row[0] < first[0]));
        if curves.rows.is_empty() || observed.rows.iter().all(|row| stretch.next().is_some_and(|own| own[0] == row[0]))
        {
            joined
        } else {
            Self { observed: Some(Box::new(observed)), ..curves }
        }
    }

    /// One row for each horizontal value of any column. At a jump it has the value after it.
    fn side_by_side(chart: &Chart, columns: Vec<Column>) -> Self {
        let mut header = vec![chart.x.title.clone()];
        let mut cells: Vec<(Point, usize)> = Vec::new();
        for (name, points) in columns {
            cells.extend(points.into_iter().map(|(x, y)| ((rounded(x, 14), y), header.len())));
            header.push(name);
        }
        tiny_sort::stable::sort_by(&mut cells, |a, b| a.0.0.total_cmp(&b.0.0));
        let row = |cells: &[(Point, usize)]| {
            let mut row = vec![f64::NAN; header.len()];
            cells.iter().for_each(|&((x, y), column)| (row[0], row[column]) = (x, y));
            row
        };
        let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0).map(row).filter(|row| !row[0].is_nan()).collect();
        Self { header, labels: Vec::new(), rows, observed: None }
    }

    /// About `most` of the rows. Evenly spaced ones stay so, and of others the roundest of each stretch is taken.
    fn picked(&self, most: usize) -> Vec<usize> {
        let (count, all) = (self.rows.len(), (0..self.rows.len()).collect::<Vec<_>>());
        if count <= 2 * most {
            return all;
        }
        let (least, step) = ((count - 1).div_ceil(most), self.rows[1][0] - self.rows[0][0]);
        let is_even = |[a, b]: &[Vec<f64>; 2]| (b[0] - a[0] - step).abs() < 1e-6 * step;
        if self.rows[..count - 1].array_windows().all(is_even) {
            let stride = (least..=3 * least).min_by_key(|&stride| roughness(stride as f64 * step)).unwrap_or(least);
            return (0..count - 1).step_by(stride).chain([count - 1]).collect();
        }
        let digits = |row: &&usize| exact(self.rows[**row][0]).trim_end_matches('0').len();
        all.chunks(count.div_ceil(most)).filter_map(|rows| rows.iter().min_by_key(digits)).copied().collect()
    }

    /// About `most` rows as text.
    pub fn excerpt(&self, most: usize) -> Vec<Vec<String>> {
        let has_years = self.rows.iter().all(|row| YEARS.contains(&row[0]));
        let text = |(column, &value): (usize, &f64)| match value {
            _ if value.is_nan() => "–".into(),
            _ if column == 0 && has_years => coordinate(value, 6),
            _ => significant(value, 5),
        };
        let cells = |row: usize| {
            self.labels.get(row).cloned().into_iter().chain(self.rows[row].iter().enumerate().map(text)).collect()
        };
        self.picked(most).into_iter().map(cells).collect()
    }

    /// With a byte-order mark, without which Excel misreads Greek letters. Observations stand on the right.
    pub fn to_csv(&self) -> String {
        let tables = || [self].into_iter().chain(self.observed.as_deref());
        let header = tables().flat_map(|table| &table.header).map(|text| csv_text(text)).collect::<Vec<_>>().join(",");
        let line = |row: usize| tables().flat_map(|table| table.csv_cells(row)).collect::<Vec<_>>().join(",");
        let rows = 0..tables().map(|table| table.rows.len()).max().unwrap_or(0);
        [format!("\u{feff}{header}")].into_iter().chain(rows.map(line)).map(|line| line + "\r\n").collect()
    }

    fn csv_cells(&self, row: usize) -> Vec<String> {
        let Some(values) = self.rows.get(row) else { return vec![String::new(); self.header.len()] };
        let cell = |value: &f64| if value.is_finite() { exact(*value) } else { String::new() };
        self.labels.get(row).map(|label| csv_text(label)).into_iter().chain(values.iter().map(cell)).collect()
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::super::{Axis, Ink, Layer, Line, Panel, Stroke};
    use super::*;

    #[test]
    fn runs_share_round_times_and_data_keep_their_own() {
        let run = |own: f64| {
            let mut points: Vec<Point> = round_times((0.0, 365.0)).into_iter().chain([own]).map(|t| (t, own)).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            Line::new("run", Ink::Text, points).into()
        };
        let data = Line { stroke: Stroke::Dots, ..Line::new("data", Ink::Text, vec![(0.25, 7.0)]) };
        let (x, layers) = (Axis::between("t", (0.0, 365.0)), vec![run(0.5), run(1.5), data.into()]);
        let table = Table::of(&Chart::new("", String::new(), x, Axis::default(), layers).with_rows(Rows::Round));
        assert!(table.to_csv().contains("\"t\",\"data\"\r\n0,0.5,1.5,0.25,7\r\n1,0.5,1.5,,\r\n2,"));
        let times: Vec<String> = table.excerpt(10).into_iter().map(|row| row[0].clone()).collect();
        assert_eq!(times, ["0", "50", "100", "150", "200", "250", "300", "350", "365"]);
    }

    #[test]
    fn csv_joins_lines_and_keeps_text_as_text() {
        let line = |name, points| Layer::Line(Line::new(name, Ink::Text, points));
        let layers = vec![line("=1+1", vec![(0.0, 1.0), (1.0, f64::NAN)]), line("a \"b\", c", vec![(1.0, 0.25)])];
        let chart =
            Chart { x: Axis::titled("t"), panels: vec![Panel { layers, ..Panel::default() }], ..Chart::default() };
        assert_eq!(Table::of(&chart).to_csv(), "\u{feff}\"t\",\"'=1+1\",\"a \"\"b\"\", c\"\r\n0,1,\r\n1,,0.25\r\n");
    }
}
