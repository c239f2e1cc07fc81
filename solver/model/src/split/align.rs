//! Lines up neighbouring classes, parameters or flows in columns once they have their indices.

use std::mem::{Discriminant, discriminant};

use crate::language::token::{self, Kind, Token};
use crate::syntax::{Name, Span, Statement};

/// A wider cell would push its neighbours' descriptions out of sight.
const WIDEST: usize = 30;

struct Row<'t> {
    /// Of the whole line.
    span: Span,
    kind: Discriminant<Statement>,
    cells: [&'t str; 4],
}

pub fn aligned(text: &str) -> String {
    let statements = super::parse(text);
    let rows: Vec<Row> =
        statements.iter().zip(token::lines(text)).filter_map(|(own, line)| row(text, own, &line)).collect();
    let (mut result, mut done) = (String::new(), 0);
    for run in rows.chunk_by(|above, below| above.kind == below.kind && above.span.end + 1 == below.span.start) {
        let width = |column: usize| {
            run.iter().map(|row| row.cells[column].chars().count()).filter(|width| *width <= WIDEST).max().unwrap_or(0)
        };
        let widths = [width(0), width(1), width(2), 0];
        for Row { span, cells, .. } in run {
            let filled = cells.iter().zip(widths).filter(|(cell, width)| !cell.is_empty() || *width > 0);
            let line = filled.map(|(cell, width)| format!("{cell:width$}")).collect::<Vec<_>>().join(" ");
            result = result + &text[done..span.start] + line.trim_end();
            done = span.end;
        }
    }
    result + &text[done..]
}

/// `None` unless the statement has one line to itself.
fn row<'t>(text: &'t str, statement: &Statement, tokens: &[Token]) -> Option<Row<'t>> {
    let (start, end) = (tokens[0].span.start, tokens.last()?.span.end);
    let span = text[..start].rfind('\n').map_or(0, |end| end + 1)
        ..text[start..].find('\n').map_or(text.len(), |at| start + at);
    let after = text.get(end..span.end)?.trim();
    if !text[span.start..start].trim().is_empty() || !(after.is_empty() || after.starts_with('#')) {
        return None;
    }
    let name = |name: &Option<Name>| name.as_ref().map_or("", |name| &text[name.span.clone()]);
    let first = |kind: Kind| tokens.iter().find(|token| token.kind == kind).map(|token| token.span.start);
    let cells = match statement {
        Statement::Flow(arrow) => {
            [name(&arrow.from), &text[arrow.span.clone()], name(&arrow.to), &text[first(Kind::Colon)?..span.end]]
        }
        Statement::Class { declaration, .. } => {
            let (keyword, end) = (&text[tokens[0].span.clone()], declaration.value.span.end);
            [
                keyword,
                &text[declaration.name.span.clone()],
                &text[first(Kind::Equals)?..end],
                text[end..span.end].trim(),
            ]
        }
        Statement::Parameter { declaration, range } => {
            let value_end = declaration.value.span.end;
            let range_end = range.as_ref().map_or(value_end, |(_, high)| high.span.end);
            let (name, value) = (&text[start..declaration.name.span.end], &text[first(Kind::Equals)?..value_end]);
            [name, value, text[value_end..range_end].trim(), text[range_end..span.end].trim()]
        }
        _ => return None,
    };
    Some(Row { span, kind: discriminant(statement), cells })
}
