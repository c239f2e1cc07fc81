//! Observed series, and how they line up with a model's time.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::calendar::day_number;
use crate::description::Description;
use crate::limits;
use crate::number::exact;

/// A point with no value is only a bound, as `<100` is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Datum {
    pub time: f64,
    pub value: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Datum {
    pub fn has_bound(&self) -> bool {
        self.lower.or(self.upper).is_some()
    }

    pub fn is_gap(&self) -> bool {
        self.value.is_none() && !self.has_bound()
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub label: String,
    /// The class, output or derived series that it measures.
    pub target: String,
    /// What 1 in the data is in the model: 0.01 for percent.
    pub unit: f64,
    /// Whether its times are calendar years, instead of the model's own.
    pub calendar: bool,
    /// By rising time.
    pub points: Vec<Datum>,
}

/// Turns the times of data into a model's.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    /// The calendar year at which the model starts.
    pub year: f64,
    start: f64,
    unit: Unit,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Unit {
    PerYear(f64),
    Days(f64),
}

impl Clock {
    /// With no `year`, the model starts at the first date, unless its own time is in calendar years.
    pub fn new(model: &Description, data: &[Series], year: Option<f64>) -> Self {
        let first = data
            .iter()
            .filter(|series| series.calendar)
            .filter_map(|series| series.points.first())
            .map(|point| point.time)
            .reduce(f64::min);
        let own = Some(model.span.0).filter(|start| (1800.0..2200.0).contains(start));
        let unit = match model.unit.to_lowercase().trim_end_matches('s') {
            "hour" | "h" => Unit::Days(1.0 / 24.0),
            "day" | "d" => Unit::Days(1.0),
            "week" | "wk" => Unit::Days(7.0),
            "month" => Unit::PerYear(12.0),
            _ => Unit::PerYear(1.0),
        };
        Self { year: year.or(own).or(first).unwrap_or(2000.0), start: model.span.0, unit }
    }

    pub fn model_time(self, series: &Series, time: f64) -> f64 {
        match self.unit {
            _ if !series.calendar => time,
            Unit::PerYear(count) => self.start + count * (time - self.year),
            Unit::Days(length) => self.start + (day_number(time) - day_number(self.year)) / length,
        }
    }

    /// For each point, the model's times from and to which it counts new infections: up to the next point, unless there
    /// is a gap. A whole calendar year counts that year.
    pub fn periods(self, series: &Series) -> Vec<(f64, f64)> {
        let times: Vec<f64> = series.points.iter().map(|point| self.model_time(series, point.time)).collect();
        let is_yearly = series.calendar && series.points.iter().all(|point| point.time.fract() == 0.0);
        let mut gaps: Vec<f64> = times.array_windows().map(|[from, to]| to - from).collect();
        let least = gaps.iter().copied().reduce(f64::min).unwrap_or(1.0);
        gaps.retain(|gap| *gap < 1.2 * least);
        let usual = if gaps.is_empty() { least } else { gaps.iter().sum::<f64>() / gaps.len() as f64 };
        let end = |row: usize| match times.get(row + 1) {
            _ if is_yearly => self.model_time(series, series.points[row].time + 1.0),
            Some(&next) if next - times[row] < 1.2 * least => next,
            _ => times[row] + usual,
        };
        (0..times.len()).map(|row| (times[row], end(row))).collect()
    }
}

impl Scenario {
    pub fn clock(&self, model: &Description) -> Clock {
        Clock::new(model, &self.data, self.options.year)
    }
}

impl Series {
    /// The label; the target, the unit and the kind of time; and then a line for each point.
    pub(super) fn to_text(&self) -> String {
        let kind = if self.calendar { "calendar" } else { "model" };
        let head =
            format!("{}\n{},{},{kind}", self.label.replace(char::is_control, " "), self.target, exact(self.unit));
        let line = |point: &Datum| {
            [Some(point.time), point.value, point.lower, point.upper]
                .map(|cell| cell.map(exact).unwrap_or_default())
                .join(",")
        };
        [head].into_iter().chain(self.points.iter().map(line)).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn from_text(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        let label = lines.next()?.chars().take(super::LONGEST_TEXT).collect();
        let [target, unit, kind @ ("calendar" | "model")] = lines.next()?.split(',').collect::<Vec<_>>()[..] else {
            return None;
        };
        let number = |cell: &str| cell.parse().ok().filter(|number: &f64| number.is_finite());
        let point = |line: &str| {
            let cells = line.split(',').map(|cell| if cell.is_empty() { Some(None) } else { number(cell).map(Some) });
            let [Some(time), value, lower, upper] = cells.collect::<Option<Vec<_>>>()?[..] else { return None };
            Some(Datum { time, value, lower, upper })
        };
        let points: Vec<Datum> = lines.map(point).collect::<Option<_>>()?;
        let is_sound =
            (1..=limits::SERIES_POINTS).contains(&points.len()) && points.is_sorted_by(|a, b| a.time < b.time);
        is_sound.then_some(Self {
            label,
            target: target.into(),
            unit: number(unit).filter(|unit| *unit > 0.0)?,
            calendar: kind == "calendar",
            points,
        })
    }
}
