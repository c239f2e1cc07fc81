//! The Jacobian at the disease-free state, and what follows for its local stability.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::{Found, Local, Settling, Shown};
use rnought_numerics::simulate::Dynamics;

use crate::disease_free::Free;
use crate::exact::matrix::{self, Matrix, blocks_of, determinant, from_fn, pick};
use crate::exact::{Label, Ratio, Sign, Symbols};
use crate::generations::Linear;
use crate::radius::Block;
use crate::region::Population;
use crate::system::System;
use crate::writer::{FREE, Writer, name};

/// Of a characteristic equation that is written out.
const HIGHEST_DEGREE: usize = 3;

pub struct Jacobian {
    classes: Vec<ClassId>,
    matrix: Matrix,
    pub settling: Settling,
}

pub fn derive(system: &System, free: &Free, linear: &Linear, populations: &[Population]) -> Found<Jacobian> {
    let (symbols, classes, infected) = (&system.symbols, system.living(), system.model.infected());
    let among_infected = |class: ClassId| infected.iter().position(|own| *own == class);
    let entry = |row: usize, column: usize| {
        let (row, column) = (classes[row], classes[column]);
        let by_route = |(route, slopes): (&crate::system::Route, &Vec<Ratio>)| {
            let slope = || match among_infected(column) {
                Some(column) => slopes[column].clone(),
                None => {
                    let healthy = system.without(&route.rate, |class| system.is_infected(class));
                    free.at(system, &symbols.derivative(&healthy, system.classes[column]))
                }
            };
            Some(route.gain(|class| class == row)).filter(|gain| *gain != 0.0).map(|gain| slope().scaled(gain))
        };
        match among_infected(row).zip(among_infected(column)) {
            Some((row, column)) => &linear.whole[0][row][column] - &linear.whole[1][row][column],
            None => symbols.simplest(&system.routes.iter().zip(&linear.by_route).filter_map(by_route).sum()),
        }
    };
    let matrix = from_fn(classes.len(), classes.len(), entry);
    system.check_near(|values, near, sample| {
        let numbers = Dynamics::new(system.model, &sample.parameters).jacobian(system.setup.span.0, &near.state);
        let places = (0..classes.len()).flat_map(|row| (0..classes.len()).map(move |column| (row, column)));
        let pair = |(row, column): (usize, usize)| {
            [matrix[row][column].value(values), numbers[(classes[row].0, classes[column].0)], 1e-6 * numbers.amax()]
        };
        places.map(pair).collect()
    })?;
    let rest: Vec<usize> = (0..classes.len()).filter(|&place| !linear.classes.contains(&classes[place])).collect();
    let rest = pick(&matrix, &rest, &rest);
    let zeros: Option<usize> =
        blocks_of(&rest).iter().map(|block| zero_eigenvalues(symbols, &pick(&rest, block, block))).sum();
    let settling = match zeros {
        None => Settling::Unknown,
        Some(0) => Settling::Stable,
        Some(zeros) if zeros <= populations.iter().filter(|own| own.is_constant()).count() => Settling::StableOnTotals,
        Some(_) => Settling::Neutral,
    };
    Ok(Jacobian { classes, matrix, settling })
}

/// Of an irreducible block, if all its other eigenvalues are shown to have negative real parts.
fn zero_eigenvalues(symbols: &Symbols, block: &Matrix) -> Option<usize> {
    let size = block.len();
    let is_cooperative = (0..size * size)
        .all(|pair| pair / size == pair % size || symbols.sign(&block[pair / size][pair % size]).is_at_least_zero());
    if !is_cooperative {
        let is_stable = || {
            symbols.sign(&(&block[0][0] + &block[1][1])) == Sign::Negative
                && symbols.sign(&determinant(block)) == Sign::Positive
        };
        return (size == 2 && is_stable()).then_some(0);
    }
    // Its negative is an M-matrix if the pivots are positive. The last may be zero, and then one eigenvalue is.
    let pivots = matrix::eliminate(&mut from_fn(size, size, |row, column| -&block[row][column]));
    let (last, others) = pivots.split_last().filter(|_| pivots.len() == size)?;
    let is_singular = symbols.vanishes(last);
    others
        .iter()
        .chain((!is_singular).then_some(last))
        .all(|pivot| symbols.sign(pivot) == Sign::Positive)
        .then_some(is_singular.into())
}

/// The coefficients a₁ … aₙ of det(z − J), from the sums of its principal minors.
fn characteristic(system: &System, block: &Matrix, reproduction: &[Block]) -> Found<Vec<Ratio>> {
    let (symbols, size) = (&system.symbols, block.len());
    let coefficient = |order: usize| {
        let subsets = (0..1usize << size).filter(|subset| subset.count_ones() as usize == order);
        let minors = subsets.map(|subset| (0..size).filter(|place| subset >> place & 1 == 1).collect::<Vec<_>>());
        let sum: Ratio = minors.map(|rows| determinant(&pick(block, &rows, &rows))).sum();
        let own = symbols.simplest(&sum.scaled(if order.is_multiple_of(2) { 1.0 } else { -1.0 }));
        let by_threshold =
            reproduction.iter().filter(|_| order == size).find_map(|block| block.by_threshold(symbols, &own));
        by_threshold.map_or(own, |(_, whole)| whole)
    };
    let coefficients: Vec<Ratio> = (1..=size).map(coefficient).collect();
    system.check_near(|values, _, _| {
        let numbers = DMatrix::from_fn(size, size, |row, column| block[row][column].value(values));
        let at = |z: f64| {
            let formula = coefficients.iter().fold(1.0, |sum, coefficient| sum * z + coefficient.value(values));
            [
                formula,
                (DMatrix::identity(size, size) * z - &numbers).determinant(),
                1e-4 * numbers.amax().powi(size as i32),
            ]
        };
        [0.0, 0.3, 1.0].map(|share| at(share * numbers.amax())).into()
    })?;
    Ok(coefficients)
}

pub fn write(writer: &Writer, jacobian: &Jacobian, linear: &Linear, reproduction: &[Block]) -> Local {
    let (system, Jacobian { classes, matrix, settling }) = (writer.system, jacobian);
    let shown = writer.shown(vec![writer.matrix(Typeset::of("!J", &[]), &["J", "j", "M"], matrix, FREE)], FREE);
    let mut all = blocks_of(matrix);
    all.sort();
    let (alone, larger): (Vec<_>, Vec<_>) = all.into_iter().partition(|block| block.len() == 1);
    let coefficients = |block: &[usize]| match block.len() <= HIGHEST_DEGREE {
        true => characteristic(system, &pick(matrix, block, block), reproduction).ok(),
        false => None,
    };
    let z = writer.taken.letter(&["z", "x", "s"]);
    let eigenvalue = |(number, block): (usize, &Vec<usize>)| {
        let value = coefficients(block).map_or(matrix[block[0]][block[0]].clone(), |own| -&own[0]);
        writer.line(name(&format!("{z}{number}")), &[value], FREE)
    };
    let eigenvalues = writer.shown((1..).zip(&alone).map(eigenvalue).collect(), FREE);
    let equation = |block: &Vec<usize>| -> Option<Shown> {
        let named = coefficients(block)?
            .into_iter()
            .map(|own| system.symbols.name(Label::Numbered(&["a", "b", "e"]), vec![own]));
        let named: Vec<Typeset> = named.map(|var| writer.symbol(var)).collect();
        let from_constant: Vec<Typeset> = named.into_iter().rev().chain([Typeset::default()]).collect();
        Some(writer.shown(vec![polynomial(&from_constant, &name(z))], FREE))
    };
    let blocks =
        larger.iter().map(|block| (writer.classes(block.iter().map(|&place| classes[place])), equation(block)));
    Local {
        blocks: blocks.collect(),
        classes: writer.classes(classes.iter().copied()),
        jacobian: shown,
        eigenvalues,
        uninfected: *settling,
        has_signs: linear.has_signs(system),
    }
}

/// aₙ·xⁿ + … + a₀ = 0, with the coefficients from the constant up.
pub fn polynomial(coefficients: &[Typeset], unknown: &Typeset) -> Math {
    let term = |(power, coefficient): (usize, &Typeset)| match power {
        0 => coefficient.clone(),
        1 => Typeset::of("# #", &[coefficient, unknown]),
        _ => Typeset::of(&format!("# #^{power}"), &[coefficient, unknown]),
    };
    let terms: Vec<Typeset> = coefficients.iter().enumerate().rev().map(term).collect();
    Math { left: Typeset::joined(&terms, " + "), terms: vec![Typeset::of("= 0", &[])] }
}
