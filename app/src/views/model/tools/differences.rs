//! The third step of a split: the parameters that have a value for each group.

use leptos::prelude::*;
use rnought_api::protocol::{Side, SplitParameter};
use rnought_words as words;

use super::form::{Difference, Form};
use crate::jobs::Resource;
use crate::widgets::{Button, Labelled, NumberField, Select};

const SIDES: [(Side, &str); 3] = [
    (Side::AtRisk, "the risk of being infected"),
    (Side::Infectious, "the risk of infecting others"),
    (Side::Contacts, "the number of contacts"),
];

#[component]
pub fn Differences(form: Form, parameters: Resource<Vec<SplitParameter>>) -> impl IntoView {
    let names = Memo::new(move |_| form.differences.read().iter().map(|own| own.name.clone()).collect::<Vec<_>>());
    let named =
        move |name: &str| parameters.answer()?.iter().find(|parameter| parameter.quantity.name == name).cloned();
    let chosen = move || names.read().iter().filter_map(|name| named(name)).collect::<Vec<_>>();
    let add = move |name: String| {
        let side = named(&name).map(|parameter| parameter.side.unwrap_or_default());
        form.differences.write().extend(side.map(|side| Difference { name, typed: Vec::new(), side }));
    };
    let others = move || {
        let all = parameters.answer()?;
        let others =
            all.iter().map(|parameter| &parameter.quantity).filter(|quantity| !names.read().contains(&quantity.name));
        let others = others.map(|quantity| (quantity.name.clone(), words::label(quantity)));
        let choices: Vec<_> = [(String::new(), "Choose…".into())].into_iter().chain(others).collect();
        (choices.len() > 1).then(|| view! { <Select label="Add a parameter" choices chosen=String::new() set=add /> })
    };
    view! {
        <section class="stack">
            <h3>"3. Which parameters differ?"</h3>
            <For each=chosen key=|parameter| parameter.quantity.name.clone() let:parameter><Values form parameter /></For>
            {others}
        </section>
    }
}

#[component]
fn Values(form: Form, parameter: SplitParameter) -> impl IntoView {
    let (name, usual) = (StoredValue::new(parameter.quantity.name.clone()), parameter.value);
    let is_own = move |difference: &Difference| difference.name == *name.read_value();
    let own = Memo::new(move |_| form.differences.read().iter().find(|difference| is_own(difference)).cloned());
    let change = move |change: &dyn Fn(&mut Difference)| {
        form.differences.write().iter_mut().filter(|difference| is_own(difference)).for_each(change)
    };
    let field = move |(group, label): (usize, String)| {
        let value = Signal::derive(move || own.read().as_ref().map_or(usual, |own| own.value(group, usual)));
        let set = move |value: f64| {
            change(&|own| {
                own.typed.resize(own.typed.len().max(group + 1), None);
                own.typed[group] = Some(value);
            });
            Ok(())
        };
        view! { <NumberField label value set /> }
    };
    let labels = Memo::new(move |_| form.groups.read().iter().map(|group| group.name.clone()).collect::<Vec<_>>());
    let side = parameter.side.map(|_| {
        let choices = SIDES.iter().map(|(_, text)| (text.to_string(), text.to_string())).collect();
        let chosen = move || {
            SIDES
                .iter()
                .find(|(side, _)| own.get().is_some_and(|own| own.side == *side))
                .map_or("", |(_, text)| text)
                .to_owned()
        };
        let set = move |text: String| {
            SIDES.iter().filter(|(_, own)| *own == text).for_each(|(side, _)| change(&|own| own.side = *side))
        };
        view! { <Select label="It sets" choices chosen set /> }
    });
    let label = words::label(&parameter.quantity);
    view! {
        <div class="stack split-values" role="group" aria-label=label.clone()>
            <div class="split-row">
                <p><Labelled quantity=parameter.quantity /></p>
                <Button class="icon" label=format!("Remove {label}") run=move || form.differences.write().retain(|difference| !is_own(difference))>"×"</Button>
            </div>
            <div class="split-fields">{move || labels.get().into_iter().enumerate().map(field).collect_view()}</div>
            {side}
        </div>
    }
}
