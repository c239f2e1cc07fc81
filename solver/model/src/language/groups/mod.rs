//! Writes a model's groups out: each statement with letters becomes one for each combination of their groups.

mod catalogue;
mod copy;
pub mod elements;
mod lines;
mod slips;
mod template;
mod wholes;

use rnought_api::error::{GroupMistake, Mistake};
use rnought_api::groups::{Groups, Kind};
use rnought_api::limits;

use super::diagnostic::Report;
use crate::parts::Parts;
use crate::syntax::Statement;
use catalogue::Catalogue;
use copy::Copier;
use lines::Line;
use template::Resolver;
pub use wholes::Wholes;

pub struct WrittenOut {
    pub statements: Vec<Statement>,
    pub families: Families,
}

/// The groups, until the parts are known.
pub struct Families {
    groups: Groups,
    ranged: Vec<bool>,
}

impl Families {
    pub fn place(self, parts: &mut Parts) {
        wholes::place(self.groups, &self.ranged, parts);
    }
}

pub fn has_groups(statements: &[Statement]) -> bool {
    let is_indexed = |own: &Statement| own.declaration().is_some_and(|declared| !declared.name.indices.is_empty());
    statements.iter().any(|statement| matches!(statement, Statement::Strata { .. }) || is_indexed(statement))
}

/// The sets and the families, without the places of their elements.
pub fn declared(statements: &[Statement], report: &mut Report) -> Groups {
    Catalogue::new(statements, report).groups
}

/// `None` once the report has an error. Each stage waits for the one before, whose errors would breed others.
pub fn write_out(written: &[Statement], own: usize, wholes: Wholes, report: &mut Report) -> Option<WrittenOut> {
    let catalogue = (!report.has_errors()).then(|| Catalogue::new(written, report))?;
    let mut resolver = (!report.has_errors()).then(|| Resolver::new(catalogue, report, wholes != Wholes::None))?;
    let (mut lines, mut copies) = (Vec::new(), 0.0);
    for (place, statement) in written.iter().enumerate() {
        // Past the author's own text, a total adds up rates of this very model.
        resolver.is_written_out = matches!(statement, Statement::Total(total) if total.name.span.start > own);
        let line = Line::new(statement, &mut resolver);
        copies += line.copies(&resolver);
        let (are_too_many, start) = (copies > limits::ELEMENTS as f64, resolver.report.statements[place]);
        if !resolver.report.has_errors() && (are_too_many || resolver.work > limits::TERMS as f64) {
            let mistake = if are_too_many { GroupMistake::TooManyElements } else { GroupMistake::TooManyTerms };
            resolver.report.error(&(start..start), mistake.into());
        }
        lines.push(line);
    }
    let Resolver { catalogue, is_read, is_summed, is_changed, has_scales, report, .. } = resolver;
    let mut copier =
        (!report.has_errors()).then(|| Copier::new(&catalogue, has_scales.then_some(is_changed), report))?;

    let (mut statements, mut added, mut ranged) = (Vec::new(), Vec::new(), Vec::new());
    for (statement, line) in written.iter().zip(&lines) {
        slips::warn(statement, &catalogue, copier.report);
        let copies = line.write_out(&mut copier);
        if let Some(name) = statement.declaration().map(|declared| &declared.name)
            && let Some(place) = catalogue.family(&name.text)
        {
            let family = &catalogue.groups.families[place];
            let is_output = wholes == Wholes::All && family.kind != Kind::Let;
            ranged.push(matches!(statement, Statement::Parameter { range: Some(_), .. }));
            if family.kind != Kind::Parameter {
                added.extend((is_output || is_summed[place]).then(|| wholes::sum(family, name, &copies, is_output)));
            } else {
                added.extend((wholes != Wholes::None).then(|| wholes::scale(family, name)));
                if !is_read[place] {
                    copier.report.warn(&name.span, Mistake::UnusedParameter(name.text.clone()));
                }
            }
        }
        statements.extend(copies);
    }
    statements.extend(added.into_iter().chain(copier.definitions));
    let families = Families { groups: catalogue.groups, ranged };
    (!report.has_errors()).then_some(WrittenOut { statements, families })
}
