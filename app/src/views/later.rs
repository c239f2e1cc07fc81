//! All that the first view does not need. In a release, whatever only [`build`] reaches is a file of its own,
//! which is fetched when one of these parts first shows.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_solver::internal::scenario::View;
use wasm_split_helpers::SplitLoaderError;

use super::{
    chance, control, data, editor, equilibria, explore, lessons, model, papers, present, saved, sensitivity, share,
    thresholds,
};
use crate::state::Store;

#[derive(Clone, Copy)]
pub enum Part {
    View(View),
    Editor,
    Sbml,
    PresentBar,
    Motion,
    LessonBar,
    Sharing,
    Saved(RwSignal<bool>),
}

fn build(part: Part) -> AnyView {
    match part {
        Part::View(View::Explore) => explore::Explore().into_any(),
        Part::View(View::Thresholds) => thresholds::Thresholds().into_any(),
        Part::View(View::Equilibria) => equilibria::EquilibriaView().into_any(),
        Part::View(View::Sensitivity) => sensitivity::SensitivityView().into_any(),
        Part::View(View::Control) => control::ControlView().into_any(),
        Part::View(View::Chance) => chance::ChanceView().into_any(),
        Part::View(View::Data) => data::DataView().into_any(),
        Part::View(View::Model) => model::ModelView().into_any(),
        Part::View(View::Lessons) => lessons::LessonsPage().into_any(),
        Part::View(View::Papers) => papers::PapersPage().into_any(),
        Part::Editor => editor::EditorPane().into_any(),
        Part::Sbml => editor::SbmlDialog().into_any(),
        Part::PresentBar => present::PresentBar().into_any(),
        Part::Motion => present::Motion().into_any(),
        Part::LessonBar => lessons::LessonBar().into_any(),
        Part::Sharing => share::Ways().into_any(),
        Part::Saved(open) => view! { <saved::Saved open /> }.into_any(),
    }
}

type Builder = fn(Part) -> AnyView;

#[cfg(split)]
#[wasm_split_helpers::wasm_split(later, fallible)]
fn fetch() -> Result<Builder, SplitLoaderError> {
    Ok(build)
}

#[cfg(not(split))]
async fn fetch() -> Result<Builder, SplitLoaderError> {
    Ok(build)
}

thread_local! {
    static BUILDER: ArcRwSignal<Option<Builder>> = ArcRwSignal::new(None);
}

#[component]
pub fn Later(part: Part) -> impl IntoView {
    let (store, builder) = (Store::get(), BUILDER.with(Clone::clone));
    if builder.get_untracked().is_none() {
        spawn_local(store.activity.during(async move {
            match fetch().await {
                Ok(fetched) => {
                    BUILDER.with(|builder| builder.maybe_update(|builder| builder.replace(fetched).is_none()))
                }
                Err(_) => {
                    store.notify("This part of Rnought could not be loaded. Check the connection, and try again.")
                }
            }
        }));
    }
    move || match builder.get() {
        Some(build) => Some(untrack(|| build(part))),
        None => matches!(part, Part::View(_)).then(|| crate::widgets::caption("Working…")),
    }
}
