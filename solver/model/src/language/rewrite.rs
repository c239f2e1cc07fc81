//! Changes a model's text, and leaves the rest of it as its author wrote it.

use rnought_api::name::same;
use rnought_api::number::exact;
use rnought_api::scenario::Values;

use super::diagnostic::Report;
use super::{statement, token};
use crate::flow::Flow;
use crate::parts::Parts;
use crate::syntax::{Declaration, Span, Statement};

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

/// With `flows` in place of its equations.
pub fn as_flows(text: &str, model: &Parts, flows: &[Flow]) -> String {
    let mut lines = Some(flows.iter().map(|flow| model.flow_line(flow)).collect::<Vec<_>>().join("\n"));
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
    let mut until = values.until;
    let edit = |statement| match statement {
        Statement::Class { declaration: Declaration { name, value, .. }, .. }
        | Statement::Parameter { declaration: Declaration { name, value, .. }, .. } => {
            values.set.iter().find(|(known, _)| same(known, &name.text)).map(|(_, new)| (value.span, exact(*new)))
        }
        Statement::Time { end, .. } => {
            until = None;
            values.until.map(|until| (end.span, exact(until)))
        }
        _ => None,
    };
    let text = edited(text, statements(text).into_iter().filter_map(edit).collect());
    let added = until
        .map(|until| format!("time 0 .. {}", exact(until)))
        .into_iter()
        .chain(values.changes.iter().map(|change| change.statement()));
    added.fold(text, |text, line| format!("{}\n{line}\n", text.trim_end()))
}

/// One statement, with another name wherever `rename` gives one. Its keyword stays.
pub fn renamed(statement: &str, rename: impl Fn(&str) -> Option<String>) -> String {
    let tokens = token::lines(statement).concat().into_iter().skip(1);
    edited(statement, tokens.filter_map(|token| Some((token.span.clone(), rename(&statement[token.span])?))).collect())
}

/// The statements that only Rnought has a use for: noise, levers, controls, costs, diseases and the disease-free state.
pub fn own_statements(text: &str) -> Vec<&str> {
    let is_own = |statement: &Statement| {
        matches!(
            statement,
            Statement::Noise(_)
                | Statement::Levers(_)
                | Statement::Controls(_)
                | Statement::Cost { .. }
                | Statement::DiseaseFree(_)
                | Statement::Disease { .. }
        )
    };
    let lines = token::lines(text).into_iter().zip(statements(text)).filter(|(_, statement)| is_own(statement));
    lines.map(|(line, _)| &text[line[0].span.start..line[line.len() - 1].span.end]).collect()
}
