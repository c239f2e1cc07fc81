//! Draws the posterior that the scenario asks for, whichever tab is open.

use futures::future::try_join_all;
use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::error::PageError;
use rnought_api::protocol::{Appraise, Attempt, Chains, GROUPS, Inquiry, Prior, Summarise, Walk};

use super::fit::{attempts, unfitted};
use super::free::free;
use crate::jobs::{Case, Priority, Reporter, Resource};
use crate::plots::evidence;
use crate::state::{FitRequest, SEED, Sampled, Workspace};

/// A worker is given about so much work at a time, so that Cancel and the other cards need not wait long.
const MILLISECONDS_AT_ONCE: f64 = 250.0;
/// Of the progress bar.
const FOR_THE_FIT: f64 = 0.1;

#[component]
pub fn Sampler() -> impl IntoView {
    let workspace = Workspace::get();
    let (evidence, free, source) = (evidence(workspace), free(workspace), workspace.source());
    let input = move || {
        workspace.store.with(|scenario| {
            let (options, free) = (&scenario.options, free.get());
            let prior = |name: &String| {
                let [value, low, high] = *options.priors.get(name)? else { return None };
                Some((name.clone(), Prior { value, low, high }))
            };
            let inquiry = Inquiry {
                evidence: unfitted(evidence.get()?),
                priors: free.iter().filter_map(prior).collect(),
                seed: options.seed.unwrap_or(SEED) as u64,
                draws: options.draws? as usize,
                free,
            };
            (scenario.model == source)
                .then(|| (Case { model: source.clone(), values: scenario.basis.clone() }, inquiry))
        })
    };
    workspace.posterior.set(Some(Resource::new(input, sample)));
    on_cleanup(move || _ = workspace.posterior.try_set(None));
}

async fn sample((case, inquiry): (Case, Inquiry), reporter: Reporter<Sampled>) -> Result<(), Error> {
    let request = FitRequest { case: case.clone(), evidence: inquiry.evidence.clone(), free: inquiry.free.clone() };
    let attempts = attempts(&request, |share| reporter.advance(FOR_THE_FIT * share)).await?;
    // It says why there is no fit to start from, if there is none.
    case.ask(Appraise { evidence: request.evidence, free: request.free, attempts: attempts.clone() }).await?;
    let attempts: Vec<Attempt> = attempts.into_iter().flatten().collect();
    let (mut groups, mut rounds): (Vec<Chains>, f64) =
        ((0..GROUPS).map(|group| Chains { group, ..Chains::default() }).collect(), 2.0);
    while groups[0].share < 1.0 {
        let began = js_sys::Date::now();
        let walk =
            |chains| Walk { inquiry: inquiry.clone(), attempts: attempts.clone(), chains, rounds: rounds as usize };
        groups = try_join_all(groups.into_iter().map(|chains| case.ask_with(Priority::Bulk, walk(chains)))).await?;
        rounds = (rounds * (GROUPS as f64 * MILLISECONDS_AT_ONCE / (js_sys::Date::now() - began)).min(4.0)).max(1.0);
        if !reporter.advance(FOR_THE_FIT + (0.95 - FOR_THE_FIT) * groups[0].share) {
            return Err(PageError::Cancelled.into());
        }
    }
    let posterior = case.ask_with(Priority::Bulk, Summarise { inquiry: inquiry.clone(), groups }).await?;
    reporter.show(Sampled { inquiry, posterior }, 1.0);
    Ok(())
}
