//! R₀ step by step, by the next-generation matrix.

use std::ops::Range;

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::description::{Description, Quantity};
use rnought_api::name::shown;
use rnought_api::protocol::{NextGeneration, Steps};
use rnought_words as words;
use rnought_words::Words;
use rnought_words::number::{percent, significant};
use rnought_words::seasons::CYCLE_STEPS;

use crate::state::Workspace;
use crate::widgets::{Card, caption, cells, grid, or_reason};

const LARGEST_MATRIX: usize = 12;
/// Past this, the groups of a class are added up.
const MOST_PARTS: usize = 24;
const MATRICES: [(&str, &str); 3] = [
    ("F", "the new infections that one member of each column’s class causes in each row’s class, per unit of time."),
    ("V", "the rates at which the infected leave each class, less those at which they enter it in other ways."),
    (
        "F·V⁻¹",
        "the new infections that one newcomer to each column’s class causes in all. Its largest eigenvalue is R₀.",
    ),
];

#[component]
pub fn StepsCard(is_cycle: Memo<bool>) -> impl IntoView {
    let workspace = Workspace::get();
    let query = workspace.query(|| Some(NextGeneration));
    let body = move || match is_cycle.get() {
        true => {
            view! { <ol class="sentences">{CYCLE_STEPS.map(|(term, meaning)| step(term, meaning.into(), None))}</ol> }
                .into_any()
        }
        false => or_reason(query.result().map(|found| steps(&workspace.model(), &found))),
    };
    view! { <Card title="R₀ step by step" id="steps" stale=query.stale>{body}</Card> }
}

fn step(term: &str, meaning: String, body: Option<AnyView>) -> impl IntoView + use<> {
    view! { <li><strong>{format!("{term}: ")}</strong>{meaning}{body}</li> }
}

fn steps(model: &Description, Steps { disease_free, infected, matrices, parts }: &Steps) -> AnyView {
    let name = |class: ClassId| shown(&model.classes[class].quantity.name);
    let declared = model.gathered_classes();
    let sums = declared.iter().map(|(quantity, own)| (quantity, disease_free[own.clone()].iter().sum::<f64>()));
    let filled = sums.filter(|(_, sum)| *sum != 0.0);
    let state =
        words::listed(filled.map(|(quantity, sum)| format!("{} = {}", shown(&quantity.name), significant(sum, 6))));

    let matrix = |(&(term, meaning), rows): (&(&str, &str), &Vec<Vec<f64>>)| {
        let row = |(&class, row): (&ClassId, &Vec<f64>)| {
            cells(
                [name(class)]
                    .into_iter()
                    .chain(row.iter().map(|entry| significant(if entry.abs() < 1e-14 { 0.0 } else { *entry }, 5))),
            )
        };
        let table = || {
            grid(
                [term.to_owned()].into_iter().chain(infected.iter().map(|&class| name(class))),
                infected.iter().zip(rows).map(row),
            )
        };
        step(
            term,
            meaning.into(),
            Some(if infected.len() <= LARGEST_MATRIX { table() } else { caption("It is too large to show.") }),
        )
    };
    let last = match parts {
        Err(reason) => step("R₀ is undefined", reason.words(), None),
        Ok(parts) => {
            let r0: f64 = parts.iter().sum();
            let row = |(quantity, part): (&Quantity, f64)| {
                cells([words::label(quantity), words::r0(part), percent(part / r0, 3)])
            };
            let sum = |own: &Range<usize>| {
                infected.iter().zip(parts).filter(|(class, _)| own.contains(&class.0)).map(|(_, part)| part).sum()
            };
            let parts: Vec<(&Quantity, f64)> = match infected.len() <= MOST_PARTS {
                true => {
                    infected.iter().zip(parts).map(|(&class, part)| (&model.classes[class].quantity, *part)).collect()
                }
                false => declared.iter().map(|(quantity, own)| (*quantity, sum(own))).collect(),
            };
            let table = grid(
                ["Infections caused while in", "Part of R₀", "Share"],
                parts.into_iter().filter(|(_, part)| *part != 0.0).map(row),
            );
            step(
                &format!("R₀ = {}", words::r0(r0)),
                "the sum of what each infected class contributes.".into(),
                Some(table),
            )
        }
    };
    view! {
        <ol class="sentences">
            {step("The disease-free state", format!("{state}; every other class is empty."), None)}
            {MATRICES.iter().zip(matrices).map(matrix).collect_view()}
            {last}
        </ol>
    }
    .into_any()
}
