//! The endemic equilibria, as the roots of one polynomial.

mod forces;
mod roots;
mod write;

use rnought_api::ClassId;
use rnought_api::protocol::Found;

pub use roots::Polynomial;
pub use write::write;

use crate::disease_free::{Free, joined};
use crate::eliminate::eliminate;
use crate::exact::{Ratio, Var};
use crate::generations::Linear;
use crate::radius::Block;
use crate::system::{System, gap};

pub struct Equations {
    /// Those that come to rest and may be filled. The `absent` are empty, and the rest only count.
    classes: Vec<ClassId>,
    absent: Vec<ClassId>,
    /// An equilibrium is of this infection if one of these is filled.
    own: Vec<ClassId>,
    /// For each route.
    rates: Vec<Ratio>,
    /// Classes that keep their total, which takes the place of the first one's equation.
    totals: Vec<(Vec<ClassId>, Ratio)>,
}

/// One equation in one unknown.
pub struct Reduced {
    unknown: Var,
    /// Each force of infection, in terms of the classes.
    forces: Vec<(Var, Ratio)>,
    /// The other forces and the classes, each in terms of the unknown and those before it.
    chain: Vec<(Var, Ratio)>,
    equation: Ratio,
    /// Whether no equilibrium was lost on the way.
    is_complete: bool,
}

impl Equations {
    fn new(system: &System, free: &Free, own: Vec<ClassId>, absent: Vec<ClassId>) -> Option<Self> {
        let (symbols, counters) = (&system.symbols, system.model.counters());
        let emptied = |rate: &Ratio| system.without(&free.on_totals(system, rate), |class| absent.contains(&class));
        let rates: Vec<Ratio> = system.routes.iter().map(|route| emptied(&route.rate)).collect();
        let classes: Vec<ClassId> =
            system.model.class_ids().filter(|class| !counters.contains(class) && !absent.contains(class)).collect();
        let mut equations = Self { classes, absent, own, rates, totals: Vec::new() };
        for group in joined(system, &equations.classes, |_| true) {
            if symbols.vanishes(&equations.terms(system, &equations.rates, &group).sum()) {
                let total = free.at(system, &system.sum_of(&group));
                equations.totals.push((group, total));
            }
        }
        let stays_empty =
            |&class: &ClassId| symbols.vanishes(&equations.terms(system, &equations.rates, &[class]).sum());
        equations.absent.iter().all(stays_empty).then_some(equations)
    }

    fn vars(&self, system: &System) -> Vec<Var> {
        self.classes.iter().map(|&class| system.classes[class]).collect()
    }

    fn terms(&self, system: &System, rates: &[Ratio], classes: &[ClassId]) -> impl Iterator<Item = Ratio> {
        system.routes.iter().zip(rates).map(|(route, rate)| rate.scaled(route.gain(|class| classes.contains(&class))))
    }

    /// An equation for each class, in which the rate at which it is left has its name.
    fn balances(&self, system: &System, rates: &[Ratio]) -> Vec<Ratio> {
        let symbols = &system.symbols;
        let balance = |&class: &ClassId| {
            if let Some((group, total)) = self.totals.iter().find(|(group, _)| group[0] == class) {
                return &system.sum_of(group) - total;
            }
            let (own, mut exits, mut others) = (system.class(class), Vec::new(), Vec::new());
            let is_fixed = |rate: &Ratio| {
                symbols.is_constant(rate) && symbols.reads(rate).iter().all(|&var| !system.is_extra(var))
            };
            for term in self.terms(system, rates, &[class]) {
                // A flow such as (k + p·λ)·E has a part of each kind.
                let fixed = symbols.substituted(&(&term / &own), &|var| system.is_extra(var).then(Ratio::default));
                let fixed = if is_fixed(&fixed) { fixed } else { Ratio::default() };
                others.push(&term - &(&fixed * &own));
                exits.push(-&fixed);
            }
            let exit = symbols.simplest(&exits.into_iter().sum());
            others.into_iter().chain([-&(&exit * &own)]).sum()
        };
        self.classes.iter().map(balance).collect()
    }

    /// For rates that are no force on a class, such as a treatment that saturates. It keeps one infected class, and takes all
    /// the others to be filled.
    fn reduce_to_class(&self, system: &System, kept: ClassId) -> Option<Reduced> {
        let (unknown, mut others) = (system.classes[kept], self.vars(system));
        others.retain(|var| *var != unknown);
        let narrow = |equation: &Ratio| equation.part(|factor, _| system.is_unknown(factor));
        let found = eliminate(&system.symbols, self.balances(system, &self.rates), &others, narrow);
        let [equation] = <[Ratio; 1]>::try_from(found.rest).ok().filter(|_| found.chain.len() == others.len())?;
        Some(Reduced { unknown, forces: Vec::new(), chain: found.chain, equation, is_complete: found.is_complete })
    }
}

/// The infected classes that the cases of a block never reach.
pub fn unreached(system: &System, linear: &Linear, block: &Block) -> Vec<ClassId> {
    let (infected, v) = (system.model.infected(), &linear.whole[1]);
    let mut is_reached: Vec<bool> =
        infected.iter().map(|class| block.rows.iter().any(|&row| linear.classes[row] == *class)).collect();
    while let Some(next) =
        (0..v.len()).find(|&to| !is_reached[to] && (0..v.len()).any(|from| is_reached[from] && !v[to][from].is_zero()))
    {
        is_reached[next] = true;
    }
    infected.into_iter().zip(is_reached).filter(|(_, is_reached)| !is_reached).map(|(class, _)| class).collect()
}

/// `None` if there is proved to be no endemic equilibrium.
pub fn derive(
    system: &System,
    (free, linear): (&Free, &Linear),
    block: Option<&Block>,
    absent: Vec<ClassId>,
) -> Found<Option<Polynomial>> {
    let own =
        block.map_or(system.model.infected(), |block| block.rows.iter().map(|&row| linear.classes[row]).collect());
    let equations = Equations::new(system, free, own, absent).ok_or_else(gap)?;
    let polynomial = |reduced: Reduced| Polynomial::new(system, &equations, reduced, block);
    let by_class = || {
        let infectious = equations.classes.iter().filter(|class| system.model.infectious.contains(class));
        infectious.rev().take(3).find_map(|&kept| polynomial(equations.reduce_to_class(system, kept)?))
    };
    match forces::reduce(system, &equations) {
        Some(None) => roots::is_all_found(system, &equations, &[]).then_some(None).ok_or_else(gap),
        reduced => reduced.flatten().and_then(polynomial).or_else(by_class).map(Some).ok_or_else(gap),
    }
}
