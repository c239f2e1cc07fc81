//! Eigenvalues by Francis's double-shift QR iteration (Golub and Van Loan, Matrix Computations, section 7.5).
//!
//! nalgebra's own iteration stalls on repeated eigenvalues, which groups with equal rates produce. This one takes each
//! shift from the diagonal before it multiplies, so that a cluster keeps its digits, and breaks cycles with odd shifts.

use nalgebra::{Complex, DMatrix, Hessenberg};

/// Between two eigenvalues.
const MOST_SWEEPS: usize = 120;
const SWEEPS_BETWEEN_ODD_SHIFTS: usize = 10;

/// For a balanced matrix whose largest entry is about 1. `None` if the iteration stalls.
pub fn eigenvalues(matrix: DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    let mut h = Hessenberg::new(matrix).unpack_h();
    let (mut values, mut end, mut sweeps) = (Vec::with_capacity(h.nrows()), h.nrows(), 0);
    while end > 0 {
        // Small eigenvalues keep more digits if an entry must be small beside its neighbours, so that is tried first.
        let floor = if sweeps < SWEEPS_BETWEEN_ODD_SHIFTS { 1e-280 } else { sweeps as f64 / 10.0 };
        let is_negligible = |row: &usize| {
            let neighbours = h[(row - 1, row - 1)].abs() + h[(*row, *row)].abs();
            h[(*row, row - 1)].abs() <= f64::EPSILON * neighbours.max(floor)
        };
        let start = (1..end).rev().find(is_negligible).unwrap_or(0);
        if start > 0 {
            h[(start, start - 1)] = 0.0;
        }
        match end - start {
            1 => values.push(h[(start, start)].into()),
            2 => values.extend(of_pair(corner(&h, end))),
            _ if sweeps == MOST_SWEEPS => return None,
            _ => {
                sweeps += 1;
                let shifts =
                    if sweeps % SWEEPS_BETWEEN_ODD_SHIFTS == 0 { odd_corner(&h, end) } else { corner(&h, end) };
                sweep(&mut h, start, end, shifts);
                continue;
            }
        }
        (end, sweeps) = (start, 0);
    }
    Some(values)
}

/// The last two rows and columns before `end`, row by row.
fn corner(h: &DMatrix<f64>, end: usize) -> [f64; 4] {
    let (upper, lower) = (end - 2, end - 1);
    [h[(upper, upper)], h[(upper, lower)], h[(lower, upper)], h[(lower, lower)]]
}

/// A pair of shifts that has the corner's scale but not its symmetry.
fn odd_corner(h: &DMatrix<f64>, end: usize) -> [f64; 4] {
    let size = h[(end - 1, end - 2)].abs() + h[(end - 2, end - 3)].abs();
    let centre = h[(end - 1, end - 1)] + 0.7 * size;
    [centre, -0.4 * size, size, centre]
}

fn of_pair([a, b, c, d]: [f64; 4]) -> [Complex<f64>; 2] {
    let half_gap = 0.5 * (a - d);
    let square = half_gap * half_gap + b * c;
    if square < 0.0 {
        return [1.0, -1.0].map(|sign| Complex::new(d + half_gap, sign * (-square).sqrt()));
    }
    // Neither root comes from a difference of nearly equal numbers.
    let far = half_gap + square.sqrt().copysign(half_gap);
    let pull = if far == 0.0 { 0.0 } else { b * c / far };
    [(a + pull).into(), (d - pull).into()]
}

/// Chases a bulge down the rows from `start` to `end`, shifted by the eigenvalues of the pair.
fn sweep(h: &mut DMatrix<f64>, start: usize, end: usize, [a, b, c, d]: [f64; 4]) {
    let (top, below) = (h[(start, start)], h[(start + 1, start)]);
    let mut bulge = [
        (top - a) * (top - d) - b * c + h[(start, start + 1)] * below,
        below * ((top - a) + (h[(start + 1, start + 1)] - d)),
        below * h[(start + 2, start + 1)],
    ];
    for first in start..end - 1 {
        let rows = (end - first).min(3);
        if first > start {
            bulge = std::array::from_fn(|row| if row < rows { h[(first + row, first - 1)] } else { 0.0 });
        }
        let length = bulge[0].hypot(bulge[1]).hypot(bulge[2]).copysign(bulge[0]);
        if length == 0.0 {
            continue;
        }
        // The reflection I − weight·n·nᵀ turns the bulge onto its first row.
        let lead = bulge[0] + length;
        let (normal, weight) = ([1.0, bulge[1] / lead, bulge[2] / lead], lead / length);
        if first > start {
            (0..rows).for_each(|row| h[(first + row, first - 1)] = if row == 0 { -length } else { 0.0 });
        }
        let size = h.nrows();
        let entries = h.as_mut_slice();
        let mut reflect = |origin: usize, stride: usize| {
            let (top, middle, bottom) = (origin, origin + stride, origin + 2 * stride);
            let third = if rows == 3 { normal[2] * entries[bottom] } else { 0.0 };
            let along = weight * (entries[top] + normal[1] * entries[middle] + third);
            entries[top] -= along;
            entries[middle] -= along * normal[1];
            if rows == 3 {
                entries[bottom] -= along * normal[2];
            }
        };
        (first..end).for_each(|column| reflect(column * size + first, 1));
        (start..end.min(first + 4)).for_each(|row| reflect(first * size + row, size));
    }
}
