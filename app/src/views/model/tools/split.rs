//! The dialog that splits a model into groups.

use leptos::prelude::*;
use rnought_api::error::NoR0;
use rnought_api::protocol::{MayDiffer, SplitCheck, SplitModel};
use rnought_words::{self as words, Words};

use super::differences::Differences;
use super::form::Form;
use super::groups::Groups;
use super::mixing::MixingChoice;
use crate::jobs::{Absence, Loaded};
use crate::state::{Files, Workspace};
use crate::widgets::{Button, Dialog, Disclosure, why_absent};

#[component]
pub fn SplitButton() -> impl IntoView {
    let (open, form) = (RwSignal::new(false), Form::new());
    view! {
        <Button run=move || open.set(true)>"Split into groups"</Button>
        <Dialog title="Split into groups" class="split" open><Steps form open /></Dialog>
    }
}

#[component]
fn Steps(form: Form, open: RwSignal<bool>) -> impl IntoView {
    let (workspace, files) = (Workspace::get(), Files::get());
    let parameters = workspace.query(|| Some(MayDiffer));
    let question = Memo::new(move |_| form.question(&parameters.current()?));
    let answer = workspace.query(move || question.get().ok());
    // The last answer stays while the next is on its way, but not beside a table that is missing or wrong.
    let shown = Signal::derive(move || match question.get() {
        Err(Absence::Failed(error)) => Err(error.into()),
        _ if form.lacks_matrix() => Err(Absence::Loading),
        _ => answer.result(),
    });
    let ready = move || answer.current().ok().filter(|_| question.read().is_ok());
    let accept = move || {
        let Some(split) = ready() else { return };
        files.edit(split.text.clone());
        open.set(false);
    };
    let text = move || shown.get().map(|split| split.text.clone()).unwrap_or_default();
    let outcome = move || match shown.get() {
        _ if form.lacks_matrix() => view! { <p class="note">"Paste or open a contact matrix."</p> }.into_any(),
        result => outcome(result.as_deref().map_err(Absence::clone)),
    };
    view! {
        <div class="split-steps">
            <Groups form />
            <MixingChoice form imbalance=Signal::derive(move || shown.get().ok()?.imbalance) />
            <Differences form parameters />
            <section class="stack" aria-label="What the split assumes">
                {move || shown.get().ok().map(|split| remarks(&split))}
                <Disclosure summary="Show the new text"><pre tabindex="0">{text}</pre></Disclosure>
            </section>
        </div>
        <div class="split-foot">
            <div role="status" class:behind=move || ready().is_none()>{outcome}</div>
            <Button class="primary" disabled=Signal::derive(move || ready().is_none()) run=accept>"Split"</Button>
        </div>
    }
}

fn outcome(result: Loaded<&SplitModel>) -> AnyView {
    let split = match result {
        Ok(split) => split,
        Err(absence) => {
            return view! { <p class="remark" class:note=absence == Absence::Loading>{why_absent(&absence)}</p> }
                .into_any();
        }
    };
    let r0 = |found: &Result<f64, NoR0>| words::r0(found.clone().unwrap_or(f64::NAN));
    let is_checked = split.check == SplitCheck::Agrees;
    let doubts = match split.doubts.len() {
        _ if !is_checked => " The check did not pass: see the notes.".into(),
        0 => String::new(),
        1 => " See the note above.".into(),
        count => format!(" See the {count} notes above."),
    };
    view! {
        <p>"R₀ is " <strong class="after">{r0(&split.r0_after)}</strong> " with groups, and " <span class="before">{r0(&split.r0_before)}</span> " without."</p>
        <p class=if is_checked { "note" } else { "remark" }>{format!("{} classes.{doubts}", words::number::significant(split.classes as f64, 9))}</p>
    }
    .into_any()
}

fn remarks(split: &SplitModel) -> AnyView {
    let is_checked = split.check == SplitCheck::Agrees;
    let lost_r0 = split.r0_after.as_ref().err().filter(|_| split.r0_before.is_ok()).map(Words::words);
    let failed = (!is_checked).then(|| words::split::check(&split.check));
    let doubts = failed.into_iter().chain(lost_r0).chain(split.doubts.iter().map(Words::words));
    view! {
        {doubts.map(|doubt| view! { <p class="split-doubt">{doubt}</p> }).collect_view()}
        <p class="note">"Nobody changes group, so nobody grows older. The new text has your sliders’ values. " {is_checked.then(|| words::split::check(&split.check))}</p>
    }
    .into_any()
}
