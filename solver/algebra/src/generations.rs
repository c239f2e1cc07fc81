//! F, V and the next-generation matrix (van den Driessche and Watmough, 2002).

use std::collections::HashMap;

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{Found, Shown};
use rnought_expr::Id;
use rnought_numerics::analysis::Linearized;

use crate::disease_free::Free;
use crate::exact::matrix::{self, Matrix, from_fn, pick};
use crate::exact::{Label, Ratio};
use crate::system::{System, gap};
use crate::writer::{FREE, Writer};

/// A larger V⁻¹ is too much to read.
const LARGEST_INVERSE: usize = 4;

pub struct Linear {
    /// The class of each row: the infected, but for those that nobody leaves and that infect nobody.
    pub classes: Vec<ClassId>,
    pub f: Matrix,
    pub v: Matrix,
    /// The same over every infected class.
    pub whole: [Matrix; 2],
    /// The derivative of each route by each infected class.
    pub by_route: Matrix,
}

pub struct Solved {
    pub inverse: Matrix,
    /// The rows that new infections enter, and F·V⁻¹ among them.
    pub entered: Vec<usize>,
    pub next: Matrix,
}

fn pairs(formulas: &Matrix, numbers: &DMatrix<f64>, values: &[f64]) -> Vec<[f64; 3]> {
    if numbers.nrows() != formulas.len() {
        return vec![[0.0, 1.0, 0.0]];
    }
    let entries = (0..formulas.len()).flat_map(|row| (0..formulas.len()).map(move |column| (row, column)));
    entries
        .map(|(row, column)| [formulas[row][column].value(values), numbers[(row, column)], 1e-6 * numbers.amax()])
        .collect()
}

pub fn derive(system: &System, free: &Free) -> Found<Linear> {
    let (model, symbols, infected) = (system.model, &system.symbols, system.model.infected());
    let partials = &model.disease_free.by_infected;
    let values =
        system.of_graph(&partials.iter().map(|partial| partial.value).collect::<Vec<Id>>(), &HashMap::new(), false);
    let by_route = from_fn(system.routes.len(), infected.len(), |route, column| {
        let own = partials
            .iter()
            .zip(&values)
            .filter(|(own, _)| own.class == infected[column] && system.routes[route].flows.contains(&own.flow));
        symbols.simplest(&own.map(|(_, value)| free.at(system, value)).sum())
    });
    let terms = |row: usize, column: usize, of_f: bool| {
        let term = |(route, slopes): (&crate::system::Route, &Vec<Ratio>)| {
            let ends = route
                .flow
                .ends()
                .filter(|(class, sign)| *class == infected[row] && of_f == (route.flow.new_infection && *sign > 0.0));
            slopes[column].scaled(ends.map(|(_, sign)| if of_f { sign } else { -sign }).sum())
        };
        system.routes.iter().zip(&by_route).map(term).filter(|term| !term.is_zero()).collect::<Vec<_>>()
    };
    let size = infected.len();
    let exits: Vec<Ratio> = (0..size).map(|row| exit(system, terms(row, row, false))).collect();
    let entry = |row, column, of_f| symbols.simplest(&terms(row, column, of_f).into_iter().sum());
    let mut f = from_fn(size, size, |row, column| entry(row, column, true));
    let v =
        from_fn(size, size, |row, column| if row == column { exits[row].clone() } else { entry(row, column, false) });
    // Whatever is in F stands again in all that follows.
    symbols.name_repeats(1, f.iter_mut().flatten());

    let classes =
        system.samples.iter().rev().find_map(|sample| sample.near.as_ref().ok()).ok_or_else(gap)?.infected.clone();
    let rows: Vec<usize> = (0..size).filter(|&row| classes.contains(&infected[row])).collect();
    let linear = Linear { classes, f: pick(&f, &rows, &rows), v: pick(&v, &rows, &rows), whole: [f, v], by_route };
    system.check(|sample| {
        let (near, values) =
            (sample.near.as_ref().ok().filter(|near| near.infected == linear.classes)?, system.values_near(sample)?);
        Some([pairs(&linear.f, &near.f, &values), pairs(&linear.v, &near.v, &values)].concat())
    })?;
    Ok(linear)
}

/// The rate at which a class is left, as one name. R₀ has a meaning only where it is positive.
fn exit(system: &System, terms: Vec<Ratio>) -> Ratio {
    let symbols = &system.symbols;
    let sum = symbols.simplest(&terms.iter().cloned().sum());
    match &sum.factors[..] {
        _ if !symbols.is_constant(&sum) => sum,
        [(only, 1)] if only.len() > 1 => {
            let label = if only.len() > 2 || only.has_both_signs() { Label::EXIT } else { Label::Bracket };
            symbols.assume(label, vec![sum]).into()
        }
        _ if terms.len() > 1 && sum.factors.iter().any(|(_, power)| *power < 0) => {
            symbols.assume(Label::EXIT, terms).into()
        }
        _ => system.assuming(&sum),
    }
}

pub fn solve(system: &System, linear: &Linear) -> Found<Solved> {
    let (symbols, size) = (&system.symbols, linear.classes.len());
    let mut rows = from_fn(size, 2 * size, |row, column| {
        linear.v[row].get(column).cloned().unwrap_or(f64::from(column == size + row).into())
    });
    // V is a non-singular M-matrix exactly where its pivots are positive.
    let pivots = matrix::eliminate(&mut rows);
    if pivots.iter().any(|pivot| pivot.is_zero() || !pivot.is_finite()) {
        return Err(gap());
    }
    pivots.iter().for_each(|pivot| _ = system.assuming_as(Label::EXIT, &symbols.simplest(pivot)));
    let mut inverse = from_fn(size, size, |row, column| symbols.simplest(&rows[row][size + column]));
    let leads = |row: usize| system.model.infectious.contains(&linear.classes[row]);
    symbols.name_repeats(2, inverse.iter_mut().enumerate().filter(|(row, _)| leads(*row)).flat_map(|(_, row)| row));

    let entered: Vec<usize> = (0..size).filter(|&row| linear.f[row].iter().any(|entry| !entry.is_zero())).collect();
    let all: Vec<usize> = (0..size).collect();
    let next = matrix::product(&pick(&linear.f, &entered, &all), &pick(&inverse, &all, &entered));
    let next = next.iter().map(|row| row.iter().map(|entry| symbols.simplest(entry)).collect()).collect();
    let solved = Solved { inverse, entered, next };
    system.check(|sample| {
        let (near, values) =
            (sample.near.as_ref().ok().filter(|near| near.infected == linear.classes)?, system.values_near(sample)?);
        let inverse = pairs(&solved.inverse, &near.v.clone().try_inverse()?, &values);
        Some([inverse, pairs(&solved.next, &numerical(near, &solved.entered)?, &values)].concat())
    })?;
    Ok(solved)
}

/// F·V⁻¹ among some rows.
pub fn numerical(near: &Linearized, rows: &[usize]) -> Option<DMatrix<f64>> {
    let whole = &near.f * near.v.clone().try_inverse()?;
    rows.iter().all(|&row| row < whole.nrows()).then(|| whole.select_rows(rows).select_columns(rows))
}

impl Linear {
    /// The rows that are shown: those of the classes that can lead to a new infection, or that one enters.
    pub fn leading(&self, system: &System) -> Vec<usize> {
        let is_entered = self.f.iter().map(|row| row.iter().any(|entry| !entry.is_zero()));
        let mut is_shown: Vec<bool> =
            is_entered.zip(&self.classes).map(|(own, class)| own || system.model.infectious.contains(class)).collect();
        if !is_shown.contains(&true) {
            is_shown.fill(true);
        }
        (0..is_shown.len()).filter(|&row| is_shown[row]).collect()
    }

    /// Whether F has no negative entry, and V none that is positive off its diagonal.
    pub fn has_signs(&self, system: &System) -> bool {
        let mut entries = (0..self.f.len()).flat_map(|row| (0..self.f.len()).map(move |column| (row, column)));
        let holds = |entry: &Ratio| system.symbols.sign(entry).is_at_least_zero();
        entries.all(|(row, column)| holds(&self.f[row][column]) && (row == column || holds(&-&self.v[row][column])))
    }
}

pub fn write_linear(writer: &Writer, linear: &Linear) -> Shown {
    let rows = linear.leading(writer.system);
    let lines = [("!F", ["F", "f"], &linear.f), ("!V", ["V", "v"], &linear.v)].map(|(left, letters, matrix)| {
        writer.matrix(Typeset::of(left, &[]), &letters, &pick(matrix, &rows, &rows), FREE)
    });
    writer.shown(lines.into(), FREE)
}

pub fn write_solved(writer: &Writer, linear: &Linear, solved: &Solved) -> Shown {
    let (rows, mut lines) = (linear.leading(writer.system), Vec::new());
    if (2..=LARGEST_INVERSE).contains(&rows.len()) {
        lines.push(writer.matrix(Typeset::of("!V^{−1}", &[]), &["W", "U"], &pick(&solved.inverse, &rows, &rows), FREE));
    }
    if solved.next.len() > 1 {
        lines.push(writer.matrix(Typeset::of("!K", &[]), &["K", "G", "M"], &solved.next, FREE));
    } else if !lines.is_empty() {
        let entry = |row: usize, column: usize| {
            let routes = rows.iter().map(|&by| &linear.f[rows[row]][by] * &solved.inverse[by][rows[column]]);
            let routes: Vec<Ratio> = routes.filter(|route| !route.is_zero()).collect();
            if routes.len() > 1 {
                writer.system.symbols.name(Label::Bracket, routes).into()
            } else {
                routes.into_iter().sum()
            }
        };
        let whole = from_fn(rows.len(), rows.len(), entry);
        lines.push(writer.matrix(Typeset::of("!F !V^{−1}", &[]), &["K", "G", "M"], &whole, FREE));
    }
    writer.shown(lines, FREE)
}
