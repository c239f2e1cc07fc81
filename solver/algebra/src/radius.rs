//! R₀: the largest of the spectral radii of the next-generation matrix's irreducible blocks.

use rnought_api::ClassId;
use rnought_api::protocol::{Found, InfectionRoute, Radius};
use rnought_expr::{Binary, Unary};
use rnought_numerics::analysis::Linearized;
use rnought_numerics::eigenvalues;

use crate::exact::matrix::{self, Matrix, blocks_of, pick};
use crate::exact::{Label, Meaning, Operation, Ratio, Sign, Symbols, Var};
use crate::generations::{Linear, Solved, numerical};
use crate::system::{System, gap};
use crate::writer::{FREE, PLAIN, Writer};

const PART: Label = Label::Numbered(&["R"]);
const ENTRY: [&str; 3] = ["K", "G", "M"];

pub struct Reproduction {
    pub r0: Var,
    pub blocks: Vec<Block>,
}

pub struct Block {
    /// The rows of F and V that its new infections enter.
    pub rows: Vec<usize>,
    pub var: Var,
    /// The radius to the power `steps` is `power`, where that is rational.
    pub steps: i32,
    pub power: Option<Ratio>,
    /// Each class, with the infections that are caused while in it.
    pub routes: Vec<(ClassId, Var)>,
    /// Weights that add up to 1, each with a rational function. The radius's elasticity is the weighted mean of theirs, over `steps`.
    pub parts: Vec<(Ratio, Ratio)>,
    /// Its left Perron vector.
    pub left: Option<Vec<Ratio>>,
}

impl Block {
    pub fn numerical(&self, near: &Linearized) -> Option<f64> {
        Some(
            eigenvalues(&numerical(near, &self.rows)?)?
                .iter()
                .map(|value| value.re.hypot(value.im))
                .fold(0.0, f64::max),
        )
    }

    /// The same value as q·(1 − R^steps), if q is of one sign. It gives q and that whole.
    pub fn by_threshold(&self, symbols: &Symbols, ratio: &Ratio) -> Option<(Ratio, Ratio)> {
        let one = Ratio::from(1.0);
        let quotient = ratio / &(&one - self.power.as_ref()?);
        let is_short = |meaning: &Meaning| matches!(meaning, Meaning::Named { label, .. } if *label == Label::SHORT);
        let tries: [&dyn Fn(&Meaning) -> bool; 3] = [&|_| false, &is_short, &|_| true];
        let rest = tries.into_iter().find_map(|opens| {
            let sums = quotient
                .part(|factor, _| factor.len() > 1 && symbols.sign(&Ratio::factor(factor.clone())) == Sign::Unknown);
            let rest = &(&quotient / &sums) * &symbols.unfolded(&sums, &|_, symbol| opens(&symbol.meaning));
            symbols.sign(&rest).is_never_zero().then(|| symbols.simplest(&rest))
        })?;
        let whole = &rest * &Ratio::factor((&one - &Ratio::from(self.var).pow(self.steps)).numerator());
        Some((rest, whole))
    }
}

fn has_rank_one(symbols: &Symbols, matrix: &Matrix) -> bool {
    let mut places = (1..matrix.len()).flat_map(|row| (1..matrix.len()).map(move |column| (row, column)));
    let minor =
        |row: usize, column: usize| &(&matrix[0][0] * &matrix[row][column]) - &(&matrix[row][0] * &matrix[0][column]);
    !matrix[0][0].is_zero() && places.all(|(row, column)| symbols.vanishes(&minor(row, column)))
}

/// If infection goes round a cycle of kinds, as from host to vector and back: its length, and the matrix of a whole round.
fn round(matrix: &Matrix) -> (i32, Matrix) {
    let size = matrix.len();
    let leads = |from: usize, to: usize| !matrix[to][from].is_zero();
    let mut depth = vec![None; size];
    depth[0] = Some(0);
    for (step, from, to) in
        (0..size).flat_map(|step| (0..size * size).map(move |pair| (step, pair / size, pair % size)))
    {
        if depth[from] == Some(step) && leads(from, to) {
            depth[to].get_or_insert(step + 1);
        }
    }
    let kind = |row: usize, length: usize| depth[row].unwrap_or(0) % length;
    let fits = |&length: &usize| {
        (0..size * size).all(|pair| {
            !leads(pair / size, pair % size) || (kind(pair / size, length) + 1) % length == kind(pair % size, length)
        })
    };
    let length = (2..=size).rev().find(fits).unwrap_or(1);
    let kinds: Vec<Vec<usize>> =
        (0..length).map(|own| (0..size).filter(|&row| kind(row, length) == own).collect()).collect();
    let first = (0..length).min_by_key(|&own| kinds[own].len()).unwrap_or(0);
    let steps = (first..first + length).map(|own| pick(matrix, &kinds[(own + 1) % length], &kinds[own % length]));
    (length as i32, steps.reduce(|so_far, step| matrix::product(&step, &so_far)).unwrap_or_default())
}

fn root(symbols: &Symbols, power: Ratio, steps: i32) -> Ratio {
    match steps {
        1 => power,
        2 => symbols.apply(Operation::OfOne(Unary::Sqrt), vec![power]),
        _ => symbols.apply(Operation::OfTwo(Binary::Power), vec![power, (1.0 / f64::from(steps)).into()]),
    }
}

/// `matrix` is irreducible. Its entries get names if its radius is that of a 2×2 matrix in general.
fn block(system: &System, linear: &Linear, solved: &mut Solved, places: &[usize], label: Label) -> Option<Block> {
    let symbols = &system.symbols;
    let rows: Vec<usize> = places.iter().map(|&place| solved.entered[place]).collect();
    let mut own = pick(&solved.next, places, places);
    let is_general = places.len() > 1 && !has_rank_one(symbols, &own) && round(&own).1.len() > 1;
    if is_general {
        let letter = ENTRY.into_iter().find(|letter| {
            system.model.parameter_named(letter).is_none() && system.model.class_named(letter).is_none()
        });
        for (&row, &column) in places.iter().flat_map(|row| places.iter().map(move |column| (row, column))) {
            let (entry, name) =
                (&mut solved.next[row][column], format!("{}_{}{}", letter.unwrap_or("K"), row + 1, column + 1));
            if symbols.size(entry) > 1 {
                *entry = symbols.name(Label::Single(vec![name]), vec![entry.clone()]).into();
            }
        }
        own = pick(&solved.next, places, places);
    }
    let (steps, whole) = round(&own);
    let mut found = Block { rows, var: Var(0), steps, power: None, routes: Vec::new(), parts: Vec::new(), left: None };
    if has_rank_one(symbols, &whole) {
        let trace = symbols.simplest(&(0..whole.len()).map(|place| whole[place][place].clone()).sum());
        let caused =
            |class: usize| found.rows.iter().map(|&row| &linear.f[row][class] * &solved.inverse[class][row]).sum();
        let routes = (0..linear.classes.len()).map(|class| (linear.classes[class], symbols.simplest(&caused(class))));
        let routes: Vec<(ClassId, Ratio)> = routes.filter(|(_, part)| steps == 1 && !part.is_zero()).collect();
        if routes.len() > 1 {
            found.routes =
                routes.iter().map(|(class, part)| (*class, symbols.name(PART, vec![part.clone()]))).collect();
            found.var = symbols.name(label, found.routes.iter().map(|(_, var)| (*var).into()).collect());
            let share = |var: Var| &Ratio::from(var) / &found.var.into();
            found.parts = found.routes.iter().zip(routes).map(|((_, var), (_, part))| (share(*var), part)).collect();
        } else {
            found.var = symbols.name(label, vec![root(symbols, trace.clone(), steps)]);
            found.parts = vec![(1.0.into(), trace.clone())];
        }
        found.power = Some(symbols.unfolded(&trace, &|_, symbol| {
            is_general && matches!(symbol.meaning, Meaning::Named { label: Label::Single(_), .. })
        }));
    } else {
        let [[a, b], [c, d]] = [0, 1].map(|row| {
            [0, 1].map(|column| match &whole[row][column] {
                entry if symbols.size(entry) > 1 && whole.len() == 2 => {
                    symbols.name(Label::SHORT, vec![entry.clone()]).into()
                }
                entry => entry.clone(),
            })
        });
        let square = symbols.name(Label::Bracket, vec![(&a - &d).pow(2), (&b * &c).scaled(4.0)]);
        let spread = root(symbols, Some(square).filter(|_| whole.len() == 2)?.into(), 2);
        let power = [a.clone(), d.clone(), spread].into_iter().sum::<Ratio>().scaled(0.5);
        found.var = symbols.name(label, vec![root(symbols, power, steps)]);
        // With x² − (a + d)·x + a·d − b·c = 0, the elasticity by a is a·(x − d)/(x·(2x − a − d)), and so on.
        let x = Ratio::from(found.var).pow(steps);
        let below = &x * &(&x.scaled(2.0) - &(&a + &d));
        let weight =
            |above: Ratio| Ratio::from(symbols.name(Label::Numbered(&["w", "omega", "W"]), vec![&above / &below]));
        let open = |entry: &Ratio| entry.as_var().map_or(entry.clone(), |var| symbols.terms(var).into_iter().sum());
        let (across, diagonal) =
            (weight(&b * &c), [(&a, &d), (&d, &a)].map(|(own, other)| (weight(own * &(&x - other)), open(own))));
        found.parts = diagonal.into_iter().chain([(across.clone(), open(&b)), (across, open(&c))]).collect();
    }
    found.left = match &own[..] {
        [_] => Some(vec![1.0.into()]),
        _ if steps == 1 && found.power.is_some() => Some(own[0].iter().map(|entry| entry / &own[0][0]).collect()),
        [first, second] => Some(vec![second[0].clone(), &Ratio::from(found.var) - &first[0]]),
        _ => None,
    };
    Some(found)
}

pub fn derive(system: &System, linear: &Linear, solved: &mut Solved) -> Found<Reproduction> {
    let (symbols, r0) = (&system.symbols, Label::single(&["R0", "R_e", "R_c"]));
    let mut places = blocks_of(&solved.next);
    places.retain(|block| block.len() > 1 || !solved.next[block[0]][block[0]].is_zero());
    places.sort();
    let label = |block: &[usize], solved: &Solved| {
        let class = linear.classes[solved.entered[block[0]]];
        let mut carried = system.model.diseases.iter().filter(|disease| disease.classes.contains(&class));
        match (places.len(), carried.next(), carried.next()) {
            (1, ..) => r0.clone(),
            (_, Some(disease), None) => Label::Single(vec![format!("R_{}", disease.name)]),
            _ => PART,
        }
    };
    let blocks = places.iter().map(|own| {
        let label = label(own, solved);
        block(system, linear, solved, own, label)
    });
    let blocks: Vec<Block> = blocks.collect::<Option<_>>().ok_or_else(gap)?;
    let largest = |a: Ratio, b: Ratio| symbols.apply(Operation::OfTwo(Binary::Max), vec![a, b]);
    let r0 = match &blocks[..] {
        [only] => only.var,
        all => symbols.name(r0, all.iter().map(|block| block.var.into()).reduce(largest).into_iter().collect()),
    };
    system.check_near(|values, near, _| {
        let each = blocks.iter().filter(|_| near.infected == linear.classes);
        let each =
            each.map(|block| [values[block.var.0], block.numerical(near).unwrap_or(f64::NAN), 1e-6 * values[r0.0]]);
        each.chain([[values[r0.0], near.r0().unwrap_or(f64::NAN), 0.0]]).collect()
    })?;
    Ok(Reproduction { r0, blocks })
}

pub fn write(writer: &Writer, linear: &Linear, block: &Block) -> Radius {
    let value = |var: Var| writer.system.present(&var.into());
    let lines =
        [block.var].into_iter().chain(block.routes.iter().map(|(_, var)| *var)).map(|var| writer.define(var, FREE));
    let route = |&(class, var): &(ClassId, Var)| InfectionRoute {
        symbol: writer.symbol(var),
        class: writer.class(class, PLAIN),
        value: value(var),
    };
    Radius {
        formula: writer.shown(lines.collect(), FREE),
        symbol: writer.symbol(block.var),
        entered: writer.classes(block.rows.iter().map(|&row| linear.classes[row])),
        steps: block.steps,
        routes: block.routes.iter().map(route).collect(),
        value: value(block.var),
    }
}
