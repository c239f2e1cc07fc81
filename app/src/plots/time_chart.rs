//! The classes, outputs, new infections and R(t) over time, for the present run and those it is compared with.

use std::sync::Arc;

use rnought_api::description::{Description, Headcount};
use rnought_api::error::PageError;
use rnought_api::groups::{Family, Kind, MOST_LINES};
use rnought_api::name::{parts, shown};
use rnought_api::protocol::{Align, Aligned, Paths};
use rnought_api::scenario::{Aim, Change, Clock, EFFECTIVE_R, Scenario, Series, View};
use rnought_api::{OutputId, SeriesId};
use rnought_words as words;
use rnought_words::Words;
use rnought_words::number::percent;

use super::{Charted, is_named_share, marks, observed};
use crate::chart::{Axis, Chart, Ink, Layer, Line, Panel, Rows, Stroke, zipped};
use crate::jobs::{Absence, Loaded};

/// A class whose peak is below this share of the largest goes on a panel of its own scale.
const SMALL: f64 = 0.25;
/// If all the infected are below this share even of those, they get a third panel.
const TINY: f64 = 0.03;

/// What in a scenario shapes the chart.
#[derive(Clone, PartialEq)]
pub struct Shown {
    log: bool,
    share: bool,
    /// Whether each class has a panel, with a colour for each run.
    pub apart: bool,
    /// Whether the run without its interventions is drawn too: behind a plan for a target, if no other run is.
    pub has_untouched: bool,
    charted: Arc<Charted>,
    hidden: Vec<String>,
    extra: Vec<String>,
    /// Each run's label, and the classes that it is drawn for if not all. The present run is first.
    runs: Vec<(String, Vec<String>)>,
    changes: Vec<Change>,
    aim: Option<Aim>,
    data: Arc<[Series]>,
    clock: Clock,
}

impl Shown {
    pub fn of(model: &Description, charted: Arc<Charted>, scenario: &Scenario) -> Self {
        let (options, others) = (&scenario.options, scenario.other_runs());

        let crowded = others.len() > 1 && others.iter().all(|run| run.only.is_empty());
        // The Data tab shows only what the data measure.
        let only_data = scenario.view == View::Data;
        let targets = scenario.data.iter().map(|series| series.target.clone());
        let has_untouched = options.target.is_some() && !scenario.values.changes.is_empty() && others.is_empty();
        Self {
            has_untouched,
            changes: scenario.values.changes.clone(),
            aim: options.target.clone().filter(|_| !only_data),
            data: scenario.data.clone(),
            clock: scenario.clock(model),
            log: options.log,
            share: options.share && !only_data && model.headcount != Headcount::Unknown,
            apart: !others.is_empty() && options.apart.unwrap_or(crowded),
            hidden: if only_data {
                charted.classes.iter().map(|class| class.quantity.name.clone()).collect()
            } else {
                options.hide.clone()
            },
            charted,
            extra: options.show.iter().filter(|_| !only_data).cloned().chain(targets).collect(),
            runs: words::run_labels(model, scenario)
                .into_iter()
                .zip([options.only.clone()].into_iter().chain(others.into_iter().map(|run| run.only)))
                .chain(has_untouched.then(|| ("without the plan".into(), Vec::new())))
                .collect(),
        }
    }

    /// What must be asked before the data can be drawn.
    pub fn to_align(&self) -> Option<Align> {
        (!self.data.is_empty()).then(|| Align { data: self.data.clone(), clock: self.clock })
    }

    fn has(&self, extra: &str) -> bool {
        self.extra.iter().any(|name| name == extra)
    }

    /// Their places among those that are charted.
    fn classes(&self) -> Vec<usize> {
        (0..self.charted.classes.len())
            .filter(|&class| !self.hidden.contains(&self.charted.classes[class].quantity.name))
            .collect()
    }

    fn people(&self, paths: &Paths, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&paths.population).map(|(value, all)| if self.share { value / all } else { *value }).collect()
    }

    /// The classes of each panel.
    pub fn groups(&self, paths: &Paths) -> Vec<Vec<usize>> {
        if self.apart {
            return self.classes().chunks(1).take(12).map(Vec::from).collect();
        }
        let classes = &self.charted.classes;
        let peak =
            |class: usize| self.people(paths, paths.series(classes[class].series)).into_iter().fold(0.0, f64::max);
        let largest = self.classes().into_iter().map(peak).fold(0.0, f64::max);
        let (small, large): (Vec<usize>, Vec<usize>) =
            self.classes().into_iter().partition(|&class| !self.log && peak(class) < SMALL * largest);
        let highest = |classes: &[usize]| classes.iter().copied().map(peak).fold(0.0, f64::max);
        let (infected, healthy): (Vec<_>, Vec<_>) = small.iter().partition(|&&class| classes[class].is_infected);
        let is_hidden =
            highest(&infected) < TINY * highest(&healthy) && large.iter().all(|&class| !classes[class].is_infected);
        let groups: Vec<Vec<usize>> = if is_hidden { vec![large, healthy, infected] } else { vec![large, small] };
        groups.into_iter().filter(|group: &Vec<usize>| !group.is_empty()).collect()
    }

    /// One series in every run that draws it, the present run last so that it lies on top.
    fn lines(
        &self,
        runs: &[Option<&Paths>],
        id: &str,
        name: &str,
        ink: Ink,
        values: impl Fn(&Paths) -> Vec<f64>,
    ) -> Vec<Line> {
        let line = |index: usize| {
            let (run, only) = self.runs.get(index)?;
            let paths =
                runs[index].filter(|_| self.apart || only.is_empty() || only.iter().any(|class| class == id))?;
            let full = if self.runs.len() > 1 { format!("{name} ({run})") } else { name.to_owned() };
            let (label, ink, stroke) = match (self.apart, only.is_empty(), index) {
                (true, ..) => (
                    run.replace(' ', "\u{a0}"),
                    Ink::run(index),
                    if index == 0 { Stroke::Solid } else { Stroke::Dashed },
                ),
                (_, false, _) => (
                    format!("{}, {}", shown(id), run.trim_start_matches("now: ")).replace(' ', "\u{a0}"),
                    ink,
                    Stroke::Solid,
                ),
                (_, _, 0) => (if id.is_empty() { String::new() } else { name.to_owned() }, ink, Stroke::Solid),
                _ => (String::new(), ink, Stroke::Faint(index - 1)),
            };
            let is_told_by_dashes = self.runs.len() > 1 && !self.apart && only.is_empty();
            let kind = if is_told_by_dashes { run.clone() } else { String::new() };
            let key = if self.apart { run.clone() } else { String::new() };
            Some(Line { label, key, kind, stroke, ..Line::new(full, ink, zipped(&paths.times, &values(paths))) })
        };
        (1..runs.len()).chain([0]).filter_map(line).collect()
    }

    /// The first of `runs` is the present one.
    pub fn chart(
        &self,
        model: &Description,
        runs: &[Option<&Paths>],
        groups: &[Vec<usize>],
        until: f64,
        aligned: Option<&Aligned>,
    ) -> Loaded<Chart> {
        let paths = runs[0].ok_or(Absence::Loading)?;
        if paths.times.len() < 2 {
            return Err(paths.stopped.clone().map_or(Absence::Loading, Absence::from));
        }
        let panel = |title: String, percent: bool, lines: Vec<Line>, measured: &dyn Fn(&str) -> bool| {
            let data = self
                .data
                .iter()
                .zip(aligned.into_iter().flat_map(|aligned| &aligned.periods))
                .filter(|(series, _)| measured(&series.target))
                .flat_map(|(series, periods)| observed::on_run(model, series, periods, paths.window));
            Panel {
                y: Axis { log: self.log, percent, ..Axis::titled(title) },
                layers: marks::layers(&paths.marks, &self.changes)
                    .into_iter()
                    .chain(lines.into_iter().map(Layer::Line))
                    .chain(data)
                    .chain(self.aim.iter().filter(|aim| measured(&aim.series)).filter_map(marks::aim))
                    .collect(),
            }
        };
        // Data count people, so they go beside classes only where those do too.
        let classes = &self.charted.classes;
        let holds = |group: &[usize], target: &str| {
            !self.share && group.iter().any(|&class| classes[class].quantity.name == target)
        };
        let class_lines = |&class: &usize| {
            let quantity = &classes[class].quantity;
            self.lines(runs, &quantity.name, &words::label(quantity), Ink::Series(class), |paths| {
                self.people(paths, paths.series(classes[class].series))
            })
        };
        let heading =
            |group: &[usize]| if self.apart { words::label(&classes[group[0]].quantity) } else { String::new() };
        let mut panels: Vec<Panel> = groups
            .iter()
            .map(|group| {
                let lines = group.iter().flat_map(class_lines).collect();
                let Panel { y, layers } = panel(heading(group), self.share, lines, &|target| holds(group, target));
                Panel {
                    y: y.measuring(if self.share { "Share of population" } else { words::class_measure(model) }),
                    layers,
                }
            })
            .collect();
        let alone = |id: &str, title: String, percent, ink, values: &dyn Fn(&Paths) -> Vec<f64>| {
            panel(title.clone(), percent, self.lines(runs, "", &title, ink, values), &|target| target == id)
        };
        let is_measured = |name: &&str| {
            self.data.iter().any(|series| series.target == *name) && !groups.iter().any(|group| holds(group, name))
        };
        let measured = classes.iter().map(|class| class.quantity.name.as_str()).filter(is_measured);
        // One element, or a class past those that are charted.
        let is_other = |name: &&str| model.class(name).is_some() && self.charted.place(name).is_none();
        let mut others: Vec<&str> = self.extra.iter().map(String::as_str).filter(is_other).collect();
        others.dedup();
        let derived = [SeriesId::ALL_INFECTED, SeriesId::SHARE_INFECTED].into_iter().filter(|name| self.has(name));
        for name in measured.chain(others).chain(derived) {
            let Some(series) = model.series_named(name) else { continue };
            let ink = self.charted.place(parts(name).0).map_or(Ink::Danger, Ink::Series);
            panels.push(alone(
                name,
                words::series_label(model, series),
                series == SeriesId::ShareInfected,
                ink,
                &|paths| paths.series(series).into(),
            ));
        }
        let is_class = |output: OutputId| model.summed_by(output).is_some_and(|family| family.kind == Kind::Class);
        for (index, output) in
            OutputId::enumerate(&model.outputs).filter(|own| self.has(&own.1.name) && !is_class(own.0))
        {
            let is_named = output.description.is_empty() || output.name.ends_with(']');
            let title = if is_named { words::label(output) } else { output.description.clone() };
            let ink = self.charted.place(parts(&output.name).0).map_or(Ink::Text, Ink::Series);
            let has_data = self.data.iter().any(|series| series.target == output.name);
            if model.accumulates(&output.name) && has_data {
                let title = format!("{title}, per {}", words::one_unit(model));
                panels.push(alone(&output.name, title, false, ink, &|paths| {
                    observed::rises(&paths.times, &paths.outputs[index])
                }));
                continue;
            }
            let is_aim =
                self.aim.as_ref().is_some_and(|aim| aim.series == output.name) && !model.accumulates(&output.name);
            let is_share = |values: &Vec<f64>| {
                (is_named_share(&output.name) || is_aim) && values.iter().all(|value| *value <= 1.0 + 1e-9)
            };
            // The sum of an output, such as each group's prevalence, may mean nothing.
            let family = model.summed_by(index);
            let is_few = |family: &&Family| family.kind == Kind::Output && family.elements.len() <= MOST_LINES;
            if let Some(family) = family.filter(is_few).filter(|_| !has_data && !is_aim && !self.apart) {
                let lines = |(place, element): (usize, usize)| {
                    let name = &model.outputs[element].name;
                    let label = parts(name).1.join(",\u{a0}").replace(' ', "\u{a0}");
                    let lines = self.lines(runs, name, &shown(name), Ink::Series(classes.len() + place), |paths| {
                        paths.outputs[element].clone()
                    });
                    lines.into_iter().map(move |line| {
                        if line.label.is_empty() { line } else { Line { label: label.clone(), ..line } }
                    })
                };
                let lines = family.elements.clone().enumerate().flat_map(lines).collect();
                panels
                    .push(panel(title, paths.outputs[family.elements.clone()].iter().all(is_share), lines, &|_| false));
                continue;
            }
            let title = if family.is_some() { format!("{title}, sum of all groups") } else { title };
            panels.push(alone(&output.name, title, is_share(&paths.outputs[index]), ink, &|paths| {
                paths.outputs[index].clone()
            }));
        }
        if self.has(SeriesId::NEW_INFECTIONS) {
            let title = format!("New infections per {}", words::one_unit(model));
            let share = self.share && self.data.iter().all(|series| series.target != SeriesId::NEW_INFECTIONS);
            panels.push(alone(SeriesId::NEW_INFECTIONS, title, share, Ink::Danger, &|paths| {
                if share { self.people(paths, &paths.new_infections) } else { paths.new_infections.clone() }
            }));
        }
        if self.has(EFFECTIVE_R) && paths.effective_r.iter().any(|r| r.is_finite()) {
            let mut panel =
                alone(EFFECTIVE_R, "R(t), new infections per case at the time".into(), false, Ink::Text, &|paths| {
                    paths.effective_r.clone()
                });
            panel.layers.insert(0, Layer::Level { at: 1.0, label: "R(t) = 1".into() });
            panels.push(panel);
        }
        if panels.is_empty() {
            return Err(PageError::NothingShown.into());
        }
        let end = if paths.stopped.is_some() { until } else { paths.times[paths.times.len() - 1] };
        let is_dated = model.span.0 == 0.0 && self.data.iter().any(|series| series.calendar);
        let since =
            aligned.filter(|_| is_dated).map(|aligned| format!(" since {}", aligned.start.words())).unwrap_or_default();
        let x = Axis::between(words::time_title(model) + &since, (model.span.0, end));
        let summed =
            (model.groups.splitting().next().is_some() && !groups.is_empty()).then(|| words::groups::ADDED_UP.into());
        let footnote = marks::key(&paths.marks, &self.changes, false)
            .into_iter()
            .chain(summed)
            .chain(self.whole(model))
            .collect::<Vec<_>>()
            .join(" ");
        let (title, summary) = ("People over time".into(), summary(model, &panels));
        Ok(Chart { title, summary, x, panels, is_plane: false, rows: Rows::Round, footnote })
    }

    /// What its shares are shares of, or whom its totals count.
    fn whole(&self, model: &Description) -> Option<String> {
        if !self.share || model.outputs.iter().any(|output| output.name.eq_ignore_ascii_case("population")) {
            let totals = [SeriesId::ALL_INFECTED, SeriesId::SHARE_INFECTED, SeriesId::NEW_INFECTIONS];
            return words::pooled(model).filter(|_| totals.iter().any(|name| self.has(name))).map(String::from);
        }
        let classes = model.gathered_classes().into_iter();
        let others = classes.filter(|own| !model.classes[own.1.start].holds_people).map(|own| shown(&own.0.name));
        Some(match words::listed(others) {
            none if none.is_empty() => "The population is taken to be the sum of all classes.".into(),
            others => format!("The population is taken to be the sum of all classes but {others}."),
        })
    }

    pub fn remarks(&self, model: &Description, paths: &Paths) -> String {
        let mut remarks = Vec::from_iter(paths.stopped.as_ref().map(Words::words));
        if self.charted.left_out > 0 {
            remarks.push(format!(
                "The first {} classes are drawn, and {} more are not.",
                self.charted.classes.len(),
                self.charted.left_out
            ));
        } else if model.groups.splitting().next().is_some() && !self.classes().is_empty() {
            remarks.push(words::groups::ADDED_UP.into());
        }
        if self.has(SeriesId::NEW_INFECTIONS) {
            remarks.push(format!(
                "New infections are counted for {} from each time.",
                words::duration(model, paths.window)
            ));
        }
        if self.has(EFFECTIVE_R)
            && !(paths.effective_r.len() == paths.times.len() && paths.effective_r.iter().all(|r| r.is_finite()))
        {
            remarks.push("R(t) is not drawn where it is undefined.".into());
        }
        remarks.extend(self.whole(model));
        let is_empty = |class: usize| paths.series(self.charted.classes[class].series).iter().all(|&x| x <= 0.0);
        if self.log && self.classes().into_iter().any(is_empty) {
            remarks.push("A log scale cannot show a class that stays empty.".into());
        }
        if self.has_untouched {
            remarks.push("The faint dashed curves are the run without the plan.".into());
        } else if let [_, (other, only)] = &self.runs[..]
            && !self.apart
            && only.is_empty()
        {
            remarks.push(format!("The faint dashed curves are the other run ({other})."));
        } else if !self.apart && self.runs.iter().skip(1).any(|(_, only)| only.is_empty()) {
            remarks.push("The faint dashed curves are the other runs.".into());
        }
        remarks.extend(marks::key(&paths.marks, &self.changes, true));
        if self.data.iter().any(|series| model.accumulates(&series.target)) {
            remarks.push(format!("Counts in the data are drawn per {} too.", words::one_unit(model)));
        }
        if !self.data.is_empty() {
            remarks.push("Dots are data, and upright strokes their ranges or bounds.".into());
        }
        remarks.join(" ")
    }
}

fn summary(model: &Description, panels: &[Panel]) -> String {
    let sentence = |line: &Line, is_share: bool| {
        let defined: Vec<_> = line.points.iter().filter(|point| point.1.is_finite()).collect();
        let (first, last, peak) =
            (defined.first()?.1, defined.last()?.1, defined.iter().max_by(|a, b| a.1.total_cmp(&b.1))?);
        let amount = |value: f64| if is_share { percent(value, 3) } else { words::amount(value, peak.1) };
        let peak = (peak.1 > 1.01 * first.max(last))
            .then(|| format!(", with a peak of {} at {}", amount(peak.1), words::moment(model, peak.0)));
        Some(format!("{} goes from {} to {}{}.", line.name, amount(first), amount(last), peak.unwrap_or_default()))
    };
    let sentences = panels.iter().flat_map(|panel| panel.lines().filter_map(|line| sentence(line, panel.y.percent)));
    sentences.take(12).collect::<Vec<_>>().join(" ")
}
