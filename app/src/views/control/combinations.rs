//! Every combination of two or three controls, by cost-effectiveness.

use crate::jobs::Resource;
use leptos::prelude::*;
use rnought_api::name::shown;
use rnought_api::protocol::{Prices, cost_effectiveness};
use rnought_words as words;
use rnought_words::number::significant;

use crate::jobs::{Case, Reporter};
use crate::plots::{Solved, optimize};
use crate::state::Workspace;
use crate::widgets::{Card, caption, cells, grid, or_reason};

#[derive(Clone)]
struct Strategy {
    name: String,
    cost: f64,
    effort: f64,
    averted: f64,
}

#[component]
pub fn Combinations(job: Resource<Solved>, prices: Memo<Option<Prices>>) -> impl IntoView {
    let workspace = Workspace::get();
    let names = Memo::new(move |_| {
        let names: Vec<String> = job
            .result()
            .ok()?
            .baselines
            .efforts
            .iter()
            .map(|effort| shown(&workspace.parameter_name(effort.parameter)))
            .collect();
        (2..=3).contains(&names.len()).then_some(names)
    });
    let has_too_many = move || job.answer().is_some_and(|solved| solved.baselines.efforts.len() > 3);
    let input = move || {
        let solved = job.current().ok().filter(|solved| solved.optimum.finished)?;
        Some((workspace.case()?, prices.get()?, names.get()?, solved.baselines.none.infections))
    };
    let strategies = Resource::new(
        input,
        async |(case, prices, names, infections): (Case, Prices, Vec<String>, f64),
               reporter: Reporter<Vec<Strategy>>| {
            let (mut strategies, count) = (Vec::new(), (1 << names.len()) - 1);
            for set in 1..=count {
                let active: Vec<usize> = (0..names.len()).filter(|control| set >> control & 1 == 1).collect();
                let (name, share) = (
                    words::listed(active.iter().map(|&control| names[control].clone())),
                    f64::from(set) / f64::from(count),
                );
                let optimum = optimize(&case, &prices, active, |_| reporter.advance(share)).await?;
                let name = if optimum.converged { name } else { format!("{name} (not converged)") };
                strategies.push(Strategy {
                    name,
                    cost: optimum.best.cost,
                    effort: optimum.best.effort_cost,
                    averted: infections - optimum.best.infections,
                });
                strategies.sort_by(|a, b| a.averted.total_cmp(&b.averted));
                if !reporter.show(strategies.clone(), share) {
                    break;
                }
            }
            Ok(())
        },
    );
    view! {
        <Show when=has_too_many>
            <Card title="Every combination" id="combinations" class="wide">
                {caption("Combinations are compared for two or three levers. Four would need 15 searches, which takes too long. Untick one to see the table.")}
            </Card>
        </Show>
        <Show when=move || names.read().is_some()>
            <Card title="Every combination" id="combinations" class="wide" progress=strategies.progress>
                {move || or_reason(strategies.result().map(|strategies| table(&strategies)))}
                {caption("The last column is the incremental cost-effectiveness ratio: the extra effort for each extra infection averted, against the next worthwhile row above. A row is dominated if others, alone or mixed, avert as much for less.")}
            </Card>
        </Show>
    }
}

fn table(strategies: &[Strategy]) -> AnyView {
    let ratios =
        cost_effectiveness(&strategies.iter().map(|strategy| (strategy.averted, strategy.effort)).collect::<Vec<_>>());
    let row = |(strategy, ratio): (&Strategy, Option<f64>)| {
        let ratio = ratio.map_or("dominated".into(), |ratio| significant(ratio, 3));
        cells([
            strategy.name.clone(),
            significant(strategy.cost, 6),
            significant(strategy.effort, 4),
            significant(strategy.averted, 3),
            ratio,
        ])
    };
    grid(
        ["Controls", "Total cost", "Cost of effort", "Infections averted", "Per extra infection averted"],
        strategies.iter().zip(ratios).map(row),
    )
}
