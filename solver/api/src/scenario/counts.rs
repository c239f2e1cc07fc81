//! The period that each count of a series is for.

use serde::{Deserialize, Serialize};

use super::data::SAME_LENGTH;
use super::{Datum, Series, TimeUnit};
use crate::calendar::{day_number, days_later};

/// So many equal steps in a row are a longer period, and not rows that are missing.
const RUN: usize = 3;

/// How a table gives its counts. By default each is for the shortest step between rows, from its own time on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Counting {
    /// Each is the sum of all so far.
    pub cumulative: bool,
    /// A row's time ends its period. A date is then the period's last day.
    pub ends: bool,
    /// Where the rows stay further apart, each count is for that longer period.
    pub widens: bool,
    /// Each is an average for one day of its period.
    pub daily: bool,
}

fn is_alike(a: f64, b: f64) -> bool {
    a.max(b) < SAME_LENGTH * a.min(b)
}

impl Series {
    fn has_days(&self) -> bool {
        self.calendar && !self.is_yearly()
    }

    /// In days for dates, and otherwise in the series' own time.
    fn steps(&self) -> (Vec<f64>, f64) {
        let has_days = self.has_days();
        let scale = |point: &Datum| if has_days { day_number(point.time) } else { point.time };
        let steps: Vec<f64> = self.points.array_windows().map(|[from, to]| scale(to) - scale(from)).collect();
        let least = steps.iter().copied().reduce(f64::min).unwrap_or(1.0);
        (steps, least)
    }

    pub fn is_uneven(&self) -> bool {
        let (steps, least) = self.steps();
        steps.iter().any(|step| !is_alike(*step, least))
    }

    /// As when daily reports give way to weekly ones.
    pub fn seems_to_widen(&self) -> bool {
        let (steps, least) = self.steps();
        steps.windows(RUN).any(|run| !is_alike(run[0], least) && run.iter().all(|step| is_alike(*step, run[0])))
    }

    /// As when Monday's report holds the weekend's cases.
    pub fn seems_to_catch_up(&self) -> bool {
        let (steps, least) = self.steps();
        let value = |row: usize| self.points.get(row)?.value;
        let after_gaps = (0..steps.len())
            .filter(|&row| !is_alike(steps[row], least))
            .filter_map(|row| value(row + 1).zip(value(row + 2)));
        let (first, next): (Vec<f64>, Vec<f64>) = after_gaps.unzip();
        first.len() >= RUN && first.iter().sum::<f64>() > 1.7 * next.iter().sum::<f64>()
    }

    /// Whether its dates are a week apart, on Saturdays or Sundays. Those end a week as often as they start one.
    pub fn falls_on_weekends(&self) -> bool {
        // Julian day 0 was a Monday.
        self.has_days() && self.steps().1 == 7.0 && day_number(self.points[0].time) % 7.0 >= 5.0
    }

    /// With each count at the start of its period, and with that period's end.
    pub fn counted(&self, counting: Counting) -> Self {
        let points = match counting {
            Counting { cumulative: true, .. } => self.rises(),
            Counting { ends: false, widens: false, daily: false, .. } => self.points.clone(),
            _ => self.with_periods(counting),
        };
        Self { points, ..self.clone() }
    }

    /// Totals share their errors, so it is their rises that are fitted (King and others 2015, Proc. R. Soc. B 282).
    fn rises(&self) -> Vec<Datum> {
        let totals: Vec<(f64, f64)> = self.points.iter().filter_map(|point| Some((point.time, point.value?))).collect();
        let rise = |[(time, before), (until, after)]: &[(f64, f64); 2]| Datum {
            time: *time,
            until: Some(*until),
            value: Some(after - before),
            ..Datum::default()
        };
        totals.array_windows().map(rise).collect()
    }

    fn with_periods(&self, Counting { ends, widens, daily, .. }: Counting) -> Vec<Datum> {
        let ((steps, least), has_days) = (self.steps(), self.has_days());
        let has_runs = self.seems_to_widen();
        let days = if has_days {
            1.0
        } else if self.calendar {
            TimeUnit::Years.days()
        } else {
            self.time_unit.map_or(1.0, TimeUnit::days)
        };
        let is_period = |&row: &usize| {
            let is_repeated = [row.wrapping_sub(1), row + 1]
                .iter()
                .filter_map(|&other| steps.get(other))
                .any(|step| is_alike(*step, steps[row]));
            is_alike(steps[row], least) || (widens && (is_repeated || !has_runs))
        };
        let later = |time: f64, length: f64| if has_days { days_later(time, length) } else { time + length };
        let mut length = (0..steps.len()).find(is_period).map_or(least, |row| steps[row]);
        let with_period = |(row, point): (usize, &Datum)| {
            let own = if ends { row.wrapping_sub(1) } else { row };
            length = steps.get(own).map_or(length, |&step| if is_period(&own) { step } else { step.min(length) });
            let past_end = if has_days && least >= 1.0 { 1.0 } else { 0.0 };
            let time = if ends { later(point.time, past_end - length) } else { point.time };
            let [value, lower, upper] = [point.value, point.lower, point.upper]
                .map(|number| number.map(|number| if daily { number * length * days } else { number }));
            Datum { time, until: Some(later(time, length)), value, lower, upper, ..*point }
        };
        self.points.iter().enumerate().map(with_period).collect()
    }
}
