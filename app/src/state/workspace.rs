//! One model's controls, and the answers that every view shares.

use std::sync::Arc;

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rnought_solver::internal::catalog::BuiltIn;
use rnought_solver::internal::protocol::{Curve, Curves, Description, EFFECTIVE_R, Exploration, Explore, Question};
use rnought_solver::internal::scenario::{Key, Scenario, Source, TIME_SPAN, Values, View};

use super::{Gesture, Stage, Store};
use crate::jobs::{Case, Job, Lane, Query, Reporter, follow};

/// Curves come a few at a time, so that drawing them never takes a frame from the drag.
const CURVES_AT_ONCE: usize = 4;
const PAUSE_DURING_DRAG_MILLISECONDS: u32 = 30;

type CurveSoFar = Option<Result<Arc<Curve>, String>>;

/// A value that has a slider.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Control {
    Parameter(usize),
    Start(usize),
    Until,
}

#[derive(Clone, Copy)]
pub struct Workspace {
    pub store: Store,
    model: StoredValue<(Source, Arc<Description>)>,
    /// `None` once the scenario has moved on to another model.
    values: Memo<Option<Values>>,
    /// The parameter that R₀ is drawn against.
    pub focus: Memo<Option<usize>>,
    /// The one that it is at first.
    pub featured: Option<usize>,
    /// Those that the user has marked, or else the model's own, or else transmission.
    pub levers: Memo<Vec<usize>>,
    pub exploration: Query<Explore>,
    /// R₀ against each parameter. They follow a drag a little later.
    curves: StoredValue<Vec<RwSignal<CurveSoFar>>>,
    /// The pinned and varied runs. One that fails is `None`.
    others: Job<Vec<Option<Exploration>>>,
    pub curves_behind: Signal<bool>,
}

impl Workspace {
    pub fn provide(source: Source, description: Arc<Description>) -> Self {
        let store = Store::get();
        let featured = featured(&source, &description);
        let count = description.parameters.len();
        let model = StoredValue::new((source, description));
        let source = move || model.with_value(|(source, _)| source.clone());
        let values = store.watch(move |scenario| (scenario.model == source()).then(|| scenario.values.clone()));
        let focus = store.watch(move |scenario| {
            scenario
                .options
                .get(Key::X)
                .and_then(|name| model.with_value(|(_, model)| model.parameter(name)))
                .or(featured)
        });
        let levers = store.watch(move |scenario| model.with_value(|(_, model)| levers(model, scenario)));
        let effective_r = store.watch(|s| s.view == View::Explore && s.options.list(Key::Show).contains(&EFFECTIVE_R));
        let other_bookkeeping = store.flag(Key::Other);
        let question = move || Explore { curve: focus.get(), effective_r: effective_r.get(), other_bookkeeping: false };
        let exploration = Query::new(Lane::Live, move || {
            Some((
                Case { model: source(), values: values.get()? },
                Explore { other_bookkeeping: other_bookkeeping.get(), ..question() },
            ))
        });

        let curves = StoredValue::new((0..count).map(|_| RwSignal::new(None)).collect::<Vec<_>>());
        let curves_behind = follow(
            move || Some(Case { model: source(), values: values.get()? }),
            async move |case: Case| {
                let mut failure = None;
                for batch in (0..count).collect::<Vec<_>>().chunks(CURVES_AT_ONCE) {
                    // After one batch has run out of time, the rest would too.
                    let answer = match failure.clone() {
                        None => case.ask(Curves(batch.into())).await,
                        Some(reason) => Err(reason),
                    };
                    let Some(signals) = curves.try_get_value() else { return };
                    failure = answer.as_ref().err().cloned();
                    for (place, &parameter) in batch.iter().enumerate() {
                        let curve = answer.as_ref().map(|curves| Arc::new(curves[place].clone()));
                        signals[parameter].set(Some(curve.map_err(String::clone)));
                    }
                    if untrack(|| store.is_dragging()) {
                        TimeoutFuture::new(PAUSE_DURING_DRAG_MILLISECONDS).await;
                    }
                }
            },
        );
        let other_values =
            store.watch(|scenario| scenario.other_runs().into_iter().map(|run| run.values).collect::<Vec<_>>());
        let others = Job::new(
            move || values.read().is_some().then(|| (source(), other_values.get(), question())),
            async |(model, runs, question): (Source, Vec<Values>, Explore), reporter: Reporter<_>| {
                let asked: Vec<_> = runs
                    .into_iter()
                    .map(|values| Case { model: model.clone(), values }.ask(question.clone()))
                    .collect();
                let mut answers = Vec::new();
                for answer in asked {
                    answers.push(answer.await.ok());
                }
                reporter.show(answers, 1.0);
                Ok(())
            },
        );
        let workspace =
            Self { levers, others, store, model, values, focus, featured, exploration, curves, curves_behind };
        provide_context(workspace);

        workspace
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn model(self) -> Arc<Description> {
        self.model.with_value(|(_, model)| model.clone())
    }

    pub fn source(self) -> Source {
        self.model.with_value(|(source, _)| source.clone())
    }

    /// `None` once the scenario has moved on to another model.
    pub fn case(self) -> Option<Case> {
        Some(Case { model: self.source(), values: self.values.get()? })
    }

    /// A question about the present values, asked again as they change.
    pub fn query<Q: Question>(self, question: impl Fn() -> Option<Q> + Send + Sync + 'static) -> Query<Q> {
        Query::new(Lane::Background, move || self.case().zip(question()))
    }

    pub fn parameter_name(self, parameter: usize) -> String {
        self.name(Control::Parameter(parameter))
    }

    /// A parameter's range, widened to take in its present value.
    pub fn reach(self, parameter: usize) -> (f64, f64) {
        let ((low, high), present) =
            (self.model().parameters[parameter].range, self.value(Control::Parameter(parameter)));
        (low.min(present), high.max(present))
    }

    pub fn span(self) -> (f64, f64) {
        (self.model().span.0, self.value(Control::Until))
    }

    pub fn times(self, points: usize) -> Vec<f64> {
        let (start, end) = self.span();
        (0..points).map(|point| start + (end - start) * point as f64 / (points - 1) as f64).collect()
    }

    pub fn built_in(self) -> Option<&'static BuiltIn> {
        self.model.with_value(|(source, _)| source.built_in())
    }

    pub fn other_runs(self) -> Arc<Vec<Option<Exploration>>> {
        self.others.result().unwrap_or_default()
    }

    pub fn curve(self, parameter: usize) -> CurveSoFar {
        self.curves.with_value(|curves| curves[parameter]).get()
    }

    pub fn controls(self) -> Vec<Control> {
        let model = self.model();
        (0..model.parameters.len())
            .map(Control::Parameter)
            .chain((0..model.classes.len()).map(Control::Start))
            .chain([Control::Until])
            .collect()
    }

    /// The sliders to show on a stage.
    pub fn picked_controls(self) -> Memo<Vec<Control>> {
        let names = Stage::get().picked_sliders;
        Memo::new(move |_| {
            self.controls().into_iter().filter(|control| names.read().contains(&self.name(*control))).collect()
        })
    }

    /// The name under which a control's value travels.
    pub fn name(self, control: Control) -> String {
        match control {
            Control::Parameter(index) => self.model().parameters[index].quantity.name.clone(),
            Control::Start(index) => self.model().classes[index].quantity.name.clone(),
            Control::Until => TIME_SPAN.into(),
        }
    }

    /// The value that the user has set, if it is not the model's own.
    pub fn changed(self, control: Control) -> Option<f64> {
        self.values.with(|values| match control {
            Control::Until => values.as_ref()?.until,
            _ => values.as_ref()?.get(&self.name(control)),
        })
    }

    pub fn value(self, control: Control) -> f64 {
        self.changed(control).or_else(|| self.fixed_default(control)).unwrap_or_else(|| {
            let Control::Start(class) = control else { return f64::NAN };
            self.exploration.answer().map_or(self.model().classes[class].start, |answer| answer.starts[class])
        })
    }

    /// The model's own value, unless it is a start that follows the parameters.
    fn fixed_default(self, control: Control) -> Option<f64> {
        if control == Control::Until {
            Some(self.model().span.1)
        } else {
            self.model().written_value(&self.name(control))
        }
    }

    /// Sets a value in a scenario or, with `None`, resets it.
    pub fn put(self, scenario: &mut Scenario, control: Control, value: Option<f64>) {
        let value = value.filter(|value| Some(*value) != self.fixed_default(control));
        match control {
            Control::Until => scenario.values.until = value,
            _ => scenario.values.put(&self.name(control), value),
        }
        if matches!(control, Control::Parameter(_)) && !scenario.options.flag(Key::Lock) {
            scenario.options.put(Key::X, self.name(control));
        }
    }

    pub fn set(self, control: Control, value: Option<f64>) {
        self.store.edit(|scenario| self.put(scenario, control, value));
    }

    pub fn adjust(self, gesture: Gesture, control: Control, value: f64) {
        self.store.adjust(gesture, &self.name(control), |scenario| self.put(scenario, control, Some(value)));
    }
}

/// The catalogue's choice, or else transmission if that may be changed, or else a lever that moves R₀.
pub(super) fn featured(source: &Source, model: &Description) -> Option<usize> {
    let chosen = source.built_in().and_then(|entry| model.parameter(&entry.featured));
    let transmission = model.transmission.filter(|&parameter| model.may_be_lever(parameter));
    let rank = |&parameter: &usize| {
        (!model.parameters[parameter].moves_r0, !model.may_be_lever(parameter), !model.drives_infection(parameter))
    };
    chosen.or(transmission).or_else(|| (0..model.parameters.len()).min_by_key(rank))
}

fn levers(model: &Description, scenario: &Scenario) -> Vec<usize> {
    let marked = scenario.options.list(Key::Levers);
    match (&model.levers[..], &marked[..]) {
        ([], []) => Vec::from_iter(model.transmission),
        ([], _) => {
            (0..model.parameters.len()).filter(|&p| marked.contains(&&*model.parameters[p].quantity.name)).collect()
        }
        (own, _) => own.to_vec(),
    }
}
