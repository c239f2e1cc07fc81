//! The value that meets a target.

use rnought_api::error::AnalysisError;
use rnought_api::name::{canonical, same};
use rnought_api::number::exact;
use rnought_api::protocol::{Meet, Response};
use rnought_api::scenario::Aim;
use rnought_api::{Error, ParameterId};
use rnought_model::Setup;
use rnought_numerics::analysis::Search;

use crate::context::{Context, Solve, with_statements};

impl Solve for Meet {
    fn solve(self, Context { setup, text, values, solver, .. }: &Context) -> Response<Self> {
        let (aim, parameter) = (&self.0, setup.parameter(&self.0.parameter)?);
        let (range, own) = (setup.model.parameters[parameter].range, setup.parameters[parameter]);
        let plain = search(setup, aim, parameter, range)?;
        let present = plain.reached(own);
        let Some(from) = aim.from else { return plain.meet(aim.value, present) };

        // Where the parameter ends up is a parameter too, under a name that the text does not have.
        let (spelt, mut goal) = (canonical(text), String::from("goal"));
        while spelt.contains(&goal) {
            goal.push('x');
        }
        let more = [
            format!("param {goal} = 0"),
            format!(
                "from {} to {} reach {} = {goal}",
                exact(from),
                exact(aim.at),
                setup.model.parameters[parameter].name
            ),
        ];
        with_statements(*solver, text, values, &more, |gradual| {
            let mut setup = gradual.setup.clone();
            setup.set(&goal, own)?;
            search(&setup, aim, setup.parameter(&goal)?, range)?.meet(aim.value, present)
        })
    }
}

fn search<'m>(setup: &Setup<'m>, aim: &Aim, parameter: ParameterId, range: (f64, f64)) -> Result<Search<'m>, Error> {
    let (model, mut setup) = (setup.model, setup.clone());
    let mut names = model.classes.iter().map(|class| &class.name).chain(model.reported().map(|output| &output.name));
    let series = model.series_named(names.find(|own| same(own, &aim.series)).unwrap_or(&aim.series));
    let series = series.ok_or_else(|| AnalysisError::NoSuchSeries(aim.series.clone()))?;
    if aim.at < setup.span.0 {
        return Err(AnalysisError::TargetTooEarly(setup.span.0).into());
    } else if aim.at > setup.span.0 {
        setup.set_until(aim.at)?;
    }
    Ok(Search { setup, parameter, range, series, at: aim.at })
}
