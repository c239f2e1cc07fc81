//! A LaTeX document with the equations, the values and R₀.

use rnought_api::error::NoR0;
use rnought_api::name::greek_name;
use rnought_api::number::rounded;
use rnought_api::protocol::Math;
use rnought_model::Stretch;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use rnought_words::Words;

use super::subject::{Entry, Subject};

/// Text that any engine sets as it stands. What the basic fonts lack is given by its code point.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' => format!("\\{c}"),
        '\\' => "$\\backslash$".into(),
        '{' | '}' => format!("$\\{c}$"),
        '<' | '>' | '|' => format!("${c}$"),
        '^' | '~' => format!("\\{c}{{}}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '"' | '”' => "''".into(),
        '“' => "``".into(),
        '‘' | '’' => "'".into(),
        '–' | '—' | '−' => "--".into(),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ if let Some(name) = greek_name(c) => format!("$\\{name}$"),
        _ if c.is_control() || c.is_whitespace() => " ".into(),
        _ if c.is_ascii() || (('À'..='ÿ').contains(&c) && !"ÐðÞþ×÷".contains(c)) => c.into(),
        _ => format!("(U+{:04X})", u32::from(c)),
    };
    text.chars().map(escape).collect()
}

pub fn latex(subject: &Subject, equations: &[Math], formula: &[Math], r0: Result<f64, NoR0>) -> String {
    let (model, setup) = (subject.model, subject.setup);
    let number = |value: f64| Notation::Latex.write(&Expr::number(value));
    let row = |(name, value, description): Entry| {
        format!("${}$ & {} & ${}$ \\\\\n", Notation::Latex.name(name), escaped(description), number(value))
    };
    let table = |kind: &str, value: &str, rows: String| {
        format!(
            "\\begin{{longtable}}{{lp{{0.6\\textwidth}}r}}\n{kind} & Meaning & {value} \\\\\n\\hline\n{rows}\\end{{longtable}}\n"
        )
    };
    let classes = table("Class", "Start", subject.classes().map(row).collect());
    let parameters = table("Parameter", "Value", subject.parameters().map(row).collect());
    let intervention = |stretch: &Stretch| {
        let changes = subject.changes(stretch, &setup.parameters);
        let changes: Vec<String> = changes
            .iter()
            .map(|(name, value)| format!("${} = {}$", Notation::Latex.name(name), number(*value)))
            .collect();
        (!changes.is_empty()).then(|| {
            format!("From $t = {}$ to ${}$, {}.\n", number(stretch.start), number(stretch.end), changes.join(", "))
        })
    };
    let interventions: String = subject.stretches.iter().filter_map(intervention).collect();
    let r0 = r0.map_or_else(
        |reason| format!("$R_0$ is undefined. {}", escaped(&reason.words())),
        |r0| format!("$R_0 = {}$, before any intervention.", number(rounded(r0, 6))),
    );
    let formula = if formula.is_empty() { String::new() } else { Math::to_latex(formula) };
    let (title, equations, unit, first, last) = (
        escaped(&subject.title()),
        Math::to_latex(equations),
        escaped(&model.unit),
        number(setup.span.0),
        number(setup.span.1),
    );
    format!(
        r"% Exported from Rnought.
\documentclass{{article}}
\usepackage{{amsmath,longtable}}
\allowdisplaybreaks
\begin{{document}}
\section*{{{title}}}
{equations}
{classes}
{parameters}
Time runs from ${first}$ to ${last}$ {unit}.
{interventions}
\subsection*{{The reproduction number}}
{formula}With these values, {r0}
\end{{document}}
"
    )
}
