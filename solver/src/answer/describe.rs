//! Describes a model for the page.

use super::{Context, Solve};
use crate::protocol::{ClassInfo, Describe, Description, ParameterInfo, Quantity, Response};
use crate::text::number::rounded;

impl Solve for Describe {
    fn solve(self, context: &Context) -> Response<Self> {
        let model = context.setup.model;
        let quantity = |name: &String, description: &String| Quantity { name: name.clone(), description: description.clone() };
        let starts = context.setup.starts();
        let total = starts.iter().sum::<f64>().min(1e300);
        let classes = model.classes.iter().zip(&starts).map(|(class, &start)| {
            // Room for a small class to grow tenfold, and for a large one to double.
            let reach = (10.0 * start).clamp(0.1 * total, 2.0 * total);
            ClassInfo {
                quantity: quantity(&class.name, &class.description),
                infected: class.infected,
                start,
                follows_parameters: model.graph.value(class.start).is_none(),
                range: (0.0, if reach > 0.0 { rounded(reach, 1) } else { 100.0 }),
            }
        });
        let parameters = model.parameters.iter().enumerate().map(|(index, parameter)| ParameterInfo {
            quantity: quantity(&parameter.name, &parameter.description),
            group: parameter.group.clone(),
            value: parameter.value,
            range: parameter.range,
            lever: model.is_lever(index),
            moves_r0: model.disease_free.r0_moved_by.contains(&index),
        });
        Ok(Description {
            title: model.title.clone(),
            span: model.span,
            unit: model.unit.clone(),
            classes: classes.collect(),
            parameters: parameters.collect(),
            outputs: model.outputs().map(|output| quantity(&output.name, &output.description)).collect(),
            has_noise: !model.noises.is_empty(),
            controls: model.controls.clone(),
            states_control_problem: model.states_control_problem(),
            warnings: context.model.warnings().iter().map(ToString::to_string).collect(),
        })
    }
}
