//! Two or more diseases in one model: their names, their numbers, and who persists.

use rnought_api::description::Description;
use rnought_api::error::NoR0;
use rnought_api::name::shown;
use rnought_api::protocol::{
    Curve, DiseaseDoubt, DiseaseOffer, DiseaseSet, Invasion, InvasionNumbers, Persistence, Regime, Spread, Standings,
};

use crate::number::{percent, significant};
use crate::{Words, capitalised, listed};

/// A longer description is no name, and would not fit on a chart.
const LONGEST_NAME: usize = 20;

pub const NUMBERS_MEANING: &str = "R₀ is for a few cases where nobody has any infection. The invasion number is for a few cases where the other diseases have settled. Above 1, they spread.";
pub const WHOLE_MEANING: &str = "With several diseases, this number is that of the strongest. The Thresholds tab has each one’s own, and who persists.";
pub const ALONE: &str = "Each is with no other infection. The Thresholds tab says who persists.";
pub const OFFER: &str = "This model seems to hold separate infections, and R₀ is that of the strongest.";

pub fn name(model: &Description, disease: usize) -> String {
    let quantity = &model.diseases[disease].0;
    match quantity.description.chars().count() {
        1..=LONGEST_NAME => quantity.description.clone(),
        // The Delta variant is a word, and not a letter. Neither digit of H1N1 is a subscript.
        _ if !quantity.name.contains('_') && quantity.name.chars().filter(char::is_ascii_digit).count() != 1 => {
            quantity.name.clone()
        }
        _ => shown(&quantity.name),
    }
}

/// `R₀ of TB`, or `R₀` for the whole model.
pub fn r0_of(model: &Description, disease: Option<usize>) -> String {
    disease.map_or("R₀".into(), |disease| format!("R₀ of {}", name(model, disease)))
}

/// To start a sentence.
pub fn few_cases(model: &Description, disease: Option<usize>) -> String {
    let of = |disease| format!("With no other infection, a few cases of {}", name(model, disease));
    disease.map_or("A few cases".into(), of)
}

/// The name of an equilibrium with infection in it.
pub fn equilibrium(model: &Description, state: &[f64]) -> String {
    match model.diseases_in(state) {
        DiseaseSet::NONE => "Endemic".into(),
        present => capitalised(&who(model, present)),
    }
}

fn names(model: &Description, set: DiseaseSet) -> String {
    listed(set.members().into_iter().map(|disease| name(model, disease)))
}

/// `TB only`, `HIV and TB`, `neither`.
pub fn who(model: &Description, set: DiseaseSet) -> String {
    match (set.members().len(), model.diseases.len()) {
        (0, 2) => "neither".into(),
        (0, _) => "none".into(),
        (1, 2..) => format!("{} only", names(model, set)),
        _ => names(model, set),
    }
}

/// Two decimals, or as many more as tell it from 1.
pub fn number(spread: &Spread) -> String {
    match spread.number {
        Ok(number) if (number - 1.0).abs() < 0.005 => crate::r0(number),
        Ok(number @ 0.1..1000.0) => format!("{number:.2}"),
        Ok(number) => significant(number, 2),
        Err(_) => "undefined".into(),
    }
}

/// For the verdict: `R₀ is 1.67 for HIV and 0.93 for TB.`
pub fn each_r0(model: &Description, alone: &[Spread]) -> String {
    let each = |(disease, spread)| format!("{} for {}", number(spread), name(model, disease));
    format!("R₀ is {}.", listed(alone.iter().enumerate().map(each)))
}

/// The first disease that fares otherwise among the others than its R₀ suggests.
pub fn surprise(model: &Description, standings: &Standings) -> Option<String> {
    standings.alone.iter().zip(&standings.invasions).enumerate().find_map(|(disease, (alone, invasions))| {
        let invasion = invasions.as_ref().ok()?.first()?;
        let verb = match (alone.regime, invasion.spread.regime) {
            (Regime::DiesOut, Regime::TakesHold) => "can",
            (Regime::TakesHold, Regime::DiesOut) => "cannot",
            _ => return None,
        };
        let (name, place) = (name(model, disease), place(model, invasion.among));
        Some(format!("Yet {name} {verb} spread {place}: its invasion number is {}.", number(&invasion.spread)))
    })
}

/// `where HIV has settled`.
fn place(model: &Description, among: DiseaseSet) -> String {
    match among.members().len() {
        0 => "where the other infection has settled".into(),
        1 => format!("where {} has settled", names(model, among)),
        _ => format!("where {} have settled", names(model, among)),
    }
}

/// What the two numbers of one disease say.
pub fn standing(model: &Description, standings: &Standings, disease: usize) -> String {
    let alone = &standings.alone[disease];
    let first = match (fate(alone), &alone.number) {
        (Some(fate), _) => format!("Alone, a few cases {fate}."),
        (None, Err(reason)) => format!("It has no R₀. {}", reason.words()),
        (None, Ok(_)) => String::new(),
    };
    let among = |Invasion { among, spread }: &Invasion| {
        let place = place(model, *among);
        match (fate(spread), &spread.number) {
            (Some(fate), Ok(_)) => format!("{}, they {fate} ({}).", capitalised(&place), number(spread)),
            (Some(fate), Err(_)) => format!("{}, they {fate}.", capitalised(&place)),
            (None, Err(NoR0::InfectedFlow(flow))) => {
                format!("It has no invasion number {place}, since the flow {} keeps bringing it.", flow.words())
            }
            (None, reason) => {
                let reason = reason.as_ref().err().map(Words::words).unwrap_or_default();
                format!("It has no invasion number {place}. {reason}")
            }
        }
    };
    let second = match &standings.invasions[disease] {
        Ok(invasions) => {
            let several = (invasions.len() > 1).then(|| format!("The others can settle in {} ways.", invasions.len()));
            several.into_iter().chain(invasions.iter().map(among)).collect::<Vec<_>>().join(" ")
        }
        Err(reason) => format!("It has no invasion number. {}", reason.words()),
    };
    format!("{first} {second}").trim().into()
}

fn fate(spread: &Spread) -> Option<&'static str> {
    match spread.regime {
        Regime::DiesOut => Some("die out"),
        Regime::Balanced => Some("neither grow nor fade"),
        Regime::TakesHold => Some("spread"),
        Regime::PastPole => Some("grow even with no transmission"),
        Regime::NoVerdict => None,
    }
}

/// Whether each end has one disease, which keeps the others out.
fn is_race(ends: &[DiseaseSet]) -> bool {
    ends.iter().all(|end| end.members().len() == 1)
}

/// A region of the map.
pub fn region(model: &Description, Persistence(ends): &Persistence) -> String {
    let each = |words: fn(&Description, DiseaseSet) -> String| ends.iter().map(move |&end| words(model, end));
    match ends[..] {
        [] => "not known".into(),
        [end] => who(model, end),
        _ if is_race(ends) => format!("{}, by who comes first", each(names).collect::<Vec<_>>().join(" or ")),
        _ => each(who).collect::<Vec<_>>().join(", or "),
    }
}

pub fn persistence(model: &Description, persistence @ Persistence(ends): &Persistence) -> String {
    match ends[..] {
        [] => "These numbers do not tell who persists.".into(),
        [end] => match end.members().len() {
            0 => "No disease persists.".into(),
            1 => format!("Only {} persists.", names(model, end)),
            _ => format!("In the long run, {} persist together.", names(model, end)),
        },
        _ if is_race(ends) => format!("One disease persists: {}.", region(model, persistence)),
        _ => format!("Who persists depends on the start: {}.", region(model, persistence)),
    }
}

/// Each region comes with its share of the map.
pub fn map_summary(model: &Description, regions: &[(&Persistence, f64)]) -> String {
    let each = |(kind, share): &(&Persistence, f64)| format!("{} ({})", region(model, kind), percent(*share, 2));
    let has = |count: fn(usize) -> bool| regions.iter().any(|(kind, _)| count(kind.0.len()));
    let sentences = [
        (true, format!("Who persists: {}.", regions.iter().map(each).collect::<Vec<_>>().join("; "))),
        (has(|ends| ends > 1), "Where a region says “or”, the start decides.".into()),
        (has(|ends| ends == 0), "In the grey region, a stable level or an invasion number was not found.".into()),
        (true, "Drag the dot to change both values.".into()),
    ];
    sentences.into_iter().filter(|sentence| sentence.0).map(|sentence| sentence.1).collect::<Vec<_>>().join(" ")
}

/// For the R₀ of each disease against one parameter.
pub fn curves_summary(model: &Description, curves: &[Curve]) -> String {
    let sentence = |(disease, curve): (usize, &Curve)| {
        let (r0, parameter) = (r0_of(model, Some(disease)), shown(&model.parameters[curve.parameter].quantity.name));
        let values = listed(curve.thresholds.iter().map(|&value| significant(value, crate::THRESHOLD_DIGITS)));
        match curve.thresholds.len() {
            _ if curve.is_flat() => format!("{r0} does not depend on {parameter}."),
            _ if curve.points.iter().all(|point| point.1.is_nan()) => format!("{r0} is undefined here."),
            0 => format!("{r0} was not found to cross 1 here."),
            _ => format!("{r0} crosses 1 at {parameter} = {values}."),
        }
    };
    let basis = curves.first().and_then(|curve| crate::seasons::basis_caption(model, curve.basis));
    curves.iter().enumerate().map(sentence).chain(basis).collect::<Vec<_>>().join(" ")
}

/// For the R₀ of one disease, which may be drawn with its invasion number.
pub fn curve_summary(model: &Description, curve: &Curve, invasion: Option<&InvasionNumbers>) -> String {
    let dashed = invasion.map(|InvasionNumbers { thresholds, .. }| {
        let values = listed(thresholds.iter().map(|&value| significant(value, crate::THRESHOLD_DIGITS)));
        let crossing = if values.is_empty() { String::new() } else { format!(", and crosses 1 at {values}") };
        format!(" The dashed curve is the invasion number. It is for where the other diseases have settled{crossing}.")
    });
    format!("{} That is with no other infection.{}", crate::curve_summary(model, curve), dashed.unwrap_or_default())
}

pub fn doubt(model: &Description, doubt: &DiseaseDoubt) -> String {
    match doubt {
        DiseaseDoubt::Unlisted(classes) => format!(
            "No disease line has {}, whose infection is therefore counted as a separate one. If it belongs to a disease, add it to that line.",
            listed(classes.iter().map(|&class| shown(&model.classes[class].quantity.name)))
        ),
        DiseaseDoubt::NoCases(disease) => format!(
            "Nobody has {} at the start. What is said of it here holds once a few cases arrive.",
            name(model, *disease)
        ),
        DiseaseDoubt::Unmarked { disease, flow } => format!(
            "The flow {} seems to pass on {}, but is not counted as a new infection. Write “=>” for it if it is one.",
            flow.words(),
            name(model, *disease)
        ),
    }
}

pub fn offer(offer: &DiseaseOffer) -> String {
    format!("{OFFER} With the lines {}, each gets its own.", listed(offer.lines.iter().map(|line| format!("“{line}”"))))
}
