//! Showing only some sliders and charts: on a projector, in a course page, and in a lesson.

use leptos::prelude::*;
use rnought_solver::internal::scenario::Key;

use super::{Store, Workspace};

/// With none picked, so many of a view's first cards show.
const USUAL_CARDS: usize = 2;

#[derive(Clone, Copy)]
pub struct Stage {
    pub is_on: Memo<bool>,
    /// The id and the title of each card in the present view.
    pub cards: RwSignal<Vec<(&'static str, String)>>,
    pub picked_cards: Memo<Vec<&'static str>>,
    /// How much of the time span the run over time shows, as it is played.
    pub played: RwSignal<f64>,
    /// The present model's, for the bars that outlast a change of model.
    workspace: RwSignal<Option<Workspace>>,
}

impl Stage {
    pub fn provide(store: Store) -> Self {
        let is_on = store.watch(|scenario| {
            let options = &scenario.options;
            !scenario.view.is_page()
                && (options.flag(Key::Present)
                    || options.flag(Key::Embed)
                    || options.get(Key::Lesson).or(options.get(Key::Steps)).is_some())
        });
        let cards = RwSignal::new(Vec::<(&str, String)>::new());
        let picked_cards = store.watch(move |scenario| {
            let (named, mut ids) =
                (scenario.options.list(Key::Charts), cards.read().iter().map(|card| card.0).collect::<Vec<_>>());
            if ids.iter().any(|id| named.contains(id)) {
                ids.retain(|id| named.contains(id))
            } else {
                ids.truncate(USUAL_CARDS)
            }
            ids
        });
        let stage = Self { is_on, cards, picked_cards, played: RwSignal::new(1.0), workspace: RwSignal::default() };
        provide_context(stage);
        stage
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn hold(self, workspace: Workspace) {
        self.workspace.set(Some(workspace));
        on_cleanup(move || self.workspace.update(|held| _ = held.take_if(|held| held.focus == workspace.focus)));
    }

    pub fn workspace(self) -> Option<Workspace> {
        self.workspace.get()
    }

    /// Lists a card for as long as it exists, and says whether it is left out.
    pub fn enter(self, id: &'static str, title: String) -> Signal<bool> {
        self.cards.update(|cards| cards.push((id, title)));
        on_cleanup(move || {
            self.cards.update(|cards| _ = cards.iter().position(|card| card.0 == id).map(|place| cards.remove(place)))
        });
        Signal::derive(move || self.is_on.get() && !self.picked_cards.read().contains(&id))
    }
}
