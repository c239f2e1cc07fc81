//! The run in each group of one set, as small charts.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::groups::{Family, Group, Kind};
use rnought_api::name::{parts, shown};
use rnought_api::protocol::{ByGroup, GroupPaths};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::groups::{group_label, set_label};
use rnought_words::number::percent;

use super::drivers::DriversCard;
use crate::chart::{Axis, Chart, Extent, Ink, Line, Panel, Rows, zipped};
use crate::jobs::{Absence, Case, Reporter, Resource};
use crate::plots::{Charted, is_named_share};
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
        move || Some((workspace.resting_case()?, question(), workspace.span())),
        async |(case, question, span): (Case, ByGroup, (f64, f64)), reporter: Reporter<_>| {
            reporter.show((case.ask(question.clone()).await?, question, span), 1.0);
            Ok(())
        },
    );
    let whole = Memo::new(move |_| paths.result().map(|found| chart(&workspace.model(), &found.1, &found.0, found.2)));
    let panel = move |(place, group): (usize, usize)| {
        let chart = Memo::new(move |_| {
            let Chart { title, x, panels, .. } = &whole.get()?;
            let panel = panels.get(place).ok_or(Absence::Loading)?;
            let y = Axis { title: String::new(), ..panel.y.clone() };
            let (x, panels) = (x.clone(), vec![Panel { y, layers: panel.layers.clone() }]);
            Ok(Chart {
                title: title.clone(),
                summary: summary(&workspace.model(), panel),
                x,
                panels,
                ..Chart::default()
            })
        });
        let heading = group_label(&workspace.model().groups.sets[set], Some(group));
        view! { <figure><figcaption>{heading}</figcaption><ChartView chart /></figure> }
    };
    let meaning = move || {
        let model = workspace.model();
        let is_apart =
            |family: &Family| model.groups.lines_in(family, Group { set, place: 0 }).iter().all(|line| line.len() == 1);
        match families(&model, set, &chosen.read()).iter().map(|&own| &model.groups.families[own]).all(is_apart) {
            _ if chosen.get() == SHARE => "Each line is the share of that group who are infected.",
            true => "",
            false => "Each line is a sum over the groups of the other sets.",
        }
    };
    let (title, labels) = (format!("By {}", set_label(strata)), strata.groups.clone());
    view! {
        <Card title id="by-group" stale=Signal::derive(move || paths.stale.get() || workspace.moving.get()) tools=move || view! { <SaveMenu chart=whole /> }>
            <div class="options">
                <Select label="Show" choices chosen set=move |name: String| store.set_option(keys::EACH, Some(name)) />
                <Pages label="Groups" labels size=PANELS_AT_ONCE page />
            </div>
            <div class="group-panels">{move || page.get().enumerate().map(panel).collect_view()}</div>
            {move || Some(caption(format!("{} {}", meaning(), scales(&whole.get().ok()?))))}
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
fn chart(
    model: &Description,
    ByGroup { set, groups, families }: &ByGroup,
    found: &GroupPaths,
    span: (f64, f64),
) -> Chart {
    let (strata, charted, is_share) = (&model.groups.sets[*set], Charted::new(model), families.is_empty());
    let peaks = || found.lines.iter().map(|lines| lines.iter().flatten().copied().fold(0.0, f64::max));
    let highest = peaks().fold(0.0, f64::max);
    let is_shared = highest > 0.0 && (is_share || peaks().all(|peak| peak >= LEAST_SHARING * highest));
    let is_percent = is_share
        || (highest <= 1.0 + 1e-9 && families.iter().all(|&own| is_named_share(model.groups.families[own].name())));
    let measure = match families[..] {
        [] => "Share infected".into(),
        [only] => words::label(&model.groups.families[only].quantity),
        _ => words::class_measure(model).into(),
    };
    let panel = |(place, lines): (usize, &Vec<Vec<f64>>)| {
        let (heading, group) = (group_label(strata, Some(place)), Group { set: *set, place });
        let named =
            families.iter().flat_map(|&family| named_lines(model, &charted, &model.groups.families[family], group));
        let share = is_share.then(|| ("Share infected".to_owned(), String::new(), Ink::Danger));
        let line = |((name, label, ink), values): ((String, String, Ink), &Vec<f64>)| {
            let label = if lines.len() > 1 { label } else { String::new() };
            let key = if families.len() > 1 || label.is_empty() { name.clone() } else { label.clone() };
            Line { label, key, ..Line::new(format!("{name} ({heading})"), ink, zipped(&found.times, values)) }.into()
        };
        let layers = named.chain(share).zip(lines).map(line).collect();
        let extent = if is_shared { Extent::Around(0.0, highest) } else { Extent::Data };
        Panel { y: Axis { percent: is_percent, extent, ..Axis::titled(heading).measuring(&measure) }, layers }
    };
    Chart {
        title: format!("By {}", set_label(strata)),
        x: Axis::between(words::time_title(model), span),
        panels: groups.clone().zip(&found.lines).map(panel).collect(),
        rows: Rows::Round,
        ..Chart::default()
    }
}

/// The name, the label and the colour of each line that a family has in one group's panel.
fn named_lines(model: &Description, charted: &Charted, family: &Family, group: Group) -> Vec<(String, String, Ink)> {
    let lines = model.groups.lines_in(family, group);
    if let [only] = &lines[..] {
        let is_sum = family.kind == Kind::Output && only.len() > 1;
        let name = words::label(&family.quantity) + if is_sum { ", sum" } else { "" };
        return vec![(name, shown(family.name()), charted.place(family.name()).map_or(Ink::Text, Ink::Series))];
    }
    let named = |(place, line): (usize, &Vec<usize>)| {
        let (name, own) = (&model.outputs[line[0]].name, family.letter_of(group.set));
        let others = parts(name).1.into_iter().enumerate().filter(|(letter, _)| Some(*letter) != own);
        let label = others.map(|(_, group)| group).collect::<Vec<_>>().join(", ").replace(' ', "\u{a0}");
        (shown(name), label, Ink::Series(charted.classes.len() + place))
    };
    lines.iter().enumerate().map(named).collect()
}

fn scales(chart: &Chart) -> &'static str {
    match chart.panels.first().map(|panel| panel.y.extent) {
        Some(Extent::Data) => "Look at the numbers: each panel has its own scale.",
        _ => "All panels have the same scale.",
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
