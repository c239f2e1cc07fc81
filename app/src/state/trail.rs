//! Where the page stands among the browser's entries for it. Undo and Redo are Back and Forward within them.

/// Entries are numbered one by one, from a number that no other visit in this tab starts at.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Trail {
    pub first: f64,
    pub present: f64,
    pub last: f64,
    /// Where Undo and Redo are bound, while the browser is on its way.
    pub wanted: Option<f64>,
}

impl Trail {
    pub fn starting(at: f64) -> Self {
        Self { first: at, present: at, last: at, wanted: None }
    }

    /// A new entry ends all that lay ahead.
    pub fn step(&mut self) {
        self.present += 1.0;
        (self.last, self.wanted) = (self.present, None);
    }

    /// A browser keeps only so many entries, and drops the oldest.
    pub fn keep(&mut self, entries: f64) {
        self.first = self.first.max(self.last + 1.0 - entries).min(self.present);
    }

    /// Where one more Undo (−1) or Redo (1) would lead, after those that are under way.
    pub fn next(self, direction: f64) -> Option<f64> {
        Some(self.wanted.unwrap_or(self.present) + direction).filter(|to| (self.first..=self.last).contains(to))
    }

    /// The browser has gone to an entry. Returns how far it has still to go.
    pub fn reach(&mut self, entry: f64) -> f64 {
        (self.present, self.last) = (entry, self.last.max(entry));
        self.wanted.take_if(|wanted| *wanted == entry);
        self.wanted.map_or(0.0, |wanted| wanted - entry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_undos_add_up_and_stop_at_the_oldest_entry() {
        let mut trail = Trail::starting(0.0);
        (0..60).for_each(|_| trail.step());
        trail.keep(50.0);
        while let Some(to) = trail.next(-1.0) {
            trail.wanted = Some(to);
        }
        assert_eq!([trail.reach(59.0), trail.reach(11.0)], [-48.0, 0.0]);
        assert_eq!((trail.wanted, trail.next(1.0)), (None, Some(12.0)));
        trail.step();
        assert_eq!(trail.next(1.0), None);
    }
}
