//! The equations of a model with groups, once for each declared class.

use rnought_api::groups::Groups;
use rnought_api::name::{element, same};

use crate::parts::Parts;
use crate::syntax::{Arrow, Expr, Form, Function, Index, Name, Relation, Statement};

/// Each class with its indices, and its rate of change. `noise` gives the rate of each noise from its place and its own.
pub fn slopes(model: &Parts, noise: impl Fn(usize, usize, &Expr) -> Expr) -> Vec<(String, Expr)> {
    let noises: Vec<&Arrow> = model
        .indexed
        .iter()
        .filter_map(|own| if let Statement::Noise(arrow) = own { Some(arrow) } else { None })
        .collect();
    let flows = model
        .indexed
        .iter()
        .filter_map(|own| if let Statement::Flow(arrow) = own { Some(arrow.clone()) } else { None });
    let white =
        |(place, &arrow): (usize, &&Arrow)| Arrow { rate: noise(place, noises.len(), &arrow.rate), ..arrow.clone() };
    let arrows: Vec<Arrow> = flows.chain(noises.iter().enumerate().map(white)).collect();
    let mut slopes = Vec::new();
    for statement in model.indexed.iter() {
        let Statement::Class { declaration, .. } = statement else { continue };
        let class = &declaration.name;
        let terms = |class: &Name| -> Vec<(bool, Expr)> {
            let ends = arrows.iter().flat_map(|arrow| [(arrow, true), (arrow, false)]);
            ends.filter_map(|(arrow, leaves)| Some((leaves, term(&model.groups, class, arrow, leaves)?))).collect()
        };
        let before = slopes.len();
        for equation in model.indexed.iter() {
            if let Statement::Equation { class: own, value, .. } = equation
                && same(&own.text, &class.text)
            {
                let written =
                    if let Form::Sum(terms) = &value.form { terms.clone() } else { vec![(false, value.clone())] };
                slopes.push((with_indices(own), Expr::sum([written, terms(own)].concat())));
            }
        }
        if slopes.len() == before {
            slopes.push((with_indices(class), Expr::sum(terms(class))));
        }
    }
    slopes
}

/// Each `let` and output, with its indices.
pub fn definitions(model: &Parts) -> impl Iterator<Item = (String, &Expr)> {
    model.indexed.iter().filter_map(|statement| match statement {
        Statement::Definition { declaration, .. } => Some((with_indices(&declaration.name), &declaration.value)),
        _ => None,
    })
}

fn with_indices(name: &Name) -> String {
    let index =
        |index: &Index| if index.step == 0 { index.text.clone() } else { format!("{}{:+}", index.text, index.step) };
    if name.indices.is_empty() { name.text.clone() } else { element(&name.text, name.indices.iter().map(index)) }
}

/// Each letter of a flow, with the letter and the step that stand for it in an equation.
type Renaming = Vec<(String, String, isize)>;

/// What one end of a flow adds to a class: its rate in the class's own letters, summed over the flow's other letters, and
/// with a condition wherever only some groups have it.
fn term(groups: &Groups, class: &Name, arrow: &Arrow, leaves: bool) -> Option<Expr> {
    let (end, other) = if leaves { (&arrow.from, &arrow.to) } else { (&arrow.to, &arrow.from) };
    let end = end.as_ref().filter(|end| same(&end.text, &class.text))?;
    let is_letter = |name: &Name, place: usize| {
        let set = groups.family_named(&name.text).map(|family| family.letters[place].1);
        set.is_some() && groups.set_named(&name.indices[place].text) == set
    };
    let (mut renaming, mut matched) = (Renaming::new(), Vec::new());
    for (place, (own, index)) in class.indices.iter().zip(&end.indices).enumerate() {
        if is_letter(end, place) && renaming.iter().all(|known| !same(&known.0, &index.text)) {
            renaming.push((index.text.clone(), own.text.clone(), own.step - index.step));
        } else {
            matched.push((own, index));
        }
    }
    let mut sources: Vec<Index> = end
        .indices
        .iter()
        .enumerate()
        .filter(|own| is_letter(end, own.0))
        .map(|own| Index { step: 0, ..own.1.clone() })
        .collect();
    let others = other.iter().flat_map(|other| other.indices.iter().enumerate().filter(|own| is_letter(other, own.0)));
    let others: Vec<&Index> = others.map(|own| own.1).collect();
    let mut summed: Vec<&Index> =
        others.iter().copied().filter(|index| renaming.iter().all(|own| !same(&own.0, &index.text))).collect();
    summed.dedup_by(|a, b| a.text == b.text);

    // Where the flow has one of the class's letters for something else, that takes a letter which has fallen free.
    for own in class.indices.iter().filter(|own| groups.set_named(&own.text).is_some()) {
        if renaming.iter().all(|known| !same(&known.0, &own.text)) {
            let is_free = |letter: &&String| {
                groups.set_named(letter) == groups.set_named(&own.text)
                    && class.indices.iter().all(|index| !same(&index.text, letter))
                    && renaming.iter().all(|known| !same(&known.1, letter))
            };
            let free = renaming.iter().map(|known| &known.0).find(is_free).cloned();
            renaming.push((own.text.clone(), free.unwrap_or_else(|| format!("{}'", own.text)), 0));
        }
    }

    sources.extend(others.into_iter().cloned());
    let mut conditions: Vec<Expr> = Vec::new();
    let equal = matched
        .into_iter()
        .map(|(own, index)| compare(Relation::Equal, as_expr(own), side(groups, &renamed(index, &renaming))));
    for condition in
        equal.chain(sources.iter().filter_map(|index| within_set(groups, index, &renamed(index, &renaming))))
    {
        if !conditions.contains(&condition) {
            conditions.push(condition);
        }
    }
    let rate = substituted(&arrow.rate, &renaming);
    let rate = match (conditions.is_empty(), rate.form) {
        (true, form) => form.into(),
        (false, form) => {
            let factors = if let Form::Product(factors) = form { factors } else { vec![(false, form.into())] };
            Expr::product(conditions.into_iter().map(|condition| (false, condition)).chain(factors).collect())
        }
    };
    let letters: Vec<Name> = summed.into_iter().map(|index| Name::new(renamed(index, &renaming).text, 0..0)).collect();
    Some(if letters.is_empty() { rate } else { Form::SumOver(letters, rate.into()).into() })
}

fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
    Form::Call(Function::Compare(relation), vec![left, right]).into()
}

fn group(name: &str) -> Expr {
    name.parse().map_or_else(|_| Expr::name(&format!("\"{name}\"")), Expr::number)
}

fn side(groups: &Groups, index: &Index) -> Expr {
    if groups.set_named(&index.text).is_some() { as_expr(index) } else { group(&index.text) }
}

/// That a letter with its step does not fall off its set. `written` is the index before it was renamed.
fn within_set(groups: &Groups, written: &Index, Index { text, step, .. }: &Index) -> Option<Expr> {
    let members = &groups.sets[groups.set_named(&written.text)?].groups;
    let missing = step.unsigned_abs().checked_sub(1)?.min(members.len() - 1);
    Some(match step {
        ..0 => compare(Relation::Greater, Expr::name(text), group(&members[missing])),
        _ => compare(Relation::Less, Expr::name(text), group(&members[members.len() - 1 - missing])),
    })
}

fn renamed(index: &Index, renaming: &Renaming) -> Index {
    match renaming.iter().find(|known| same(&known.0, &index.text)) {
        Some((_, text, step)) => Index { text: text.clone(), step: index.step + step, span: 0..0 },
        None => index.clone(),
    }
}

fn as_expr(Index { text, step, .. }: &Index) -> Expr {
    let stepped = (*step != 0).then(|| (*step < 0, Expr::number(step.abs() as f64)));
    Expr::sum([(false, Expr::name(text))].into_iter().chain(stepped).collect())
}

fn substituted(expr: &Expr, renaming: &Renaming) -> Expr {
    let of_letter = |text: &str| renamed(&Index { text: text.into(), step: 0, span: 0..0 }, renaming);
    match &expr.form {
        Form::Name(name) => as_expr(&of_letter(name)),
        Form::Element(name, indices) => {
            Form::Element(name.clone(), indices.iter().map(|index| renamed(index, renaming)).collect()).into()
        }
        Form::SumOver(letters, term) => {
            let letters = letters.iter().map(|letter| Name::new(of_letter(&letter.text).text, 0..0)).collect();
            Form::SumOver(letters, substituted(term, renaming).into()).into()
        }
        _ => expr.mapped(&mut |part| substituted(part, renaming)),
    }
}
