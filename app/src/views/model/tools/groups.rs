//! The first step of a split: the groups and their sizes.

use leptos::prelude::*;
use rnought_api::error::{FieldError, GroupTable};
use rnought_api::protocol::SplitGroup;
use rnought_words as words;

use super::form::Form;
use super::table_input::TableInput;
use crate::widgets::{Button, NumberBox, Select, TextField};

/// More are not listed, since no model can have so many.
const MOST_LISTED: usize = rnought_api::limits::CLASSES / 2;

#[component]
pub fn Groups(form: Form) -> impl IntoView {
    let from_table = RwSignal::new(form.sizes.read_untracked().is_some());
    view! {
        <section class="stack">
            <h3>"1. Which groups?"</h3>
            <label class="field text">
                <span>"They differ by"</span>
                <input type="text" maxlength="40" placeholder="Age, sex, risk or place" prop:value=form.title on:input:target=move |event| form.title.set(event.target().value()) />
            </label>
            <p class="note">"Give each a name and a size, in people or percent. Only the proportions count."</p>
            <div class="split-groups">
                <For each=move || 0..form.count.get().min(MOST_LISTED) key=|group| *group let:group><GroupRow form group /></For>
            </div>
            <div class="split-row">
                <Button run=move || form.add_group()>"Add a group"</Button>
                <Show when=move || !from_table.get()><Button run=move || from_table.set(true)>"Take them from a table"</Button></Show>
            </div>
            <Show when=move || from_table.get()><SizeTable form /></Show>
        </section>
    }
}

#[component]
fn GroupRow(form: Form, group: usize) -> impl IntoView {
    // A row is drawn once more after its group has gone.
    let own = Memo::new(move |_| {
        form.groups.read().get(group).cloned().unwrap_or(SplitGroup { name: String::new(), size: 0.0 })
    });
    let change =
        move |change: &dyn Fn(&mut SplitGroup)| form.groups.write().get_mut(group).into_iter().for_each(change);
    let set = move |size: f64| {
        if size <= 0.0 {
            return Err(FieldError::NotPositive);
        }
        change(&|own| own.size = size);
        Ok(())
    };
    let place = group + 1;
    view! {
        <div>
            <input
                type="text"
                maxlength="40"
                autocomplete="off"
                aria-label=format!("Name of group {place}")
                prop:value=move || own.get().name
                on:input:target=move |event| change(&|own| own.name = event.target().value())
            />
            <NumberBox label=format!("Size of group {place}") value=Signal::derive(move || own.read().size) set in_percent=true />
            <Button class="icon" label=format!("Remove group {place}") disabled=Signal::derive(move || form.count.get() <= 2) run=move || form.remove_group(group)>"×"</Button>
        </div>
    }
}

#[component]
fn SizeTable(form: Form) -> impl IntoView {
    // These stay while a mistake in them is being mended.
    let last_read = Memo::new(move |last: Option<&(_, Option<Vec<u32>>, usize)>| match form.tables.answer() {
        _ if form.sizes.read().is_none() => Default::default(),
        Some(read) => (read.columns.clone(), read.bands.clone(), read.column),
        None => last.cloned().unwrap_or_default(),
    });
    let (columns, is_by_age) =
        (Memo::new(move |_| last_read.get().0), Memo::new(move |_| last_read.read().1.is_some()));
    let column = move || {
        let columns: Vec<_> = columns.get();
        let choices = (0..)
            .zip(&columns)
            .map(|(place, column): (usize, _)| (place.to_string(), words::split::size_column(column)));
        let (choices, chosen) = (choices.collect(), move || last_read.read().2.to_string());
        (columns.len() > 1).then(|| view! { <Select label="Sizes from" choices chosen set=move |place: String| form.column.set(place.parse().ok()) /> })
    };
    let bands = move || {
        let usual = || last_read.get().1.unwrap_or_default().iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
        form.bands.get().unwrap_or_else(usual)
    };
    view! {
        <TableInput form table=GroupTable::Sizes />
        {column}
        <Show when=move || is_by_age.get()>
            <TextField label="Age bands start at" value=Signal::derive(bands) set=move |typed: String| form.bands.set(Some(typed)) />
        </Show>
    }
}
