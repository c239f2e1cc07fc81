//! Short ways to put an expression together, and to look into one.

use std::collections::HashSet;

use rnought_api::name::canonical;
use rnought_model::syntax::{Expr, Form, Function, Relation};

pub fn call(function: Function, arguments: impl Into<Vec<Expr>>) -> Expr {
    Form::Call(function, arguments.into()).into()
}

pub fn choose(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    call(Function::If, [condition, then, otherwise])
}

pub fn compare(left: Expr, relation: Relation, right: Expr) -> Expr {
    call(Function::Compare(relation), [left, right])
}

/// One or more conditions, with `and` or `or` between them.
pub fn joined(word: Function, mut conditions: Vec<Expr>) -> Expr {
    if conditions.len() == 1 { conditions.remove(0) } else { call(word, conditions) }
}

/// Whether a flag is 1.
pub fn is_on(flag: &str) -> Expr {
    compare(Expr::name(flag), Relation::Equal, Expr::number(1.0))
}

/// The canonical names that `roots` read, themselves or through definitions. Each of those follows the ones that it uses.
pub fn reads<'e>(
    roots: impl Iterator<Item = &'e Expr>,
    definitions: impl DoubleEndedIterator<Item = (&'e str, &'e Expr)>,
) -> HashSet<String> {
    let names = |expr: &'e Expr| expr.names().into_iter().map(|(name, _)| canonical(name));
    let mut read: HashSet<String> = roots.flat_map(names).collect();
    for (name, value) in definitions.rev() {
        if read.contains(&canonical(name)) {
            read.extend(names(value));
        }
    }
    read
}
