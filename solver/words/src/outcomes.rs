//! What a plan averts and costs.

use rnought_api::SeriesId;
use rnought_api::description::{Description, Quantity};
use rnought_api::error::Ends;
use rnought_api::name::{parts, same, shown};
use rnought_api::number::{exact, rounded};
use rnought_api::protocol::{Countable, Outcomes};
use rnought_api::scenario::{Accounting, Baseline, Change, Compared, Counted, Measure, Price, TimeUnit, Values};
use rnought_api::worth::{Bargain, Standing, Worth};

use crate::number::{YEARS, percent, significant};
use crate::{Words, amount, capitalised, in_sentence, listed, one_unit};

pub const INFECTION: &str = "infection";
pub const DEATH: &str = "death";

/// `7,530`, `310 million`, `0.25`. It has no unit, since the prices have none.
pub fn money(value: f64) -> String {
    let size = rounded(value.abs(), 3);
    let sign = if value < 0.0 { "−" } else { "" };
    format!("{sign}{}", if size < 1e6 { significant(size, 3) } else { amount(size, f64::INFINITY) })
}

/// `+1,200`.
pub fn signed(value: f64) -> String {
    if value > 0.0 { format!("+{}", money(value)) } else { money(value) }
}

/// `310 million`, `saves 2.39 million`.
pub fn extra_cost(value: f64) -> String {
    if value < 0.0 { format!("saves {}", money(-value)) } else { money(value) }
}

/// A total or a class that counts, by its description if it has one.
pub fn total(model: &Description, series: SeriesId) -> String {
    let name = model.series_name(series);
    let description = quantity(model, name).map_or("", |quantity| &quantity.description);
    if description.is_empty() { shown(name) } else { format!("{description} ({})", shown(name)) }
}

/// A plan against the baseline, for a cell whose heading says of what the ratio is.
pub fn worth(worth: Worth) -> String {
    match worth {
        Worth::Costs(ratio) => money(ratio),
        Worth::Saves => "saves money".into(),
        Worth::Free => "no extra cost".into(),
        Worth::NoGain => "averts none".into(),
        Worth::Harms => "does harm".into(),
        Worth::SavesByHarm(_) => "cheaper, but does harm".into(),
    }
}

/// A plan among several, which have these names. The `noun` is [`INFECTION`] or [`DEATH`].
pub fn standing(standing: Standing, names: &[String], noun: &str) -> String {
    match standing {
        Standing::Cheapest => "The cheapest.".into(),
        Standing::Step { from, ratio } => format!("{} for each {noun} averted beyond “{}”.", money(ratio), names[from]),
        Standing::Dominated(by) => format!("Dominated: “{}” does at least as well, and costs no more.", names[by]),
        Standing::ExtendedlyDominated(low, high) => {
            format!(
                "Extendedly dominated: a mix of “{}” and “{}” would avert as many for less.",
                names[low], names[high]
            )
        }
        Standing::Same(twin) => format!("The same as “{}”.", names[twin]),
        Standing::Unknown => "It could not be worked out.".into(),
    }
}

/// `year 2025` is just `2025`.
fn time(model: &Description, time: f64) -> String {
    let number = exact(rounded(time, 8)).replace('-', "−");
    match model.unit.as_str() {
        unit if YEARS.contains(&time) && TimeUnit::of(unit) == Some(TimeUnit::Years) => number,
        "" => format!("t = {number}"),
        _ => format!("{} {number}", one_unit(model)),
    }
}

/// `between 2025 and 2040`.
pub fn between(model: &Description, (from, to): (f64, f64)) -> String {
    format!("between {} and {}", time(model, from), time(model, to))
}

/// `41,000 deaths`, or with `more`, `41,000 more deaths`.
fn people(model: &Description, count: f64, more: &str, noun: &str) -> String {
    let count = amount(count.abs(), model.people());
    let plural = if count == "1" || count == "less than 1" { "" } else { "s" };
    format!("{count} {more}{noun}{plural}")
}

/// How a sentence speaks of the plan, among runs with these names. Only the run with no interventions goes unsaid.
pub fn plan_name(compared: &Compared, names: &[String]) -> String {
    let plan = match compared.plan {
        0 if names.len() == 2 => "this plan".into(),
        0 => "the present plan".into(),
        plan => format!("the plan “{}”", names[plan]),
    };
    match compared.choice {
        Baseline::Untouched => plan,
        Baseline::Run(run) => format!("{plan}, compared with “{}”,", names[run]),
    }
}

/// The one sentence that answers "what do we gain, and at what cost?". `more` is the plan less the baseline.
pub fn headline(model: &Description, plan: &str, over: (f64, f64), more: &Outcomes) -> String {
    let counted = [(model.has_transmission.then_some(more.infections), INFECTION), (more.deaths, DEATH)];
    let counted: Vec<(f64, &str)> = counted.into_iter().filter_map(|(count, noun)| Some((count?, noun))).collect();
    let list = |keep: fn(f64) -> bool, more: &str| {
        listed(counted.iter().filter(|(count, _)| keep(*count)).map(|(count, noun)| people(model, *count, more, noun)))
    };
    let (averted, added) = (list(|count| count < 0.0, ""), list(|count| count > 0.0, "more "));
    let health = match (averted.is_empty(), added.is_empty()) {
        (false, true) => format!("averts {averted}"),
        (false, false) => format!("averts {averted} but leads to {added}"),
        (true, false) => format!("does harm: it leads to {added}"),
        (true, true) if counted.is_empty() => "has no infections or deaths to count".into(),
        (true, true) => {
            let nouns: Vec<String> = counted.iter().map(|(_, noun)| format!("{noun}s")).collect();
            format!("makes no difference to {}", nouns.join(" or "))
        }
    };
    // Deaths matter most, so a plan that adds to them gets no ratio.
    let (count, noun) = counted.iter().copied().rfind(|(count, _)| *count != 0.0).unwrap_or((0.0, ""));
    let cost = more.cost.map(|cost| match (Bargain { gain: -count, cost }.worth(), money(cost.abs())) {
        (Worth::Costs(ratio), size) => {
            format!(", and costs {size} more: about {} for each {noun} averted", money(rounded(ratio, 2)))
        }
        (Worth::Saves, size) => format!(", and saves money: it costs {size} less"),
        (Worth::SavesByHarm(_), size) => format!(", though it costs {size} less"),
        _ if cost == 0.0 => ", and costs the same".into(),
        (_, size) => format!(", and costs {size} more"),
    });
    format!("{} {plan} {health}{}.", capitalised(&between(model, over)), cost.unwrap_or_default())
}

fn quantity<'m>(model: &'m Description, name: &str) -> Option<&'m Quantity> {
    model.series().find(|quantity| same(&quantity.name, name))
}

/// `the flow from U to D`.
pub fn counted(model: &Description, counted: &Counted) -> String {
    let named = |name: &str| quantity(model, name).map_or_else(|| shown(name), in_sentence);
    match counted {
        Counted::Total(name) => named(name),
        Counted::Flow(ends, 0) => format!("the flow {}", ends.words()),
        Counted::Flow(ends, before) => format!("flow {} {}", before + 1, ends.words()),
        Counted::Time(class) => format!("time in {}", shown(class)),
        Counted::Moved(ends) => format!("campaigns {}", ends.words()),
    }
}

/// What one price is for: `each year in T`.
pub fn priced(model: &Description, item: &Counted) -> String {
    match item {
        Counted::Total(_) => counted(model, item),
        Counted::Flow(ends, 0) => format!("each person who goes {}", ends.words()),
        Counted::Flow(ends, before) => format!("each person who goes {} by flow {}", ends.words(), before + 1),
        Counted::Time(class) => format!("each person’s {} in {}", one_unit(model), shown(class)),
        Counted::Moved(ends) => format!("each person whom a campaign moves {}", ends.words()),
    }
}

/// What the rate of discount is for: `a year`.
pub fn discount_unit(model: &Description) -> String {
    if TimeUnit::of(&model.unit).is_some() { "a year".into() } else { format!("per {}", one_unit(model)) }
}

/// What the deaths and the costs are made of, which of that is a guess, and how it is discounted.
pub fn basis(model: &Description, accounting: &Accounting, all: &[Countable], from: f64) -> String {
    let is_known = |item: &Counted| all.iter().any(|known| known.counted.is(item));
    let deaths: Vec<Counted> = accounting.deaths_among(all).into_iter().filter(is_known).collect();
    let prices: Vec<Price> = accounting.prices_among(all).into_iter().filter(|price| is_known(&price.of)).collect();
    let guesses_deaths = accounting.deaths.is_none() && !deaths.is_empty();
    let guesses_costs = accounting.prices.is_none() && !prices.is_empty();
    let mut sentences = Vec::new();
    if !deaths.is_empty() {
        let guess = if guesses_deaths && !guesses_costs { ", which is a guess" } else { "" };
        let names = listed(deaths.iter().map(|item| counted(model, item)));
        sentences.push(format!("Deaths are counted from {names}{guess}."));
    }
    if !prices.is_empty() {
        let guess = if guesses_costs && !guesses_deaths { ", which is a guess" } else { "" };
        let names = listed(prices.iter().map(|price| counted(model, &price.of)));
        sentences.push(format!("Costs are counted from {names}{guess}."));
    }
    if guesses_deaths && guesses_costs {
        sentences.push("Both are guesses.".into());
    }
    let is_left_out = |item: &&Countable| {
        (guesses_deaths && item.is_like_deaths && !item.is_deaths)
            || (guesses_costs && item.is_like_cost && !item.is_cost)
    };
    let left_out = listed(all.iter().filter(is_left_out).map(|item| counted(model, &item.counted)));
    if !left_out.is_empty() {
        sentences.push(format!("Left out, so that nothing is counted twice: {left_out}."));
    }
    let own: Vec<&Price> = prices.iter().filter(|price| price.is_discounted).collect();
    if !own.is_empty() {
        let names = listed(own.iter().map(|price| counted(model, &price.of)));
        sentences.push(format!("The model is taken to discount {names} itself, so that is not discounted again."));
    }
    let costs = if own.is_empty() { "the costs" } else { "the other costs" };
    match accounting.discount_for(&model.unit) {
        _ if own.len() == prices.len() => {}
        0.0 => sentences.push(format!("{} are not discounted.", capitalised(costs))),
        rate => sentences.push(format!(
            "Rnought then discounts {costs} to {} at {} {}.",
            time(model, from),
            percent(rate / 100.0, 4),
            discount_unit(model)
        )),
    }
    sentences.join(" ")
}

/// How the campaigns added to these runs make a plan look better than it is: by losing people, or by being free.
pub fn cautions(model: &Description, deaths: &[Counted], prices: &[Price], runs: &[Values]) -> Vec<String> {
    let mut campaigns: Vec<Ends> = Vec::new();
    for change in runs.iter().flat_map(|values| &values.changes) {
        let Change::Campaign { source, target, share, .. } = change else { continue };
        let ends = Ends { from: Some(source.clone()), to: target.clone() };
        if *share > 0.0 && !campaigns.contains(&ends) {
            campaigns.push(ends);
        }
    }
    // A class that only counts holds those who are moved into it.
    let covers = |item: &Counted, ends: &Ends| {
        // Deaths and prices are for all the groups of a class.
        let [from, to] = [&ends.from, &ends.to].map(|end| end.as_deref().map(|name| parts(name).0.to_owned()));
        let ends = &Ends { from, to };
        item.is(&Counted::Moved(ends.clone()))
            || ends.to.as_ref().is_some_and(|to| item.is(&Counted::Total(to.clone())))
    };
    let holds_people = |end: &Option<String>| {
        end.as_ref().and_then(|name| model.first_class(name)).is_some_and(|class| model.classes[class].holds_people)
    };
    let loses_people = |ends: &&Ends| {
        holds_people(&ends.from) && !holds_people(&ends.to) && !deaths.iter().any(|death| covers(death, ends))
    };
    let is_free = |ends: &&Ends| !prices.is_empty() && !prices.iter().any(|price| covers(&price.of, ends));
    let lost = listed(campaigns.iter().filter(loses_people).map(Words::words));
    let free = listed(campaigns.iter().filter(is_free).map(Words::words));
    let lost = (!lost.is_empty()).then(|| {
        format!(
            "Campaigns {lost} remove people from the model, and these are not counted as deaths. So what is averted or saved may only mean that fewer people are left. Move them to another class, or count them under “Deaths and prices”."
        )
    });
    let free = (!free.is_empty()).then(|| {
        format!(
            "Campaigns {free} have no price, so they are counted as free. A price on a flow does not cover them. Give them one under “Deaths and prices”."
        )
    });
    lost.into_iter().chain(free).collect()
}

pub fn missing(model: &Description, items: &[Counted]) -> String {
    let names = listed(items.iter().map(|item| counted(model, item)));
    format!("Not counted, because the model does not have it: {names}.")
}

/// For the middle of a sentence: `the peak number infected`.
pub fn measure(model: &Description, measure: &Measure) -> String {
    match measure {
        Measure::Infections => "the number of new infections".into(),
        Measure::Deaths => "the number of deaths".into(),
        Measure::Cost => "the cost".into(),
        Measure::Peak => "the peak number infected".into(),
        Measure::End(name) => match (quantity(model, name), model.series_named(name)) {
            (Some(quantity), _) => format!("{} at the end", in_sentence(quantity)),
            (_, Some(SeriesId::ShareInfected)) => "the share infected at the end".into(),
            _ => "the number infected at the end".into(),
        },
    }
}
