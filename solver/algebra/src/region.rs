//! The rate of change of each population, and the bounded region that follows.

use rnought_api::ClassId;
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::{self as api, Found, Region};
use rnought_expr::Binary;

use crate::disease_free::{Free, joined, starting_total};
use crate::exact::matrix::blocks_of;
use crate::exact::{Label, Meaning, Operation, Ratio, Sign, Var};
use crate::generations::{Linear, Solved};
use crate::system::System;
use crate::writer::{PLAIN, Writer, is_letter, name};

pub struct Population {
    pub classes: Vec<ClassId>,
    pub total: Var,
    slope: Vec<Ratio>,
    pub bound: Bound,
}

pub enum Bound {
    /// These two have the total at the start.
    Constant(Ratio),
    NeverRises(Ratio),
    /// The slope of `sum` is negative above the `level`, and at most the `terms` if there are any. `sum` is the total, or a weighted
    /// sum with its slope.
    Below {
        sum: Var,
        slope: Option<Vec<Ratio>>,
        terms: Vec<Ratio>,
        level: Ratio,
    },
    NotFound,
}

impl Population {
    /// What is bounded, and by what.
    pub fn limit(&self) -> Option<(Var, &Ratio)> {
        match &self.bound {
            Bound::Constant(level) | Bound::NeverRises(level) => Some((self.total, level)),
            Bound::Below { sum, level, .. } => Some((*sum, level)),
            Bound::NotFound => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.bound, Bound::Constant(_))
    }
}

pub fn derive(system: &System, free: Option<&Free>, generations: Option<(&Linear, &Solved)>) -> Found<Vec<Population>> {
    let (symbols, everyone) = (&system.symbols, system.living());
    let mut groups = joined(system, &everyone, |_| true);
    // The model's own sum, such as N, may take in classes that no flow joins, or a whole population that its births follow.
    for (_, value) in system.lets.iter().filter(|(_, value)| system.is_affine(value)) {
        let (inside, outside): (Vec<Vec<ClassId>>, _) =
            groups.iter().cloned().partition(|group| value.vars().contains(&system.classes[group[0]]));
        let mut all = inside.concat();
        all.sort();
        if inside.len() > 1 && (&system.sum_of(&all) / value).as_number() == Some(1.0) {
            groups = [vec![all], outside].concat();
        }
    }
    groups.sort();
    let is_short = |var: &Var| match &symbols.get(*var).meaning {
        Meaning::Named { label: Label::Own(name), .. } => is_letter(name),
        _ => true,
    };
    let mut populations: Vec<Population> = Vec::new();
    for classes in &groups {
        let sum = system.sum_of(classes);
        let label = if groups.len() == 1 { Label::single(&["N", "M", "P"]) } else { Label::Numbered(&["N", "M", "P"]) };
        let total = system.with_lets(&sum).as_var().filter(is_short).unwrap_or_else(|| symbols.name(label, vec![sum]));
        let slope = symbols.simplest(&system.slope(classes));
        let bound = bound(system, classes, total, &slope, &populations, free)
            .or_else(|| weighted(system, classes, generations.filter(|_| !system.model.people_depend_on_time())?))
            .unwrap_or(Bound::NotFound);
        populations.push(Population {
            slope: shown_slope(system, classes, total, &slope),
            classes: classes.clone(),
            total,
            bound,
        });
    }
    system.check(|sample| {
        let values = system.values(&sample.parameters, sample.time, &sample.state);
        let balance = system.balance(&sample.parameters, sample.time, &sample.state);
        let pair = |own: &Population| {
            let (slope, turnover) =
                own.classes.iter().fold((0.0, 0.0), |sum, &class| (sum.0 + balance[class].0, sum.1 + balance[class].1));
            [own.slope.iter().map(|term| term.value(&values)).sum(), slope, turnover]
        };
        Some(populations.iter().map(pair).collect())
    })?;
    Ok(populations)
}

/// What each class loses to the outside for each member, by the routes that are linear.
fn losses(system: &System, whole: &[ClassId], classes: &[ClassId]) -> Vec<Ratio> {
    let linear = system
        .slope_terms(whole, |route| if system.is_affine(&route.rate) { route.rate.clone() } else { Ratio::default() });
    let loss = |&class: &ClassId| {
        -&linear.iter().map(|term| system.symbols.derivative(term, system.classes[class])).sum::<Ratio>()
    };
    classes.iter().map(loss).collect()
}

/// As Λ − μ·N − α·A, where that is shorter.
fn shown_slope(system: &System, classes: &[ClassId], total: Var, slope: &Ratio) -> Vec<Ratio> {
    let symbols = &system.symbols;
    if !system.is_affine(slope) {
        return system.shown_terms(classes);
    }
    let arrivals = system.without(slope, |_| true);
    let with = |shared: &Ratio| {
        let rest = |class: ClassId| {
            let own = symbols.derivative(slope, system.classes[class]);
            &symbols.simplest(&if classes.contains(&class) { &own + shared } else { own }) * &system.class(class)
        };
        let terms =
            [arrivals.clone(), -&(shared * &total.into())].into_iter().chain(system.model.class_ids().map(rest));
        terms.filter(|term| !term.is_zero()).collect::<Vec<_>>()
    };
    let choices = [Ratio::default()].into_iter().chain(losses(system, classes, classes)).map(|shared| with(&shared));
    choices.min_by_key(|terms| terms.iter().map(|term| symbols.size(term)).sum::<usize>()).unwrap_or_default()
}

/// The least of some rates, if all are positive. Where that does not follow, it is assumed if it is so at the usual values.
fn least(system: &System, rates: Vec<Ratio>) -> Option<Ratio> {
    let (symbols, mut kept) = (&system.symbols, Vec::<Ratio>::new());
    for rate in rates {
        if !kept.iter().any(|own| symbols.sign(&(&rate - own)).is_at_least_zero()) {
            kept.retain(|own| !symbols.sign(&(own - &rate)).is_at_least_zero());
            kept.push(rate);
        }
    }
    let is_steady = |rate: &Ratio| !symbols.reads(rate).contains(&system.time);
    if !kept
        .iter()
        .all(|rate| is_steady(rate) && (symbols.sign(rate) == Sign::Positive || system.usual_sign(rate) == Some(1.0)))
    {
        return None;
    }
    let kept: Vec<Ratio> = kept.iter().map(|rate| system.assuming(rate)).collect();
    let smaller = |a: Ratio, b: Ratio| symbols.apply(Operation::OfTwo(Binary::Min), vec![a, b]);
    kept.into_iter().reduce(smaller).filter(|least| symbols.sign(least) == Sign::Positive)
}

fn bound(
    system: &System,
    classes: &[ClassId],
    total: Var,
    slope: &Ratio,
    earlier: &[Population],
    free: Option<&Free>,
) -> Option<Bound> {
    let (symbols, is_own) = (&system.symbols, |class: ClassId| classes.contains(&class));
    let exceeds = |upper: &Ratio| symbols.sign(&(upper - slope)).is_at_least_zero();
    // The disease-free state may have a name for it already.
    let at_start = || {
        let (start, named) =
            (starting_total(system, classes), free.map(|free| free.at(system, &system.sum_of(classes))));
        named.filter(|named| symbols.unfolded(&(named - &start), &|_, _| true).is_zero()).unwrap_or(start)
    };
    if symbols.vanishes(slope) {
        return Some(Bound::Constant(at_start()));
    } else if exceeds(&Ratio::default()) {
        return Some(Bound::NeverRises(at_start()));
    }
    let is_fixed = |ratio: &Ratio| symbols.is_constant(ratio) && !symbols.reads(ratio).contains(&system.time);
    let linear = || {
        let (arrivals, rates) = (system.without(slope, is_own), losses(system, classes, classes));
        let lost: Ratio = classes.iter().zip(&rates).map(|(&class, rate)| rate * &system.class(class)).sum();
        // What another population sheds is at most what all of it would.
        let rises =
            |class: ClassId| symbols.sign(&symbols.derivative(&arrivals, system.classes[class])).is_at_least_zero();
        let most = system.at(&arrivals, |class| {
            let (sum, level) = earlier
                .iter()
                .find(|other| other.classes.contains(&class))
                .and_then(|own| Some((own, own.limit()?)))
                .map(|(own, (sum, level))| (sum == own.total, level))?;
            (sum && rises(class)).then(|| level.clone())
        });
        let is_sound = exceeds(&(&arrivals - &lost)) && is_fixed(&most) && symbols.sign(&most).is_at_least_zero();
        let rate = least(system, Some(rates).filter(|_| is_sound)?)?;
        Some(Bound::Below {
            sum: total,
            slope: None,
            level: &most / &rate,
            terms: vec![most, -&(&rate * &total.into())],
        })
    };
    // Logistic growth stops at some size. Above a level L, each class x is (L + a surplus)·x/(the sum of them).
    let crowded = |growth: Ratio| {
        let alone = system.without(&growth, |class| is_own(class) && class != classes[0]);
        let [_, rate, crowding] = <[Ratio; 3]>::try_from(alone.by_powers(system.classes[classes[0]])?).ok()?;
        let level = symbols.simplest(&-&(&rate / &crowding));
        let scale = &(&level + &symbols.given("surplus", true, true).into()) / &system.sum_of(classes);
        let above = system.at(slope, |class| is_own(class).then(|| &scale * &system.class(class)));
        let falls =
            is_fixed(&level) && symbols.sign(&level) == Sign::Positive && symbols.sign(&above) == Sign::Negative;
        falls.then_some(Bound::Below { sum: total, slope: None, terms: Vec::new(), level })
    };
    let nonlinear = || {
        system.slope_terms(
            classes,
            |route| if system.is_affine(&route.rate) { Ratio::default() } else { route.rate.clone() },
        )
    };
    linear().or_else(|| crowded(slope.clone())).or_else(|| crowded(nonlinear().into_iter().sum()))
}

/// Where the infected bring in more than they lose, each is weighted by the time that they and those whom they bring will
/// spend infected, T = 1ᵀ·V⁻¹, over that of a new case. A new infection then changes nothing, and the rest is linear.
fn weighted(system: &System, classes: &[ClassId], (linear, solved): (&Linear, &Solved)) -> Option<Bound> {
    let (symbols, size) = (&system.symbols, linear.classes.len());
    let ([entry], (infected, healthy)) =
        (&solved.entered[..], classes.iter().partition::<Vec<ClassId>, _>(|&&class| system.is_infected(class)))
    else {
        return None;
    };
    let is_healthy = |end: Option<ClassId>| end.is_some_and(|class| healthy.contains(&class));
    let is_plain = |route: &crate::system::Route| match route.flow.new_infection {
        true => is_healthy(route.flow.from) && route.flow.to == Some(linear.classes[*entry]),
        false => system.is_affine(&route.rate),
    };
    if infected != linear.classes || !system.routes.iter().all(is_plain) || !linear.has_signs(system) {
        return None;
    }
    let mut times = vec![Ratio::default(); size];
    for block in blocks_of(&linear.v).iter().rev() {
        for &class in block {
            let onward = (0..size).filter(|&row| row != class).map(|row| -&(&linear.v[row][class] * &times[row]));
            let terms = match block.len() {
                1 => vec![&onward.chain([1.0.into()]).sum::<Ratio>() / &linear.v[class][class]],
                _ => solved.inverse.iter().map(|row| row[class].clone()).filter(|entry| !entry.is_zero()).collect(),
            };
            times[class] = symbols
                .name(Label::Single(["T", "tau", "D"].map(|letter| format!("{letter}{}", class + 1)).into()), terms)
                .into();
        }
    }
    let weight = |class: ClassId| {
        infected.iter().position(|own| *own == class).map_or(1.0.into(), |row| &times[row] / &times[*entry])
    };
    let sum = symbols.name(
        Label::single(&["W", "U", "Y"]),
        classes.iter().map(|&class| &weight(class) * &system.class(class)).collect(),
    );
    let of_healthy: Ratio = system
        .slope_terms(&healthy, |route| if route.flow.new_infection { Ratio::default() } else { route.rate.clone() })
        .into_iter()
        .sum();
    let (arrivals, rates) = (system.without(&of_healthy, |_| true), losses(system, &healthy, &healthy));
    let lost = healthy.iter().zip(&rates).map(|(&class, rate)| -&(rate * &system.class(class)));
    let slope: Vec<Ratio> =
        [arrivals.clone()].into_iter().chain(lost).chain([-&(&system.sum_of(&infected) / &times[*entry])]).collect();
    // This fails if the infected ever return to health.
    let checked = system.check(|sample| {
        let values = system.values(&sample.parameters, sample.time, &sample.state);
        let balance = system.balance(&sample.parameters, sample.time, &sample.state);
        let weighted = |part: fn((f64, f64)) -> f64| {
            classes.iter().map(|&class| weight(class).value(&values) * part(balance[class])).sum::<f64>()
        };
        Some(vec![[
            slope.iter().map(|term| term.value(&values)).sum(),
            weighted(|own| own.0),
            weighted(|own| own.1).abs(),
        ]])
    });
    let is_sound = checked.is_ok() && rates.iter().chain(&times).all(|rate| symbols.sign(rate) == Sign::Positive);
    let slowest = least(system, Some(rates).filter(|_| is_sound)?)?;
    let rate = times
        .iter()
        .fold(slowest, |least, time| symbols.call(Operation::OfTwo(Binary::Min), vec![least, time.pow(-1)]));
    let rate = Ratio::from(symbols.name(Label::single(&["m", "kappa", "r"]), vec![rate]));
    Some(Bound::Below {
        sum,
        slope: Some(slope),
        level: &arrivals / &rate,
        terms: vec![arrivals, -&(&rate * &sum.into())],
    })
}

fn at_most(mut math: Math) -> Math {
    let first = &mut math.terms[0];
    *first = [first.mathml.replacen("<mo>=</mo>", "<mo>≤</mo>", 1), first.latex.replacen('=', "\\le", 1)].into();
    math
}

pub fn write(writer: &Writer, populations: &[Population]) -> Region {
    let slope_of = |var: Var| Typeset::of("{d#}÷{dt}", &[&writer.symbol(var)]);
    let one = |own: &Population| {
        let is_class = writer.system.as_class(own.total).is_some();
        let total =
            (!is_class).then(|| writer.line(writer.symbol(own.total), &[writer.system.sum_of(&own.classes)], PLAIN));
        writer.define(own.total, PLAIN);
        let slope = writer
            .shown(total.into_iter().chain([writer.line(slope_of(own.total), &own.slope, PLAIN)]).collect(), PLAIN);
        let bound = match &own.bound {
            Bound::Constant(_) => api::Bound::Constant,
            Bound::NeverRises(_) => api::Bound::NeverRises,
            Bound::NotFound => api::Bound::NotFound,
            Bound::Below { sum, slope, terms, level } => {
                let weights = slope.as_ref().map(|_| writer.shown(vec![writer.define(*sum, PLAIN)], PLAIN));
                let exact = slope.iter().map(|slope| writer.line(slope_of(*sum), slope, PLAIN));
                let lines = exact
                    .chain((!terms.is_empty()).then(|| at_most(writer.line(slope_of(*sum), terms, PLAIN))))
                    .collect();
                let (level, slope) = (writer.inline(level, PLAIN), writer.shown(lines, PLAIN));
                match weights {
                    Some(weights) => api::Bound::Weighted { sum: writer.symbol(*sum), weights, slope, level },
                    None => api::Bound::Below { slope, level },
                }
            }
        };
        api::Population { total: writer.symbol(own.total), slope, bound }
    };
    let written: Vec<api::Population> = populations.iter().map(one).collect();
    let limit = |own: &Population| {
        let (sum, level) = own.limit()?;
        let pattern = if own.is_constant() { "# = #" } else { "# ≤ #" };
        Some(Typeset::of(pattern, &[&writer.symbol(sum), &writer.inline(level, PLAIN)]))
    };
    let name = name(&writer.taken.fresh(&["Omega", "Gamma", "D"]));
    let set = populations.iter().map(limit).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()).map(|limits| {
        let last = limits.len().saturating_sub(1);
        let term = |(place, limit): (usize, &Typeset)| Typeset::of(if place == last { "#›" } else { "#," }, &[limit]);
        let terms = [Typeset::of("= ‹\"no class is negative, and \"", &[])]
            .into_iter()
            .chain(limits.iter().enumerate().map(term));
        writer.shown(vec![Math { left: name.clone(), terms: terms.collect() }], PLAIN)
    });
    Region { populations: written, name, set }
}
