//! Undo and Redo.

const MOST_STEPS: usize = 200;

/// What lies before and after the present, which its owner keeps.
pub struct History<T> {
    past: Vec<T>,
    future: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new() }
    }
}

impl<T> History<T> {
    /// Where Undo would go.
    pub fn earlier(&self) -> Option<&T> {
        self.past.last()
    }

    pub fn later(&self) -> Option<&T> {
        self.future.last()
    }

    /// Each of these is given the present that is being left.
    pub fn step(&mut self, left: T) {
        self.future.clear();
        self.past.drain(..self.past.len().saturating_sub(MOST_STEPS - 1));
        self.past.push(left);
    }

    pub fn undo(&mut self, left: T) {
        self.past.pop();
        self.future.push(left);
    }

    pub fn redo(&mut self, left: T) {
        self.future.pop();
        self.past.push(left);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_latest_steps_are_kept() {
        let mut history = History::default();
        (0..500).for_each(|step| history.step(step));
        assert_eq!(history.past, (300..500).collect::<Vec<_>>());
    }
}
