//! The round times at which runs are reported, so that the runs in a table share its rows.

use crate::number::rounded;

/// Some hundreds of times, a round step apart, with the two ends.
pub fn round_times((start, end): (f64, f64)) -> Vec<f64> {
    let rough = (end - start) / 200.0;
    let decade = 10f64.powf(rough.log10().floor());
    let step = [5.0, 2.0, 1.0].map(|n| n * decade).into_iter().find(|&step| step <= rough).unwrap_or(rough);
    let inner = (1..=500).map(|i| rounded(start + f64::from(i) * step, 14));
    [start].into_iter().chain(inner.filter(|&time| start < time && time < end - 1e-6 * step)).chain([end]).collect()
}

/// How many evenly spaced times, with both ends, have a round step: 201 if that does, or else the number that does best.
pub fn round_count((start, end): (f64, f64)) -> usize {
    let rough = |steps: usize| roughness((end - start) / steps as f64);
    if rough(200) <= 2 {
        return 201;
    }
    1 + (100..=400).min_by_key(|&steps| (rough(steps), steps.abs_diff(200))).unwrap_or(200)
}

/// Of a step: 0 for 1, 2 or 5 times a power of ten, and otherwise the number of its significant digits.
pub fn roughness(step: f64) -> usize {
    let text = format!("{step:.8e}").replace('.', "");
    match text.split('e').next().unwrap_or_default().trim_end_matches('0') {
        "1" | "2" | "5" => 0,
        digits => digits.len(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_even_step_is_round_where_one_fits() {
        let spans = [(0.0, 50.0), (2025.0, 2040.0), (0.0, 365.0), (0.0, 730.0), (0.0, 25.0)];
        assert_eq!(spans.map(super::round_count), [201, 201, 366, 147, 251]);
    }
}
