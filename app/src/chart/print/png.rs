//! A figure as a PNG file that knows its size on paper.

use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use super::{PIXELS_PER_MM, page};
use crate::chart::canvas::repaint;
use crate::chart::picture::Picture;

/// About 500 to an inch.
const DOTS_PER_MM: f64 = 20.0;
/// Of a canvas on a phone.
const MOST_DOTS: f64 = 16e6;
const LONGEST_SIDE: f64 = 16e3;
/// The signature, and the chunk that must come first.
const HEADER: usize = 33;

pub fn png(picture: &Picture, size: (f64, f64)) -> Option<Vec<u8>> {
    let [width, height] = [size.0, size.1].map(|pixels| pixels / PIXELS_PER_MM);
    let dots = DOTS_PER_MM.min((MOST_DOTS / (width * height)).sqrt()).min(LONGEST_SIDE / height).floor();
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width((width * dots).round() as u32);
    canvas.set_height((height * dots).floor() as u32);
    repaint(&canvas, dots / PIXELS_PER_MM, picture, page(size))?;
    let address = canvas.to_data_url().ok()?;
    // This gives the memory back at once.
    canvas.set_width(0);
    let bytes: Vec<u8> = window().atob(address.split_once(',')?.1).ok()?.chars().map(|byte| byte as u8).collect();
    with_density(&bytes, 1000 * dots as u32)
}

/// In place of the density that a browser may have written.
pub fn with_density(file: &[u8], dots_per_metre: u32) -> Option<Vec<u8>> {
    let (header, mut rest) = file.split_at_checked(HEADER)?;
    let body = [&b"pHYs"[..], &dots_per_metre.to_be_bytes(), &dots_per_metre.to_be_bytes(), &[1]].concat();
    let mut stamped = [header, &9u32.to_be_bytes(), &body, &crc32fast::hash(&body).to_be_bytes()].concat();
    while let Some(length) = rest.first_chunk() {
        let (chunk, later) = rest.split_at_checked(u32::from_be_bytes(*length) as usize + 12)?;
        if &chunk[4..8] != b"pHYs" {
            stamped.extend(chunk);
        }
        rest = later;
    }
    Some(stamped)
}
