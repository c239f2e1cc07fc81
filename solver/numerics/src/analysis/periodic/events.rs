//! What each event of a cycle does to a few cases.

use nalgebra::{DMatrix, RowDVector};
use rnought_api::ClassId;
use rnought_api::error::{NoCycle, NoR0};
use rnought_model::{Compiled, Effect, Flow, Rule};

use super::healthy::{Healthy, noted};
use super::monodromy::Factor;
use crate::simulate::{Cause, Entry};

pub struct Events<'a> {
    pub model: &'a Compiled,
    pub infected: &'a [ClassId],
    pub counts_arrivals: bool,
}

impl Events<'_> {
    /// Each with its time, from the notes in the log of a watched run.
    pub fn read(&self, healthy: &Healthy, log: &[Entry]) -> Result<Vec<(f64, Factor)>, NoR0> {
        let mut events = Vec::new();
        for note in log.chunk_by(|_, next| matches!(next.cause, Cause::Stored(_, 1..))) {
            let Cause::Stored(rule, _) = note[0].cause else { continue };
            if let Some(own) = healthy.notes[rule] {
                let values: Vec<f64> = note.iter().map(|entry| entry.value).collect();
                events.push((note[0].time, self.factor(&self.model.rules[own], &values)?));
            }
        }
        Ok(events)
    }

    fn row(&self, class: Option<ClassId>) -> Option<usize> {
        self.infected.iter().position(|&infected| Some(infected) == class)
    }

    fn factor(&self, rule: &Rule, note: &[f64]) -> Result<Factor, NoR0> {
        let size = self.infected.len();
        let (mut f, mut kept) = (DMatrix::zeros(size, size), DMatrix::identity(size, size));
        if let Effect::Move(_, flow, _) = &rule.effect {
            let moved = self.moved(rule, flow, note)?;
            if let Some(source) = self.row(flow.from) {
                kept.set_row(source, &(kept.row(source) - &moved));
            }
            if let Some(target) = self.row(flow.to) {
                let is_new = flow.new_infection || (self.counts_arrivals && self.model.is_infected_arrival(flow));
                let matrix = if is_new { &mut f } else { &mut kept };
                matrix.set_row(target, &(matrix.row(target) + &moved));
            }
        }
        if let Effect::Store(..) = rule.effect {
            for ((class, _), note) in noted(self.model, rule).into_iter().zip(note.chunks(1 + size)) {
                let row = self.row(class).filter(|_| note[0] == 0.0).ok_or(NoCycle::BringsInfection(rule.place))?;
                kept.row_mut(row).copy_from_slice(&note[1..]);
            }
        }
        if f.min().min(kept.min()) < 0.0 {
            return Err(NoCycle::NotProportional(rule.place).into());
        }
        Ok(Factor { f, v: -kept, is_event: true })
    }

    /// How many are moved for each member of each infected class. No more go than the source holds, and no fewer than none.
    fn moved(&self, rule: &Rule, flow: &Flow, note: &[f64]) -> Result<RowDVector<f64>, NoR0> {
        let size = self.infected.len();
        let (amount, slopes, available) = (note[0], RowDVector::from_row_slice(&note[1..=size]), note[size + 1]);
        let mut moved = RowDVector::zeros(size);
        match self.row(flow.from) {
            _ if amount < 0.0 => {}
            // A fixed number, such as 100 treatments, reaches every one of a few cases.
            Some(source) if amount > 0.0 => moved[source] = 1.0,
            Some(source) => {
                moved[source] = slopes[source].clamp(0.0, 1.0);
                let reads_others = (0..size).any(|other| other != source && slopes[other] != 0.0);
                if reads_others && (moved[source] < 1.0 || slopes.min() < 0.0) {
                    return Err(NoCycle::NotProportional(rule.place).into());
                }
            }
            None if available <= 0.0 || (amount == 0.0 && slopes.max() <= 0.0) => {}
            None if amount > 0.0 => return Err(NoCycle::BringsInfection(rule.place).into()),
            None => moved = slopes,
        }
        Ok(moved)
    }
}
