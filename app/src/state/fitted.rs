//! The fits so far, which outlast a visit to another tab or another model, and the posterior.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::protocol::{Evidence, Fit, Inquiry, Posterior, Profile};

use crate::jobs::Case;

#[derive(Clone, PartialEq)]
pub struct FitRequest {
    pub case: Case,
    pub evidence: Evidence,
    pub free: Vec<String>,
}

#[derive(Clone, PartialEq)]
pub struct Fitted {
    pub request: FitRequest,
    /// Of the model.
    pub title: String,
    pub fit: Fit,
    /// For the first estimates, as far as they have come. One that could not be traced is `None`.
    pub profiles: Vec<Option<Profile>>,
}

/// The latest is last.
#[derive(Clone, Copy, Default)]
pub struct Fits(pub RwSignal<Vec<Arc<Fitted>>>);

#[derive(PartialEq)]
pub struct Sampled {
    pub inquiry: Inquiry,
    pub posterior: Posterior,
}

impl Fitted {
    /// Whether two fits differ at most in where their searches started.
    pub fn is_like(&self, other: &Self) -> bool {
        self.request.without_starts() == other.request.without_starts()
    }
}

impl FitRequest {
    /// All that settles a fit.
    pub fn without_starts(&self) -> Self {
        let mut request = self.clone();
        request.case.values.set.retain(|(name, _)| !self.free.contains(name));
        request.case.values.until = None;
        request
    }
}
