//! Content MathML, to and from expressions.

use std::cell::Cell;
use std::collections::HashMap;

use rnought_api::error::SbmlError;
use rnought_api::limits;
use rnought_api::number::exact;
use rnought_expr::{Binary, Unary};
use rnought_model::syntax::{Expr, Form, Function};
use roxmltree::Node;

use super::xml::{self, attribute, elements};
use crate::subject::Names;

const OPEN: &str = "<math xmlns=\"http://www.w3.org/1998/Math/MathML\">";
const TIME: &str = "<csymbol encoding=\"text\" definitionURL=\"http://www.sbml.org/sbml/symbols/time\">t</csymbol>";
/// The name of time in what is read. No SBML id has a space.
pub const TIME_NAME: &str = " time";

fn apply(operator: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("<apply><{operator}/>{}</apply>", arguments.into_iter().collect::<String>())
}

fn number(value: f64) -> String {
    match exact(value).split_once('e') {
        Some((digits, power)) => format!("<cn type=\"e-notation\">{digits}<sep/>{power}</cn>"),
        None => format!("<cn>{}</cn>", exact(value)),
    }
}

/// SBML's time starts at 0, and the model's at `origin`.
pub fn write(expr: &Expr, names: &Names, origin: f64) -> String {
    format!("{OPEN}{}</math>", content(expr, names, origin))
}

/// A rate that is zero once `source` is empty.
pub fn write_unless_empty(rate: &Expr, source: &str, names: &Names, origin: f64) -> String {
    let (zero, rate) = (number(0.0), content(rate, names, origin));
    let is_empty = apply("leq", [format!("<ci>{source}</ci>"), zero.clone()]);
    format!("{OPEN}<piecewise><piece>{zero}{is_empty}</piece><otherwise>{rate}</otherwise></piecewise></math>")
}

/// The source and the rate of what [`write_unless_empty`] wrote.
pub fn unless_empty<'d, 'i>(math: Node<'d, 'i>) -> Option<(&'d str, Node<'d, 'i>)> {
    let parts = |node: Node<'d, 'i>| elements(node).collect::<Vec<_>>();
    let is_zero = |node: Node| xml::name(node) == "cn" && read_number(node) == Some(0.0);
    let [piece, otherwise] = parts(xml::child(math, "piecewise")?)[..] else { return None };
    let [value, condition] = parts(piece)[..] else { return None };
    let [operator, source, bound] = parts(condition)[..] else { return None };
    let has_form = [otherwise, operator, source].map(xml::name) == ["otherwise", "leq", "ci"];
    (has_form && is_zero(value) && is_zero(bound)).then_some((source.text()?.trim(), elements(otherwise).next()?))
}

pub fn from_time(time: f64) -> String {
    format!("{OPEN}{}</math>", apply("geq", [TIME.into(), number(time)]))
}

fn content(expr: &Expr, names: &Names, origin: f64) -> String {
    let of = |expr: &Expr| content(expr, names, origin);
    let sides = |parts: &[(bool, Expr)], join: &str, inverse: &str| {
        let side = |wanted: bool| match parts
            .iter()
            .filter(|part| part.0 == wanted)
            .map(|part| of(&part.1))
            .collect::<Vec<_>>()
        {
            several if several.len() > 1 => Some(apply(join, several)),
            mut one => one.pop(),
        };
        match (side(false), side(true)) {
            (first, None) => first.unwrap_or_default(),
            (first, second) => apply(inverse, first.into_iter().chain(second)),
        }
    };
    match &expr.form {
        Form::Number(value) => number(*value),
        Form::Name(name) if let Some(id) = names.get(name) => format!("<ci>{id}</ci>"),
        Form::Name(name) if name != "t" => "<pi/>".into(),
        Form::Name(_) => {
            if origin == 0.0 {
                TIME.into()
            } else {
                apply("plus", [TIME.into(), number(origin)])
            }
        }
        Form::Sum(terms) => sides(terms, "plus", "minus"),
        Form::Product(factors) => sides(factors, "times", "divide"),
        Form::Negate(inner) => apply("minus", [of(inner)]),
        Form::Power(base, exponent) => apply("power", [of(base), of(exponent)]),
        Form::Call(function, arguments) => apply(&function.name().replace("sqrt", "root"), arguments.iter().map(of)),
    }
}

/// Reads mathematics, with calls of the file's own functions written out.
pub struct Reader<'d, 'i> {
    functions: HashMap<&'d str, Node<'d, 'i>>,
    /// Functions that call functions can grow without end.
    budget: Cell<usize>,
}

pub fn size(expr: &Expr) -> usize {
    let mut size = 0;
    expr.walk(&mut |_| size += 1);
    size
}

impl<'d, 'i> Reader<'d, 'i> {
    pub fn new(model: Node<'d, 'i>) -> Self {
        let lambda = |function: Node<'d, 'i>| {
            Some((attribute(function, "id"), function.descendants().find(|node| xml::name(*node) == "lambda")?))
        };
        Self {
            functions: xml::list(model, "FunctionDefinitions").into_iter().filter_map(lambda).collect(),
            budget: Cell::new(limits::TEXT_BYTES),
        }
    }

    pub fn spend(&self, amount: usize) -> Result<(), SbmlError> {
        self.budget.set(self.budget.get().checked_sub(amount).ok_or(SbmlError::TooLong)?);
        Ok(())
    }

    /// The `math` in an element.
    pub fn math_in(&self, node: Node) -> Result<Expr, SbmlError> {
        let math = xml::child(node, "math").and_then(|math| elements(math).next());
        self.read(math.ok_or_else(|| SbmlError::NoMath(xml::name(node).into()))?, &HashMap::new(), 0)
    }

    pub fn read(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
        if depth > limits::NESTING {
            return Err(SbmlError::MathTooDeep);
        }
        self.spend(1)?;
        let text = node.text().unwrap_or("").trim();
        Ok(match xml::name(node) {
            "ci" if let Some(argument) = bound.get(text) => {
                self.spend(size(argument).pow(2) / 50 + size(argument)).map(|()| argument.clone())?
            }
            "ci" => Expr::name(text),
            "cn" => Expr::number(read_number(node).ok_or_else(|| SbmlError::NotANumber(text.into()))?),
            "csymbol" if attribute(node, "definitionURL").ends_with("/time") => Expr::name(TIME_NAME),
            "csymbol" if attribute(node, "definitionURL").ends_with("/avogadro") => Expr::number(6.022_141_79e23),
            "pi" => Expr::number(std::f64::consts::PI),
            "exponentiale" => Expr::number(std::f64::consts::E),
            "semantics" | "degree" | "logbase" => {
                self.read(elements(node).next().ok_or_else(|| refusal(node))?, bound, depth + 1)?
            }
            "apply" => self.apply(node, bound, depth)?,
            _ => return Err(refusal(node)),
        })
    }

    fn apply(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
        let operator = elements(node).next().ok_or_else(|| refusal(node))?;
        let arguments = elements(node)
            .skip(1)
            .map(|argument| self.read(argument, bound, depth + 1))
            .collect::<Result<Vec<Expr>, SbmlError>>()?;
        let call = |op, argument: &Expr| Expr::from(Form::Call(Function::OfOne(op), vec![argument.clone()]));
        let power = |base: &Expr, exponent: Expr| Expr::from(Form::Power(base.clone().into(), exponent.into()));
        let terms =
            |expr: &Expr| if let Form::Sum(terms) = &expr.form { terms.clone() } else { vec![(false, expr.clone())] };
        Ok(match (xml::name(operator), &arguments[..]) {
            ("plus", _) => Expr::sum(arguments.iter().flat_map(terms).collect()),
            ("times", _) => product(arguments),
            ("minus", [only]) => Form::Negate(only.clone().into()).into(),
            ("minus", [first, second]) => Expr::sum([terms(first), vec![(true, second.clone())]].concat()),
            ("divide", [top, bottom]) => top.clone().times(true, bottom.clone()),
            ("power", [base, exponent]) => power(base, exponent.clone()),
            ("root", [only]) => call(Unary::Sqrt, only),
            ("root", [degree, base]) => power(base, Expr::number(1.0).times(true, degree.clone())),
            ("log", [only]) => call(Unary::Ln, only).times(true, call(Unary::Ln, &Expr::number(10.0))),
            ("log", [base, only]) => call(Unary::Ln, only).times(true, call(Unary::Ln, base)),
            ("tan", [only]) => call(Unary::Sin, only).times(true, call(Unary::Cos, only)),
            ("min" | "max", [only]) => only.clone(),
            (name @ ("min" | "max"), [_, ..]) => {
                Form::Call(Function::OfSeveral(if name == "min" { Binary::Min } else { Binary::Max }), arguments).into()
            }
            (name, [only]) if let Some(Function::OfOne(op)) = Function::named(name) => call(op, only),
            ("ci", _) => {
                let name = operator.text().unwrap_or("").trim();
                let (variables, body): (Vec<Node>, Vec<Node>) = self
                    .functions
                    .get(name)
                    .into_iter()
                    .flat_map(|lambda| elements(*lambda))
                    .partition(|part| xml::name(*part) == "bvar");
                let body = body
                    .first()
                    .filter(|_| variables.len() == arguments.len())
                    .ok_or_else(|| SbmlError::UnknownFunction { name: name.into(), arguments: arguments.len() })?;
                let variables = variables
                    .iter()
                    .map(|variable| elements(*variable).next().and_then(|name| name.text()).unwrap_or("").trim());
                self.read(*body, &variables.zip(arguments).collect(), depth + 1)?
            }
            _ => return Err(refusal(operator)),
        })
        .and_then(|expr| self.spend(if xml::name(operator) == "tan" { size(&expr) } else { 0 }).map(|()| expr))
    }
}

/// With no product inside it, and no factor of 1.
pub fn product(factors: Vec<Expr>) -> Expr {
    let own = |factor: Expr| if let Form::Product(inner) = factor.form { inner } else { vec![(false, factor)] };
    Expr::from(Form::Product(factors.into_iter().flat_map(own).collect())).times(false, Expr::number(1.0))
}

fn read_number(node: Node) -> Option<f64> {
    let parts: Vec<&str> = node
        .children()
        .filter(Node::is_text)
        .filter_map(|part| part.text())
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .collect();
    let value = match (attribute(node, "type"), &parts[..]) {
        ("rational", [top, bottom]) => top.parse::<f64>().ok()? / bottom.parse::<f64>().ok()?,
        _ => parts.join("e").parse().ok()?,
    };
    value.is_finite().then_some(value)
}

fn refusal(node: Node) -> SbmlError {
    let name =
        attribute(node, "definitionURL").rsplit('/').next().filter(|name| !name.is_empty()).unwrap_or(xml::name(node));
    SbmlError::UnknownMath(name.into())
}
