//! A table whose rows have headings, and whose other cells are mostly numbers.

use leptos::html::Table;
use leptos::prelude::*;

use super::{LaterMenu, Part, explained};

pub fn grid<H: ToString>(header: impl IntoIterator<Item = H>, rows: impl IntoIterator<Item = Vec<AnyView>>) -> AnyView {
    table(header.into_iter().map(|heading| heading.to_string()).collect(), rows.into_iter().collect())
}

/// The cells of a row that is all text.
pub fn cells(texts: impl IntoIterator<Item = String>) -> Vec<AnyView> {
    texts.into_iter().map(IntoAny::into_any).collect()
}

fn table(header: Vec<String>, rows: Vec<Vec<AnyView>>) -> AnyView {
    let label = header.join(", ");
    let row = |cells: Vec<AnyView>| {
        let mut cells = cells.into_iter();
        view! { <tr><th scope="row">{cells.next()}</th>{cells.map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }
    };
    view! {
        <div class="scroller" tabindex="0" role="group" aria-label=label>
            <Copyable>
                <thead><tr>{header.into_iter().map(|heading| view! { <th scope="col">{explained(&heading)}</th> }).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
            </Copyable>
        </div>
    }
    .into_any()
}

/// A table with a small menu in its corner, which copies it.
#[component]
pub fn Copyable(#[prop(optional)] class: &'static str, children: Children) -> impl IntoView {
    let table = NodeRef::<Table>::new();
    view! {
        <LaterMenu class="copy" part=Part::Copying(table)><span class="unseen">"Copy this table"</span></LaterMenu>
        <table class=format!("numbers {class}") node_ref=table>{children()}</table>
    }
}
