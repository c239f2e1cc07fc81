//! A schedule that the user draws, to set beside the best one.

use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::protocol::{Assess, Assessment, Effort, KNOTS, Plan, Prices, between_knots};
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::keys;
use rnought_words::number::coordinate;

use crate::chart::{Pick, Point};
use crate::jobs::{Absence, Resource};
use crate::plots::Solved;
use crate::state::{Gesture, Workspace};
use crate::widgets::{Button, Disclosure, NumberField};

/// The points of a new schedule.
const HANDLES: usize = 11;

#[derive(Clone, Copy)]
pub struct Schedule {
    workspace: Workspace,
    efforts: Memo<Vec<Effort>>,
    plan: Memo<Option<Plan>>,
    assessed: Resource<Assessment>,
}

impl Schedule {
    pub fn new(workspace: Workspace, job: Resource<Solved>, prices: Memo<Option<Prices>>) -> Self {
        let efforts =
            Memo::new(move |_| job.result().map(|solved| solved.baselines.efforts.clone()).unwrap_or_default());
        let plan = workspace.store.watch(move |scenario| {
            scenario.options.plan.first()?;
            let knots = |effort: &Effort| {
                let handles = handles(workspace, effort);
                (0..KNOTS)
                    .map(|knot| {
                        between_knots(&handles, knot as f64 / (KNOTS - 1) as f64).clamp(effort.range.0, effort.range.1)
                    })
                    .collect()
            };
            Some(efforts.read().iter().map(knots).collect::<Plan>())
        });
        // While the job is stale, its controls may not be those of the prices.
        let assessed = workspace
            .query(move || Some(Assess { prices: prices.get()?, plan: plan.get().filter(|_| !job.stale.get())? }));
        Self { workspace, efforts, plan, assessed }
    }

    pub fn plan(self) -> Option<Plan> {
        self.plan.get()
    }

    pub fn assessment(self) -> Option<Result<Assessment, Error>> {
        self.plan.read().as_ref()?;
        match self.assessed.result() {
            Ok(assessment) => Some(Ok((*assessment).clone())),
            Err(Absence::Failed(error)) => Some(Err(error)),
            Err(Absence::Loading) => None,
        }
    }

    /// Puts the handles on a straight line between two points, each a share of the span and a value.
    fn set(self, gesture: Gesture, effort: &Effort, from: Point, to: Point) {
        let (mut handles, name) = (handles(self.workspace, effort), self.workspace.parameter_name(effort.parameter));
        let [first, last] =
            [from, to].map(|(share, _)| (share.clamp(0.0, 1.0) * (handles.len() - 1) as f64).round() as usize);
        for (place, handle) in handles.iter_mut().enumerate().take(first.max(last) + 1).skip(first.min(last)) {
            let along = if first == last { 1.0 } else { place.abs_diff(first) as f64 / last.abs_diff(first) as f64 };
            *handle = rounded(from.1 + along * (to.1 - from.1), 6).clamp(effort.range.0, effort.range.1);
        }
        self.workspace.store.adjust(gesture, "schedule", |scenario| scenario.options.plan.put(&name, &handles));
    }

    pub fn drag(self) -> Callback<Pick> {
        // A quick stroke passes several handles between two moves of the pointer.
        let last = StoredValue::new(None::<(usize, Point)>);
        Callback::new(move |Pick { at, panel, first }| {
            let span = self.workspace.span();
            let to = ((at.0 - span.0) / (span.1 - span.0), at.1);
            let from = last.get_value().filter(|last| !first && last.0 == panel).map_or(to, |last| last.1);
            last.set_value(Some((panel, to)));
            self.efforts.get().get(panel).inspect(|effort| self.set(Gesture::Drag, effort, from, to));
        })
    }

    pub fn controls(self) -> impl IntoView {
        let workspace = self.workspace;
        let field = move |effort: Effort, share: f64| {
            let span = workspace.span();
            let label = format!(
                "{} at {}",
                shown(&workspace.parameter_name(effort.parameter)),
                coordinate(span.0 + share * (span.1 - span.0), 4)
            );
            let set = move |value: f64| {
                self.set(Gesture::Typing, &effort, (share, value), (share, value));
                Ok(())
            };
            view! { <NumberField label value=move || between_knots(&handles(workspace, &effort), share) set /> }
        };
        let fields = move || {
            self.efforts
                .get()
                .into_iter()
                .flat_map(|effort| (0..HANDLES).map(move |handle| field(effort, handle as f64 / (HANDLES - 1) as f64)))
                .collect_view()
        };
        view! {
            <div class="options">
                <span class="note">"Can you do as well? Drag across the chart to draw a schedule."</span>
                <Button class="quiet" disabled=move || self.plan.read().is_none() run=move || workspace.store.set_option(keys::PLAN, Rows::default())>"Clear it"</Button>
            </div>
            <Disclosure summary="Type a schedule instead"><div class="options">{fields}</div></Disclosure>
        }
    }
}

fn handles(workspace: Workspace, effort: &Effort) -> Vec<f64> {
    workspace
        .store
        .with(|scenario| scenario.options.plan.get(&workspace.parameter_name(effort.parameter)).map(Vec::from))
        .unwrap_or_else(|| vec![effort.idle; HANDLES])
}
