//! Interventions and events, in sentences.

use rnought_api::document::Line;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{Formulation, RuleAction, RuleTime, TypesetRule};

use super::draft::{Draft, enumerated, math, say, sentences};

pub fn write(draft: &mut Draft, Formulation { rules, .. }: &Formulation) {
    if rules.is_empty() {
        return;
    }
    draft.subsection("Interventions and events");
    draft.paragraph(say!("The equations hold between these changes:"));
    draft.list(rules.iter().map(rule).collect(), "changes");
    let has = |is_set: bool| rules.iter().any(|rule| matches!(rule.action, RuleAction::Set(_)) == is_set);
    let notes = [
        (has(true), "A value that is set is worked out from the parameters before any change."),
        (has(false), "What is moved or replaced is worked out from the values of that moment."),
        (rules.len() > 1, "Changes at the same instant are made in the order of this list."),
    ];
    draft.paragraph(sentences(notes.into_iter().filter(|note| note.0).map(|note| say!(note.1))));
}

fn rule(TypesetRule { when, action }: &TypesetRule) -> Line {
    let at = |time: &Typeset| math(&format!("<mi>t</mi><mo>=</mo>{}", time.mathml), &format!("t = {}", time.latex));
    let opening = match when {
        RuleTime::Between(from, None) => say!("From {} on", at(from)),
        RuleTime::Between(from, Some(to)) => say!("From {} until {}", at(from), at(to)),
        RuleTime::Gradually(from, to) => say!("Between {} and {}", at(from), at(to)),
        RuleTime::Switched(on, None) => say!("From the first time that {}", on),
        RuleTime::Switched(on, Some(off)) => say!("Each time that {} comes to hold, and until {}", on, off),
        RuleTime::At(time) => say!("At {}", at(time)),
        RuleTime::Every(interval, None) => say!("At intervals of {} after the start", interval),
        RuleTime::Every(interval, Some(from)) => say!("At {}, and then at intervals of {}", at(from), interval),
        RuleTime::Whenever(condition) => say!("Each time that {} comes to hold", condition),
    };
    let each =
        |frame: &str, changes: &[[Typeset; 2]]| enumerated(changes.iter().map(|[name, new]| say!(frame, name, new)));
    let what = match action {
        RuleAction::Set(changes) if matches!(when, RuleTime::Gradually(..)) => {
            each("{} moves in a straight line to {}, where it stays", changes)
        }
        RuleAction::Set(changes) => each("{} is set to {}", changes),
        RuleAction::Store(changes) => each("{} is replaced by {}", changes),
        RuleAction::Move { from: Some(from), to: Some(to), amount } => {
            say!("an amount {} is moved from {} to {}", amount, from, to)
        }
        RuleAction::Move { from: Some(from), amount, .. } => say!("an amount {} is taken out of {}", amount, from),
        RuleAction::Move { to, amount, .. } => {
            say!("an amount {} is added to {}", amount, enumerated(to.iter().map(|to| say!("{}", to))))
        }
    };
    say!("{}, {}.", opening, what)
}
