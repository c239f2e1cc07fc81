//! The two surfaces that a chart is drawn on.

use std::cell::RefCell;
use std::collections::HashMap;

use js_sys::Array;
use leptos::prelude::document;
use plotters_canvas::CanvasBackend;
use plotters_svg::SVGBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::draw::draw;
use super::pen::{FONT, Font, Plotter, SUBPIXELS};
use super::{Chart, Frame, Look};

const MOST_WIDTHS_KEPT: usize = 2000;

/// `density` is the device's pixels to a CSS pixel. The axes of `held` are kept.
pub fn draw_on_canvas(
    chart: &Chart,
    look: Look,
    canvas: &HtmlCanvasElement,
    density: f64,
    held: Option<&Frame>,
) -> Option<Frame> {
    let [width, height] = [look.size.0, look.size.1].map(|length| (length * density).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    let context = context_of(canvas)?;
    context.reset_transform().ok()?;
    context.clear_rect(0.0, 0.0, f64::from(width), f64::from(height));
    context.scale(density / SUBPIXELS, density / SUBPIXELS).ok()?;
    context.set_line_join("round");
    let dash = move |length: f64| {
        let pattern = if length > 0.0 { Array::of1(&length.into()) } else { Array::new() };
        _ = context.set_line_dash(&pattern);
    };
    let backend = CanvasBackend::with_canvas_object(canvas.clone())?;
    Some(draw(chart, look, held, &mut Plotter { backend, font_scale: 1.0, measure, dash: Some(Box::new(dash)) }))
}

pub fn to_svg(chart: &Chart, look: Look) -> String {
    let mut svg = String::new();
    let [width, height] = [look.size.0, look.size.1].map(|length| (length * SUBPIXELS) as u32);
    let backend = SVGBackend::with_string(&mut svg, (width, height));
    draw(chart, look, None, &mut Plotter { backend, font_scale: 1.24, measure, dash: None });
    let size = format!("width=\"{}\" height=\"{}\" stroke-linejoin=\"round\"", look.size.0, look.size.1);
    let svg = svg.replacen(&format!("width=\"{width}\" height=\"{height}\""), &size, 1);
    // XML cannot hold most control characters, even escaped.
    svg.replace(|c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    Some(canvas.get_context("2d").ok()??.unchecked_into())
}

fn measure(text: &str, font: Font) -> f64 {
    thread_local! {
        static RULER: Option<CanvasRenderingContext2d> =
            document().create_element("canvas").ok().and_then(|canvas| context_of(canvas.unchecked_ref()));
        /// At a size of 100.
        static WIDTHS: RefCell<HashMap<(String, bool), f64>> = RefCell::default();
    }
    let measured = |ruler: &CanvasRenderingContext2d| {
        ruler.set_font(&format!("{} 100px {FONT}", if font.bold { "bold" } else { "normal" }));
        ruler.measure_text(text).ok().map(|metrics| metrics.width())
    };
    WIDTHS.with_borrow_mut(|widths| {
        if widths.len() > MOST_WIDTHS_KEPT {
            widths.clear();
        }
        let width = widths.entry((text.to_owned(), font.bold));
        *width.or_insert_with(|| RULER.with(|ruler| ruler.as_ref().and_then(measured)).unwrap_or(0.0)) * font.size
            / 100.0
    })
}
