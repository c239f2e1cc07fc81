//! The ways into a model of one's own, and out to other tools.

mod differences;
mod form;
mod groups;
mod mixing;
mod split;
mod table_input;

use leptos::prelude::*;
use leptos::task::spawn_local;
use rnought_api::protocol::{Export, Target};
use rnought_api::scenario::keys;
use rnought_catalog::{Template, catalog};

use crate::state::{Files, Workspace};
use crate::widgets::{Button, ChapterButton, FileButton, Menu, save_text};

const EXPORTS: [(Target, &str, &str); 5] = [
    (Target::Python, "Python (SciPy)", "py"),
    (Target::R, "R (deSolve)", "R"),
    (Target::Matlab, "MATLAB or Octave", "m"),
    (Target::Latex, "LaTeX", "tex"),
    (Target::Sbml, "SBML", "xml"),
];

#[component]
pub fn ModelTools() -> impl IntoView {
    let (workspace, files) = (Workspace::get(), Files::get());
    let (store, editing) = (workspace.store, workspace.store.option(keys::EDIT));
    let template = move |template: &'static Template| view! { <Button run=move || files.edit(template.text.clone())>{template.label.as_str()}</Button> };
    let export = move |(to, label, extension): (Target, &'static str, &'static str)| {
        let run = move || {
            let (Some(case), title) = (workspace.case(), workspace.model().title.clone()) else { return };
            spawn_local(store.activity.during(async move {
                let text = case.ask(Export { to, points: 101 }).await;
                text.map_or_else(
                    |reason| store.notify(reason),
                    |text| save_text(&title, extension, "text/plain", &text),
                );
            }));
        };
        view! { <Button run>{label}</Button> }
    };
    view! {
        <div class="switch wide">
            <Show when=move || !editing.get()><Button class="primary" run=move || store.set_option(keys::EDIT, true)>"Edit this model"</Button></Show>
            <Menu summary="Start from" class="button">{catalog().templates.iter().map(template).collect_view()}<Button run=move || files.edit(String::new())>"Nothing"</Button></Menu>
            <Menu summary="Export" class="button">{EXPORTS.map(export)}</Menu>
            <ChapterButton />
            <split::SplitButton />
            <FileButton take=move |file| files.open(file)>"Open .epi or SBML"</FileButton>
        </div>
    }
}
