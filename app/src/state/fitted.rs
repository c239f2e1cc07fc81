//! The last fit, which outlasts a visit to another tab.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::protocol::{Evidence, Fit};

use crate::jobs::Case;

#[derive(Clone, PartialEq)]
pub struct FitRequest {
    pub case: Case,
    pub evidence: Evidence,
    pub free: Vec<String>,
}

#[derive(PartialEq)]
pub struct Fitted {
    pub request: FitRequest,
    pub fit: Fit,
}

#[derive(Clone, Copy, Default)]
pub struct LastFit(pub RwSignal<Option<Arc<Fitted>>>);
