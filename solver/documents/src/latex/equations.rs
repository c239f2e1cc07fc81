//! Numbered equations, lined up at their first relation.

use rnought_api::document::Numbered;
use rnought_api::prose::{Math, Typeset};

use super::text::{label, math};
use crate::formula::{Node, read};
use crate::measure::{INDENT, broken, width};

/// Of a line, in ems, and of what a number leaves of it.
const LINE: f64 = 41.5;
const ROOM: f64 = 37.5;
/// A wider left side has a line of its own.
const WIDEST_LEFT: f64 = 12.0;
/// A term that seems to fill more of its room than this is measured by TeX.
const SURE: f64 = 0.9;
/// One that seems so many times too wide would be hard to read if it were shrunk.
const TOO_WIDE: f64 = 1.4;

pub fn aligned(first: usize, equations: &[Math]) -> String {
    let lefts: Vec<f64> = equations.iter().map(|equation| width(&read(&equation.left))).collect();
    let room = ROOM - lefts.iter().copied().filter(|left| *left <= WIDEST_LEFT).fold(0.0, f64::max);
    let equation = |(place, (equation, left)): (usize, (&Math, f64))| {
        let (opening, apart) = match left > WIDEST_LEFT {
            true => (String::new(), Some(&equation.left)),
            false => (math(&equation.left), None),
        };
        let terms: Vec<&Typeset> = apart.into_iter().chain(&equation.terms).collect();
        let (mut lines, mut done) = (Vec::new(), 0);
        for count in broken(terms.iter().map(|term| width(&read(term))), room, room - INDENT) {
            let own = &terms[done..done + count];
            lines.push(match done {
                0 => format!("{opening} &{}", line(own, room)),
                _ => format!("  &\\qquad{{}}{}", line(own, room - INDENT)),
            });
            done += count;
        }
        format!("{} \\label{{{}}}", lines.join(" \\notag \\\\\n"), label(Numbered::Equation, first + place))
    };
    let all: Vec<String> = equations.iter().zip(lefts).enumerate().map(equation).collect();
    // A line that started with a bracket would be read as a length.
    format!("\\begin{{align}}\n{}\n\\end{{align}}\n", all.join(" \\\\\n").replace("\n[", "\n{}["))
}

fn line(terms: &[&Typeset], room: f64) -> String {
    let text = terms.iter().map(|term| math(term)).collect::<Vec<_>>().join(" ");
    let [only] = terms else { return text };
    let (row, length) = (read(only), format!("{:.2}\\linewidth", room / LINE));
    match breakable(&text, &row, room).filter(|_| width(&row) > TOO_WIDE * room) {
        Some(text) => format!("\\parbox[t]{{{length}}}{{\\raggedright$\\displaystyle{{}}{text}$}}"),
        None if width(&row) > SURE * room => format!("\\fit[{length}]{{$\\displaystyle{{}}{text}$}}"),
        None => text,
    }
}

/// A term in a form that TeX can break at its signs: with brackets of one size, and a stroke for a fraction of it all.
/// `None` if a piece of it would still be too wide.
fn breakable(latex: &str, row: &[Node], room: f64) -> Option<String> {
    let latex = latex.replace("\\left(", "\\Bigl(").replace("\\right)", "\\Bigr)");
    let (text, pieces) = match row {
        [signs @ .., Node::Fraction(top, bottom)] if signs.iter().all(|own| matches!(own, Node::Operator(_))) => {
            let (signs, rest) = latex.split_once("\\frac{")?;
            let (above, below) = rest.strip_suffix('}')?.split_at(closing(rest)?);
            let text =
                format!("{signs}\\bigl[{above}\\bigr] \\mathbin{{\\big/}} \\bigl[{}\\bigr]", below.strip_prefix("}{")?);
            (text, widest_piece(top).max(widest_piece(bottom)))
        }
        _ => (latex, widest_piece(row)),
    };
    (pieces < SURE * room && !text.contains("\\left")).then_some(text)
}

/// The place of the brace that closes one before the text.
fn closing(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })
}

/// Of what stands between one sign and the next, in brackets or outside them.
fn widest_piece(row: &[Node]) -> f64 {
    let own = |node: &Node| match node {
        Node::Fenced('(', inner, _) | Node::Sum(_, inner) => widest_piece(inner) + 2.0,
        other => width(std::slice::from_ref(other)),
    };
    let pieces = row.split(|node| matches!(node, Node::Operator(sign) if sign == "+" || sign == "−"));
    pieces.map(|piece| piece.iter().map(own).sum()).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_fraction_is_broken_and_a_long_root_shrunk() {
        let (mathml, latex) = (["<mi>a</mi>"; 60].join("<mo>+</mo>"), ["a_{}"; 60].join(" + "));
        let fraction = [format!("<mfrac><mrow>{mathml}</mrow><mi>N</mi></mfrac>"), format!("\\frac{{{latex}}}{{N}}")];
        assert!(line(&[&fraction.into()], 30.0).ends_with("a_{}\\bigr] \\mathbin{\\big/} \\bigl[N\\bigr]$}"));
        let root = [format!("<msqrt>{mathml}</msqrt>"), format!("\\sqrt{{{latex}}}")];
        assert!(line(&[&root.into()], 30.0).starts_with("\\fit["));
    }
}
