//! The frames that results stand in.

use leptos::html::Details;
use leptos::prelude::*;

use super::ChartView;
use super::download::{Format, save_chart};
use crate::chart::{Chart, Point, Table};

const TABLE_ROWS: usize = 50;

#[component]
pub fn Card(#[prop(into)] title: TextProp, #[prop(optional)] class: &'static str, children: Children) -> impl IntoView {
    view! {
        <section class=format!("card {class}")>
            <header><h2>{move || title.get().to_string()}</h2></header>
            {children()}
        </section>
    }
}

/// A chart that can also be read as a table and saved. `Err` says why there is no chart.
#[component]
pub fn ChartCard(
    #[prop(into)] title: TextProp,
    #[prop(into)] chart: Signal<Result<Chart, String>>,
    /// Controls beside the title.
    #[prop(optional, into)]
    tools: ViewFn,
    /// Called as the pointer is dragged over the chart.
    #[prop(optional)]
    drag: Option<Callback<Point>>,
    #[prop(optional)] class: &'static str,
    /// What goes below the chart.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let as_table = RwSignal::new(false);
    let menu = NodeRef::<Details>::new();
    let save = move |format: Format| {
        chart.with(|chart| chart.iter().for_each(|chart| save_chart(chart, format)));
        menu.get().inspect(|menu| menu.set_open(false));
    };
    let formats = [(Format::Png, "PNG image"), (Format::Svg, "SVG drawing"), (Format::Csv, "CSV data")];
    view! {
        <section class=format!("card {class}")>
            <header>
                <h2>{move || title.get().to_string()}</h2>
                <div class="tools">
                    {tools.run()}
                    <button class="quiet" aria-pressed=move || as_table.get().to_string() on:click=move |_| as_table.update(|on| *on = !*on)>
                        "Table"
                    </button>
                    <details class="menu" node_ref=menu>
                        <summary class="quiet">"Save"</summary>
                        <div>{formats.map(|(format, label)| view! { <button on:click=move |_| save(format)>{label}</button> })}</div>
                    </details>
                </div>
            </header>
            <Show when=move || as_table.get() fallback=move || view! { <ChartView chart drag /> }>
                <div class="chart-table" tabindex="0" role="group" aria-label="The chart as a table">
                    {move || chart.with(|chart| chart.as_ref().ok().map(table))}
                </div>
            </Show>
            {children.map(|children| children())}
        </section>
    }
}

fn table(chart: &Chart) -> impl IntoView + use<> {
    let table = Table::of(chart);
    let row = |cells: Vec<String>| view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    let rows = table.excerpt(TABLE_ROWS).into_iter().map(row).collect_view();
    view! {
        <table class="numbers">
            <caption>{chart.summary.clone()}</caption>
            <thead><tr>{table.header.into_iter().map(|name| view! { <th scope="col">{name}</th> }).collect_view()}</tr></thead>
            <tbody>{rows}</tbody>
        </table>
    }
}
