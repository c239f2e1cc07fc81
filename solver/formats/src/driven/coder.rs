//! Writes expressions as code, and gathers the switches in them.

use std::collections::HashSet;

use rnought_api::name::canonical;
use rnought_expr::Unary;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form, Function, Relation};

use crate::plan::Plan;
use crate::subject::Subject;

/// Before code that stands in an expression as a name. No real name has it.
const VERBATIM: char = '\0';

/// How a language writes what differs between them.
pub struct Dialect {
    pub power: &'static str,
    /// The place of the first item of a list.
    pub first: usize,
    pub list: [&'static str; 2],
    /// `and`, `or`, `not` and `!=`.
    pub logic: [&'static str; 4],
    /// What stands before the number of a switch that is held.
    pub hold: &'static str,
    pub function: fn(Function) -> String,
    pub comparison: fn(String) -> String,
    /// Of a condition and two values.
    pub choice: fn(&str, &str, &str) -> String,
}

/// What to do with what jumps.
#[derive(Clone, Copy, PartialEq)]
pub enum Watch {
    No,
    Only,
    Hold,
}

pub struct Coder<'c> {
    dialect: &'c Dialect,
    spell: &'c dyn Fn(&str) -> String,
    /// The names that change between events.
    varying: HashSet<String>,
    pub switches: Vec<String>,
    pub clock: Vec<String>,
    pub calls: HashSet<&'static str>,
}

/// The place of an item, which is added if it is new.
fn place_in(list: &mut Vec<String>, item: &str) -> usize {
    list.iter().position(|known| known == item).unwrap_or_else(|| {
        list.push(item.into());
        list.len() - 1
    })
}

impl<'c> Coder<'c> {
    pub fn new(subject: &Subject, plan: &Plan, dialect: &'c Dialect, spell: &'c dyn Fn(&str) -> String) -> Self {
        let (classes, totals) =
            (subject.classes().map(|class| class.0), subject.model.totals.iter().map(|total| &*total.name));
        let varying = classes.chain(totals).chain(["t"]).map(canonical).collect();
        let mut coder =
            Self { dialect, spell, varying, switches: Vec::new(), clock: Vec::new(), calls: HashSet::new() };
        for (name, value) in &plan.definitions {
            if coder.varies(value) {
                coder.varying.insert(canonical(name));
            }
        }
        coder
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.names().iter().any(|(name, _)| self.varying.contains(&canonical(name)))
    }

    /// A time at which the run must stop.
    pub fn time(&mut self, time: &Expr) -> String {
        let code = self.code(time, Watch::No);
        place_in(&mut self.clock, &code);
        code
    }

    pub fn code(&mut self, expr: &Expr, watch: Watch) -> String {
        let (expr, spell) = (self.with_calls_written(expr, watch), self.spell);
        let spell = |name: &str, _| name.strip_prefix(VERBATIM).map_or_else(|| spell(name), String::from);
        Notation::Code(self.dialect.power, &spell).write(&expr)
    }

    fn with_calls_written(&mut self, expr: &Expr, watch: Watch) -> Expr {
        match &expr.form {
            Form::Call(function, arguments) => {
                Expr::name(&format!("{VERBATIM}{}", self.call(*function, arguments, watch)))
            }
            _ => expr.mapped(&mut |part| self.with_calls_written(part, watch)),
        }
    }

    fn switch(&mut self, code: String, watch: Watch) -> String {
        if watch == Watch::No {
            return code;
        }
        let place = place_in(&mut self.switches, &code) + self.dialect.first;
        if watch == Watch::Hold { format!("{}{place}, {code})", self.dialect.hold) } else { code }
    }

    fn call(&mut self, function: Function, arguments: &[Expr], watch: Watch) -> String {
        self.calls.insert(function.name());
        let watch = if arguments.iter().any(|argument| self.varies(argument)) { watch } else { Watch::No };
        let parts: Vec<String> = arguments.iter().map(|argument| self.code(argument, watch)).collect();
        let Dialect { list: [open, close], logic: [and, or, not, _], .. } = self.dialect;
        let called = || format!("{}({})", (self.dialect.function)(function), parts.join(", "));
        match function {
            Function::If => (self.dialect.choice)(&parts[0], &parts[1], &parts[2]),
            Function::And => format!("({})", parts.join(and)),
            Function::Or => format!("({})", parts.join(or)),
            Function::Not => format!("{not}({})", parts[0]),
            Function::Compare(relation) => self.comparison(relation, arguments, &parts, watch),
            Function::OfOne(Unary::Floor) | Function::Ceil => self.switch(called(), watch),
            Function::Steps | Function::Ramp => {
                let list = |first: usize| parts.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>().join(", ");
                let [knots, levels] = [1, 2].map(|first| format!("{open}{}{close}", list(first)));
                let passed = self.switch(format!("passed({}, {knots})", parts[0]), watch);
                match function {
                    Function::Steps => format!("steps({passed}, {levels})"),
                    _ => format!("ramp({passed}, {}, {knots}, {levels})", parts[0]),
                }
            }
            Function::OfOne(_) | Function::OfSeveral(_) | Function::Mod => called(),
        }
    }

    /// A condition such as |X − 5| < 0.1 can come and go within a step. So the run also stops where X − 5 is zero.
    fn watch_turn(&mut self, part: &Expr) {
        let inner = match &part.form {
            Form::Call(Function::OfOne(Unary::Abs), inner) => &inner[0],
            Form::Power(base, exponent) if matches!(exponent.form, Form::Number(power) if power % 2.0 == 0.0) => base,
            _ => return,
        };
        if self.varies(inner) {
            let is_negative = (self.dialect.comparison)(format!("{} < 0", self.code(inner, Watch::No)));
            self.switch(is_negative, Watch::Only);
        }
    }

    fn comparison(&mut self, relation: Relation, sides: &[Expr], parts: &[String], watch: Watch) -> String {
        let dialect = self.dialect;
        let written = |sign: &str| (dialect.comparison)(format!("{} {sign} {}", parts[0], parts[1]));
        for [clock, time] in [[&sides[0], &sides[1]], [&sides[1], &sides[0]]] {
            if watch != Watch::No && clock.form == Form::Name("t".into()) && !self.varies(time) {
                self.time(time);
            }
        }
        if watch != Watch::No {
            sides.iter().for_each(|side| side.walk(&mut |part| self.watch_turn(part)));
        }
        // No step would land on an equality.
        if matches!(relation, Relation::Equal | Relation::Unequal) {
            self.switch(written("<"), watch);
        }
        self.switch(written(if relation == Relation::Unequal { dialect.logic[3] } else { relation.sign() }), watch)
    }
}
