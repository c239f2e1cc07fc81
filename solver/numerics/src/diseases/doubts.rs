//! Where `disease` lines and flows may not say what their author meant.

use rnought_api::ClassId;
use rnought_api::protocol::DiseaseDoubt;
use rnought_expr::Id;
use rnought_model::{Compiled, Flow};

use super::derive::{carriers, enters, rates_without};

/// Each disease has at most one doubt about its flows, since groups repeat them.
pub fn doubts(model: &Compiled) -> Vec<DiseaseDoubt> {
    let mut graph = model.graph.clone();
    let unmarked = |disease: usize| {
        let carries = carriers(model, disease);
        let written = &model.flows[..model.flows.len() - model.inferred_flows];
        let passes_it_on = |(flow, rate): &(&Flow, Id)| {
            !flow.new_infection && flow.from.is_some() && enters(flow, &carries) && *rate == Id::ZERO
        };
        let (flow, _) = written.iter().zip(rates_without(&mut graph, model, &carries)).find(passes_it_on)?;
        Some(DiseaseDoubt::Unmarked { disease, flow: model.ends_of(flow) })
    };
    let unlisted = Some(unlisted(model)).filter(|classes| !classes.is_empty()).map(DiseaseDoubt::Unlisted);
    unlisted.into_iter().chain((0..model.diseases.len()).filter_map(unmarked)).collect()
}

/// The classes that lead to new infections, and are in no `disease` line.
pub fn unlisted(model: &Compiled) -> Vec<ClassId> {
    let is_listed = |class: &ClassId| model.diseases.iter().any(|disease| disease.classes.binary_search(class).is_ok());
    model.infectious.iter().copied().filter(|class| !is_listed(class)).collect()
}
