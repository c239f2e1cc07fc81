//! The diseases among each other: invasion numbers, equilibria, and who persists.

use rnought_api::error::DiseaseError;
use rnought_api::number::evenly;
use rnought_api::protocol::{
    Contest, EachR0, Equilibria, EveryEquilibrium, InvasionCurve, Response, Standings, WhoPersists,
};
use rnought_model::Setup;
use rnought_numerics::diseases::{Effort, Rivals, doubts, every_equilibrium};

use super::kept::derived;
use crate::context::{Context, Solve};

/// Each point of a map or a curve is a search for equilibria.
const MOST_CLASSES_SWEPT: usize = 40;
const CURVE_POINTS: usize = 121;
/// A map's points are moved inwards by these shares of its axes. A rate of 0 at its edge is like none beside it, and along
/// its diagonal two like strains would tie.
const INSETS: [f64; 2] = [1e-4, 1.7e-4];

impl Solve for Contest {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        setup.checked_starts_at(&setup.parameters)?;
        let derived = derived(context);
        let mut rivals = Rivals::new(setup, &derived, Effort::Thorough);
        Ok(Standings {
            alone: EachR0.solve(context)?,
            invasions: (0..setup.model.diseases.len()).map(|disease| rivals.invasions(disease)).collect(),
            persistence: rivals.persistence(),
            doubts: doubts(setup.model),
        })
    }
}

impl Solve for InvasionCurve {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        check_sweep(setup)?;
        let derived = derived(context);
        let mut rivals = Rivals::new(setup, &derived, Effort::Quick);
        let point = |value: f64| {
            rivals.setup.parameters[self.parameter] = value;
            let first = rivals.invasions(self.disease).into_iter().flatten().next();
            (value, first.and_then(|invasion| invasion.spread.number.ok()).unwrap_or(f64::NAN))
        };
        Ok(evenly(setup.reach(self.parameter), CURVE_POINTS).into_iter().map(point).collect())
    }
}

impl Solve for WhoPersists {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        check_sweep(setup)?;
        let derived = derived(context);
        let mut rivals = Rivals::new(setup, &derived, Effort::Quick);
        let at = |&(x, y): &(f64, f64)| {
            for (((parameter, (low, high)), share), inset) in self.axes.into_iter().zip([x, y]).zip(INSETS) {
                rivals.setup.parameters[parameter] = low + (high - low) * (inset + share * (1.0 - 3.0 * inset));
            }
            rivals.persistence()
        };
        Ok(self.points.iter().map(at).collect())
    }
}

fn check_sweep(Setup { model, .. }: &Setup) -> Result<(), DiseaseError> {
    if model.is_periodic() {
        Err(DiseaseError::OthersFollowCycle)
    } else if model.classes.len() > MOST_CLASSES_SWEPT {
        Err(DiseaseError::TooManyClasses(MOST_CLASSES_SWEPT))
    } else {
        Ok(())
    }
}

impl Solve for EveryEquilibrium {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        if setup.model.diseases.is_empty() {
            return Equilibria.solve(context);
        }
        setup.checked_starts_at(&setup.parameters)?;
        Ok(every_equilibrium(setup))
    }
}
