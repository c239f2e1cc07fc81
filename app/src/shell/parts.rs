//! All that the first view does not need. In a release, whatever only [`build`] reaches is a file of its own,
//! which is fetched when one of these parts first shows.

use futures::FutureExt;
use leptos::prelude::*;
use rnought_api::scenario::View;
use wasm_split_helpers::SplitLoaderError;

use crate::views::{
    chance, chapter, control, data, editor, elements, equilibria, explore, help, lessons, model, opening, papers,
    present, saved, sensitivity, share, thresholds,
};
use crate::widgets::{Builder, Copying, Part, Saving, provide_parts};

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
        Part::Interventions => explore::Interventions().into_any(),
        Part::Target => explore::Target().into_any(),
        Part::Comparison => explore::Comparison().into_any(),
        Part::Sampler => data::Sampler().into_any(),
        Part::Groups(set) => view! { <explore::Groups set /> }.into_any(),
        Part::Elements(family) => view! { <elements::Elements family /> }.into_any(),
        Part::Editor => editor::EditorPane().into_any(),
        Part::Opener => opening::Opener().into_any(),
        Part::PresentBar => present::PresentBar().into_any(),
        Part::Motion => present::Motion().into_any(),
        Part::LessonBar => lessons::LessonBar().into_any(),
        Part::Chapter => chapter::ChapterForm().into_any(),
        Part::Help => help::Help().into_any(),
        Part::RevisionBar => lessons::RevisionBar().into_any(),
        Part::Sharing => share::Ways().into_any(),
        Part::Saving(chart) => view! { <Saving chart /> }.into_any(),
        Part::Copying(table) => view! { <Copying table /> }.into_any(),
        Part::Saved(open) => view! { <saved::Saved open /> }.into_any(),
    }
}

#[cfg(split)]
#[wasm_split_helpers::wasm_split(later, fallible)]
fn fetch() -> Result<Builder, SplitLoaderError> {
    Ok(build)
}

#[cfg(not(split))]
async fn fetch() -> Result<Builder, SplitLoaderError> {
    Ok(build)
}

pub fn provide() {
    provide_parts(|| async { fetch().await.ok() }.boxed_local());
}
