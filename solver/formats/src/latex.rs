//! A LaTeX document with the equations, the values and R₀.

use rnought_api::error::NoR0;
use rnought_api::number::rounded;
use rnought_api::protocol::Math;
use rnought_model::Stretch;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use rnought_words::Words;
use rnought_words::latex::escaped;

use super::rule_text;
use super::subject::{Entry, Subject};

/// The period, the totals, and the rules that the stretches do not tell.
fn rules(subject: &Subject) -> String {
    let (model, math) = (subject.model, |expr: &Expr| format!("${}$", Notation::Latex.write(expr)));
    let period =
        model.period.as_ref().map(|period| format!("The rates repeat with a period of {}.\n", math(&period.written)));
    let start = Notation::Latex.write(&Expr::number(subject.setup.span.0));
    let totals = model.totals.iter().map(|total| {
        let (name, rate) = (Notation::Latex.name(&total.name), Notation::Latex.write(&total.written));
        let meaning =
            if total.description.is_empty() { String::new() } else { format!(" ({})", escaped(&total.description)) };
        format!("$\\displaystyle {name} = \\int_{{{start}}}^t \\left({rate}\\right) dt${meaning}")
    });
    let arrow = |infects: bool| if infects { "$\\Rightarrow$" } else { "$\\to$" };
    let rules =
        model.rules.iter().filter(|_| !subject.is_plain()).map(|rule| rule_text::written(model, rule, math, arrow));
    let section = |title: &str, opening: &str, items: Vec<String>| {
        let items: String = items.iter().map(|item| format!("\\item {item}\n")).collect();
        (!items.is_empty())
            .then(|| format!("\\subsection*{{{title}}}\n{opening}\\begin{{itemize}}\n{items}\\end{{itemize}}\n"))
    };
    let meaning =
        "The right side of ``set'' or ``reach'' has the values of the table. All else has the values of the moment.\n";
    [period, section("Rules", meaning, rules.collect()), section("Totals", "", totals.collect())]
        .into_iter()
        .flatten()
        .collect()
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
    let interventions = interventions + &rules(subject);
    let when = if model.is_periodic() { "over one whole period" } else { "before any intervention" };
    let r0 = r0.map_or_else(
        |reason| format!("$R_0$ is undefined. {}", escaped(&reason.words())),
        |r0| format!("$R_0 = {}$, {when}.", number(rounded(r0, 6))),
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
