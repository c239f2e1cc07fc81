//! The run over time, as it follows the sliders.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::error::BadValue;
use rnought_api::protocol::Explore;

use super::{Charted, Shown};
use crate::chart::Chart;
use crate::jobs::{Loaded, Resource};
use crate::state::{Control, Stage, Workspace};

/// The chart as it follows the sliders, and what shapes it.
pub fn run_chart(workspace: Workspace) -> (Memo<Loaded<Chart>>, Memo<Shown>) {
    let (store, played) = (workspace.store, Stage::get().played);
    let charted = Arc::new(Charted::new(&workspace.model()));
    let shown = store.watch(move |scenario| Shown::of(&workspace.model(), charted.clone(), scenario));
    // Like the axes, the panels hold still during a drag.
    let groups = Memo::new(move |last: Option<&Vec<Vec<usize>>>| {
        match last.filter(|last| store.is_dragging() && !last.is_empty()) {
            Some(last) => last.clone(),
            None => workspace
                .exploration
                .answer()
                .and_then(|answer| Some(shown.read().groups(answer.paths.as_ref().ok()?)))
                .unwrap_or_default(),
        }
    });
    let aligned = Resource::ask_alone(move || shown.read().to_align());
    let untouched = Resource::ask(move || {
        let mut case = workspace.case().filter(|_| shown.read().has_untouched)?;
        case.values.changes.clear();
        Some((case, Explore { extra: workspace.extra.get(), ..Explore::default() }))
    });
    let until = Memo::new(move |_| workspace.value(Control::Until));
    let chart = Memo::new(move |_| {
        let (answer, others) = (workspace.exploration.result()?, workspace.other_runs());
        let untouched = untouched.answer().filter(|_| shown.read().has_untouched);
        let others = others.iter().map(Option::as_ref).chain(untouched.as_deref().map(Some));
        let others = others.map(|other| other?.paths.as_ref().ok());
        let runs: Vec<_> = [Some(answer.paths.as_ref().map_err(BadValue::clone)?)].into_iter().chain(others).collect();
        let (chart, start) = (
            shown.read().chart(
                &workspace.model(),
                &runs,
                &groups.read(),
                until.get(),
                aligned.current().ok().as_deref(),
            )?,
            workspace.model().span.0,
        );
        Ok(if played.get() < 1.0 { chart.up_to(start + played.get() * (until.get() - start)) } else { chart })
    });
    (chart, shown)
}
