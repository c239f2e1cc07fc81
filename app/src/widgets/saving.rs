//! What a chart's Save menu holds.

use leptos::prelude::*;
use rnought_api::error::PageNotice;

use super::download::{file_name, save_file};
use super::{Button, Display, Toggle};
use crate::chart::{Chart, Table};
use crate::jobs::Loaded;
use crate::state::Workspace;

#[derive(Clone, Copy)]
enum Format {
    Png,
    Svg,
    Csv,
}

#[component]
pub fn Saving(chart: Signal<Loaded<Chart>>) -> impl IntoView {
    let (workspace, print) = (Workspace::get(), expect_context::<Display>().print);
    let save = move |chart: &Chart, format: Format| {
        let (model, print) = (rnought_words::model_title(&workspace.model()), print.get());
        let (extension, media_type, bytes) = match format {
            Format::Png => ("png", "image/png", chart.png(print, Some(&model))),
            Format::Svg => ("svg", "image/svg+xml", Some(chart.svg(print, Some(&model)).into_bytes())),
            Format::Csv => ("csv", "text/csv", Some(Table::of(chart).to_csv().into_bytes())),
        };
        match bytes {
            Some(bytes) => save_file(&file_name(&[&model, &chart.title], extension), media_type, &bytes),
            None => workspace.store.notify(PageNotice::NoPicture),
        }
    };
    let is_absent = Memo::new(move |_| chart.with(Result::is_err));
    let button = move |(format, label): (Format, &'static str)| {
        view! { <Button disabled=is_absent run=move || chart.with(|chart| chart.iter().for_each(|chart| save(chart, format)))>{label}</Button> }
    };
    view! {
        {[(Format::Png, "PNG image"), (Format::Svg, "SVG drawing"), (Format::Csv, "CSV data")].map(button)}
        <div class="for-print" on:click=|event| event.stop_propagation()>
            <Toggle on=move || print.get().is_narrow set=move |on| print.write().is_narrow = on>"One column (85 mm)"</Toggle>
            <Toggle on=move || print.get().is_grey set=move |on| print.write().is_grey = on>"Black and white"</Toggle>
        </div>
    }
}
