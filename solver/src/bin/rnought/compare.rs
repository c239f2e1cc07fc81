//! `rnought compare`.

use rnought_answer::ask;
use rnought_api::description::Description;
use rnought_api::error::{CommandError, PageError};
use rnought_api::groups::Kind;
use rnought_api::name::{is_scale, same};
use rnought_api::protocol::{Contrast, Describe, Design, Itemise, Outcomes, Reckon};
use rnought_api::scenario::{Accounting, Values};
use rnought_api::tally::{quantile, sorted};
use rnought_api::{ParameterId, SeriesId};
use rnought_words::outcomes::{basis, cautions, headline, missing};
use rnought_words::{Words, listed};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::input::{self, Items, Loaded};
use crate::output::{note, object};

const DRAWS_AT_ONCE: usize = 5000;

#[derive(clap::Args)]
pub struct CompareArguments {
    /// The parameters and starting values in which the one plan differs
    #[arg(long, value_name = "NAME=VALUE,…", required = true, value_parser = input::pairs)]
    plan: Vec<Items<(String, f64)>>,
    /// How many times to draw the other parameters, for a 95% interval of each difference
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=100_000))]
    draws: Option<u32>,
    /// How far each way a parameter may be from its value
    #[arg(long, value_name = "PERCENT", default_value = "20", requires = "draws", value_parser = spread, allow_negative_numbers = true)]
    spread: f64,
    /// The same seed gives the same draws
    #[arg(long, value_name = "S", default_value_t = 1, requires = "draws")]
    seed: u64,
}

fn spread(text: &str) -> Result<f64, String> {
    let percent = input::number(text.trim_end_matches('%'))?;
    if (0.0..=100.0).contains(&percent) { Ok(percent) } else { Err(CommandError::BadSpread.words()) }
}

pub fn compare(loaded: &Loaded, arguments: &CompareArguments) -> Outcome<Value> {
    let (mut plan, planned) = (loaded.values.clone(), input::all(&arguments.plan));
    for (place, (id, value)) in planned.iter().enumerate() {
        if planned[..place].iter().any(|(earlier, _)| same(loaded.name(earlier), loaded.name(id))) {
            return Err(CommandError::PlannedTwice(id.clone()).into());
        }
        plan.put(loaded.name(id), Some(*value));
    }
    // A link counts as the page does. Otherwise there is no discount, so that the note agrees with the totals.
    let accounting = loaded.accounting.clone().unwrap_or(Accounting { discount: Some(0.0), ..Accounting::default() });
    let (model, items) = (loaded.ask(Describe)?, loaded.ask(Itemise)?);
    let base = loaded.ask(Reckon(accounting.clone()))?;
    let planned = ask(&loaded.source, &plan, Reckon(accounting.clone()))?;
    let span = (model.span.0, loaded.values.until.unwrap_or(model.span.1));
    let over = accounting.within(span).unwrap_or(span);
    let sentence = headline(&model, "this plan", over, &planned.less(&base));
    note(format!("{sentence} {}", basis(&model, &accounting, &items, over.0)));
    let (deaths, prices) = (accounting.deaths_among(&items), accounting.prices_among(&items));
    cautions(&model, &deaths, &prices, std::slice::from_ref(&plan)).into_iter().for_each(note);
    let gone = accounting.missing_among(&items);
    if !gone.is_empty() {
        note(missing(&model, &gone));
    }

    let totals = model.total_ids().map(|total| loaded.id(&model.outputs[total].name));
    let mut names: Vec<&str> = [SeriesId::NEW_INFECTIONS].into_iter().chain(totals).collect();
    names.extend(sums(loaded, &base).map(|(name, _)| name));
    let named = |values: Vec<f64>| object(names.iter().copied().zip(values));
    let mut result = json!({
        "base": named(printed(loaded, &base)),
        "plan": named(printed(loaded, &planned)),
        "difference": named(differences(loaded, &base, &planned)),
    });
    if let Some(draws) = arguments.draws {
        let design = design(loaded, &model, arguments, draws as usize);
        let drawn = draw(loaded, &plan, &accounting, &design)?;
        let interval = |(column, name): (usize, &str)| {
            let values = sorted(drawn.iter().map(|row| row[column]));
            (name.to_owned(), vec![quantile(&values, 0.025), quantile(&values, 0.975)])
        };
        result["interval"] = object(names.iter().copied().enumerate().map(interval));
    }
    Ok(result)
}

/// The deaths and the cost as a link counts them, under the names that links give them.
fn sums(loaded: &Loaded, outcomes: &Outcomes) -> impl Iterator<Item = (&'static str, f64)> {
    let sums = [("all-deaths", outcomes.deaths), ("all-costs", outcomes.cost)];
    sums.into_iter().filter(|_| loaded.accounting.is_some()).filter_map(|(name, sum)| Some((name, sum?)))
}

/// The new infections, each total, and then the sums.
fn printed(loaded: &Loaded, outcomes: &Outcomes) -> Vec<f64> {
    let totals = outcomes.totals.iter().filter(|(series, _)| matches!(series, SeriesId::Output(_)));
    let sums = sums(loaded, outcomes).map(|(_, sum)| sum);
    [outcomes.infections].into_iter().chain(totals.map(|(_, value)| *value)).chain(sums).collect()
}

fn differences(loaded: &Loaded, base: &Outcomes, plan: &Outcomes) -> Vec<f64> {
    printed(loaded, plan).into_iter().zip(printed(loaded, base)).map(|(plan, base)| plan - base).collect()
}

fn design(loaded: &Loaded, model: &Description, arguments: &CompareArguments, samples: usize) -> Design {
    let name = |parameter: ParameterId| &model.parameters[parameter].quantity.name;
    let covers = |own: &str, parameter: ParameterId| {
        same(own, name(parameter)) || model.groups.elements(Kind::Parameter, own).contains(&parameter.0)
    };
    let planned = input::all(&arguments.plan);
    let is_drawn = |parameter: &ParameterId| {
        !is_scale(name(*parameter)) && !planned.iter().any(|(id, _)| covers(loaded.name(id), *parameter))
    };
    let range = |parameter: ParameterId| {
        let set = loaded.values.set.iter().rfind(|(own, _)| covers(own, parameter));
        let value = set.map_or(model.parameters[parameter].value, |(_, value)| *value);
        let half = value.abs() * arguments.spread / 100.0;
        (parameter, value - half, value + half)
    };
    let ranges: Vec<_> =
        model.parameter_ids().filter(is_drawn).map(range).filter(|(_, low, high)| low < high).collect();
    let is_outside = |(parameter, low, high): &&(ParameterId, f64, f64)| {
        let own = model.parameters[*parameter].range;
        *low < own.0 || *high > own.1
    };
    let outside = listed(ranges.iter().filter(is_outside).map(|range| loaded.id(name(range.0)).to_owned()));
    if ranges.is_empty() {
        note(PageError::NothingToSample.words());
    } else if !outside.is_empty() {
        note(format!("Some draws of {outside} lie outside the range that the model gives."));
    }
    Design { ranges, samples, seed: arguments.seed, ..Design::default() }
}

/// The differences in each draw for which both runs could be finished.
fn draw(loaded: &Loaded, plan: &Values, accounting: &Accounting, design: &Design) -> Outcome<Vec<Vec<f64>>> {
    let mut drawn = Vec::new();
    for first in (0..design.samples).step_by(DRAWS_AT_ONCE) {
        let (baseline, rows) = (loaded.values.clone(), first..design.samples.min(first + DRAWS_AT_ONCE));
        let pairs = ask(
            &loaded.source,
            plan,
            Contrast { baseline, accounting: accounting.clone(), design: design.clone(), rows },
        )?;
        drawn.extend(pairs.iter().flatten().map(|[base, plan]| differences(loaded, base, plan)));
    }
    if drawn.is_empty() {
        return Err(Failure::answer(PageError::NoRunFinished));
    } else if drawn.len() < design.samples {
        note(rnought_words::sureness::lost(design.samples - drawn.len(), design.samples));
    }
    Ok(drawn)
}
