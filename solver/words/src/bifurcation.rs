//! What a bifurcation diagram shows.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::{Bifurcation, EventKind};

use crate::number::significant;
use crate::{THRESHOLD_DIGITS, diseases, in_sentence, pooled};

/// A value of the parameter.
pub fn place(diagram: &Bifurcation, value: f64) -> String {
    let (low, high) = diagram.range().unwrap_or_default();
    significant(tidy(value, high - low), THRESHOLD_DIGITS)
}

pub fn at_r0(r0: f64) -> String {
    format!("at R₀ = {}", significant(r0, 4))
}

/// Its name, and what happens there.
pub fn event(kind: EventKind) -> (&'static str, &'static str) {
    match kind {
        EventKind::Fold => ("fold", "two endemic equilibria meet and vanish"),
        EventKind::Hopf => ("Hopf point", "oscillations stop dying away"),
        EventKind::Branch => ("branch point", "two branches cross"),
    }
}

pub fn summary(model: &Description, diagram: &Bifurcation, by_r0: bool, with_coefficients: bool) -> String {
    let name = shown(&model.parameters[diagram.parameter].quantity.name);
    let mut sentences = vec![if diagram.branches.is_empty() {
        format!(
            "No endemic equilibrium was found for any value of {name} here. The disease-free state is solid where stable, and dashed where not."
        )
    } else {
        "Solid lines are stable equilibria and dashed ones unstable; the line along zero is disease-free.".to_owned()
    }];
    sentences.extend(by_r0.then(|| how_r0_moves(model, diagram)));
    for &(value, coefficients) in &diagram.thresholds {
        let Some((a, b)) = coefficients.filter(|_| !diagram.branches.is_empty()) else { continue };
        let kind = if a > 0.0 {
            "backward: infection can persist with R₀ just below 1"
        } else {
            "forward: a small endemic level appears as R₀ passes 1"
        };
        let (value, [a, b]) = (place(diagram, value), [tidy(a, b), b].map(|number| significant(number, 4)));
        let proof = with_coefficients.then(|| format!(" (centre-manifold coefficients a = {a}, b = {b})"));
        sentences.push(format!("At {name} = {value} the bifurcation is {kind}{}.", proof.unwrap_or_default()));
    }
    for found in &diagram.events {
        let (kind, meaning) = event(found.kind);
        let r0 = if by_r0 && found.r0.is_finite() {
            format!(" and {} = {}", diseases::r0_of(model, diagram.disease), significant(found.r0, 4))
        } else {
            String::new()
        };
        sentences.push(format!("At the {kind}, {name} = {}{r0}, {meaning}.", place(diagram, found.value)));
    }
    sentences.join(" ")
}

/// For a figure that stands alone.
pub fn footnote(model: &Description, diagram: &Bifurcation, by_r0: bool) -> String {
    let r0 = if by_r0 { how_r0_moves(model, diagram) } else { String::new() };
    format!("The line along zero is the disease-free state. {r0} {}", pooled(model).unwrap_or_default())
        .trim_end()
        .into()
}

/// R₀ is no parameter, so a diagram against it holds only for the one that was moved.
fn how_r0_moves(model: &Description, diagram: &Bifurcation) -> String {
    let quantity = &model.parameters[diagram.parameter].quantity;
    let name = shown(&quantity.name);
    let mut text =
        format!("{} is moved by changing {} alone.", diseases::r0_of(model, diagram.disease), in_sentence(quantity));
    if model.diseases.len() > 1 && diagram.disease.is_none() {
        text += " It is the largest of the diseases’ own.";
    }
    let defined = || diagram.r0.iter().map(|point| point.1).filter(|r0| r0.is_finite());
    if defined().all(|r0| r0 > 1.0) || defined().all(|r0| r0 < 1.0) {
        text += &format!(" It does not reach 1 within the range of {name}.");
    }
    if !diagram.has_monotone_r0() {
        text += &format!(" Different values of {name} give the same R₀, so a line may turn back with no fold.");
    }
    let is_left_out = diagram.branches.iter().flatten().any(|point| !point.r0.is_finite() && point.prevalence > 0.0);
    if is_left_out {
        text += &format!(" Equilibria at values of {name} that have no R₀ are left out.");
    }
    text
}
