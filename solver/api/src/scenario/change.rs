//! An intervention that was added to a scenario, with no change to its model's text.

use super::form::numbers;
use crate::error::{FieldError, Names};
use crate::name::{split_list, written};
use crate::number::exact;

pub const MOST_CHANGES: usize = 24;

messages! {
    pub enum Change {
        Sudden { value: NewValue, from: f64, to: Option<f64> },
        Gradual { value: NewValue, from: f64, to: f64 },
        /// It starts when the sum of the `watched` series rises past `on`, and ends when that falls below `off`.
        Reactive { value: NewValue, watched: Vec<String>, on: f64, off: f64 },
        /// A share of one class moves to another, or leaves.
        Campaign { source: String, target: Option<String>, share: f64, interval: f64, first: f64 },
    }

    pub struct NewValue {
        pub parameter: String,
        pub amount: f64,
        /// Whether the amount multiplies the parameter's base value, instead of replacing it.
        pub scales: bool,
    }
}

impl NewValue {
    fn read(parameter: &str, amount: &str) -> Option<Self> {
        let (scales, amount) = (amount.starts_with('x'), numbers(amount.strip_prefix('x').unwrap_or(amount))?[0]);
        Some(Self { parameter: parameter.into(), amount, scales })
    }

    fn write(&self) -> String {
        format!("{}:{}{}", self.parameter, if self.scales { "x" } else { "" }, exact(self.amount))
    }

    fn assignment(&self) -> String {
        let parameter = written(&self.parameter);
        let base = if self.scales { format!("*{parameter}") } else { String::new() };
        format!("{parameter} = {}{base}", exact(self.amount))
    }
}

impl Change {
    /// The forms are in `docs/links.md`. No name in a model has a hyphen or a full stop outside its brackets.
    pub(super) fn read(item: &str) -> Option<Self> {
        let [first, second, rest] = item.splitn(3, ':').collect::<Vec<_>>()[..] else { return None };
        let (kind, name) = first.split_once('-').filter(|(kind, _)| !kind.contains('[')).unwrap_or(("", first));
        let (watched, rest) = if kind == "when" { rest.split_once(':')? } else { ("", rest) };
        let value = || NewValue::read(name, second);
        let change = match (kind, &numbers(rest)?[..]) {
            ("", &[from]) => Self::Sudden { value: value()?, from, to: None },
            ("", &[from, to]) => Self::Sudden { value: value()?, from, to: Some(to) },
            ("reach", &[from, to]) => Self::Gradual { value: value()?, from, to },
            ("when", &[on, off]) => Self::Reactive {
                value: value()?,
                watched: split_list(watched, '.').map(String::from).collect(),
                on,
                off,
            },
            ("every", &[share, interval, first]) => {
                let target = (!second.is_empty()).then(|| second.into());
                Self::Campaign { source: name.into(), target, share, interval, first }
            }
            _ => return None,
        };
        change.fault().is_none().then_some(change)
    }

    pub(super) fn write(&self) -> String {
        let (start, numbers) = match self {
            Self::Sudden { value, from, to } => (value.write(), [*from].into_iter().chain(*to).collect()),
            Self::Gradual { value, from, to } => (format!("reach-{}", value.write()), vec![*from, *to]),
            Self::Reactive { value, watched, on, off } => {
                (format!("when-{}:{}", value.write(), watched.join(".")), vec![*on, *off])
            }
            Self::Campaign { source, target, share, interval, first } => {
                (format!("every-{source}:{}", target.as_deref().unwrap_or("")), vec![*share, *interval, *first])
            }
        };
        numbers.into_iter().fold(start, |text, number| text + ":" + &exact(number))
    }

    pub fn fault(&self) -> Option<FieldError> {
        match self {
            Self::Sudden { from, to: Some(to), .. } | Self::Gradual { from, to, .. } if to <= from => {
                Some(FieldError::EmptyIntervention)
            }
            Self::Reactive { on, off, .. } if off >= on => Some(FieldError::NoGap),
            Self::Campaign { share, .. } if !(0.0..=1.0).contains(share) => {
                Some(FieldError::OutOfBounds { low: 0.0, high: 100.0 })
            }
            Self::Campaign { interval: ..=0.0, .. } => Some(FieldError::NotPositive),
            Self::Campaign { source, target, .. } if target.as_ref() == Some(source) => Some(FieldError::SameClass),
            _ => None,
        }
    }

    /// As a line of a model.
    pub fn statement(&self) -> String {
        match self {
            Self::Sudden { value, from, to } => {
                let to = to.map(|to| format!(" to {}", exact(to))).unwrap_or_default();
                format!("from {}{to} set {}", exact(*from), value.assignment())
            }
            Self::Gradual { value, from, to } => {
                format!("from {} to {} reach {}", exact(*from), exact(*to), value.assignment())
            }
            Self::Reactive { value, watched, on, off } => {
                let sum = watched.iter().map(|name| written(name)).collect::<Vec<_>>().join(" + ");
                format!("when {sum} > {} until {sum} < {} set {}", exact(*on), exact(*off), value.assignment())
            }
            Self::Campaign { source, target, share, interval, first } => {
                let [source, target] = [source, target.as_deref().unwrap_or("")].map(written);
                let [share, interval, first] = [*share, *interval, *first].map(exact);
                format!("every {interval} from {first} move {source} -> {target} : {share}*{source}")
            }
        }
    }

    /// `None` for a campaign.
    pub fn value(&self) -> Option<&NewValue> {
        match self {
            Self::Sudden { value, .. } | Self::Gradual { value, .. } | Self::Reactive { value, .. } => Some(value),
            Self::Campaign { .. } => None,
        }
    }

    pub fn value_mut(&mut self) -> Option<&mut NewValue> {
        match self {
            Self::Sudden { value, .. } | Self::Gradual { value, .. } | Self::Reactive { value, .. } => Some(value),
            Self::Campaign { .. } => None,
        }
    }

    /// The times at which it starts and ends, as far as it has any.
    pub fn times(&self) -> [Option<f64>; 2] {
        match *self {
            Self::Sudden { from, to, .. } => [Some(from), to],
            Self::Gradual { from, to, .. } => [Some(from), Some(to)],
            Self::Reactive { .. } => [None; 2],
            Self::Campaign { first, .. } => [Some(first), None],
        }
    }

    /// Moves its start or its end, if it has one.
    pub fn set_time(&mut self, is_end: bool, time: f64) {
        match (self, is_end) {
            (Self::Sudden { to: Some(own), .. } | Self::Gradual { to: own, .. }, true)
            | (
                Self::Sudden { from: own, .. } | Self::Gradual { from: own, .. } | Self::Campaign { first: own, .. },
                false,
            ) => {
                *own = time;
            }
            _ => {}
        }
    }

    /// Each name in it, with what it must name.
    pub(super) fn names(&mut self) -> Vec<(Names, &mut String)> {
        match self {
            Self::Sudden { value, .. } | Self::Gradual { value, .. } => vec![(Names::Parameters, &mut value.parameter)],
            Self::Reactive { value, watched, .. } => {
                let watched = watched.iter_mut().map(|name| (Names::Series, name));
                watched.chain([(Names::Parameters, &mut value.parameter)]).collect()
            }
            Self::Campaign { source, target, .. } => {
                [source].into_iter().chain(target).map(|class| (Names::Classes, class)).collect()
            }
        }
    }
}
