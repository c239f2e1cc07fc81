//! What each plan averts and costs, against the baseline and against the others.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::protocol::{Outcomes, Reckon, Response};
use rnought_api::scenario::{Accounting, Compared, Source};
use rnought_api::worth::{Bargain, standings};
use rnought_words::outcomes::{self, DEATH, INFECTION, money};
use rnought_words::{self as words, Words, capitalised};

use crate::jobs::{Case, Loaded, Reporter, Resource};
use crate::state::Workspace;
use crate::widgets::{Accounts, cells, explained, grid};

/// The runs, with their names and what came of them.
pub struct Reckoned {
    runs: Runs,
    over: (f64, f64),
    outcomes: Vec<Response<Reckon>>,
}

#[derive(Clone, PartialEq)]
pub struct Runs {
    pub compared: Compared,
    pub names: Vec<String>,
}

impl Runs {
    /// How a sentence speaks of the plan.
    pub fn plan_name(&self) -> String {
        outcomes::plan_name(&self.compared, &self.names)
    }

    pub fn headings(&self) -> Vec<String> {
        let heading = |(run, name): (usize, &String)| {
            if run == self.compared.baseline { format!("{name} (baseline)") } else { name.clone() }
        };
        self.names.iter().enumerate().map(heading).collect()
    }
}

/// It waits while a slider moves.
pub fn reckon(workspace: Workspace, runs: Memo<Option<Runs>>, accounts: Accounts) -> Resource<Reckoned> {
    let input = move || {
        let model = workspace.resting_case()?.model;
        Some((model, runs.get()?, accounts.accounting.get(), workspace.span()))
    };
    Resource::new(
        input,
        async |(model, runs, accounting, span): (Source, Runs, Accounting, _), reporter: Reporter<_>| {
            let ask = |values: &_| {
                Case { model: model.clone(), values: Clone::clone(values) }.ask(Reckon(accounting.clone()))
            };
            let mut outcomes = Vec::new();
            for asked in runs.compared.runs.iter().map(ask).collect::<Vec<_>>() {
                outcomes.push(asked.await);
            }
            reporter.show(Reckoned { runs, over: accounting.within(span).unwrap_or(span), outcomes }, 1.0);
            Ok(())
        },
    )
}

/// What is averted, as a number that is larger when the plan is better.
type Gain = fn(&Outcomes) -> Option<f64>;

impl Reckoned {
    fn of(&self, run: usize) -> Option<&Outcomes> {
        self.outcomes[run].as_ref().ok()
    }

    /// A run less the baseline.
    fn more(&self, run: usize) -> Option<Outcomes> {
        Some(self.of(run)?.less(self.of(self.runs.compared.baseline)?))
    }

    pub fn headline(&self, model: &Description) -> Loaded<String> {
        let Compared { baseline, plan, .. } = self.runs.compared;
        let more = self.outcomes[plan].clone()?.less(&self.outcomes[baseline].clone()?);
        Ok(outcomes::headline(model, &self.runs.plan_name(), self.over, &more))
    }

    /// Why a run's column is empty, unless the headline says so.
    pub fn failures(&self) -> Vec<String> {
        let Compared { baseline, plan, .. } = self.runs.compared;
        let said = self.outcomes[plan].as_ref().err().or(self.outcomes[baseline].as_ref().err());
        let failure = |(name, outcome): (&String, &Response<Reckon>)| {
            let error = outcome.as_ref().err().filter(|error| Some(*error) != said)?;
            Some(format!("“{name}” has no outcomes. {}", error.words()))
        };
        self.runs.names.iter().zip(&self.outcomes).filter_map(failure).collect()
    }

    /// The kinds of harm that this model counts.
    fn gains(&self, model: &Description) -> Vec<(&'static str, Gain)> {
        let infections: (_, Gain) = (INFECTION, |more| Some(-more.infections));
        let deaths: (_, Gain) = (DEATH, |more| Some(-more.deaths?));
        let has_deaths = self.outcomes.iter().flatten().any(|outcomes| outcomes.deaths.is_some());
        model.has_transmission.then_some(infections).into_iter().chain(has_deaths.then_some(deaths)).collect()
    }

    /// `None` if no run could be finished.
    pub fn table(&self, model: &Description, accounts: Accounts) -> Option<AnyView> {
        let (any, runs) = (self.outcomes.iter().flatten().next()?, 0..self.outcomes.len());
        let row = |name: String, cell: &dyn Fn(usize) -> Option<String>| {
            cells([name].into_iter().chain(runs.clone().map(|run| cell(run).unwrap_or("–".into()))))
        };
        let against = |run: usize| self.more(run).filter(|_| run != self.runs.compared.baseline);
        let people = |count: f64| words::signed_amount(count, model.people());
        let mut rows = Vec::new();
        for (noun, gain) in self.gains(model) {
            let name = if noun == INFECTION { "New infections" } else { "Deaths" };
            rows.push(row(words::pooled_name(model, name), &|run| Some(people(-gain(self.of(run)?)?))));
            rows.push(row(format!("{}s averted", capitalised(noun)), &|run| Some(people(gain(&against(run)?)?))));
        }
        if any.cost.is_some() {
            let name = if accounts.is_discounted() { "Cost, discounted" } else { "Cost" };
            rows.push(row(name.into(), &|run| Some(money(self.of(run)?.cost?))));
            rows.push(row("Extra cost".into(), &|run| Some(outcomes::extra_cost(against(run)?.cost?))));
            for (noun, gain) in self.gains(model) {
                let bargain = |more: Outcomes| Some(Bargain { gain: gain(&more)?, cost: more.cost? });
                let cell = |run| Some(outcomes::worth(bargain(against(run)?)?.worth()));
                rows.push(row(format!("Cost for each {noun} averted"), &cell));
            }
        }
        let repeated = accounts.repeated();
        for (place, (series, _)) in any.totals.iter().enumerate() {
            let cell = |run: usize| {
                let more = against(run).map(|more| format!(" ({})", outcomes::signed(more.totals[place].1)));
                Some(money(self.of(run)?.totals[place].1) + &more.unwrap_or_default())
            };
            if !repeated.contains(series) {
                rows.push(row(outcomes::total(model, *series), &cell));
            }
        }
        let corner = capitalised(&outcomes::between(model, self.over));
        (!rows.is_empty()).then(|| grid([corner].into_iter().chain(self.runs.headings()), rows))
    }

    /// Among several plans that have a cost: each from the cheapest up, with its incremental ratio or what beats it.
    pub fn ladder(&self, model: &Description) -> Option<AnyView> {
        let (noun, gain) = self.gains(model).pop().filter(|_| self.outcomes.len() > 2)?;
        self.of(self.runs.compared.baseline)?.cost?;
        let bargain = |run: usize| {
            let more = self.more(run)?;
            Some(Bargain { gain: gain(&more)?, cost: more.cost? })
        };
        let unknown = Bargain { gain: f64::NAN, cost: f64::NAN };
        let plans: Vec<Bargain> = (0..self.outcomes.len()).map(|run| bargain(run).unwrap_or(unknown)).collect();
        let (standings, names) = (standings(&plans), &self.runs.names);
        let mut order: Vec<usize> = (0..plans.len()).collect();
        order.sort_by(|&a, &b| plans[a].cost.total_cmp(&plans[b].cost));
        let item = |run: usize| {
            view! { <li><strong>{names[run].clone()}". "</strong>{explained(&outcomes::standing(standings[run], names, noun))}</li> }
        };
        let list = view! {
            <h3>"Which is worth its cost? From the cheapest up"</h3>
            <ol class="sentences ladder">{order.into_iter().map(item).collect_view()}</ol>
        };
        Some(list.into_any())
    }
}
