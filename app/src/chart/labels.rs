//! Finds room for text, so that labels never lie on each other.

use super::Point;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Point, (width, height): (f64, f64)) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, right: x + width / 2.0, bottom: y + height / 2.0 }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn corners(self) -> [Point; 4] {
        [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]
    }

    pub fn union(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self { left, top, right: self.right.max(other.right), bottom: self.bottom.max(other.bottom) }
    }

    pub fn distance(self, (x, y): Point) -> f64 {
        (x - x.max(self.left).min(self.right)).hypot(y - y.max(self.top).min(self.bottom))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    fn contains(self, other: Self) -> bool {
        self.left <= other.left && other.right <= self.right && self.top <= other.top && other.bottom <= self.bottom
    }

    /// Whether the segment passes through.
    fn is_crossed(self, a: Point, b: Point) -> bool {
        let bounds = Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) };
        let sides = self.corners().map(|(x, y)| (b.0 - a.0) * (y - a.1) > (b.1 - a.1) * (x - a.0));
        self.overlaps(bounds) && sides.contains(&true) && sides.contains(&false)
    }
}

/// The free space of a panel.
pub struct Room {
    bounds: Rect,
    taken: Vec<Rect>,
    lines: Vec<Vec<Point>>,
}

impl Room {
    pub fn new(bounds: Rect) -> Self {
        Self { bounds, taken: Vec::new(), lines: Vec::new() }
    }

    pub fn take(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn avoid(&mut self, line: Vec<Point>) {
        self.lines.push(line);
    }

    pub fn is_crossed(&self, rect: Rect) -> bool {
        self.lines.iter().any(|line| line.array_windows().any(|&[a, b]| rect.is_crossed(a, b)))
    }

    /// Takes the first free place among `centres`, preferring one that no line crosses.
    pub fn place(&mut self, size: (f64, f64), centres: impl IntoIterator<Item = Point>) -> Option<Rect> {
        let rects = centres.into_iter().map(|centre| Rect::around(centre, size));
        let free: Vec<Rect> =
            rects.filter(|rect| self.bounds.contains(*rect) && !self.taken.iter().any(|t| t.overlaps(*rect))).collect();
        let found = free.iter().find(|rect| !self.is_crossed(**rect)).or(free.first()).copied()?;
        self.take(found);
        Some(found)
    }
}

/// Moves ascending positions apart to at least `gap`, as little as it can, within `low` and `high`.
pub fn spread(wanted: &[f64], gap: f64, (low, high): (f64, f64)) -> Vec<f64> {
    // Each run of labels that touch: where it starts, and how many it holds.
    let mut runs: Vec<(f64, f64)> = Vec::new();
    for &position in wanted {
        let mut run = (position, 1.0);
        loop {
            run.0 = run.0.min(high - (run.1 - 1.0) * gap).max(low);
            let Some((start, count)) = runs.pop_if(|(start, count)| *start + *count * gap > run.0) else { break };
            run = ((start * count + (run.0 - count * gap) * run.1) / (count + run.1), count + run.1);
        }
        runs.push(run);
    }
    runs.into_iter().flat_map(|(start, count)| (0..count as usize).map(move |i| start + i as f64 * gap)).collect()
}

/// Breaks text into lines no wider than `width`. `None` if a single word is wider.
pub fn wrap(text: &str, width: f64, measure: impl Fn(&str) -> f64) -> Option<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if measure(&format!("{line} {word}")) <= width => *line = format!("{line} {word}"),
            _ if measure(word) > width => return None,
            _ => lines.push(word.to_owned()),
        }
    }
    Some(lines)
}

/// The same, where a word that is too wide is cut. What is past the last line that a figure has room for is left out.
pub fn broken(text: &str, width: f64, measure: impl Fn(&str) -> f64) -> Vec<String> {
    const MOST_LINES: usize = 6;
    let (mut lines, mut rest) = (Vec::new(), text.trim());
    while measure(rest) > width && lines.len() + 1 < MOST_LINES {
        let ends: Vec<usize> = rest.char_indices().skip(1).map(|(end, _)| end).collect();
        let fitting = ends.partition_point(|&end| measure(&rest[..end]) <= width);
        let Some(&end) = ends.get(fitting.saturating_sub(1)) else { break };
        let end = if rest[end..].starts_with(' ') { end } else { rest[..end].rfind(' ').unwrap_or(end) };
        lines.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    lines.extend((!rest.is_empty()).then(|| shortened(rest, width, measure)));
    lines
}

/// The text, cut with an ellipsis if it is wider than `width`.
pub fn shortened(text: &str, width: f64, measure: impl Fn(&str) -> f64) -> String {
    if measure(text) <= width {
        return text.to_owned();
    }
    let ends: Vec<usize> = text.char_indices().map(|(end, _)| end).collect();
    let fitting = ends.partition_point(|&end| measure(&format!("{}…", &text[..end])) <= width);
    format!("{}…", &text[..ends.get(fitting.saturating_sub(1)).copied().unwrap_or(0)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_move_apart_and_stay_inside() {
        assert_eq!(spread(&[10.0, 50.0, 50.0, 99.0, 100.0], 10.0, (0.0, 100.0)), [10.0, 45.0, 55.0, 90.0, 100.0]);
    }

    #[test]
    fn text_breaks_between_words_where_it_can() {
        let lines = broken("ab cd efghijkl 病", 5.0, |text| text.chars().count() as f64);
        assert_eq!(lines, ["ab cd", "efghi", "jkl 病"]);
    }

    #[test]
    fn a_label_avoids_lines_and_other_labels() {
        let mut room = Room::new(Rect::around((0.0, 0.0), (100.0, 100.0)));
        room.avoid(vec![(-50.0, 0.0), (50.0, 1.0)]);
        let mut place = || room.place((10.0, 10.0), [(0.0, 0.0), (0.0, 90.0), (0.0, 20.0)]).map(|rect| rect.top);
        assert_eq!([place(), place(), place()], [Some(15.0), Some(-5.0), None]);
    }
}
