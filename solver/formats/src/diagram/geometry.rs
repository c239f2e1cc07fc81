//! Points, segments and rectangles. The y axis points down.

pub type Point = (f64, f64);
pub type Segment = [Point; 2];

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

/// Of length 1.
pub fn direction([from, to]: Segment) -> Point {
    let length = distance(from, to).max(1e-9);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

pub fn moved(point: Point, direction: Point, by: f64) -> Point {
    (point.0 + by * direction.0, point.1 + by * direction.1)
}

pub fn segments(path: &[Point]) -> impl Iterator<Item = Segment> {
    path.array_windows().copied()
}

/// Whether each passes from one side of the other to its other side.
pub fn cross(one: Segment, other: Segment) -> bool {
    let side = |[a, b]: Segment, p: Point| (b.0 - a.0) * (p.1 - a.1) - (b.1 - a.1) * (p.0 - a.0);
    side(one, other[0]) * side(one, other[1]) < 0.0 && side(other, one[0]) * side(other, one[1]) < 0.0
}

pub fn distance_to(point: Point, [from, to]: Segment) -> f64 {
    let along = direction([from, to]);
    let reach = (point.0 - from.0) * along.0 + (point.1 - from.1) * along.1;
    distance(point, moved(from, along, reach.clamp(0.0, distance(from, to))))
}

/// How near an end of either comes to the other.
pub fn nearest_end(one: Segment, other: Segment) -> f64 {
    let nearest = |ends: Segment, segment| distance_to(ends[0], segment).min(distance_to(ends[1], segment));
    nearest(one, other).min(nearest(other, one))
}

pub fn are_within(one: Segment, other: Segment, room: f64) -> bool {
    Rect::between(one).grown(room).overlaps(Rect::between(other))
        && (cross(one, other) || nearest_end(one, other) < room)
}

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Point, (width, height): Point) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, right: x + width / 2.0, bottom: y + height / 2.0 }
    }

    pub fn between([a, b]: Segment) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    pub fn centre(self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn size(self) -> Point {
        (self.right - self.left, self.bottom - self.top)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn union(self, other: Self) -> Self {
        let corner = (self.left.min(other.left), self.top.min(other.top));
        Self::between([corner, (self.right.max(other.right), self.bottom.max(other.bottom))])
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    /// How far it reaches from its centre, as seen along a direction.
    pub fn reach(self, direction: Point) -> f64 {
        (self.size().0 * direction.0.abs() + self.size().1 * direction.1.abs()) / 2.0
    }

    pub fn is_cut_by(self, segment: Segment) -> bool {
        self.overlaps(Self::between(segment)) && {
            let ((x, y), centre) = (direction(segment), self.centre());
            ((centre.1 - segment[0].1) * x - (centre.0 - segment[0].0) * y).abs() < self.reach((y, x))
        }
    }

    /// Where a ray from a point inside comes out.
    pub fn exit(self, from: Point, direction: Point) -> Point {
        let reach =
            |at: f64, step: f64, low: f64, high: f64| (if step < 0.0 { at - low } else { high - at }) / step.abs();
        let across = reach(from.0, direction.0, self.left, self.right);
        moved(from, direction, across.min(reach(from.1, direction.1, self.top, self.bottom)))
    }
}
