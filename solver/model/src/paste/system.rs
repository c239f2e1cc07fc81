//! The equations, starts and values that a text states, as expressions.

use std::collections::{HashMap, HashSet};

use rnought_api::error::{PasteDoubt, PasteError};
use rnought_api::name::{canonical, same};
use rnought_api::number::rounded;
use rnought_api::protocol::{Propose, Slot};
use rnought_api::scenario::TimeUnit;
use rnought_api::{limits, typed};

use super::clauses::{Clause, Clauses, excerpt};
use super::plain::Plain;
use super::sides::Side;
use super::spell::{Speller, is_total, suffix};
use crate::language::token::Kind;
use crate::language::{Report, parse_expression, statement};
use crate::symbolic::Notation;
use crate::syntax::{Expr, Form, Statement};

/// What is given for each name, in the order of the text.
#[derive(Default)]
pub struct Table(pub Vec<(String, Expr)>);

impl Table {
    pub fn get(&self, name: &str) -> Option<&Expr> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    pub fn put(&mut self, name: &str, value: Expr) {
        match self.0.iter_mut().find(|(own, _)| own == name) {
            Some(entry) => entry.1 = value,
            None => self.0.push((name.into(), value)),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.0.iter().map(|(name, _)| name)
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter().map(|(_, value)| value)
    }
}

/// Each name has one spelling throughout.
pub struct System {
    pub equations: Table,
    pub starts: Table,
    /// Only those that the equations and the starts need.
    pub values: Table,
    /// The numbers that are given for totals such as N.
    pub sizes: Table,
    pub statements: Vec<String>,
    /// The names that the statements declare.
    pub declared: HashSet<String>,
    pub states_time: bool,
    pub unit: Option<TimeUnit>,
    pub left_out: Vec<String>,
    pub doubts: Vec<PasteDoubt>,
    pub speller: Speller,
}

/// A value that matters only if something uses it.
struct Offer {
    value: Result<Expr, PasteError>,
    text: String,
    is_number: bool,
}

pub fn constant(expr: &Expr) -> Option<f64> {
    expr.names().is_empty().then(|| expr.evaluate(&mut |_| f64::NAN))
}

impl System {
    /// `None` if the text has no equations, or declares classes of its own.
    pub fn read(request: &Propose) -> Result<Option<Self>, PasteError> {
        let own = statement::parse(&request.text, &mut Report::new(&request.text));
        if own.iter().any(|statement| matches!(statement, Statement::Class { .. })) {
            return Ok(None);
        }
        let plain = Plain::of(&request.text)?;
        let found = Clauses::read(&plain.text);
        let slopes = found.clauses.iter().filter(|clause| clause.left.side == Side::Slope).count();
        match found.fault {
            Some(fault)
                if slopes > 0 || matches!(fault, PasteError::NumberedClasses(_)) || plain.text.contains("dt") =>
            {
                return Err(fault);
            }
            _ if slopes == 0 => return Ok(None),
            _ if slopes > limits::CLASSES || found.clauses.len() > limits::PARAMETERS => {
                return Err(PasteError::TooManyLines);
            }
            _ => {}
        }
        let statements = found.statements.join("\n");
        let statements = statement::parse(&statements, &mut Report::new(&statements));
        let declared = statements.iter().filter_map(|statement| match statement {
            Statement::Parameter { declaration, .. } | Statement::Definition { declaration, .. } => {
                Some(canonical(&declaration.name.text))
            }
            _ => None,
        });
        let declared: HashSet<String> = declared.collect();
        let stated_time = statements.iter().find_map(|statement| match statement {
            Statement::Time { unit, .. } => Some(TimeUnit::of(unit)),
            _ => None,
        });
        let measures = || found.clauses.iter().filter_map(|clause| clause.measure);
        let commonest =
            measures().rev().max_by_key(|own| (own.is_rate, measures().filter(|other| other.unit == own.unit).count()));
        let mut system = Self {
            equations: Table::default(),
            starts: Table::default(),
            values: Table::default(),
            sizes: Table::default(),
            speller: speller(&found.clauses, &plain, &declared),
            statements: found.statements,
            declared,
            states_time: stated_time.is_some(),
            unit: stated_time.unwrap_or(request.unit.or(commonest.map(|measure| measure.unit)).or(found.unit)),
            left_out: found.left_out,
            doubts: found.doubts,
        };
        system.fill(&found.clauses, &plain.text, request)?;
        Ok(Some(system))
    }

    fn fill(&mut self, clauses: &[Clause], text: &str, request: &Propose) -> Result<(), PasteError> {
        let mut spellings = Spellings::default();
        let mut offers: Vec<(String, Offer)> = Vec::new();

        for clause in clauses {
            let (name, side) = (spellings.of(&clause.left.name), clause.left.side);
            let written = format!(
                "{} = {}",
                if side == Side::Slope { format!("d{name}/dt") } else { name.clone() },
                excerpt(text, &clause.right)
            );
            let value = self.expression(clause).map(|value| spellings.respelt(&value));
            let table = match side {
                Side::Slope if follows_from_others(clause, clauses) => None,
                Side::Slope => Some(&mut self.equations),
                _ if name == "t" => None,
                Side::Start if is_total(&name) && !self.speller.is_class(&name) => Some(&mut self.sizes),
                Side::Start if !self.speller.is_class(&name) => return Err(PasteError::StartWithoutEquation(name)),
                _ if self.speller.is_class(&name) => Some(&mut self.starts),
                _ if is_total(&name) && is_defined(&name, clauses) && clause.number.is_some() => Some(&mut self.sizes),
                _ => {
                    offer(
                        &mut offers,
                        name,
                        Offer {
                            is_number: value.as_ref().is_ok_and(|value| constant(value).is_some()),
                            value,
                            text: written,
                        },
                    );
                    continue;
                }
            };
            let Some(table) = table else {
                self.left_out.push(written);
                continue;
            };
            let value = value?;
            if table.get(&name).is_some_and(|earlier| Notation::epi(earlier) != Notation::epi(&value)) {
                return Err(PasteError::GivenTwice(name));
            }
            table.put(&name, value);
        }
        for (slot, text) in &request.edits {
            let (Slot::Equation(name) | Slot::Start(name) | Slot::Value(name)) = slot;
            let number = || typed::read(text).filter(|typed| !typed.ambiguous).map(|typed| Expr::number(typed.value));
            let value = parse_expression(text)
                .or_else(|mistake| number().ok_or(mistake))
                .map_err(|mistake| PasteError::InLine { name: name.clone(), mistake })?;
            let value = spellings.respelt(&value);
            match slot {
                Slot::Equation(_) => self.equations.put(name, value),
                Slot::Start(_) => self.starts.put(name, value),
                Slot::Value(_) => {
                    offers.retain(|(own, _)| own != name);
                    offers.push((name.clone(), Offer { value: Ok(value), text: String::new(), is_number: false }));
                }
            }
        }
        self.take_up(offers)
    }

    fn expression(&mut self, clause: &Clause) -> Result<Expr, PasteError> {
        let name = &clause.left.name;
        let mut text = clause.number.clone().map_or_else(|| self.speller.expression(&clause.right), Ok)?;
        // The bracket of 1/(14 days) closes after its unit.
        if clause.measure.is_some() && text.matches('(').count() > text.matches(')').count() {
            text.push(')');
        }
        let mut value =
            parse_expression(&text).map_err(|mistake| PasteError::InLine { name: name.clone(), mistake })?;
        if let Some((measure, unit)) = clause.measure.zip(self.unit).filter(|(measure, unit)| measure.unit != *unit) {
            let (ratio, divides) = match measure.unit.days() / unit.days() {
                ratio @ 1.0.. => (ratio, measure.is_rate),
                ratio => (1.0 / ratio, !measure.is_rate),
            };
            value = value.times(divides, Expr::number(rounded(ratio, 10)));
            self.doubts.push(PasteDoubt::Converted { name: name.clone(), from: measure.unit, to: unit });
        }
        Ok(if clause.left.side == Side::Inverse { Expr::number(1.0).times(true, value) } else { value })
    }

    /// Keeps the values that are used. `S0` is where S starts, and N how many there are.
    fn take_up(&mut self, mut offers: Vec<(String, Offer)>) -> Result<(), PasteError> {
        self.take_used(&mut offers)?;
        let start_name = |class: &String| {
            let spellings = [format!("{class}0"), format!("{class}_0"), format!("{class}_init")];
            self.values
                .names()
                .chain(offers.iter().map(|offer| &offer.0))
                .find(|name| spellings.iter().any(|own| same(own, name)))
                .cloned()
        };
        let unstarted = self.equations.names().filter(|class| self.starts.get(class).is_none());
        let named: Vec<(String, String)> =
            unstarted.filter_map(|class| Some((class.clone(), start_name(class)?))).collect();
        for (class, name) in &named {
            let offered = offers.iter().find(|offer| offer.0 == *name).and_then(|offer| offer.1.value.as_ref().ok());
            // R0 is more often the reproduction number.
            if class == "R" && offered.and_then(constant) != Some(0.0) {
                if named.len() == 1 || offered.and_then(constant).is_none() {
                    continue;
                }
                self.doubts.push(PasteDoubt::R0AsStart);
            }
            self.starts.put(class, Expr::name(name));
        }
        self.take_used(&mut offers)?;
        let mut unused = Vec::new();
        for (name, Offer { value, text, is_number }) in offers {
            match value {
                Ok(size) if is_total(&name) && is_number => self.sizes.put(name.trim_end_matches(['0', '_']), size),
                Err(fault) if name.starts_with('d') && name[1..].starts_with(char::is_uppercase) => return Err(fault),
                // As S0 is in S(0) = S0 = 990.
                Ok(value)
                    if is_number
                        && self.starts.get(name.trim_end_matches(['0', '_'])).and_then(constant)
                            == constant(&value) => {}
                _ if is_number => unused.push(name),
                _ => self.left_out.extend(Some(text).filter(|text| !text.is_empty())),
            }
        }
        self.doubts.extend((!unused.is_empty()).then_some(PasteDoubt::Unused(unused)));
        Ok(())
    }

    fn take_used(&mut self, offers: &mut Vec<(String, Offer)>) -> Result<(), PasteError> {
        let names = |expr: &Expr| expr.names().into_iter().map(|(name, _)| name.to_owned()).collect::<Vec<_>>();
        let mut wanted: Vec<String> =
            self.equations.expressions().chain(self.starts.expressions()).flat_map(names).collect();
        let stated = self.statements.iter().flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
        wanted.extend(stated.map(String::from));
        while let Some(name) = wanted.pop() {
            if let Some(place) = offers.iter().position(|offer| offer.0 == name) {
                let value = offers.remove(place).1.value?;
                wanted.extend(names(&value));
                self.values.put(&name, value);
            }
        }
        Ok(())
    }
}

fn offer(offers: &mut Vec<(String, Offer)>, name: String, new: Offer) {
    let written = |offer: &Offer| offer.value.as_ref().ok().map(Notation::epi);
    match offers.iter_mut().find(|(own, _)| *own == name) {
        Some((_, earlier)) if written(earlier) != written(&new) => earlier.value = Err(PasteError::GivenTwice(name)),
        Some(_) => {}
        None => offers.push((name, new)),
    }
}

fn is_defined(name: &str, clauses: &[Clause]) -> bool {
    clauses
        .iter()
        .any(|clause| clause.left.side == Side::Value && clause.number.is_none() && same(&clause.left.name, name))
}

/// Whether an equation is that of a total, and only adds up the others.
fn follows_from_others(slope: &Clause, clauses: &[Clause]) -> bool {
    let adds_slopes = slope.right.iter().any(|token| token.text == "dt" || token.kind == Kind::Prime);
    is_total(&slope.left.name) && (adds_slopes || is_defined(&slope.left.name, clauses))
}

fn speller(clauses: &[Clause], plain: &Plain, declared: &HashSet<String>) -> Speller {
    let name = |clause: &Clause| canonical(&clause.left.name);
    let slopes =
        clauses.iter().filter(|clause| clause.left.side == Side::Slope && !follows_from_others(clause, clauses));
    let classes: HashSet<String> = slopes.map(name).collect();
    let is_ending = |ending: &&str| (1..=2).contains(&ending.len()) && ending.chars().all(|c| c.is_ascii_lowercase());
    let mut suffixes: Vec<String> =
        classes.iter().map(|class| suffix(class)).filter(is_ending).map(String::from).collect();
    suffixes.sort_unstable_by_key(|suffix| std::cmp::Reverse(suffix.len()));
    let mut in_equations =
        clauses.iter().filter(|clause| clause.left.side == Side::Slope).flat_map(|clause| &clause.right);
    Speller {
        known: clauses
            .iter()
            .map(name)
            .chain(plain.words.iter().map(|word| canonical(word)))
            .chain(declared.iter().cloned())
            .collect(),
        functions: clauses.iter().filter_map(|clause| Some((name(clause), clause.left.arguments.clone()?))).collect(),
        marks_products: in_equations.any(|token| token.kind == Kind::Times),
        is_latex: plain.was_latex,
        classes,
        suffixes,
    }
}

/// The first spelling of each name.
#[derive(Default)]
struct Spellings(HashMap<String, String>);

impl Spellings {
    fn of(&mut self, name: &str) -> String {
        self.0.entry(canonical(name)).or_insert_with(|| name.into()).clone()
    }

    fn respelt(&mut self, expr: &Expr) -> Expr {
        expr.names().into_iter().for_each(|(name, _)| _ = self.of(name));
        expr.renamed(&|name| self.0.get(&canonical(name)).map(|own| Form::Name(own.clone()).into()))
    }
}
