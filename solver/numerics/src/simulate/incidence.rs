//! New infections per unit of time: the count over the unit that follows, not the rate at its start.

/// For each time, the new infections in the window that starts there, per unit of time, or NaN where
/// the window runs past the end. `totals` is the running count, and `rates` its slope.
pub fn incidence(times: &[f64], totals: &[f64], rates: &[f64], window: f64) -> Vec<f64> {
    let mut right = 0;
    let at = |row: usize| {
        let end = times[row] + window;
        while right < times.len() && times[right] < end - 1e-9 * window {
            right += 1;
        }
        if right == times.len() || right == 0 {
            return f64::NAN;
        }
        let left = right - 1;
        let width = times[right] - times[left];
        let s = (end - times[left]) / width;
        let gain = totals[right] - totals[left];
        let slopes = [left, right].map(|row| if rates[row].is_finite() { rates[row] * width } else { gain });
        // Cubic Hermite interpolation of the running count.
        let part = s * s * (3.0 - 2.0 * s) * gain + s * (1.0 - s) * ((1.0 - s) * slopes[0] - s * slopes[1]);
        let count = totals[left] - totals[row] + part;
        if count.abs() > 1e-7 * totals[row].abs() {
            return count / window;
        }
        // The difference has drowned in rounding. So few cases rise or fall exponentially, and the
        // mean of an exponential is the logarithmic mean of its ends.
        let (first, last) = (rates[row], rates[left].powf(1.0 - s) * rates[right].powf(s));
        let mean = (last - first) / (last / first).ln();
        if mean.is_finite() { mean } else { first }
    };
    (0..times.len()).map(at).collect()
}
