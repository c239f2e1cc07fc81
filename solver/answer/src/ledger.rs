//! Turns a scenario's deaths and prices into `total` lines, and reads the outcomes off a run that has them.

use rnought_api::error::OutcomeError;
use rnought_api::groups::Kind;
use rnought_api::name::{self, canonical};
use rnought_api::number::exact;
use rnought_api::protocol::Outcomes;
use rnought_api::scenario::{Accounting, Counted, Price, TimeUnit};
use rnought_api::{ClassId, Error, OutputId, SeriesId};
use rnought_model::symbolic::Notation;
use rnought_model::{Accumulator, Compiled, Setup};
use rnought_numerics::analysis::Calculus;
use rnought_numerics::simulate::{Cause, Run};

use crate::context::{Context, with_statements};
use crate::countable::{Source, Term, sources, tallies, transfers};

pub(crate) struct Ledger {
    /// To go after the model's own and those of the scenario's changes.
    pub statements: Vec<String>,
    /// The years that count.
    pub over: (f64, f64),
    ends_with_span: bool,
    pub deaths: Option<Account>,
    pub cost: Option<Account>,
    /// The model's own totals and the classes that count, each with the rules that add to it.
    totals: Vec<(SeriesId, Vec<Account>)>,
    infections: Account,
}

/// A sum over time, and what events add to it.
pub(crate) struct Account {
    /// Its place in the state of a run that has the ledger's statements. It is zero at the start, unless it is a class.
    pub place: Place,
    /// The rules whose transfers it holds already.
    holds: Vec<usize>,
    adds: Vec<Charge>,
}

/// For each person whom a rule moves.
struct Charge {
    rule: usize,
    price: f64,
    /// Of discounting, per unit of time.
    force: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Place {
    Accumulated(Accumulator),
    Class(ClassId),
}

/// Does `work` on the model that has the ledger's statements.
pub(crate) fn with_ledger<T>(
    context: &Context,
    accounting: &Accounting,
    work: impl FnOnce(&Ledger, &Context) -> Result<T, Error>,
) -> Result<T, Error> {
    let ledger = Ledger::new(context, accounting)?;
    with_statements(context.solver, context.text, context.values, &ledger.statements, |kept| work(&ledger, kept))
}

impl Ledger {
    pub fn new(Context { setup, text, .. }: &Context, accounting: &Accounting) -> Result<Self, OutcomeError> {
        let model = setup.model;
        let over = accounting.within(setup.span).ok_or(OutcomeError::OutsideSpan(setup.span))?;
        let sources = sources(model);
        let items: Vec<_> = sources.iter().map(|source| source.item.clone()).collect();
        let units_a_year = TimeUnit::of(&model.unit).map_or(1.0, |unit| TimeUnit::Years.days() / unit.days());
        let force = (accounting.discount_for(&model.unit) / 100.0).ln_1p() / units_a_year;

        // A name that the text does not have.
        let (spelt, mut stem) = (canonical(text), String::from("counted"));
        while spelt.contains(&stem) {
            stem.push('x');
        }
        let mut statements = Vec::new();
        let mut account = |name: &str, prices: Vec<Price>, force: f64| {
            let (rate, adds) = priced(setup, &sources, &prices, force, over.0)?;
            let place = Place::Accumulated(Accumulator::Total(model.totals.len() + statements.len()));
            statements.push(format!("total {stem}_{name} : {rate}"));
            Some(Account { place, holds: Vec::new(), adds })
        };
        let each = |of: Counted| Price { of, amount: 1.0, is_discounted: false };
        let deaths = account("deaths", accounting.deaths_among(&items).into_iter().map(each).collect(), 0.0);
        let cost = account("cost", accounting.prices_among(&items), force);

        let own = |place: Place, holds: Vec<usize>| Account { place, holds, adds: Vec::new() };
        let first_total = model.outputs().count();
        let totals = (0..model.totals.len()).map(|total| {
            (
                SeriesId::Output(OutputId(first_total + total)),
                own(Place::Accumulated(Accumulator::Total(total)), Vec::new()),
            )
        });
        let tallies = tallies(model).into_iter().map(|class| {
            let holds = transfers(model).filter(|(_, flow)| flow.to == Some(class)).map(|(rule, _)| rule);
            (SeriesId::Class(class), own(Place::Class(class), holds.collect()))
        });
        let infecting = transfers(model).filter(|(_, flow)| flow.new_infection).map(|(rule, _)| rule);
        let infections = own(Place::Accumulated(Accumulator::NewInfections), infecting.collect());
        Ok(Self {
            statements,
            over,
            ends_with_span: over.1 == setup.span.1,
            deaths,
            cost,
            totals: by_family(model, totals.chain(tallies)),
            infections,
        })
    }

    /// The setup up to the end of the years that count, and the times that [`Self::read`] needs of its run.
    pub fn shortened<'m>(&self, setup: &Setup<'m>) -> (Setup<'m>, Vec<f64>) {
        let mut times = vec![setup.span.0, self.over.0, self.over.1];
        times.dedup();
        (Setup { span: (setup.span.0, self.over.1), ..setup.clone() }, times)
    }

    /// From a run whose last two rows are at the ends of the years that count.
    pub fn read(&self, run: &Run) -> Result<Outcomes, Error> {
        if let Some(stop) = &run.stopped {
            return Err(stop.clone().into());
        }
        let read = |account: &Account| account.read(run, self.over, self.ends_with_span);
        Ok(Outcomes {
            infections: read(&self.infections),
            deaths: self.deaths.as_ref().map(read),
            // Nothing can come of a campaign at the last instant, so it is never charged for.
            cost: self.cost.as_ref().map(|cost| cost.read(run, self.over, false)),
            totals: self.totals.iter().map(|(series, accounts)| (*series, accounts.iter().map(read).sum())).collect(),
        })
    }
}

/// Where the model has the sum of a family, that stands for its elements.
fn by_family(model: &Compiled, accounts: impl Iterator<Item = (SeriesId, Account)>) -> Vec<(SeriesId, Vec<Account>)> {
    let mut gathered: Vec<(SeriesId, Vec<Account>)> = Vec::new();
    for (series, account) in accounts {
        let family = match series {
            SeriesId::Class(class) => model.groups.family_of(Kind::Class, class.0),
            SeriesId::Output(total) => model.groups.family_of(Kind::Total, total.0),
            _ => None,
        };
        let series = family.and_then(|family| family.whole).map_or(series, |whole| SeriesId::Output(OutputId(whole)));
        match gathered.last_mut().filter(|last| last.0 == series) {
            Some((_, accounts)) => accounts.push(account),
            None => gathered.push((series, vec![account])),
        }
    }
    gathered
}

impl Account {
    /// An event at the first instant counts. One at the last belongs to the years that follow, unless `with_last`.
    fn read(&self, run: &Run, (from, to): (f64, f64), with_last: bool) -> f64 {
        let column = match self.place {
            Place::Accumulated(accumulator) => run.accumulated(accumulator),
            Place::Class(class) => run.class(class),
        };
        let mut sum = column.last_chunk().map_or(f64::NAN, |[first, last]| last - first);
        // Times such as 3 × 0.1 and 0.3 are the same.
        let slack = 1e-13 * from.abs().max(to.abs());
        let end = if with_last { to + slack } else { to - slack };
        for entry in &run.log {
            let Cause::Rule(rule) = entry.cause else { continue };
            let counts = (from - slack..=end).contains(&entry.time);
            if self.holds.contains(&rule) {
                let is_in_sum = entry.time > from + slack;
                sum += entry.value * (f64::from(counts) - f64::from(is_in_sum));
            }
            for Charge { price, force, .. } in self.adds.iter().filter(|charge| counts && charge.rule == rule) {
                sum += price * entry.value * (-force * (entry.time - from)).exp();
            }
        }
        sum
    }
}

/// The rate at which these add up when discounted to `base`, and the rules that add to them. `None` if the model has
/// none of them. A campaign may be in one plan alone, so the others count it as zero.
fn priced(setup: &Setup, sources: &[Source], prices: &[Price], force: f64, base: f64) -> Option<(String, Vec<Charge>)> {
    let (mut terms, mut adds, starts) = (Vec::new(), Vec::new(), setup.starts());
    let mut is_counted = prices.iter().any(|price| matches!(price.of, Counted::Moved(_)));
    for source in sources {
        let Some(price) = prices.iter().find(|price| price.of.is(&source.item.counted)) else { continue };
        let force = if price.is_discounted { 0.0 } else { force };
        // What comes before `base` is not counted, and must not grow so large as to drown what is.
        let discount =
            if force == 0.0 { String::new() } else { format!("*exp(-{}*max(t - ({}), 0))", exact(force), exact(base)) };
        terms.extend(
            source
                .terms
                .iter()
                .map(|term| format!("{}*({}){discount}", exact(price.amount), rate(setup, &starts, term))),
        );
        adds.extend(source.moves.iter().map(|&rule| Charge { rule, price: price.amount, force }));
        is_counted = true;
    }
    is_counted.then(|| (if terms.is_empty() { "0".into() } else { terms.join(" + ") }, adds))
}

/// A flow of 0/0 out of an empty class is zero, but a total knows no such rule.
fn rate(setup: &Setup, starts: &[f64], term: &Term) -> String {
    let written = Notation::epi(&term.written);
    match (term.from, term.value) {
        (Some(from), Some(value))
            if starts[from] <= 0.0 && Calculus::new(setup, starts).derivative(&[value], &[])[0].is_nan() =>
        {
            format!("if({} > 0, {written}, 0)", name::written(&setup.model.classes[from].name))
        }
        _ => written,
    }
}
