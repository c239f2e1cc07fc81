//! Scripts for a model with switches, events or totals. Each carries a small driver that works as Rnought's does.
//!
//! Whatever jumps in a rate is a *switch*. The script holds it at its value while it integrates, finds the time at which
//! it changes, and starts again from there.

mod coder;
mod matlab;
mod python;
mod r;

use std::collections::HashSet;

use rnought_api::name::canonical;
use rnought_api::number::{exact, rounded};
use rnought_model::syntax::Expr;
use rnought_words::Words;

use crate::build::reads;
use crate::plan::{Cause, Plan};
use crate::subject::{Names, Subject};
use coder::{Coder, Dialect, Watch};

pub use matlab::matlab;
pub use python::python;
pub use r::r;

/// The names that all three scripts use.
const RESERVED: &str = "hold held part slack passed steps ramp";

/// Code, and the comment beside it.
type Line = (String, String);

struct Event {
    condition: String,
    is_sudden: bool,
    changes: Vec<(String, String)>,
    description: String,
}

/// The parts of a script, as code.
struct Script {
    /// Each name with its value, and a comment. Those that events remember are last.
    values: Vec<(String, Line)>,
    /// The classes and then the totals.
    starts: Vec<(String, Line)>,
    definitions: Vec<(String, String)>,
    /// The flows, and then the rates of the totals.
    flows: Vec<Line>,
    slopes: Vec<Line>,
    sources: String,
    /// The outputs and then the totals.
    outputs: String,
    switches: Vec<Line>,
    /// The times at which something is due.
    clock: String,
    events: Vec<Event>,
    /// The end of each stretch, and its longest step.
    stretches: Vec<[String; 2]>,
    slack: String,
    /// The functions that it calls.
    calls: HashSet<&'static str>,
}

impl Script {
    /// `spell` gives the code that reads a name, and `flow` that which reads the flow at a place.
    fn new(
        (subject, plan, names): (&Subject, &Plan, &Names),
        dialect: &Dialect,
        spell: &dyn Fn(&str) -> String,
        flow: impl Fn(usize) -> String,
    ) -> Self {
        let (model, mut coder) = (subject.model, Coder::new(subject, plan, dialect, spell));
        let id = |name: &str| names.of(name, "").to_owned();
        let entry = |(name, value, description): (&str, f64, &str)| (id(name), (exact(value), description.to_owned()));
        let memory = plan.memory.iter().map(|(name, start, description)| (&**name, *start, &**description));
        let totals = model.totals.iter().map(|total| (&*total.name, 0.0, &*total.description));

        let watched = watched(plan);
        let definition = |(name, value): &(String, Expr)| {
            (id(name), coder.code(value, if watched.contains(&canonical(name)) { Watch::Hold } else { Watch::No }))
        };
        let definitions = plan.definitions.iter().map(definition).collect();
        let meanings = model
            .flows
            .iter()
            .map(|flow| model.ends_of(flow).words())
            .chain(model.totals.iter().map(|total| id(&total.name)));
        let rates = plan.flows.iter().chain(&plan.totals).zip(meanings).zip(dialect.first..);
        let flows = rates
            .map(|((rate, meaning), place)| (coder.code(rate, Watch::Hold), format!("{place}: {meaning}")))
            .collect();
        let balances = model.class_ids().map(|class| (subject.balance(class, &flow), id(&model.classes[class].name)));
        let sums = (model.flows.len()..).zip(&model.totals).map(|(place, total)| (flow(place), id(&total.name)));

        let event = |event: &crate::plan::Event| Event {
            condition: match &event.cause {
                Cause::Time(time) => format!("t + slack >= {}", coder.time(time)),
                Cause::Condition(condition) => coder.code(condition, Watch::Only),
            },
            is_sudden: event.is_sudden,
            changes: event.changes.iter().map(|(name, value)| (id(name), coder.code(value, Watch::No))).collect(),
            description: event.description.clone(),
        };
        let events = plan.events.iter().map(event).collect();
        Self {
            values: subject.parameters().chain(memory).map(entry).collect(),
            starts: subject.classes().chain(totals).map(entry).collect(),
            definitions,
            flows,
            slopes: balances.chain(sums).collect(),
            sources: (subject.sources() + &", 0".repeat(model.totals.len())).trim_start_matches(", ").into(),
            outputs: model.reported().map(|output| spell(&output.name)).collect::<Vec<_>>().join(", "),
            switches: coder
                .switches
                .into_iter()
                .zip(dialect.first..)
                .map(|(code, place)| (code, place.to_string()))
                .collect(),
            clock: coder.clock.join(", "),
            events,
            stretches: subject
                .paced_stretches()
                .iter()
                .map(|(stretch, longest)| [stretch.end, *longest].map(exact))
                .collect(),
            slack: exact(rounded(plan.slack, 2)),
            calls: coder.calls,
        }
    }

    /// Of these functions, each with the names that need it, those that are needed.
    fn helpers(&self, all: &[(&[&str], &str)]) -> String {
        let is_needed = |(users, _): &&(&[&str], &str)| users.iter().any(|user| self.calls.contains(user));
        all.iter().filter(is_needed).map(|(_, code)| *code).collect()
    }
}

/// The names that a rate or a condition reads. A jump in any other needs no finding.
fn watched(plan: &Plan) -> HashSet<String> {
    let conditions = plan.events.iter().filter_map(|event| match &event.cause {
        Cause::Condition(condition) => Some(condition),
        Cause::Time(_) => None,
    });
    let definitions = plan.definitions.iter().map(|(name, value)| (&**name, value));
    reads(plan.flows.iter().chain(&plan.totals).chain(conditions), definitions)
}
