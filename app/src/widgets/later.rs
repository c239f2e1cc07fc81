//! A part of the page that is fetched when it first shows. Only the shell knows what each part is.

use futures::future::LocalBoxFuture;
use leptos::html::Table;
use leptos::prelude::*;
use leptos::task::spawn_local;

use rnought_api::scenario::View;

use super::{Button, why_absent};
use crate::chart::Chart;
use crate::jobs::{Absence, Loaded};
use crate::state::Store;

#[derive(Clone, Copy)]
pub enum Part {
    View(View),
    Interventions,
    Target,
    /// It shows nothing, and draws the posterior.
    Sampler,
    Comparison,
    /// The cards of one set of groups.
    Groups(usize),
    /// The table of one family's values.
    Elements(usize),
    Editor,
    Opener,
    PresentBar,
    Motion,
    LessonBar,
    Sharing,
    Chapter,
    Help,
    RevisionBar,
    Saved(RwSignal<bool>),
    /// What the menus of a chart and of a table hold.
    Saving(Signal<Loaded<Chart>>),
    Copying(NodeRef<Table>),
}

pub type Builder = fn(Part) -> AnyView;

#[derive(Clone, Copy)]
struct Parts {
    fetch: fn() -> LocalBoxFuture<'static, Option<Builder>>,
    builder: RwSignal<Option<Builder>>,
}

pub fn provide_parts(fetch: fn() -> LocalBoxFuture<'static, Option<Builder>>) {
    provide_context(Parts { fetch, builder: RwSignal::new(None) });
}

#[component]
pub fn Later(part: Part) -> impl IntoView {
    let (store, Parts { fetch, builder }, failed) = (Store::get(), expect_context(), RwSignal::new(false));
    let load = move || {
        failed.set(false);
        spawn_local(store.activity.during(async move {
            match fetch().await {
                Some(fetched) => builder.maybe_update(|builder| builder.replace(fetched).is_none()),
                None => _ = failed.try_set(true),
            }
        }));
    };
    if builder.get_untracked().is_none() {
        load();
    }
    move || {
        match builder.get() {
        Some(build) => Some(untrack(|| build(part))),
        None if failed.get() => Some(view! { <p class="not-loaded" role="alert">"This part of Rnought could not be loaded. Check the connection. "<Button run=load>"Try again"</Button></p> }.into_any()),
        None => matches!(part, Part::View(_) | Part::Saving(_) | Part::Copying(_)).then(|| view! { <p class="not-loaded caption">{why_absent(&Absence::Loading)}</p> }.into_any()),
    }
    }
}
