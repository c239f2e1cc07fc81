//! The bar over a step's scenario while the lecturer changes it.

use leptos::prelude::*;
use rnought_api::scenario::{Scenario, View, keys};

use crate::state::{Library, Store};
use crate::widgets::{Button, Dialog, Picker};

#[component]
pub fn RevisionBar() -> impl IntoView {
    let (store, library, picking) = (Store::get(), Library::get(), RwSignal::new(false));
    let number = store.number(keys::REVISING, 1.0);
    let index = move || {
        Some(number.get() as usize - 1)
            .filter(|index| *index < library.lesson.read().steps.len() && !library.is_reordered.get())
    };
    let back = move || store.open(Scenario { view: View::Lessons, ..store.now().bare() });
    let keep = move || {
        index().into_iter().for_each(|index| library.edit_lesson(|lesson| lesson.steps[index].revise(&store.now())));
        store.toast("The step is changed");
        back();
    };
    let heading = move || match index() {
        Some(index) => format!("You are changing step {} of your lesson.", index + 1),
        None => "The steps have moved since this one was opened. Cancel, and open it again.".into(),
    };
    view! {
        <section class="revision options" aria-label="Changing a step">
            <strong>{heading}</strong>
            <Button run=move || picking.set(true)>"Choose sliders and charts"</Button>
            <Button class="primary" disabled=move || index().is_none() run=keep>"Keep the changes"</Button>
            <Button class="quiet" run=back>"Cancel"</Button>
            <Dialog title="What students see" open=picking><Picker /></Dialog>
        </section>
    }
}
