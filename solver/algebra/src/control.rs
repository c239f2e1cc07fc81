//! Pontryagin's conditions (Lenhart and Workman, 2007), in the brackets and the names of the model's own text.

use std::collections::HashMap;

use rnought_api::error::ControlError;
use rnought_api::name::same;
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::{Effort, Law, OptimalControl, Optimality, Prices};
use rnought_api::{ClassId, Error};
use rnought_expr::{Binary, Id, Node};
use rnought_model::Setup;
use rnought_model::symbolic::{Factor, Shape, Sum, Term};
use rnought_model::syntax::{Expr, Form, Function};
use rnought_numerics::control::Problem;
use rnought_numerics::random::Random;

use crate::samples::is_close;
use crate::writer::{Names, line, name, typeset};

const SAMPLES: usize = 3;

/// Reads the nodes of a problem's graph as expressions.
struct Reader<'s, 'm> {
    problem: Problem<'s, 'm>,
    /// Of each input: time, the classes, the controls, the adjoints and the parameters.
    names: Vec<String>,
    /// The node of each of the model's definitions.
    defined: Vec<Id>,
    /// Values of the inputs.
    samples: Vec<Vec<f64>>,
}

impl Reader<'_, '_> {
    fn values(&self, roots: &[Id], inputs: &[f64]) -> Vec<f64> {
        let (graph, mut known) = (&self.problem.graph, HashMap::<Id, f64>::new());
        for id in graph.below(roots) {
            let value = match graph.node(id) {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Input(input) => inputs.get(input).copied().unwrap_or(f64::NAN),
                Node::Unary(op, a) => op.apply(known[&a]),
                Node::Binary(op, a, b) => op.apply(known[&a], known[&b]),
            };
            known.insert(id, value);
        }
        roots.iter().map(|root| known[root]).collect()
    }

    fn sum(&self, root: Id) -> Result<Sum, ControlError> {
        let (graph, model) = (&self.problem.graph, self.problem.setup.model);
        let controls = 1 + model.classes.len()..=model.classes.len() + self.problem.efforts.len();
        let leaf = |id: Id, node: Node| match node {
            Node::Input(input) => {
                Some(Factor::name(self.names.get(input)?, graph.varies(id) && !controls.contains(&input)).into())
            }
            Node::Constant(_) => None,
            _ => Some(
                Factor::name(
                    &model.definitions[self.defined.iter().position(|known| *known == id)?].name,
                    graph.varies(id),
                )
                .into(),
            ),
        };
        let sum = Sum::of_graph(graph, &[root], leaf).ok_or(ControlError::TooLongToShow)?.remove(0);
        // As 1 − p, and not p − 1.
        Ok(turned(sum, |_, [_, minus]| minus.factors.is_empty()))
    }

    /// The expression, if it has the value of `node` at every sample.
    fn checked(&self, expr: Expr, node: Id) -> Result<Expr, ControlError> {
        let definitions = &self.problem.setup.model.definitions;
        let agrees = |inputs: &Vec<f64>| {
            let defined = self.values(&self.defined, inputs);
            let known = self.names.iter().zip(inputs).chain(definitions.iter().map(|own| &own.name).zip(&defined));
            let value = |expr: &Expr| {
                expr.evaluate(&mut |name| known.clone().find(|own| same(own.0, name)).map_or(f64::NAN, |own| *own.1))
            };
            is_close(
                value(&expr),
                self.values(&[node], inputs)[0],
                expr.parts().into_iter().map(|part| value(part).abs()).sum(),
            )
        };
        if self.samples.iter().all(agrees) { Ok(expr) } else { Err(ControlError::TooLongToShow) }
    }

    fn expr(&self, node: Id) -> Result<Expr, ControlError> {
        self.checked(self.sum(node)?.to_expr(&[]), node)
    }

    /// Where H is a parabola that opens upwards, its least is at its vertex, or at the nearer end of the range.
    fn law(&mut self, place: usize, slope: Id, taken: &Names) -> Result<Law, ControlError> {
        let (first, efforts) = (1 + self.problem.setup.model.classes.len(), self.problem.efforts.clone());
        let (Effort { range: (low, high), idle, .. }, graph) = (efforts[place], &mut self.problem.graph);
        let curvatures: Vec<Id> =
            (0..efforts.len()).map(|other| graph.derivatives(&[slope], first + other)[0]).collect();
        let curvature = curvatures[place];
        if curvature == Id::ZERO {
            return Ok(Law::Switching(typeset(&Expr::number(low)), typeset(&Expr::number(high))));
        }
        let rest = graph.constant(idle);
        let at_rest = graph.substitute(&[slope], |input| (input == first + place).then_some(rest))[0];
        let gain = graph.subtract(Id::ZERO, at_rest);
        let is_alone = curvatures.iter().filter(|own| **own != Id::ZERO).count() == 1;
        let is_parabola =
            graph.inputs_of(&[curvature]).iter().all(|input| !(first..graph.varying_inputs()).contains(input));
        if !is_alone || !is_parabola || !self.samples.iter().all(|inputs| self.values(&[curvature], inputs)[0] > 0.0) {
            return Ok(Law::NotFound);
        }
        let (control, push) =
            (&self.names[first + place], taken.fresh(&[format!("Phi{}", place + 1), format!("Psi{}", place + 1)]));
        let step = Expr::name(&push).times(true, self.expr(curvature)?);
        let vertex = if idle == 0.0 { step } else { Expr::sum(vec![(false, Expr::number(idle)), (false, step)]) };
        let within = |op: Binary, end: f64, inner: Expr| {
            Expr::from(Form::Call(Function::OfSeveral(op), vec![Expr::number(end), inner]))
        };
        let clamped = within(Binary::Min, high, within(Binary::Max, low, vertex));
        let is_subtracted = |whole: &Term, [plus, _]: [&Term; 2]| whole.coefficient < 0.0 && !plus.factors.is_empty();
        let gain =
            self.checked(turned(Sum::default().plus(&self.sum(at_rest)?, -1.0), is_subtracted).to_expr(&[]), gain)?;
        Ok(Law::Clamped(vec![line(name(&format!("{control}*")), &clamped), line(name(&push), &gain)]))
    }
}

/// With −(b − a) for each factor (a − b) that passes a test, which is given its term and [a, b].
fn turned(mut sum: Sum, turns: fn(&Term, [&Term; 2]) -> bool) -> Sum {
    for term in &mut sum.0 {
        for place in 0..term.factors.len() {
            let (Factor { shape, .. }, 1) = term.factors[place].clone() else { continue };
            let Shape::Bracket(Sum(inner)) = &*shape else { continue };
            if let [plus, minus] = &inner[..]
                && plus.coefficient > 0.0
                && minus.coefficient < 0.0
                && turns(term, [plus, minus])
            {
                let opposite = Sum::default().plus(&Sum(vec![minus.clone(), plus.clone()]), -1.0);
                term.factors[place].0 = Factor::of(Shape::Bracket(opposite));
                term.coefficient = -term.coefficient;
            }
        }
    }
    sum
}

fn samples(problem: &Problem) -> Vec<Vec<f64>> {
    let (setup, mut random) = (problem.setup, Random::new(0, 3));
    let people = setup.starts().iter().sum::<f64>().max(1.0) / setup.model.classes.len() as f64;
    let sample = |_| {
        let mut inputs = vec![setup.span.0 + random.uniform() * (setup.span.1 - setup.span.0)];
        inputs.extend(setup.model.class_ids().map(|_| people * (0.1 + random.uniform())));
        inputs.extend(problem.efforts.iter().map(|effort| effort.at_share(random.uniform())));
        inputs.extend(setup.model.class_ids().map(|_| random.normal()));
        inputs.extend(setup.parameters.iter().map(|value| value * (1.0 - 0.1 * random.uniform())));
        inputs
    };
    (0..SAMPLES).map(sample).collect()
}

pub fn optimality(setup: &Setup, prices: &Prices) -> Result<Optimality, Error> {
    let (model, mut problem, taken) = (setup.model, Problem::new(setup, prices)?, Names::new(setup.model));
    let letter = taken.letter(&["lambda", "psi", "zeta", "omega"]);
    let classes: Vec<String> = model.classes.iter().map(|class| class.name.clone()).collect();
    let adjoints: Vec<String> = (1..=classes.len()).map(|number| format!("{letter}{number}")).collect();
    let controls: Vec<String> =
        problem.efforts.iter().map(|effort| model.parameters[effort.parameter].name.clone()).collect();
    let parameters = model.parameters.iter().map(|parameter| parameter.name.clone()).collect();
    let names = [vec!["t".into()], classes.clone(), controls.clone(), adjoints.clone(), parameters].concat();
    let defined = problem.import(&model.definitions.iter().map(|definition| definition.value).collect::<Vec<_>>());

    // People write H flow by flow. That is held against H = L + λ·f.
    let (by_flow, slopes) = (problem.gradient_by_flow(), problem.import(&model.slopes[..classes.len()]));
    let (first_adjoint, cost) = (1 + classes.len() + controls.len(), problem.running_cost);
    let terms: Vec<(Id, Id)> =
        slopes.iter().enumerate().map(|(class, &slope)| (problem.graph.input(first_adjoint + class), slope)).collect();
    let gained = problem.graph.dot(&terms);
    let whole = problem.graph.add(cost, gained);
    let gradient: Vec<Id> = (1..first_adjoint).map(|input| problem.graph.derivatives(&[whole], input)[0]).collect();
    let falls: Vec<Id> = gradient.iter().map(|&slope| problem.graph.subtract(Id::ZERO, slope)).collect();
    let (final_cost, final_gradient) = (problem.import(model.final_cost.as_slice()), problem.final_gradient.clone());
    let mut reader = Reader { samples: samples(&problem), problem, names, defined };

    let [objective, running, h] = [["J", "C"], ["L", "P"], ["H", "Y"]].map(|wishes| taken.fresh(&wishes));
    let (start, end) = (typeset(&Expr::number(setup.span.0)), typeset(&Expr::number(setup.span.1)));
    let mut total = Math {
        left: name(&objective),
        terms: vec![Typeset::of("= #", &[&Typeset::integral(&start, &end, &name(&running))])],
    };
    for &last in &final_cost {
        total.terms.push(Typeset::of("+ (#)_{t=#}", &[&typeset(&reader.expr(last)?), &end]));
    }
    let by_flows = reader.checked(flow_terms(setup, &adjoints), gained)?;
    let by_flows = match by_flows.form {
        Form::Sum(terms) => terms,
        form => vec![(false, form.into())],
    };
    let by_class = adjoints
        .iter()
        .zip(&classes)
        .map(|(adjoint, class)| Typeset::of("+ # {d#}÷{dt}", &[&name(adjoint), &name(class)]));
    let hamiltonian = vec![
        Math { left: name(&h), terms: [Typeset::of("= #", &[&name(&running)])].into_iter().chain(by_class).collect() },
        line(name(&h), &Expr::sum([vec![(false, Expr::name(&running))], by_flows].concat())),
    ];
    let (mut equations, mut ends) = (Vec::new(), Vec::new());
    for (class, adjoint) in adjoints.iter().enumerate() {
        let fall =
            reader.checked(Sum::default().plus(&reader.sum(by_flow[class])?, -1.0).to_expr(&[]), falls[class])?;
        equations.push(line(Typeset::of("{d#}÷{dt}", &[&name(adjoint)]), &fall));
        if final_gradient[class] != Id::ZERO {
            ends.push(line(Typeset::of("#(#)", &[&name(adjoint), &end]), &reader.expr(final_gradient[class])?));
        }
    }
    let mut laws = Vec::new();
    for (place, control) in controls.iter().enumerate() {
        let (row, symbol) = (classes.len() + place, name(control));
        let slope = reader.checked(reader.sum(by_flow[row])?.to_expr(&[]), gradient[row])?;
        let slope = line(Typeset::of("{∂#}÷{∂#}", &[&name(&h), &symbol]), &slope);
        laws.push(OptimalControl { symbol, slope, law: reader.law(place, by_flow[row], &taken)? });
    }
    let range = |(effort, control): (&Effort, &String)| {
        let [low, high] = [effort.range.0, effort.range.1].map(|end| typeset(&Expr::number(end)));
        Typeset::of("# ≤ # ≤ #", &[&low, &name(control), &high])
    };
    Ok(Optimality {
        cost: vec![total, line(name(&running), &reader.expr(cost)?)],
        ranges: reader.problem.efforts.iter().zip(&controls).map(range).collect(),
        hamiltonian,
        adjoints: equations,
        ends,
        controls: laws,
        has_events: reader.problem.has_events(),
    })
}

/// Each flow times the adjoint of where it leads, less that of where it starts.
fn flow_terms(setup: &Setup, adjoints: &[String]) -> Expr {
    let term = |flow: &rnought_model::Flow| {
        let adjoint = |class: ClassId| Expr::name(&adjoints[class]);
        let ends = flow
            .to
            .map(|to| (false, adjoint(to)))
            .into_iter()
            .chain(flow.from.map(|from| (flow.to.is_some(), adjoint(from))));
        let factors = if let Form::Product(factors) = &flow.written.form {
            factors.clone()
        } else {
            vec![(false, flow.written.clone())]
        };
        (flow.to.is_none(), Expr::product([vec![(false, Expr::sum(ends.collect()))], factors].concat()))
    };
    Expr::sum(setup.model.flows.iter().map(term).collect())
}
