//! One class against another, from several starts.

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::error::PageError;
use rnought_api::protocol::{PhasePlane, Stability, SteadyStates};
use rnought_api::scenario::form::MOST_NUMBERS;
use rnought_api::scenario::keys;
use rnought_words as words;

use super::named;
use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Pick, Stroke, zipped};
use crate::jobs::Resource;
use crate::lists;
use crate::state::{Gesture, Workspace};
use crate::widgets::{Button, ChartCard, Select};

#[component]
pub fn PhasePlaneCard(states: Resource<SteadyStates>) -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let classes = store.watch(move |scenario| {
        let model = workspace.model();
        let named: Vec<ClassId> = scenario.options.plane.iter().filter_map(|name| model.class(name)).take(2).collect();
        let first_infected = model.class_ids().skip(1).find(|&class| model.classes[class].infected);
        named.try_into().unwrap_or([ClassId(0), first_infected.unwrap_or(ClassId(model.classes.len() - 1))])
    });
    let starts = store.option(keys::STARTS);
    let paths = workspace.query(move || Some(PhasePlane { classes: classes.get(), starts: starts.get() }));
    let labels = store.watch(move |scenario| words::run_labels(&workspace.model(), scenario));
    let chart = Memo::new(move |_| {
        let (model, paths, states, [x, y]) = (workspace.model(), paths.result()?, states.result()?, classes.get());
        if x == y {
            return Err(PageError::NeedsTwoClasses.into());
        }
        let (all, mut layers) = (named(&model, &states), Vec::new());
        for (index, path) in paths.iter().enumerate().rev() {
            let (name, ink, stroke) = if index == 0 {
                ("The present run".into(), Ink::Series(0), Stroke::Solid)
            } else {
                (format!("Run {}", index + 1), Ink::Muted, Stroke::Thin)
            };
            let kind = if index == 0 { "" } else { "From other starts" }.into();
            layers.push(Line { stroke, kind, ..Line::new(name, ink, path.clone()) }.into());
            layers.push(
                Line { stroke: Stroke::Dots, ..Line::new("", ink, path.iter().take(1).copied().collect()) }.into(),
            );
        }
        for (index, other) in workspace.other_runs().iter().enumerate() {
            let paths = other.iter().flat_map(|run| &run.paths);
            layers.extend(paths.map(|paths| {
                Line {
                    stroke: Stroke::Faint(index),
                    key: labels.read().get(index + 1).cloned().unwrap_or_default(),
                    ..Line::new(
                        format!("Compared run {}", index + 1),
                        Ink::run(index + 1),
                        zipped(&paths.classes[x], &paths.classes[y]),
                    )
                }
                .into()
            }));
        }
        let marks = all
            .iter()
            .map(|(name, found)| ((found.state[x], found.state[y]), name, found.stability == Stability::Stable));
        layers.extend(marks.clone().map(|(at, name, filled)| Layer::Mark {
            at,
            ink: Ink::Danger,
            filled,
            label: name.clone(),
        }));
        // The other runs may go far out, and would leave this one too small to see.
        let main = paths[0].iter().copied().chain(marks.map(|mark| mark.0)).chain(starts.get());
        let reach = main.fold((0.0, 0.0), |(x, y), point| (point.0.max(x), point.1.max(y)));
        let axis = |class: ClassId, reach: f64| Axis {
            extent: Extent::Around(0.0, 1.05 * reach),
            ..Axis::titled(words::axis_title(&model.classes[class].quantity))
        };
        let of_marks = if all.is_empty() { "" } else { " A filled mark is a stable equilibrium." };
        let footnote = format!("Each run starts at a dot and is followed for four time spans.{of_marks}");
        let summary = format!("{footnote} Click to start another run.");
        Ok(Chart::new("Phase plane", summary, axis(x, reach.0), axis(y, reach.1), layers)
            .with_footnote(footnote)
            .plane())
    });
    let drag = Callback::new(move |Pick { at, first, .. }| {
        store.adjust(Gesture::Drag, "phase-plane", |scenario| {
            let starts = &mut scenario.options.starts;
            // A drag moves the start that it made.
            if !first {
                starts.pop();
            }
            starts.push(at);
            starts.drain(..starts.len().saturating_sub(MOST_NUMBERS / 2));
        });
    });
    let select = move |axis: usize, label: &'static str| {
        let name = move |class: ClassId| workspace.model().classes[class].quantity.name.clone();
        let set = move |chosen: String| {
            let mut names = classes.get().map(name);
            if names[1 - axis] == chosen {
                names.swap(0, 1)
            } else {
                names[axis] = chosen
            }
            store.edit(|scenario| {
                scenario.options.plane = names.into();
                scenario.options.starts.clear();
            });
        };
        let choices = lists::quantities(workspace.model().classes.iter().map(|class| &class.quantity));
        view! { <Select label choices chosen=move || name(classes.get()[axis]) set /> }
    };
    view! {
        <ChartCard title="Phase plane" id="phase-plane" chart drag stale=paths.stale summarised=true>
            <div class="options">
                {select(0, "Across")}{select(1, "Up")}
                <Button class="quiet" disabled=move || starts.get().is_empty() run=move || store.set_option(keys::STARTS, Vec::new())>"Clear added runs"</Button>
            </div>
        </ChartCard>
    }
}
