//! The section that states the model: its classes, its diagram and its equations.

use rnought_api::description::Description;
use rnought_api::document::Line;
use rnought_api::name::parts;
use rnought_api::protocol::{Chapter, ChapterPart, Formulation, Listed, Origin};

use super::draft::{Draft, Piece, enumerated, math, say, sentences, time};
use super::{rules, values};
use crate::groups::set_label;
use crate::number::coordinate;
use crate::phrases::count;
use crate::{diseases, listed};

pub fn write(draft: &mut Draft, chapter: &Chapter) {
    if !chapter.has(ChapterPart::Equations) && chapter.diagram.is_none() {
        return;
    }
    draft.section("The model");
    let opening = sentences([origin(draft, chapter), classes(chapter), diseases(chapter)]);
    draft.paragraph(opening);
    match &chapter.diagram {
        Some(Ok(drawn)) => {
            draft.go_on(say!("{} shows the flows into, between and out of the classes.", draft.next_figure()));
            draft.figure(say!("Flow diagram of the model."), &drawn.key, &drawn.picture);
        }
        Some(Err(reason)) => draft.missing("the flow diagram", reason),
        None => {}
    }
    if chapter.has(ChapterPart::Equations) {
        draft.go_on(say!("{} says what each class holds, and where it starts.", draft.next_table()));
        values::classes(draft, chapter);
        equations(draft, chapter);
        rules::write(draft, &chapter.formulation);
    }
}

fn origin(draft: &mut Draft, chapter: &Chapter) -> Line {
    match &chapter.origin {
        Some(Origin::Published { model, .. }) => say!("The model is taken from {}.", draft.cite_other(model)),
        Some(Origin::Illustrative) => say!("The model is illustrative: its values describe no real population."),
        None => Line::new(),
    }
}

/// The declared classes of which some element is among these.
fn symbols(classes: &[Listed], is_among: impl Fn(usize) -> bool) -> Vec<Line> {
    let among = classes.iter().filter(|class| class.members.iter().any(|member| is_among(member.place)));
    among.map(|class| class.symbol.line()).collect()
}

fn classes(Chapter { model, formulation, origin, .. }: &Chapter) -> Line {
    let subject = if origin.is_some() { "It" } else { "The model" };
    let size = match formulation.classes.len() {
        1 => "one class".into(),
        few @ 2..10 => {
            format!("{} classes", ["two", "three", "four", "five", "six", "seven", "eight", "nine"][few - 2])
        }
        many => format!("{} classes", count(many)),
    };
    let split = listed(model.groups.splitting().map(|set| {
        let set = &model.groups.sets[set];
        format!("{} ({} groups)", set_label(set), set.groups.len())
    }));
    let split = match split.is_empty() {
        true => split,
        false => format!(" They are split by {split}, which makes {} in all.", count(model.classes.len())),
    };
    let infected = symbols(&formulation.classes, |class| model.classes[class].infected);
    let infected = match infected.len() {
        0 => say!("None is marked as infected."),
        1 => say!("The infected class is {}.", enumerated(infected)),
        _ => say!("The infected classes are {}.", enumerated(infected)),
    };
    say!("{} has {}.{} {}", subject, size, split, infected)
}

fn diseases(Chapter { model, formulation, .. }: &Chapter) -> Line {
    sentences(model.diseases.iter().enumerate().map(|(disease, (_, classes))| {
        let carriers = symbols(&formulation.classes, |class| classes.iter().any(|own| own.0 == class));
        say!("Those with {} are in {}.", diseases::name(model, disease), enumerated(carriers))
    }))
}

fn equations(draft: &mut Draft, Chapter { model, formulation, .. }: &Chapter) {
    let Formulation { sets, slopes, definitions, totals, period, span, .. } = formulation;
    draft.subsection("Equations");
    if !sets.is_empty() {
        draft.paragraph(say!("An index stands for any one group of its set:"));
        draft.equations(sets);
        draft.paragraph(say!(
            "Each equation below holds in every group. A name without its indices is the sum over its groups, and a condition in brackets counts 1 where it holds and 0 elsewhere."
        ));
    }
    let unit = if model.unit.is_empty() { Line::new() } else { say!(" is measured in {}, and", &*model.unit) };
    draft.paragraph(say!(
        "Time {}{} runs from {} to {}. Each class changes by what flows into it, less what flows out. This gives {}:",
        time(),
        unit,
        coordinate(span.0, 8),
        coordinate(span.1, 8),
        draft.next_equations(slopes.len()),
    ));
    draft.equations(slopes);
    if !definitions.is_empty() {
        draft.paragraph(match definitions.len() {
            1 => say!("One more quantity is defined from the classes and the parameters:"),
            _ => say!("These quantities are defined from the classes and the parameters:"),
        });
        draft.equations(definitions);
    }
    if !totals.is_empty() {
        draft.paragraph(match totals.len() {
            1 => say!("One total is added up from 0 at the start. It has no effect on the rates:"),
            _ => say!("These totals are added up from 0 at the start. They have no effect on the rates:"),
        });
        draft.equations(totals);
    }
    draft.paragraph(meanings(model, formulation));
    let noise = model.has_noise.then(|| {
        say!(
            "A term with {} is random: {} is white noise, the rate of a Wiener process, and the equations are read in Itô’s sense. The analysis and the results in this chapter are for the model without these terms.",
            math("<mi>ξ</mi>", "\\xi"),
            math("<mi>ξ</mi>", "\\xi"),
        )
    });
    let period = period.as_ref().map(|period| say!("The rates repeat with a period of {}.", period));
    draft.paragraph(sentences(noise.into_iter().chain(period)));
}

/// Of the outputs and the totals. One with groups is named once, by its sum.
fn meanings(model: &Description, formulation: &Formulation) -> Line {
    let all = model.outputs.iter().zip(&formulation.outputs);
    let described = all.filter(|(output, _)| !output.description.is_empty() && parts(&output.name).1.is_empty());
    let each =
        enumerated(described.map(|(output, (_, symbol))| say!("{} stands for “{}”", symbol, &*output.description)));
    if each.is_empty() { each } else { say!("Here {}.", each) }
}
