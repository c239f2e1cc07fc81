//! Draws in CSS pixels on any plotters backend.
//!
//! plotters has whole coordinates only, which makes curves wobble, so they are given in eighths of a
//! pixel and the canvas or the SVG's view box scales them back.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, FontFamily, FontStyle,
};

use super::Point;
use super::theme::Rgb;

pub const SUBPIXELS: f64 = 8.0;
pub const FONT: &str = "Inter, system-ui, sans-serif";

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Paint {
    pub colour: Rgb,
    pub opacity: f64,
    pub width: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Font {
    pub size: f64,
    pub bold: bool,
}

pub trait Pen {
    fn line(&mut self, points: &[Point], paint: Paint);
    /// Dashes and gaps of about `length`.
    fn dashes(&mut self, points: &[Point], paint: Paint, length: f64);
    fn fill(&mut self, points: &[Point], paint: Paint);
    fn disc(&mut self, centre: Point, radius: f64, paint: Paint);
    /// `at` is the middle of the text's left edge.
    fn text(&mut self, text: &str, at: Point, font: Font, colour: Rgb);
    fn measure(&self, text: &str, font: Font) -> f64;
}

pub struct Plotter<B> {
    pub backend: B,
    /// plotters' SVG backend divides font sizes by 1.24.
    pub font_scale: f64,
    pub measure: fn(&str, Font) -> f64,
    /// Turns the backend's own dashes on or off, if it has them.
    pub dash: Option<Box<dyn Fn(f64)>>,
}

fn place((x, y): Point) -> BackendCoord {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

// The backends fail only where there is nothing to draw on, and then there is nobody to tell.
impl<B: DrawingBackend> Pen for Plotter<B> {
    fn line(&mut self, points: &[Point], paint: Paint) {
        _ = self.backend.draw_path(points.iter().copied().map(place), &paint);
    }

    fn dashes(&mut self, points: &[Point], paint: Paint, length: f64) {
        let Some(dash) = self.dash.take() else {
            return cut_into_dashes(points, length).iter().for_each(|dash| self.line(dash, paint));
        };
        dash(length * SUBPIXELS);
        self.line(points, paint);
        dash(0.0);
        self.dash = Some(dash);
    }

    fn fill(&mut self, points: &[Point], paint: Paint) {
        _ = self.backend.fill_polygon(points.iter().copied().map(place), &paint);
    }

    fn disc(&mut self, centre: Point, radius: f64, paint: Paint) {
        _ = self.backend.draw_circle(place(centre), (radius * SUBPIXELS) as u32, &paint, true);
    }

    fn text(&mut self, text: &str, at: Point, font: Font, colour: Rgb) {
        let font = Font { size: font.size * SUBPIXELS * self.font_scale, ..font };
        _ = self.backend.draw_text(text, &Lettering { font, colour }, place(at));
    }

    fn measure(&self, text: &str, font: Font) -> f64 {
        (self.measure)(text, font)
    }
}

fn cut_into_dashes(points: &[Point], length: f64) -> Vec<Vec<Point>> {
    let mut pieces = vec![points[..points.len().min(1)].to_vec()];
    let mut left = length;
    for &[(x0, y0), (x1, y1)] in points.array_windows() {
        let span = (x1 - x0).hypot(y1 - y0);
        while left < span {
            let cut = (x0 + (x1 - x0) * left / span, y0 + (y1 - y0) * left / span);
            pieces.last_mut().into_iter().for_each(|piece| piece.push(cut));
            pieces.push(vec![cut]);
            left += length;
        }
        left -= span;
        pieces.last_mut().into_iter().for_each(|piece| piece.push((x1, y1)));
    }
    pieces.into_iter().step_by(2).collect()
}

impl BackendStyle for Paint {
    fn color(&self) -> BackendColor {
        BackendColor { alpha: self.opacity, rgb: self.colour }
    }

    fn stroke_width(&self) -> u32 {
        (self.width * SUBPIXELS).round() as u32
    }
}

struct Lettering {
    font: Font,
    colour: Rgb,
}

impl BackendTextStyle for Lettering {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        BackendColor { alpha: 1.0, rgb: self.colour }
    }

    fn size(&self) -> f64 {
        self.font.size
    }

    fn style(&self) -> FontStyle {
        if self.font.bold { FontStyle::Bold } else { FontStyle::Normal }
    }

    fn anchor(&self) -> Pos {
        Pos::new(HPos::Left, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::Name(FONT)
    }

    // Only backends that draw text pixel by pixel use these two.
    fn layout_box(&self, _: &str) -> Result<(BackendCoord, BackendCoord), Infallible> {
        Ok(((0, 0), (0, 0)))
    }

    fn draw<E, F: FnMut(i32, i32, BackendColor) -> Result<(), E>>(
        &self,
        _: &str,
        _: BackendCoord,
        _: F,
    ) -> Result<Result<(), E>, Infallible> {
        Ok(Ok(()))
    }
}
