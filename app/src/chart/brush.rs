//! What everything in a chart is drawn with: the look, a panel's place, and a pen that knows the look.

use super::axis::Scale;
use super::labels::{Rect, shortened};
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
    /// For a file: with a background and the title.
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
        self.pen.measure(text, Font { size: self.look.em, bold })
    }

    /// `align` is 0 for text that starts at the point, ½ for centred text and 1 for text that ends there.
    pub fn write(&mut self, text: &str, (x, y): Point, align: f64, ink: Ink, bold: bool) {
        let width = self.measure(text, bold);
        let left = (x - align * width).min(self.look.size.0 - width).max(0.0);
        self.pen.text(text, (left, y), Font { size: self.look.em, bold }, self.look.theme.text(ink));
    }

    pub fn write_within(&mut self, width: f64, text: &str, at: Point, align: f64, ink: Ink, bold: bool) {
        let text = shortened(text, width, |text| self.measure(text, bold));
        self.write(&text, at, align, ink, bold);
    }
}
