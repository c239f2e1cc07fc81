//! Which groups drive an epidemic, from the next-generation matrix K among the classes that new infections enter.
//!
//! A case belongs to the group in which it was infected. With K·w = R₀·w and v·K = R₀·v, w says who is infected in each
//! generation, and vᵢ·wᵢ/(v·w) is the elasticity of R₀ to row i of K.

use nalgebra::{DMatrix, DVector};
use rnought_api::Error;
use rnought_api::error::{GroupError, NoR0};
use rnought_api::protocol::{Alone, Driver, Drivers};
use rnought_model::Setup;
use rnought_model::folded::Folded;

use crate::analysis::Linearizer;
use crate::linear::{Lu, null_vectors, radius};

const MOST_ENTRIES: usize = 500;
/// Of the groups times the cube of the entries. Past it, what each group can do alone is left out.
const MOST_WORK: f64 = 1.5e8;

pub fn drivers(setup: &Setup, set: usize) -> Result<Drivers, Error> {
    let model = setup.model;
    if !model.groups.splitting().any(|own| own == set) {
        return Err(GroupError::NoSuchSet.into());
    } else if model.is_periodic() {
        return Err(GroupError::Periodic.into());
    } else if model.entry_classes().len() > MOST_ENTRIES {
        return Err(GroupError::TooLarge(MOST_ENTRIES).into());
    }
    let near = Linearizer::new(setup).at(&setup.parameters)?;
    let r0 = Some(near.r0()?).filter(|r0| *r0 > 0.0).ok_or(GroupError::NoTransmission)?;
    let (entries, k) = near.next_generation().ok_or(NoR0::Overflow)?;
    let identity = DMatrix::identity(entries.len(), entries.len());
    let (left, right) = null_vectors(&(&k - r0 * &identity), &identity).ok_or(NoR0::Overflow)?;
    let [left, right] = [left, right].map(|vector| (&vector / vector.sum()).map(|entry| entry.max(0.0)));

    let group_of = |class: usize| model.groups.group_of_class(class, set);
    let all = (0..model.groups.sets[set].groups.len()).map(Some).chain([None]);
    let of_row: Vec<Option<usize>> = entries.iter().map(|class| group_of(class.0)).collect();
    let rows_of = |group| (group, (0..entries.len()).filter(|&row| of_row[row] == group).collect::<Vec<_>>());
    let members: Vec<_> = all.map(rows_of).filter(|(_, rows)| !rows.is_empty()).collect();
    if members.len() < 2 {
        return Err(GroupError::OneEntry.into());
    }

    let classes = model.people();
    let people: Vec<_> = classes.iter().map(|&class| (group_of(class.0), near.state[class])).collect();
    let everyone = if Folded::new(model).is_one_population(&classes) {
        people.iter().map(|class| class.1).sum()
    } else {
        f64::NAN
    };
    let is_affordable = members.len() as f64 * (entries.len() as f64).powi(3) <= MOST_WORK;
    let driver = |(group, rows): &(Option<usize>, Vec<usize>)| {
        let over = |value: &dyn Fn(usize) -> f64| rows.iter().map(|&row| value(row)).sum::<f64>();
        Driver {
            group: *group,
            people: people.iter().filter(|class| class.0 == *group).map(|class| class.1).sum::<f64>() / everyone,
            infected: over(&|row| right[row]),
            transmission: over(&|column| k.column(column).sum() * right[column]) / r0,
            sensitivity: over(&|row| left[row] * right[row]) / left.dot(&right),
            alone: is_affordable.then(|| alone(&k, rows)).flatten(),
        }
    };
    let caused: Vec<DVector<f64>> = members.iter().map(|(_, rows)| caused_by_typical_case(&k, &right, rows)).collect();
    let row = |(_, rows): &(Option<usize>, Vec<usize>)| {
        caused.iter().map(|cases| rows.iter().map(|&row| cases[row]).sum()).collect()
    };
    Ok(Drivers { r0, groups: members.iter().map(driver).collect(), matrix: members.iter().map(row).collect() })
}

/// Weighting a group's classes by w keeps R₀ as the radius of the smaller matrix. If w misses the group, they count alike.
fn caused_by_typical_case(k: &DMatrix<f64>, w: &DVector<f64>, columns: &[usize]) -> DVector<f64> {
    let weights = Some(w.select_rows(columns)).filter(|weights| weights.sum() > 1e-14);
    let weights = weights.unwrap_or_else(|| DVector::repeat(columns.len(), 1.0));
    k.select_columns(columns) * &weights / weights.sum()
}

/// The cases in a group that one of its own causes, directly or by any chain through the rest:
/// T = ρ(K₁₁ + K₁₂·(I − K₂₂)⁻¹·K₂₁). Source: Roberts and Heesterbeek (2003), Proc. R. Soc. B 270, 1359–1364.
fn alone(k: &DMatrix<f64>, own: &[usize]) -> Option<Alone> {
    let rest: Vec<usize> = (0..k.nrows()).filter(|row| !own.contains(row)).collect();
    let block = |rows: &[usize], columns: &[usize]| k.select_rows(rows).select_columns(columns);
    let among_rest = block(&rest, &rest);
    let type_number = Lu::shifted(1.0, &among_rest).filter(Lu::has_positive_pivots).and_then(|chains| {
        let mut onward = block(&rest, own);
        onward.as_mut_slice().chunks_mut(rest.len()).for_each(|cases| chains.solve(cases));
        radius(&(block(own, own) + block(own, &rest) * onward))
    });
    Some(Alone { r0_without: radius(&among_rest)?, type_number })
}
