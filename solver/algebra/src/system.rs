//! A model's equations as rational functions.

use std::collections::HashMap;

use rnought_api::protocol::{Found, Gap};
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Binary, Id, Node};
use rnought_model::{Compiled, Flow, Inputs, Setup};
use rnought_numerics::analysis::Linearized;
use rnought_numerics::simulate::Dynamics;

use crate::exact::{Label, Meaning, Operation, Poly, Ratio, Sign, Symbols, Var, budget};
use crate::samples::{Sample, is_close, samples};

/// The times at which a rate that changes with time is looked at.
const MOMENTS: usize = 257;

/// All the flows of one kind between the same classes.
pub struct Route {
    pub flow: Flow,
    pub flows: Vec<usize>,
    pub rate: Ratio,
    /// Its terms, in the names of the model's `let` lines.
    pub shown: Vec<Ratio>,
}

impl Route {
    /// What it adds to a weighted sum of classes, for each who takes it.
    pub fn gain(&self, weight: impl Fn(ClassId) -> bool) -> f64 {
        self.flow.ends().filter(|(class, _)| weight(*class)).map(|(_, sign)| sign).sum()
    }
}

pub struct System<'s, 'm> {
    pub setup: &'s Setup<'m>,
    pub model: &'m Compiled,
    pub symbols: Symbols,
    pub time: Var,
    pub parameters: Vec<Var>,
    pub classes: Vec<Var>,
    /// The parameters that are taken to be zero.
    pub held: Vec<ParameterId>,
    pub routes: Vec<Route>,
    /// Each `let` that reads a class, with its value.
    pub lets: Vec<(Var, Ratio)>,
    pub samples: Vec<Sample<'m>>,
    /// Whether a formula must have a value at the present values, and not only agree if it has one.
    pub is_strict: bool,
}

impl<'s, 'm> System<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>, held: Vec<ParameterId>) -> Self {
        let (model, symbols) = (setup.model, Symbols::default());
        let time = symbols.given("t", false, false);
        // Sums are written in the order of the variables, which is thus the author's.
        let mut parameters = vec![None; model.parameters.len()];
        for parameter in as_mentioned(model) {
            let (name, value) = (&model.parameters[parameter].name, setup.parameters[parameter]);
            parameters[parameter].get_or_insert_with(|| symbols.given(name, value >= 0.0, false));
        }
        let mut system = Self {
            classes: model.classes.iter().map(|class| symbols.given(&class.name, true, true)).collect(),
            parameters: parameters.into_iter().flatten().collect(),
            samples: samples(setup, &held),
            routes: Vec::new(),
            lets: Vec::new(),
            is_strict: false,
            setup,
            model,
            symbols,
            time,
            held,
        };
        system.read_flows();
        system
    }

    fn read_flows(&mut self) {
        let (model, mut names) = (self.model, HashMap::new());
        let rates: Vec<Id> = model.flows.iter().map(|flow| flow.rate).collect();
        let read = model.graph.below(&rates);
        let open = self.of_graph(&rates, &names, true);
        for definition in model.definition_order.iter().map(|&place| &model.definitions[place]) {
            let [value, shown] =
                [&HashMap::new(), &names].map(|names| self.of_graph(&[definition.value], names, false).remove(0));
            let is_sum_of_classes =
                value.as_poly().is_some_and(|sum| sum.terms().all(|(own, by)| by == 1.0 && own.0.len() == 1));
            let is_of_use = read.contains(&definition.value) || is_sum_of_classes;
            if is_of_use && value.is_finite() && !self.symbols.is_constant(&value) && value.as_var().is_none() {
                let var = self.symbols.name(Label::Own(definition.name.clone()), vec![shown]);
                names.insert(definition.value, var);
                self.lets.push((var, value));
            }
        }
        let shown = self.of_graph(&rates, &names, false);
        let key = |flow: &Flow| (flow.from, flow.to, flow.new_infection);
        for (index, flow) in model.flows.iter().enumerate() {
            let flows: Vec<usize> = (0..rates.len()).filter(|&other| key(&model.flows[other]) == key(flow)).collect();
            if flows[0] == index {
                let rate = self.symbols.simplest(&self.assuming(&flows.iter().map(|&flow| open[flow].clone()).sum()));
                let mut shown: Vec<Ratio> = flows.iter().map(|&flow| shown[flow].clone()).collect();
                if self.symbols.size(&rate) <= shown.iter().map(|term| self.symbols.size(term)).sum() {
                    shown = vec![self.with_lets(&rate)];
                }
                self.routes.push(Route { flow: flow.clone(), flows, rate, shown });
            }
        }
    }

    /// With `names` for some nodes. A difference that multiplies, such as 1 − ε, stays closed if it is known to be positive,
    /// or if that may be assumed.
    pub fn of_graph(&self, roots: &[Id], names: &HashMap<Id, Var>, assumes: bool) -> Vec<Ratio> {
        let (graph, inputs) = (&self.model.graph, self.model.inputs());
        let mut known: HashMap<Id, Ratio> = HashMap::new();
        for id in graph.below(roots) {
            let closed = |id: Id| match assumes {
                true => self.assuming(&known[&id]),
                false => self.symbols.refolded(&known[&id]),
            };
            let value = match graph.node(id) {
                _ if let Some(&var) = names.get(&id) => var.into(),
                Node::Constant(bits) => f64::from_bits(bits).into(),
                Node::Input(Inputs::TIME) => self.time.into(),
                Node::Input(input) => match (inputs.as_class(input), inputs.as_parameter(input)) {
                    (Some(class), _) => self.class(class),
                    (_, Some(parameter)) if self.held.contains(&parameter) => Ratio::default(),
                    (_, Some(parameter)) => self.parameters.get(parameter.0).map_or(f64::NAN.into(), |&var| var.into()),
                    _ => f64::NAN.into(),
                },
                Node::Unary(op, a) => self.symbols.apply(Operation::OfOne(op), vec![known[&a].clone()]),
                Node::Binary(op @ (Binary::Multiply | Binary::Divide), a, b) => {
                    self.symbols.apply(Operation::OfTwo(op), vec![closed(a), closed(b)])
                }
                Node::Binary(op, a, b) => {
                    self.symbols.apply(Operation::OfTwo(op), vec![known[&a].clone(), known[&b].clone()])
                }
            };
            known.insert(id, value);
        }
        roots.iter().map(|root| known[root].clone()).collect()
    }

    /// With each sum of parameters whose sign is not known taken to have the sign that it has at the usual values.
    pub fn assuming(&self, ratio: &Ratio) -> Ratio {
        self.assuming_as(Label::Bracket, ratio)
    }

    pub fn assuming_as(&self, label: Label, ratio: &Ratio) -> Ratio {
        let symbols = &self.symbols;
        symbols.refolded(ratio).mapped(|factor| {
            let own = Ratio::factor(factor.clone());
            if factor.len() < 2 || symbols.varies(factor) || symbols.sign(&own) != Sign::Unknown {
                return None;
            }
            let sign = self.usual_sign(&own)?;
            Some(Ratio::from(symbols.assume(label.clone(), vec![Ratio::factor(factor.scaled(sign))])).scaled(sign))
        })
    }

    /// `None` if it has both signs over the time span.
    pub fn usual_sign(&self, ratio: &Ratio) -> Option<f64> {
        let times = if self.symbols.reads(ratio).contains(&self.time) { self.setup.times(MOMENTS) } else { vec![0.0] };
        self.samples.iter().skip(self.first_usual()).find_map(|sample| {
            let values: Vec<f64> =
                times.iter().map(|&time| ratio.value(&self.values(&sample.parameters, time, &[]))).collect();
            let has = |sign: f64| values.iter().any(|value| sign * value > 1e-14);
            (has(1.0) || has(-1.0)).then(|| [1.0, -1.0].into_iter().find(|&sign| !has(-sign)))
        })?
    }

    /// The present values, unless only others have an R₀.
    fn first_usual(&self) -> usize {
        self.samples.iter().position(|sample| sample.near.is_ok()).unwrap_or(0)
    }

    pub fn usual(&self) -> &Sample<'m> {
        &self.samples[self.first_usual()]
    }

    pub fn class(&self, class: ClassId) -> Ratio {
        self.classes[class].into()
    }

    pub fn as_class(&self, var: Var) -> Option<ClassId> {
        self.classes.iter().position(|own| *own == var).map(ClassId)
    }

    /// Whether it is an unknown that the model lacks, such as a force of infection.
    pub fn is_extra(&self, var: Var) -> bool {
        var.0 > self.parameters.len() + self.classes.len() && matches!(self.symbols.get(var).meaning, Meaning::Given(_))
    }

    pub fn is_infected(&self, class: ClassId) -> bool {
        self.model.classes[class].infected
    }

    /// People and pathogens, but no tally.
    pub fn living(&self) -> Vec<ClassId> {
        let people = self.model.people();
        self.model.class_ids().filter(|class| people.contains(class) || self.is_infected(*class)).collect()
    }

    pub fn sum_of(&self, classes: &[ClassId]) -> Ratio {
        classes.iter().map(|&class| self.class(class)).sum()
    }

    /// The rate of change of a sum of classes, route by route.
    pub fn slope_terms(&self, classes: &[ClassId], rate: impl Fn(&Route) -> Ratio) -> Vec<Ratio> {
        let gains = self.routes.iter().map(|route| (route, route.gain(|class| classes.contains(&class))));
        gains.filter(|(_, gain)| *gain != 0.0).map(|(route, gain)| rate(route).scaled(gain)).collect()
    }

    /// The same, as it is shown.
    pub fn shown_terms(&self, classes: &[ClassId]) -> Vec<Ratio> {
        let terms = |route: &Route| {
            let gain = route.gain(|class| classes.contains(&class));
            route.shown.iter().map(|term| term.scaled(gain)).collect::<Vec<_>>()
        };
        self.routes.iter().flat_map(terms).filter(|term| !term.is_zero()).collect()
    }

    pub fn slope(&self, classes: &[ClassId]) -> Ratio {
        self.slope_terms(classes, |route| route.rate.clone()).into_iter().sum()
    }

    /// With what `value` gives for a class.
    pub fn at(&self, ratio: &Ratio, value: impl Fn(ClassId) -> Option<Ratio>) -> Ratio {
        self.symbols.substituted(ratio, &|var| value(self.as_class(var)?))
    }

    pub fn without(&self, ratio: &Ratio, is_empty: impl Fn(ClassId) -> bool) -> Ratio {
        self.at(ratio, |class| is_empty(class).then(Ratio::default))
    }

    /// With the rates that change with time taken at the start.
    pub fn frozen(&self, ratio: &Ratio) -> Ratio {
        let open = self.symbols.unfolded(ratio, &|_, symbol| symbol.reads.contains(&self.time));
        self.symbols.with(&open, self.time, &self.setup.span.0.into())
    }

    /// A constant, plus a constant times each class.
    pub fn is_affine(&self, ratio: &Ratio) -> bool {
        let varying = ratio.part(|factor, _| self.symbols.varies(factor));
        let is_linear = |vars: &[Var]| {
            let mut varying = vars.iter().filter(|&&var| self.symbols.get(var).varies);
            varying.next().is_none_or(|&var| self.as_class(var).is_some()) && varying.next().is_none()
        };
        ratio.is_finite()
            && varying.as_poly().is_some_and(|sum| sum.terms().all(|(monomial, _)| is_linear(&monomial.0)))
    }

    /// With the name of a `let` for each factor that is one.
    pub fn with_lets(&self, ratio: &Ratio) -> Ratio {
        ratio.mapped(|factor| {
            self.lets.iter().find_map(|(var, value)| {
                let multiple = &Ratio::factor(factor.clone()) / value;
                Some(Ratio::from(*var).scaled(multiple.as_number().filter(|_| factor.len() > 1)?))
            })
        })
    }

    /// Whether every rate is made of arithmetic and smooth functions of the classes.
    pub fn is_smooth(&self) -> bool {
        use rnought_expr::Unary::{Cos, Exp, Sin, Tanh};
        let read = self.routes.iter().flat_map(|route| self.symbols.reads(&route.rate));
        read.map(|var| self.symbols.get(var)).all(|symbol| match symbol.meaning {
            Meaning::Call(operation, _) => {
                !symbol.varies || matches!(operation, Operation::OfOne(Cos | Exp | Sin | Tanh))
            }
            _ => true,
        })
    }

    pub fn is_unknown(&self, factor: &Poly) -> bool {
        self.symbols.sign(&Ratio::factor(factor.clone())) == Sign::Unknown
    }

    /// The value of every variable.
    pub fn values(&self, parameters: &[f64], time: f64, state: &[f64]) -> Vec<f64> {
        self.values_with(parameters, time, state, &[])
    }

    pub fn values_with(&self, parameters: &[f64], time: f64, state: &[f64], more: &[(Var, f64)]) -> Vec<f64> {
        let given = (self.parameters.iter().zip(parameters)).chain(self.classes.iter().zip(state));
        let mut table = vec![f64::NAN; 1 + self.parameters.len() + self.classes.len()];
        given.chain([(&self.time, &time)]).for_each(|(var, value)| table[var.0] = *value);
        let other = |var: Var| more.iter().find(|(own, _)| *own == var).map_or(f64::NAN, |(_, value)| *value);
        self.symbols.values(|var| table.get(var.0).copied().unwrap_or_else(|| other(var)))
    }

    /// At a sample's disease-free state.
    pub fn values_near(&self, sample: &Sample) -> Option<Vec<f64>> {
        Some(self.values(&sample.parameters, self.setup.span.0, &sample.near.as_ref().ok()?.state))
    }

    /// What a formula comes to at the present values, if R₀ is defined there.
    pub fn present(&self, ratio: &Ratio) -> Option<f64> {
        Some(ratio.value(&self.values_near(&self.samples[0])?)).filter(|value| value.is_finite())
    }

    /// Each class's rate of change as the solver has it, with the sum of its flows' sizes.
    pub fn balance(&self, parameters: &[f64], time: f64, state: &[f64]) -> Vec<(f64, f64)> {
        Dynamics::new(self.model, parameters).balance(time, state)
    }

    /// `pairs` gives the value of each formula at a sample, with the number that it should be and the scale of that number's
    /// rounding. A sample at which it gives none does not count.
    pub fn check(&self, pairs: impl Fn(&Sample<'m>) -> Option<Vec<[f64; 3]>>) -> Found<()> {
        let mut agreeing = 0;
        for (place, sample) in self.samples.iter().enumerate() {
            let Some(pairs) = pairs(sample) else { continue };
            let is_excused = |formula: f64| place == 0 && !self.is_strict && !formula.is_finite();
            if !pairs.iter().all(|&[formula, number, scale]| is_close(formula, number, scale) || is_excused(formula)) {
                return Err(gap());
            }
            agreeing += usize::from(place > 0);
        }
        if agreeing >= 2 { Ok(()) } else { Err(gap()) }
    }

    /// The same, at each disease-free state.
    pub fn check_near(&self, pairs: impl Fn(&[f64], &Linearized<'m>, &Sample<'m>) -> Vec<[f64; 3]>) -> Found<()> {
        self.check(|sample| Some(pairs(&self.values_near(sample)?, sample.near.as_ref().ok()?, sample)))
    }
}

/// Those of transmission first, and those of recruitment last. Some come twice.
fn as_mentioned(model: &Compiled) -> impl Iterator<Item = ParameterId> {
    let mut flows: Vec<&Flow> = model.flows.iter().collect();
    flows.sort_by_key(|flow| (!flow.new_infection, flow.from.is_none()));
    let names = flows.into_iter().flat_map(|flow| flow.written.names()).flat_map(|(name, _)| {
        let defined = model.definitions.iter().find(|definition| definition.name == name);
        defined.map_or(vec![name], |own| own.written.names().into_iter().map(|(name, _)| name).collect())
    });
    names.filter_map(|name| model.parameter_named(name)).chain(model.parameter_ids())
}

/// Why the algebra gave nothing.
pub fn gap() -> Gap {
    if budget::is_spent() { Gap::TooLong } else { Gap::NotFound }
}
