//! A system with all that it leaves unsaid filled in, as the text of a model.

use std::collections::HashSet;

use rnought_api::error::{PasteDoubt, PasteError};
use rnought_api::limits;
use rnought_api::name::{canonical, same};
use rnought_api::number::exact;
use rnought_api::protocol::{Item, Slot};
use rnought_api::scenario::Named;

use super::guess;
use super::spell::{is_total, suffix};
use super::system::{System, Table, constant};
use crate::Model;
use crate::symbolic::Notation;
use crate::syntax::{Expr, Form};

pub struct Draft {
    pub system: System,
    pub infected: Vec<String>,
    pub until: f64,
    /// The starts and values that the text does not give.
    pub guessed: HashSet<String>,
}

impl Draft {
    pub fn new(system: System, infected: Option<Vec<String>>, until: f64) -> Result<Self, PasteError> {
        let mut draft = Self { system, infected: Vec::new(), until, guessed: HashSet::new() };
        draft.resolve_starts();
        let unknown = draft.declare_unknown();
        // The flows show which classes are infected, and those show what the parameters are for.
        draft.infected = infected.map_or_else(|| Ok(guess::infected(&draft.shape()?.compiled)), Ok::<_, PasteError>)?;
        let model = draft.shape()?;
        for name in unknown {
            draft.system.values.put(&name, Expr::number(guess::parameter(&model.compiled, &name)));
        }
        draft.fill_starts()?;
        Ok(draft)
    }

    /// `S(0) = S0` with no `S0` says nothing, and an `S0` that is used only there needs no slider of its own.
    fn resolve_starts(&mut self) {
        let System { equations, starts, values, sizes, declared, left_out, .. } = &mut self.system;
        let uses = |tables: [&Table; 3], name: &str| {
            tables
                .into_iter()
                .flat_map(Table::expressions)
                .flat_map(Expr::names)
                .filter(|(used, _)| *used == name)
                .count()
        };
        for (class, start) in starts.0.clone() {
            let Form::Name(name) = &start.form else { continue };
            if uses([equations, starts, values], name) > 1 || declared.contains(&canonical(name)) || is_total(name) {
                continue;
            }
            match values.0.iter().position(|(own, _)| own == name) {
                Some(place) => starts.put(&class, values.0.remove(place).1),
                None => {
                    starts.0.retain(|(own, _)| *own != class);
                    left_out.push(format!("{class}(0) = {name}"));
                }
            }
        }
        // In S(0) = N − I(0), N is a number and I(0) is I's start.
        let known = Table(starts.0.clone());
        let resolved = |name: &str| {
            let class = equations.names().find(|class| same(&format!("{class}0"), name) && values.get(name).is_none());
            let start = class.and_then(|class| known.get(class)).filter(|start| constant(start).is_some());
            start.or(sizes.get(name)).cloned()
        };
        starts.0.iter_mut().for_each(|(_, start)| *start = start.renamed(&resolved));
    }

    /// Gives every name a definition, and returns those that are parameters with no value.
    fn declare_unknown(&mut self) -> Vec<String> {
        let System { equations, starts, values, declared, .. } = &self.system;
        let all = || equations.expressions().chain(values.expressions()).chain(starts.expressions());
        let mut has_waves = false;
        all().for_each(|expr| {
            expr.walk(&mut |part| {
                has_waves |= matches!(&part.form, Form::Call(function, _) if ["sin", "cos"].contains(&function.name()))
            })
        });
        let mut seen: HashSet<&str> =
            equations.names().map(String::as_str).chain(["t"]).chain(has_waves.then_some("pi")).collect();
        let names = all()
            .flat_map(Expr::names)
            .map(|(name, _)| name)
            .filter(|name| seen.insert(name) && !declared.contains(&canonical(name)));
        let (mut ordered, mut unknown) = (Table::default(), Vec::new());
        for name in names.take(limits::PARAMETERS + 1) {
            let value = values.get(name).cloned().or_else(|| {
                self.guessed.insert(name.into());
                total(&self.system, name)
            });
            unknown.extend(value.is_none().then(|| name.to_owned()));
            ordered.0.push((name.into(), value.unwrap_or(Expr::number(1.0))));
        }
        ordered.0.extend(values.0.iter().filter(|(name, _)| !seen.contains(name.as_str())).cloned());
        self.system.values = ordered;
        unknown
    }

    fn fill_starts(&mut self) -> Result<(), PasteError> {
        let model = self.shape()?;
        let classes: Vec<String> = self.system.equations.names().cloned().collect();
        let missing: Vec<&String> = classes.iter().filter(|class| self.system.starts.get(class).is_none()).collect();
        let System { starts, values, sizes, doubts, .. } = &mut self.system;
        let numbers = values.0.iter().filter(|(name, value)| {
            is_total(name) && constant(value).is_some() && guess::is_population(&model.compiled, name)
        });
        let totals: Vec<(String, Expr, f64)> = numbers
            .map(|(name, value)| (name.clone(), Expr::name(name), value))
            .chain(sizes.0.iter().map(|(name, value)| (name.clone(), value.clone(), value)))
            .filter_map(|(name, written, value)| Some((name, written, constant(value)?)))
            .collect();
        let given = || starts.expressions().filter_map(constant).chain(totals.iter().map(|total| total.2));
        let in_shares = match given().fold(0.0, f64::max) {
            0.0 => guess::counts_shares(&model),
            largest => largest < 1.0 || (largest == 1.0 && (!totals.is_empty() || guess::counts_shares(&model))),
        };
        let mut guesses: Vec<(&String, f64)> =
            missing.iter().map(|class| (*class, guess::start(&model.compiled, class))).collect();
        for (class, people) in &guesses {
            starts.put(class, Expr::number(if in_shares { people / guess::PEOPLE } else { *people }));
            self.guessed.insert((*class).clone());
        }
        guesses.sort_by(|a, b| b.1.total_cmp(&a.1));
        let whole = [(String::from("N"), Expr::number(1.0), 1.0)];
        for (name, written, size) in
            if in_shares && totals.is_empty() && !missing.is_empty() { &whole } else { &totals[..] }
        {
            let members = members(&classes, name);
            // The largest class that has no start takes the rest.
            let rest = guesses.iter().map(|guess| guess.0).find(|class| members.contains(class));
            let others: Option<f64> = members
                .iter()
                .filter(|class| Some(**class) != rest)
                .map(|class| starts.get(class).and_then(constant))
                .sum();
            match (rest, others) {
                // Most of a population is never infected at the start.
                (Some(class), Some(sum))
                    if self.infected.contains(class) && sum < 0.5 * size && sum > 0.0 && !totals.is_empty() =>
                {
                    doubts.push(PasteDoubt::StartsDiffer { total: name.clone(), size: *size, sum });
                }
                // Those who can catch it may have no class.
                _ if members.iter().all(|class| guess::start(&model.compiled, class) < guess::PEOPLE) => {}
                (Some(class), Some(others)) if others <= *size => {
                    let terms = [(false, written.clone()), (true, Expr::number(others))];
                    let start = Expr::sum(terms.into_iter().take(if others > 0.0 { 2 } else { 1 }).collect());
                    starts.put(
                        class,
                        constant(&start).map_or(start, |value| Expr::number(rnought_api::number::rounded(value, 12))),
                    );
                }
                (_, Some(sum)) if (sum - size).abs() > 0.02 * size && !totals.is_empty() => {
                    doubts.push(PasteDoubt::StartsDiffer { total: name.clone(), size: *size, sum });
                }
                _ => {}
            }
        }
        // A total with an equation of its own starts as the sum of the rest.
        for total in missing.into_iter().filter(|class| is_total(class)) {
            let sum: Option<f64> =
                members(&classes, total).iter().map(|class| starts.get(class).and_then(constant)).sum();
            starts.put(total, Expr::number(sum.unwrap_or(guess::PEOPLE)));
        }
        Ok(())
    }

    pub fn items(&self) -> Vec<Item> {
        let System { equations, starts, values, .. } = &self.system;
        let item = |slot: fn(String) -> Slot, name: &String, value: &Expr, is_guess| Item {
            slot: slot(name.clone()),
            text: Notation::epi(value),
            is_guess,
        };
        let start = |class| Some(item(Slot::Start, class, starts.get(class)?, self.guessed.contains(class)));
        (equations.0.iter().map(|(class, slope)| item(Slot::Equation, class, slope, false)))
            .chain(equations.names().filter_map(start))
            .chain(values.0.iter().map(|(name, value)| item(Slot::Value, name, value, self.guessed.contains(name))))
            .collect()
    }

    pub fn text(&self) -> String {
        self.text_with(&self.system.starts)
    }

    fn text_with(&self, starts: &Table) -> String {
        let System { equations, values, statements, states_time, unit, .. } = &self.system;
        let line = |keyword: &str, name: &String, value: Option<&Expr>| {
            let remark = if self.guessed.contains(name) { "   # a guess" } else { "" };
            format!("{keyword} {name} = {}{remark}", value.map_or("1".into(), Notation::epi))
        };
        let unit = unit.map(|unit| format!(" \"{}\"", unit.name())).unwrap_or_default();
        let time = (!states_time).then(|| format!("time 0 .. {}{unit}", exact(self.until)));
        let (parameters, definitions): (Vec<_>, Vec<_>) =
            values.0.iter().partition(|(_, value)| constant(value).is_some());
        let keyword = |class: &String| if self.infected.contains(class) { "infected" } else { "state" };
        let blocks: [Vec<String>; 5] = [
            statements.iter().cloned().chain(time).collect(),
            equations.names().map(|class| line(keyword(class), class, starts.get(class))).collect(),
            parameters.iter().map(|(name, value)| line("param", name, Some(value))).collect(),
            definitions.iter().map(|(name, value)| line("let", name, Some(value))).collect(),
            equations.0.iter().map(|(class, slope)| format!("d{class}/dt = {}", Notation::epi(slope))).collect(),
        ];
        blocks
            .iter()
            .filter(|block| !block.is_empty())
            .map(|block| block.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The model with every start at 1, for its flows.
    fn shape(&self) -> Result<Model, PasteError> {
        parsed(&self.text_with(&Table::default()))
    }
}

pub fn parsed(text: &str) -> Result<Model, PasteError> {
    Model::parse(text).map_err(|mut errors| PasteError::NoModel(errors.swap_remove(0).mistake))
}

/// `N` is everyone, and `N_h` or `Nh` all the classes that end so.
fn members<'c>(classes: &'c [String], total: &str) -> Vec<&'c String> {
    let belongs = |class: &&String| !is_total(class) && (suffix(total).is_empty() || suffix(class) == suffix(total));
    classes.iter().filter(belongs).collect()
}

/// The sum that an undefined N stands for, if it is used as a population is.
fn total(system: &System, name: &str) -> Option<Expr> {
    let classes: Vec<String> = system.equations.names().cloned().collect();
    let members = members(&classes, name);
    let is_own = |expr: &Expr| expr.names().iter().any(|(used, _)| *used == name);
    let has_class = |expr: &Expr| expr.names().iter().any(|(used, _)| system.speller.is_class(used));
    let (mut divides, mut has_remainder) = (false, false);
    for expr in system.equations.expressions().chain(system.values.expressions()) {
        expr.walk(&mut |part| match &part.form {
            Form::Product(factors) => divides |= factors.iter().any(|(under, factor)| *under && is_own(factor)),
            // N − I stands for a class that has no equation.
            Form::Sum(terms) => {
                has_remainder |= matches!(&terms[0].1.form, Form::Name(first) if first == name)
                    && terms.iter().any(|(minus, term)| *minus && has_class(term));
            }
            _ => {}
        });
    }
    let is_born = system.equations.expressions().flat_map(terms).any(|term| is_own(term) && !has_class(term));
    let is_in_start = system.starts.expressions().any(is_own);
    let is_population = is_total(name) && members.len() > 1 && (divides || is_born) && !has_remainder && !is_in_start;
    is_population.then(|| Expr::sum(members.into_iter().map(|class| (false, Expr::name(class))).collect()))
}

pub fn terms(expr: &Expr) -> Vec<&Expr> {
    if let Form::Sum(terms) = &expr.form { terms.iter().map(|(_, term)| term).collect() } else { vec![expr] }
}
