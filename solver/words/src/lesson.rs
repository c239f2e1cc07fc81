//! The numbers in a lesson's text, and what is said of a student's answer.

use rnought_api::name::shown;
use rnought_api::scenario::Scenario;

use crate::number::{percent, significant};
use crate::{listed, scenario_summary};

/// The value of what stood in braces. A count of people is whole.
pub fn number(expression: &str, value: f64) -> String {
    let expression = expression.trim();
    let is_count = ["peak_", "final_", "endemic_"].iter().any(|start| expression.starts_with(start)) && value >= 10.0;
    match expression.ends_with('%') && value.is_finite() {
        true => percent(value, 2),
        false => significant(if is_count { value.round() } else { value }, 3),
    }
}

/// `answers` say whether each is right. A question may have no right one.
pub fn feedback(answers: &[(&str, bool)], picked: usize) -> Option<String> {
    let &(answer, is_right) = answers.get(picked)?;
    Some(match (is_right, answers.iter().any(|answer| answer.1)) {
        (true, _) => format!("✓ “{answer}” is right."),
        (false, true) => format!("✗ “{answer}” is not right."),
        (false, false) => format!("You said “{answer}”."),
    })
}

/// What students will see in a step.
pub fn shown_in(scenario: &Scenario) -> String {
    match listed(scenario.options.sliders.iter().map(|name| shown(name))) {
        none if none.is_empty() => format!("{}. Students get the model’s first sliders.", scenario_summary(scenario)),
        sliders => format!("{}. Students get sliders for {sliders}.", scenario_summary(scenario)),
    }
}
