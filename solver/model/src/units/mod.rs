//! The units that a model's equations force on its parameters, and what its author says of them.
//!
//! A class counts people, and a flow people in a unit of time. A number in the text may hide any unit, as 365 does, so
//! it forces nothing.

mod linear;
mod stated;

use std::collections::{HashMap, HashSet};

use rnought_api::name::{canonical, parts};
use rnought_api::protocol::Dimension;
use rnought_api::scenario::TimeUnit;
use rnought_expr::Unary;

use crate::compiled::Compiled;
use crate::language::{Report, statement, token};
use crate::syntax::{Declaration, Expr, Form, Function, Statement, Timing, Trigger};
use linear::{Linear, System};

/// After so many rounds of setting aside the names whose units clash, nothing is said of any.
const MOST_ROUNDS: usize = 8;

#[derive(Debug, Clone, Default)]
pub struct Stated {
    pub dimension: Option<Dimension>,
    /// In the author's words: those of a comment, or of the description where there is no `dimension`.
    pub unit: Option<String>,
    pub source: Option<String>,
}

/// For each class and parameter that `text` declares, by its canonical name without indices.
pub fn stated(text: &str, model: &Compiled) -> HashMap<String, Stated> {
    let statements = statement::parse(text, &mut Report::new(text));
    let (dimensions, tokens) = (dimensions(&statements, model), token::lines(text).concat());
    let entry = |Declaration { name, value, description }: &Declaration| {
        let key = canonical(&name.text);
        let dimension = dimensions.get(&key).copied();
        let comments = [name.span.start, value.span.end].map(|at| stated::comment(text, &tokens, at));
        let field = |key: &str| comments.iter().flatten().find_map(|comment| stated::field(comment, key));
        // The equations say what the number means in a run, whatever its description does.
        let described = stated::time_in(description).filter(|_| dimension.is_none());
        let described = described.map(|(power, _, word)| if power < 0.0 { format!("per {word}") } else { word });
        (key, Stated { dimension, unit: field("unit").or(field("units")).or(described), source: field("source") })
    };
    statements.iter().filter_map(Statement::declaration).map(entry).collect()
}

fn dimensions(statements: &[Statement], model: &Compiled) -> HashMap<String, Dimension> {
    let people: HashSet<String> =
        model.people().into_iter().map(|class| canonical(parts(&model.classes[class].name).0)).collect();
    let declared: Vec<&Declaration> = statements.iter().filter_map(Statement::declaration).collect();
    let unknowns: HashMap<String, usize> = declared.iter().map(|own| canonical(&own.name.text)).zip(0..).collect();
    let mut clashing = HashSet::new();
    for _ in 0..MOST_ROUNDS {
        let mut reader =
            Reader { people: &people, unknowns: &unknowns, clashing: &clashing, zeros: Default::default() };
        statements.iter().for_each(|statement| reader.statement(statement));
        let Zeros { needed, likely } = reader.zeros;
        let mut systems = [System::default(), System::default()];
        let mut require = |powers: &Powers| systems[0].require(&powers[0]) & systems[1].require(&powers[1]);
        let broken = needed.iter().filter(|powers| !require(powers));
        let suspects: Vec<usize> = broken.flat_map(|powers| powers[0].terms.keys().copied()).collect();
        if !suspects.is_empty() {
            clashing.extend(suspects);
            continue;
        }
        likely.iter().for_each(|powers| _ = require(powers));
        for (unknown, own) in declared.iter().enumerate() {
            if let Some(Dimension { people, time }) = stated::suggested(&own.description, TimeUnit::of(&model.unit))
                && require(&[Linear::default(), Linear::unknown(unknown).plus(-1.0, &Linear::constant(time))])
            {
                require(&[Linear::unknown(unknown).plus(-1.0, &Linear::constant(people)), Linear::default()]);
            }
        }
        let solved = |(name, &unknown): (&String, &usize)| {
            Some((name.clone(), Dimension { people: systems[0].value(unknown)?, time: systems[1].value(unknown)? }))
        };
        return unknowns.iter().filter(|(_, unknown)| !clashing.contains(unknown)).filter_map(solved).collect();
    }
    HashMap::new()
}

/// Of people, and of time.
type Powers = [Linear; 2];

fn known(people: f64, time: f64) -> Option<Powers> {
    Some([Linear::constant(people), Linear::constant(time)])
}

/// Those of `a` times `b` to a power. Here and below, `None` may be any unit.
fn times(a: Option<Powers>, power: f64, b: Option<Powers>) -> Option<Powers> {
    let ([people, time], b) = (a?, b?);
    Some([people.plus(power, &b[0]), time.plus(power, &b[1])])
}

/// What has no unit.
#[derive(Default)]
struct Zeros {
    needed: Vec<Powers>,
    /// Unless the needed ones say otherwise: p in 1 − p, but not N in N − 1.
    likely: Vec<Powers>,
}

struct Reader<'r> {
    people: &'r HashSet<String>,
    unknowns: &'r HashMap<String, usize>,
    clashing: &'r HashSet<usize>,
    zeros: Zeros,
}

impl Reader<'_> {
    fn name(&self, name: &str) -> Option<Powers> {
        let name = canonical(name);
        match self.unknowns.get(&name) {
            _ if self.people.contains(&name) => known(1.0, 0.0),
            Some(unknown) if self.clashing.contains(unknown) => None,
            Some(&unknown) => Some([Linear::unknown(unknown), Linear::unknown(unknown)]),
            None if name == "t" => known(0.0, 1.0),
            None => known(0.0, 0.0).filter(|_| name == "pi"),
        }
    }

    fn expect(&mut self, expr: &Expr, wanted: Option<Powers>) {
        let own = self.of(expr);
        self.zeros.needed.extend(times(own, -1.0, wanted));
    }

    /// The unit that all of these share.
    fn shared<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Option<Powers> {
        let (mut first, mut has_one) = (None, false);
        for expr in all {
            has_one |= expr.form == Form::Number(1.0);
            let own = self.of(expr);
            self.zeros.needed.extend(times(own.clone(), -1.0, first.clone()));
            first = first.or(own);
        }
        self.zeros.likely.extend(first.clone().filter(|_| has_one));
        first
    }

    fn factor(&mut self, expr: &Expr) -> Option<Powers> {
        if matches!(expr.form, Form::Number(1.0 | 2.0)) { known(0.0, 0.0) } else { self.of(expr) }
    }

    fn of(&mut self, expr: &Expr) -> Option<Powers> {
        match &expr.form {
            Form::Number(_) => None,
            Form::Name(name) | Form::Element(name, _) => self.name(name),
            Form::Sum(_) | Form::Negate(_) | Form::SumOver(..) | Form::List(_) => self.shared(expr.parts()),
            Form::Product(factors) => factors.iter().fold(known(0.0, 0.0), |product, (divides, factor)| {
                times(product, if *divides { -1.0 } else { 1.0 }, self.factor(factor))
            }),
            Form::Power(base, exponent) => {
                self.expect(exponent, known(0.0, 0.0));
                let (base, power) = (self.factor(base), exponent.evaluate(&mut |_| f64::NAN));
                times(known(0.0, 0.0), power, base).filter(|_| power.abs() < 100.0)
            }
            Form::Call(function, arguments) => self.call(*function, arguments),
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Option<Powers> {
        match function {
            Function::OfOne(Unary::Sqrt) => times(known(0.0, 0.0), 0.5, self.factor(&arguments[0])),
            Function::OfOne(Unary::Abs) | Function::OfSeveral(_) | Function::Mod => self.shared(arguments),
            Function::OfOne(Unary::Exp | Unary::Sin | Unary::Cos | Unary::Tanh) => {
                self.expect(&arguments[0], known(0.0, 0.0));
                known(0.0, 0.0)
            }
            Function::If => {
                self.of(&arguments[0]);
                self.shared(&arguments[1..])
            }
            Function::Steps | Function::Ramp => {
                self.shared(arguments[..1].iter().chain(arguments[1..].iter().step_by(2)));
                self.shared(arguments.iter().skip(2).step_by(2))
            }
            Function::Compare(_) => self.shared(arguments).and(None),
            _ => {
                arguments.iter().for_each(|argument| _ = self.of(argument));
                None
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Class { declaration, .. }
            | Statement::Definition { declaration, .. }
            | Statement::DiseaseFree(declaration) => self.assignment(declaration),
            Statement::Flow(arrow) | Statement::Noise(arrow) | Statement::Move(_, arrow, _) => {
                let time = match statement {
                    Statement::Flow(_) => -1.0,
                    Statement::Noise(_) => -0.5,
                    _ => 0.0,
                };
                for class in arrow.from.iter().chain(&arrow.to) {
                    self.expect(&arrow.rate, times(self.name(&class.text), 1.0, known(0.0, time)));
                }
            }
            Statement::Equation { class, value, .. } => {
                self.expect(value, times(self.name(&class.text), 1.0, known(0.0, -1.0)));
            }
            Statement::Period(length) => self.expect(length, known(0.0, 1.0)),
            Statement::Set(_, changes, _) | Statement::Store(_, changes, _) => {
                changes.iter().for_each(|change| self.assignment(change));
            }
            _ => {}
        }
        let (moments, are_conditions) = match statement {
            Statement::Set(timing, ..) => (timing.parts(), matches!(timing, Timing::Switch { .. })),
            Statement::Move(trigger, ..) | Statement::Store(trigger, ..) => {
                (trigger.parts(), matches!(trigger, Trigger::When(_)))
            }
            _ => return,
        };
        moments.into_iter().for_each(|moment| self.expect(moment, known(0.0, 1.0).filter(|_| !are_conditions)));
    }

    fn assignment(&mut self, declaration: &Declaration) {
        self.expect(&declaration.value, self.name(&declaration.name.text));
    }
}
