//! R₀, what the run does, and what the one means for the other.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::{NoCycle, NoR0};
use rnought_api::protocol::{
    Basis, Contest, EachR0, Exploration, FindDiseases, FindPeriod, LongRun, Regime, SteadyStates,
};
use rnought_api::scenario::{Scenario, Source};
use rnought_words as words;
use rnought_words::{Story, Words, diseases, seasons};

use crate::jobs::{Absence, Case, Resource};
use crate::state::Workspace;
use crate::widgets::{Button, explained};

/// Invasion numbers need several searches for equilibria. A larger model has them only in the Thresholds tab.
const MOST_CLASSES_CONTESTED: usize = 100;

#[derive(Debug, Clone, Default, PartialEq)]
struct Wording {
    r0: String,
    tone: &'static str,
    story: Story,
    is_cycle: bool,
}

#[component]
pub fn Verdict() -> impl IntoView {
    let workspace = Workspace::get();
    // The steady states take too long to follow a drag, and the first picture does not wait for their code.
    let has_run = Memo::new(move |_| workspace.exploration.answer().is_some());
    let steady =
        Resource::ask(move || Some(((has_run.get() && !workspace.moving.get()).then(|| workspace.case())??, LongRun)));
    let steady = move || steady.current().ok().filter(|_| !workspace.exploration.stale.get());
    let wording = Memo::new(move |_| match workspace.exploration.result() {
        Ok(exploration) => wording(&workspace.model(), &exploration, steady().as_deref()),
        Err(Absence::Failed(error)) => Wording {
            r0: "undefined".into(),
            tone: "",
            story: Story { headline: "No result.", run: error.words(), ..Story::default() },
            is_cycle: false,
        },
        Err(Absence::Loading) => Wording { r0: "…".into(), ..Wording::default() },
    });
    let labels = workspace.store.watch(move |scenario| words::run_labels(&workspace.model(), scenario));
    let compared = move || {
        let r0 = |run: &Option<Exploration>| {
            words::r0(run.as_ref().and_then(|run| run.verdict.r0.clone().ok()).unwrap_or(f64::NAN))
        };
        let runs: Vec<String> = workspace
            .other_runs()
            .iter()
            .zip(labels.get().into_iter().skip(1))
            .map(|(run, label)| format!("{label} (R₀ {})", r0(run)))
            .collect();
        (!runs.is_empty()).then(|| format!("Compared with {}.", words::listed(runs)))
    };
    // A screen reader hears the verdict once a drag has ended, not at every step of it.
    let announcement = Memo::new(move |last: Option<&String>| {
        if workspace.store.is_dragging() || workspace.exploration.stale.get() {
            return last.cloned().unwrap_or_default();
        }
        let Wording { r0, story: Story { headline, run, meaning, notes }, .. } = wording.get();
        format!("R₀ is {r0}. {headline} {run} {meaning} {}", notes.join(" "))
    });
    // Nobody reads a paragraph that changes at every frame, and laying it out is slow. It is hidden until the rest.
    let is_waiting = Memo::new(move |was: Option<&bool>| {
        workspace.moving.get() || (was == Some(&true) && workspace.exploration.stale.get())
    });
    let part = move |read: fn(&Wording) -> String| {
        Memo::new(move |last: Option<&String>| match (is_waiting.get(), last) {
            (true, Some(last)) => last.clone(),
            _ => read(&wording.read()),
        })
    };
    let (run, meaning) = (part(|wording| wording.story.run.clone()), part(|wording| wording.story.meaning.clone()));
    let notes = part(|wording| wording.story.notes.join(" "));
    // A phone leaves the meaning out until it is asked for, unless that is all there is to say.
    let is_open = RwSignal::new(false);
    let can_fold = move || !run.read().is_empty() && !meaning.read().is_empty();
    let has_notes = move || !notes.read().is_empty();
    let opener = move || match (is_open.get(), has_notes()) {
        (true, _) => "Show less",
        (false, true) => "Read the notes",
        (false, false) => "Read more",
    };
    view! {
        <section class=move || format!("verdict {}", wording.read().tone) aria-label="Verdict">
            <details class="menu r0" class:long=move || { wording.read().r0.len() > 7 }>
                <summary title="What is R₀?">
                    "R" <sub>"0"</sub> {move || if wording.read().r0 == "undefined" { " is " } else { " = " }}
                    <output name="r0" aria-live="off">{move || wording.read().r0.clone()}</output>
                </summary>
                <div>
                    <p>"R₀ is the number of new infections that one case causes in a population where nobody else is infected. Above 1, a few cases grow into an epidemic; below 1, they die out."</p>
                    {move || wording.read().is_cycle.then(|| view! { <p>{seasons::CYCLE_MEANING}</p> })}
                    {workspace.model().has_diseases().then(|| view! { <p>{diseases::WHOLE_MEANING}</p> })}
                </div>
            </details>
            <div class="words" class:waiting=is_waiting class:folded=move || can_fold() && !is_open.get()>
                <p class="run"><strong>{move || wording.read().story.headline}</strong> " " <span>{move || explained(&run.read())}</span></p>
                {workspace.model().has_diseases().then(EachDisease)}
                <p class="meaning">
                    {move || explained(&meaning.read())} " "
                    <span class="remark">{move || explained(&notes.read())}</span>
                    <PeriodOffer />
                    <DiseaseOffer />
                </p>
                <p class="note">{compared}</p>
            </div>
            <button class="quiet opener" class:remark=has_notes hidden=move || !can_fold() aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|open| *open = !*open)>
                {opener}
            </button>
            <p class="unseen" aria-live="polite" aria-atomic="true">{announcement}</p>
        </section>
    }
}

/// Where the rates repeat but the text does not say so, one press adds the line.
#[component]
fn PeriodOffer() -> impl IntoView {
    let workspace = Workspace::get();
    let may_need = Memo::new(move |_| {
        workspace.exploration.answer().is_some_and(|answer| {
            answer.verdict.basis == Basis::Start
                || matches!(answer.verdict.r0, Err(NoR0::Cycle(NoCycle::RateChanges(_))))
        })
    });
    let found = Resource::ask(move || {
        Some(((may_need.get() && !workspace.moving.get()).then(|| workspace.case())??, FindPeriod))
    });
    move || {
        let offer = (*found.answer().filter(|_| may_need.get())?).clone()?;
        let (store, text) = (workspace.store, Source::Text(offer.text.as_str().into()));
        let run = move || store.open(Scenario { model: text.clone(), ..store.now() });
        Some(view! {
            " The rates repeat. For R₀ over a whole cycle: "
            <Button class="offer" run>{format!("Add “{}”", offer.line)}</Button>
        })
    }
}

/// Each disease's R₀, and where that misleads.
#[component]
fn EachDisease() -> impl IntoView {
    let workspace = Workspace::get();
    let alone = workspace.query(|| Some(EachR0));
    let is_small = workspace.model().classes.len() <= MOST_CLASSES_CONTESTED;
    let standings = workspace.query(move || (is_small && !workspace.moving.get()).then_some(Contest));
    let surprise =
        move || diseases::surprise(&workspace.model(), &*standings.current().ok()?).map(|text| explained(&text));
    view! {
        <p class="diseases">
            <strong>{move || alone.answer().map(|alone| diseases::each_r0(&workspace.model(), &alone))}</strong>
            " " <span>{surprise} {(!is_small).then_some(diseases::ALONE)}</span>
        </p>
    }
}

/// Where infections spread apart from each other but the text does not name them, one press adds the lines.
#[component]
fn DiseaseOffer() -> impl IntoView {
    let (workspace, model) = (Workspace::get(), Workspace::get().model());
    let may_need = !model.has_diseases()
        && workspace.built_in().is_none()
        && model.classes.iter().filter(|class| class.infected).count() > 1;
    // The answer depends on the text alone, and the first picture does not wait for it.
    let has_run = Memo::new(move |_| workspace.exploration.answer().is_some());
    let found =
        Resource::ask(move || (may_need && has_run.get()).then(|| (Case::of(workspace.source()), FindDiseases)));
    move || {
        let offer = (*found.answer()?).clone()?;
        let (store, text) = (workspace.store, Source::Text(offer.text.as_str().into()));
        let run = move || store.open(Scenario { model: text.clone(), ..store.now() });
        Some(view! { " " {diseases::OFFER} " " <Button class="offer" run>"Give each its own R₀"</Button> })
    }
}

fn wording(model: &Description, exploration: &Exploration, steady: Option<&SteadyStates>) -> Wording {
    let tone = match exploration.verdict.regime {
        Regime::TakesHold | Regime::PastPole => "grows",
        Regime::DiesOut => "fades",
        Regime::Balanced | Regime::NoVerdict => "",
    };
    Wording {
        r0: words::r0(exploration.verdict.r0.clone().unwrap_or(f64::NAN)),
        tone,
        story: Story::of(model, exploration, steady),
        is_cycle: exploration.verdict.basis.is_cycle(),
    }
}
