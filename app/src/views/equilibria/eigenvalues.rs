//! The eigenvalues of each equilibrium, and Routh and Hurwitz's conditions.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::{Equilibrium, SteadyStates};
use rnought_api::scenario::keys;
use rnought_words::number::{raised, significant};

use super::named;
use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, Point, Stroke};
use crate::jobs::{Loaded, Resource};
use crate::state::Workspace;
use crate::widgets::{ChartCard, Flag, caption, cells, grid};

/// Groups multiply the eigenvalues, and only the first few decide stability. The chart and its table have them all.
const MOST_ROWS_WITH_GROUPS: usize = 8;

#[component]
pub fn EigenvalueCard(states: Resource<SteadyStates>) -> impl IntoView {
    let workspace = Workspace::get();
    let chart = Memo::new(move |_| chart(&workspace.model(), &*states.result()?));
    let routh = workspace.store.option(keys::ROUTH);
    let conditions = move || {
        let states = states.answer().filter(|_| routh.get())?;
        Some(
            named(&workspace.model(), &states)
                .into_iter()
                .map(|(name, equilibrium)| conditions(name, equilibrium))
                .collect_view(),
        )
    };
    view! {
        <ChartCard title="Eigenvalues" id="eigenvalues" chart stale=states.stale summarised=true>
            {move || states.answer().map(|states| table(&workspace.model(), &states))}
            <div class="options"><Flag key=keys::ROUTH label="Characteristic polynomial and Routh–Hurwitz conditions" /></div>
            {conditions}
        </ChartCard>
    }
}

fn chart(model: &Description, states: &SteadyStates) -> Loaded<Chart> {
    let all = named(model, states);
    let values = || all.iter().flat_map(|(_, equilibrium)| &equilibrium.eigenvalues);
    values().next().ok_or(PageError::NoEigenvalues)?;
    let (left, right, up) =
        values().fold((0.0, 0.0, 0.0), |(left, right, up), (re, im)| (re.min(left), re.max(right), im.max(up)));
    let (pad, up) = (0.08 * (right - left), 1.2 * f64::max(up, 0.05 * (right - left)));
    let mut layers =
        vec![Layer::Zone { from: 0.0, to: f64::MAX, ink: Ink::Danger, hatched: false, label: "grows".into() }];
    for (index, (name, equilibrium)) in all.iter().enumerate() {
        let (stroke, mark) =
            if index == 0 && states.disease_free.is_ok() { (Stroke::Rings, "○") } else { (Stroke::Dots, "●") };
        layers.push(
            Line {
                stroke,
                key: name.clone(),
                label: format!(
                    "{mark}\u{a0}{}",
                    if model.has_diseases() { name.replace(' ', "\u{a0}") } else { name.clone() }
                ),
                ..Line::new(name, Ink::Series(index), equilibrium.eigenvalues.clone())
            }
            .into(),
        );
    }
    let totals = if all.iter().any(|(_, equilibrium)| equilibrium.totals > 0) {
        " The zero of each conserved total is left out."
    } else {
        ""
    };
    let summary = format!(
        "Each is the rate of one way of moving near an equilibrium, which is stable if all lie left of zero. A pair off the axis oscillates.{totals}"
    );
    let axis = |title, low, high| Axis { extent: Extent::Around(low, high), ..Axis::titled(title) };
    Ok(Chart::new(
        "Eigenvalues",
        summary,
        axis("Real part", left - pad, right + pad),
        axis("Imaginary part", -up, up),
        layers,
    )
    .plane())
}

fn complex(&(re, im): &Point) -> String {
    match im {
        0.0 => significant(re, 5),
        _ => format!("{} {} {}i", significant(re, 5), if im < 0.0 { '−' } else { '+' }, significant(im.abs(), 5)),
    }
}

fn table(model: &Description, states: &SteadyStates) -> Option<AnyView> {
    let all = named(model, states);
    let count = all.iter().map(|(_, equilibrium)| equilibrium.eigenvalues.len()).max().filter(|count| *count > 0)?;
    let row = |place: usize| {
        let values =
            all.iter().map(|(_, equilibrium)| equilibrium.eigenvalues.get(place).map(complex).unwrap_or_default());
        cells([shown(&format!("lambda{}", place + 1))].into_iter().chain(values))
    };
    let rows = if model.groups.is_empty() { count } else { count.min(MOST_ROWS_WITH_GROUPS) };
    let table = grid(["Eigenvalue"].into_iter().chain(all.iter().map(|(name, _)| name.as_str())), (0..rows).map(row));
    let rest =
        (rows < count).then(|| caption(format!("These are the {rows} of {count} that lie furthest to the right.")));
    Some((table, rest).into_any())
}

/// All coefficients positive, and every other minor of the Hurwitz matrix (Liénard and Chipart's form).
fn conditions(name: String, Equilibrium { polynomial, hurwitz, .. }: &Equilibrium) -> AnyView {
    let degree = hurwitz.len();
    if degree == 0 {
        return caption(format!("{name}: the conditions are given for 1 to 8 eigenvalues."));
    }
    let power = |power: usize| match power {
        0 => String::new(),
        1 => "λ".into(),
        _ => format!("λ{}", raised(power as i32)),
    };
    let term = |(index, a): (usize, &f64)| {
        format!(" {} {}{}", if *a < 0.0 { '−' } else { '+' }, significant(a.abs(), 5), power(degree - index))
    };
    let equation =
        format!("{}{} = 0", power(degree), polynomial.iter().enumerate().skip(1).map(term).collect::<String>());
    let coefficients = (1..=degree).map(|index| (shown(&format!("a{index}")), polynomial[index]));
    let minors = (2..degree).filter(|size| (degree - size) % 2 == 1).map(|size| match (size, degree) {
        (2, _) => ("a₁a₂ − a₃".to_owned(), hurwitz[1]),
        (3, 4) => ("a₁a₂a₃ − a₃² − a₁²a₄".to_owned(), hurwitz[2]),
        _ => (format!("Hurwitz determinant {}", shown(&format!("H{size}"))), hurwitz[size - 1]),
    });
    let rows = coefficients.chain(minors).map(|(what, value)| {
        cells([format!("{what} > 0"), significant(value, 5), if value > 0.0 { "holds" } else { "fails" }.into()])
    });
    view! { <p><strong>{format!("{name}: ")}</strong>{equation}</p>{grid(["Stable if all hold", "Value", "Verdict"], rows)} }.into_any()
}
