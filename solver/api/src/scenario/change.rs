//! An intervention that was added to a scenario, with no change to its model's text.

use serde::{Deserialize, Serialize};

use crate::number::exact;

pub const MOST_CHANGES: usize = 24;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub parameter: String,
    pub amount: f64,
    /// Whether the amount multiplies the parameter's base value, instead of replacing it.
    pub scales: bool,
    pub from: f64,
    pub to: Option<f64>,
}

impl Change {
    /// `k1:x2:10` or `k1:0.6:10:20`.
    pub(super) fn read(item: &str) -> Option<Self> {
        let (parameter, rest) = item.split_once(':')?;
        let numbers = super::form::numbers(rest.strip_prefix('x').unwrap_or(rest))?;
        let (amount, from, to) = match numbers[..] {
            [amount, from] => (amount, from, None),
            [amount, from, to] if to > from => (amount, from, Some(to)),
            _ => return None,
        };
        Some(Self { parameter: parameter.into(), amount, scales: rest.starts_with('x'), from, to })
    }

    pub(super) fn write(&self) -> String {
        let numbers: Vec<String> = [self.amount, self.from].into_iter().chain(self.to).map(exact).collect();
        format!("{}:{}{}", self.parameter, if self.scales { "x" } else { "" }, numbers.join(":"))
    }

    /// As a line of a model.
    pub fn statement(&self) -> String {
        let to = self.to.map(|to| format!(" to {}", exact(to))).unwrap_or_default();
        let base = if self.scales { format!("*{}", self.parameter) } else { String::new() };
        format!("from {}{to} set {} = {}{base}", exact(self.from), self.parameter, exact(self.amount))
    }
}
