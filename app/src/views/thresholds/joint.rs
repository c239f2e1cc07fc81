//! The smallest change of several levers together that ends the epidemic.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::error::PageError;
use rnought_api::protocol::{EachR0, Foresee, Joint, Of, Regime};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::{offers_warning, outcome};

use crate::jobs::{Case, Reporter, Resource};
use crate::state::{Control, Workspace};
use crate::widgets::{Button, Card, Labelled, Toggle, caption, grid, or_reason};

#[component]
pub fn JointCard(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    // One element of a parameter with groups is listed only if it has been made a lever.
    let (leading, marked, named) =
        (model.leading_parameters(), workspace.levers.get_untracked(), store.now().options.joint);
    let is_listed = |p: &ParameterId| {
        leading.contains(p) || marked.contains(p) || named.contains(&model.parameters[*p].quantity.name)
    };
    let levers = model.parameter_ids().filter(|&p| model.may_be_lever(p) && model.parameters[p].moves_r0);
    let levers = StoredValue::new(levers.filter(is_listed).collect::<Vec<_>>());
    let chosen = store.watch(move |scenario| {
        let named = &scenario.options.joint;
        levers
            .get_value()
            .into_iter()
            .filter(|&lever| match named.is_empty() {
                true => workspace.levers.read().contains(&lever),
                false => named.contains(&workspace.parameter_name(lever)),
            })
            .collect::<Vec<_>>()
    });
    let alone = workspace.query(move || disease.get().map(|_| EachR0));
    let regime = Memo::new(move |_| match disease.get() {
        Some(disease) => Some(alone.answer()?[disease].regime),
        None => Some(workspace.exploration.answer()?.verdict.regime),
    });
    let job = Resource::new(
        move || Some((workspace.case()?, chosen.get(), regime.get()?, disease.get())),
        async |(case, levers, regime, disease): (Case, Vec<ParameterId>, Regime, Option<usize>),
               reporter: Reporter<Vec<(ParameterId, f64)>>| {
            let values = match regime {
                Regime::DiesOut => return Err(PageError::AlreadyDiesOut.into()),
                Regime::NoVerdict => return Err(PageError::NothingToAimFor.into()),
                _ => {
                    case.ask(Of { disease, question: Joint(levers.clone()) }).await?.ok_or(PageError::NoJointChange)?
                }
            };
            reporter.show(levers.into_iter().zip(values).collect(), 1.0);
            Ok(())
        },
    );
    let offer = move || {
        let (mut case, changes) = (workspace.case()?, job.current().ok()?);
        changes.iter().for_each(|&(lever, value)| case.values.put(&workspace.parameter_name(lever), Some(value)));
        Some((case, Foresee))
    };
    let prospect = Resource::ask(offer);
    let consequence = move || {
        let prospect = prospect.current().ok()?;
        let warning = offers_warning(&[("these levers".into(), (*prospect).clone())]);
        Some(
            view! { <p>{outcome(&workspace.model(), &prospect)}</p>{warning.map(|text| view! { <p class="remark">{text}</p> })} },
        )
    };
    let row = move |&lever: &ParameterId| {
        let set = move |on: bool| {
            let kept = levers
                .get_value()
                .into_iter()
                .filter(|other| if *other == lever { on } else { chosen.get().contains(other) });
            store.set_option(keys::JOINT, kept.map(|lever| workspace.parameter_name(lever)).collect());
        };
        let present = move || workspace.value(Control::Parameter(lever));
        let needed = move || Some(job.result().ok()?.iter().find(|change| change.0 == lever)?.1);
        let quantity = workspace.model().parameters[lever].quantity.clone();
        let mut row = vec![
            view! { <Toggle on=move || chosen.get().contains(&lever) disabled=move || chosen.get() == [lever] set><Labelled quantity /></Toggle> }.into_any(),
        ];
        row.push((move || significant(present(), 4)).into_any());
        row.push((move || needed().map(|value| significant(value, 6))).into_any());
        row.push((move || needed().map(|value| words::change(present(), value))).into_any());
        row
    };
    let button = move || {
        or_reason(job.result().map(|changes| {
            let apply = move || {
                store.edit(|scenario| {
                    changes
                        .iter()
                        .for_each(|&(lever, value)| scenario.values.put(&workspace.parameter_name(lever), Some(value)))
                })
            };
            view! { <Button class="primary" disabled=job.stale run=apply>"Apply these values"</Button> }.into_any()
        }))
    };
    view! {
        <Card title="Several levers together" id="joint" stale=job.stale>
            {move || caption(format!("The smallest changes that bring {} below 1 together, each measured against its lever’s present value. A lever at 0 stays there.", words::diseases::r0_of(&workspace.model(), disease.get())))}
            {grid(["Lever", "Now", "Needed", "Change"], levers.get_value().iter().map(row))}
            {consequence}
            <div class="options">{button}</div>
        </Card>
    }
}
