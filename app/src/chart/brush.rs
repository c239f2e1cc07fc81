//! What everything in a chart is drawn with: the look, a panel's place, and a pen that knows the look.

use rnought_words::subscripts;

use super::axis::Scale;
use super::labels::{Rect, broken, shortened};
use super::pen::{Font, Paint, Pen};
use super::{Ink, Point, Theme};

/// How a chart is to be drawn, apart from its data.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    /// In CSS pixels.
    pub size: (f64, f64),
    pub theme: Theme,
    /// The size of the type. Lines and margins grow with it.
    pub em: f64,
    /// Whether it is for a file.
    pub standalone: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plot {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Plot {
    pub fn pixel(self, (x, y): Point) -> Point {
        self.at_shares((self.x.share(x), self.y.share(y)))
    }

    pub fn at_shares(self, (x, y): Point) -> Point {
        (self.rect.left + x * self.rect.width(), self.rect.bottom - y * self.rect.height())
    }

    pub fn shares(self, (x, y): Point) -> Point {
        ((x - self.rect.left) / self.rect.width(), (self.rect.bottom - y) / self.rect.height())
    }
}

/// A pen that knows the look.
pub struct Brush<'p> {
    pub pen: &'p mut dyn Pen,
    pub look: Look,
}

impl Brush<'_> {
    /// `width` is in pixels at the usual size of type.
    pub fn paint(&self, ink: Ink, opacity: f64, width: f64) -> Paint {
        Paint { colour: self.look.theme.stroke(ink), opacity, width: width * self.look.em / 12.0 }
    }

    pub fn measure(&self, text: &str, bold: bool) -> f64 {
        self.pieces(text, bold).map(|(piece, font, _)| self.pen.measure(piece, font)).sum()
    }

    pub fn widest(&self, lines: &[String], bold: bool) -> f64 {
        lines.iter().map(|line| self.measure(line, bold)).fold(0.0, f64::max)
    }

    /// In lines no wider than `width`.
    pub fn broken(&self, text: &str, width: f64, bold: bool) -> Vec<String> {
        broken(text, width, |text| self.measure(text, bold))
    }

    /// Each with its font, and how far it lies below the line. Only a file has its subscripts lowered.
    fn pieces<'t>(&self, text: &'t str, bold: bool) -> impl Iterator<Item = (&'t str, Font, f64)> + use<'t> {
        let em = self.look.em;
        let pieces = if self.look.standalone { subscripts(text) } else { vec![(text, false)] };
        pieces.into_iter().map(move |(piece, is_lowered)| {
            let (size, drop) = if is_lowered { (0.78 * em, 0.28 * em) } else { (em, 0.0) };
            (piece, Font { size, bold, is_turned: false }, drop)
        })
    }

    /// `align` is 0 for text that starts at the point, ½ for centred text and 1 for text that ends there.
    pub fn write(&mut self, text: &str, (x, y): Point, align: f64, ink: Ink, bold: bool) {
        let width = self.measure(text, bold);
        let mut left = (x - align * width).min(self.look.size.0 - width).max(0.0);
        for (piece, font, drop) in self.pieces(text, bold) {
            self.pen.text(piece, (left, y + drop), font, self.look.theme.text(ink));
            left += self.pen.measure(piece, font);
        }
    }

    pub fn write_upwards(&mut self, text: &str, (x, middle): Point) {
        let mut bottom = middle + 0.5 * self.measure(text, false);
        for (piece, font, drop) in self.pieces(text, false) {
            self.pen.text(piece, (x + drop, bottom), Font { is_turned: true, ..font }, self.look.theme.text(Ink::Text));
            bottom -= self.pen.measure(piece, font);
        }
    }

    pub fn write_within(&mut self, width: f64, text: &str, at: Point, align: f64, ink: Ink, bold: bool) {
        let text = shortened(text, width, |text| self.measure(text, bold));
        self.write(&text, at, align, ink, bold);
    }
}
