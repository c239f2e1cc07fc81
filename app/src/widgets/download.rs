//! Hands a file to the user.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlAnchorElement, HtmlCanvasElement};

use crate::chart::{Chart, Look, Table, Theme, draw_on_canvas, to_svg};

/// About 300 dots an inch across a page.
const PNG_DENSITY: f64 = 3.0;

#[derive(Clone, Copy)]
pub enum Format {
    Png,
    Svg,
    Csv,
}

pub fn save_chart(chart: &Chart, format: Format) {
    let height = 200.0 + 230.0 * chart.panels.len() as f64;
    let look = Look { size: (720.0, height), theme: Theme::Light, em: 13.0, standalone: true };
    match format {
        Format::Csv => save_text(&chart.title, "csv", "text/csv", &Table::of(chart).to_csv()),
        Format::Svg => save_text(&chart.title, "svg", "image/svg+xml", &to_svg(chart, look)),
        Format::Png => {
            let Ok(canvas) = document().create_element("canvas") else { return };
            let canvas: HtmlCanvasElement = canvas.unchecked_into();
            draw_on_canvas(chart, look, (&canvas, PNG_DENSITY), None, &mut None);
            _ = canvas.to_data_url().map(|address| save(&chart.title, "png", &address));
        }
    }
}

pub fn save_text(title: &str, extension: &str, media_type: &str, text: &str) {
    let address = ObjectUrl::from(Blob::new_with_options(text, Some(media_type)));
    save(title, extension, &address);
    Timeout::new(60_000, move || drop(address)).forget();
}

fn save(title: &str, extension: &str, address: &str) {
    let spelled = rnought_api::name::canonical(title).to_lowercase();
    let words: Vec<&str> =
        spelled.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8).collect();
    // MATLAB runs no script whose name has a hyphen.
    let Ok(link) = document().create_element("a") else { return };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(address);
    link.set_download(&format!("{}.{extension}", if words.is_empty() { "rnought".into() } else { words.join("_") }));
    link.click();
}
