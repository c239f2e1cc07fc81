//! The times at which the rules call for something, as far as they are known before a run.

use rnought_api::error::{BadValue, Setting};
use rnought_api::limits;
use rnought_model::syntax::{Timing, Trigger};
use rnought_model::{Compiled, Effect, Formula, Rule};

/// Times that differ by less than this share of those at the ends of the span are one instant.
const SAME_INSTANT: f64 = 1e-14;
/// Of all events together, in multiples of the limit for one.
const MOST_IN_ALL: usize = 5;

#[derive(Clone, Default)]
pub struct Clock {
    span: (f64, f64),
    pub slack: f64,
    /// Each with its rule, from the last to the next.
    calls: Vec<(f64, usize)>,
    /// For each rule, how many of its calls are still to come, after the span too, and whether it is an event.
    rules: Vec<(usize, bool)>,
}

impl Clock {
    /// `fixed` holds the value of each formula.
    pub fn new(model: &Compiled, fixed: &[f64], span: (f64, f64)) -> Result<Self, BadValue> {
        let mut clock = Self { span, slack: SAME_INSTANT * span.0.abs().max(span.1.abs()), ..Self::default() };
        for (index, rule) in model.rules.iter().enumerate() {
            let times = clock.times_of(rule, |formula| fixed[formula.slot])?;
            clock.rules.push((times.len(), rule.trigger().is_some()));
            clock.calls.extend(times.into_iter().map(|time| (time, index)));
            if clock.calls.len() > MOST_IN_ALL * limits::EVENTS {
                return Err(BadValue::TooFrequent(Setting::Event(rule.place)));
            }
        }
        tiny_sort::stable::sort_by(&mut clock.calls, |a, b| b.0.total_cmp(&a.0));
        Ok(clock)
    }

    fn times_of(&self, rule: &Rule, value: impl Fn(&Formula) -> f64) -> Result<Vec<f64>, BadValue> {
        let (start, end) = (self.span.0 - self.slack, self.span.1 + self.slack);
        if rule.trigger().is_some_and(|trigger| trigger.parts().into_iter().any(|part| value(part).is_nan())) {
            return Err(BadValue::NotFinite(Setting::Event(rule.place)));
        }
        Ok(match (&rule.effect, rule.trigger()) {
            (Effect::Set(Timing::Between { from, to }, _), _) => match (value(from), to.as_ref().map(&value)) {
                (from, Some(to)) if to <= from + self.slack => Vec::new(),
                (from, to) => [from].into_iter().chain(to).collect(),
            },
            // With no time to take, the change is sudden.
            (Effect::Set(Timing::Gradual { from, to }, _), _) => {
                [value(from)].into_iter().chain(Some(value(to)).filter(|to| *to > value(from) + self.slack)).collect()
            }
            (_, Some(Trigger::At(time))) => Some(value(time)).filter(|time| *time >= start).into_iter().collect(),
            (_, Some(Trigger::Every { interval, from })) => {
                let (interval, origin) = (value(interval), from.as_ref().map_or(self.span.0, &value));
                let first = ((start - origin) / interval).ceil().max(f64::from(from.is_none()));
                let count = ((end - origin) / interval).floor() - first + 1.0;
                if interval <= 2.0 * self.slack || count > limits::EVENTS as f64 + 1.0 {
                    return Err(BadValue::TooFrequent(Setting::Event(rule.place)));
                }
                (0..count as u32).map(|turn| origin + (first + f64::from(turn)) * interval).collect()
            }
            _ => Vec::new(),
        })
    }

    /// The next call, or the end of the span.
    pub fn next(&self) -> f64 {
        self.calls.last().map(|call| call.0).filter(|time| *time < self.span.1 - self.slack).unwrap_or(self.span.1)
    }

    pub fn next_before_start(&self) -> Option<f64> {
        self.calls.last().map(|call| call.0).filter(|time| *time < self.span.0 - self.slack)
    }

    fn due(&self, time: f64) -> impl Iterator<Item = usize> {
        self.calls.iter().rev().take_while(move |call| call.0 <= time + self.slack).map(|call| call.1)
    }

    pub fn is_due(&self, time: f64) -> bool {
        self.due(time).next().is_some()
    }

    pub fn is_event_due(&self, time: f64) -> bool {
        self.due(time).any(|rule| self.rules[rule].1)
    }

    /// The rules that are due, in the order of their lines.
    pub fn take_due(&mut self, time: f64) -> Vec<usize> {
        let mut due: Vec<usize> = self.due(time).collect();
        self.calls.truncate(self.calls.len() - due.len());
        tiny_sort::stable::sort(&mut due);
        due
    }

    /// A rule has done what it was called for.
    pub fn answer(&mut self, rule: usize) {
        self.rules[rule].0 -= 1;
    }

    /// Whether a rule has a call to come.
    pub fn is_pending(&self, rule: usize) -> bool {
        self.rules[rule].0 > 0
    }

    /// Within the span, and each instant once.
    pub fn times_left(&self) -> Vec<f64> {
        let mut times: Vec<f64> = self.calls.iter().rev().map(|call| call.0).collect();
        times.retain(|time| self.span.0 + self.slack < *time && *time < self.span.1 - self.slack);
        times.dedup_by(|later, earlier| *later <= *earlier + self.slack);
        times
    }
}
