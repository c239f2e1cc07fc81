//! A sparse matrix with hidden variables, which stands for one that may be dense.
//!
//! With its visible rows and columns first it is [A B; D H], and it stands for A − B·H⁻¹·D. A sum that many rows read
//! is a hidden variable, with −1 on its diagonal. So are all the infected classes in F·V⁻¹, where H is −V.

use std::cell::OnceCell;

use nalgebra::DMatrix;

use super::Entry;
use super::ordering::minimum_degree;

#[derive(Debug, Clone)]
pub struct Linked {
    pub visible: usize,
    /// Where each row starts among the entries, and where the last one ends.
    starts: Vec<usize>,
    /// Each has its column, and none is zero.
    entries: Vec<(usize, f64)>,
    order: OnceCell<Vec<usize>>,
}

impl Linked {
    /// Entries at one place are added up.
    pub fn new(visible: usize, size: usize, given: &[Entry]) -> Self {
        let mut ends = vec![0; size + 1];
        given.iter().for_each(|entry| ends[entry.0 + 1] += 1);
        (0..size).for_each(|row| ends[row + 1] += ends[row]);
        let mut by_row = vec![(0, 0.0); given.len()];
        for &(row, column, value) in given {
            by_row[ends[row]] = (column, value);
            ends[row] += 1;
        }
        let mut matrix =
            Self { visible, starts: vec![0], entries: Vec::with_capacity(given.len()), order: OnceCell::new() };
        let (mut sums, mut start) = (vec![0.0; size], 0);
        for &end in &ends[..size] {
            by_row[start..end].iter().for_each(|&(column, value)| sums[column] += value);
            let summed = by_row[start..end].iter().map(|&(column, _)| (column, std::mem::take(&mut sums[column])));
            matrix.entries.extend(summed.filter(|entry| entry.1 != 0.0));
            matrix.starts.push(matrix.entries.len());
            start = end;
        }
        matrix
    }

    /// With the hidden variables.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn row(&self, row: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        (0..self.size()).flat_map(move |row| self.row(row).iter().map(move |&(column, value)| (row, column, value)))
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.row(row).iter().find(|entry| entry.0 == column).map_or(0.0, |entry| entry.1)
    }

    /// That of A.
    pub fn diagonal(&self) -> impl Iterator<Item = f64> {
        (0..self.visible).map(|row| self.get(row, row))
    }

    /// One row times a value for every variable.
    pub fn dot(&self, row: usize, values: &[f64]) -> f64 {
        self.row(row).iter().map(|&(column, entry)| entry * values[column]).sum()
    }

    /// In which to eliminate its variables.
    pub fn order(&self) -> &[usize] {
        self.order.get_or_init(|| minimum_degree(self.size(), self.entries()))
    }

    pub fn transposed(&self) -> Self {
        let entries: Vec<Entry> = self.entries().map(|(row, column, value)| (column, row, value)).collect();
        Self::new(self.visible, self.size(), &entries)
    }

    /// Some rows, which ascend, and the same columns.
    pub fn among(&self, rows: &[usize]) -> Self {
        let visible = rows.partition_point(|row| *row < self.visible);
        let mut part = Self { visible, starts: vec![0], entries: Vec::new(), order: OnceCell::new() };
        for &row in rows {
            let kept = |&(column, value): &(usize, f64)| Some((rows.binary_search(&column).ok()?, value));
            part.entries.extend(self.row(row).iter().filter_map(kept));
            part.starts.push(part.entries.len());
        }
        part
    }

    /// What it stands for, times a vector. This and [`Self::dense`] are for hidden variables that are sums, each of
    /// which reads only those before it.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut values = vector.to_vec();
        values.resize(self.size(), 0.0);
        (self.visible..self.size()).for_each(|sum| values[sum] = self.dot(sum, &values));
        (0..self.visible).map(|row| self.dot(row, &values)).collect()
    }

    pub fn dense(&self) -> DMatrix<f64> {
        let width = self.visible;
        let (mut rows, mut own) = (vec![0.0; self.size() * width], vec![0.0; width]);
        // A sum that nothing reads has only its diagonal.
        let is_zero = |row: usize| row >= width && self.row(row).iter().all(|entry| entry.0 == row);
        for row in (width..self.size()).chain(0..width).filter(|&row| !is_zero(row)) {
            own.fill(0.0);
            for &(column, value) in self.row(row) {
                if column < width {
                    own[column] += value;
                } else {
                    own.iter_mut().zip(&rows[column * width..]).for_each(|(entry, slope)| *entry += value * slope);
                }
            }
            rows[row * width..][..width].copy_from_slice(&own);
        }
        DMatrix::from_row_slice(width, width, &rows[..width * width])
    }

    /// The variables of each strongly connected block that has a visible one, ascending (Tarjan, 1972). It keeps its
    /// own stack, since a chain may be thousands long.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        // For each variable that is open, the lowest height in `open` that it is known to lead to.
        let mut lowest = vec![UNSEEN; self.size()];
        let (mut blocks, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for first in 0..self.visible {
            if lowest[first] == UNSEEN {
                open.push(first);
                lowest[first] = open.len();
                path.push((first, open.len(), self.starts[first]));
            }
            while let Some(&mut (row, height, ref mut next)) = path.last_mut() {
                if *next == self.starts[row + 1] {
                    path.pop();
                    if lowest[row] == height {
                        let mut block = open.split_off(height - 1);
                        block.iter().for_each(|&member| lowest[member] = DONE);
                        tiny_sort::stable::sort(&mut block);
                        blocks.extend(Some(block).filter(|block| block[0] < self.visible));
                    }
                    continue;
                }
                let column = self.entries[*next].0;
                if lowest[column] == UNSEEN {
                    open.push(column);
                    lowest[column] = open.len();
                    path.push((column, open.len(), self.starts[column]));
                } else {
                    lowest[row] = lowest[row].min(lowest[column]);
                    *next += 1;
                }
            }
        }
        blocks
    }
}
