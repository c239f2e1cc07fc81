//! F and V of a large model, and their leading eigenvalues.

mod effective;

use std::cell::OnceCell;

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;
use rnought_model::Compiled;

use crate::analysis::Linearized;
use crate::analysis::linearized::Sparse;
use crate::analysis::matrices::zero_if_rounding;
use crate::linear::{Entry, Linked, LinkedLu};
use crate::simulate::{FlowSlopes, Places, Run};
use effective::effective_reproduction;

/// Inverse iteration is shifted past R₀ by this share, and so gains about as many digits each time.
const PAST_R0: f64 = 1e-10;
const INVERSE_ITERATIONS: usize = 5;

pub struct Generations<'m> {
    model: &'m Compiled,
    /// The class of each row.
    pub infected: Vec<ClassId>,
    /// The entries of F. Some are by the sums, whose rows are in `moves`.
    gains: Vec<Entry>,
    /// −V.
    moves: Linked,
    growth: OnceCell<Option<f64>>,
    margin: OnceCell<Option<f64>>,
}

impl<'m> Generations<'m> {
    pub fn new(model: &'m Compiled, infected: Vec<ClassId>, slopes: &FlowSlopes, counts_arrivals: bool) -> Self {
        let places = Places::new(model, &infected);
        let (mut gains, mut moves) = (Vec::new(), slopes.sum_entries(&places));
        for &(flow, by, slope) in &slopes.of_flows {
            let flow = &model.flows[flow];
            let is_new = flow.new_infection || (counts_arrivals && model.is_infected_arrival(flow));
            for (end, sign) in flow.ends() {
                let entries = if is_new && sign > 0.0 { &mut gains } else { &mut moves };
                entries.extend(places.of[end].zip(places.of[by]).map(|(row, column)| (row, column, sign * slope)));
            }
        }
        let moves = places.matrix(&moves);
        Self { model, infected, gains, moves, growth: OnceCell::new(), margin: OnceCell::new() }
    }

    /// The classes that count, if some infect nobody and are left by nobody, except for another such class.
    pub fn without_dead_ends(&self) -> Option<Vec<ClassId>> {
        let is_harmless = |row: &usize| self.model.infectious.binary_search(&self.infected[*row]).is_err();
        let harmless: Vec<usize> = (0..self.infected.len()).filter(is_harmless).collect();
        let (leaving, mut counts) = (self.moves.among(&harmless).transposed(), vec![true; self.infected.len()]);
        for block in leaving.blocks() {
            let is_closed = |&class: &usize| {
                let within = leaving.row(class).iter().filter(|entry| block.binary_search(&entry.0).is_ok());
                within.map(|entry| entry.1).sum::<f64>().abs() <= 4.0 * f64::EPSILON * leaving.get(class, class).abs()
            };
            if block.iter().all(is_closed) {
                block.iter().for_each(|&place| counts[harmless[place]] = false);
            }
        }
        let kept = self.infected.iter().zip(&counts).filter(|(_, counts)| **counts).map(|(class, _)| *class);
        counts.contains(&false).then(|| kept.collect())
    }

    pub fn dense(&self) -> (DMatrix<f64>, DMatrix<f64>) {
        (self.f().dense(), -self.moves.dense())
    }

    fn f(&self) -> Linked {
        let sums = self.moves.entries().filter(|entry| entry.0 >= self.infected.len());
        Linked::new(self.infected.len(), self.moves.size(), &sums.chain(self.gains.iter().copied()).collect::<Vec<_>>())
    }

    /// `transmission`·F − V.
    fn balance(&self, transmission: f64) -> Linked {
        let gains = self.gains.iter().map(|&(row, column, value)| (row, column, transmission * value));
        Linked::new(self.infected.len(), self.moves.size(), &self.moves.entries().chain(gains).collect::<Vec<_>>())
    }

    /// Whether F has no negative entry, and V no positive one off its diagonal.
    pub fn is_sound(&self) -> bool {
        self.gains.iter().all(|entry| entry.2 >= 0.0) && self.cross_removal().is_none()
    }
}

impl Sparse for Generations<'_> {
    fn growth_rate(&self) -> Option<f64> {
        *self.growth.get_or_init(|| self.balance(1.0).abscissa())
    }

    fn margin(&self) -> Option<f64> {
        *self.margin.get_or_init(|| {
            let rates = || self.moves.diagonal().map(f64::abs);
            let fastest = rates().fold(0.0, f64::max);
            let slowest = rates().filter(|rate| *rate > 0.0).fold(fastest, f64::min);
            Some(zero_if_rounding(-self.moves.abscissa()?, slowest, fastest))
        })
    }

    /// The new cases in each class that they enter are the visible variables, and the time that they go on to spend in
    /// each class is hidden. So F·V⁻¹ is never formed.
    fn r0(&self) -> Option<f64> {
        let mut entered: Vec<usize> = self.gains.iter().map(|entry| entry.0).collect();
        entered.sort_unstable();
        entered.dedup();
        let count = entered.len();
        let place = |row: usize| entered.partition_point(|other| *other < row);
        // What is negative here is so by rounding.
        let hidden = self.moves.entries().filter(|(row, column, value)| *value > 0.0 || row == column);
        let mut entries: Vec<Entry> = hidden.map(|(row, column, value)| (count + row, count + column, value)).collect();
        entries.extend(self.gains.iter().map(|&(row, column, value)| (place(row), count + column, value.max(0.0))));
        entries.extend(entered.iter().enumerate().map(|(place, row)| (count + row, place, 1.0)));
        Some(Linked::new(count, count + self.moves.size(), &entries).abscissa()?.max(0.0))
    }

    fn largest_gain(&self) -> f64 {
        self.gains.iter().filter(|entry| entry.1 < self.infected.len()).fold(0.0, |most, entry| entry.2.abs().max(most))
    }

    fn cross_removal(&self) -> Option<usize> {
        let is_removal = |&(row, column, value): &Entry| row != column && value < -1e-15;
        self.moves.entries().find(is_removal).map(|entry| entry.0).filter(|row| *row < self.infected.len())
    }

    fn slowest_row(&self) -> usize {
        self.moves.diagonal().enumerate().min_by(|a, b| b.1.total_cmp(&a.1)).map_or(0, |slowest| slowest.0)
    }

    fn next_generation(&self, rows: &[usize]) -> Option<DMatrix<f64>> {
        let (f, solver) = (self.f(), LinkedLu::shifted(0.0, &self.moves)?);
        let mut matrix = DMatrix::zeros(rows.len(), rows.len());
        for (column, &entered) in rows.iter().enumerate() {
            let mut stays: Vec<f64> = (0..self.infected.len()).map(|row| f64::from(row == entered)).collect();
            solver.solve(&mut stays);
            let caused = f.times(&stays);
            rows.iter().enumerate().for_each(|(place, &row)| matrix[(place, column)] = caused[row]);
        }
        Some(matrix)
    }

    fn null_vectors(&self, r0: f64) -> Option<(DVector<f64>, DVector<f64>)> {
        let matrix = self.balance(1.0 / (r0 * (1.0 + PAST_R0)));
        let iterate = |matrix: &Linked| {
            let (solver, mut vector) = (LinkedLu::shifted(0.0, matrix)?, DVector::repeat(self.infected.len(), 1.0));
            for _ in 0..INVERSE_ITERATIONS {
                solver.solve(vector.as_mut_slice());
                vector /= vector.amax();
            }
            Some(vector)
        };
        iterate(&matrix.transposed()).zip(iterate(&matrix))
    }

    fn by_column_of_f(&self, left: &DVector<f64>) -> Vec<f64> {
        let mut weights = vec![0.0; self.moves.size()];
        self.gains.iter().for_each(|&(row, column, value)| weights[column] += left[row] * value);
        for sum in (self.infected.len()..weights.len()).rev() {
            let weight = weights[sum];
            self.moves.row(sum).iter().for_each(|&(column, value)| weights[column] += weight * value);
        }
        weights.truncate(self.infected.len());
        weights
    }

    fn effective_reproduction(&self, near: &Linearized, run: &Run) -> Vec<f64> {
        effective_reproduction(self.model, near, run)
    }
}
