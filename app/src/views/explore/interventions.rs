//! The interventions that were added, each as a sentence to fill in.

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::name::{parts, split_list};
use rnought_api::number::rounded;
use rnought_api::scenario::{Change, NewValue};
use rnought_words as words;

use super::adding::part_of_span;
use super::kinds::{Kind, infected, levels};
use super::reach;
use crate::lists;
use crate::state::{Gesture, Workspace};
use crate::widgets::{Button, Card, NumberField, Select, Toggle, caption, choices};

#[component]
pub fn Interventions() -> impl IntoView {
    let kinds =
        Workspace::get().store.watch(|scenario| scenario.values.changes.iter().map(Kind::of).collect::<Vec<_>>());
    let count = Memo::new(move |_| kinds.read().len());
    view! {
        <Card title="Interventions" id="interventions">
            {move || (0..count.get()).map(|index| view! { <Row index /> }).collect_view()}
            {move || caption(explanation(&kinds.read()))}
        </Card>
    }
}

fn explanation(kinds: &[Kind]) -> String {
    let has = |kind| kinds.contains(&kind);
    let sentences = [
        (
            has(Kind::Sudden) || has(Kind::Gradual) || has(Kind::Reactive),
            "A change to a parameter is worked out from its slider’s value. Where two overlap on one parameter, the later in this list holds.",
        ),
        (has(Kind::Gradual), "A gradual change moves in a straight line, and then stays."),
        (has(Kind::Campaign), "A campaign moves people all at once, as on a vaccination day."),
        (has(Kind::Reactive), "A measure that follows the cases comes back each time they rise past the level again."),
    ];
    sentences.into_iter().filter(|sentence| sentence.0).map(|sentence| sentence.1).collect::<Vec<_>>().join(" ")
}

/// One intervention of the scenario, for its fields to read and change.
#[derive(Clone, Copy)]
struct Form {
    workspace: Workspace,
    index: usize,
    change: Memo<Option<Change>>,
}

impl Form {
    fn read<T: Default>(self, part: impl Fn(&Change) -> Option<T>) -> T {
        self.change.read().as_ref().and_then(part).unwrap_or_default()
    }

    fn edit(self, edit: impl FnOnce(&mut Change)) -> Result<(), FieldError> {
        let Some(mut change) = self.change.get_untracked() else { return Ok(()) };
        edit(&mut change);
        change.fault().map_or(Ok(()), Err)?;
        self.workspace
            .store
            .adjust(Gesture::Typing, "intervention", |scenario| scenario.values.changes[self.index] = change);
        Ok(())
    }

    fn edit_value(self, edit: impl FnOnce(&mut NewValue)) {
        _ = self.edit(|change| _ = change.value_mut().map(edit));
    }

    /// A field for one number, which it shows multiplied by `scale`.
    fn number(self, label: impl Into<String>, scale: f64, part: fn(&mut Change) -> Option<&mut f64>) -> AnyView {
        let value = move || rounded(scale * self.read(|change| part(&mut change.clone()).copied()), 15);
        let set = move |number: f64| self.edit(|change| _ = part(change).map(|own| *own = rounded(number / scale, 15)));
        view! { <NumberField label=label.into() value set in_percent=scale == 100.0 /> }.into_any()
    }

    fn time(self, label: impl Into<String>, is_end: bool) -> AnyView {
        let value = move || self.read(|change| change.times()[usize::from(is_end)]);
        view! { <NumberField label=label.into() value set=move |time| self.edit(|change| change.set_time(is_end, time)) /> }.into_any()
    }

    fn new_value(self) -> AnyView {
        let parameters = reach::parameters(&self.workspace.model());
        let named = Memo::new(move |_| self.read(|change| Some(change.value()?.parameter.clone())));
        let parameter = move || reach::everyone(&self.workspace.model(), &named.read());
        let set = move |name: String| self.edit_value(|value| value.parameter = name);
        let reached = Memo::new(move |_| reach::choices(&self.workspace.model(), &named.read()));
        let way = move || self.read(|change| Some(change.value()?.scales)).to_string();
        view! {
            <Select label="change" choices=parameters chosen=parameter set />
            {move || (!reached.read().is_empty()).then(|| view! { <Select label="in" choices=reached.get() chosen=named set /> })}
            <Select label="by" choices=choices(&[("true", "multiplying it"), ("false", "replacing it")]) chosen=way set=move |way: String| self.edit_value(|value| value.scales = way == "true") />
            {self.number("with", 1.0, |change| Some(&mut change.value_mut()?.amount))}
        }
        .into_any()
    }

    fn sudden(self, from: String) -> AnyView {
        let ends = Memo::new(move |_| self.read(|change| Some(change.times()[1].is_some())));
        let set_ends = move |on: bool| {
            _ = self.edit(|change| {
                if let Change::Sudden { from, to, .. } = change {
                    *to = on.then(|| *from + part_of_span(self.workspace, 0.2));
                }
            });
        };
        view! {
            {self.time(from, false)}
            {self.new_value()}
            <Toggle on=ends set=set_ends>"and end it"</Toggle>
            <Show when=move || ends.get()>{self.time("at", true)}</Show>
        }
        .into_any()
    }

    fn campaign(self, from: String) -> AnyView {
        let model = self.workspace.model();
        let classes = lists::quantities(model.gathered_classes().into_iter().map(|class| class.0));
        let targets = classes.iter().cloned().chain([(String::new(), "nowhere: they leave".into())]).collect();
        let end = move |is_target: bool| {
            self.read(|change| match change {
                Change::Campaign { source, target, .. } => {
                    if is_target {
                        target.clone()
                    } else {
                        Some(source.clone())
                    }
                }
                _ => None,
            })
        };
        let declared = move |is_target: bool| parts(&end(is_target)).0.to_owned();
        let set_ends = move |from: &str, to: &str, reached: &str| {
            let ends =
                reach::campaign(&self.workspace.model(), from, Some(to).filter(|to| !to.is_empty()), Some(reached));
            _ = self.edit(|change| {
                if let Change::Campaign { source, target, .. } = change {
                    (*source, *target) = ends;
                }
            });
        };
        // Picking the class at the other end swaps the two.
        let set_end = move |is_target: bool, name: String| {
            let (source, target, reached) = untrack(|| (declared(false), declared(true), end(false)));
            match (is_target, name == if is_target { &*source } else { &*target }) {
                (_, true) if !target.is_empty() => set_ends(&target, &source, &reached),
                (true, true) => {}
                (true, false) => set_ends(&source, &name, &reached),
                (false, _) => set_ends(&name, &target, &reached),
            }
        };
        let set_reached = move |name: String| untrack(|| set_ends(&declared(false), &declared(true), &name));
        let reached = Memo::new(move |_| reach::choices(&self.workspace.model(), &end(false)));
        let every = if model.unit.is_empty() { "every".into() } else { format!("every ({})", model.unit) };
        view! {
            {self.time(from, false)}
            {self.number(every, 1.0, |change| if let Change::Campaign { interval, .. } = change { Some(interval) } else { None })}
            {self.number("move (%)", 100.0, |change| if let Change::Campaign { share, .. } = change { Some(share) } else { None })}
            <Select label="of" choices=classes chosen=move || declared(false) set=move |name| set_end(false, name) />
            {move || (!reached.read().is_empty()).then(|| view! { <Select label="in" choices=reached.get() chosen=move || end(false) set=set_reached /> })}
            <Select label="to" choices=targets chosen=move || declared(true) set=move |name| set_end(true, name) />
        }
        .into_any()
    }

    fn reactive(self) -> AnyView {
        let model = self.workspace.model();
        let watched = move || {
            self.read(
                |change| if let Change::Reactive { watched, .. } = change { Some(watched.join("+")) } else { None },
            )
        };
        let mut all = lists::series(&model, model.offered_series());
        for (sum, label) in [(infected(&model).join("+"), Some("All infected")), (untrack(watched), None)] {
            if !sum.is_empty() && all.iter().all(|(known, _)| *known != sum) {
                all.insert(0, (sum.clone(), label.map_or(sum, String::from)));
            }
        }
        let set = move |sum: String| {
            _ = self.edit(|change| {
                if let Change::Reactive { watched, on, off, .. } = change {
                    *watched = split_list(&sum, '+').map(String::from).collect();
                    (*on, *off) = levels(self.workspace, watched);
                }
            });
        };
        view! {
            <Select label="When" choices=all chosen=watched set />
            {self.number("rises past", 1.0, |change| if let Change::Reactive { on, .. } = change { Some(on) } else { None })}
            {self.new_value()}
            {self.number("until it is below", 1.0, |change| if let Change::Reactive { off, .. } = change { Some(off) } else { None })}
        }
        .into_any()
    }
}

#[component]
fn Row(index: usize) -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let form =
        Form { workspace, index, change: store.watch(move |scenario| scenario.values.changes.get(index).cloned()) };
    let kind = Memo::new(move |_| form.change.read().as_ref().map(Kind::of));
    let set_kind = move |label: String| {
        let new = Kind::ALL.into_iter().find(|kind| kind.label() == label);
        let change = new.zip(form.change.get_untracked()).and_then(|(kind, old)| kind.from(&old, workspace));
        change.into_iter().for_each(|change| store.edit(|scenario| scenario.values.changes[index] = change));
    };
    let fields = move || {
        let from = format!("From {}", words::one_unit(&workspace.model()));
        Some(match kind.get()? {
            Kind::Sudden => form.sudden(from),
            Kind::Gradual => view! { {form.time(from, false)}{form.time("to", true)}{form.new_value()} }.into_any(),
            Kind::Campaign => form.campaign(from),
            Kind::Reactive => form.reactive(),
        })
    };
    let kinds = choices(&Kind::ALL.map(|kind| (kind.label(), kind.label())));
    view! {
        <div class="options" role="group" aria-label=format!("Intervention {}", index + 1)>
            <Select label="Kind" choices=kinds chosen=move || kind.get().map_or("", Kind::label).to_owned() set=set_kind />
            {fields}
            <Button class="quiet" label=format!("Remove intervention {}", index + 1) run=move || store.edit(|scenario| _ = scenario.values.changes.remove(index))>"Remove"</Button>
        </div>
    }
}
