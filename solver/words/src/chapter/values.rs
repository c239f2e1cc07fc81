//! The tables of classes and of parameters, with each value's unit and source.

use rnought_api::description::{Description, Headcount, Quantity};
use rnought_api::document::{Line, Table};
use rnought_api::name::same;
use rnought_api::protocol::{AppliedFit, Chapter, Dimension, FEWEST_PEOPLE, Listed, Member, Origin};

use super::draft::{Draft, Piece, enumerated, joined, math, numbers, say, sentences, words};
use crate::number::significant;
use crate::one_unit;
use crate::phrases::count;

/// A name with more elements than this has one row, with their range.
const MOST_ELEMENTS: usize = 25;
const DIGITS: usize = 7;
const NO_UNIT: &str = "–";
const ASSUMED: &str = "Assumed";
const CHANGED: &str = "Set for this study";
const FITTED: &str = "Fitted";
const UNSTATED: &str = "Not stated";

pub fn classes(draft: &mut Draft, chapter: &Chapter) {
    let Chapter { model, formulation, .. } = chapter;
    let mut rows = Vec::new();
    for class in &formulation.classes {
        rows.extend(rows_of(draft, chapter, class, |place| &model.classes[place].quantity));
    }
    let columns = vec![words("Class"), words("Meaning"), numbers(say!("Initial value")), words("Source")];
    let note = sources_note(&rows, chapter);
    draft.table(Table { caption: say!("The classes of the model, and their initial values."), columns, rows, note });
}

pub fn parameters(draft: &mut Draft, chapter: &Chapter) {
    let Chapter { model, formulation, .. } = chapter;
    draft.section("Parameters");
    if formulation.parameters.is_empty() {
        return draft.paragraph(say!("The model has no parameters."));
    }
    let mut rows = Vec::new();
    for parameter in &formulation.parameters {
        for mut row in rows_of(draft, chapter, parameter, |place| &model.parameters[place].quantity) {
            row.insert(3, unit(chapter, parameter));
            rows.push(row);
        }
    }
    let is_open = rows.iter().any(|row| row[3] == NO_UNIT.line());
    let units = sentences([
        say!("Each unit is the one that the model states, or else the one that its equations require."),
        if is_open { say!("A dash marks a unit that they do not fix.") } else { Line::new() },
        match model.people() < FEWEST_PEOPLE {
            true if has_shares(model) => {
                say!("The classes start with a sum of 1, so they are taken as shares, with no unit.")
            }
            true => say!("The classes are not counts of people, and “size” is the unit in which they are measured."),
            false => Line::new(),
        },
    ]);
    let stale = chapter.fit.as_ref().and_then(|fit| changed_since(draft, fit));
    let note = sentences([units, sources_note(&rows, chapter), stale.unwrap_or_default()]);
    let columns = vec![words("Symbol"), words("Meaning"), numbers(say!("Value")), words("Unit"), words("Source")];
    draft.paragraph(say!(
        "{} gives the parameters. These are called the present values. The numerical results are for them, unless another is named.",
        draft.next_table()
    ));
    draft.table(Table { caption: say!("The parameters, with their values, units and sources."), columns, rows, note });
}

pub fn changed_since(draft: &Draft, fit: &AppliedFit) -> Option<Line> {
    let then = |(name, value): &(String, f64)| say!("{} = {}", draft.symbol(name), significant(*value, DIGITS));
    (!fit.changed.is_empty()).then(|| {
        say!(
            "The fit was made with {}, and the estimates are not the best ones for the present values.",
            enumerated(fit.changed.iter().map(then))
        )
    })
}

/// Each has a symbol, a meaning, a value and a source.
fn rows_of<'c>(
    draft: &mut Draft,
    chapter: &Chapter,
    listed: &Listed,
    quantity: impl Fn(usize) -> &'c Quantity,
) -> Vec<Vec<Line>> {
    let meaning = quantity(listed.members[0].place).description.as_str().line();
    let mut source = |member: &Member| source(draft, chapter, listed, member, &quantity(member.place).name);
    if listed.members.len() > MOST_ELEMENTS {
        let values = || listed.members.iter().map(|member| member.value);
        let [low, high] = [f64::min, f64::max].map(|pick| significant(values().reduce(pick).unwrap_or(0.0), 4));
        let range = if low == high { low } else { format!("{low} to {high}") };
        let changed = listed.members.iter().find(|member| member.is_changed);
        let meaning = sentences([meaning, format!("({} values)", count(listed.members.len())).line()]);
        return vec![vec![listed.symbol.line(), meaning, range.line(), source(changed.unwrap_or(&listed.members[0]))]];
    }
    let row = |member: &Member| {
        vec![member.symbol.line(), meaning.clone(), significant(member.value, DIGITS).line(), source(member)]
    };
    listed.members.iter().map(row).collect()
}

fn source(draft: &mut Draft, chapter: &Chapter, listed: &Listed, member: &Member, name: &str) -> Line {
    if chapter.fit.iter().flat_map(|fit| &fit.estimates).any(|estimate| same(&estimate.name, name)) {
        return FITTED.line();
    }
    match (&listed.source, &chapter.origin) {
        _ if member.is_changed => CHANGED.line(),
        (Some(own), _) => own.as_str().line(),
        (None, Some(Origin::Published { values, chosen, .. })) if !chosen.iter().any(|own| same(own, name)) => {
            draft.cite_other(values).line()
        }
        (None, Some(_)) => ASSUMED.line(),
        (None, None) => UNSTATED.line(),
    }
}

fn sources_note(rows: &[Vec<Line>], chapter: &Chapter) -> Line {
    let assumed = match chapter.origin {
        Some(Origin::Published { .. }) => "the model’s source gives no such value, so one was chosen for illustration",
        _ => "the value was chosen for illustration",
    };
    let meanings = [
        (ASSUMED, assumed),
        (CHANGED, "the value differs from the model’s own"),
        (FITTED, "the value was estimated from data"),
        (UNSTATED, "the model names no source, so one is still to be filled in"),
    ];
    let is_used = |label: &str| rows.iter().any(|row| row.last() == Some(&label.line()));
    sentences(meanings.into_iter().filter(|own| is_used(own.0)).map(|(label, meaning)| say!("{}: {}.", label, meaning)))
}

fn has_shares(model: &Description) -> bool {
    (model.people() - 1.0).abs() < 0.02
}

fn unit(Chapter { model, origin, .. }: &Chapter, parameter: &Listed) -> Line {
    let Dimension { people, time } = match (&parameter.unit, parameter.dimension) {
        (Some(stated), _) => return stated.as_str().line(),
        (None, Some(dimension)) => dimension,
        (None, None) => return NO_UNIT.line(),
    };
    let counted = match model.headcount {
        _ if model.people() < FEWEST_PEOPLE => ["size", "size"],
        Headcount::One if origin.is_some() => ["people", "person"],
        _ => ["individuals", "individual"],
    };
    let people = if has_shares(model) { 0.0 } else { people };
    let timed = [if model.unit.is_empty() { "units of time" } else { &model.unit }, one_unit(model)];
    let mut factors: Vec<_> = [(people, counted), (time, timed)].into_iter().filter(|own| own.0 != 0.0).collect();
    factors.sort_by_key(|factor| factor.0 < 0.0);
    let factor = |&(power, [many, one]): &(f64, [&str; 2])| {
        let per = if power < 0.0 { "per " } else { "" };
        match significant(power.abs(), 3).as_str() {
            "1" => say!("{}{}", per, if power < 0.0 { one } else { many }),
            power => {
                let raised = math(&format!("<msup><mrow></mrow><mn>{power}</mn></msup>"), &format!("{{}}^{{{power}}}"));
                say!("{}{}{}", per, one, raised)
            }
        }
    };
    if factors.is_empty() { say!("dimensionless") } else { joined(factors.iter().map(factor), " ".line()) }
}
