//! Changes a model's text, and leaves the rest of it as its author wrote it.

use rnought_api::name::{is_scale, same};
use rnought_api::number::exact;
use rnought_api::scenario::Values;

use super::diagnostic::Report;
use super::groups::{self, Wholes, elements};
use super::{statement, token};
use crate::parts::Parts;
use crate::symbolic::Notation;
use crate::syntax::{Declaration, Function, Name, Span, Statement};

fn statements(text: &str) -> Vec<Statement> {
    statement::parse(text, &mut Report::new(text))
}

/// `edits` ascend, and do not overlap.
fn edited(text: &str, edits: Vec<(Span, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (span, new) in edits {
        result = result + &text[done..span.start] + &new;
        done = span.end;
    }
    result + &text[done..]
}

/// With the lines of `flows` in place of its equations.
pub fn as_flows(text: &str, flows: &[String]) -> String {
    let mut lines = Some(flows.join("\n"));
    let edit = |statement| {
        let Statement::Equation { mut span, .. } = statement else { return None };
        let after = text[span.end..].trim_start_matches([';', ' ']);
        let after = after.strip_prefix('\n').filter(|_| lines.is_none()).unwrap_or(after);
        span.end = text.len() - after.len();
        let ends_line = after.is_empty() || after.starts_with(['\r', '\n']);
        Some((span, lines.take().map(|lines| lines + if ends_line { "" } else { "\n" }).unwrap_or_default()))
    };
    edited(text, statements(text).into_iter().filter_map(edit).collect())
}

/// With a scenario's values as its own.
pub fn with_values(text: &str, values: &Values) -> String {
    let (mut until, statements) = (values.until, statements(text));
    let groups = groups::declared(&statements, &mut Report::new(text));
    let edits = |statement: &Statement| match statement {
        Statement::Class { declaration, .. } | Statement::Parameter { declaration, .. } => {
            let Declaration { name, value, .. } = declaration;
            if !name.indices.is_empty() {
                return elements::edits(text, &groups, declaration, values);
            }
            let new = values.set.iter().find(|(known, _)| same(known, &name.text));
            Vec::from_iter(new.map(|(_, new)| (value.span.clone(), exact(*new))))
        }
        Statement::Time { end, .. } => {
            until = None;
            Vec::from_iter(values.until.map(|until| (end.span.clone(), exact(until))))
        }
        _ => Vec::new(),
    };
    let text = edited(text, statements.iter().flat_map(edits).collect());
    let changes = values.changes.iter().map(|change| elements::without_scale(change, values).statement());
    let added = until.map(|until| format!("time 0 .. {}", exact(until))).into_iter().chain(changes);
    added.fold(text, |text, line| format!("{}\n{line}\n", text.trim_end()))
}

/// One statement, with another name wherever `rename` gives one. Its keyword stays.
pub fn renamed(statement: &str, rename: impl Fn(&str) -> Option<String>) -> String {
    let tokens = token::lines(statement).concat().into_iter().skip(1);
    edited(statement, tokens.filter_map(|token| Some((token.span.clone(), rename(&statement[token.span])?))).collect())
}

/// The statements that only Rnought has a use for: noise, levers, controls, costs, diseases and the disease-free state.
/// They have the names that `rename` gives, and their groups are written out as they are in `model`.
pub fn own_statements(text: &str, model: &Parts, rename: &dyn Fn(&str) -> Option<String>) -> Vec<String> {
    let statements = statements(text);
    if model.groups.is_empty() {
        let lines = token::lines(text).into_iter().zip(statements).filter(|(_, own)| own_line(own, rename).is_some());
        return lines
            .map(|(line, _)| renamed(&text[line[0].span.start..line[line.len() - 1].span.end], rename))
            .collect();
    }
    let has_scales = model.parameters.iter().any(|parameter| is_scale(&parameter.name));
    let mut report = Report::new(text);
    report.statements = vec![0; statements.len()];
    let written_out =
        groups::write_out(&statements, text.len(), if has_scales { Wholes::Scales } else { Wholes::None }, &mut report);
    written_out.iter().flat_map(|own| &own.statements).filter_map(|statement| own_line(statement, rename)).collect()
}

/// `None` for any other statement.
fn own_line(statement: &Statement, rename: &dyn Fn(&str) -> Option<String>) -> Option<String> {
    let spell = |name: &str, function: Option<Function>| {
        rename(name).filter(|_| function.is_none()).unwrap_or_else(|| name.into())
    };
    let (code, name) = (Notation::Code("^", &spell), |name: &Name| spell(&name.text, None));
    let list = |names: &[Name]| names.iter().map(name).collect::<Vec<_>>().join(", ");
    Some(match statement {
        Statement::Noise(arrow) => {
            let [from, to] = [&arrow.from, &arrow.to].map(|end| end.as_ref().map(name).unwrap_or_default());
            format!("noise {from} {} {to} : {}", if arrow.new_infection { "=>" } else { "->" }, code.write(&arrow.rate))
        }
        Statement::Levers(names) => format!("lever {}", list(names)),
        Statement::Controls(names) => format!("control {}", list(names)),
        Statement::Cost { value, at_end } => {
            format!("minimize{} {}", if *at_end { "_final" } else { "" }, code.write(value))
        }
        Statement::DiseaseFree(own) => format!("disease_free {} = {}", name(&own.name), code.write(&own.value)),
        Statement::Disease { name, classes, .. } => format!("disease {} : {}", name.text, list(classes)),
        _ => return None,
    })
}
