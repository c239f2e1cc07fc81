//! Fixed steps that land on every time, switch and cut.

use rnought_model::Stretch;

/// Equal steps within one stretch, and between two neighbouring times of a list.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub start: f64,
    pub step: f64,
    pub steps: usize,
    pub stretch: usize,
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

/// For methods with fixed steps, which must land on every time, every switch and every one of `cuts`.
pub fn segments(stretches: &[Stretch], times: &[f64], cuts: &[f64], longest: f64) -> Vec<Segment> {
    let mut ends: Vec<f64> = stretches.iter().map(|stretch| stretch.start).chain(cuts.iter().copied()).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let mut segments = Vec::new();
    for (row, &[from, to]) in times.array_windows().enumerate() {
        let later = &ends[ends.partition_point(|end| *end <= from)..];
        let mut start = from;
        for &end in later.iter().take_while(|end| **end < to).chain([&to]) {
            let stretch = stretches.partition_point(|stretch| stretch.end <= start).min(stretches.len() - 1);
            let steps = ((end - start) / longest - 1e-6).ceil().max(1.0);
            segments.push(Segment {
                start,
                step: (end - start) / steps,
                steps: steps as usize,
                stretch,
                row,
                ends_row: end == to,
            });
            start = end;
        }
    }
    segments
}
