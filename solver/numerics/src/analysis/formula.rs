//! R₀ as a formula, factored as an author would write it. It is offered only if it agrees with the numerical R₀.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::name::same;
use rnought_expr::{Graph, Id, Node, Unary};
use rnought_model::symbolic::{Factor, Shape, Sum};
use rnought_model::syntax::{Expr, Function};
use rnought_model::{Compiled, Inputs, Parameter, Setup};

use crate::analysis::{Linearized, Linearizer};
use crate::linear::blocks;
use crate::random::Random;

const MOST_CLASSES: usize = 24;
/// Of classes that lead back to each other. Their determinant has n! terms.
const LARGEST_CYCLE: usize = 4;

type Matrix = Vec<Vec<Sum>>;

pub struct Formula {
    pub r0: Expr,
    /// The sums that it names, each after those that it uses.
    pub definitions: Vec<(String, Expr)>,
    /// The classes that stand in it, at their disease-free values.
    pub classes: Vec<ClassId>,
}

pub fn r0_formula(setup: &Setup) -> Option<Formula> {
    let model = setup.model;
    if model.is_periodic() || model.classes.len() > MOST_CLASSES {
        return None;
    }
    let samples = samples(setup);
    if samples.is_empty() {
        return None;
    }
    // A rate of 0, as of a vaccination not yet begun, can leave people where any other value would move them on.
    let own = Linearizer::new(setup).at(&setup.parameters).ok().filter(|near| near.r0().is_ok());
    let own = own.map(|near| (setup.parameters.clone(), near));
    let holds_here = |formula: &Formula| {
        own.as_ref().is_none_or(|own| formula.value(model, &own.0, &own.1.state).is_nan() || formula.agrees(setup, own))
    };
    formula_at(setup, &samples, &disease_free(model, &samples)).filter(holds_here).or_else(|| {
        let is_filled = |class: ClassId| samples.iter().chain(&own).any(|(_, near)| near.state[class] != 0.0);
        let named = |class| {
            if is_filled(class) { Factor::name(&model.classes[class].name, true).into() } else { Sum::default() }
        };
        let is_special = own.as_ref().is_some_and(|own| own.0.contains(&0.0));
        is_special
            .then(|| formula_at(setup, &samples, &model.class_ids().map(named).collect::<Vec<_>>()))?
            .filter(holds_here)
    })
}

/// With the classes at `state`.
fn formula_at(setup: &Setup, samples: &[(Vec<f64>, Linearized)], state: &[Sum]) -> Option<Formula> {
    let model = setup.model;
    let (infected, partials) = (&samples[0].1.infected, &model.disease_free.by_infected);
    let derivatives =
        sums(model, &model.graph, &partials.iter().map(|partial| partial.value).collect::<Vec<_>>(), state)?;
    let mut matrices = [(); 2].map(|()| vec![vec![Sum::default(); infected.len()]; infected.len()]);
    let row = |class| infected.iter().position(|&other| other == class);
    for (partial, derivative) in partials.iter().zip(&derivatives) {
        let flow = &model.flows[partial.flow];
        for (row, column, sign) in
            flow.ends().filter_map(|(class, sign)| Some((row(class)?, row(partial.class)?, sign)))
        {
            let (matrix, sign) = if flow.new_infection && sign > 0.0 { (0, 1.0) } else { (1, -sign) };
            matrices[matrix][row][column] = matrices[matrix][row][column].clone().plus(derivative, sign);
        }
    }
    let [f, v] =
        matrices.map(|matrix| matrix.iter().map(|row| row.iter().map(Sum::simplified).collect()).collect::<Matrix>());
    let entries: Vec<usize> = (0..f.len()).filter(|&row| f[row].iter().any(|entry| !entry.is_zero())).collect();
    let column = |&entry: &usize| {
        let stays = solve(&v, &(0..v.len()).map(|row| Sum::number(f64::from(row == entry))).collect::<Vec<_>>())?;
        let caused = |&row: &usize| {
            f[row].iter().zip(&stays).fold(Sum::default(), |sum, (rate, stay)| sum.plus(&rate.times(stay, 1), 1.0))
        };
        Some(entries.iter().map(caused).collect())
    };
    let next_generation: Matrix = entries.iter().map(column).collect::<Option<_>>()?;
    let formulas = candidates(&next_generation).into_iter().filter(|sum| !sum.is_large()).map(|sum| named(model, &sum));
    formulas.into_iter().find(|formula| samples.iter().all(|sample| formula.agrees(setup, sample)))
}

/// Values near the model's own at which R₀ is defined, with nothing zero or equal by chance.
fn samples<'m>(setup: &Setup<'m>) -> Vec<(Vec<f64>, Linearized<'m>)> {
    let (mut random, mut linearizer) = (Random::new(0, 0), Linearizer::new(setup));
    let sample = |attempt: i32| {
        let spread = 0.5f64.powi(attempt / 2);
        let nudge = |parameter: &Parameter| {
            parameter.value
                + spread
                    * random.uniform()
                    * if parameter.value == 0.0 {
                        0.01 * (parameter.range.1 - parameter.range.0)
                    } else {
                        0.3 * parameter.value
                    }
        };
        let parameters: Vec<f64> = setup.model.parameters.iter().map(nudge).collect();
        linearizer.at(&parameters).ok().filter(|near| near.r0().is_ok()).map(|near| (parameters, near))
    };
    (0..16).filter_map(sample).take(3).collect()
}

fn sums(model: &Compiled, graph: &Graph, roots: &[Id], state: &[Sum]) -> Option<Vec<Sum>> {
    Sum::of_graph(graph, roots, |_, node| match node {
        Node::Input(Inputs::TIME) => Some(Sum::number(model.span.0)),
        Node::Input(input) => Some(match model.inputs().as_parameter(input) {
            Some(parameter) => Factor::name(&model.parameters[parameter].name, false).into(),
            None => state[model.inputs().as_class(input)?].clone(),
        }),
        _ => None,
    })
}

/// Each class without the disease: zero, an expression where its equations are linear, or else its own name.
fn disease_free(model: &Compiled, samples: &[(Vec<f64>, Linearized)]) -> Vec<Sum> {
    let is_filled = |class: &ClassId| samples.iter().any(|(_, near)| near.state[*class] != 0.0);
    let own = |class: ClassId| {
        if is_filled(&class) { Factor::name(&model.classes[class].name, true).into() } else { Sum::default() }
    };
    let mut state: Vec<Sum> = model.class_ids().map(own).collect();
    let (set, open): (Vec<ClassId>, Vec<ClassId>) =
        model.class_ids().filter(is_filled).partition(|&class| model.classes[class].disease_free.is_some());
    for class in set {
        state[class] = sums(model, &model.graph, model.classes[class].disease_free.as_slice(), &state)
            .map_or(own(class), |value| value[0].clone());
    }
    let (mut graph, slopes) = (model.graph.clone(), open.iter().map(|&class| model.slopes[class]).collect::<Vec<_>>());
    let slopes = graph.substitute(&slopes, |input| {
        model.inputs().as_class(input).filter(|class| !is_filled(class)).map(|_| Id::ZERO)
    });
    let mut linear = || {
        let mut matrix: Matrix = vec![Vec::new(); open.len()];
        for &class in &open {
            let column = graph.derivatives(&slopes, model.inputs().class(class));
            matrix
                .iter_mut()
                .zip(sums(model, &graph, &column, &state)?)
                .for_each(|(row, entry)| row.push(Sum::default().plus(&entry.simplified(), -1.0)));
        }
        let empty: Vec<Sum> = model
            .class_ids()
            .map(|class| if open.contains(&class) { Sum::default() } else { state[class].clone() })
            .collect();
        let arrivals = sums(model, &graph, &slopes, &empty).filter(|_| !matrix.iter().flatten().any(Sum::varies))?;
        solve(&matrix, &arrivals).filter(|values| !values.iter().any(Sum::is_zero))
    };
    for (&class, value) in open.iter().zip(linear().unwrap_or_default()) {
        state[class] = value;
    }
    state
}

/// Solves block by block, from the classes that come first, by Cramer's rule.
fn solve(matrix: &Matrix, right: &[Sum]) -> Option<Vec<Sum>> {
    let mut solution = vec![Sum::default(); right.len()];
    for block in
        blocks(&DMatrix::from_fn(right.len(), right.len(), |i, j| f64::from(!matrix[i][j].is_zero()))).iter().rev()
    {
        let inflow = |&row: &usize| {
            matrix[row]
                .iter()
                .zip(&solution)
                .fold(right[row].clone(), |sum, (entry, known)| sum.plus(&entry.times(known, 1), -1.0))
        };
        let inflows: Vec<Sum> = block.iter().map(inflow).collect();
        if inflows.iter().all(Sum::is_zero) {
            continue;
        }
        let with = |replaced: Option<usize>| -> Matrix {
            let entry = |place: usize, column: usize| {
                if Some(column) == replaced { inflows[place].clone() } else { matrix[block[place]][column].clone() }
            };
            (0..block.len()).map(|place| block.iter().map(|&column| entry(place, column)).collect()).collect()
        };
        let divisor = Some(with(None))
            .filter(|_| block.len() <= LARGEST_CYCLE)
            .map(|block| determinant(&block).simplified())
            .filter(|sum| !sum.is_zero())?;
        for &class in block {
            solution[class] =
                Some(determinant(&with(Some(class))).times(&divisor, -1)).filter(|sum| !sum.is_large())?;
        }
    }
    Some(solution)
}

fn determinant(matrix: &[Vec<Sum>]) -> Sum {
    let Some((first, rest)) = matrix.split_first() else { return Sum::number(1.0) };
    first.iter().enumerate().fold(Sum::default(), |sum, (column, entry)| {
        let minor: Matrix = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
        sum.plus(&entry.times(&determinant(&minor), 1), if column % 2 == 0 { 1.0 } else { -1.0 })
    })
}

/// The spectral radius if the matrix has rank one, if it is that of a host and a vector, and if it is any 2×2.
fn candidates(matrix: &Matrix) -> Vec<Sum> {
    let root = |sum: Sum| Sum::from(Factor::of(Shape::Call(Function::OfOne(Unary::Sqrt), vec![sum])));
    let trace = (0..matrix.len()).fold(Sum::default(), |sum, index| sum.plus(&matrix[index][index], 1.0));
    let shares_a_rate = trace.common().factors.iter().any(|(_, power)| *power > 0);
    let mut candidates = vec![if shares_a_rate { trace.factored().into() } else { trace.clone() }];
    if let [first, second] = &matrix[..] {
        let (cycle, gap) = (first[1].times(&second[0], 1), first[0].clone().plus(&second[1], -1.0));
        let spread = root(gap.times(&gap, 1).plus(&cycle, 4.0));
        candidates.extend([root(cycle), trace.plus(&spread, 1.0).times(&Sum::number(0.5), 1)]);
    }
    candidates
}

/// Names the sums that are repeated and, in a formula of several parts, the long ones.
fn named(model: &Compiled, sum: &Sum) -> Formula {
    let mut found: Vec<(u64, &Sum, usize)> = Vec::new();
    sum.brackets(&mut |key, inner| match found.iter_mut().find(|known| known.0 == key) {
        Some(known) => known.2 += 1,
        None => found.push((key, inner, 1)),
    });
    let several = found.len() > 1;
    let is_plain = |inner: &Sum| inner.0.iter().flat_map(|term| &term.factors).all(|(_, power)| *power > 0);
    found.retain(|(_, inner, count)| {
        (*count > 1 && inner.size() > 3) || (several && inner.0.len() >= 4 && is_plain(inner))
    });
    let taken = |name: &String| model.class_named(name).is_some() || model.parameter_named(name).is_some();
    let names: Vec<(u64, String)> = found
        .iter()
        .map(|found| found.0)
        .zip((1..).map(|number| format!("Delta{number}")).filter(|name| !taken(name)))
        .collect();
    let definitions: Vec<(String, Expr)> =
        names.iter().zip(&found).map(|((_, name), found)| (name.clone(), found.1.to_expr(&names))).collect();
    let r0 = sum.to_expr(&names);
    let used: Vec<&str> =
        definitions.iter().map(|(_, value)| value).chain([&r0]).flat_map(Expr::names).map(|(name, _)| name).collect();
    let classes = model.class_ids().filter(|&class| used.contains(&model.classes[class].name.as_str())).collect();
    Formula { r0, definitions, classes }
}

impl Formula {
    fn agrees(&self, setup: &Setup, (parameters, near): &(Vec<f64>, Linearized)) -> bool {
        near.r0().is_ok_and(|r0| (self.value(setup.model, parameters, &near.state) - r0).abs() <= 1e-9 * r0 + 1e-300)
    }

    fn value(&self, model: &Compiled, parameters: &[f64], state: &[f64]) -> f64 {
        let classes = model.classes.iter().map(|class| class.name.as_str()).zip(state.iter().copied());
        let mut known: Vec<(&str, f64)> =
            model.parameters.iter().map(|p| p.name.as_str()).zip(parameters.iter().copied()).chain(classes).collect();
        let evaluate = |expr: &Expr, known: &[(&str, f64)]| {
            expr.evaluate(&mut |name| known.iter().find(|pair| same(pair.0, name)).map_or(f64::NAN, |pair| pair.1))
        };
        self.definitions.iter().for_each(|(name, value)| known.push((name, evaluate(value, &known))));
        evaluate(&self.r0, &known)
    }
}

#[cfg(test)]
mod tests {
    use rnought_model::Model;

    use super::*;
    use crate::analysis::{disease_free, r0};

    #[test]
    fn every_built_in_formula_agrees_with_r0_at_random_values() {
        let mut random = Random::new(1, 1);
        for entry in &rnought_catalog::catalog().models {
            let model = Model::parse(&entry.text).unwrap();
            let (mut setup, mut checked) = (model.setup(), 0);
            if setup.model.is_periodic() {
                assert!(r0_formula(&setup).is_none(), "a periodic R₀ has no formula");
                continue;
            }
            let Some(formula) = r0_formula(&setup) else {
                // The radius of a larger matrix has no closed form.
                assert!(!setup.model.groups.is_empty() || !setup.model.diseases.is_empty(), "{}", entry.name);
                continue;
            };
            for _ in 0..200 {
                setup.parameters = setup
                    .model
                    .parameters
                    .iter()
                    .map(|p| p.range.0 + (p.range.1 - p.range.0) * random.uniform())
                    .collect();
                let Ok(r0) = r0(&setup) else { continue };
                let value = formula.value(setup.model, &setup.parameters, &disease_free(&setup).unwrap());
                assert!((value - r0).abs() < 1e-9 * r0, "{}: {value} against {r0}", entry.name);
                checked += 1;
            }
            assert!(checked > 30, "{}", entry.name);
        }
    }
}
