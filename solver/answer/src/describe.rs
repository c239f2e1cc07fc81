//! Describes a model for the page.

use rnought_api::description::{ClassInfo, Description, ParameterInfo, Quantity};
use rnought_api::error::Notice;
use rnought_api::groups::Kind;
use rnought_api::protocol::{Describe, Response};
use rnought_api::scenario::{Scenario, Values};
use rnought_api::{ClassId, Error, ParameterId};
use rnought_numerics::analysis::transmission_parameter;

use crate::ask_with_wholes;
use crate::context::Context;
use crate::first::{SolveFirst, Tools};

/// Of the elements of one parameter.
const MOST_LEVERS: usize = 4;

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
            holds_people: people.binary_search(&index).is_ok(),
            start: starts[index],
            follows_parameters: model.graph.value(class.start).is_none(),
            range: ranges[index],
        });
        let [in_noise, in_flows] = [&model.noises, &model.flows]
            .map(|flows| model.graph.inputs_of(&flows.iter().map(|flow| flow.rate).collect::<Vec<_>>()));
        let flags = |parameters: &mut dyn Iterator<Item = ParameterId>| {
            let mut flags = vec![false; model.parameters.len()];
            parameters.for_each(|parameter| flags[parameter] = true);
            flags
        };
        let moves_population = flags(&mut model.disease_free.moved_by.iter().copied());
        let moves_r0 = flags(&mut model.disease_free.r0_moved_by.iter().copied());
        let moves_flows = flags(&mut in_flows.iter().filter_map(|&input| model.inputs().as_parameter(input)));
        let parameters = ParameterId::enumerate(&model.parameters).map(|(index, parameter)| ParameterInfo {
            quantity: quantity(&parameter.name, &parameter.description),
            group: parameter.group.clone(),
            value: parameter.value,
            range: parameter.range,
            moves_population: moves_population[index],
            moves_flows: moves_flows[index],
            moves_r0: moves_r0[index],
        });
        let is_element = |parameter: ParameterId| {
            model.groups.family_of(Kind::Parameter, parameter.0).is_some_and(|family| family.whole.is_some())
        };
        let whole_of = |parameter: ParameterId| {
            model
                .groups
                .family_of(Kind::Parameter, parameter.0)
                .and_then(|family| family.whole)
                .map_or(parameter, ParameterId)
        };
        let is_lever = flags(&mut model.levers.iter().copied());
        // Its scale stands for it.
        let is_one_of_many = |parameter: ParameterId| {
            let family = model.groups.family_of(Kind::Parameter, parameter.0);
            family.is_some_and(|own| own.elements.len() > MOST_LEVERS && own.whole.is_some_and(|whole| is_lever[whole]))
        };
        Ok(Description {
            title: model.title.clone(),
            span: model.span,
            unit: model.unit.clone(),
            classes: classes.collect(),
            parameters: parameters.collect(),
            outputs: model.reported().map(|output| quantity(&output.name, &output.description)).collect(),
            totals: model.totals.len(),
            levers: model
                .parameter_ids()
                .filter(|&parameter| is_lever[parameter] && !is_one_of_many(parameter))
                .collect(),
            transmission: transmission_parameter((tools.linearize)(&context.setup)).map(whole_of),
            headcount: model.headcount,
            has_transmission: model.flows.iter().any(|flow| flow.new_infection),
            changes_with_time: model.people_depend_on_time(),
            has_noise: !model.noises.is_empty(),
            noise_level: in_noise
                .into_iter()
                .filter_map(|input| model.inputs().as_parameter(input))
                .find(|&parameter| !moves_flows[parameter] && !is_element(parameter)),
            has_infected_arrivals: model.has_infected_arrivals(),
            controls: model.controls.clone(),
            has_cost: model.running_cost.or(model.final_cost).is_some(),
            states_control_problem: model.states_control_problem(),
            inferred_flows: model.inferred_flows,
            diseases: (model.diseases.iter())
                .map(|disease| (quantity(&disease.name, &disease.description), disease.classes.clone()))
                .collect(),
            groups: model.groups.clone(),
            warnings: context.model.warnings.clone(),
        })
    }
}

/// Reads a link as the page does: the scenario, fitted to its model, and what was left out.
pub fn open(link: &str) -> Result<(Scenario, Vec<Notice>), Error> {
    let (mut scenario, mut notices) = Scenario::from_link(link);
    let description = ask_with_wholes(&scenario.model, &Values::default(), Describe)?;
    notices.extend(scenario.conform(&description));
    Ok((scenario, notices))
}
