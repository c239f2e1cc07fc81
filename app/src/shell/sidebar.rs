//! The sliders, and what the model is.

use std::ops::Range;

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::description::Quantity;
use rnought_api::protocol::Regime;
use rnought_api::scenario::{Values, keys, read_pairs};
use rnought_catalog::{BuiltIn, Preset, catalog};

use crate::state::{Control, Stage, Workspace};
use crate::widgets::{Later, Part, Slider, Starts, explained};

/// A model with more sliders than this starts with its groups closed, which keeps the page quick.
const MOST_OPEN_SLIDERS: usize = 80;

#[derive(Clone, Copy)]
enum Row {
    Slider(Control),
    /// Those of a class with groups.
    Starts(usize),
}

#[component]
pub fn Sidebar() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let mut groups: Vec<(String, Vec<Row>)> = Vec::new();
    for index in model.leading_parameters() {
        let (group, row) = (&model.parameters[index].group, Row::Slider(Control::Parameter(index)));
        let heading = if group.is_empty() { "Parameters" } else { group };
        match groups.iter_mut().find(|(known, _)| known == heading) {
            Some((_, rows)) => rows.push(row),
            None => groups.push((heading.to_owned(), vec![row])),
        }
    }
    let start = |(quantity, elements): (&Quantity, Range<usize>)| {
        let family = model.groups.families.iter().position(|family| family.name() == quantity.name);
        family.map_or(Row::Slider(Control::Start(ClassId(elements.start))), Row::Starts)
    };
    groups.push(("Starting values".into(), model.gathered_classes().into_iter().map(start).collect()));
    let open = groups.iter().map(|(_, rows)| rows.len()).sum::<usize>() <= MOST_OPEN_SLIDERS;
    groups.push(("Time".into(), vec![Row::Slider(Control::Until)]));
    let untouched = store.watch(|scenario| scenario.values.is_empty());
    let lowered = RwSignal::new(false);
    let (staged, picked) = (Stage::get().is_on, workspace.picked_controls());
    let presenting = store.option(keys::PRESENT);
    let sliders = move || match staged.get() {
        true => picked.get().into_iter().map(|control| view! { <Slider control /> }).collect_view().into_any(),
        false => view! {
            {workspace.built_in().map(|entry| view! { <About entry /> })}
            {groups.iter().cloned().map(|(heading, rows)| view! { <Group heading rows open /> }).collect_view()}
        }
        .into_any(),
    };
    // A phone has room for two sliders, and the one that R₀ is drawn against should be among them.
    let body = NodeRef::<leptos::html::Div>::new();
    Effect::new(move || {
        store.opened.track();
        let Some(body) = body.get() else { return };
        request_animation_frame(move || {
            let Ok(Some(slider)) = body.query_selector(".slider.focused") else { return };
            let (own, room) = (slider.get_bounding_client_rect(), body.get_bounding_client_rect());
            if own.bottom() > room.bottom() || own.top() < room.top() {
                body.set_scroll_top(body.scroll_top() + (own.top() - room.top()) as i32);
            }
        });
    });
    view! {
        <aside class="sidebar" class:lowered=lowered aria-label="Values">
            <div class="sidebar-head">
                <button class="quiet handle" aria-expanded=move || (!lowered.get()).to_string() on:click=move |_| lowered.update(|on| *on = !*on)>
                    "Sliders"
                </button>
                <a class="newcomer" href=first_lesson()>"New here? Start with a lesson"</a>
                <button class="quiet" disabled=untouched on:click=move |_| store.edit(|scenario| scenario.values = Values::default())>
                    "Reset all"
                </button>
            </div>
            <div class="sidebar-body" node_ref=body>
                {sliders}
                <Show when=move || presenting.get()><Later part=Part::Motion /></Show>
                <Legend />
            </div>
        </aside>
    }
}

fn first_lesson() -> String {
    format!("#lesson={}", catalog().lessons[0].name)
}

#[component]
fn Group(heading: String, rows: Vec<Row>, open: bool) -> impl IntoView {
    let seen = RwSignal::new(open);
    let row = |row: &Row| match *row {
        Row::Slider(control) => view! { <Slider control /> }.into_any(),
        Row::Starts(family) => view! { <Starts family /> }.into_any(),
    };
    view! {
        <details class="group" open=open on:toggle=move |_| _ = seen.try_maybe_update(|seen| (!std::mem::replace(seen, true), ()))>
            <summary>{heading}</summary>
            {move || seen.get().then(|| rows.iter().map(row).collect_view())}
        </details>
    }
}

#[component]
fn About(entry: &'static BuiltIn) -> impl IntoView {
    let store = Workspace::get().store;
    let preset = move |preset: &'static Preset| {
        let apply = move |_| {
            store.edit(|scenario| {
                read_pairs(&preset.set).0.iter().for_each(|(name, value)| scenario.values.put(name, Some(*value)))
            })
        };
        view! { <button class="preset" on:click=apply>{preset.label.as_str()}</button> }
    };
    view! {
        <details class="group about">
            <summary>"About this model"</summary>
            <p>{entry.teaches.as_str()}</p>
            {entry.citation.as_deref().map(|citation| view! {
                <p class="note">{citation}</p>
                <p class="note">"The source gives no ranges for the sliders, and no number where we write “our value”."</p>
            })}
        </details>
        {entry.citation.is_none().then(|| view! { <p class="note illustrative">"Illustrative: these values are invented. Put in your own before you use a result."</p> })}
        {entry.presets.iter().map(preset).collect_view()}
    }
}

#[component]
fn Legend() -> impl IntoView {
    let workspace = Workspace::get();
    let lacks_verdict = Memo::new(move |_| {
        let curves =
            workspace.model().leading_parameters().into_iter().filter_map(|parameter| workspace.curve(parameter).ok());
        curves.into_iter().any(|curve| curve.zones.iter().any(|zone| zone.regime == Regime::NoVerdict))
    });
    view! {
        <ul class="legend">
            <li><span class="dies-out"></span>"here R₀ is below 1"</li>
            <li><span class="past-pole"></span>{explained("here it grows even with no transmission")}</li>
            <Show when=move || lacks_verdict.get()><li><span class="no-verdict"></span>"here R₀ has no meaning"</li></Show>
        </ul>
    }
}
