//! The window in which a chapter's parts are chosen, and it is written.

mod bifurcations;
mod gather;

use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::protocol::{ChapterFormat, ChapterPart, WriteChapter};
use rnought_words::Words;
use rnought_words::chapter::part_label;

use crate::jobs::{self, Absence, Case, Reporter, Resource};
use crate::state::Workspace;
use crate::widgets::{Button, Display, Toggle, caption, file_name, save_file};
use gather::{Charts, Gatherer};

const WORD: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

#[derive(Clone, PartialEq)]
struct Order {
    parts: Vec<ChapterPart>,
    format: ChapterFormat,
    is_grey: bool,
}

#[component]
pub fn ChapterForm() -> impl IntoView {
    let (workspace, print) = (Workspace::get(), expect_context::<Display>().print);
    let (parts, order) = (RwSignal::new(ChapterPart::ALL.to_vec()), RwSignal::new(None::<Order>));
    let part = move |part: ChapterPart| {
        let set = move |on: bool| {
            parts.update(|parts| if on { parts.push(part) } else { parts.retain(|other| *other != part) });
        };
        view! { <Toggle on=move || parts.read().contains(&part) set>{part_label(part)}</Toggle> }
    };
    let button = move |format: ChapterFormat, label: &'static str| {
        let run = move || order.set(Some(Order { parts: parts.get(), format, is_grey: print.get().is_grey }));
        view! { <Button class="primary" run disabled=move || parts.read().is_empty()>{label}</Button> }
    };
    let set_grey = move |on: bool| print.update(|print| print.is_grey = on);
    view! {
        <div class="stack chapter">
            <p>"The model with its present values, as a chapter for a thesis or a report. Its equations can be edited."</p>
            <Show when=move || workspace.store.outdated.get()>
                <p class="remark" role="alert">"The text in the editor is not a model yet. The chapter is for the last model that worked."</p>
            </Show>
            <fieldset class="ticks"><legend>"Parts"</legend>{ChapterPart::ALL.map(part)}</fieldset>
            <div class="options"><Toggle on=move || print.get().is_grey set=set_grey>"Figures in black and white"</Toggle></div>
            <div class="options">
                {button(ChapterFormat::Word, "Word document")}
                {button(ChapterFormat::Latex, "LaTeX project (zip)")}
            </div>
            <div class="writing" role="status">{move || order.get().map(|own| untrack(|| writing(workspace, own, order)))}</div>
            {caption("To give a value’s unit and source, end its line in the model with a comment such as “# unit: per year; source: Omar (2010)”.")}
        </div>
    }
}

/// The work lasts as long as this is on the page.
fn writing(workspace: Workspace, order: Order, present: RwSignal<Option<Order>>) -> AnyView {
    let charts = Charts::new(workspace, &order.parts);
    let (order, fits) = (StoredValue::new(order), expect_context());
    let job = Resource::new(
        move || workspace.case().filter(|_| charts.are_ready.get()),
        async move |case: Case, reporter: Reporter<String>| -> Result<(), Error> {
            let Some(Order { parts, format, is_grey }) = order.try_get_value() else { return Ok(()) };
            let gatherer = Gatherer { workspace, case, charts, is_grey, reporter: &reporter };
            let chapter = gatherer.chapter(parts, fits).await?;
            let (extension, media_type) = match format {
                ChapterFormat::Word => ("docx", WORD),
                ChapterFormat::Latex => ("zip", "application/zip"),
            };
            let name = file_name(&[&chapter.model.title, "chapter"], extension);
            let file = jobs::write(WriteChapter { chapter, format }).await?;
            if reporter.show(name.clone(), 1.0) {
                save_file(&name, media_type, &file);
            }
            Ok(())
        },
    );
    (move || match job.current() {
        Ok(name) => view! { <p>{format!("Saved as {name}. Read it through before you hand it in.")}</p> }.into_any(),
        Err(Absence::Failed(reason)) => view! { <p class="remark">{reason.words()}</p> }.into_any(),
        Err(Absence::Loading) => view! {
            <label>"Writing… " <progress value=job.progress.share></progress></label>
            <Button class="quiet" run=move || present.set(None)>"Cancel"</Button>
        }
        .into_any(),
    })
    .into_any()
}
