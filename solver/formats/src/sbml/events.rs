//! SBML's events, each as one line where they cannot disturb each other. Otherwise they go through a [queue](super::queue).

use std::collections::HashSet;

use rnought_api::error::{Feature, SbmlError};
use rnought_api::number::exact;
use rnought_expr::Binary;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form, Function, Relation};
use roxmltree::Node;

use super::reader::{TIME_NAME, product};
use super::writer::Writer;
use super::xml::{self, attribute, child, list, located};
use crate::build::{call, choose, compare};

/// All in the model's names.
pub(super) struct Event<'d, 'i> {
    pub node: Node<'d, 'i>,
    pub condition: Expr,
    /// If the condition is only that a fixed time has come.
    pub moment: Option<Moment>,
    /// Whether the condition can hold at the start, where the event must then not fire.
    pub waits: bool,
    pub priority: f64,
    pub changes: Vec<Change>,
}

/// From the start of the run.
pub(super) struct Moment {
    time: Expr,
    /// With `>`, so that it comes just after its time.
    pub is_strict: bool,
}

pub(super) struct Change {
    pub name: String,
    pub value: Expr,
    /// What turns a concentration into an amount, and otherwise 1.
    pub size: Expr,
    is_class: bool,
}

impl Change {
    fn amount(&self) -> Expr {
        if self.size.form == Form::Number(1.0) {
            self.value.clone()
        } else {
            product(vec![self.value.clone(), self.size.clone()])
        }
    }
}

impl Event<'_, '_> {
    /// Level 2 lacks these attributes, and acts as if they were true.
    pub fn says(&self, key: &str) -> bool {
        let nodes = [Some(self.node), child(self.node, "trigger")];
        !nodes.into_iter().flatten().any(|node| matches!(attribute(node, key), "false" | "0"))
    }

    pub fn writes_any(&self, names: &HashSet<&str>) -> bool {
        self.changes.iter().any(|change| names.contains(&*change.name))
    }

    /// Its time, if that is a plain number.
    fn plain_time(&self) -> Option<f64> {
        plain(&self.moment.as_ref()?.time).map(|time| time.max(0.0))
    }

    fn is_strict(&self) -> bool {
        self.moment.as_ref().is_some_and(|moment| moment.is_strict)
    }
}

fn plain(expr: &Expr) -> Option<f64> {
    Some(expr.evaluate(&mut |_| f64::NAN)).filter(|value| value.is_finite() && expr.names().is_empty())
}

/// For `time >= A` and its like, A and whether the comparison is strict.
fn time_reached(condition: &Expr) -> Option<(&Expr, bool)> {
    let Form::Call(Function::Compare(relation), sides) = &condition.form else { return None };
    let (clock, time) = match relation {
        Relation::AtLeast | Relation::Greater => (&sides[0], &sides[1]),
        Relation::AtMost | Relation::Less => (&sides[1], &sides[0]),
        Relation::Equal | Relation::Unequal => return None,
    };
    (clock.form == Form::Name(TIME_NAME.into()))
        .then_some((time, matches!(relation, Relation::Greater | Relation::Less)))
}

/// Whatever the sliders say.
fn is_false_at_start(condition: &Expr) -> bool {
    match &condition.form {
        Form::Call(Function::And, parts) => parts.iter().any(is_false_at_start),
        Form::Call(Function::Or, parts) => parts.iter().all(is_false_at_start),
        _ => time_reached(condition)
            .is_some_and(|(time, is_strict)| plain(time).is_some_and(|time| time > 0.0 || (is_strict && time == 0.0))),
    }
}

pub(super) fn assignments(changes: impl IntoIterator<Item = (String, Expr)>) -> String {
    changes
        .into_iter()
        .map(|(name, value)| format!("{name} = {}", Notation::epi(&value)))
        .collect::<Vec<_>>()
        .join(", ")
}

impl<'d, 'i> Writer<'d, 'i> {
    pub(super) fn events(&mut self) -> Result<(), SbmlError> {
        let mut events = Vec::new();
        for node in list(self.model, "Events") {
            events.extend(self.event(node).map_err(|error| located(node, error))?);
        }
        self.define_rates()?;
        let varying = self.varying(&events);
        let is_fixed = |expr: &Expr| self.reads(expr).iter().all(|name| !varying.contains(*name));
        for event in &mut events {
            event.moment.take_if(|moment| !is_fixed(&moment.time));
        }
        // The sort is stable: where SBML leaves the order open, it is that of the file.
        events.sort_by(|a, b| b.priority.total_cmp(&a.priority));

        let is_timetable =
            events.iter().all(|event| event.moment.is_some() && event.changes.iter().all(|change| !change.is_class));
        let is_setting = |event: &Event| {
            event.plain_time().is_some()
                && event
                    .changes
                    .iter()
                    .all(|change| is_fixed(&change.value) || self.scales_once(change, &events, &varying))
        };
        let are_settings = is_timetable && events.iter().all(is_setting);
        if !are_settings && self.can_disturb_each_other(&events) {
            self.queue(&events, &varying)?;
        } else {
            if is_timetable {
                let time = |event: &Event| if are_settings { event.plain_time().unwrap_or(0.0) } else { 0.0 };
                events.sort_by(|a, b| time(a).total_cmp(&time(b)).then(a.is_strict().cmp(&b.is_strict())));
            }
            for event in &events {
                let line = self.line(event, is_timetable, are_settings);
                self.write(event.node, |writer| {
                    writer.lines.push(line);
                    Ok(())
                })?;
            }
        }
        if !self.memory.is_empty() {
            self.blank_line();
            self.lines.push("group \"What the events remember\"".into());
            self.lines.extend(self.memory.iter().map(|name| format!("param {name} = 0")));
        }
        Ok(())
    }

    /// `None` if it can do nothing.
    fn event(&mut self, node: Node<'d, 'i>) -> Result<Option<Event<'d, 'i>>, SbmlError> {
        let Some(trigger) = child(node, "trigger").filter(|trigger| xml::math(*trigger).is_some()) else {
            return Ok(None);
        };
        if self.constant_in(node, "delay", Feature::Delay)?.is_some_and(|delay| delay != 0.0) {
            return Err(located(child(node, "delay").unwrap_or(node), SbmlError::Unsupported(Feature::Delay)));
        }
        let priority = self.constant_in(node, "priority", Feature::ChangingPriority)?.unwrap_or(f64::NEG_INFINITY);
        let (symbols, written) = (&self.symbols, self.symbols.reader.condition_in(trigger)?);
        let moment = match time_reached(&written) {
            Some((time, is_strict)) => Some(Moment { time: symbols.present(time, &[])?, is_strict }),
            None => None,
        };
        let condition = symbols.present(&written, &[])?;
        let mut event = Event { node, condition, moment, waits: false, priority, changes: Vec::new() };
        event.waits = event.says("initialValue") && !is_false_at_start(&written);

        let mut given = list(node, "EventAssignments");
        given.retain(|change| xml::math(*change).is_some());
        let targets: HashSet<&str> = given.iter().map(|change| attribute(*change, "variable")).collect();
        for change in given {
            event.changes.extend(self.changes(change, &targets).map_err(|error| located(change, error))?);
        }
        Ok((!event.changes.is_empty()).then_some(event))
    }

    /// The value of an event's delay or priority. No slider can move it, so a comment says if it came from one.
    fn constant_in(&mut self, event: Node, part: &str, otherwise: Feature) -> Result<Option<f64>, SbmlError> {
        let Some(node) = child(event, part).filter(|node| xml::math(*node).is_some()) else { return Ok(None) };
        let written = self.symbols.reader.math_in(node)?;
        let value =
            self.symbols.constant(&written, 0).ok_or_else(|| located(node, SbmlError::Unsupported(otherwise)))?;
        if !written.names().is_empty() {
            let written = Notation::epi(&self.symbols.present(&written, &[])?);
            self.lines.push(format!("# The {part} of an event, {written}, is fixed at {}.", exact(value)));
        }
        Ok(Some(value))
    }

    /// What one assignment stores. `targets` are the ids that its event assigns to.
    fn changes(&self, assignment: Node, targets: &HashSet<&str>) -> Result<Vec<Change>, SbmlError> {
        let (symbols, id) = (&self.symbols, attribute(assignment, "variable"));
        let node = *symbols.nodes.get(id).ok_or_else(|| SbmlError::Undefined(id.into()))?;
        if symbols.assigned.contains_key(id) || xml::name(node) == "reaction" {
            return Err(SbmlError::Unsupported(Feature::EventSets(id.into())));
        }
        if let Some(compartment) = symbols.volume(node).filter(|compartment| targets.contains(compartment)) {
            return Err(SbmlError::Unsupported(Feature::EventSetsBoth {
                id: id.into(),
                compartment: compartment.into(),
            }));
        }
        let (value, one) = (symbols.present(&symbols.reader.math_in(assignment)?, &[])?, Expr::number(1.0));
        let size = symbols.volume(node).map_or(one.clone(), |compartment| symbols.symbol(compartment));
        let change = |name, value| Change { name, value, size: size.clone(), is_class: symbols.is_class(id) };
        Ok(match symbols.memory(id) {
            Some([_, stored, is_stored]) => vec![change(stored, value), change(is_stored, one)],
            None => vec![change(symbols.name(id), value)],
        })
    }

    /// The names that change by themselves: time, the classes, the totals and what events store in.
    fn varying(&self, events: &[Event]) -> HashSet<String> {
        let moving = self.symbols.nodes.keys().filter(|id| self.symbols.is_class(id)).map(|id| self.symbols.name(id));
        let stored = events.iter().flat_map(|event| &event.changes).map(|change| change.name.clone());
        moving.chain(stored).chain(["t".into()]).collect()
    }

    /// Whether all that varies in a value is its own parameter, which nothing else changes. It is then the base value.
    fn scales_once(&self, change: &Change, events: &[Event], varying: &HashSet<String>) -> bool {
        let writers = events.iter().flat_map(|event| &event.changes).filter(|other| other.name == change.name);
        self.reads(&change.value).iter().all(|name| *name == change.name || !varying.contains(*name))
            && writers.count() == 1
    }

    /// Whether one can set off or cancel another, or change a value that another has already worked out.
    fn can_disturb_each_other(&self, events: &[Event]) -> bool {
        events.iter().enumerate().any(|(place, event)| {
            let watched = self.reads(&event.condition);
            let used: HashSet<&str> = event.changes.iter().flat_map(|change| self.reads(&change.value)).collect();
            let can_meet =
                |other: &Event| event.plain_time().zip(other.plain_time()).is_none_or(|(own, other)| own == other);
            let is_overtaken = |other: &Event| can_meet(other) && other.writes_any(&used);
            let mut others = events[..place].iter().chain(&events[place + 1..]);
            others.any(|other| other.writes_any(&watched))
                || (event.says("useValuesFromTriggerTime") && events[..place].iter().any(is_overtaken))
        })
    }

    /// The model's time for an event at a moment. One that must not fire gets a time before the start.
    pub(super) fn time_of(&self, event: &Event, Moment { time, is_strict }: &Moment) -> Expr {
        let zero = Expr::number(0.0);
        let elapsed = match (event.says("initialValue"), is_strict) {
            (true, true) => time.clone(),
            (true, false) => choose(compare(time.clone(), Relation::Greater, zero), time.clone(), Expr::number(-1.0)),
            (false, _) => call(Function::OfSeveral(Binary::Max), [time.clone(), zero]),
        };
        match (plain(&elapsed), self.symbols.origin) {
            (Some(elapsed), origin) => Expr::number(origin + elapsed),
            (None, 0.0) => elapsed,
            (None, origin) => Expr::sum(vec![(false, Expr::number(origin)), (false, elapsed)]),
        }
    }

    /// In a timetable, parameters alone change, at fixed times. To act just after such a time is then to act at it.
    fn line(&self, event: &Event, is_timetable: bool, is_setting: bool) -> String {
        let origin = self.symbols.origin;
        let changes = event.changes.iter().map(|change| (change.name.clone(), change.amount()));
        if let Some(moment) = event.moment.as_ref().filter(|moment| is_timetable || !moment.is_strict) {
            let (time, (opener, verb)) =
                (self.time_of(event, moment), if is_setting { ("from", "set") } else { ("at", "store") });
            let changes = assignments(changes);
            return match plain(&time) {
                Some(time) if time < origin => {
                    format!("# This event never fires, for its time has come at the start: {changes}")
                }
                _ => format!(
                    "{opener} {} {verb} {changes}{}",
                    Notation::epi(&time),
                    remark(event.waits && !moment.is_strict)
                ),
            };
        }
        let has_begun = compare(Expr::name("t"), Relation::Greater, Expr::number(origin));
        let guarded = |(name, value): (String, Expr)| {
            let value = if event.waits { choose(has_begun.clone(), value, Expr::name(&name)) } else { value };
            (name, value)
        };
        format!(
            "when {} store {}{}",
            Notation::epi(&event.condition),
            assignments(changes.map(guarded)),
            remark(event.waits)
        )
    }
}

fn remark(waits: bool) -> &'static str {
    if waits { "   # The file says: not at the very start" } else { "" }
}
