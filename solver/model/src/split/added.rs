//! The lines that a split adds to a model: the set of groups, their sizes, and how they mix.

use rnought_api::error::SplitError;
use rnought_api::number::{exact, rounded};
use rnought_api::protocol::{Mixing, Side, Split};

use super::matrix::{by_maker, leading_eigenvalue};
use super::names::{Names, title};
use super::translate::{Place, Translator, product};
use crate::symbolic::Notation;
use crate::syntax::{Expr, Form};

/// A longer list goes on over several lines.
const WIDEST: usize = 48;

/// Tables often hold such noise as 0.7980099999999999.
fn number(value: f64) -> String {
    exact(rounded(value, 14))
}

fn wrapped(items: impl Iterator<Item = String>) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for item in items {
        if width + item.len() > WIDEST {
            (text, width) = (text + ",\n  ", 0);
        } else if !text.is_empty() {
            text += ", ";
        }
        width += item.len() + 2;
        text += &item;
    }
    text
}

pub fn list(values: &[f64]) -> String {
    format!("[{}]", wrapped(values.iter().map(|value| number(*value))))
}

pub fn opening(names: &Names, plan: &Split) -> String {
    let [g, h] = &names.letters;
    let groups = wrapped(plan.groups.iter().map(|group| format!("\"{}\"", group.name)));
    format!(
        "# Nobody changes group. Shares and mixing are at the end.\nstrata {g}, {h} = {groups} \"{}\"\n",
        title(plan)
    )
}

pub fn ending(translator: &Translator, plan: &Split) -> Result<String, SplitError> {
    let Names { letters: [g, h], share, .. } = &translator.names;
    let size = translator.names.fresh("size");
    let sizes: Vec<f64> = plan.groups.iter().map(|group| group.size).collect();
    let mut lines = vec![
        format!("group \"{}\"", if plan.title.is_empty() { "Groups" } else { &plan.title }),
        format!("# The starts and the arrivals are shared out by {size}."),
        format!("param {size}[{g}] = {} \"Size of the group\"", list(&sizes)),
        format!("let {share}[{g}] = {size}[{g}]/sum({h}: {size}[{h}])"),
    ];
    if translator.has_meetings() {
        lines.push(String::new());
        lines.extend(mixing(translator, plan)?);
        if translator.divides_by_share.get() {
            lines.push(format!("# Dividing a class by {share} gives its size if everyone were like that group."));
        }
    }
    Ok(lines.join("\n") + "\n")
}

fn mixing(translator: &Translator, plan: &Split) -> Result<Vec<String>, SplitError> {
    let Names { letters: [g, h], mixing, .. } = &translator.names;
    let meaning = format!("# {mixing}[{g}, {h}] is the share of {g}'s contacts that are with {h}.");
    let defined = |value: &str| format!("let {mixing}[{g}, {h}] = {value}");
    Ok(match &plan.mixing {
        Mixing::Random => {
            let (lines, chance) = at_random(translator, plan);
            [vec![format!("{meaning} People mix at random.")], lines, vec![defined(&chance)]].concat()
        }
        Mixing::Preferring(preference) => {
            let (like, (lines, chance)) = (translator.names.fresh("like"), at_random(translator, plan));
            let opening = vec![
                meaning,
                format!("# A share {like} is kept for one's own group, and the rest are at random."),
                format!("param {like} = {} in 0 .. 1 \"Preference for one's own group\"", number(*preference)),
            ];
            [opening, lines, vec![defined(&format!("{like}*if({g} == {h}, 1, 0) + (1 - {like})*{chance}"))]].concat()
        }
        Mixing::OtherOnly => {
            vec![format!("{meaning} Each meets only the other."), defined(&format!("if({g} == {h}, 0, 1)"))]
        }
        Mixing::Matrix { rows, flipped, keeps_r0 } => {
            let (contacts, rows) = (translator.names.fresh("contacts"), by_maker(rows, *flipped));
            let row = |row: &Vec<f64>| {
                format!("  [{}]", row.iter().map(|entry| number(*entry)).collect::<Vec<_>>().join(", "))
            };
            let mut lines = vec![format!(
                "# Row {g}, column {h}: the contacts that one person in {g} has with {h}, who can infect them."
            )];
            lines.extend(
                flipped.then(|| "# The table that was given had its rows and columns the other way round.".into()),
            );
            let written = rows.iter().map(row).collect::<Vec<_>>().join(",\n");
            lines.push(format!("param {contacts}[{g}, {h}] = [\n{written}\n] \"Contacts\""));
            if *keeps_r0 {
                let root = exact(rounded(leading_eigenvalue(&rows).ok_or(SplitError::NoContacts)?, 12));
                lines.push(
                    "# Dividing by the largest eigenvalue of these numbers keeps R₀ as it was without groups.".into(),
                );
                lines.push(defined(&format!("{contacts}[{g}, {h}]/{root}")));
            } else {
                lines.push("# The numbers are used as they are, so transmission is for one contact.".into());
                lines.push(defined(&format!("{contacts}[{g}, {h}]")));
            }
            lines
        }
    })
}

/// The chance that a contact at random is with the group of the second letter, and any lines that it needs.
///
/// Where every meeting is with a share of one population, the groups count by their present sizes in it, so that
/// the force of infection is that of the totals. With mass action, the fixed shares do the same.
fn at_random(translator: &Translator, plan: &Split) -> (Vec<String>, String) {
    let (names, populations) = (&translator.names, translator.populations.borrow().clone());
    let text = |population: &Option<Expr>| population.as_ref().map(Notation::epi);
    let has_indices = |population: &Expr| {
        let mut found = false;
        population.walk(&mut |part| found |= matches!(part.form, Form::Element(..)));
        found
    };
    let is_common = populations.iter().all(|other| text(other) == text(&populations[0]));
    let population = populations[0].clone().filter(|population| is_common && !has_indices(population));
    let size = |letter: usize| match &population {
        Some(population) => translator.own(population, Place { letter, ..Place::OWN }),
        None => translator.element(&names.share, &[], &[letter]),
    };
    let rates = plan.differing.iter().filter(|own| own.side == Side::Contacts);
    let rates: Vec<(bool, Expr)> = rates.map(|own| (false, translator.element(&own.name, &[], &[0]))).collect();
    let [g, h] = &names.letters;
    match (&population, size(1).form) {
        (None, _) if rates.is_empty() => (Vec::new(), Notation::epi(&size(1))),
        (_, Form::Element(name, _)) if rates.is_empty() => (Vec::new(), format!("{name}[{h}]/{name}")),
        _ => {
            let weight = names.fresh(if rates.is_empty() { "people" } else { "activity" });
            let mut lines = Vec::from_iter(
                (!rates.is_empty()).then(|| "# A group with more contacts is also met more often.".into()),
            );
            lines.push(format!(
                "let {weight}[{g}] = {}",
                Notation::epi(&product([rates, vec![(false, size(0))]].concat()))
            ));
            (lines, format!("{weight}[{h}]/{weight}"))
        }
    }
}
