//! A figure as an SVG file.

use super::{PIXELS_PER_MM, page};
use crate::chart::Point;
use crate::chart::canvas::measure_in;
use crate::chart::pen::{Font, Paint, Pen};
use crate::chart::picture::Picture;
use crate::chart::theme::Rgb;

/// Nearly every computer has one of these, and their letters are equally wide.
const FONTS: &str = "Arial, Helvetica, 'Liberation Sans', sans-serif";

pub fn measure(text: &str, font: Font) -> f64 {
    measure_in(FONTS, text, font)
}

pub fn svg(picture: &Picture, (width, height): (f64, f64), title: &str) -> String {
    let mut svg = Svg(String::new());
    picture.replay(page((width, height)), &mut svg);
    let [across, up, width, height] = [width / PIXELS_PER_MM, height / PIXELS_PER_MM, width, height].map(short);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across}mm\" height=\"{up}mm\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FONTS}\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n<title>{}</title>\n{}</svg>\n",
        escaped(title),
        svg.0
    )
}

struct Svg(String);

impl Svg {
    fn polyline(&mut self, points: &[Point], paint: Paint, more: &str) {
        let (points, stroke, width) = (listed(points), painted("stroke", paint), short(paint.width));
        self.0 += &format!("<polyline points=\"{points}\" fill=\"none\" {stroke} stroke-width=\"{width}\"{more}/>\n");
    }
}

impl Pen for Svg {
    fn line(&mut self, points: &[Point], paint: Paint) {
        self.polyline(points, paint, "");
    }

    fn dashes(&mut self, points: &[Point], paint: Paint, pattern: [f64; 4]) {
        let [a, b, c, d] = pattern.map(short);
        self.polyline(points, paint, &format!(" stroke-dasharray=\"{a} {b} {c} {d}\""));
    }

    fn fill(&mut self, points: &[Point], paint: Paint) {
        self.0 += &format!("<polygon points=\"{}\" {}/>\n", listed(points), painted("fill", paint));
    }

    fn disc(&mut self, (x, y): Point, radius: f64, paint: Paint) {
        let [x, y, radius] = [x, y, radius].map(short);
        self.0 += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>\n", painted("fill", paint));
    }

    /// It is held to the length that it was given room for, so that a wider font cannot overrun that.
    fn text(&mut self, text: &str, (x, y): Point, font: Font, colour: Rgb) {
        let (to_baseline, turn) = (0.35 * font.size, font.is_turned);
        let [x, y] = if turn { [x + to_baseline, y] } else { [x, y + to_baseline] }.map(short);
        let turn = if turn { format!(" transform=\"rotate(-90 {x} {y})\"") } else { String::new() };
        let weight = if font.bold { " font-weight=\"bold\"" } else { "" };
        self.0 += &format!(
            "<text x=\"{x}\" y=\"{y}\"{turn} font-size=\"{}\"{weight} {} textLength=\"{}\" lengthAdjust=\"spacingAndGlyphs\">{}</text>\n",
            short(font.size),
            painted("fill", Paint { colour, opacity: 1.0, width: 0.0 }),
            short(measure(text, font)),
            escaped(text)
        );
    }

    fn measure(&self, text: &str, font: Font) -> f64 {
        measure(text, font)
    }
}

fn short(length: f64) -> f64 {
    (100.0 * length).round() / 100.0
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|&(x, y)| format!("{},{}", short(x), short(y))).collect::<Vec<_>>().join(" ")
}

fn painted(part: &str, Paint { colour: (red, green, blue), opacity, .. }: Paint) -> String {
    let opacity = if opacity < 1.0 { format!(" {part}-opacity=\"{}\"", short(opacity)) } else { String::new() };
    format!("{part}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

/// XML cannot hold most control characters, even escaped.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
