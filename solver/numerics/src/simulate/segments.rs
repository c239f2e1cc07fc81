//! Fixed steps that land on every time, switch and cut.

/// Equal steps, with no cut among them, between two neighbouring times of a list.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub start: f64,
    pub step: f64,
    pub steps: usize,
    pub end: f64,
    /// The index of the time at or before its start.
    pub row: usize,
    /// Whether it ends at the next time.
    pub ends_row: bool,
}

impl Segment {
    pub fn time(self, step: usize) -> f64 {
        self.start + step as f64 * self.step
    }
}

/// For methods with fixed steps, which must land on every one of `times` and of `cuts`.
pub fn segments(times: &[f64], cuts: &[f64], longest: f64) -> Vec<Segment> {
    let mut ends: Vec<f64> = cuts.to_vec();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let mut segments = Vec::new();
    for (row, &[from, to]) in times.array_windows().enumerate() {
        let later = &ends[ends.partition_point(|end| *end <= from)..];
        let mut start = from;
        for &end in later.iter().take_while(|end| **end < to).chain([&to]) {
            let steps = ((end - start) / longest - 1e-6).ceil().max(1.0);
            segments.push(Segment {
                start,
                step: (end - start) / steps,
                steps: steps as usize,
                end,
                row,
                ends_row: end == to,
            });
            start = end;
        }
    }
    segments
}
