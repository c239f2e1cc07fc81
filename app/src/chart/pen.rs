//! Draws in CSS pixels on any plotters backend.
//!
//! plotters has whole coordinates only, which makes curves wobble, so they are given in eighths of a
//! pixel and the canvas scales them back.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, FontFamily, FontStyle, FontTransform,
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
    /// Whether it reads upwards.
    pub is_turned: bool,
}

pub trait Pen {
    fn line(&mut self, points: &[Point], paint: Paint);
    /// The pattern is the lengths of a dash, a gap, a dash and a gap.
    fn dashes(&mut self, points: &[Point], paint: Paint, pattern: [f64; 4]);
    fn fill(&mut self, points: &[Point], paint: Paint);
    fn disc(&mut self, centre: Point, radius: f64, paint: Paint);
    /// `at` is the middle of the edge at which the text starts.
    fn text(&mut self, text: &str, at: Point, font: Font, colour: Rgb);
    fn measure(&self, text: &str, font: Font) -> f64;
}

pub struct Plotter<B, D> {
    pub backend: B,
    pub measure: fn(&str, Font) -> f64,
    /// Sets the pattern of the backend's lines.
    pub dash: D,
}

fn place((x, y): Point) -> BackendCoord {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

// The backends fail only where there is nothing to draw on, and then there is nobody to tell.
impl<B: DrawingBackend, D: Fn(&[f64])> Pen for Plotter<B, D> {
    fn line(&mut self, points: &[Point], paint: Paint) {
        _ = self.backend.draw_path(points.iter().copied().map(place), &paint);
    }

    fn dashes(&mut self, points: &[Point], paint: Paint, pattern: [f64; 4]) {
        (self.dash)(&pattern.map(|length| length * SUBPIXELS));
        self.line(points, paint);
        (self.dash)(&[]);
    }

    fn fill(&mut self, points: &[Point], paint: Paint) {
        _ = self.backend.fill_polygon(points.iter().copied().map(place), &paint);
    }

    fn disc(&mut self, centre: Point, radius: f64, paint: Paint) {
        _ = self.backend.draw_circle(place(centre), (radius * SUBPIXELS) as u32, &paint, true);
    }

    fn text(&mut self, text: &str, at: Point, font: Font, colour: Rgb) {
        let font = Font { size: font.size * SUBPIXELS, ..font };
        _ = self.backend.draw_text(text, &Lettering { font, colour }, place(at));
    }

    fn measure(&self, text: &str, font: Font) -> f64 {
        (self.measure)(text, font)
    }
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

    fn transform(&self) -> FontTransform {
        if self.font.is_turned { FontTransform::Rotate270 } else { FontTransform::None }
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
