//! A model with its rules spelt out as plain events, which any tool can follow.
//!
//! A parameter keeps its base value. Its present value is a definition over flags, which the events raise and lower.

use std::collections::{HashMap, HashSet};

use rnought_api::name::canonical;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Binary, Unary};
use rnought_model::syntax::{Expr, Form, Function, Relation, Timing, Trigger};
use rnought_model::{Compiled, Effect, Flow, Formula, Rule, Stored};

use crate::build::{call, choose, compare, is_on, reads};
use crate::rule_text;
use crate::subject::{Names, Subject};

/// Times that differ by less than this share of those at the ends of the span are one instant.
const SAME_INSTANT: f64 = 1e-14;
/// A longer expression gets a name before it is repeated.
const LONGEST_REPEATED: usize = 12;
/// R cannot read many more `if`s inside each other.
const DEEPEST: usize = 10;

#[derive(Default)]
pub struct Plan {
    /// What the events remember: each name, its start and its description.
    pub memory: Vec<(String, f64, String)>,
    /// The model's own and more, each after those that it uses.
    pub definitions: Vec<(String, Expr)>,
    pub starts: Vec<Expr>,
    pub flows: Vec<Expr>,
    pub totals: Vec<Expr>,
    /// In the order in which they are looked at.
    pub events: Vec<Event>,
    /// Times that are nearer than this are one instant.
    pub slack: f64,
}

/// Once its cause has become true it acts in its turn, even if the cause is gone by then. It works out all its values
/// before it stores any.
pub struct Event {
    pub cause: Cause,
    pub changes: Vec<(String, Expr)>,
    pub description: String,
    /// Whether it is a `move` or a `store`. A value reported at that very time is then the one after it.
    pub is_sudden: bool,
}

pub enum Cause {
    Time(Expr),
    Condition(Expr),
}

impl Plan {
    /// The rules of a plain model are left to the subject's stretches.
    pub fn new(subject: &Subject) -> Self {
        let (model, span) = (subject.model, subject.setup.span);
        let rules = if subject.is_plain() { &[] } else { &model.rules[..] };
        let mut planner = Planner {
            subject,
            model,
            plan: Self { slack: SAME_INSTANT * span.0.abs().max(span.1.abs()), ..Self::default() },
            fixed: subject.setup.formula_values(),
            taken: subject.declared().map(canonical).collect(),
            base: HashMap::new(),
            present: HashMap::new(),
            switches: HashMap::new(),
            cases: HashMap::new(),
            stored: HashMap::new(),
            origins: Vec::new(),
        };
        planner.prepare(rules);
        planner.plan.starts =
            model.classes.iter().map(|class| planner.spelt_out(&class.written, |planner| &planner.base)).collect();
        let mut events: Vec<Vec<Event>> =
            rules.iter().enumerate().map(|(index, rule)| planner.timed_setting(index, rule)).collect();
        planner.define_parameters();
        for definition in subject.definitions() {
            let value = planner.now(&definition.written);
            planner.plan.definitions.push((definition.name.clone(), value));
        }
        planner.plan.flows = model.flows.iter().map(|flow| planner.now(&flow.written)).collect();
        planner.plan.totals = model.totals.iter().map(|total| planner.now(&total.written)).collect();
        for (index, rule) in rules.iter().enumerate() {
            events[index].extend(planner.others(index, rule));
        }
        Self { events: planner.origins.into_iter().chain(events.into_iter().flatten()).collect(), ..planner.plan }
    }

    /// With its own names among the model's.
    pub fn names(&self, subject: &Subject, reserved: &str) -> Names {
        let mut names = subject.names(reserved);
        let own = self.memory.iter().map(|own| &own.0).chain(self.definitions.iter().map(|own| &own.0));
        own.for_each(|name| names.add(name));
        names
    }
}

/// One setting's part in the value of one parameter.
struct Case {
    rule: usize,
    flag: String,
    value: Expr,
}

struct Planner<'s> {
    subject: &'s Subject<'s>,
    model: &'s Compiled,
    plan: Plan,
    /// The value of each formula, by its slot.
    fixed: Vec<f64>,
    taken: HashSet<String>,
    /// For a `let`, the name of its value with the base parameters.
    base: HashMap<String, String>,
    /// For a parameter that changes, the name of its present value.
    present: HashMap<String, String>,
    /// For each setting, by its place among the rules, the flag that it is on.
    switches: HashMap<usize, String>,
    cases: HashMap<ParameterId, Vec<Case>>,
    /// For a parameter whose base value must be kept, where a stored value goes, and the flag that there is one.
    stored: HashMap<ParameterId, [String; 2]>,
    /// They note where each gradual change starts from, before anything else acts.
    origins: Vec<Event>,
}

/// Those that are worked out from the base values.
fn fixed_formulas(rule: &Rule) -> Vec<&Formula> {
    match (&rule.effect, rule.trigger()) {
        (Effect::Set(timing, values), _) => {
            let times = if rule.has_conditions() { Vec::new() } else { timing.parts() };
            times.into_iter().chain(values.iter().map(|(_, value)| value)).collect()
        }
        (_, Some(Trigger::When(_)) | None) => Vec::new(),
        (_, Some(trigger)) => trigger.parts(),
    }
}

fn number(value: impl Into<f64>) -> Expr {
    Expr::number(value.into())
}

fn plus(first: Expr, subtracts: bool, second: Expr) -> Expr {
    Expr::sum(vec![(false, first), (subtracts, second)])
}

impl Planner<'_> {
    fn fresh(&mut self, mut name: String) -> String {
        while !self.taken.insert(canonical(&name)) {
            name.push('_');
        }
        name
    }

    fn remember(&mut self, name: String, start: impl Into<f64>, description: String) -> String {
        let name = self.fresh(name);
        self.plan.memory.push((name.clone(), start.into(), description));
        name
    }

    fn define(&mut self, name: String, value: Expr) -> Expr {
        let name = self.fresh(name);
        self.plan.definitions.push((name.clone(), value));
        Expr::name(&name)
    }

    /// With `mod` spelt out, and these names in place of others.
    fn spelt_out(&mut self, expr: &Expr, names: fn(&Self) -> &HashMap<String, String>) -> Expr {
        if let Form::Name(name) = &expr.form {
            return Expr::name(names(self).get(&canonical(name)).unwrap_or(name));
        }
        let repeats = matches!(expr.form, Form::Call(Function::Mod | Function::Steps | Function::Ramp, _));
        let expr = expr.mapped(&mut |part| {
            let (part, mut size) = (self.spelt_out(part, names), 0);
            part.walk(&mut |_| size += 1);
            if repeats && size > LONGEST_REPEATED {
                self.define(format!("part{}", self.plan.definitions.len()), part)
            } else {
                part
            }
        });
        let Form::Call(Function::Mod, parts) = &expr.form else { return expr };
        let times = call(Function::OfOne(Unary::Floor), [parts[0].clone().times(true, parts[1].clone())]);
        plus(parts[0].clone(), true, parts[1].clone().times(false, times))
    }

    fn now(&mut self, expr: &Expr) -> Expr {
        self.spelt_out(expr, |planner| &planner.present)
    }

    fn at_base(&mut self, formula: &Formula) -> Expr {
        self.spelt_out(&formula.written, |planner| &planner.base)
    }

    /// Defines the `let`s that are read at the base values, and names the present value of each parameter that changes.
    fn prepare(&mut self, rules: &[Rule]) {
        let (subject, model) = (self.subject, self.model);
        let starts = model.classes.iter().map(|class| &class.written).filter(|_| !rules.is_empty());
        let fixed = rules.iter().flat_map(fixed_formulas).map(|formula| &formula.written);
        let definitions = subject.definitions().map(|own| (&*own.name, &own.written));
        let read = reads(starts.chain(fixed), definitions);
        for definition in subject.definitions().filter(|own| read.contains(&canonical(&own.name))) {
            let value = self.spelt_out(&definition.written, |planner| &planner.base);
            let name = self.fresh(format!("{}_base", definition.name));
            self.base.insert(canonical(&definition.name), name.clone());
            self.plan.definitions.push((name, value));
        }
        let (mut set, mut stored) = (HashSet::new(), HashSet::new());
        for rule in rules {
            match &rule.effect {
                Effect::Set(_, values) => set.extend(values.iter().map(|(parameter, _)| *parameter)),
                Effect::Store(_, values) => stored.extend(values.iter().filter_map(|(stored, _)| match stored {
                    Stored::Parameter(parameter) => Some(*parameter),
                    Stored::Class(_) => None,
                })),
                Effect::Move(..) => {}
            }
        }
        for (parameter, own) in ParameterId::enumerate(&model.parameters) {
            let (name, is_stored) = (&own.name, stored.contains(&parameter));
            if !(set.contains(&parameter) || (is_stored && read.contains(&canonical(name)))) {
                continue;
            }
            let present = self.fresh(format!("{name}_now"));
            self.present.insert(canonical(name), present);
            if is_stored {
                let value = self.remember(format!("{name}_stored"), 0, format!("What was last stored in {name}"));
                let flag = self.remember(format!("{name}_is_stored"), 0, "1 once something was".into());
                self.stored.insert(parameter, [value, flag]);
            }
        }
    }

    /// Of two settings that are on, the later line wins.
    fn define_parameters(&mut self) {
        for (parameter, own) in ParameterId::enumerate(&self.model.parameters) {
            let Some(present) = self.present.get(&canonical(&own.name)).cloned() else { continue };
            let stored = self.stored.get(&parameter).map(|[value, flag]| (is_on(flag), Expr::name(value)));
            let cases =
                self.cases.get(&parameter).into_iter().flatten().map(|case| (is_on(&case.flag), case.value.clone()));
            let mut value = Expr::name(&own.name);
            for (depth, (condition, then)) in
                stored.into_iter().chain(cases).collect::<Vec<_>>().into_iter().enumerate()
            {
                if depth > 0 && depth % DEEPEST == 0 {
                    value = self.define(format!("{}_after{depth}", own.name), value);
                }
                value = choose(condition, then, value);
            }
            self.plan.definitions.push((present, value));
        }
    }

    /// A parameter just before a time that is before the start, when only the clock has acted.
    fn value_before(&self, parameter: ParameterId, time: f64) -> f64 {
        let fixed = |formula: &Formula| self.fixed[formula.slot];
        let in_force = |rule: &Rule| {
            let Effect::Set(timing, values) = &rule.effect else { return None };
            let goal = fixed(&values.iter().rfind(|(set, _)| *set == parameter)?.1);
            match timing {
                Timing::Between { from, to }
                    if fixed(from) < time && to.as_ref().is_none_or(|to| time <= fixed(to)) =>
                {
                    Some(goal)
                }
                Timing::Gradual { from, to } if fixed(from) < time && time < fixed(to) => {
                    let origin = self.value_before(parameter, fixed(from));
                    Some(origin + (goal - origin) * (time - fixed(from)) / (fixed(to) - fixed(from)))
                }
                Timing::Gradual { from, .. } if fixed(from) < time => Some(goal),
                _ => None,
            }
        };
        self.model.rules.iter().rev().find_map(in_force).unwrap_or(self.subject.setup.parameters[parameter])
    }

    fn is_past(&self, time: &Formula) -> bool {
        self.fixed[time.slot] < self.subject.setup.span.0 - self.plan.slack
    }

    fn event(&self, rule: &Rule, note: &str, cause: Cause, changes: Vec<(String, Expr)>) -> Event {
        let description = format!("{note}{}", rule_text::epi(self.model, rule));
        Event { cause, changes, description, is_sudden: rule.trigger().is_some() }
    }

    /// Gives any setting its flags and its part in its parameters. Returns the events of one that follows the clock.
    fn timed_setting(&mut self, index: usize, rule: &Rule) -> Vec<Event> {
        let Effect::Set(timing, values) = &rule.effect else { return Vec::new() };
        let (from, to) = match timing {
            Timing::Between { from, to } => (Some(from), to.as_ref()),
            Timing::Gradual { from, .. } => (Some(from), None),
            Timing::Switch { .. } => (None, None),
        };
        let is_empty = |(from, to): (&Formula, &Formula)| {
            self.is_past(to) || self.fixed[to.slot] <= self.fixed[from.slot] + self.plan.slack
        };
        if from.zip(to).is_some_and(is_empty) {
            return Vec::new();
        }
        let (label, has_begun) = (format!("rule{}", index + 1), from.is_some_and(|from| self.is_past(from)));
        let line = rule_text::epi(self.model, rule);
        let on = self.remember(format!("{label}_on"), has_begun, format!("1 while this is on: {line}"));
        self.switches.insert(index, on.clone());
        for (parameter, goal) in values {
            let name = &self.model.parameters[*parameter].name;
            // A store makes a setting let go of that parameter alone.
            let flag = if self.stored.contains_key(parameter) {
                self.remember(format!("{label}_sets_{name}"), has_begun, format!("1 while it sets {name}"))
            } else {
                on.clone()
            };
            let value = match timing {
                Timing::Gradual { from, to } => self.gradual(rule, &label, *parameter, [from, to, goal]),
                _ => self.at_base(goal),
            };
            self.cases.entry(*parameter).or_default().push(Case { rule: index, flag, value });
        }
        let mut events = Vec::new();
        for (time, note, level) in [(from.filter(|_| !has_begun), "On: ", 1), (to, "Off: ", 0)] {
            let Some(time) = time.map(|time| self.at_base(time)) else { continue };
            let changes = self.flags(index, values).into_iter().map(|flag| (flag, number(level))).collect();
            events.push(self.event(rule, note, Cause::Time(time), changes));
        }
        events
    }

    /// A setting's own flag, and then any that it has for its parameters.
    fn flags(&self, index: usize, values: &[(ParameterId, Formula)]) -> Vec<String> {
        let on = &self.switches[&index];
        let cases = values.iter().flat_map(|(parameter, _)| &self.cases[parameter]);
        let mut flags = vec![on.clone()];
        for case in cases.filter(|case| case.rule == index) {
            if !flags.contains(&case.flag) {
                flags.push(case.flag.clone());
            }
        }
        flags
    }

    /// The value of a parameter that moves in a straight line.
    fn gradual(&mut self, rule: &Rule, label: &str, parameter: ParameterId, formulas: [&Formula; 3]) -> Expr {
        let (name, has_begun) = (&self.model.parameters[parameter].name, self.is_past(formulas[0]));
        let start = if has_begun { self.value_before(parameter, self.fixed[formulas[0].slot]) } else { 0.0 };
        let origin = self.remember(format!("{label}_{name}_from"), start, format!("{name} when it came on"));
        let [from, to, goal] = formulas.map(|formula| self.at_base(formula));
        if !has_begun {
            let changes = vec![(origin.clone(), self.now(&Expr::name(name)))];
            self.origins.push(self.event(rule, "The starting point of: ", Cause::Time(from.clone()), changes));
        }
        let (time, origin) = (Expr::name("t"), Expr::name(&origin));
        let rise = plus(goal.clone(), true, origin.clone()).times(false, plus(time.clone(), true, from.clone()));
        let line = plus(origin, false, rise.times(true, plus(to.clone(), true, from)));
        choose(compare(time, Relation::Less, to), line, goal)
    }

    /// The events of any rule but a setting that follows the clock.
    fn others(&mut self, index: usize, rule: &Rule) -> Vec<Event> {
        let (trigger, mut changes) = match &rule.effect {
            Effect::Set(Timing::Switch { on, off }, values) => {
                return self.switch(rule, self.flags(index, values), on, off.as_ref());
            }
            Effect::Set(..) => return Vec::new(),
            Effect::Move(trigger, flow, amount) => (trigger, self.transfer(index, flow, amount)),
            Effect::Store(trigger, values) => (trigger, self.stores(values)),
        };
        let cause = match trigger {
            Trigger::At(time) if self.is_past(time) => return Vec::new(),
            Trigger::At(time) => Cause::Time(self.at_base(time)),
            Trigger::When(condition) => Cause::Condition(self.now(&condition.written)),
            Trigger::Every { interval, from } => {
                let start = self.subject.setup.span.0;
                let missed =
                    |from: &Formula| (start - self.plan.slack - self.fixed[from.slot]) / self.fixed[interval.slot];
                let first = from.as_ref().map_or(1.0, |from| missed(from).ceil().max(0.0).abs());
                let turn =
                    self.remember(format!("rule{}_turn", index + 1), first, "The intervals until it next acts".into());
                changes.push((turn.clone(), plus(Expr::name(&turn), false, number(1))));
                let origin = from.as_ref().map_or(number(start), |from| self.at_base(from));
                Cause::Time(plus(origin, false, Expr::name(&turn).times(false, self.at_base(interval))))
            }
        };
        vec![self.event(rule, "", cause, changes)]
    }

    /// If both conditions hold, it is off. If it is on already, it does not come on again.
    fn switch(&mut self, rule: &Rule, flags: Vec<String>, on: &Formula, off: Option<&Formula>) -> Vec<Event> {
        let (on, off) = (self.now(&on.written), off.map(|off| self.now(&off.written)));
        let raised = |(place, flag): (usize, &String)| {
            let value = if place == 0 { number(1) } else { choose(is_on(&flags[0]), Expr::name(flag), number(1)) };
            (flag.clone(), off.iter().fold(value, |value, off| choose(off.clone(), number(0), value)))
        };
        let on = self.event(rule, "On: ", Cause::Condition(on), flags.iter().enumerate().map(raised).collect());
        let lowered = flags.iter().map(|flag| (flag.clone(), number(0))).collect();
        [on].into_iter().chain(off.map(|off| self.event(rule, "Off: ", Cause::Condition(off), lowered))).collect()
    }

    /// It takes no more than its source holds.
    fn transfer(&mut self, index: usize, flow: &Flow, amount: &Formula) -> Vec<(String, Expr)> {
        let name = |class: ClassId| &self.model.classes[class].name;
        let ends: Vec<(&String, bool)> = flow.ends().map(|(class, sign)| (name(class), sign < 0.0)).collect();
        let source = flow.from.map(|class| Expr::name(name(class)));
        let mut moved = call(Function::OfSeveral(Binary::Max), [self.now(&amount.written), number(0)]);
        if let Some(source) = source {
            let limited = call(Function::OfSeveral(Binary::Min), [moved, source.clone()]);
            moved = choose(compare(source, Relation::Greater, number(0)), limited, number(0));
        }
        let moved = self.define(format!("rule{}_moves", index + 1), moved);
        ends.into_iter().map(|(name, loses)| (name.clone(), plus(Expr::name(name), loses, moved.clone()))).collect()
    }

    fn stores(&mut self, values: &[(Stored, Formula)]) -> Vec<(String, Expr)> {
        let mut changes = Vec::new();
        for (place, (stored, formula)) in values.iter().enumerate() {
            if values[place + 1..].iter().any(|(later, _)| later == stored) {
                continue;
            }
            let value = self.now(&formula.written);
            match *stored {
                Stored::Class(class) => changes.push((self.model.classes[class].name.clone(), value)),
                Stored::Parameter(parameter) if let Some([kept, flag]) = self.stored.get(&parameter) => {
                    changes.extend([(kept.clone(), value), (flag.clone(), number(1))]);
                    changes.extend(
                        self.cases.get(&parameter).into_iter().flatten().map(|case| (case.flag.clone(), number(0))),
                    );
                }
                Stored::Parameter(parameter) => changes.push((self.model.parameters[parameter].name.clone(), value)),
            }
        }
        changes
    }
}
