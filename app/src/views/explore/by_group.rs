//! The run in each group of one set, as small charts.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::groups::Kind;
use rnought_api::protocol::{ByGroup, GroupPaths};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::groups::{group_label, set_label};
use rnought_words::number::percent;

use super::drivers::DriversCard;
use crate::chart::{Axis, Chart, Extent, Ink, Line, Panel, zipped};
use crate::jobs::{Absence, Case, Reporter, Resource};
use crate::plots::Charted;
use crate::state::Workspace;
use crate::widgets::{Card, ChartView, Choices, Pages, SaveMenu, Select, caption};

/// Each has a canvas, and a phone has memory for only so many.
const PANELS_AT_ONCE: usize = 24;
/// Panels have one scale, unless a peak is below this share of the highest.
const LEAST_SHARING: f64 = 0.15;
/// No name in a model has a hyphen.
const SHARE: &str = "share-infected";
const INFECTED: &str = "all-infected";
const ALL: &str = "all-classes";

#[component]
pub fn Groups(set: usize) -> impl IntoView {
    view! { <ByGroupCard set /><DriversCard set /> }
}

#[component]
fn ByGroupCard(set: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model, choices) = (workspace.store, workspace.model(), offered(&workspace.model(), set));
    let names: Vec<String> = choices.iter().map(|choice| choice.0.clone()).collect();
    let chosen = store.watch(move |scenario| {
        let named = scenario.options.each.as_ref().filter(|name| names.contains(name));
        named.or(names.first()).cloned().unwrap_or_default()
    });
    let strata = &model.groups.sets[set];
    let page = RwSignal::new(0..strata.groups.len().min(PANELS_AT_ONCE));
    let question =
        move || ByGroup { set, groups: page.get(), families: families(&workspace.model(), set, &chosen.read()) };
    // The answer keeps its question beside it, so that no line has another's name.
    let paths = Resource::new(
        move || Some(((!workspace.moving.get()).then(|| workspace.case())??, question())),
        async |(case, question): (Case, ByGroup), reporter: Reporter<_>| {
            reporter.show((case.ask(question.clone()).await?, question), 1.0);
            Ok(())
        },
    );
    let whole = Memo::new(move |_| paths.result().map(|found| chart(&workspace.model(), &found.1, &found.0)));
    let panel = move |(place, group): (usize, usize)| {
        let chart = Memo::new(move |_| {
            let Chart { title, x, panels, .. } = &whole.get()?;
            let panel = panels.get(place).ok_or(Absence::Loading)?;
            let y = Axis { title: String::new(), ..panel.y.clone() };
            let (x, panels) = (x.clone(), vec![Panel { y, layers: panel.layers.clone() }]);
            Ok(Chart { title: title.clone(), summary: summary(&workspace.model(), panel), x, panels, is_plane: false })
        });
        let heading = group_label(&workspace.model().groups.sets[set], Some(group));
        view! { <figure><figcaption>{heading}</figcaption><ChartView chart /></figure> }
    };
    let (title, labels) = (format!("By {}", set_label(strata)), strata.groups.clone());
    view! {
        <Card title id="by-group" stale=Signal::derive(move || paths.stale.get() || workspace.moving.get()) tools=move || view! { <SaveMenu chart=whole /> }>
            <div class="options">
                <Select label="Show" choices chosen set=move |name: String| store.set_option(keys::EACH, Some(name)) />
                <Pages label="Groups" labels size=PANELS_AT_ONCE page />
            </div>
            <div class="group-panels">{move || page.get().enumerate().map(panel).collect_view()}</div>
            {move || Some(caption(scales(&whole.get().ok()?)))}
        </Card>
    }
}

/// What the panels can show. The first is the usual one.
fn offered(model: &Description, set: usize) -> Choices {
    let has_infected = !families(model, set, INFECTED).is_empty();
    let usual = [(INFECTED, "The infected classes"), (SHARE, "Share infected")].into_iter().filter(|_| has_infected);
    let usual = usual.chain([(ALL, "All classes")]).map(|(name, label)| (name.to_owned(), label.to_owned()));
    let split = model.groups.families.iter().filter(|family| family.letter_of(set).is_some());
    let series = split.filter(|family| matches!(family.kind, Kind::Class | Kind::Output | Kind::Total));
    usual.chain(series.map(|family| (family.name().to_owned(), words::label(&family.quantity)))).collect()
}

/// Those that a choice draws.
fn families(model: &Description, set: usize, chosen: &str) -> Vec<usize> {
    let is_drawn = |&place: &usize| {
        let family = &model.groups.families[place];
        let is_class = family.kind == Kind::Class;
        family.letter_of(set).is_some()
            && match chosen {
                INFECTED => is_class && model.classes[family.elements.start].infected,
                ALL => is_class,
                name => family.name() == name,
            }
    };
    (0..model.groups.families.len()).filter(is_drawn).collect()
}

/// With a panel for each group.
fn chart(model: &Description, ByGroup { set, groups, families }: &ByGroup, found: &GroupPaths) -> Chart {
    let (strata, charted, is_share) = (&model.groups.sets[*set], Charted::new(model), families.is_empty());
    let peaks = || found.lines.iter().map(|lines| lines.iter().flatten().copied().fold(0.0, f64::max));
    let highest = peaks().fold(0.0, f64::max);
    let is_shared = highest > 0.0 && (is_share || peaks().all(|peak| peak >= LEAST_SHARING * highest));
    let panel = |(group, lines): (usize, &Vec<Vec<f64>>)| {
        let group = group_label(strata, Some(group));
        let line = |(place, values): (usize, &Vec<f64>)| {
            let family = families.get(place).map(|&family| &model.groups.families[family]);
            let ink = family.and_then(|family| charted.place(family.name())).map_or(Ink::Danger, Ink::Series);
            let name = family.map_or("Share infected".into(), |family| words::label(&family.quantity));
            let label = family.filter(|_| families.len() > 1).map(|family| rnought_api::name::shown(family.name()));
            Line {
                label: label.unwrap_or_default(),
                ..Line::new(format!("{name} ({group})"), ink, zipped(&found.times, values))
            }
            .into()
        };
        let extent = if is_shared { Extent::Around(0.0, highest) } else { Extent::Data };
        let layers = lines.iter().enumerate().map(line).collect();
        Panel { y: Axis { percent: is_share, extent, ..Axis::titled(group) }, layers }
    };
    let end = found.times.last().copied().filter(|end| *end > model.span.0).unwrap_or(model.span.1);
    Chart {
        title: format!("By {}", set_label(strata)),
        summary: String::new(),
        x: Axis::between(words::time_title(model), (model.span.0, end)),
        panels: groups.clone().zip(&found.lines).map(panel).collect(),
        is_plane: false,
    }
}

fn scales(chart: &Chart) -> &'static str {
    match chart.panels.first().map(|panel| (panel.y.percent, panel.y.extent)) {
        Some((true, _)) => "Each panel is the share of that group’s people who are infected. All have the same scale.",
        Some((_, Extent::Data)) => "Each panel adds up all of that group. Look at the numbers: each has its own scale.",
        _ => "Each panel adds up all of that group. All have the same scale.",
    }
}

fn summary(model: &Description, panel: &Panel) -> String {
    let sentence = |line: &Line| {
        let &(time, peak) =
            line.points.iter().filter(|point| point.1.is_finite()).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let peak = if panel.y.percent { percent(peak, 3) } else { words::amount(peak, peak) };
        Some(format!("{} is highest at {}, with {peak}.", line.name, words::moment(model, time)))
    };
    panel.lines().filter_map(sentence).collect::<Vec<_>>().join(" ")
}
