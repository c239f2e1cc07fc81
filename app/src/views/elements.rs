//! The values of an indexed parameter, or the starts of a class with groups, as a table to read and change.

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::groups::{Family, Groups, Kind};
use rnought_api::name::{parts, shown};
use rnought_api::{ClassId, ParameterId};
use rnought_words as words;
use rnought_words::groups::{group_label, set_label};
use rnought_words::number::significant;

use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{Button, Heat, Labelled, NumberBox, Pages, caption, shade};

/// Of the rows, and of the columns.
const AT_ONCE: usize = 20;
/// A table with more columns than this has a heat map too.
const MOST_WITHOUT_MAP: usize = 6;

#[component]
pub fn Elements(family: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model) = (workspace.store, workspace.model());
    let (groups, own) = (&model.groups, &model.groups.families[family]);
    let (first, count, is_class) = (own.elements.start, own.elements.len(), own.kind == Kind::Class);
    let control = move |place: usize| {
        if is_class { Control::Start(ClassId(first + place)) } else { Control::Parameter(ParameterId(first + place)) }
    };
    let (down, across) = own.letters.split_at(own.letters.len().max(2) - 1);
    let (rows, columns) =
        (labels(groups, down), if across.is_empty() { vec!["Value".into()] } else { labels(groups, across) });
    let [down, across] = [down, across].map(|letters| heading(groups, own, letters));
    let [row_page, column_page] = [&rows, &columns].map(|labels| RwSignal::new(0..labels.len().min(AT_ONCE)));
    let corner = if across.is_empty() { down.clone() } else { format!("{down} ↓ {across} →") };
    let has_map = columns.len() > MOST_WITHOUT_MAP;

    let labels = StoredValue::new((rows.clone(), columns.clone()));
    let values = Memo::new(move |_| (0..count).map(|place| workspace.value(control(place))).collect::<Vec<f64>>());
    let heat = move || Heat::new(labels.get_value().0, labels.get_value().1, values.get());
    let highest = Memo::new(move |_| heat().highest());
    let cell = move |place: usize| {
        let (name, value) = (workspace.name(control(place)), Memo::new(move |_| values.read()[place]));
        let set = move |to: f64| {
            if is_class && to < 0.0 {
                return Err(FieldError::NegativeStart);
            }
            workspace.adjust(Gesture::Typing, control(place), to);
            Ok(())
        };
        let shade = Signal::derive(move || shade(value.get(), highest.get()));
        (shade, view! { <NumberBox label=shown(&name) name value set /> }.into_any())
    };
    let table = move || {
        let (rows, columns) = (row_page.get(), column_page.get());
        untrack(|| heat().live_table(&corner, rows, columns, cell))
    };

    let stem = StoredValue::new(own.name().to_owned());
    let scale = own.whole.filter(|_| !is_class).map(|whole| Control::Parameter(ParameterId(whole)));
    let is_element = move |name: &str| {
        parts(name).0 == *stem.read_value() && scale.is_none_or(|scale| workspace.name(scale) != name)
    };
    let is_untouched = store.watch(move |scenario| !scenario.values.set.iter().any(|(name, _)| is_element(name)));
    let reset = move || store.edit(|scenario| scenario.values.set.retain(|(name, _)| !is_element(name)));
    let scaled = move || {
        match workspace.value(scale?) {
        1.0 => Some(caption("The slider multiplies all of these values. It is at 1, so they are used as they stand.")),
        scale => Some(view! { <p class="doubt">{format!("The model uses {} times these values, because that is where their slider stands.", significant(scale, 6))}</p> }.into_any()),
    }
    };
    let r0 = move || {
        words::r0(workspace.exploration.answer().and_then(|answer| answer.verdict.r0.clone().ok()).unwrap_or(f64::NAN))
    };
    view! {
        <div class="elements stack">
            <div class="options">
                <p><Labelled quantity=own.quantity.clone() />{is_class.then_some(", at the start")}</p>
                <strong role="status">"R₀ = "{r0}</strong>
                <Button class="quiet" disabled=is_untouched run=reset>"Reset the table"</Button>
            </div>
            {scaled}
            {move || has_map.then(|| heat().map(&down, &across))}
            <div class="options">
                <Pages label="Rows" labels=rows size=AT_ONCE page=row_page />
                <Pages label="Columns" labels=columns size=AT_ONCE page=column_page />
            </div>
            {table}
        </div>
    }
}

/// One for each combination of the groups of some letters.
fn labels(groups: &Groups, letters: &[(String, usize)]) -> Vec<String> {
    let members = |set: usize| groups.members(set).map(move |group| group_label(&groups.sets[set], Some(group.place)));
    let extend = |labels: Vec<String>, &(_, set): &(String, usize)| {
        let with = |label: &String| {
            members(set).map(|own| if label.is_empty() { own } else { format!("{label}, {own}") }).collect::<Vec<_>>()
        };
        labels.iter().flat_map(with).collect()
    };
    letters.iter().fold(vec![String::new()], extend)
}

/// `Sex, Risk`. A set that the family has twice is told apart by its letter: `Age a`.
fn heading(groups: &Groups, family: &Family, letters: &[(String, usize)]) -> String {
    let one = |(letter, set): &(String, usize)| match family.letters.iter().filter(|other| other.1 == *set).count() {
        1 => set_label(&groups.sets[*set]),
        _ => format!("{} {letter}", groups.sets[*set].label).trim().to_owned(),
    };
    letters.iter().map(one).collect::<Vec<_>>().join(", ")
}
