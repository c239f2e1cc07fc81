//! The pane in which a model is written. It stands outside the workbench, which each new model rebuilds.

mod proposal;

mod writing;

use leptos::prelude::*;
use rnought_api::error::Fix;
use rnought_api::protocol::{Problem, Rewrite};
use rnought_api::scenario::keys;
use rnought_words::{Words, fix_label};

use crate::state::Store;
use crate::widgets::{Button, CodeEditor, Disclosure, LanguageCard};
use proposal::ProposalPanel;
use writing::Writing;

const EXAMPLE: &str = "dS/dt = -βSI/N
dI/dt = βSI/N - γI
dR/dt = γI
β = 0.3 per day, γ = 0.1 per day
S(0) = 990, I(0) = 10, R(0) = 0
";

#[component]
pub fn EditorPane() -> impl IntoView {
    let (store, writing) = (Store::get(), Writing::start());
    let model = move || store.model.get().map(|(_, model)| model);
    let is_blank = Memo::new(move |_| writing.text.read().trim().is_empty());
    let can_write_back = store.watch(move |scenario| !scenario.values.is_empty() && !store.outdated.get());
    let has_equations = move || !store.outdated.get() && model().is_some_and(|model| model.inferred_flows > 0);
    let problem = move |Problem { line, cause, is_error, fixes, .. }| {
        let fix = |fix: Fix| {
            let label = fix_label(&fix);
            view! { <Button run=move || writing.fix(&fix)>{label}</Button> }
        };
        view! { <li class:error=is_error>{format!("Line {line}: {} ", cause.words())}{fixes.into_iter().map(fix).collect_view()}</li> }
    };
    let proposes = RwSignal::new(false);
    // A proposal says more than the errors of bare equations would.
    let problems = Signal::derive(move || {
        writing.checked.with(|(text, problems)| {
            (text.clone(), if proposes.get() || text.trim().is_empty() { Vec::new() } else { problems.clone() })
        })
    });
    view! {
        <section class="editor" class:proposing=move || proposes.get() || is_blank.get() aria-label="Editor">
            <div class="options">
                <Button class="quiet" run=move || writing.save()>"Save as .epi"</Button>
                <Show when=move || can_write_back.get()><Button class="quiet" run=move || writing.rewrite(Rewrite::WithValues)>"Write the sliders into the text"</Button></Show>
                <Show when=move || store.outdated.get()><Button class="quiet" run=move || writing.set_aside()>"Back to the last good text"</Button></Show>
                <Show when=has_equations><Button class="quiet" run=move || writing.rewrite(Rewrite::AsFlows)>"Rewrite as flows"</Button></Show>
                <Button class="close" run=move || store.set_option(keys::EDIT, false)>"Close"</Button>
            </div>
            <CodeEditor text=writing.text typed=move |text| writing.typed(text) problems />
            <div class="findings" tabindex="0" role="group" aria-label="What was found in the text">
                <Show when=move || is_blank.get()>
                    <div class="stack">
                        <h2>"Type or paste your equations above"</h2>
                        <p>"Plain text, LaTeX and lines from a PDF all work. You will see how they were read before they are used. For example:"</p>
                        <pre>{EXAMPLE}</pre>
                        <div class="options"><Button run=move || writing.typed(EXAMPLE.into())>"Try this example"</Button></div>
                    </div>
                </Show>
                <ProposalPanel writing proposes />
                <ul aria-live="polite">{move || problems.get().1.into_iter().take(20).map(problem).collect_view()}</ul>
                <Show when=move || !proposes.get() && !is_blank.get() && problems.read().1.is_empty()>
                    <p class="note">"To start a new model, replace the text with a paper’s equations."</p>
                </Show>
                <Show when=move || !proposes.get()><Disclosure summary="The language at a glance"><LanguageCard /></Disclosure></Show>
            </div>
        </section>
    }
}
