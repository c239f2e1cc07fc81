//! The diseases among each other: invasion numbers, equilibria, and who persists.

use rnought_api::error::DiseaseError;
use rnought_api::number::evenly;
use rnought_api::protocol::{
    Contest, DiseaseDoubt, EachR0, Equilibria, EveryEquilibrium, InvasionCurve, InvasionNumbers, Response, Standings,
    WhoPersists,
};
use rnought_model::Setup;
use rnought_numerics::analysis::edge;
use rnought_numerics::diseases::{Effort, Rivals, doubts, every_equilibrium};

use super::kept::derived;
use crate::context::{Context, Solve};

/// Each point of a map or a curve is a search for equilibria.
const MOST_CLASSES_SWEPT: usize = 40;
const CURVE_POINTS: usize = 121;
/// More are the rounding of a number that is 1 throughout.
const MOST_THRESHOLDS: usize = 4;
/// A map's points are moved inwards by these shares of its axes. A rate of 0 at its edge is like none beside it, and along
/// its diagonal two like strains would tie.
const INSETS: [f64; 2] = [1e-4, 1.7e-4];

impl Solve for Contest {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        setup.checked_starts_at(&setup.parameters)?;
        let derived = derived(context);
        let mut rivals = Rivals::new(setup, &derived, Effort::Thorough);
        let (starts, diseases) = (setup.starts(), &setup.model.diseases);
        let absent = (0..diseases.len()).filter(|&own| diseases[own].classes.iter().all(|&class| starts[class] == 0.0));
        Ok(Standings {
            alone: EachR0.solve(context)?,
            invasions: (0..setup.model.diseases.len()).map(|disease| rivals.invasions(disease)).collect(),
            persistence: rivals.persistence(),
            doubts: doubts(setup.model).into_iter().chain(absent.map(DiseaseDoubt::NoCases)).collect(),
        })
    }
}

impl Solve for InvasionCurve {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        check_sweep(setup)?;
        let derived = derived(context);
        let mut rivals = Rivals::new(setup, &derived, Effort::Quick);
        let mut number = |value: f64| {
            rivals.setup.parameters[self.parameter] = value;
            let first = rivals.invasions(self.disease).into_iter().flatten().next();
            first.and_then(|invasion| invasion.spread.number.ok()).unwrap_or(f64::NAN)
        };
        let values = evenly(setup.reach(self.parameter), CURVE_POINTS);
        let points: Vec<(f64, f64)> = values.into_iter().map(|value| (value, number(value))).collect();
        let threshold = |[a, b]: &[(f64, f64); 2]| {
            let value = edge(a.0, b.0, |value| (number(value) < 1.0) == (a.1 < 1.0));
            // The number jumps where the others settle elsewhere.
            ((number(value) - 1.0).abs() < 1e-6).then_some(value)
        };
        let crossings = points.array_windows().filter(|[a, b]| (a.1 + b.1).is_finite() && (a.1 < 1.0) != (b.1 < 1.0));
        let thresholds = crossings.take(MOST_THRESHOLDS).filter_map(threshold).collect();
        Ok(InvasionNumbers { points, thresholds })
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
