//! A chart as a figure for paper: of a true size, with its own key, and in colour or in black and white.

mod key;
mod png;
mod sheet;
mod svg;
mod variants;

pub use png::with_density;

use super::canvas::measure;
use super::labels::Rect;
use super::pen::{Font, Paint, Pen};
use super::picture::Picture;
use super::{Chart, Look, Theme};

/// CSS has 96 pixels to an inch.
pub const PIXELS_PER_MM: f64 = 96.0 / 25.4;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Print {
    /// Whether it is for one column of two, and not for a page's full width.
    pub is_narrow: bool,
    pub is_grey: bool,
}

impl Print {
    pub fn millimetres(self) -> f64 {
        if self.is_narrow { 85.0 } else { 170.0 }
    }

    /// The sheet is as long as the chart needs.
    fn look(self) -> Look {
        let points = if self.is_narrow { 8.0 } else { 9.0 };
        Look {
            size: (self.millimetres() * PIXELS_PER_MM, f64::INFINITY),
            theme: if self.is_grey { Theme::Grey } else { Theme::Light },
            em: points * 96.0 / 72.0,
            standalone: true,
        }
    }
}

/// With a `model`'s name, a figure is headed by that and by its title. Without, it is left to a caption to say both.
impl Chart {
    /// `None` if the browser cannot make a picture of this size. The file says how large it is on paper.
    pub fn png(&self, print: Print, model: Option<&str>) -> Option<Vec<u8>> {
        let (picture, size) = self.printed(print, model, measure);
        png::png(&picture, size)
    }

    pub fn svg(&self, print: Print, model: Option<&str>) -> String {
        let (picture, size) = self.printed(print, model, svg::measure);
        svg::svg(&picture, size, &model.map_or(self.title.clone(), |model| format!("{}: {model}", self.title)))
    }

    fn printed(&self, print: Print, model: Option<&str>, measure: fn(&str, Font) -> f64) -> (Picture, (f64, f64)) {
        let (mut drawn, look) = (Picture::new(measure), print.look());
        let size = (look.size.0, sheet::draw(self, look, model, &mut drawn).ceil());
        let (mut picture, page) = (Picture::new(measure), page(size));
        picture.fill(&page.corners(), Paint { colour: (255, 255, 255), opacity: 1.0, width: 0.0 });
        drawn.replay(page, &mut picture);
        (picture, size)
    }
}

fn page((right, bottom): (f64, f64)) -> Rect {
    Rect { right, bottom, ..Rect::default() }
}
