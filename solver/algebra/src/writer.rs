//! Typesets formulas. It gives each named sum its name when that is first used, and defines it once.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use rnought_api::name::{Symbol, canonical};
use rnought_api::number::rounded;
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::{Found, Gap, Shown};
use rnought_api::{ClassId, ParameterId};
use rnought_model::Compiled;
use rnought_model::symbolic::{Notation, equation};
use rnought_model::syntax::Expr;

use crate::exact::matrix::Matrix;
use crate::exact::{Label, Meaning, Poly, Ratio, Spelling, Var, budget};
use crate::system::System;

/// The most symbols in a bracket, and across a matrix, that fit on a page.
const WIDEST_BRACKET: usize = 16;
const WIDEST_MATRIX: usize = 30;

/// What a class is marked with: nothing, the disease-free state's 0, or the endemic state's star.
pub const PLAIN: &str = "";
pub const FREE: &str = "°";
pub const STAR: &str = "*";

/// The names that are in use.
pub struct Names(RefCell<BTreeSet<String>>);

impl Names {
    pub fn new(model: &Compiled) -> Self {
        let classes = model.classes.iter().map(|class| &class.name);
        let defined = model.definitions.iter().chain(&model.totals).map(|definition| &definition.name);
        let all = classes.chain(model.parameters.iter().map(|parameter| &parameter.name)).chain(defined);
        Self(RefCell::new(all.map(|name| canonical(rnought_api::name::parts(name).0)).collect()))
    }

    /// The first that is free, or else the first with a number.
    pub fn fresh(&self, wishes: &[impl AsRef<str>]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", wishes[0].as_ref()));
        self.take(wishes.iter().map(|wish| wish.as_ref().to_owned()).chain(numbered))
    }

    /// The first set of names of which none is in use, for one step alone.
    pub fn spare<const N: usize>(&self, wishes: &[[&str; N]]) -> [Typeset; N] {
        let is_free = |set: &&[&str; N]| set.iter().all(|own| !self.0.borrow().contains(&canonical(own)));
        wishes.iter().find(is_free).unwrap_or(&wishes[0]).map(name)
    }

    fn take(&self, mut names: impl Iterator<Item = String>) -> String {
        names.find(|name| self.0.borrow_mut().insert(canonical(name))).unwrap_or_default()
    }

    /// The first letter that no name starts with, or else the first that none has with a subscript.
    pub fn letter(&self, wishes: &[&'static str]) -> &'static str {
        let taken = self.0.borrow();
        let is_used = |letter: &str, alone: bool| {
            let mut rests = taken.iter().filter_map(|name| name.strip_prefix(letter));
            rests.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '_') || (alone && rest.is_empty()))
        };
        let free = |alone: bool| wishes.iter().copied().find(|letter| !is_used(letter, alone));
        free(true).or_else(|| free(false)).unwrap_or(wishes[0])
    }
}

pub struct Writer<'a, 's, 'm> {
    pub system: &'a System<'s, 'm>,
    pub taken: Names,
    names: RefCell<BTreeMap<Var, String>>,
    letters: RefCell<BTreeMap<&'static [&'static str], &'static str>>,
    /// The named variables that have been used, and those of them that have been defined.
    used: RefCell<Vec<Var>>,
    defined: RefCell<BTreeSet<Var>>,
    /// Those that are written out, though they have a name.
    pub opened: Vec<Var>,
}

pub fn name(name: &str) -> Typeset {
    Notation::both(|notation| notation.name(name)).into()
}

/// Whether a name is one letter, perhaps with a subscript.
pub fn is_letter(name: &str) -> bool {
    Symbol::of(name).base.chars().count() == 1
}

pub fn typeset(expr: &Expr) -> Typeset {
    Notation::both(|notation| notation.write(expr)).into()
}

pub fn number(value: f64) -> Typeset {
    typeset(&Expr::number(rounded(value, 4)))
}

pub fn line(left: Typeset, right: &Expr) -> Math {
    equation([left.mathml, left.latex], right)
}

/// With something after it, such as `≥ 0`.
pub fn followed(mut math: Math, pattern: &str, parts: &[&Typeset]) -> Math {
    math.terms.push(Typeset::of(pattern, parts));
    math
}

impl<'a, 's, 'm> Writer<'a, 's, 'm> {
    pub fn new(system: &'a System<'s, 'm>) -> Self {
        Self {
            system,
            taken: Names::new(system.model),
            names: RefCell::default(),
            letters: RefCell::default(),
            used: RefCell::default(),
            defined: RefCell::default(),
            opened: Vec::new(),
        }
    }

    /// `None` for what is written out.
    pub fn name_of(&self, var: Var) -> Option<String> {
        if let Some(known) = self.names.borrow().get(&var) {
            return Some(known.clone());
        }
        let symbol = self.system.symbols.get(var);
        let name = match &symbol.meaning {
            _ if self.opened.contains(&var) => return None,
            Meaning::Given(name) | Meaning::Named { label: Label::Own(name), .. } => name.clone(),
            Meaning::Named { label: Label::Single(wishes), .. } => self.taken.fresh(wishes),
            Meaning::Named { label: Label::Numbered(wishes), .. } => {
                let letter = *self.letters.borrow_mut().entry(wishes).or_insert_with(|| self.taken.letter(wishes));
                self.taken.take((1..).map(|number| format!("{letter}{number}")))
            }
            Meaning::Named { label: Label::Bracket, .. } | Meaning::Call(..) => return None,
        };
        self.names.borrow_mut().insert(var, name.clone());
        Some(name)
    }

    /// Gives a variable another name than its own.
    pub fn call(&self, var: Var, name: String) {
        self.names.borrow_mut().insert(var, name);
    }

    fn mention(&self, var: Var, mark: &str) -> Option<Expr> {
        let (name, symbol) = (self.name_of(var)?, self.system.symbols.get(var));
        let is_own = matches!(symbol.meaning, Meaning::Given(_) | Meaning::Named { label: Label::Own(_), .. });
        if !is_own && !self.used.borrow().contains(&var) {
            self.used.borrow_mut().push(var);
        }
        Some(Expr::name(&if is_own && symbol.varies { name + mark } else { name }))
    }

    pub fn expr(&self, terms: &[Ratio], mark: &str) -> Expr {
        let (symbols, sample) = (&self.system.symbols, self.system.usual());
        let shorten = |sum: &Poly, written: &Expr| {
            let whole = Ratio::factor(sum.clone());
            let is_long = written.names().len() > WIDEST_BRACKET;
            self.mention(is_long.then(|| symbols.name(Label::SHORT, vec![whole]))?, mark)
        };
        let usual = self.system.values(&sample.parameters, sample.time, &sample.state);
        Spelling { symbols, name: &|var| self.mention(var, mark), shorten: &shorten, usual: &usual }.sum(terms)
    }

    pub fn inline(&self, ratio: &Ratio, mark: &str) -> Typeset {
        typeset(&self.expr(std::slice::from_ref(ratio), mark))
    }

    pub fn symbol(&self, var: Var) -> Typeset {
        self.inline(&var.into(), PLAIN)
    }

    pub fn class(&self, class: ClassId, mark: &str) -> Typeset {
        name(&format!("{}{mark}", self.system.model.classes[class].name))
    }

    pub fn classes(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<Typeset> {
        classes.into_iter().map(|class| self.class(class, PLAIN)).collect()
    }

    pub fn parameter(&self, parameter: ParameterId) -> Typeset {
        name(&self.system.model.parameters[parameter].name)
    }

    pub fn line(&self, left: Typeset, terms: &[Ratio], mark: &str) -> Math {
        line(left, &self.expr(terms, mark))
    }

    /// A name, and what it stands for.
    pub fn define(&self, var: Var, mark: &str) -> Math {
        self.defined.borrow_mut().insert(var);
        self.line(self.symbol(var), &self.system.symbols.terms(var), mark)
    }

    /// `left` = the matrix. Where that would be too wide, its longest entries are named after their places.
    pub fn matrix(&self, left: Typeset, letters: &[&'static str], matrix: &Matrix, mark: &str) -> Math {
        let symbols = &self.system.symbols;
        let width = |entry: &Ratio| {
            let [above, below] = [1, -1].map(|side| symbols.size(&entry.part(|_, power| power.signum() == side)));
            above.max(below).max(1) + 1
        };
        let widest =
            |column: usize, most: usize| matrix.iter().map(|row| width(&row[column])).filter(|own| *own <= most).max();
        let across = |most: usize| (0..matrix[0].len()).map(|column| widest(column, most).unwrap_or(2)).sum::<usize>();
        let most = (3..WIDEST_MATRIX).rev().find(|&most| across(most) <= WIDEST_MATRIX).unwrap_or(3);
        let (letter, gap) = (self.taken.letter(letters), if matrix.len() > 9 { "," } else { "" });
        let entry = |row: usize, column: usize, entry: &Ratio| match width(entry) > most {
            true => {
                let label = Label::Single(vec![format!("{letter}_{}{gap}{}", row + 1, column + 1)]);
                self.symbol(symbols.name(label, vec![entry.clone()]))
            }
            false => self.inline(entry, mark),
        };
        let row = |(row, entries): (usize, &Vec<Ratio>)| {
            (0..).zip(entries).map(|(column, own)| entry(row, column, own)).collect()
        };
        let rows: Vec<Vec<Typeset>> = matrix.iter().enumerate().map(row).collect();
        Math { left, terms: vec![Typeset::of("= #", &[&Typeset::matrix(&rows)])] }
    }

    /// What `write` gives, unless it fails or spends the budget. The names that it defined are then still to be defined.
    pub fn attempt<T>(&self, write: impl FnOnce() -> Found<T>) -> Found<T> {
        let before = (self.used.borrow().clone(), self.defined.borrow().clone());
        let written = budget::step(|| {
            write().and_then(|written| if budget::is_spent() { Err(Gap::TooLong) } else { Ok(written) })
        });
        if written.is_err() {
            (*self.used.borrow_mut(), *self.defined.borrow_mut()) = before;
        }
        written
    }

    /// With the definitions that are now due.
    pub fn shown(&self, lines: Vec<Math>, mark: &str) -> Shown {
        let due = || self.used.borrow().iter().copied().find(|var| !self.defined.borrow().contains(var));
        let mut names: Vec<Math> = std::iter::from_fn(|| Some(self.define(due()?, mark))).collect();
        names.sort_by_key(|math| {
            math.left.latex.split_once('_').map(|(letter, index)| (letter.to_owned(), index.len(), index.to_owned()))
        });
        Shown { lines, names }
    }
}
