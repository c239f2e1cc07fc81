//! The analysis in symbols, each step with what it shows. The page and the chapter have the same text.

mod control;
mod endemic;
mod setting;
mod stability;
mod text;
mod threshold;

use rnought_api::prose::Section;
use rnought_api::protocol::{Analysis, ClosedForms, Findings, Found, Gap};

pub use control::optimality;

use crate::phrases::without_advice;
use crate::{Words, listed};
use text::Text;

pub fn sections(analysis: &Analysis) -> Vec<Section> {
    let mut sections = match &analysis.findings {
        Ok(findings) => steps(findings),
        Err(_) => vec![step("The analysis in symbols", &analysis.findings, |_, _| ())],
    };
    sections.extend(analysis.control.iter().map(|found| found.as_ref().map_or_else(control::refusal, optimality)));
    sections
}

fn steps(found: &Findings) -> Vec<Section> {
    let r0 = &found.premises.r0;
    let region = found.region.as_ref().ok().map(|region| &region.name);
    let mut sections = vec![
        step("Assumptions", &Ok(&found.premises), |text, own| setting::premises(text, own)),
        step("No class goes negative", &found.positivity, setting::positivity),
        step("The bounded region", &found.region, setting::region),
        step("The disease-free equilibrium", &found.disease_free, setting::disease_free),
    ];
    // What rests on it has no formula for the same reason.
    if found.disease_free.is_err() {
        let mut rest = Text::titled("The reproduction number and what follows");
        rest.say("The next-generation matrix, stability, the endemic equilibria and the sensitivity indices all start from a disease-free equilibrium, so none of them is given in symbols.", &[]);
        sections.push(rest.done());
        return sections;
    }
    sections
        .push(step("The reproduction number", &found.generations, |text, own| threshold::generations(text, own, r0)));
    match (&found.local, &found.global, &found.endemic) {
        (Err(_), Err(_), Err(_)) => {
            sections.push(step("Stability and the endemic equilibrium", &found.local, |_, _| ()));
        }
        _ => sections.extend([
            step("Local stability", &found.local, |text, own| stability::local(text, own, r0)),
            step("Global stability", &found.global, |text, own| stability::global(text, own, r0, region)),
            step("The endemic equilibrium", &found.endemic, |text, own| {
                endemic::equilibria(text, own, &found.premises.sinks)
            }),
            step("The direction of the bifurcation", &found.endemic, |text, own| endemic::directions(text, own)),
        ]),
    }
    sections
        .push(step("Sensitivity indices", &found.indices, |text, own| threshold::indices(text, own, &found.premises)));
    sections
}

fn step<T>(title: &str, found: &Found<T>, write: impl FnOnce(&mut Text, &T)) -> Section {
    let mut text = Text::titled(title);
    match found {
        Ok(found) => write(&mut text, found),
        Err(gap) => text.say("#", &[text::Words(&gap.words())]),
    }
    text.done()
}

impl Words for Gap {
    fn words(&self) -> String {
        match self {
            Self::MoreClasses(most) => format!("Formulas are sought for models of up to {most} classes, and this one has more."),
            Self::TooLong => "The formulas became too long to derive. A closed form may still exist.".into(),
            Self::NotFound => "No closed form was found that agrees with the numbers. One may still exist.".into(),
            Self::ChangesWithTime => "This step is for a model that can come to rest. In this one, the rates change with time or events repeat.".into(),
            Self::NoR0(reason) => without_advice(&reason.words()),
        }
    }
}

/// What the command says beside its formulas.
pub fn formula_notes(forms: &ClosedForms) -> Vec<String> {
    let [conditions, held] = [&forms.conditions, &forms.held].map(|all| (!all.is_empty()).then(|| all.join("; ")));
    let notes = [
        forms.gap.as_ref().map(|gap| format!("R₀ has no formula here. {}", gap.words())),
        conditions.map(|all| format!("The formulas take every parameter to be positive, and also: {all}.")),
        held.map(|_| format!("The formulas hold only while these stay at 0: {}.", listed(forms.held.iter().cloned()))),
        forms.is_frozen.then(|| "Rates that change with time are taken at the start.".into()),
        forms.endemic.as_ref().map(|_| "The endemic state exists only where its formulas are positive.".into()),
    ];
    notes.into_iter().flatten().collect()
}
