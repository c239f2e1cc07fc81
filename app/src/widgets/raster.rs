//! Turns the plain diagram into a PNG.

use futures::channel::oneshot;
use gloo::file::futures::read_as_bytes;
use gloo::file::{Blob, ObjectUrl};
use leptos::prelude::*;
use rnought_api::protocol::PrintedDiagram;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement};

use crate::chart::{PIXELS_PER_MM, with_density};

const PIXELS_PER_METRE: f64 = 1000.0 * PIXELS_PER_MM;
/// About 300 dots an inch.
const DENSITY: f64 = 3.0;
/// A phone refuses a larger canvas.
const MOST_PIXELS: f64 = 16e6;

/// Its bytes. It has the shape of `printed.size`. `None` if the browser could not draw it.
pub async fn diagram_png(printed: &PrintedDiagram) -> Option<Vec<u8>> {
    let address = ObjectUrl::from(Blob::new_with_options(printed.svg.as_str(), Some("image/svg+xml")));
    let image = HtmlImageElement::new().ok()?;
    image.set_src(&address);
    JsFuture::from(image.decode()).await.ok()?;

    let (width, height) = printed.size;
    let density = DENSITY.min((MOST_PIXELS / (width * height)).sqrt());
    let (width, height) = ((density * width).floor(), (density * height).floor());
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height).ok()?;

    let (sender, receiver) = oneshot::channel();
    let send = Closure::once_into_js(move |blob: Option<web_sys::Blob>| _ = sender.send(blob));
    canvas.to_blob(send.unchecked_ref()).ok()?;
    let bytes = read_as_bytes(&Blob::from(receiver.await.ok()??)).await.ok()?;
    with_density(&bytes, (density * PIXELS_PER_METRE).round() as u32)
}
