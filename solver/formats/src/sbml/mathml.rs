//! Writes expressions as content MathML.

use rnought_api::number::exact;
use rnought_model::syntax::{Expr, Form, Function, Relation};

use crate::subject::Names;

const OPEN: &str = "<math xmlns=\"http://www.w3.org/1998/Math/MathML\">";
const TIME: &str = "<csymbol encoding=\"text\" definitionURL=\"http://www.sbml.org/sbml/symbols/time\">t</csymbol>";
pub const RELATIONS: [(&str, Relation); 6] = [
    ("lt", Relation::Less),
    ("leq", Relation::AtMost),
    ("gt", Relation::Greater),
    ("geq", Relation::AtLeast),
    ("eq", Relation::Equal),
    ("neq", Relation::Unequal),
];

fn apply(operator: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("<apply><{operator}/>{}</apply>", arguments.into_iter().collect::<String>())
}

fn number(value: f64) -> String {
    match exact(value).split_once('e') {
        Some((digits, power)) => format!("<cn type=\"e-notation\">{digits}<sep/>{power}</cn>"),
        None => format!("<cn>{}</cn>", exact(value)),
    }
}

/// SBML's time starts at 0, and the model's at `origin`. The [`Plan`](crate::plan::Plan) has spelt out `mod`.
pub fn write(expr: &Expr, names: &Names, origin: f64) -> String {
    format!("{OPEN}{}</math>", content(expr, names, origin))
}

/// A rate that is zero once `source` is empty.
pub fn write_unless_empty(rate: &Expr, source: &str, names: &Names, origin: f64) -> String {
    let (zero, rate) = (number(0.0), content(rate, names, origin));
    let is_empty = apply("leq", [format!("<ci>{source}</ci>"), zero.clone()]);
    format!("{OPEN}{}</math>", piecewise([(zero, is_empty)], rate))
}

/// That a time of the model's has come.
pub fn from_time(time: &Expr, names: &Names, origin: f64) -> String {
    let elapsed = match time.form {
        Form::Number(time) => number(time - origin),
        _ if origin == 0.0 => content(time, names, origin),
        _ => apply("minus", [content(time, names, origin), number(origin)]),
    };
    format!("{OPEN}{}</math>", apply("geq", [TIME.into(), elapsed]))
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
        Form::Element(..) | Form::SumOver(..) | Form::List(_) => "<notanumber/>".into(),
        Form::Sum(terms) => sides(terms, "plus", "minus"),
        Form::Product(factors) => sides(factors, "times", "divide"),
        Form::Negate(inner) => apply("minus", [of(inner)]),
        Form::Power(base, exponent) => apply("power", [of(base), of(exponent)]),
        Form::Call(Function::If, parts) => piecewise([(of(&parts[1]), of(&parts[0]))], of(&parts[2])),
        Form::Call(function @ (Function::Steps | Function::Ramp), parts) => {
            schedule(*function, &parts.iter().map(of).collect::<Vec<_>>())
        }
        Form::Call(function, arguments) => {
            let relation = RELATIONS.iter().find(|known| Function::Compare(known.1) == *function);
            let name = relation.map_or(function.name(), |known| known.0);
            apply(&name.replace("sqrt", "root").replace("ceil", "ceiling"), arguments.iter().map(of))
        }
    }
}

/// Each piece is a value and its condition.
fn piecewise(pieces: impl IntoIterator<Item = (String, String)>, otherwise: String) -> String {
    let pieces: String =
        pieces.into_iter().map(|(value, condition)| format!("<piece>{value}{condition}</piece>")).collect();
    format!("<piecewise>{pieces}<otherwise>{otherwise}</otherwise></piecewise>")
}

/// The first piece that holds counts, so the knots go from the last to the first.
fn schedule(function: Function, parts: &[String]) -> String {
    let (argument, knots) = (&parts[0], parts[1..].as_chunks::<2>().0);
    let minus = |a: &String, b: &String| apply("minus", [a.clone(), b.clone()]);
    let piece = |(place, [knot, level]): (usize, &[String; 2])| {
        let value = match knots.get(place + 1) {
            Some([next_knot, next_level]) if function == Function::Ramp => {
                let slope = apply("divide", [minus(next_level, level), minus(next_knot, knot)]);
                apply("plus", [level.clone(), apply("times", [slope, minus(argument, knot)])])
            }
            _ => level.clone(),
        };
        (value, apply("geq", [argument.clone(), knot.clone()]))
    };
    piecewise(knots.iter().enumerate().rev().map(piece), knots[0][1].clone())
}
