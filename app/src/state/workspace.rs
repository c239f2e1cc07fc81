//! One model's controls, and the answers that every view shares.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::groups::Kind;
use rnought_api::number::evenly;
use rnought_api::protocol::{Exploration, Explore, Question};
use rnought_api::scenario::{EFFECTIVE_R, Scenario, Source, TIME_SPAN, ThresholdsPart, Values, View, keys};
use rnought_api::{ClassId, ParameterId, SeriesId};
use rnought_catalog::BuiltIn;

use super::curves::{CurveSoFar, trace_curves};
use super::live::{self, Asked};
use super::usual::{featured, levers, named_series, traced};
use super::{Gesture, Sampled, Stage, Store};
use crate::jobs::{Absence, Case, Reporter, Resource};

/// A value that has a slider.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Control {
    Parameter(ParameterId),
    Start(ClassId),
    Until,
}

#[derive(Clone, Copy)]
pub struct Workspace {
    pub store: Store,
    model: StoredValue<(Source, Arc<Description>)>,
    /// `None` once the scenario has moved on to another model.
    values: Memo<Option<Values>>,
    /// The parameter that R₀ is drawn against.
    pub focus: Memo<Option<ParameterId>>,
    /// The one that it is at first.
    pub featured: Option<ParameterId>,
    /// Those that the user has marked, or else the model's own, or else transmission.
    pub levers: Memo<Vec<ParameterId>>,
    pub exploration: Resource<Exploration>,
    /// Whether a drag is changing the values right now. All but the run and R₀ waits until it rests.
    pub moving: Memo<bool>,
    /// R₀ against each parameter that is traced.
    curves: StoredValue<Vec<Option<Memo<CurveSoFar>>>>,
    /// The series that the scenario names, and which a run would otherwise leave out.
    pub extra: Memo<Vec<SeriesId>>,
    /// The pinned and varied runs. One that fails is `None`.
    others: Resource<Vec<Option<Exploration>>>,
    pub curves_behind: Signal<bool>,
    /// The job that draws the posterior, while the scenario asks for one.
    pub posterior: RwSignal<Option<Resource<Sampled>>>,
}

impl Workspace {
    pub fn new(source: Source, description: Arc<Description>) -> Self {
        let store = Store::get();
        let featured = featured(&source, &description);
        let (count, traced) = (description.parameters.len(), StoredValue::new(traced(&description)));
        let model = StoredValue::new((source, description));
        let source = move || model.with_value(|(source, _)| source.clone());
        let values = store.watch(move |scenario| (scenario.model == source()).then(|| scenario.values.clone()));
        let focus = store.watch(move |scenario| {
            scenario
                .options
                .x
                .as_deref()
                .and_then(|name| model.with_value(|(_, model)| model.parameter(name)))
                .or(featured)
        });
        let levers = store.watch(move |scenario| model.with_value(|(_, model)| levers(model, scenario)));
        let effective_r =
            store.watch(|s| s.view == View::Explore && s.options.show.iter().any(|name| name == EFFECTIVE_R));
        let extra = store.watch(move |scenario| model.with_value(|(_, model)| named_series(model, scenario)));
        let other_bookkeeping = store.option(keys::OTHER);
        let question = move || Explore {
            curve: focus.get(),
            effective_r: effective_r.get(),
            other_bookkeeping: false,
            extra: extra.get(),
        };
        let case = move || Some(Case { model: source(), values: values.get()? });
        let exploration = live::exploration(move || {
            let case = case()?;
            let focus = focus.get().and_then(|parameter| {
                model.with_value(|(_, model)| {
                    let name = &model.parameters[parameter].quantity.name;
                    Some((name.clone(), case.values.get(name).or_else(|| model.written_value(name))?))
                })
            });
            let question = Explore { other_bookkeeping: other_bookkeeping.get(), ..question() };
            Some(Asked { case, question, focus, is_dragging: store.is_dragging() })
        });
        let moving = live::moving(store, values);
        let all_curves = Resource::new(
            move || (!moving.get()).then(case)?,
            async move |case: Case, reporter| {
                trace_curves(case, traced.try_get_value().unwrap_or_default(), reporter).await
            },
        );
        // So that a slider is drawn again only when its own curve is new.
        let one_curve = move |place: usize| {
            let is_new = |old: Option<&CurveSoFar>, new: Option<&CurveSoFar>| match (old, new) {
                (Some(Ok(old)), Some(Ok(new))) => !Arc::ptr_eq(old, new),
                _ => old != new,
            };
            Memo::new_with_compare(move |_| all_curves.result()?[place].clone(), is_new)
        };
        let mut curves = vec![None; count];
        traced
            .get_value()
            .into_iter()
            .enumerate()
            .for_each(|(place, parameter)| curves[parameter] = Some(one_curve(place)));
        let curves = StoredValue::new(curves);
        let curves_behind =
            Memo::new(move |_| moving.get() || all_curves.stale.get() || all_curves.progress.running.get()).into();
        let other_values =
            store.watch(|scenario| scenario.other_runs().into_iter().map(|run| run.values).collect::<Vec<_>>());
        let others = Resource::new(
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
        Self {
            posterior: RwSignal::new(None),
            moving,
            levers,
            others,
            store,
            model,
            values,
            focus,
            featured,
            exploration,
            curves,
            extra,
            curves_behind,
        }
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

    /// For all that waits until a drag rests.
    pub fn resting_case(self) -> Option<Case> {
        (!self.moving.get()).then(|| self.case())?
    }

    /// For a curve along a parameter. Within the slider's range, that does not depend on the present value.
    pub fn case_along(self, parameter: ParameterId) -> Option<Case> {
        let mut case = self.case()?;
        if self.reach(parameter) == self.model().parameters[parameter].range {
            case.values.put(&self.parameter_name(parameter), None);
        }
        Some(case)
    }

    pub fn chosen_disease(self) -> Memo<Option<usize>> {
        self.store.watch(move |scenario| self.model().disease(scenario.options.disease.as_deref()))
    }

    /// A question about the present values, asked again as they change.
    pub fn query<Q: Question>(self, question: impl Fn() -> Option<Q> + Send + Sync + 'static) -> Resource<Q::Answer> {
        Resource::ask(move || self.case().zip(question()))
    }

    pub fn parameter_name(self, parameter: ParameterId) -> String {
        self.name(Control::Parameter(parameter))
    }

    /// A parameter's range, widened to take in its present value.
    pub fn reach(self, parameter: ParameterId) -> (f64, f64) {
        let ((low, high), present) =
            (self.model().parameters[parameter].range, self.value(Control::Parameter(parameter)));
        (low.min(present), high.max(present))
    }

    pub fn span(self) -> (f64, f64) {
        (self.model().span.0, self.value(Control::Until))
    }

    pub fn times(self, points: usize) -> Vec<f64> {
        evenly(self.span(), points)
    }

    pub fn built_in(self) -> Option<&'static BuiltIn> {
        self.model.with_value(|(source, _)| source.built_in())
    }

    pub fn other_runs(self) -> Arc<Vec<Option<Exploration>>> {
        self.others.result().unwrap_or_default()
    }

    /// One element of a parameter has a curve only if it is a lever, or while R₀ is drawn against it.
    pub fn curve(self, parameter: ParameterId) -> CurveSoFar {
        let drawn = || self.exploration.answer()?.curve.clone().filter(|curve| curve.parameter == parameter);
        match self.curves.with_value(|curves| curves[parameter]) {
            Some(traced) => traced.get(),
            None => drawn().map(Arc::new).ok_or(Absence::Loading),
        }
    }

    pub fn controls(self) -> Vec<Control> {
        let model = self.model();
        model
            .offered_parameters()
            .into_iter()
            .map(Control::Parameter)
            .chain(model.offered_starts().map(Control::Start))
            .chain([Control::Until])
            .collect()
    }

    /// The sliders to show on a stage.
    pub fn picked_controls(self) -> Memo<Vec<Control>> {
        let names = Stage::get().picked_sliders;
        Memo::new(move |_| {
            let all = self.controls();
            names
                .read()
                .iter()
                .filter_map(|name| all.iter().copied().find(|control| self.name(*control) == *name))
                .collect()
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

    /// What Reset goes back to, if that is not the model's own value. In a course page it is the lecturer's.
    pub fn given(self, control: Control) -> Option<f64> {
        let values = self.store.opened_with.read();
        let value = if control == Control::Until { values.until } else { values.get(&self.name(control)) };
        value.filter(|_| self.store.with(|scenario| scenario.options.embed))
    }

    pub fn value(self, control: Control) -> f64 {
        self.changed(control).or_else(|| self.fixed_default(control)).unwrap_or_else(|| {
            let Control::Start(class) = control else { return f64::NAN };
            self.exploration.answer().map_or(self.model().classes[class].start, |answer| answer.starts[class])
        })
    }

    /// Whether every element of an indexed parameter is 0, so that its scale does nothing.
    pub fn is_all_zero(self, family: usize) -> bool {
        let model = self.model();
        let family = &model.groups.families[family];
        family.kind == Kind::Parameter
            && family.elements.clone().all(|element| self.value(Control::Parameter(ParameterId(element))) == 0.0)
    }

    /// The model's own value, unless it is a start that follows the parameters.
    fn fixed_default(self, control: Control) -> Option<f64> {
        let model = self.model();
        match control {
            Control::Parameter(index) => Some(model.parameters[index].value),
            Control::Start(index) => {
                Some(&model.classes[index]).filter(|class| !class.follows_parameters).map(|class| class.start)
            }
            Control::Until => Some(model.span.1),
        }
    }

    /// Sets a value in a scenario or, with `None`, resets it.
    pub fn put(self, scenario: &mut Scenario, control: Control, value: Option<f64>) {
        let value = value.filter(|value| Some(*value) != self.fixed_default(control));
        match control {
            Control::Until => scenario.values.until = value,
            _ => scenario.values.put(&self.name(control), value),
        }
        // The map's axes are chosen, and a slider only moves its dot.
        let is_map = scenario.view == View::Thresholds && scenario.options.part == ThresholdsPart::Map;
        if matches!(control, Control::Parameter(_)) && !scenario.options.lock && !is_map {
            scenario.options.x = Some(self.name(control));
        }
    }

    pub fn set(self, control: Control, value: Option<f64>) {
        self.store.edit(|scenario| self.put(scenario, control, value));
    }

    pub fn adjust(self, gesture: Gesture, control: Control, value: f64) {
        self.store.adjust(gesture, &self.name(control), |scenario| self.put(scenario, control, Some(value)));
    }
}
