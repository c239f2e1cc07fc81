//! A vector carried through matrices that are mostly zeros, and have no negative entry off the diagonal.

/// Past this norm a series is long, and squaring the whole matrix is better.
const LARGEST_NORM: f64 = 200.0;

pub struct Carried<'p> {
    /// The row and the column of each entry that a matrix may have. Those of the diagonal come first, in order.
    pattern: &'p [(usize, usize)],
    /// Its largest entry is 1, unless all are 0.
    pub vector: Vec<f64>,
    /// The logarithm of what the vector must be multiplied by.
    pub scale: f64,
    /// The multiplications so far.
    pub work: usize,
    term: Vec<f64>,
    next: Vec<f64>,
}

impl<'p> Carried<'p> {
    /// It starts as all ones.
    pub fn new(size: usize, pattern: &'p [(usize, usize)]) -> Self {
        Self { pattern, vector: vec![1.0; size], scale: 0.0, work: 0, term: vec![0.0; size], next: vec![0.0; size] }
    }

    pub fn apply(&mut self, entries: &[f64]) {
        self.term.copy_from_slice(&self.vector);
        self.multiply_term(entries, 1.0);
        self.vector.copy_from_slice(&self.term);
        self.rescale();
    }

    /// By Taylor's series, with the diagonal raised so that nothing cancels. It spoils the `entries`, and gives `None` if
    /// they are too large.
    pub fn apply_exponential(&mut self, entries: &mut [f64]) -> Option<()> {
        let diagonal = &mut entries[..self.vector.len()];
        let shift = diagonal.iter().copied().fold(f64::INFINITY, f64::min);
        diagonal.iter_mut().for_each(|entry| *entry -= shift);
        self.next.fill(0.0);
        self.pattern.iter().zip(&*entries).for_each(|(&(row, _), entry)| self.next[row] += entry.abs());
        if !self.next.iter().all(|norm| *norm <= LARGEST_NORM) {
            return None;
        }
        self.term.copy_from_slice(&self.vector);
        for power in 1..4 * LARGEST_NORM as u32 {
            self.multiply_term(entries, 1.0 / f64::from(power));
            self.vector.iter_mut().zip(&self.term).for_each(|(sum, term)| *sum += term);
            if self.term.iter().zip(&self.vector).all(|(term, sum)| term.abs() <= 1e-15 * sum.abs()) {
                break;
            }
        }
        self.scale += shift;
        self.rescale();
        Some(())
    }

    fn multiply_term(&mut self, entries: &[f64], factor: f64) {
        self.next.fill(0.0);
        for (&(row, column), entry) in self.pattern.iter().zip(entries) {
            self.next[row] += entry * self.term[column];
        }
        self.term.iter_mut().zip(&self.next).for_each(|(term, next)| *term = factor * next);
        self.work += entries.len();
    }

    fn rescale(&mut self) {
        let largest = self.vector.iter().copied().fold(0.0, f64::max);
        self.scale += largest.ln();
        self.vector.iter_mut().filter(|_| largest > 0.0).for_each(|entry| *entry /= largest);
    }
}
