//! The frames that results stand in.

use leptos::html::{Details, Nav, Section};
use leptos::prelude::*;

use super::{ChartView, JobBar, LaterMenu, Part, caption, cells, explained, grid};
use crate::chart::{Chart, Pick, Table};
use crate::jobs::{Loaded, Progress};
use crate::state::Stage;

const TABLE_ROWS: usize = 50;

#[component]
pub fn Card(
    #[prop(into)] title: TextProp,
    /// Names it in links and in the style sheet.
    id: &'static str,
    #[prop(optional)] class: &'static str,
    /// Whether what it shows is behind the sliders.
    #[prop(optional, into)]
    stale: Signal<bool>,
    /// Of the job that fills it.
    #[prop(optional_no_strip, into)]
    progress: Option<Progress>,
    /// Controls beside the title.
    #[prop(optional, into)]
    tools: ViewFn,
    children: Children,
) -> impl IntoView {
    let stage = Stage::get();
    let left_out = stage.enter(id, title.clone());
    let section = NodeRef::<Section>::new();
    Effect::new(move || {
        let Some(section) = section.get().filter(|_| stage.sought.get() == Some(id)) else { return };
        stage.sought.set(None);
        request_animation_frame(move || {
            section.scroll_into_view_with_bool(false);
            scroll_view_to_top();
        });
    });
    view! {
        <section node_ref=section class=format!("card {id} {class}") class:left-out=left_out class:front=move || stage.front.get() == Some(id) class:stale=move || stale.get() || progress.is_some_and(|progress| progress.stale.get())>
            <header>
                <h2>{move || explained(&title.get())}</h2>
                <div class="tools">{progress.map(|progress| view! { <JobBar progress /> })}{tools.run()}</div>
            </header>
            {children()}
        </section>
    }
}

/// Scrolls a row of tabs sideways, until one of them is in the middle.
pub fn centre_tab(row: &web_sys::Element, tab: &web_sys::Element) {
    let offset = tab.get_bounding_client_rect().left() - row.get_bounding_client_rect().left();
    row.set_scroll_left(row.scroll_left() + offset as i32 - (row.client_width() - tab.client_width()) / 2);
}

/// Only on a phone does the view scroll by itself.
fn scroll_view_to_top() {
    document().query_selector(".one-card .view").into_iter().flatten().for_each(|view| view.set_scroll_top(0));
}

/// On a phone, picks the one card that there is room for.
#[component]
pub fn CardTabs() -> impl IntoView {
    let stage = Stage::get();
    let tab = move |id: &'static str| {
        let title = stage.cards.read().iter().find(|card| card.0 == id)?.1.clone();
        let title = Signal::derive(move || title.get().to_string());
        Some(
            view! { <button aria-pressed=move || (stage.front.get() == Some(id)).to_string() on:click=move |_| stage.tapped.set(Some(id))>{move || title.try_get()}</button> },
        )
    };
    let nav = NodeRef::<Nav>::new();
    Effect::new(move || {
        let Some(nav) = nav.get().filter(|_| stage.tapped.get().is_some() && stage.front.get().is_some()) else {
            return;
        };
        request_animation_frame(move || {
            let Ok(Some(tab)) = nav.query_selector("[aria-pressed=true]") else { return };
            centre_tab(&nav, &tab);
            scroll_view_to_top();
        });
    });
    view! { <nav node_ref=nav class="card-tabs" aria-label="Charts">{move || stage.offered.get().into_iter().map(tab).collect_view()}</nav> }
}

/// A chart that can also be read as a table and saved.
#[component]
pub fn ChartCard(
    #[prop(into)] title: TextProp,
    id: &'static str,
    #[prop(into)] chart: Signal<Loaded<Chart>>,
    #[prop(optional)] class: &'static str,
    #[prop(optional, into)] stale: Signal<bool>,
    #[prop(optional)] progress: Option<Progress>,
    #[prop(optional, into)] tools: ViewFn,
    /// Called as the pointer is dragged over the chart.
    #[prop(optional)]
    drag: Option<Callback<Pick>>,
    #[prop(default = true.into(), into)] draggable: Signal<bool>,
    /// Whether the chart's summary is written below it.
    #[prop(optional)]
    summarised: bool,
    /// What goes below the chart.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let as_table = RwSignal::new(false);
    let tools = move || {
        view! {
            {tools.run()}
            <button class="quiet" aria-pressed=move || as_table.get().to_string() on:click=move |_| as_table.update(|on| *on = !*on)>"Table"</button>
            <SaveMenu chart />
        }
    };
    let summary =
        Memo::new(move |_| chart.with(|chart| chart.as_ref().map(|chart| chart.summary.clone()).unwrap_or_default()));
    let table = move || {
        let table = chart.with(|chart| chart.as_ref().ok().map(Table::of))?;
        let shown = |table: &Table| grid(&table.header, table.excerpt(TABLE_ROWS).into_iter().map(cells));
        Some(
            view! { {(!summarised).then(|| caption(summary.get()))}{shown(&table)}{table.observed.as_deref().map(shown)} },
        )
    };
    view! {
        <Card title id class stale progress tools>
            <Show when=move || as_table.get() fallback=move || view! { <ChartView chart drag=drag.filter(|_| draggable.get()) /> }><div class="chart-table">{table}</div></Show>
            {summarised.then(|| view! { <p class="caption summary">{move || explained(&summary.read())}</p> })}
            {children.map(|children| children())}
        </Card>
    }
}

#[component]
pub fn SaveMenu(#[prop(into)] chart: Signal<Loaded<Chart>>) -> impl IntoView {
    view! { <LaterMenu part=Part::Saving(chart)>"Save"</LaterMenu> }
}

/// Its contents are made, and computed, only while it is open.
#[component]
pub fn Disclosure(summary: &'static str, children: ChildrenFn) -> impl IntoView {
    let (open, details) = (RwSignal::new(false), NodeRef::<Details>::new());
    view! {
        <details class="disclosure" node_ref=details on:toggle=move |_| _ = details.try_get().flatten().inspect(|details| open.set(details.open()))>
            <summary>{summary}</summary>
            {move || open.get().then(|| untrack(|| children()))}
        </details>
    }
}
