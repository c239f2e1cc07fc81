//! A run group by group, and which groups drive the epidemic.

use rnought_api::ClassId;
use rnought_api::error::GroupError;
use rnought_api::groups::{Family, Group, Kind};
use rnought_api::protocol::{ByGroup, GroupPaths, Response, WhoDrives};
use rnought_numerics::groups::drivers;
use rnought_numerics::simulate::Observed;

use crate::context::{Context, Solve};
use crate::paths::run_to_draw;

impl Solve for ByGroup {
    fn solve(self, Context { setup, solver, .. }: &Context) -> Response<Self> {
        let (model, groups) = (setup.model, &setup.model.groups);
        let run = run_to_draw(setup, solver.options)?;
        let families: Option<Vec<&Family>> = self.families.iter().map(|&family| groups.families.get(family)).collect();
        let families = families.ok_or(GroupError::NoSuchSet)?;
        let reads_outputs = families.iter().any(|family| family.kind != Kind::Class);
        let outputs = if reads_outputs { Observed::new(model, &run).outputs } else { Vec::new() };
        let sum = |kind: Kind, elements: &[usize]| -> Vec<f64> {
            let value =
                |row: usize, own: usize| if kind == Kind::Class { run.classes(row)[own] } else { outputs[own][row] };
            (0..run.times.len()).map(|row| elements.iter().map(|&own| value(row, own)).sum()).collect()
        };
        let people = model.people();
        let lines = |place: usize| {
            let group = Group { set: self.set, place };
            if !families.is_empty() {
                let lines = families
                    .iter()
                    .flat_map(|family| groups.lines_in(family, group).into_iter().map(|own| sum(family.kind, &own)));
                return lines.collect();
            }
            let mut own: Vec<usize> =
                groups.of_kind(Kind::Class).flat_map(|family| groups.elements_in(family, group)).collect();
            own.retain(|&class| people.binary_search(&ClassId(class)).is_ok());
            let all = sum(Kind::Class, &own);
            own.retain(|&class| model.classes[class].infected);
            vec![sum(Kind::Class, &own).into_iter().zip(all).map(|(infected, all)| infected / all).collect()]
        };
        Ok(GroupPaths { lines: self.groups.clone().map(lines).collect(), times: run.times.clone() })
    }
}

impl Solve for WhoDrives {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        drivers(setup, self.0)
    }
}
