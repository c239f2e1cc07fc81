//! Writes an expression as MathML, LaTeX, plain text or code, with no more brackets than it needs.

use rnought_api::name::{Symbol, greek_name, shown, written};
use rnought_api::number::{exact, rounded};
use rnought_api::prose::escape_xml;
use rnought_api::protocol::Math;
use rnought_expr::Unary;

use crate::syntax::{Expr, Form, Function, Relation};

#[derive(Clone, Copy)]
pub enum Notation<'n> {
    MathMl,
    Latex,
    /// For a label: `β₁·I₁/N`.
    Plain,
    /// With this operator for powers, and this spelling of names, functions' included.
    Code(&'static str, &'n dyn Fn(&str, Option<Function>) -> String),
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Bond {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

fn bond(expr: &Expr) -> Bond {
    match &expr.form {
        Form::Sum(_) | Form::Negate(_) | Form::Number(..0.0) => Bond::Sum,
        Form::Product(_) | Form::SumOver(..) => Bond::Product,
        Form::Power(..) => Bond::Power,
        Form::Call(Function::Or, _) => Bond::Or,
        Form::Call(Function::And, _) => Bond::And,
        Form::Call(Function::Not, _) => Bond::Not,
        Form::Call(Function::Compare(_), _) => Bond::Comparison,
        _ => Bond::Atom,
    }
}

/// Values with their conditions, of which the first that holds counts, and the value where none does.
type Cases<'e> = (Vec<(&'e Expr, Expr)>, &'e Expr);

/// More steps than this take less room in a line.
const MOST_CASES: usize = 6;

fn as_cases(function: Function, arguments: &[Expr]) -> Option<Cases<'_>> {
    match (function, arguments) {
        (Function::If, [condition, then, otherwise]) => {
            let (mut cases, last) = match &otherwise.form {
                Form::Call(Function::If, inner) => as_cases(Function::If, inner)?,
                _ => (Vec::new(), otherwise),
            };
            cases.insert(0, (then, condition.clone()));
            Some((cases, last))
        }
        // The argument is repeated in each row, so it must be short.
        (Function::Steps, [argument @ Expr { form: Form::Name(_), .. }, _, rest @ .., last])
            if rest.len() < 2 * MOST_CASES =>
        {
            let is_before =
                |knot: &Expr| Form::Call(Function::Compare(Relation::Less), vec![argument.clone(), knot.clone()]);
            let cases: Vec<_> =
                rest.as_chunks().0.iter().map(|[level, next]| (level, is_before(next).into())).collect();
            (!cases.is_empty()).then_some((cases, last))
        }
        _ => None,
    }
}

/// `name = value`.
pub fn definition(name: &str, value: &Expr) -> Math {
    equation(Notation::both(|notation| notation.name(name)), value)
}

/// `d name/dt = rate`.
pub fn rate_of_change(name: &str, rate: &Expr) -> Math {
    equation(Notation::both(|notation| notation.derivative(name, "t", false)), rate)
}

/// `left = right`, where `left` is given as MathML and as LaTeX.
pub fn equation(left: [String; 2], right: &Expr) -> Math {
    let terms = if let Form::Sum(terms) = &right.form { terms.clone() } else { vec![(false, right.clone())] };
    let piece = |(index, (minus, term)): (usize, &(bool, Expr))| {
        let signs = match (index, minus) {
            (0, false) => ["<mo>=</mo>", "= "],
            (0, true) => ["<mo>=</mo><mo form=\"prefix\">−</mo>", "= -"],
            (_, false) => ["<mo form=\"infix\">+</mo>", "+ "],
            (_, true) => ["<mo form=\"infix\">−</mo>", "- "],
        };
        let written = |notation: Notation| notation.term(term, index == 0 && !minus);
        Notation::both(|notation| notation.pick(signs[0], signs[1], "").to_owned() + &written(notation)).into()
    };
    Math { left: left.into(), terms: terms.iter().enumerate().map(piece).collect() }
}

impl Notation<'_> {
    /// The text for MathML, for LaTeX, and for the rest.
    pub(super) fn pick<T>(self, mathml: T, latex: T, other: T) -> T {
        match self {
            Self::MathMl => mathml,
            Self::Latex => latex,
            _ => other,
        }
    }

    pub fn write(self, expr: &Expr) -> String {
        let minus = if matches!(self, Self::Plain) { "−" } else { self.pick("<mo>−</mo>", "-", "-") };
        match &expr.form {
            Form::Number(value) if *value < 0.0 => format!("{minus}{}", self.number(-value)),
            Form::Number(value) => self.number(*value),
            Form::Name(name) => self.name(name),
            Form::Element(name, indices) => self.element(name, indices),
            Form::SumOver(letters, term) => self.sum_over(letters, term),
            Form::List(items) => self.list(items),
            Form::Negate(inner) => format!("{minus}{}", self.within(inner, Bond::Product)),
            Form::Sum(terms) => {
                let signed = |(index, (subtracted, term)): (usize, &(bool, Expr))| {
                    let sign = if *subtracted {
                        minus
                    } else if index > 0 {
                        self.pick("<mo>+</mo>", "+", "+")
                    } else {
                        ""
                    };
                    let gap = if index > 0 { self.pick("", " ", " ") } else { "" };
                    format!("{gap}{sign}{gap}{}", self.term(term, index == 0 && !subtracted))
                };
                terms.iter().enumerate().map(signed).collect()
            }
            Form::Product(factors) => self.product(factors),
            Form::Power(base, exponent) => {
                let (base, raised) = (self.within(base, Bond::Atom), self.write(exponent));
                let operator = if let Self::Code(operator, _) = self { operator } else { "^" };
                let inline = format!("{base}{operator}{}", self.bracketed(raised.clone(), bond(exponent) < Bond::Atom));
                self.pick(
                    format!("<msup><mrow>{base}</mrow><mrow>{raised}</mrow></msup>"),
                    format!("{{{base}}}^{{{raised}}}"),
                    inline,
                )
            }
            Form::Call(function, parts) if function.makes_condition() => self.condition(*function, parts),
            Form::Call(function, arguments) => self.call(*function, arguments),
        }
    }

    /// A term of a sum. The first may start with a minus of its own.
    fn term(self, term: &Expr, first: bool) -> String {
        if first && !matches!(term.form, Form::Sum(_)) { self.write(term) } else { self.within(term, Bond::Product) }
    }

    pub(super) fn within(self, expr: &Expr, needed: Bond) -> String {
        self.bracketed(self.write(expr), bond(expr) < needed)
    }

    fn is_tall(self, text: &str) -> bool {
        self.pick::<&[&str]>(&["<mfrac", "<mtable"], &["\\frac", "\\begin"], &[]).iter().any(|sign| text.contains(sign))
    }

    fn bracketed(self, text: String, needed: bool) -> String {
        let (open, close) = match self.is_tall(&text) {
            true => self.pick(("<mrow><mo>(</mo>", "<mo>)</mo></mrow>"), ("\\left(", "\\right)"), ("(", ")")),
            false => self.pick(
                ("<mrow><mo stretchy=\"false\">(</mo>", "<mo stretchy=\"false\">)</mo></mrow>"),
                ("(", ")"),
                ("(", ")"),
            ),
        };
        if needed { format!("{open}{text}{close}") } else { text }
    }

    fn number(self, value: f64) -> String {
        let text = exact(if matches!(self, Self::Code(..)) { value } else { rounded(value, 10) });
        match text.split_once('e') {
            Some((digits, power)) => {
                let mathml =
                    format!("<mn>{digits}</mn><mo>×</mo><msup><mn>10</mn><mn>{}</mn></msup>", power.replace('-', "−"));
                self.pick(mathml, format!("{digits} \\times 10^{{{power}}}"), text.clone())
            }
            None => self.pick(format!("<mn>{text}</mn>"), text.clone(), text),
        }
    }

    /// A name that ends in a star gets one, and one that ends in ° gets a raised 0.
    pub fn name(self, name: &str) -> String {
        let marks = [('*', "<mo>∗</mo>", "*"), ('°', "<mn>0</mn>", "0")];
        let marked = marks
            .into_iter()
            .find_map(|(end, mathml, latex)| Some((name.strip_suffix(end)?, self.pick(mathml, latex, ""))));
        let (name, mark) = marked.unwrap_or((name, ""));
        if let Self::Code(_, spell) = self {
            return spell(name, None);
        } else if let Some(group) = name.strip_prefix('"') {
            return self.group(group.trim_end_matches('"'));
        }
        let Symbol { base, subscript, indices } = Symbol::of(name);
        let [base, subscript] = [base, subscript].map(|part| match part.chars().collect::<Vec<_>>()[..] {
            [] => part,
            _ if part.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.pick(format!("<mn>{part}</mn>"), part.clone(), part)
            }
            _ if matches!(self, Self::MathMl) => format!("<mi>{}</mi>", escape_xml(&part)),
            [letter] if let Some(word) = greek_name(letter) => format!("\\{word}"),
            [letter] if letter.is_ascii_alphabetic() => part,
            _ => format!(
                "\\mathit{{{}}}",
                part.chars()
                    .map(|c| if c.is_ascii() { c.to_string() } else { format!("u{:x}", u32::from(c)) })
                    .collect::<String>()
                    .replace('_', "\\_")
            ),
        });
        let subscript = self.subscripts(subscript, &indices);
        match (self, subscript.is_empty(), !mark.is_empty()) {
            (Self::Plain, ..) => shown(name),
            (_, true, false) => base,
            (_, true, true) => self.pick(format!("<msup>{base}{mark}</msup>"), format!("{base}^{mark}"), base),
            (_, false, false) => {
                self.pick(format!("<msub>{base}{subscript}</msub>"), format!("{base}_{{{subscript}}}"), base)
            }
            (_, false, true) => self.pick(
                format!("<msubsup>{base}{subscript}{mark}</msubsup>"),
                format!("{base}_{{{subscript}}}^{mark}"),
                base,
            ),
        }
    }

    fn product(self, factors: &[(bool, Expr)]) -> String {
        // A minus in front of the first factor is in front of them all.
        let factor = |index: usize, expr: &Expr| {
            // So too, nothing can be mistaken for a part of a sum that comes last.
            let is_last_sum = matches!(expr.form, Form::SumOver(..))
                && (matches!(self, Self::Code(..)) || (index + 1 == factors.len() && !factors[index].0));
            if is_last_sum || (index == 0 && matches!(expr.form, Form::Negate(_))) {
                self.write(expr)
            } else {
                self.within(expr, Bond::Power)
            }
        };
        if let Self::Code(..) | Self::Plain = self {
            let times = if matches!(self, Self::Plain) { "·" } else { "*" };
            let joined = |(index, (divides, expr)): (usize, &(bool, Expr))| {
                format!(
                    "{}{}",
                    if *divides {
                        "/"
                    } else if index > 0 {
                        times
                    } else {
                        ""
                    },
                    factor(index, expr)
                )
            };
            return factors.iter().enumerate().map(joined).collect();
        }
        let is_fraction = factors.iter().any(|(divides, _)| *divides);
        let [top, bottom] = [false, true].map(|below| {
            match factors.iter().filter(|(divides, _)| *divides == below).collect::<Vec<_>>()[..] {
                [(_, only)] if is_fraction => self.write(only),
                ref several => {
                    let joined = |(index, (_, expr)): (usize, &&(bool, Expr))| {
                        let base = if let Form::Power(base, _) = &expr.form { base } else { expr };
                        let gap = if matches!(base.form, Form::Number(_)) {
                            self.pick("<mo>·</mo>", " \\cdot ", "")
                        } else {
                            self.pick("<mspace width=\"0.12em\"></mspace>", " ", "")
                        };
                        format!("{}{}", if index > 0 { gap } else { "" }, factor(index, expr))
                    };
                    several.iter().enumerate().map(joined).collect()
                }
            }
        });
        if is_fraction { self.fraction(&top, &bottom) } else { top }
    }

    fn fraction(self, top: &str, bottom: &str) -> String {
        self.pick(
            format!("<mfrac><mrow>{top}</mrow><mrow>{bottom}</mrow></mfrac>"),
            format!("\\frac{{{top}}}{{{bottom}}}"),
            String::new(),
        )
    }

    /// d`top`/d`bottom`, or the same with ∂.
    pub fn derivative(self, top: &str, bottom: &str, partial: bool) -> String {
        let d = if partial {
            self.pick("<mo rspace=\"0\" lspace=\"0\">∂</mo>", "\\partial ", "")
        } else {
            self.pick("<mi>d</mi>", "d", "")
        };
        self.fraction(&format!("{d}{}", self.name(top)), &format!("{d}{}", self.name(bottom)))
    }

    fn condition(self, function: Function, parts: &[Expr]) -> String {
        let name = function.name();
        let (operator, needed) = match (self, function) {
            (Self::Code(_, spell), _) => (format!(" {} ", spell(name, Some(function))), Bond::Not),
            (_, Function::Compare(relation)) => {
                let sign = ["<", "≤", ">", "≥", "=", "≠"][relation as usize];
                let latex = ["<", "\\le", ">", "\\ge", "=", "\\ne"][relation as usize];
                (
                    self.pick(format!("<mo>{}</mo>", escape_xml(sign)), format!(" {latex} "), format!(" {sign} ")),
                    Bond::Sum,
                )
            }
            _ => {
                let typeset = format!("<mtext>&#160;{name}&#160;</mtext>");
                (self.pick(typeset, format!(" \\text{{ {name} }} "), format!(" {name} ")), Bond::Not)
            }
        };
        match function {
            Function::Not => format!("{}{}", operator.trim_start(), self.within(&parts[0], Bond::Atom)),
            _ => parts.iter().map(|part| self.within(part, needed)).collect::<Vec<_>>().join(&operator),
        }
    }

    /// Each value with its condition, one above the other. The braces close, since more may follow.
    fn cases(self, (cases, otherwise): Cases) -> String {
        let words = |text: &str| {
            self.pick(
                format!("<mtext>{}</mtext>", text.replace(' ', "&#160;")),
                format!("\\text{{{text}}}"),
                text.into(),
            )
        };
        let cases = cases.iter().map(|(value, condition)| (*value, words("if ") + &self.write(condition)));
        let row = |(value, condition): (&Expr, String)| {
            let value = self.write(value);
            self.pick(
                format!("<mtr><mtd>{value}</mtd><mtd>{condition}</mtd></mtr>"),
                format!("{value} & {condition}"),
                value,
            )
        };
        let rows: Vec<String> = cases.chain([(otherwise, words("otherwise"))]).map(row).collect();
        self.pick(
            format!("<mrow><mo>{{</mo><mtable>{}</mtable><mo>}}</mo></mrow>", rows.concat()),
            format!("\\left\\{{\\begin{{array}}{{ll}} {} \\end{{array}}\\right\\}}", rows.join(" \\\\ ")),
            String::new(),
        )
    }

    fn call(self, function: Function, arguments: &[Expr]) -> String {
        if let (Self::MathMl | Self::Latex, Some(cases)) = (self, as_cases(function, arguments)) {
            return self.cases(cases);
        }
        let has_knots = matches!(function, Function::Steps | Function::Ramp);
        let after = |place: usize| match place {
            0 => "",
            _ if has_knots && place.is_multiple_of(2) => self.pick("<mo lspace=\"0\">:</mo>", "\\colon ", ": "),
            _ => self.pick("<mo>,</mo>", ", ", ", "),
        };
        let inner: String = arguments
            .iter()
            .enumerate()
            .map(|(place, argument)| after(place).to_owned() + &self.write(argument))
            .collect();
        let name = function.name();
        match (self, function) {
            (Self::Code(_, spell), _) => format!("{}({inner})", spell(name, Some(function))),
            (Self::MathMl | Self::Latex, Function::OfOne(Unary::Sqrt)) => {
                self.pick(format!("<msqrt>{inner}</msqrt>"), format!("\\sqrt{{{inner}}}"), inner)
            }
            (Self::Latex, Function::OfOne(Unary::Abs)) => format!("\\left|{inner}\\right|"),
            (Self::Latex, Function::OfOne(Unary::Floor)) => format!("\\left\\lfloor {inner} \\right\\rfloor"),
            (Self::MathMl, Function::OfOne(Unary::Floor)) => format!("<mrow><mo>⌊</mo>{inner}<mo>⌋</mo></mrow>"),
            (Self::MathMl, Function::Ceil) => format!("<mrow><mo>⌈</mo>{inner}<mo>⌉</mo></mrow>"),
            (Self::Latex, Function::Ceil) => format!("\\left\\lceil {inner} \\right\\rceil"),
            (Self::Latex, Function::Mod | Function::If | Function::Steps | Function::Ramp) => {
                format!("\\operatorname{{{name}}}{}", self.bracketed(inner, true))
            }
            _ => self.pick(format!("<mi>{name}</mi>"), format!("\\{name}"), name.into()) + &self.bracketed(inner, true),
        }
    }

    /// The same thing in both typeset notations.
    pub fn both(write: impl Fn(Notation) -> String) -> [String; 2] {
        [Notation::MathMl, Notation::Latex].map(write)
    }

    pub fn epi(expr: &Expr) -> String {
        Notation::Code("^", &|name, _| written(name)).write(expr)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse_expression;

    #[test]
    fn choices_are_typeset_as_cases() {
        let latex = |text: &str| Notation::Latex.write(&parse_expression(text).unwrap());
        let cases = r"\left\{\begin{array}{ll} a & \text{if }t < 5 \\ b & \text{if }t < 9 \\ c & \text{otherwise} \end{array}\right\}";
        assert_eq!(latex("if(t < 5, a, if(t < 9, b, c))"), cases);
        assert_eq!(latex("steps(t, 1: a, 5: b, 9: c)"), cases);
        assert_eq!(latex("steps(t, 1: a)"), r"\operatorname{steps}(t, 1\colon a)");
    }
}
