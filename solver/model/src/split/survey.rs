//! What each name of a model stands for, and what it reads.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use rnought_api::name::{canonical, parts, same};
use rnought_api::protocol::{Side, Split};
use rnought_api::{ClassId, limits};

use crate::compiled::Compiled;
use crate::flow::Flow;
use crate::syntax::{Declaration, Expr, Form, Statement};

/// The place of a declaration among those of the text.
pub type Id = usize;
pub type Ids = BTreeSet<Id>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Class {
        infected: bool,
    },
    /// With whose value counts, if it differs between the groups.
    Parameter(Option<Side>),
    Definition {
        output: bool,
    },
    Total,
}

pub struct Declared<'s> {
    pub declaration: &'s Declaration,
    pub kind: Kind,
    /// These are worked out once for each definition, which many others may read.
    reads: OnceCell<Ids>,
    pub(super) degree: OnceCell<i32>,
    pub(super) carriers: OnceCell<Ids>,
    pub(super) meets: OnceCell<bool>,
    pub(super) is_count: OnceCell<bool>,
}

pub struct Survey<'s> {
    pub declared: Vec<Declared<'s>>,
    pub model: &'s Compiled,
    /// The classes that can catch an infection.
    pub at_risk: Ids,
    /// Whether there is room to keep each total by group.
    pub splits_totals: bool,
    ids: HashMap<String, Id>,
    /// The parameters that say when something happens. One moment serves every group.
    of_timing: Ids,
}

impl<'s> Survey<'s> {
    pub fn new(statements: &'s [Statement], model: &'s Compiled, plan: &Split) -> Self {
        let declare = |statement: &'s Statement| {
            let declaration = statement.declaration()?;
            let differing = plan.differing.iter().find(|own| same(&own.name, &declaration.name.text));
            let kind = match statement {
                Statement::Class { infected, .. } => Kind::Class { infected: *infected },
                Statement::Definition { output, .. } => Kind::Definition { output: *output },
                Statement::Total(_) => Kind::Total,
                _ => Kind::Parameter(differing.map(|own| own.side)),
            };
            let (reads, degree, carriers, meets, is_count) = Default::default();
            Some(Declared { declaration, kind, reads, degree, carriers, meets, is_count })
        };
        let declared: Vec<Declared> = statements.iter().filter_map(declare).collect();
        let ids = declared.iter().enumerate().map(|(id, own)| (canonical(&own.declaration.name.text), id)).collect();
        let splits_totals = model.totals.len() * plan.groups.len() <= limits::TOTALS;
        let survey = Self { declared, model, ids, splits_totals, at_risk: Ids::new(), of_timing: Ids::new() };
        let times = |statement: &'s Statement| match statement {
            Statement::Set(timing, ..) => timing.parts(),
            Statement::Move(trigger, ..) | Statement::Store(trigger, ..) => trigger.parts(),
            Statement::Period(length) => vec![length],
            _ => Vec::new(),
        };
        let of_timing =
            statements.iter().flat_map(times).filter(|time| !time.is_condition()).flat_map(|time| survey.reads(time));
        Self { of_timing: of_timing.collect(), at_risk: survey.find_at_risk(), ..survey }
    }

    /// The source of each new infection or, where that has none, the uninfected classes that its rate names.
    fn find_at_risk(&self) -> Ids {
        let mut at_risk = Ids::new();
        for flow in self.model.flows.iter().filter(|flow| flow.new_infection) {
            match flow.from {
                Some(source) => at_risk.extend(self.id(&self.model.classes[source].name)),
                None => {
                    let named = flow.written.names().into_iter().filter_map(|(name, _)| self.id(name));
                    at_risk.extend(named.filter(|&id| self.declared[id].kind == Kind::Class { infected: false }));
                }
            }
        }
        at_risk
    }

    /// Of a name, or of one of its elements.
    pub fn id(&self, name: &str) -> Option<Id> {
        self.ids.get(&canonical(parts(name).0)).copied()
    }

    /// What an expression names, if it is only a name or an element.
    pub fn named(&self, expr: &Expr) -> Option<Id> {
        if let Form::Name(name) | Form::Element(name, _) = &expr.form { self.id(name) } else { None }
    }

    /// The value of the `let` or the output that an expression names.
    pub fn definition(&self, expr: &Expr) -> Option<&'s Expr> {
        let declared = &self.declared[self.named(expr)?];
        matches!(declared.kind, Kind::Definition { .. }).then_some(&declared.declaration.value)
    }

    /// Every class, parameter and total, through any definitions.
    pub fn reads(&self, expr: &Expr) -> Ids {
        let mut all = Ids::new();
        for id in expr.names().into_iter().filter_map(|(name, _)| self.id(name)) {
            let Declared { declaration, kind, reads, .. } = &self.declared[id];
            match kind {
                Kind::Definition { .. } => all.extend(reads.get_or_init(|| self.reads(&declaration.value))),
                _ => _ = all.insert(id),
            }
        }
        all
    }

    pub fn reads_any(&self, expr: &Expr, test: impl Fn(Kind) -> bool) -> bool {
        self.reads(expr).into_iter().any(|id| test(self.declared[id].kind))
    }

    pub fn reads_people(&self, expr: &Expr) -> bool {
        self.reads_any(expr, |kind| matches!(kind, Kind::Class { .. } | Kind::Total))
    }

    pub fn reads_infected(&self, expr: &Expr) -> bool {
        self.reads_any(expr, |kind| kind == Kind::Class { infected: true })
    }

    pub fn reads_differing(&self, expr: &Expr) -> bool {
        self.reads_any(expr, |kind| matches!(kind, Kind::Parameter(Some(_))))
    }

    /// Whether it has another value in each group.
    pub fn varies(&self, expr: &Expr) -> bool {
        self.reads_people(expr) || self.reads_differing(expr)
    }

    pub fn may_differ(&self, name: &str) -> bool {
        self.id(name).is_some_and(|id| {
            let Declared { declaration, kind, .. } = &self.declared[id];
            matches!(kind, Kind::Parameter(_)) && declaration.name.indices.is_empty() && !self.of_timing.contains(&id)
        })
    }

    /// Whether, apart from new infections, a parameter moves the infected and nobody else, as a length of illness does.
    pub fn only_moves_infected(&self, name: &str) -> bool {
        let mut moved = self.model.routes().filter(|flow| !flow.new_infection && self.is_in(name, flow)).peekable();
        moved.peek().is_some() && moved.all(|flow| flow.from.is_some_and(|source| self.model.classes[source].infected))
    }

    /// Whether a parameter is in only some of the ways by which one class is infected, as the effect of treatment is.
    pub fn weighs_routes(&self, name: &str) -> bool {
        let (mut with, mut without) = (BTreeSet::new(), BTreeSet::new());
        for flow in self.model.routes().filter(|flow| flow.new_infection && self.reads_infected(&flow.written)) {
            if self.is_in(name, flow) { &mut with } else { &mut without }.insert((flow.from, flow.to));
        }
        !with.is_disjoint(&without)
    }

    fn is_in(&self, name: &str, flow: &Flow) -> bool {
        self.id(name).is_some_and(|id| self.reads(&flow.written).contains(&id))
    }

    /// Whether new infections enter classes that no chain of flows joins, as those of people and mosquitoes do.
    pub fn has_vectors(&self) -> bool {
        let id = |class: Option<ClassId>| self.id(&self.model.classes[class?].name);
        let links: BTreeSet<(Id, Id)> = self.model.routes().filter_map(|flow| id(flow.from).zip(id(flow.to))).collect();
        let entered: Ids =
            self.model.flows.iter().filter(|flow| flow.new_infection).filter_map(|flow| id(flow.to)).collect();
        let mut joined: Ids = entered.first().copied().into_iter().collect();
        while let Some(&(from, to)) = links.iter().find(|(from, to)| joined.contains(from) != joined.contains(to)) {
            joined.extend([from, to]);
        }
        !entered.is_subset(&joined)
    }
}
