//! Says what counts as a death and what has a price, and lets that be changed.

use leptos::prelude::*;
use rnought_api::SeriesId;
use rnought_api::error::FieldError;
use rnought_api::protocol::{Countable, Itemise};
use rnought_api::scenario::{Accounting, Change, Counted, HIGHEST_PRICE, MOST_COUNTED, Options, Price, Values, keys};
use rnought_words::{capitalised, outcomes};

use super::{Button, NumberBox, NumberField, NumberOption, Toggle, caption, grid, or_reason};
use crate::jobs::{Case, Resource};
use crate::state::{Gesture, Workspace};

/// What the model has that adds up, and what the scenario makes of it.
#[derive(Clone, Copy)]
pub struct Accounts {
    workspace: Workspace,
    items: Resource<Vec<Countable>>,
    pub accounting: Memo<Accounting>,
    /// Those that were chosen, or else those that are guessed.
    pub deaths: Memo<Vec<Counted>>,
    pub prices: Memo<Vec<Price>>,
}

impl Accounts {
    pub fn new(workspace: Workspace) -> Self {
        let store = workspace.store;
        // A campaign can have a price if any run has it. Only its ends matter here.
        let campaigns = store.watch(|scenario| {
            let runs = [&scenario.values].into_iter().chain(scenario.pins.iter().map(|pin| &pin.values));
            let plain = |change: &Change| match change.clone() {
                Change::Campaign { source, target, .. } => {
                    Some(Change::Campaign { source, target, share: 0.0, interval: 1.0, first: 0.0 })
                }
                _ => None,
            };
            runs.flat_map(|values| &values.changes).filter_map(plain).collect::<Vec<_>>()
        });
        let items = Resource::ask(move || {
            let values = Values { changes: campaigns.get(), ..Values::default() };
            Some((Case { values, ..workspace.case()? }, Itemise))
        });
        let accounting = store.watch(|scenario| scenario.options.accounting());
        let all = move || items.answer().unwrap_or_default();
        let deaths = Memo::new(move |_| accounting.read().deaths_among(&all()));
        let prices = Memo::new(move |_| accounting.read().prices_among(&all()));
        Self { workspace, items, accounting, deaths, prices }
    }

    /// The years that count or, if they lie outside it, the time span.
    pub fn over(self) -> (f64, f64) {
        let span = self.workspace.span();
        self.accounting.read().within(span).unwrap_or(span)
    }

    /// The totals that are all that the deaths, or the cost, are made of. They need no row of their own.
    pub fn repeated(self) -> Vec<SeriesId> {
        let (model, deaths, prices) = (self.workspace.model(), self.deaths.get(), self.prices.get());
        let death = deaths.first().filter(|_| deaths.len() == 1);
        let cost = prices.first().filter(|price| prices.len() == 1 && price.amount == 1.0).map(|price| &price.of);
        let is_repeated = |series: &SeriesId| {
            let total = Counted::Total(model.series_name(*series).into());
            death.into_iter().chain(cost).any(|sole| sole.is(&total))
        };
        model.series_ids().filter(is_repeated).collect()
    }

    /// Whether all of the cost is discounted, by the model or at the scenario's rate.
    pub fn is_discounted(self) -> bool {
        let rate = self.accounting.read().discount_for(&self.workspace.model().unit);
        rate > 0.0 || self.prices.read().iter().all(|price| price.is_discounted)
    }

    fn price(self, item: &Counted) -> Option<Price> {
        self.prices.read().iter().find(|price| price.of.is(item)).cloned()
    }

    /// A price of zero is none. The guesses become choices along with it.
    fn put_price(self, options: &mut Options, price: Price) {
        let mut prices = self.prices.get_untracked();
        prices.retain(|other| !other.of.is(&price.of));
        prices.extend((price.amount > 0.0 && prices.len() < MOST_COUNTED).then_some(price));
        options.costs = Some(prices);
    }

    fn set_death(self, item: &Counted, is_death: bool) {
        let mut deaths = self.deaths.get_untracked();
        deaths.retain(|other| !other.is(item));
        deaths.extend((is_death && deaths.len() < MOST_COUNTED).then(|| item.clone()));
        self.workspace.store.set_option(keys::DEATHS, Some(deaths));
    }

    fn forget(self, gone: &[Counted]) {
        let is_kept = |item: &Counted| !gone.iter().any(|gone| gone.is(item));
        self.workspace.store.edit(|scenario| {
            scenario.options.deaths.iter_mut().for_each(|deaths| deaths.retain(is_kept));
            scenario.options.costs.iter_mut().for_each(|prices| prices.retain(|price| is_kept(&price.of)));
        });
    }
}

/// The start and the end of the years that count.
#[component]
pub fn Years() -> impl IntoView {
    let workspace = Workspace::get();
    let chosen = workspace.store.option(keys::OVER);
    let ends = Memo::new(move |_| chosen.get().unwrap_or_else(|| workspace.span()));
    let set = move |typed: f64, (from, to): (f64, f64)| {
        let (low, high) = untrack(|| workspace.span());
        if !(low..=high).contains(&typed) {
            return Err(FieldError::OutOfBounds { low, high });
        } else if from >= to {
            return Err(FieldError::EmptyIntervention);
        }
        // The whole span is no choice, so that it goes on following its slider.
        let over = Some((from, to)).filter(|over| *over != (low, high));
        workspace.store.adjust(Gesture::Typing, "over", |scenario| scenario.options.over = over);
        Ok(())
    };
    view! {
        <NumberField label="Count from" value=move || ends.get().0 set=move |from| set(from, (from, ends.get_untracked().1)) />
        <NumberField label="Count to" value=move || ends.get().1 set=move |to| set(to, (ends.get_untracked().0, to)) />
    }
}

/// What the deaths and the costs are made of, with the guesses called guesses.
#[component]
pub fn AccountsNote(
    accounts: Accounts,
    /// The time that costs are discounted to.
    #[prop(into)]
    from: Signal<f64>,
) -> impl IntoView {
    let Accounts { workspace, items, accounting, .. } = accounts;
    let basis = Memo::new(move |_| {
        let basis = outcomes::basis(&workspace.model(), &accounting.read(), &items.answer()?, from.get());
        (!basis.is_empty()).then_some(basis)
    });
    let missing = Memo::new(move |_| {
        Some(accounting.read().missing_among(&items.current().ok()?)).filter(|missing| !missing.is_empty())
    });
    let warning = move |gone: Vec<Counted>| {
        let text = outcomes::missing(&workspace.model(), &gone);
        view! { <p class="remark" role="status">{text}" "<Button class="quiet" run=move || accounts.forget(&gone)>"Forget it"</Button></p> }
    };
    view! {
        {move || basis.get().map(caption)}
        {move || missing.get().map(warning)}
    }
}

/// A row for each thing that adds up, and the rate of discount.
#[component]
pub fn AccountsEditor(accounts: Accounts) -> impl IntoView {
    let Accounts { workspace, items, accounting, .. } = accounts;
    let (store, model) = (workspace.store, workspace.model());
    let all = Memo::new(move |_| items.result().map(|items| items.to_vec()));
    let table = move || {
        or_reason(
            all.get().map(|all| grid(["What", "A death", "Price"], all.into_iter().map(|item| row(accounts, item)))),
        )
    };
    let rate = Signal::derive(move || accounting.read().discount_for(&workspace.model().unit));
    let is_guessed = Memo::new(move |_| accounting.with(|own| own.deaths.is_none() && own.prices.is_none()));
    let reset = move || store.edit(|scenario| (scenario.options.deaths, scenario.options.costs) = (None, None));
    view! {
        <div class="accounts stack">
            {caption("Tick what counts as a death, and give prices in any one currency. A total that is money already has the price 1. All that you choose is added up, so do not choose both a total and the flows in it.")}
            {table}
            <div class="options">
                <NumberOption key=keys::DISCOUNT label=format!("Discount rate, % {}", outcomes::discount_unit(&model)) value=rate in_percent=true />
                <Button class="quiet" disabled=is_guessed run=reset>"Reset deaths and prices"</Button>
            </div>
        </div>
    }
}

fn row(accounts: Accounts, item: Countable) -> Vec<AnyView> {
    let (store, model) = (accounts.workspace.store, accounts.workspace.model());
    let (name, unit) = (outcomes::counted(&model, &item.counted), outcomes::priced(&model, &item.counted));
    let (is_total, may_be_death) =
        (matches!(item.counted, Counted::Total(_)), !matches!(item.counted, Counted::Time(_)));
    let detail = match &item.counted {
        Counted::Time(class) => model.first_class(class).map(|class| model.classes[class].quantity.description.clone()),
        _ => Some(item.rate),
    };
    let counted = StoredValue::new(item.counted);
    let price = Memo::new(move |_| {
        let none = || Price { of: counted.get_value(), amount: 0.0, is_discounted: item.is_discounted && is_total };
        accounts.price(&counted.read_value()).unwrap_or_else(none)
    });
    let set_amount = move |amount: f64| {
        if amount < 0.0 {
            return Err(FieldError::NegativePrice);
        } else if amount > HIGHEST_PRICE {
            return Err(FieldError::OutOfBounds { low: 0.0, high: HIGHEST_PRICE });
        }
        let price = Price { amount, ..price.get_untracked() };
        store.adjust(Gesture::Typing, "price", |scenario| accounts.put_price(&mut scenario.options, price));
        Ok(())
    };
    let set_discounted = move |is_discounted: bool| {
        store.edit(|scenario| {
            accounts.put_price(&mut scenario.options, Price { is_discounted, ..price.get_untracked() })
        })
    };
    let discounted = move || {
        let on = move || price.read().is_discounted;
        view! { <Toggle on set=set_discounted>"The model discounts it already"</Toggle> }
    };
    let has_price = Memo::new(move |_| is_total && price.read().amount > 0.0);
    let is_death = move || accounts.deaths.read().iter().any(|death| death.is(&counted.read_value()));
    let tick = may_be_death.then(|| {
        view! {
            <label class="toggle">
                <input type="checkbox" aria-label=format!("Count {name} as deaths") prop:checked=is_death on:change:target=move |event| accounts.set_death(&counted.read_value(), event.target().checked()) />
            </label>
        }
    });
    vec![
        view! { {capitalised(&unit)}" "<span class="note">{detail}</span>{move || has_price.get().then(discounted)} }
            .into_any(),
        tick.into_any(),
        view! { <NumberBox label=format!("Price of {unit}") value=move || price.read().amount set=set_amount /> }
            .into_any(),
    ]
}
