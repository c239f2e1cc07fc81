//! Draws a chart on a canvas, and measures its text.

use std::cell::RefCell;
use std::collections::HashMap;

use js_sys::Array;
use leptos::prelude::document;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::draw::draw;
use super::labels::Rect;
use super::pen::{FONT, Font, Plotter, SUBPIXELS};
use super::picture::Picture;
use super::{Chart, Frame, Look};

const MOST_WIDTHS_KEPT: usize = 2000;

/// `density` is the device's pixels to a CSS pixel. In a drag, `held` is the frame before: its axes are kept, and so is
/// whatever has not changed in the picture that the canvas `shows`.
pub fn draw_on_canvas(
    chart: &Chart,
    look: Look,
    (canvas, density): (&HtmlCanvasElement, f64),
    held: Option<&Frame>,
    shows: &mut Option<Picture>,
) -> Option<Frame> {
    let [width, height] = [look.size.0, look.size.1].map(|length| (length * density).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
        *shows = None;
    }
    let mut picture = Picture::new(measure);
    let frame = draw(chart, look, held, &mut picture);
    let area = match shows.as_ref().filter(|_| held.is_some()) {
        Some(last) => picture.difference(last).unwrap_or_default(),
        None => Rect { right: look.size.0, bottom: look.size.1, ..Rect::default() },
    };
    repaint(canvas, density, shows.insert(picture), area)?;
    Some(frame)
}

pub fn repaint(canvas: &HtmlCanvasElement, density: f64, picture: &Picture, area: Rect) -> Option<()> {
    // Whole pixels, so that no seam shows.
    let [left, top] = [area.left, area.top].map(|edge| (edge * density).floor());
    let [right, bottom] = [area.right, area.bottom].map(|edge| (edge * density).ceil());
    let (context, backend) = (context_of(canvas)?, CanvasBackend::with_canvas_object(canvas.clone())?);
    context.save();
    context.clear_rect(left, top, right - left, bottom - top);
    context.begin_path();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    _ = context.scale(density / SUBPIXELS, density / SUBPIXELS);
    context.set_line_join("round");
    let dash =
        |pattern: &[f64]| _ = context.set_line_dash(&pattern.iter().copied().map(JsValue::from).collect::<Array>());
    let area = Rect { left: left / density, top: top / density, right: right / density, bottom: bottom / density };
    picture.replay(area, &mut Plotter { backend, measure, dash });
    context.restore();
    Some(())
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    Some(canvas.get_context("2d").ok()??.unchecked_into())
}

pub fn measure(text: &str, font: Font) -> f64 {
    measure_in(FONT, text, font)
}

pub fn measure_in(family: &'static str, text: &str, font: Font) -> f64 {
    thread_local! {
        static RULER: Option<CanvasRenderingContext2d> =
            document().create_element("canvas").ok().and_then(|canvas| context_of(canvas.unchecked_ref()));
        /// At a size of 100.
        static WIDTHS: RefCell<HashMap<(&'static str, String, bool), f64>> = RefCell::default();
    }
    let measured = |ruler: &CanvasRenderingContext2d| {
        ruler.set_font(&format!("{} 100px {family}", if font.bold { "bold" } else { "normal" }));
        ruler.measure_text(text).ok().map(|metrics| metrics.width())
    };
    WIDTHS.with_borrow_mut(|widths| {
        if widths.len() > MOST_WIDTHS_KEPT {
            widths.clear();
        }
        let width = widths.entry((family, text.to_owned(), font.bold));
        *width.or_insert_with(|| RULER.with(|ruler| ruler.as_ref().and_then(measured)).unwrap_or(0.0)) * font.size
            / 100.0
    })
}
