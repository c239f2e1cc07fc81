//! The steps of the analysis, in order, each on a budget of its own.

use rnought_api::error::NoR0;
use rnought_api::protocol::{Endemic, Findings, Found, Gap, Generations, R0Formula, Settling, Solution};
use rnought_api::{ClassId, ParameterId};
use rnought_model::Setup;

use crate::disease_free::{self, Free};
use crate::endemic::{self, Polynomial};
use crate::exact::Ratio;
use crate::exact::budget::step;
use crate::generations::{self, Linear, Solved};
use crate::radius::{self, Block, Reproduction};
use crate::region::{self, Population};
use crate::system::System;
use crate::writer::{FREE, Writer, name};
use crate::{bifurcation, global, indices, local, positivity, premises};

/// Past this, no formula would be short.
pub const MOST_CLASSES: usize = 24;
/// Of parameters, and of `let` lines.
const MOST_NAMES: usize = 120;
const MOST_OPERATIONS: usize = 20_000;

fn known<T>(found: &Found<T>) -> Found<&T> {
    found.as_ref().map_err(Gap::clone)
}

/// All that later steps rest on.
pub struct Derivation<'s, 'm> {
    pub system: System<'s, 'm>,
    pub free: Found<Free>,
    pub linear: Found<Linear>,
    pub solved: Found<Solved>,
    pub reproduction: Found<Reproduction>,
}

impl<'s, 'm> Derivation<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>) -> Found<Self> {
        let model = setup.model;
        if model.classes.len() > MOST_CLASSES {
            return Err(Gap::MoreClasses(MOST_CLASSES));
        } else if model.parameters.len().max(model.definitions.len()) > MOST_NAMES
            || model.graph.len() > MOST_OPERATIONS
        {
            return Err(Gap::TooLong);
        }
        // A rate of 0, as of a vaccination not yet begun, can leave people where any other value would move them on.
        let zeros: Vec<ParameterId> =
            model.disease_free.moved_by.iter().copied().filter(|&own| setup.parameters[own] == 0.0).collect();
        let general = Self::holding(setup, Vec::new(), !zeros.is_empty());
        if zeros.is_empty() || general.is_whole() {
            return Ok(general);
        }
        let special = Self::holding(setup, zeros, false);
        Ok(if special.is_whole() { special } else { Self::holding(setup, Vec::new(), false) })
    }

    fn is_whole(&self) -> bool {
        self.free.as_ref().is_ok_and(|free| free.is_closed) && self.linear.is_ok()
    }

    fn holding(setup: &'s Setup<'m>, held: Vec<ParameterId>, is_strict: bool) -> Self {
        let mut system = step(|| System::new(setup, held));
        system.is_strict = is_strict;
        let free =
            if setup.model.is_periodic() { Err(Gap::ChangesWithTime) } else { step(|| disease_free::derive(&system)) };
        let linear = step(|| generations::derive(&system, known(&free)?));
        system.is_strict = false;
        let mut solved = step(|| generations::solve(&system, known(&linear)?));
        let reproduction =
            step(|| radius::derive(&system, known(&linear)?, solved.as_mut().map_err(|gap| gap.clone())?));
        Self { system, free, linear, solved, reproduction }
    }

    pub fn populations(&self) -> Found<Vec<Population>> {
        step(|| {
            region::derive(
                &self.system,
                self.free.as_ref().ok(),
                self.linear.as_ref().ok().zip(self.solved.as_ref().ok()),
            )
        })
    }

    pub fn blocks(&self) -> &[Block] {
        self.reproduction.as_ref().map_or(&[], |found| &found.blocks)
    }

    /// For what holds only of a model that can come to rest.
    fn at_rest(&self) -> Found<(&Free, &Linear)> {
        let found = (known(&self.free)?, known(&self.linear)?);
        match self.system.model.people_depend_on_time() {
            true => Err(Gap::ChangesWithTime),
            false if found.0.is_closed && found.0.is_at_rest => Ok(found),
            false => Err(Gap::NotFound),
        }
    }

    /// With the classes of the other blocks empty, if there are any.
    pub fn endemic(&self, block: Option<&Block>) -> (Vec<ClassId>, Found<Option<Polynomial>>) {
        let of_others = block.zip(self.linear.as_ref().ok()).filter(|_| self.blocks().len() > 1);
        let absent =
            of_others.map(|(block, linear)| endemic::unreached(&self.system, linear, block)).unwrap_or_default();
        (absent.clone(), step(|| endemic::derive(&self.system, self.at_rest()?, block, absent)))
    }

    /// The rates of exit are numbered in the order of their classes, whatever is written first.
    fn writer(&self) -> Writer<'_, 's, 'm> {
        let writer = Writer::new(&self.system);
        let exits =
            self.linear.iter().flat_map(|linear| (0..linear.v.len()).filter_map(|row| linear.v[row][row].as_var()));
        exits.for_each(|var| _ = writer.name_of(var));
        writer
    }

    fn generations(&self, writer: &Writer) -> Found<Generations> {
        let (system, linear) = (&self.system, known(&self.linear)?);
        let leading: Vec<ClassId> = linear.leading(system).iter().map(|&row| linear.classes[row]).collect();
        let f_and_v = generations::write_linear(writer, linear);
        let next_generation = known(&self.solved).map(|solved| generations::write_solved(writer, linear, solved));
        let blocks = known(&self.reproduction)
            .map(|found| found.blocks.iter().map(|own| radius::write(writer, linear, own)).collect());
        let largest = self.reproduction.as_ref().ok().filter(|found| found.blocks.len() != 1);
        Ok(Generations {
            classes: writer.classes(leading.iter().copied()),
            harmless: writer.classes(system.model.infected().into_iter().filter(|class| !leading.contains(class))),
            entered: writer
                .classes(self.solved.iter().flat_map(|solved| &solved.entered).map(|&row| linear.classes[row])),
            largest: largest.map(|found| writer.shown(vec![writer.define(found.r0, FREE)], FREE)),
            value: system.samples[0].near.as_ref().map_err(NoR0::clone).and_then(|near| near.r0()),
            f_and_v,
            next_generation,
            blocks,
        })
    }
}

pub fn findings(setup: &Setup) -> Found<Findings> {
    let derivation = Derivation::new(setup)?;
    let (system, blocks, found_populations) = (&derivation.system, derivation.blocks(), derivation.populations());
    let (writer, populations) = (&derivation.writer(), found_populations.as_deref().unwrap_or_default());
    let r0 = match &derivation.reproduction {
        Ok(found) => writer.name_of(found.r0).unwrap_or_default(),
        Err(_) => writer.taken.fresh(&["R0", "R_e", "R_c"]),
    };
    let premises = writer.attempt(|| Ok(premises::write(writer, name(&r0))))?;
    let positivity = writer.attempt(|| positivity::write(writer));
    let region = writer.attempt(|| Ok(region::write(writer, known(&found_populations)?)));
    let disease_free = writer.attempt(|| Ok(disease_free::write(writer, known(&derivation.free)?)));
    let generations = writer.attempt(|| derivation.generations(writer));
    let jacobian =
        step(|| derivation.at_rest().and_then(|(free, linear)| local::derive(system, free, linear, populations)));
    let local = writer.attempt(|| Ok(local::write(writer, known(&jacobian)?, known(&derivation.linear)?, blocks)));
    let global = writer.attempt(|| {
        let (free, linear) = derivation.at_rest()?;
        let settling = jacobian.as_ref().map_or(Settling::Unknown, |found| found.settling);
        let is_positive =
            positivity.as_ref().is_ok_and(|own| own.is_smooth && own.falling.is_empty() && own.undecided.is_empty());
        let given = global::Given { free, linear, populations, settling, is_positive };
        global::write(writer, given, derivation.solved.as_ref().ok().map(|solved| (solved, blocks)))
    });
    let endemic_of = |block: Option<&Block>| {
        let (absent, found) = derivation.endemic(block);
        let roots =
            writer.attempt(|| Ok(known(&found)?.as_ref().map(|polynomial| endemic::write(writer, polynomial, block))));
        let slope = roots.iter().flatten().find_map(|roots| roots.coefficients.get(1).cloned());
        let direction = writer.attempt(|| match &found {
            Ok(None) => Ok(None),
            _ => Ok(bifurcation::write(writer, block, found.iter().flatten().next(), slope, blocks.len() < 2)),
        });
        Endemic {
            symbol: block.map_or(name(&r0), |block| writer.symbol(block.var)),
            absent: writer.classes(absent),
            solution: roots.map(|roots| roots.map(Box::new).map_or(Solution::None, Solution::Roots)),
            direction: direction.ok().flatten(),
        }
    };
    let endemic = derivation.at_rest().map(|_| match blocks {
        [] => vec![endemic_of(None)],
        _ => blocks.iter().map(Some).map(endemic_of).collect(),
    });
    let of_block = |block: &Block| {
        let found = indices::derive(system, block);
        writer.attempt(|| Ok(indices::write(writer, block, &found)))
    };
    let indices = known(&derivation.reproduction).and_then(|found| found.blocks.iter().map(of_block).collect());
    Ok(Findings { premises, positivity, region, disease_free, generations, local, global, endemic, indices })
}

/// R₀ in one line where it can be.
pub fn r0_formula(setup: &Setup) -> Option<R0Formula> {
    let derivation = Derivation::new(setup).ok()?;
    let (found, mut writer) = (derivation.reproduction.as_ref().ok()?, derivation.writer());
    writer.opened = found.blocks.iter().flat_map(|block| &block.routes).map(|(_, var)| *var).collect();
    let shown = writer.attempt(|| Ok(writer.shown(vec![writer.define(found.r0, FREE)], FREE))).ok()?;
    Some(R0Formula {
        lines: [shown.lines, shown.names].concat(),
        has_classes: !derivation.system.symbols.is_constant(&Ratio::from(found.r0)),
        held: derivation.system.held.iter().map(|&parameter| setup.model.parameters[parameter].name.clone()).collect(),
    })
}
