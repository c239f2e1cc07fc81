//! The two parameters of a map: which they are, the lists that pick them, and the dot that sets them.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_words as words;

use crate::chart::{Axis, Chart, Ink, Layer, Pick, Point};
use crate::jobs::{Case, Loaded, Progress};
use crate::lists;
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{ChartCard, Select};

pub type Axes = [(ParameterId, (f64, f64)); 2];

#[derive(Clone, Copy)]
pub struct Plane {
    workspace: Workspace,
    /// Across, and up.
    parameters: [Memo<Option<ParameterId>>; 2],
}

impl Plane {
    pub fn new(workspace: Workspace) -> Self {
        let x = workspace.focus;
        let y = workspace.store.watch(move |scenario| {
            let model = workspace.model();
            let is_free = |other: &ParameterId| Some(*other) != x.get();
            let named = scenario.options.y.as_deref().and_then(|name| model.parameter(name)).filter(is_free);
            named.or_else(|| {
                let is_lever = |other: ParameterId| workspace.levers.read().contains(&other);
                model.leading_parameters().into_iter().filter(is_free).min_by_key(|&other| {
                    (!model.parameters[other].moves_r0, !is_lever(other), !model.drives_infection(other))
                })
            })
        });
        Self { workspace, parameters: [x, y] }
    }

    /// The case, and the axes if there are two parameters. A map does not depend on where the present point is.
    pub fn input(self) -> Option<(Case, Option<Axes>)> {
        let (workspace, mut case) = (self.workspace, self.workspace.case()?);
        let [x, y] = self.parameters.map(|axis| axis.get().map(|parameter| (parameter, workspace.reach(parameter))));
        [x, y].iter().flatten().for_each(|axis| case.values.put(&workspace.parameter_name(axis.0), None));
        Some((case, x.zip(y).map(Axes::from)))
    }

    /// The map is apart from its dot, so that its contours are not traced again when only that moves.
    pub fn card(
        self,
        title: &'static str,
        map: Memo<Loaded<(Chart, Axes)>>,
        progress: Progress,
        children: Children,
    ) -> impl IntoView {
        let chart = Memo::new(move |_| map.get().map(|(chart, axes)| self.with_dot(chart, axes)));
        let drag = Callback::new(move |Pick { at, .. }| {
            map.with(|map| map.as_ref().ok().map(|map| map.1)).inspect(|&axes| self.drag(axes, at));
        });
        view! { <ChartCard title id="map" chart drag progress summarised=true>{children()}</ChartCard> }
    }

    fn with_dot(self, mut chart: Chart, axes: Axes) -> Chart {
        let at = axes.map(|axis| self.workspace.value(Control::Parameter(axis.0))).into();
        chart.panels[0].layers.push(Layer::Mark { at, ink: Ink::Text, filled: true, label: "now".into() });
        chart
    }

    fn drag(self, axes: Axes, to: Point) {
        self.workspace.store.adjust(Gesture::Drag, "map", |scenario| {
            self.workspace.put(scenario, Control::Parameter(axes[1].0), Some(to.1));
            self.workspace.put(scenario, Control::Parameter(axes[0].0), Some(to.0));
        });
    }

    pub fn selects(self) -> AnyView {
        let Self { workspace, parameters } = self;
        let names = move || parameters.map(|axis| axis.get().map(|parameter| workspace.parameter_name(parameter)));
        let select = move |label: &'static str, place: usize| {
            let set = move |name: String| {
                let mut names = names();
                // The other axis's parameter changes places with this one's.
                if names[1 - place].as_ref() == Some(&name) {
                    names.reverse();
                }
                names[place] = Some(name);
                workspace.store.edit(|scenario| [scenario.options.x, scenario.options.y] = names);
            };
            let offered = Memo::new(move |_| lists::offered_with(&workspace.model(), parameters[place].get()));
            move || {
                let choices = lists::parameters(&workspace.model(), offered.get());
                view! { <Select label choices chosen=move || names()[place].clone().unwrap_or_default() set /> }
            }
        };
        [select("Across", 0), select("Up", 1)].into_any()
    }
}

/// `what` is what the map shows.
pub fn plane_chart(model: &Description, axes: Axes, what: &str, summary: String, layers: Vec<Layer>) -> Chart {
    let [x, y] = axes.map(|(parameter, _)| shown(&model.parameters[parameter].quantity.name));
    let [across, up] =
        axes.map(|(parameter, range)| Axis::between(words::axis_title(&model.parameters[parameter].quantity), range));
    Chart::new(format!("{what} over {x} and {y}"), summary, across, up, layers).plane()
}
