//! The levers to control and their prices, for a model that states no control problem of its own.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::error::FieldError;
use rnought_api::name::shown;
use rnought_api::protocol::{FairPrices, Prices};
use rnought_api::scenario::Scenario;

use crate::jobs::{Absence, Case, Resource};
use crate::state::{Gesture, Workspace};
use crate::widgets::{Labelled, NumberBox, Toggle, grid};

const MOST_CONTROLS: usize = 6;

#[derive(Clone, Copy)]
struct FairPriceList(Resource<Vec<f64>>);

/// The link's, or else a fair price for the model's controls or its first lever. `None` while that is on its way.
pub fn chosen(workspace: Workspace) -> Memo<Option<Prices>> {
    // Those of the model's own values, so that they hold still as the sliders move.
    let fair = Resource::ask(move || Some((Case::of(workspace.source()), FairPrices)));
    provide_context(FairPriceList(fair));
    workspace.store.watch(move |scenario| {
        let model = workspace.model();
        let rows = scenario.options.prices.0.iter().take(MOST_CONTROLS);
        let named: Prices =
            rows.filter_map(|(name, price)| Some((model.parameter(name)?, price[0].max(0.0)))).collect();
        if model.states_control_problem || !named.is_empty() {
            return Some(named);
        }
        let acts = |lever: &ParameterId| model.parameters[*lever].moves_flows;
        let marked: Vec<_> = workspace.levers.get().into_iter().filter(acts).collect();
        let first = workspace
            .featured
            .filter(|featured| acts(featured) && (marked.is_empty() || marked.contains(featured)))
            .or(marked.first().copied());
        let levers = if model.controls.is_empty() { first.into_iter().collect() } else { model.controls.clone() };
        let fair = match fair.result() {
            Err(Absence::Loading) => return None,
            fair => fair.unwrap_or_default(),
        };
        Some(levers.into_iter().map(|lever| (lever, fair.get(lever.0).copied().unwrap_or(1.0))).collect())
    })
}

#[component]
pub fn PriceList(prices: Memo<Option<Prices>>) -> impl IntoView {
    let (workspace, fair) = (Workspace::get(), expect_context::<FairPriceList>().0);
    let (store, model) = (workspace.store, workspace.model());
    if model.states_control_problem {
        return ().into_any();
    }
    let put = move |scenario: &mut Scenario, lever: ParameterId, price: &[f64]| {
        for (other, price) in prices.get_untracked().unwrap_or_default() {
            scenario.options.prices.put(&workspace.parameter_name(other), &[price]);
        }
        scenario.options.prices.put(&workspace.parameter_name(lever), price);
    };
    let row = move |lever: ParameterId| {
        let price = Memo::new(move |_| prices.get()?.into_iter().find(|price| price.0 == lever).map(|price| price.1));
        let tick = move |on: bool| {
            let fair = [fair.answer().map_or(1.0, |fair| fair[lever])];
            store.edit(|scenario| put(scenario, lever, if on { &fair } else { &[] }));
        };
        let set = move |price: f64| {
            if price < 0.0 {
                return Err(FieldError::NegativePrice);
            }
            store.adjust(Gesture::Typing, "price", |scenario| put(scenario, lever, &[price]));
            Ok(())
        };
        let quantity = workspace.model().parameters[lever].quantity.clone();
        let label = format!("Price of {}", shown(&quantity.name));
        let count = move || prices.get().map_or(0, |prices| prices.len());
        let fixed = move || count() == if price.get().is_some() { 1 } else { MOST_CONTROLS };
        vec![
            view! { <Toggle on=move || price.get().is_some() set=tick disabled=fixed><Labelled quantity /></Toggle> }.into_any(),
            view! { <Show when=move || price.get().is_some()><NumberBox label=label.clone() value=move || price.get().unwrap_or(0.0) set /></Show> }.into_any(),
        ]
    };
    let is_priced = |lever| store.now().options.prices.get(&workspace.parameter_name(lever)).is_some();
    let offered = model.offered_parameters();
    let levers = model.parameter_ids().filter(|&p| {
        (offered.contains(&p) && model.may_be_lever(p) && model.parameters[p].moves_flows)
            || model.controls.contains(&p)
            || is_priced(p)
    });
    grid(["Levers to control (up to 6)", "Price of effort"], levers.map(row))
}
