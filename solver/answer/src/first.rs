//! The questions of the first view. The small solver answers them without the code for periodic or large models.

use rnought_api::error::WorkerError;
use rnought_api::protocol::{Basis, Cycle, Question, Response};
use rnought_model::Setup;
use rnought_numerics::analysis::{Calendar, Linearize, Linearizer};

use crate::context::{Context, Solve};

/// Where the two solvers differ.
#[derive(Clone, Copy)]
pub struct Tools {
    pub linearize: Linearize,
    cycle_length: fn(&Setup) -> Option<f64>,
}

impl Tools {
    const SMALL: Self = Self { linearize: |setup| Linearizer::without_cycles(setup), cycle_length: |_| None };
    const WHOLE: Self = Self {
        linearize: |setup| Linearizer::new(setup),
        cycle_length: |setup| Calendar::new(setup).ok().map(|calendar| calendar.length),
    };

    pub fn basis(self, setup: &Setup) -> Basis {
        let model = setup.model;
        if model.is_periodic() {
            let has_campaigns = model.repeating_rules().any(|(_, rule)| rule.moves_people());
            let stores_rates = model.repeating_rules().any(|(_, rule)| !rule.moves_people());
            let has_seasons = model.people_depend_on_time() || stores_rates || !has_campaigns;
            let leaves_out = model.repeating_rules().count() < model.rules.len();
            Basis::Cycle(Cycle { length: (self.cycle_length)(setup), has_seasons, has_campaigns, leaves_out })
        } else if model.people_depend_on_time() {
            Basis::Start
        } else {
            Basis::Steady
        }
    }
}

pub trait SolveFirst: Question {
    fn solve_with(self, context: &Context, tools: Tools) -> Response<Self>;

    fn solve_small(self, context: &Context) -> Response<Self> {
        if context.setup.model.is_periodic() || context.setup.model.is_large {
            return Err(WorkerError::NeedsWhole.into());
        }
        self.solve_with(context, Tools::SMALL)
    }
}

impl<Q: SolveFirst> Solve for Q {
    fn solve(self, context: &Context) -> Response<Self> {
        self.solve_with(context, Tools::WHOLE)
    }
}
