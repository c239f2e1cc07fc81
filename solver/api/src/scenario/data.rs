//! Observed series, and how they line up with a model's time.

use serde::{Deserialize, Serialize};

use super::{Loss, Named, Scenario, TimeUnit};
use crate::calendar::day_number;
use crate::description::Description;
use crate::limits;
use crate::number::exact;

/// Steps within this factor are of one length, as months are.
pub(super) const SAME_LENGTH: f64 = 1.2;

const LATEST_OWN_NUMBER: f64 = 4.0;

/// A point with no value is only a bound, as `<100` is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Datum {
    pub time: f64,
    pub value: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// The end of the period that it counts, where the spacing of the points does not tell.
    pub until: Option<f64>,
    /// How many people a share was measured in.
    pub tested: Option<f64>,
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
    /// What its times count, if they are not calendar years and the table says.
    pub time_unit: Option<TimeUnit>,
    /// Its own, in place of the scenario's.
    pub loss: Option<Loss>,
    /// The share of what the model counts that the series holds. If it has one, that is fitted.
    pub reported: Option<f64>,
    /// By rising time.
    pub points: Vec<Datum>,
}

/// Turns the times of data into a model's.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    /// The calendar year at which the model starts.
    pub year: f64,
    /// Where the model starts among the numbers of weeks or months.
    pub origin: f64,
    start: f64,
    /// What the model counts, if that is known.
    pub unit: Option<TimeUnit>,
}

impl Clock {
    /// With no `year`, the model starts at the first date, unless its own time is in calendar years.
    pub fn new(model: &Description, data: &[Series], year: Option<f64>, unit: Option<TimeUnit>) -> Self {
        let first = data
            .iter()
            .filter(|series| series.calendar)
            .filter_map(|series| series.points.first())
            .map(|point| point.time)
            .reduce(f64::min);
        let own = Some(model.span.0).filter(|start| (1800.0..2200.0).contains(start));
        let unit = unit.or(TimeUnit::of(&model.unit));
        // Weeks 45 to 52 are those of a calendar, and not of the outbreak.
        let is_numbered = |series: &&Series| {
            matches!(series.time_unit, Some(TimeUnit::Weeks | TimeUnit::Months))
                && unit.is_some()
                && series.time_unit != unit
        };
        let earliest =
            data.iter().filter(is_numbered).filter_map(|series| Some(series.points.first()?.time)).reduce(f64::min);
        Self {
            origin: earliest.filter(|time| *time > LATEST_OWN_NUMBER).unwrap_or(0.0),
            year: year.or(own).or(first).unwrap_or(2000.0),
            start: model.span.0,
            unit,
        }
    }

    pub fn starting_at(self, origin: Option<f64>) -> Self {
        Self { origin: origin.unwrap_or(self.origin), ..self }
    }

    /// A model with no known unit counts years beside dates, and beside numbers whatever those count.
    pub fn model_time(self, series: &Series, time: f64) -> f64 {
        match self.unit {
            _ if !series.calendar => series
                .time_unit
                .zip(self.unit)
                .map_or(time, |(own, unit)| (time - self.origin) * (own.days() / unit.days())),
            None | Some(TimeUnit::Years) => self.start + (time - self.year),
            Some(TimeUnit::Months) => self.start + 12.0 * (time - self.year),
            Some(unit) => self.start + (day_number(time) - day_number(self.year)) / unit.days(),
        }
    }

    /// Whether the model's unit must be known to place the series, and is not.
    pub fn lacks_unit_for(self, series: &Series) -> bool {
        let is_finer = if series.calendar {
            !series.is_yearly()
        } else {
            series.time_unit.is_some_and(|unit| unit != TimeUnit::Years)
        };
        self.unit.is_none() && is_finer
    }

    /// For each point, the model's times from and to which it counts new infections: up to the next point, unless there
    /// is a gap. A whole calendar year counts that year.
    pub fn periods(self, series: &Series) -> Vec<(f64, f64)> {
        let times: Vec<f64> = series.points.iter().map(|point| self.model_time(series, point.time)).collect();
        let is_yearly = series.is_yearly();
        let mut gaps: Vec<f64> = times.array_windows().map(|[from, to]| to - from).collect();
        let least = gaps.iter().copied().reduce(f64::min).unwrap_or(1.0);
        gaps.retain(|gap| *gap < SAME_LENGTH * least);
        let usual = if gaps.is_empty() { least } else { gaps.iter().sum::<f64>() / gaps.len() as f64 };
        let end = |row: usize| match times.get(row + 1) {
            _ if let Some(until) = series.points[row].until => self.model_time(series, until),
            _ if is_yearly => self.model_time(series, series.points[row].time + 1.0),
            Some(&next) if next - times[row] < SAME_LENGTH * least => next,
            _ => times[row] + usual,
        };
        (0..times.len()).map(|row| (times[row], end(row))).collect()
    }
}

impl Scenario {
    pub fn clock(&self, model: &Description) -> Clock {
        Clock::new(model, &self.data, self.options.year, self.options.unit).starting_at(self.options.origin)
    }
}

impl Series {
    pub fn is_yearly(&self) -> bool {
        self.calendar && self.points.iter().all(|point| point.time.fract() == 0.0)
    }

    /// What 1 in it is in the model, with those who are not reported.
    pub fn scale(&self) -> f64 {
        self.unit / self.reported.unwrap_or(1.0)
    }

    /// The label; the target, the unit, the kind of time, the loss and the share reported; and then a line for each point.
    pub(super) fn to_text(&self) -> String {
        let kind = if self.calendar { "calendar" } else { self.time_unit.map_or("model", TimeUnit::name) };
        let more = format!(",{},{}", self.loss.map_or("", Loss::name), self.reported.map(exact).unwrap_or_default());
        let (label, more) = (self.label.replace(char::is_control, " "), more.trim_end_matches(','));
        let head = format!("{label}\n{},{},{kind}{more}", self.target, exact(self.unit));
        let line = |point: &Datum| {
            let cells = [Some(point.time), point.value, point.lower, point.upper]
                .map(|cell| cell.map(exact).unwrap_or_default());
            let [until, tested] = [point.until, point.tested].map(|cell| cell.map(exact).unwrap_or_default());
            cells.join(",") + format!(",{until},{tested}").trim_end_matches(',')
        };
        [head].into_iter().chain(self.points.iter().map(line)).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn from_text(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        let label = lines.next()?.chars().take(super::LONGEST_TEXT).collect();
        let [target, unit, kind, ref more @ ..] = crate::name::split_list(lines.next()?, ',').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let [loss, reported] = [0, 1].map(|place| more.get(place).copied().filter(|cell| !cell.is_empty()));
        let time_unit = if matches!(kind, "calendar" | "model") { None } else { Some(TimeUnit::named(kind)?) };
        let number = |cell: &str| cell.parse().ok().filter(|number: &f64| number.is_finite());
        let point = |line: &str| {
            let cells = line.split(',').map(|cell| if cell.is_empty() { Some(None) } else { number(cell).map(Some) });
            let cells = cells.collect::<Option<Vec<_>>>()?;
            let [Some(time), value, lower, upper, ref rest @ ..] = cells[..] else { return None };
            let [until, tested] = [0, 1].map(|place| rest.get(place).copied().flatten());
            let is_sound =
                rest.len() <= 2 && until.is_none_or(|until| until > time) && tested.is_none_or(|all| all > 0.0);
            is_sound.then_some(Datum { time, value, lower, upper, until, tested })
        };
        let points: Vec<Datum> = lines.map(point).collect::<Option<_>>()?;
        let is_sound =
            (1..=limits::SERIES_POINTS).contains(&points.len()) && points.is_sorted_by(|a, b| a.time < b.time);
        let share = |cell| number(cell).filter(|share| *share > 0.0 && *share <= 1.0);
        (is_sound && more.len() <= 2).then_some(Self {
            loss: loss.map_or(Some(None), |name| Loss::named(name).map(Some))?,
            reported: reported.map_or(Some(None), |cell| share(cell).map(Some))?,
            label,
            target: target.into(),
            unit: number(unit).filter(|unit| *unit > 0.0)?,
            calendar: kind == "calendar",
            time_unit,
            points,
        })
    }
}
