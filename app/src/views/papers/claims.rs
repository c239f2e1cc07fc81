//! A paper's claims, each beside what is computed.

use leptos::prelude::*;
use rnought_api::protocol::{Check, Checked};
use rnought_catalog::Claim;
use rnought_words::number::significant;

use crate::jobs::Resource;
use crate::widgets::{Disclosure, ScenarioLink, grid, in_sight, or_reason};

#[component]
pub fn Claims(claims: Vec<Claim>) -> impl IntoView {
    let (claims, (place, seen)) = (StoredValue::new(claims), in_sight());
    let checks = Resource::ask_alone(move || seen.get().then(|| Check(claims.get_value())));
    let table = move |agreeing: bool| {
        or_reason(checks.result().map(|checks| {
            let rows =
                claims.get_value().into_iter().zip(checks.iter()).filter(|(_, checked)| checked.agrees == agreeing);
            grid(["Claim", "Published", "Computed", "Verdict"], rows.map(row))
        }))
    };
    let tally = move || {
        checks.answer().map(|checks| {
            format!("{} of {} claims agree.", checks.iter().filter(|checked| checked.agrees).count(), checks.len())
        })
    };
    view! {
        <div class="card claims" node_ref=place>
            <h3>"The check. "{tally}</h3>
            <Disclosure summary="Those that agree">{move || table(true)}</Disclosure>
            <Disclosure summary="Those that differ, and the likely causes">{move || table(false)}</Disclosure>
        </div>
    }
}

fn row((claim, checked): (Claim, &Checked)) -> Vec<AnyView> {
    // As many digits as were published, but no more than a random estimate has.
    let digits = if claim.measure == "exponent" {
        2
    } else {
        claim.published.trim_start_matches(['-', '0', '.']).matches(char::is_numeric).count().clamp(4, 9)
    };
    let computed: Vec<String> = checked.computed.iter().map(|value| significant(*value, digits)).collect();
    let verdict = if checked.agrees { "agrees" } else { "differs" };
    let cause = (!checked.agrees).then(|| view! { <p class="note">{claim.cause}</p> });
    let live = super::live_link(&claim.link, claim.label.clone(), None);
    vec![
        view! { <ScenarioLink link=live>{claim.label}</ScenarioLink>{cause} }.into_any(),
        claim.published.replace('-', "−").into_any(),
        computed.join("; ").into_any(),
        view! { <span class=verdict>{verdict}</span> }.into_any(),
    ]
}
