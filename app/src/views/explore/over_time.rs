//! The classes, outputs, new infections and R(t) over time.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::{Description, EFFECTIVE_R, NEW_INFECTIONS, Paths};
use rnought_solver::internal::scenario::{Key, Options};

use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel};
use crate::state::{Control, Workspace};
use crate::widgets::{ChartCard, Flag, Symbol, Toggle};
use crate::words;

/// A class whose peak is below this share of the largest goes on a panel of its own scale.
const SMALL: f64 = 0.25;

#[component]
pub fn OverTime() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let options = store.watch(|scenario| Shown::of(&scenario.options));
    let paths = move || workspace.exploration.response().unwrap_or(Err(String::new()));
    // Like the axes, the panels hold still during a drag.
    let small = Memo::new(move |last: Option<&Vec<bool>>| match last.filter(|_| store.is_dragging()) {
        Some(last) if !last.is_empty() => last.clone(),
        _ => paths()
            .ok()
            .and_then(|answer| Some(options.read().small_classes(&workspace.model(), answer.paths.as_ref().ok()?)))
            .unwrap_or_default(),
    });
    let until = Memo::new(move |_| workspace.value(Control::Until));
    let chart = Memo::new(move |_| {
        let answer = paths()?;
        options.read().chart(&workspace.model(), answer.paths.as_ref()?, &small.read(), until.get())
    });
    let remarks = Memo::new(move |_| {
        let answer = paths().ok()?;
        Some(options.read().remarks(&workspace.model(), answer.paths.as_ref().ok()?)).filter(|text| !text.is_empty())
    });

    let toggle = move |name: String, is_class: bool, ink: Ink, label: AnyView| {
        let (key, id) = (if is_class { Key::Hide } else { Key::Show }, name.clone());
        let on = store.watch(move |scenario| scenario.options.list(key).contains(&id.as_str()) != is_class);
        let set = move |on: bool| store.edit(|scenario| scenario.options.put_item(key, &name, on != is_class));
        view! { <Toggle on set ink=ink.class()>{label}</Toggle> }
    };
    let named = model.series().enumerate().map(|(index, series)| {
        let is_class = index < model.classes.len();
        let label = view! { <span title=series.description.clone()><Symbol name=series.name.clone() /></span> };
        toggle(series.name.clone(), is_class, Ink::Series(index), label.into_any())
    });
    let derived = [(NEW_INFECTIONS, "New infections", Ink::Danger), (EFFECTIVE_R, "R(t)", Ink::Text)];
    let has_infected = model.has_infected();
    let derived = derived
        .into_iter()
        .filter(|_| has_infected)
        .map(|(name, label, ink)| toggle(name.into(), false, ink, label.into_any()));
    let toggles = named.chain(derived).collect_view();
    let tools =
        || view! { <Flag key=Key::Log label="Log scale" /> <Flag key=Key::Share label="Share of population" /> };
    view! {
        <ChartCard title="People over time" chart tools id="over-time">
            <div class="options" role="group" aria-label="Series to show">{toggles}</div>
            {move || remarks.get().map(|remarks| view! { <p class="caption">{remarks}</p> })}
        </ChartCard>
    }
}

/// The options that shape the chart.
#[derive(Clone, PartialEq)]
struct Shown {
    log: bool,
    share: bool,
    hidden: Vec<String>,
    extra: Vec<String>,
}

impl Shown {
    fn of(options: &Options) -> Self {
        let list = |key| options.list(key).into_iter().map(String::from).collect();
        Self {
            log: options.flag(Key::Log),
            share: options.flag(Key::Share),
            hidden: list(Key::Hide),
            extra: list(Key::Show),
        }
    }

    fn has(&self, extra: &str) -> bool {
        self.extra.iter().any(|name| name == extra)
    }

    fn classes(&self, model: &Description) -> Vec<usize> {
        (0..model.classes.len()).filter(|&class| !self.hidden.contains(&model.classes[class].quantity.name)).collect()
    }

    fn people(&self, paths: &Paths, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&paths.population).map(|(value, all)| if self.share { value / all } else { *value }).collect()
    }

    fn small_classes(&self, model: &Description, paths: &Paths) -> Vec<bool> {
        let peak = |values: &Vec<f64>| self.people(paths, values).into_iter().fold(0.0, f64::max);
        let peaks: Vec<f64> = paths.classes.iter().map(peak).collect();
        let largest = self.classes(model).into_iter().map(|class| peaks[class]).fold(0.0, f64::max);
        peaks.iter().map(|&peak| !self.log && peak < SMALL * largest).collect()
    }

    fn chart(&self, model: &Description, paths: &Paths, small: &[bool], until: f64) -> Result<Chart, String> {
        if paths.times.len() < 2 {
            return Err(paths.stopped.clone().unwrap_or_default());
        }
        let line = |name: String, ink, values: &[f64]| {
            Line::new(name, ink, paths.times.iter().copied().zip(values.iter().copied()).collect())
        };
        let panel = |title: &str, percent: bool, lines: Vec<Line>| {
            let switches =
                paths.switches.iter().map(|&at| Layer::Upright { at, ink: Ink::Muted, label: String::new() });
            let y = Axis { log: self.log, percent, ..Axis::titled(title) };
            Panel { y, layers: switches.chain(lines.into_iter().map(Layer::Line)).collect() }
        };
        let mut panels = Vec::new();
        for is_small in [false, true] {
            let classes = self
                .classes(model)
                .into_iter()
                .filter(|&class| small.get(class).is_some_and(|small| *small) == is_small);
            let class_line = |class: usize| {
                line(
                    words::label(&model.classes[class].quantity),
                    Ink::Series(class),
                    &self.people(paths, &paths.classes[class]),
                )
                .labelled()
            };
            panels.extend(
                Some(classes.map(class_line).collect::<Vec<_>>())
                    .filter(|l| !l.is_empty())
                    .map(|l| panel("", self.share, l)),
            );
        }
        for (index, (output, values)) in
            model.outputs.iter().zip(&paths.outputs).enumerate().filter(|(_, (o, _))| self.has(&o.name))
        {
            let title = if output.description.is_empty() { shown(&output.name) } else { output.description.clone() };
            let is_share = output.name == "prevalence" && values.iter().all(|value| *value <= 1.0 + 1e-9);
            panels.push(panel(
                &title,
                is_share,
                vec![line(title.clone(), Ink::Series(model.classes.len() + index), values)],
            ));
        }
        if self.has(NEW_INFECTIONS) {
            let title = format!("New infections per {}", words::one_unit(model));
            panels.push(panel(
                &title,
                self.share,
                vec![line(title.clone(), Ink::Danger, &self.people(paths, &paths.new_infections))],
            ));
        }
        if self.has(EFFECTIVE_R) && paths.effective_r.iter().any(|r| r.is_finite()) {
            let mut panel = panel(
                "R(t), new infections per case at the time",
                false,
                vec![line("R(t)".into(), Ink::Text, &paths.effective_r)],
            );
            panel.layers.insert(0, Layer::Level { at: 1.0, label: "R(t) = 1".into() });
            panels.push(panel);
        }
        if panels.is_empty() {
            return Err("Nothing is shown. Tick a series below.".into());
        }
        let end = if paths.stopped.is_some() { until } else { paths.times[paths.times.len() - 1] };
        let x = Axis::between(words::time_title(model), (model.span.0, end));
        Ok(Chart { title: "People over time".into(), summary: summary(model, &panels), x, panels, is_plane: false })
    }

    fn remarks(&self, model: &Description, paths: &Paths) -> String {
        let mut remarks = Vec::from_iter(paths.stopped.clone());
        if !paths.negative.is_empty() {
            let names = words::listed(paths.negative.iter().map(|&class| shown(&model.classes[class].quantity.name)));
            remarks.push(format!("{names} went below zero, which has no meaning for people: a flow runs backwards, or out of an empty class."));
        }
        if self.has(NEW_INFECTIONS) {
            remarks.push(format!(
                "New infections are counted for {} from each time.",
                words::duration(model, paths.window)
            ));
        }
        if self.has(EFFECTIVE_R)
            && !(paths.effective_r.len() == paths.times.len() && paths.effective_r.iter().all(|r| r.is_finite()))
        {
            remarks.push("R(t) is not drawn where it is undefined: past a pole, or with no disease-free state.".into());
        }
        if self.share && !model.outputs.iter().any(|output| output.name.eq_ignore_ascii_case("population")) {
            remarks.push("The population is taken to be the sum of all classes.".into());
        }
        if self.log && self.classes(model).into_iter().any(|class| paths.classes[class].iter().all(|&x| x <= 0.0)) {
            remarks.push("A log scale cannot show a class that stays empty.".into());
        }
        if !paths.switches.is_empty() {
            remarks.push("Dashed lines mark where an intervention starts or ends.".into());
        }
        remarks.join(" ")
    }
}

fn summary(model: &Description, panels: &[Panel]) -> String {
    let sentence = |line: &Line, percent: bool| {
        let defined: Vec<_> = line.points.iter().filter(|point| point.1.is_finite()).collect();
        let (first, last, peak) =
            (defined.first()?.1, defined.last()?.1, defined.iter().max_by(|a, b| a.1.total_cmp(&b.1))?);
        let amount =
            |value: f64| if percent { format!("{}%", significant(100.0 * value, 3)) } else { significant(value, 3) };
        let peak = (peak.1 > 1.01 * first.max(last))
            .then(|| format!(", with a peak of {} at {}", amount(peak.1), words::moment(model, peak.0)));
        Some(format!("{} goes from {} to {}{}.", line.name, amount(first), amount(last), peak.unwrap_or_default()))
    };
    let sentences = panels.iter().flat_map(|panel| panel.lines().filter_map(|line| sentence(line, panel.y.percent)));
    sentences.take(12).collect::<Vec<_>>().join(" ")
}
