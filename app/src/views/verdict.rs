//! R₀ and what it means, in words that agree with the chart.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{
    self, Description, Exploration, Fate, Paths, Regime, Stability, SteadyStates,
};

use crate::state::Workspace;
use crate::words;

/// A rise smaller than this would not show on the chart.
const VISIBLE_RISE: f64 = 1.02;

#[derive(Debug, Clone, Default, PartialEq)]
struct Wording {
    r0: String,
    tone: &'static str,
    headline: &'static str,
    detail: String,
    /// Where the run from the given start does otherwise, or R₀ holds only in part.
    caveat: String,
}

#[component]
pub fn Verdict() -> impl IntoView {
    let workspace = Workspace::get();
    let wording = Memo::new(move |_| match workspace.exploration.response() {
        Some(Ok(exploration)) => wording(&workspace.model(), &exploration),
        Some(Err(detail)) => Wording { r0: "undefined".into(), headline: "No result.", detail, ..Wording::default() },
        None => Wording { r0: "…".into(), ..Wording::default() },
    });
    let labels = workspace.store.watch(move |scenario| scenario.run_labels(&workspace.model()));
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
        if workspace.store.is_dragging() || workspace.exploration.behind.get() {
            return last.cloned().unwrap_or_default();
        }
        wording.with(|w| format!("R₀ is {}. {} {} {}", w.r0, w.headline, w.detail, w.caveat))
    });
    view! {
        <section class=move || format!("verdict {}", wording.read().tone) aria-label="Verdict">
            <details class="menu r0" class:long=move || { wording.read().r0.len() > 7 }>
                <summary title="What is R₀?">
                    "R" <sub>"0"</sub> {move || if wording.read().r0 == "undefined" { " is " } else { " = " }}
                    <output name="r0" aria-live="off">{move || wording.read().r0.clone()}</output>
                </summary>
                <div>
                    <p>"R₀ is the number of new infections that one case causes in a population where nobody else is infected. Above 1, a few cases grow into an epidemic; below 1, they die out."</p>
                </div>
            </details>
            <div class="words">
                <p><strong>{move || wording.read().headline}</strong> " " {move || wording.read().detail.clone()}</p>
                <p class="caveat">{move || wording.read().caveat.clone()}</p>
                <p class="note">{compared}</p>
            </div>
            <p class="unseen" aria-live="polite" aria-atomic="true">{announcement}</p>
        </section>
    }
}

fn wording(model: &Description, Exploration { verdict, paths, steady, .. }: &Exploration) -> Wording {
    let pace = words::duration(model, verdict.doubling_time);
    let reason = verdict.r0.clone().err().unwrap_or_default();
    let contrary = paths.as_ref().ok().and_then(|paths| contrary_course(model, verdict, paths));
    let (tone, headline, detail) = match verdict.regime {
        Regime::TakesHold if contrary.is_some() => {
            ("grows", "A few cases would take hold.", format!("They would double every {pace}. {reason}"))
        }
        Regime::TakesHold => {
            ("grows", "The epidemic takes hold.", format!("Early infections double every {pace}. {reason}"))
        }
        Regime::DiesOut if contrary.is_some() => {
            ("fades", "A few cases would die out.", format!("They would halve every {pace}. {reason}"))
        }
        Regime::DiesOut => ("fades", "The epidemic dies out.", format!("The last cases halve every {pace}. {reason}")),
        Regime::PastPole => {
            ("grows", "Infection grows anyway.", format!("{reason} A few cases would double every {pace}."))
        }
        Regime::Balanced => ("", "On the threshold.", format!("A few cases neither grow nor fade. {reason}")),
        Regime::NoVerdict => ("", "No verdict.", reason),
    };
    let mut caveats = Vec::from_iter(contrary);
    let unchanging = !verdict.at_start_time && paths.as_ref().is_ok_and(|paths| !paths.intervened);
    let detail = format!(
        "{} {}",
        detail.trim_end(),
        steady.as_ref().filter(|_| unchanging).and_then(|steady| settling(steady, verdict.regime)).unwrap_or_default()
    );
    let lasting =
        steady.iter().flat_map(|steady| &steady.endemic).find(|endemic| endemic.stability == Stability::Stable);
    if let Some(endemic) = lasting.filter(|_| verdict.regime == Regime::DiesOut) {
        caveats.push(format!(
            "Although R₀ is below 1, a large outbreak can persist, with {} infected.",
            percent(endemic.prevalence, 2)
        ));
    }
    if verdict.regime.is_verdict() {
        if verdict.at_start_time {
            caveats.push("Rates change with time, and R₀ is for the start.".into());
        }
        if paths.as_ref().is_ok_and(|paths| paths.intervened) {
            caveats.push("R₀ is for the values before any intervention.".into());
        }
    }
    let r0 = words::r0(verdict.r0.clone().unwrap_or(f64::NAN));
    Wording { r0, tone, headline, detail: detail.trim_end().into(), caveat: caveats.join(" ") }
}

/// Where the run from the given start ends up.
fn settling(steady: &SteadyStates, regime: Regime) -> Option<String> {
    let circles =
        !steady.endemic.is_empty() && steady.endemic.iter().all(|endemic| endemic.stability != Stability::Stable);
    Some(match (steady.fate, regime) {
        (Fate::Settles(index), _) if steady.endemic[index].prevalence > 0.0 => {
            format!(
                "In the long run it settles with {} of people infected.",
                percent(steady.endemic[index].prevalence, 2)
            )
        }
        (_, Regime::DiesOut | Regime::Balanced | Regime::NoVerdict) => return None,
        (Fate::Unbounded, _) => "It never settles: the population grows without bound.".into(),
        (Fate::Dwindles, _) => "It never settles: the population shrinks for ever.".into(),
        _ if circles => "It has no stable level to settle at.".into(),
        _ => return None,
    })
}

/// R₀ is about a few cases in a disease-free population. This says where the run does otherwise.
fn contrary_course(model: &Description, verdict: &protocol::Verdict, paths: &Paths) -> Option<String> {
    let course = &paths.course;
    let counted = words::listed(course.classes.iter().map(|&class| shown(&model.classes[class].quantity.name)));
    let cause = if verdict.start_is_far && !paths.intervened && !verdict.at_start_time {
        ", because the start is far from the disease-free state"
    } else {
        ""
    };
    let (climbs, still_climbing) = (course.peak > VISIBLE_RISE * course.start, course.peak_time == course.end_time);
    let long_enough = course.end_time - model.span.0 > 5.0 * verdict.doubling_time;
    let rise = || rise(course.peak / course.start);
    let happening = match verdict.regime {
        Regime::NoVerdict | Regime::Balanced => return None,
        _ if course.peak == 0.0 => {
            return Some("Nobody infectious is there at the start, so the chart shows no epidemic.".into());
        }
        Regime::DiesOut if climbs && still_climbing => format!("climb {} and are still climbing at the end", rise()),
        Regime::DiesOut if climbs => {
            format!("first climb {}, until {}", rise(), words::moment(model, course.peak_time))
        }
        Regime::DiesOut if long_enough && course.end > 0.5 * course.start => "persist".into(),
        Regime::TakesHold | Regime::PastPole if !climbs && course.end < course.start => "fall".into(),
        Regime::TakesHold | Regime::PastPole if paths.intervened && course.end < 0.01 * course.start => {
            "rise and then fade".into()
        }
        _ => return None,
    };
    Some(format!("Yet in this run infections ({counted}) {happening}{cause}."))
}

/// `by 30%`, `fifteenfold`, `120-fold`.
fn rise(factor: f64) -> String {
    #[rustfmt::skip]
    const COUNTS: [&str; 18] = [
        "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen", "fourteen",
        "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty",
    ];
    match factor {
        ..2.75 => format!("by {}", percent(factor - 1.0, 2)),
        ..20.5 => format!("{}fold", COUNTS[factor.round() as usize - 3]),
        f64::INFINITY => "from none".into(),
        _ => format!("{}-fold", significant(factor, 2)),
    }
}
