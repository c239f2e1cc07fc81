//! Matrices of rational functions.

use nalgebra::DMatrix;

use super::ratio::Ratio;

pub type Matrix = Vec<Vec<Ratio>>;

pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Ratio) -> Matrix {
    (0..rows).map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect()
}

pub fn pick(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    from_fn(rows.len(), columns.len(), |row, column| matrix[rows[row]][columns[column]].clone())
}

pub fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let entry = |row: usize, column: usize| left[row].iter().zip(right).map(|(own, by)| own * &by[column]).sum();
    from_fn(left.len(), right.first().map_or(0, Vec::len), entry)
}

/// The strongly connected blocks of a square pattern, each after those that lead to it.
pub fn blocks(size: usize, leads: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut left = rnought_numerics::blocks(&DMatrix::from_fn(size, size, |to, from| f64::from(leads(from, to))));
    left.iter_mut().for_each(|block| block.sort_unstable());
    left.sort();
    let mut ordered = Vec::new();
    let is_led = |block: &[usize], by: &[usize]| block != by && by.iter().any(|&a| block.iter().any(|&b| leads(a, b)));
    while let Some(first) = left.iter().position(|block| !left.iter().any(|other| is_led(block, other))) {
        ordered.push(left.remove(first));
    }
    ordered
}

pub fn blocks_of(matrix: &Matrix) -> Vec<Vec<usize>> {
    blocks(matrix.len(), |column, row| !matrix[row][column].is_zero())
}

/// Gauss and Jordan's elimination with no exchange of rows, which a non-singular M-matrix never needs. It gives the
/// pivots, as far as the first that is zero, and leaves the solutions in the columns beyond the square.
pub fn eliminate(rows: &mut Matrix) -> Vec<Ratio> {
    let mut pivots = Vec::new();
    for place in 0..rows.len() {
        let pivot = rows[place][place].clone();
        pivots.push(pivot.clone());
        if pivot.is_zero() {
            break;
        }
        rows[place] = rows[place].iter().map(|entry| entry / &pivot).collect();
        rows[place][place] = 1.0.into();
        let own = rows[place].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, row)| *other != place && !row[place].is_zero()) {
            *row = row.iter().zip(&own).map(|(entry, by)| entry - &(&row[place] * by)).collect();
        }
    }
    pivots
}

/// By minors, so only for a few rows.
pub fn determinant(matrix: &[Vec<Ratio>]) -> Ratio {
    let Some((first, rest)) = matrix.split_first() else { return 1.0.into() };
    let term = |(column, entry): (usize, &Ratio)| {
        let minor: Matrix = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
        (entry * &determinant(&minor)).scaled(if column % 2 == 0 { 1.0 } else { -1.0 })
    };
    first.iter().enumerate().filter(|(_, entry)| !entry.is_zero()).map(term).sum()
}
