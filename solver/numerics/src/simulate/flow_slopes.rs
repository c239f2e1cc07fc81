//! The derivatives of a large model's flows at one state, with its sums kept as variables.

use rnought_api::ClassId;
use rnought_model::{Compiled, Partial, Sums};

use crate::linear::{Entry, Linked};

/// None is zero. The variables are the classes, and then the sums.
#[derive(Clone)]
pub struct FlowSlopes<'m> {
    model: &'m Compiled,
    /// A flow, a variable and the derivative.
    pub of_flows: Vec<Entry>,
    /// The same for each sum that a flow depends on, as a variable, in order.
    pub of_sums: Vec<Entry>,
}

/// Where some of a model's classes, and after them its sums, stand in a [`Linked`] matrix.
#[derive(Clone)]
pub struct Places {
    /// For each variable.
    pub of: Vec<Option<usize>>,
    pub visible: usize,
    pub size: usize,
}

impl Places {
    pub fn new(model: &Compiled, classes: &[ClassId]) -> Self {
        Self::with_room(model, classes, classes.len())
    }

    /// With further visible rows after those of the classes.
    pub fn with_room(model: &Compiled, classes: &[ClassId], visible: usize) -> Self {
        let mut of = vec![None; model.classes.len()];
        classes.iter().enumerate().for_each(|(place, &class)| of[class] = Some(place));
        let size = visible + model.sums.count;
        of.extend((visible..size).map(Some));
        Self { of, visible, size }
    }

    pub fn matrix(&self, entries: &[Entry]) -> Linked {
        Linked::new(self.visible, self.size, entries)
    }
}

impl<'m> FlowSlopes<'m> {
    /// The `values` are those of the `partials`, and then of the links of the `sums`.
    pub fn new(model: &'m Compiled, partials: &[Partial], sums: &Sums, values: impl Iterator<Item = f64>) -> Self {
        let (classes, values) = (model.classes.len(), values.collect::<Vec<f64>>());
        let direct = partials.iter().map(|partial| (partial.flow, partial.class.0));
        let places = direct.chain(sums.outer.iter().map(|link| (link.of, link.by)));
        let mut of_flows: Vec<Entry> = places.zip(&values).map(|((flow, by), value)| (flow, by, *value)).collect();
        let inner = sums.inner.iter().zip(&values[of_flows.len()..]);
        let mut of_sums: Vec<Entry> = inner.map(|(link, value)| (classes + link.of, link.by, *value)).collect();
        of_flows.retain(|entry| entry.2 != 0.0);
        of_sums.retain(|entry| entry.2 != 0.0);
        let mut slopes = Self { model, of_flows, of_sums };
        slopes.drop_unread_sums();
        slopes
    }

    pub fn drop_unread_sums(&mut self) {
        let mut is_read = vec![false; self.model.classes.len() + self.model.sums.count];
        self.of_flows.iter().for_each(|entry| is_read[entry.1] = true);
        self.of_sums.iter().rev().for_each(|&(sum, by, _)| is_read[by] |= is_read[sum]);
        self.of_sums.retain(|entry| is_read[entry.0]);
    }

    /// How fast each flow changes, as each class moves at its speed.
    pub fn along(&self, speeds: &[f64]) -> Vec<f64> {
        let mut speeds = speeds[..self.model.classes.len()].to_vec();
        speeds.resize(speeds.len() + self.model.sums.count, 0.0);
        self.of_sums.iter().for_each(|&(sum, by, slope)| speeds[sum] += slope * speeds[by]);
        let mut changes = vec![0.0; self.model.flows.len()];
        self.of_flows.iter().for_each(|&(flow, by, slope)| changes[flow] += slope * speeds[by]);
        changes
    }

    /// Tells the whole derivative of each flow that `is_wanted` by each class that it depends on, through the sums too.
    pub fn each_whole(&self, is_wanted: &dyn Fn(usize) -> bool, tell: &mut dyn FnMut(Entry)) {
        let (classes, sums) = (self.model.classes.len(), self.model.sums.count);
        let start = |sum: usize| self.of_sums.partition_point(|entry| entry.0 < sum);
        let starts: Vec<usize> = (classes..=classes + sums).map(start).collect();
        let wanted: Vec<Entry> = self.of_flows.iter().copied().filter(|entry| is_wanted(entry.0)).collect();
        let by_flow = Linked::new(0, self.model.flows.len().max(classes + sums), &wanted);
        let mut weights = vec![0.0; classes + sums];
        for flow in 0..self.model.flows.len() {
            let own = by_flow.row(flow);
            if own.iter().all(|entry| entry.0 < classes) {
                own.iter().for_each(|&(class, slope)| tell((flow, class, slope)));
                continue;
            }
            own.iter().for_each(|&(by, slope)| weights[by] = slope);
            for variable in (0..weights.len()).rev() {
                let weight = std::mem::take(&mut weights[variable]);
                match variable.checked_sub(classes) {
                    _ if weight == 0.0 => {}
                    None => tell((flow, variable, weight)),
                    Some(sum) => {
                        let terms = &self.of_sums[starts[sum]..starts[sum + 1]];
                        terms.iter().for_each(|&(_, by, slope)| weights[by] += weight * slope);
                    }
                }
            }
        }
    }

    /// The rows of the sums.
    pub fn sum_entries(&self, places: &Places) -> Vec<Entry> {
        let placed = |&(sum, by, slope): &Entry| Some((places.of[sum]?, places.of[by]?, slope));
        self.of_sums
            .iter()
            .filter_map(placed)
            .chain((places.visible..places.size).map(|sum| (sum, sum, -1.0)))
            .collect()
    }

    /// The entries of the Jacobian of some classes, while the others are held.
    pub fn jacobian_entries(&self, places: &Places) -> Vec<Entry> {
        let mut entries = self.sum_entries(places);
        for &(flow, by, slope) in &self.of_flows {
            let placed = |(end, sign): (ClassId, f64)| Some((places.of[end]?, places.of[by]?, sign * slope));
            entries.extend(self.model.flows[flow].ends().filter_map(placed));
        }
        entries
    }

    pub fn jacobian(&self, places: &Places) -> Linked {
        places.matrix(&self.jacobian_entries(places))
    }
}
