//! Draws what is inside a panel: first every layer's shapes, then their labels where there is room.

use rnought_words::number::significant;

use super::brush::{Brush, Plot};
use super::clip::clip;
use super::labels::{Rect, Room, wrap};
use super::styles::{Style, Variant};
use super::thin::thin;
use super::{Bar, Ink, Layer, Line, Point, Regions, Stroke};

/// A region with a smaller share of its map is too thin to see, and its name would seem to be its neighbour's.
const LEAST_NAMED: f64 = 0.003;
pub const BAND_OPACITY: f64 = 0.17;

pub fn draw(brush: &mut Brush, plot: Plot, layers: &[Layer], variants: &[(Ink, Variant)]) {
    let overhang = 0.6 * brush.look.em;
    let room = Room::new(Rect { top: plot.rect.top - overhang, right: plot.rect.right + overhang, ..plot.rect });
    let mut easel = Easel { brush, plot, room, variants, dots: Vec::new() };
    layers.iter().for_each(|layer| easel.shape(layer));
    // The layers on top matter most, so they have first pick of the room.
    layers.iter().rev().for_each(|layer| easel.label(layer));
}

struct Easel<'b, 'p> {
    brush: &'b mut Brush<'p>,
    plot: Plot,
    room: Room,
    variants: &'b [(Ink, Variant)],
    /// The centres of the marks.
    dots: Vec<Point>,
}

impl Easel<'_, '_> {
    fn shape(&mut self, layer: &Layer) {
        let (rect, em) = (self.plot.rect, self.brush.look.em);
        match layer {
            Layer::Line(line @ Line { stroke: Stroke::Dots | Stroke::Rings, .. }) => self.dots(line),
            Layer::Line(line) => self.line(line),
            Layer::Band { ink, points, .. } => {
                for piece in points.split(|point| !(point.1.is_finite() && point.2.is_finite())) {
                    let outline = piece
                        .iter()
                        .map(|point| (point.0, point.2))
                        .chain(piece.iter().rev().map(|point| (point.0, point.1)));
                    self.area(outline, *ink, BAND_OPACITY);
                }
            }
            Layer::Whiskers { ink, points, .. } => {
                for &(x, low, high) in points.iter().filter(|point| (0.0..=1.0).contains(&self.plot.x.share(point.0))) {
                    // An end that is missing, as below a bound, lies at the edge.
                    let share = |y: f64, edge: f64| {
                        Some(self.plot.y.share(y))
                            .filter(|share| !share.is_nan())
                            .map_or(edge, |share| share.clamp(0.0, 1.0))
                    };
                    let ends =
                        [share(low, 0.0), share(high, 1.0)].map(|y| self.plot.at_shares((self.plot.x.share(x), y)));
                    self.brush.pen.line(&ends, self.brush.paint(*ink, 0.6, 1.25));
                }
            }
            Layer::Bins { width, points, .. } => {
                for &(left, top) in points {
                    self.area(
                        Rect { left: left + 0.04 * width, right: left + 0.96 * width, top, bottom: 0.0 }.corners(),
                        Ink::Series(0),
                        self.brush.look.theme.opacity(0.8),
                    );
                    let [(left, top), (right, _)] = [left, left + width].map(|x| self.plot.pixel((x, top)));
                    self.room.take(Rect { left, right, top, ..rect });
                }
            }
            Layer::Ranking(bars) => bars.iter().enumerate().for_each(|(row, bar)| self.bar(-(row as f64), bar)),
            Layer::Field(field) => {
                if self.brush.look.standalone {
                    hatch(self.brush, rect, Ink::Text);
                }
                field.draw(self.brush, self.plot);
                field.draw_key(self.brush, self.plot);
            }
            Layer::Regions(regions) => regions.draw(self.brush, self.plot),
            Layer::Note { .. } => {}
            Layer::Zone { from, to, ink, hatched, .. } => {
                let zone = self.between(*from, *to);
                shade(self.brush, zone, *ink, *hatched);
            }
            Layer::Level { at, .. } => {
                let y = self.plot.pixel((0.0, *at)).1;
                self.rule([(rect.left, y), (rect.right, y)], Ink::Muted);
            }
            Layer::Upright { at, ink, .. } => {
                let x = self.plot.pixel((*at, 0.0)).0;
                self.rule([(x, rect.bottom), (x, rect.top)], *ink);
            }
            Layer::Ticks(times) => self.ticks(times),
            Layer::Mark { at, ink, filled, .. } => {
                let Some(centre) = self.visible(*at) else { return };
                let radius = if *filled { 0.5 } else { 0.45 } * em;
                let discs = [(radius + 0.12 * em, Ink::Paper), (radius, *ink), (radius - 0.14 * em, Ink::Paper)];
                for (radius, ink) in &discs[..if *filled { 2 } else { 3 }] {
                    self.brush.pen.disc(centre, *radius, self.brush.paint(*ink, 1.0, 0.0));
                }
                self.room.take(Rect::around(centre, (em, em)));
                self.dots.push(centre);
            }
        }
    }

    /// Fills an outline, cut off at the edges of the plot.
    fn area(&mut self, outline: impl IntoIterator<Item = Point>, ink: Ink, opacity: f64) {
        let plot = self.plot;
        let inside = |share: f64| if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        let pixels: Vec<Point> = outline
            .into_iter()
            .map(|(x, y)| plot.at_shares((inside(plot.x.share(x)), inside(plot.y.share(y)))))
            .collect();
        self.brush.pen.fill(&thin(&pixels), self.brush.paint(ink, opacity, 0.0));
    }

    /// Its value is written across zero from it, where there is always room.
    fn bar(&mut self, y: f64, &Bar { value, interval }: &Bar) {
        let (ink, side) = if value < 0.0 { (Ink::Series(0), 1.0) } else { (Ink::Series(1), -1.0) };
        self.area(
            Rect { left: 0.0, right: value, top: y + 0.36, bottom: y - 0.36 }.corners(),
            ink,
            self.brush.look.theme.opacity(0.85),
        );
        let (low, high) = interval.unwrap_or_default();
        self.brush.pen.line(&[low, high].map(|x| self.plot.pixel((x, y))), self.brush.paint(Ink::Text, 1.0, 1.25));
        let (x, y) = self.plot.pixel((if value < 0.0 { high.max(0.0) } else { low.min(0.0) }, y));
        let text = significant((value * 1e4).round() / 1e4, if interval.is_some() { 2 } else { 3 });
        self.brush.write(&text, (x + 0.4 * side * self.brush.look.em, y), 0.5 - 0.5 * side, Ink::Muted, false);
    }

    fn dots(&mut self, line: &Line) {
        let centres: Vec<Point> = line.points.iter().filter_map(|&point| self.visible(point)).collect();
        Style::of(line, self.variants).points(self.brush, &centres);
    }

    fn line(&mut self, line: &Line) {
        let (plot, style) = (self.plot, Style::of(line, self.variants));
        for piece in clip(line.points.iter().map(|&(x, y)| (plot.x.share(x), plot.y.share(y)))) {
            let pixels = thin(&piece.into_iter().map(|shares| plot.at_shares(shares)).collect::<Vec<_>>());
            style.line(self.brush, &pixels);
            let gap = (4.0 * self.brush.look.em).max(plot.rect.width() / 8.0);
            style.points(self.brush, &style.marker_places(&pixels, plot.rect.left, gap));
            self.room.avoid(pixels);
        }
    }

    /// Those that would fall on the last one are left out.
    fn ticks(&mut self, times: &[f64]) {
        let (top, half, mut last) = (self.plot.rect.top, 0.3 * self.brush.look.em, f64::NAN);
        for share in times.iter().map(|time| self.plot.x.share(*time)).filter(|share| (0.0..=1.0).contains(share)) {
            let x = self.plot.at_shares((share, 0.0)).0;
            if last.is_nan() || (x - last).abs() >= half {
                self.brush.pen.fill(
                    &[(x - half, top), (x + half, top), (x, top + 1.8 * half)],
                    self.brush.paint(Ink::Muted, 1.0, 0.0),
                );
                last = x;
            }
        }
    }

    fn rule(&mut self, ends: [Point; 2], ink: Ink) {
        if ends.iter().all(|&end| is_inside(self.plot.shares(end))) {
            // With no colour, only its fineness tells it from a dashed curve.
            let (width, dash) = if self.brush.look.standalone { (0.7, 0.2) } else { (1.25, 0.35) };
            self.brush.pen.dashes(&ends, self.brush.paint(ink, 1.0, width), [dash * self.brush.look.em; 4]);
            self.room.avoid(ends.into());
        }
    }

    fn label(&mut self, layer: &Layer) {
        let (rect, em) = (self.plot.rect, self.brush.look.em);
        let downwards = |first: f64| (0..30).map(move |step| first + f64::from(step) * 1.4 * em);
        match layer {
            Layer::Line(_)
            | Layer::Band { .. }
            | Layer::Whiskers { .. }
            | Layer::Bins { .. }
            | Layer::Ranking(_)
            | Layer::Ticks(_)
            | Layer::Field(_) => {}
            Layer::Regions(regions) => (0..regions.kinds.len()).for_each(|kind| self.name_region(regions, kind)),
            Layer::Zone { from, to, ink, label, .. } => {
                let zone = self.between(*from, *to);
                let lines = wrap(label, (zone.width() - 0.5 * em).min(8.0 * em), |text| self.brush.measure(text, true));
                let middle = 0.5 * (zone.left + zone.right);
                self.write(lines.unwrap_or_default(), *ink, true, |(across, up)| {
                    let places = [middle, zone.right - across - 0.25 * em, zone.left + across + 0.25 * em];
                    downwards(rect.top + 0.5 * em + up).flat_map(|y| places.map(|x| (x, y))).collect()
                });
            }
            Layer::Level { at, label } => {
                let Some((_, y)) = self.visible((self.plot.x.value(0.5), *at)) else { return };
                self.write(vec![label.clone()], Ink::Muted, false, |(across, up)| {
                    let sides = [rect.left + across + 0.3 * em, rect.right - across - 0.3 * em];
                    [y + up + 2.0, y - up - 2.0].into_iter().flat_map(|y| sides.map(|x| (x, y))).collect()
                });
            }
            Layer::Upright { at, ink, label } => {
                let Some((x, _)) = self.visible((*at, self.plot.y.value(0.5))) else { return };
                self.write(vec![label.clone()], *ink, true, |(across, up)| {
                    let heights = downwards(-(rect.bottom - up - 0.2 * em)).map(|y| -y);
                    heights.flat_map(|y| [(x + across + 0.3 * em, y), (x - across - 0.3 * em, y)]).collect()
                });
            }
            Layer::Mark { at, ink, label, .. } | Layer::Note { at, ink, label } => {
                let Some((x, y)) = self.visible(*at) else { return };
                let dots = self.dots.clone();
                self.write(vec![label.clone()], *ink, true, |half| {
                    let all: Vec<Point> =
                        [0.52 * em, 1.2 * em].into_iter().flat_map(|gap| beside((x, y), half, gap)).collect();
                    // Beside another dot, it would be read as that one's.
                    let is_clear = |centre: &Point| {
                        let gap = |dot: Point| Rect::around(*centre, (2.0 * half.0, 2.0 * half.1)).distance(dot);
                        dots.iter().all(|&dot| (dot.0 - x).hypot(dot.1 - y) < em || gap(dot) > 1.5 * gap((x, y)))
                    };
                    if all.iter().any(is_clear) { all.into_iter().filter(is_clear).collect() } else { all }
                });
            }
        }
    }

    /// Inside the region if its name fits there, and otherwise beside a dot in it.
    fn name_region(&mut self, regions: &Regions, kind: usize) {
        let (plot, em) = (self.plot, self.brush.look.em);
        let Some((x, y)) = regions.middle(kind).map(|shares| plot.at_shares(shares)) else { return };
        let name = &regions.kinds[kind].0;
        let is_within = |pixel: &Point| {
            let shares = plot.shares(*pixel);
            is_inside(shares) && regions.kind_at(shares) == kind
        };
        let steps = [0.0, -1.0, 1.0, -2.0, 2.0];
        let near = steps.into_iter().flat_map(|dx| steps.map(|dy| (x + 1.2 * em * dx, y + 1.2 * em * dy)));
        let wrapped = |width: f64| wrap(name, width * em, |text| self.brush.measure(text, true));
        let wrappings: Vec<Vec<String>> = [14.0, 9.0, 6.0, 4.0].into_iter().filter_map(wrapped).collect();
        for lines in &wrappings {
            let fits = |centre: &Point, (across, up): (f64, f64)| {
                Rect::around(*centre, (2.0 * across, 2.0 * up)).corners().iter().all(is_within)
            };
            if self.write(lines.clone(), Ink::Text, true, |half| near.clone().filter(|at| fits(at, half)).collect()) {
                return;
            }
        }
        if regions.share(kind) < LEAST_NAMED {
            return;
        }
        let lines = wrappings.into_iter().take(2).next_back().unwrap_or_default();
        if self.write(lines, Ink::Text, false, |half| beside((x, y), half, 0.35 * em).into()) {
            self.brush.pen.disc((x, y), 0.18 * em, self.brush.paint(Ink::Text, 1.0, 0.0));
        }
    }

    /// Writes lines of text at the best of the centres that `centres` gives for half of their size. Says whether
    /// there was room.
    fn write(&mut self, lines: Vec<String>, ink: Ink, bold: bool, centres: impl Fn((f64, f64)) -> Vec<Point>) -> bool {
        let leading = 1.2 * self.brush.look.em;
        let width = self.brush.widest(&lines, bold);
        let height = leading * lines.len() as f64;
        if width == 0.0 {
            return false;
        }
        let Some(place) = self.room.place((width, height), centres((width / 2.0, height / 2.0))) else { return false };
        if self.room.is_crossed(place) {
            self.brush.pen.fill(&place.corners(), self.brush.paint(Ink::Paper, 0.8, 0.0));
        }
        for (row, line) in lines.iter().enumerate() {
            self.brush.write(
                line,
                (place.left + width / 2.0, place.top + (row as f64 + 0.5) * leading),
                0.5,
                ink,
                bold,
            );
        }
        true
    }

    fn between(&self, from: f64, to: f64) -> Rect {
        let [left, right] = [from, to].map(|x| self.plot.at_shares((self.plot.x.share(x).clamp(0.0, 1.0), 0.0)).0);
        Rect { left, right, ..self.plot.rect }
    }

    fn visible(&self, at: Point) -> Option<Point> {
        Some(self.plot.pixel(at)).filter(|&pixel| is_inside(self.plot.shares(pixel)))
    }
}

pub fn shade(brush: &mut Brush, zone: Rect, ink: Ink, hatched: bool) {
    let opacity = brush.look.theme.opacity(if hatched { 0.07 } else { 0.18 });
    brush.pen.fill(&zone.corners(), brush.paint(ink, opacity, 0.0));
    if hatched {
        hatch(brush, zone, ink);
    }
}

fn hatch(brush: &mut Brush, zone: Rect, ink: Ink) {
    let (gap, paint) = (0.8 * brush.look.em, brush.paint(ink, 0.22, 1.0));
    // Each stroke is the part of x − y = offset that lies in the zone.
    for step in ((zone.left - zone.bottom) / gap).ceil() as i32..=((zone.right - zone.top) / gap).floor() as i32 {
        let offset = f64::from(step) * gap;
        let ends = [zone.left.max(zone.top + offset), zone.right.min(zone.bottom + offset)];
        brush.pen.line(&ends.map(|x| (x, x - offset)), paint);
    }
}

/// The centres around a point for text of this half size, the best first.
fn beside((x, y): Point, (across, up): (f64, f64), gap: f64) -> [Point; 8] {
    let directions =
        [(1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (-1.0, 0.0)];
    directions.map(|(dx, dy)| (x + dx * (across + gap), y + dy * (up + gap)))
}

fn is_inside((x, y): Point) -> bool {
    [x, y].iter().all(|share| (-1e-3..=1.001).contains(share))
}
