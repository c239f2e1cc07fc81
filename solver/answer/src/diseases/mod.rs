//! Two or more diseases in one model.

mod alone;
mod kept;
mod offer;
mod together;

use rnought_api::protocol::*;

use crate::handler::{Handler, about};

pub use kept::derived;

pub const HANDLERS: &[Handler] = &[
    about::<EachR0>(),
    about::<EachCurve>(),
    about::<DiseaseIndices>(),
    about::<DiseaseMap>(),
    about::<DiseaseJoint>(),
    about::<DiseaseDraw>(),
    about::<DiseaseStraddle>(),
    about::<Contest>(),
    about::<InvasionCurve>(),
    about::<WhoPersists>(),
    about::<EveryEquilibrium>(),
    about::<FindDiseases>(),
];
