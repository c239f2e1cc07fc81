//! What each strategy averts, and at what cost.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::protocol::{Outcomes, difference};
use rnought_api::worth::{Bargain, standings};
use rnought_words::number::significant;
use rnought_words::outcomes::{self, DEATH, INFECTION};
use rnought_words::{capitalised, signed_amount};

use super::strategies::Compared;
use crate::widgets::{caption, cells, explained, grid};

/// How many are averted, from a strategy's outcomes less those of no effort.
pub type Gain = fn(&Outcomes) -> f64;

/// The kinds of harm that are counted. The last matters most.
pub fn gains(model: &Description, compared: &Compared) -> Vec<(&'static str, Gain)> {
    let infections: (_, Gain) = (INFECTION, |more| 0.0 - more.infections);
    let deaths: (_, Gain) = (DEATH, |more| 0.0 - more.deaths.unwrap_or(0.0));
    let has_deaths = compared.baseline().deaths.is_some();
    model.has_transmission.then_some(infections).into_iter().chain(has_deaths.then_some(deaths)).collect()
}

pub fn table(model: &Description, compared: &Compared) -> AnyView {
    let (Compared { strategies, pursuits }, gains) = (compared, gains(model, compared));
    let (has_money, times) = (compared.baseline().cost.is_some(), &pursuits[0].times);
    let more: Vec<Outcomes> = pursuits.iter().map(|pursuit| pursuit.outcomes().less(compared.baseline())).collect();
    let cost = |row: usize| more[row].cost.unwrap_or_else(|| difference(strategies[row].effort, strategies[0].effort));
    let bargain = |row: usize, gain: Gain| Bargain { gain: gain(&more[row]), cost: cost(row) };
    let mut order: Vec<usize> = (0..strategies.len()).collect();
    let names: Vec<String> = strategies.iter().map(|strategy| strategy.name.clone()).collect();
    let ladder = gains
        .last()
        .map(|&(noun, gain)| (noun, standings(&order.iter().map(|&row| bargain(row, gain)).collect::<Vec<_>>())));
    order.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));

    let mut headings = vec!["Strategy".to_owned(), "Objective".into()];
    headings.extend(gains.iter().map(|(noun, _)| format!("{}s averted", capitalised(noun))));
    headings.push(if has_money { "Extra cost, in money" } else { "Effort" }.into());
    let spent = if has_money { "Cost" } else { "Effort" };
    headings.extend(gains.iter().map(|(noun, _)| format!("{spent} for each {noun} averted")));
    headings.extend(ladder.iter().map(|_| "Against the others".into()));
    // "Less than 1" would hide whether it is a gain or a loss.
    let averted =
        |count: f64| if count.abs() < 1.0 { significant(count, 3) } else { signed_amount(count, model.people()) };
    let row = |row: usize| {
        let mut against: Vec<String> = gains.iter().map(|(_, gain)| averted(gain(&more[row]))).collect();
        against.push(outcomes::extra_cost(cost(row)));
        against.extend(gains.iter().map(|&(_, gain)| outcomes::worth(bargain(row, gain).worth())));
        if row == 0 {
            against.fill("–".into());
        }
        let own = [names[row].clone(), significant(strategies[row].objective, 6)];
        let standing = ladder.iter().map(|(noun, standings)| {
            view! { <span class="standing">{explained(&outcomes::standing(standings[row], &names, noun))}</span> }
                .into_any()
        });
        cells(own.into_iter().chain(against)).into_iter().chain(standing).collect()
    };
    let basis = if has_money {
        "Money comes from the prices below. The objective is what the search makes least, and is counted apart from that money."
    } else {
        "Nothing has a price in money yet. So the cost here is the effort: the part of the objective that pays for the controls, over the whole time span."
    };
    let years = outcomes::between(model, (times[0], times[times.len() - 1]));
    view! {
        {grid(headings, order.into_iter().map(row))}
        {caption(format!("From the cheapest up. Each is set against no effort, {years}, which gives the average ratios. The last column gives the incremental ratio, or says what beats the strategy. {basis}"))}
    }
    .into_any()
}
