//! Showing only some sliders and charts: on a projector, in a course page, and in a lesson.

use leptos::prelude::*;

use rnought_api::scenario::View;

use super::Store;
use super::usual::featured;

/// With none picked, so many of a view's first cards show.
const USUAL_CARDS: usize = 2;
const USUAL_SLIDERS: usize = 3;
pub const R0_CARD: &str = "r0-card";

#[derive(Clone, Copy)]
pub struct Stage {
    pub is_on: Memo<bool>,
    /// The id and the title of each card in the present view.
    pub cards: RwSignal<Vec<(&'static str, TextProp)>>,
    pub picked_cards: Memo<Vec<&'static str>>,
    /// The cards that a phone offers, where it has room for one at a time.
    pub offered: Memo<Vec<&'static str>>,
    /// The one of them that it shows.
    pub front: Memo<Option<&'static str>>,
    pub tapped: RwSignal<Option<&'static str>>,
    /// A card that was just asked for, until it has been scrolled into sight.
    pub sought: RwSignal<Option<&'static str>>,
    /// How much of the time span the run over time shows, as it is played.
    pub played: RwSignal<f64>,
    /// By name. At first they are the featured one, and some other levers.
    pub picked_sliders: Memo<Vec<String>>,
}

impl Stage {
    pub fn provide(store: Store) -> Self {
        let is_on = store.watch(|scenario| {
            let options = &scenario.options;
            !scenario.view.is_page()
                && (options.present || options.embed || options.lesson.is_some() || options.steps.is_some())
        });
        let cards = RwSignal::new(Vec::<(&str, TextProp)>::new());
        let ids = Memo::new(move |_| cards.read().iter().map(|card| card.0).collect::<Vec<_>>());
        let picked_cards = store.watch(move |scenario| {
            let known = |name: &String| ids.read().iter().copied().find(|id| id == name);
            let named: Vec<&str> = scenario.options.charts.iter().filter_map(known).collect();
            if named.is_empty() { ids.get().into_iter().take(USUAL_CARDS).collect() } else { named }
        });
        let offered = store.watch(move |scenario| match (is_on.get(), scenario.view) {
            // R₀'s curve is always at hand, unless it could answer a question.
            (true, _) => {
                let picked = picked_cards.get();
                let curve =
                    ids.get().into_iter().find(|id| *id == R0_CARD && !picked.contains(id) && !scenario.options.asking);
                picked.into_iter().chain(curve).collect()
            }
            (false, View::Explore) => ids.get(),
            (false, _) => Vec::new(),
        });
        let tapped = RwSignal::new(None);
        Effect::new(move || store.opened.with(|_| tapped.set(None)));
        let front = Memo::new(move |_| {
            tapped.get().filter(|id| offered.read().contains(id)).or(offered.read().first().copied())
        });
        let picked_sliders = store.watch(move |scenario| match (&scenario.options.sliders, store.model.get()) {
            (named, Some((source, model))) if named.is_empty() => {
                let first = featured(&source, &model);
                let levers = model
                    .leading_parameters()
                    .into_iter()
                    .filter(|&index| model.may_be_lever(index) && Some(index) != first);
                first
                    .into_iter()
                    .chain(levers)
                    .take(USUAL_SLIDERS)
                    .map(|index| model.parameters[index].quantity.name.clone())
                    .collect()
            }
            (named, _) => named.clone(),
        });
        let (sought, played) = (RwSignal::new(None), RwSignal::new(1.0));
        let stage = Self { is_on, cards, picked_cards, offered, front, tapped, sought, picked_sliders, played };
        provide_context(stage);
        stage
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Brings a card into sight, as soon as it exists.
    pub fn reveal(self, id: &'static str) {
        self.tapped.set(Some(id));
        self.sought.set(Some(id));
    }

    /// Lists a card for as long as it exists, and says whether it is left out.
    pub fn enter(self, id: &'static str, title: TextProp) -> Signal<bool> {
        self.cards.update(|cards| cards.push((id, title)));
        on_cleanup(move || {
            self.cards.update(|cards| _ = cards.iter().position(|card| card.0 == id).map(|place| cards.remove(place)))
        });
        Signal::derive(move || self.is_on.get() && !self.picked_cards.read().contains(&id))
    }
}

/// Goes to the projector's view, or back.
pub fn present(store: Store, on: bool) {
    store.edit(|scenario| scenario.options.present = on);
    // A phone may have no full screen, and the view works without.
    match document().document_element() {
        Some(root) if on => _ = root.request_fullscreen(),
        _ if document().fullscreen_element().is_some() => document().exit_fullscreen(),
        _ => {}
    }
}
