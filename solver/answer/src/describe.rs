//! Describes a model for the page.

use rnought_api::description::{ClassInfo, Description, ParameterInfo, Quantity};
use rnought_api::error::Notice;
use rnought_api::protocol::{Describe, Response};
use rnought_api::scenario::{Scenario, Values};
use rnought_api::{ClassId, Error, ParameterId};
use rnought_numerics::analysis::transmission_parameter;

use crate::ask;
use crate::context::Context;
use crate::first::{SolveFirst, Tools};

impl SolveFirst for Describe {
    fn solve_with(self, context: &Context, tools: Tools) -> Response<Self> {
        let model = context.setup.model;
        let quantity =
            |name: &String, description: &String| Quantity { name: name.clone(), description: description.clone() };
        let starts = context.setup.starts();
        let (ranges, people) = (context.setup.start_ranges(), model.people());
        let classes = ClassId::enumerate(&model.classes).map(|(index, class)| ClassInfo {
            quantity: quantity(&class.name, &class.description),
            infected: class.infected,
            holds_people: people.contains(&index),
            start: starts[index],
            follows_parameters: model.graph.value(class.start).is_none(),
            range: ranges[index],
        });
        let [in_noise, in_flows] = [&model.noises, &model.flows]
            .map(|flows| model.graph.inputs_of(&flows.iter().map(|flow| flow.rate).collect::<Vec<_>>()));
        let parameters = ParameterId::enumerate(&model.parameters).map(|(index, parameter)| ParameterInfo {
            quantity: quantity(&parameter.name, &parameter.description),
            group: parameter.group.clone(),
            value: parameter.value,
            range: parameter.range,
            moves_population: model.disease_free.moved_by.contains(&index),
            moves_flows: in_flows.contains(&model.inputs().parameter(index)),
            moves_r0: model.disease_free.r0_moved_by.contains(&index),
        });
        Ok(Description {
            title: model.title.clone(),
            span: model.span,
            unit: model.unit.clone(),
            classes: classes.collect(),
            parameters: parameters.collect(),
            outputs: model.reported().map(|output| quantity(&output.name, &output.description)).collect(),
            totals: model.totals.len(),
            levers: model.parameter_ids().filter(|parameter| model.levers.contains(parameter)).collect(),
            transmission: transmission_parameter((tools.linearize)(&context.setup)),
            headcount: model.headcount,
            has_transmission: model.flows.iter().any(|flow| flow.new_infection),
            changes_with_time: model.people_depend_on_time(),
            has_noise: !model.noises.is_empty(),
            noise_level: in_noise
                .into_iter()
                .filter(|input| !in_flows.contains(input))
                .find_map(|input| model.inputs().as_parameter(input)),
            has_infected_arrivals: model.has_infected_arrivals(),
            controls: model.controls.clone(),
            has_cost: model.running_cost.or(model.final_cost).is_some(),
            states_control_problem: model.states_control_problem(),
            inferred_flows: model.inferred_flows,
            diseases: (model.diseases.iter())
                .map(|disease| (quantity(&disease.name, &disease.description), disease.classes.clone()))
                .collect(),
            warnings: context.model.warnings.clone(),
        })
    }
}

/// Reads a link as the page does: the scenario, fitted to its model, and what was left out.
pub fn open(link: &str) -> Result<(Scenario, Vec<Notice>), Error> {
    let (mut scenario, mut notices) = Scenario::from_link(link);
    let description = ask(&scenario.model, &Values::default(), Describe)?;
    notices.extend(scenario.conform(&description));
    Ok((scenario, notices))
}
