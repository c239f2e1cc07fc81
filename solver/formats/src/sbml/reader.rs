//! Reads content MathML as expressions.

use std::cell::Cell;
use std::collections::HashMap;

use rnought_api::error::SbmlError;
use rnought_api::limits;
use rnought_expr::Binary;
use rnought_model::parse_expression;
use rnought_model::syntax::{Expr, Form, Function, Relation};
use roxmltree::Node;

use super::xml::{self, attribute, elements, located};
use crate::build::{call, choose, compare, joined};

/// The name of time in what is read. No SBML id has a space.
pub const TIME_NAME: &str = " time";
/// Before an id, it names that symbol's rate of change.
pub const RATE_OF: &str = "rate of ";

/// What the language has no word for, by its name and its number of arguments. They are `a` and `b`.
const SPELT_OUT: [(&str, usize, &str); 20] = [
    ("root", 1, "sqrt(a)"),
    ("root", 2, "b^(1/a)"),
    ("log", 1, "ln(a)/ln(10)"),
    ("log", 2, "ln(b)/ln(a)"),
    ("ceiling", 1, "ceil(a)"),
    // These two round towards zero.
    ("quotient", 2, "if(a/b < 0, ceil(a/b), floor(a/b))"),
    ("rem", 2, "if(a < 0, -mod(-a, abs(b)), mod(a, abs(b)))"),
    ("tan", 1, "sin(a)/cos(a)"),
    ("cot", 1, "cos(a)/sin(a)"),
    ("sec", 1, "1/cos(a)"),
    ("csc", 1, "1/sin(a)"),
    ("sinh", 1, "(exp(a) - exp(-a))/2"),
    ("cosh", 1, "(exp(a) + exp(-a))/2"),
    ("sech", 1, "2/(exp(a) + exp(-a))"),
    ("csch", 1, "2/(exp(a) - exp(-a))"),
    ("coth", 1, "1/tanh(a)"),
    ("arcsinh", 1, "ln(a + sqrt(a^2 + 1))"),
    ("arccosh", 1, "ln(a + sqrt(a^2 - 1))"),
    ("arctanh", 1, "ln((1 + a)/(1 - a))/2"),
    ("arccoth", 1, "ln((a + 1)/(a - 1))/2"),
];

/// SBML lets a condition stand for 1 or 0.
fn as_number(expr: Expr) -> Expr {
    if expr.is_condition() { choose(expr, Expr::number(1.0), Expr::number(0.0)) } else { expr }
}

/// And a number for whether it is other than 0.
fn as_condition(expr: Expr) -> Expr {
    if expr.is_condition() { expr } else { compare(expr, Relation::Unequal, Expr::number(0.0)) }
}

fn over_zero(top: f64) -> Expr {
    Expr::product(vec![(false, Expr::number(top)), (true, Expr::number(0.0))])
}

/// The source and the rate of what [`write_unless_empty`](super::mathml::write_unless_empty) wrote.
pub fn unless_empty<'d, 'i>(math: Node<'d, 'i>) -> Option<(&'d str, Node<'d, 'i>)> {
    let parts = |node: Node<'d, 'i>| elements(node).collect::<Vec<_>>();
    let is_zero = |node: Node| xml::name(node) == "cn" && read_number(node) == Some(0.0);
    let [piece, otherwise] = parts(xml::child(math, "piecewise")?)[..] else { return None };
    let [value, condition] = parts(piece)[..] else { return None };
    let [operator, source, bound] = parts(condition)[..] else { return None };
    let has_form = [otherwise, operator, source].map(xml::name) == ["otherwise", "leq", "ci"];
    (has_form && is_zero(value) && is_zero(bound)).then_some((source.text()?.trim(), elements(otherwise).next()?))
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

    /// The number that the `math` in an element gives.
    pub fn math_in(&self, node: Node) -> Result<Expr, SbmlError> {
        self.anything_in(node).map(as_number)
    }

    pub fn condition_in(&self, node: Node) -> Result<Expr, SbmlError> {
        self.anything_in(node).map(as_condition)
    }

    fn anything_in(&self, node: Node) -> Result<Expr, SbmlError> {
        let math = xml::math(node).ok_or_else(|| located(node, SbmlError::NoMath(xml::name(node).into())))?;
        self.read(math, &HashMap::new(), 0)
    }

    pub fn number(&self, node: Node) -> Result<Expr, SbmlError> {
        self.read(node, &HashMap::new(), 0).map(as_number)
    }

    /// A number or a condition. `bound` holds the arguments of the function that it stands in.
    fn read(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
        self.element(node, bound, depth).map_err(|error| located(node, error))
    }

    fn element(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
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
            "true" => Expr::number(1.0),
            "false" => Expr::number(0.0),
            "infinity" => over_zero(1.0),
            "notanumber" => over_zero(0.0),
            "piecewise" => self.piecewise(node, bound, depth)?,
            "semantics" | "degree" | "logbase" => {
                self.read(elements(node).next().ok_or_else(|| refusal(node))?, bound, depth + 1)?
            }
            "apply" => self.apply(node, bound, depth)?,
            _ => return Err(refusal(node)),
        })
    }

    /// Where no piece holds and there is no `otherwise`, it is undefined.
    fn piecewise(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
        let (mut pieces, mut otherwise) = (Vec::new(), over_zero(0.0));
        for part in elements(node) {
            // Each piece is written inside the one before.
            let read = |inner: Node| self.read(inner, bound, depth + 1 + pieces.len());
            match (xml::name(part), &elements(part).collect::<Vec<_>>()[..]) {
                ("piece", &[value, condition]) => {
                    pieces.push((as_condition(read(condition)?), as_number(read(value)?)))
                }
                ("otherwise", &[value]) => otherwise = as_number(read(value)?),
                _ => return Err(refusal(part)),
            }
        }
        Ok(pieces.into_iter().rfold(otherwise, |rest, (condition, value)| choose(condition, value, rest)))
    }

    fn apply(&self, node: Node, bound: &HashMap<&str, Expr>, depth: usize) -> Result<Expr, SbmlError> {
        let operator = elements(node).next().ok_or_else(|| refusal(node))?;
        let arguments = elements(node)
            .skip(1)
            .map(|argument| self.read(argument, bound, depth + 1))
            .collect::<Result<Vec<Expr>, SbmlError>>()?;
        let given: usize = arguments.iter().map(size).sum();
        let result = match xml::name(operator) {
            "ci" => return self.own_function(operator.text().unwrap_or("").trim(), arguments, depth),
            "csymbol" if attribute(operator, "definitionURL").ends_with("/rateOf") => rate_of(&arguments),
            name @ ("and" | "or" | "xor" | "not" | "implies") => {
                logic(name, arguments.into_iter().map(as_condition).collect())
            }
            name => arithmetic(name, arguments.into_iter().map(as_number).collect()),
        };
        let result = result.ok_or_else(|| refusal(operator))?;
        // What is spelt out may repeat its arguments.
        self.spend(size(&result).saturating_sub(given + 1)).map(|()| result)
    }

    fn own_function(&self, name: &str, arguments: Vec<Expr>, depth: usize) -> Result<Expr, SbmlError> {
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
        // A function with no value stands in for something that the file's level of SBML lacks.
        if xml::name(*body) == "notanumber" {
            return rate_of(&arguments).filter(|_| name == "rateOf").ok_or_else(|| SbmlError::UnknownMath(name.into()));
        }
        let variables = variables
            .iter()
            .map(|variable| elements(*variable).next().and_then(|name| name.text()).unwrap_or("").trim());
        self.read(*body, &variables.zip(arguments).collect(), depth + 1)
    }
}

fn rate_of(arguments: &[Expr]) -> Option<Expr> {
    let [Expr { form: Form::Name(id), .. }] = arguments else { return None };
    Some(Expr::name(&format!("{RATE_OF}{id}")))
}

fn logic(name: &str, conditions: Vec<Expr>) -> Option<Expr> {
    let not = |condition: &Expr| call(Function::Not, [condition.clone()]);
    Some(match (name, &conditions[..]) {
        ("and" | "or" | "xor", []) => Expr::number(f64::from(name == "and")),
        ("and", _) => joined(Function::And, conditions),
        ("or", _) => joined(Function::Or, conditions),
        ("xor", _) => {
            let count = Expr::sum(conditions.into_iter().map(|condition| (false, as_number(condition))).collect());
            compare(call(Function::Mod, [count, Expr::number(2.0)]), Relation::Equal, Expr::number(1.0))
        }
        ("not", [only]) => not(only),
        ("implies", [first, second]) => call(Function::Or, [not(first), second.clone()]),
        _ => return None,
    })
}

fn arithmetic(name: &str, arguments: Vec<Expr>) -> Option<Expr> {
    let terms =
        |expr: &Expr| if let Form::Sum(terms) = &expr.form { terms.clone() } else { vec![(false, expr.clone())] };
    let spelt_out = SPELT_OUT.iter().find(|known| (known.0, known.1) == (name, arguments.len()));
    let relation = super::mathml::RELATIONS.iter().find(|known| known.0 == name);
    Some(match (name, &arguments[..]) {
        ("plus", _) => Expr::sum(arguments.iter().flat_map(terms).collect()),
        ("times", _) => product(arguments),
        ("minus", [only]) => Form::Negate(only.clone().into()).into(),
        ("minus", [first, second]) => Expr::sum([terms(first), vec![(true, second.clone())]].concat()),
        ("divide", [top, bottom]) => top.clone().times(true, bottom.clone()),
        ("power", [base, exponent]) => Form::Power(base.clone().into(), exponent.clone().into()).into(),
        ("min" | "max", [only]) => only.clone(),
        ("min", [_, ..]) => call(Function::OfSeveral(Binary::Min), arguments),
        ("max", [_, ..]) => call(Function::OfSeveral(Binary::Max), arguments),
        _ if let Some((.., text)) = spelt_out => {
            parse_expression(text).ok()?.renamed(&|letter| arguments.get(usize::from(letter == "b")).cloned())
        }
        (_, [_, _, ..]) if let Some(&(_, relation)) = relation => {
            let pairs = arguments.array_windows().map(|[left, right]| compare(left.clone(), relation, right.clone()));
            joined(Function::And, pairs.collect())
        }
        (_, [_]) if let Some(function @ Function::OfOne(_)) = Function::named(name) => call(function, arguments),
        _ => return None,
    })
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
