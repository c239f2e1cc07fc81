//! Changes each statement where it stands, so that its comments and descriptions stay.

use rnought_api::error::SplitDoubt;
use rnought_api::name::same;
use rnought_api::protocol::Split;
use rnought_expr::Unary;

use super::added::list;
use super::meeting::Along;
use super::survey::{Id, Kind};
use super::translate::{Place, Reading, Role, Translator, Version};
use crate::language::token::{self, Token};
use crate::symbolic::Notation;
use crate::syntax::{Arrow, Declaration, Expr, Form, Function, Name, Span, Statement};

/// More of one kind would hide the others.
const MOST_SMALL_COPIES: usize = 3;

pub struct Edits<'s> {
    text: &'s str,
    translator: &'s Translator<'s>,
    plan: &'s Split,
    /// Each statement, with where it stands.
    statements: Vec<(&'s Statement, Span)>,
    edits: Vec<(Span, String)>,
    doubts: Vec<SplitDoubt>,
    /// How many of the translator's versions have been written.
    defined: usize,
}

impl<'s> Edits<'s> {
    pub fn new(text: &'s str, statements: &'s [Statement], translator: &'s Translator<'s>, plan: &'s Split) -> Self {
        let span = |line: Vec<Token>| line[0].span.start..line[line.len() - 1].span.end;
        let statements = statements.iter().zip(token::lines(text).into_iter().map(span)).collect();
        let mut edits = Self { text, translator, plan, statements, edits: Vec::new(), doubts: Vec::new(), defined: 0 };
        let survey = translator.survey;
        let varying = |output: bool| {
            let is_wanted = move |id: &Id| survey.declared[*id].kind == Kind::Definition { output };
            (0..survey.declared.len())
                .filter(is_wanted)
                .filter(|&id| survey.varies(&survey.declared[id].declaration.value))
        };
        // A definition keeps its name for what an output shows, and otherwise for what the infections need.
        for id in varying(true) {
            translator.version(id, if translator.adds_up(id) { Reading::Own } else { Reading::Whole });
        }
        let infects = |statement: &Statement| matches!(statement, Statement::Flow(arrow) if arrow.new_infection);
        let (first, rest): (Vec<_>, Vec<_>) = edits.statements.iter().cloned().partition(|(own, _)| infects(own));
        for statements in [first, rest] {
            for (statement, span) in statements {
                edits.statement(statement, &span);
                edits.note_rescaling(&span);
            }
            edits.define();
        }
        for id in varying(false) {
            if !translator.versions.borrow().iter().any(|version| version.of == id) {
                translator.version(id, Reading::Own);
                edits.define();
            }
        }
        edits
    }

    fn statement(&mut self, statement: &Statement, span: &Span) {
        let translator = self.translator;
        match statement {
            Statement::Class { declaration, .. } => self.start(declaration, span),
            Statement::DiseaseFree(Declaration { name, value, .. })
            | Statement::Equation { class: name, value, .. } => {
                self.index(name);
                self.replace(value, translator.scaled(value, Place::OWN, 1));
            }
            Statement::Parameter { declaration: Declaration { name, value, .. }, .. } => {
                if let Some(differing) = self.plan.differing.iter().find(|own| same(&own.name, &name.text)) {
                    self.index(name);
                    self.edits.push((value.span.clone(), list(&differing.values)));
                }
            }
            Statement::Total(Declaration { name, value, .. }) => {
                if translator.survey.id(&name.text).is_some_and(|id| translator.adds_up(id)) {
                    self.index(name);
                    self.replace(value, translator.own(value, Place::OWN));
                } else {
                    self.replace(value, translator.whole(value, 0));
                }
            }
            Statement::Cost { value, .. } => self.replace(value, translator.whole(value, 0)),
            Statement::Flow(arrow) => self.arrow(arrow, &arrow.rate),
            // The variance of a root's noise is what is shared out.
            Statement::Noise(arrow) => match &arrow.rate.form {
                Form::Call(Function::OfOne(Unary::Sqrt), variance) => self.arrow(arrow, &variance[0]),
                _ => self.arrow(arrow, &arrow.rate),
            },
            Statement::Set(timing, changes, _) => self.rule(timing.parts(), changes),
            Statement::Store(trigger, changes, _) => self.rule(trigger.parts(), changes),
            Statement::Move(trigger, arrow, _) => {
                self.rule(trigger.parts(), &[]);
                self.arrow(arrow, &arrow.rate);
            }
            _ => {}
        }
    }

    fn start(&mut self, Declaration { name, value, .. }: &Declaration, span: &Span) {
        let translator = self.translator;
        self.index(name);
        if !matches!(value.form, Form::List(_)) {
            return self.replace(value, translator.scaled(value, Place::OWN, 1));
        }
        // A list can only be the whole of a value, so it gets a name.
        let list = translator.element(&translator.names.fresh(&format!("{}_start", name.text)), &name.indices, &[]);
        let line = format!("let {} = {}\n", Notation::epi(&list), Notation::epi(&translator.whole(value, 0)));
        self.edits.push((span.start..span.start, line));
        self.replace(value, translator.times_share(list, 1, 0));
    }

    fn arrow(&mut self, arrow: &Arrow, rate: &Expr) {
        let survey = self.translator.survey;
        let along =
            Along { source: arrow.from.as_ref().and_then(|from| survey.id(&from.text)), infects: arrow.new_infection };
        arrow.from.iter().chain(&arrow.to).for_each(|end| self.index(end));
        self.replace(rate, self.translator.scaled(rate, Place { letter: 0, role: Role::Alone(along) }, 1));
        if let Some(to) =
            arrow.to.as_ref().filter(|_| along.infects && survey.reads_infected(rate) && !survey.meets(rate, along))
        {
            self.doubt(SplitDoubt::InfectionStaysInGroup(to.text.clone()));
        }
    }

    /// A rule watches everyone together, and acts on each group.
    fn rule(&mut self, watched: Vec<&Expr>, changes: &[Declaration]) {
        let (translator, survey) = (self.translator, self.translator.survey);
        watched.into_iter().for_each(|part| self.replace(part, translator.whole(part, 1)));
        for Declaration { name, value, .. } in changes {
            let degree = match survey.id(&name.text).map(|id| survey.declared[id].kind) {
                Some(Kind::Class { .. }) => 1,
                Some(Kind::Parameter(Some(_))) => 0,
                _ => {
                    self.replace(value, translator.whole(value, 1));
                    continue;
                }
            };
            self.index(name);
            self.replace(value, translator.scaled(value, Place::OWN, degree));
        }
    }

    /// Writes every version of a definition that has been asked for, and those that these ask for.
    pub fn define(&mut self) {
        let translator = self.translator;
        let next = |defined: usize| translator.versions.borrow().get(defined).cloned();
        while let Some(Version { of, reading, name }) = next(self.defined) {
            self.defined += 1;
            let Declaration { name: own, value, .. } = translator.survey.declared[of].declaration;
            let new = match reading {
                Reading::Own => translator.own(value, Place::OWN),
                Reading::Met => translator.force(value, Place::OWN),
                Reading::Whole => translator.whole(value, 0),
                Reading::Summed => {
                    let letters = own.indices.iter().map(|index| Name::new(&index.text, 0..0)).collect();
                    let element = translator.element(&own.text, &own.indices, &[]);
                    Form::SumOver(letters, translator.own(&element, Place::OWN).into()).into()
                }
            };
            let indices = if reading == Reading::Summed { &[] } else { &own.indices[..] };
            let left =
                Notation::epi(&translator.element(&name, indices, if reading == Reading::Whole { &[] } else { &[0] }));
            let around =
                self.statements.iter().map(|(_, span)| span.clone()).find(|span| span.contains(&own.span.start));
            let span = around.unwrap_or_default();
            if name == own.text {
                self.edits.push((own.span.clone(), left));
                self.replace(value, new);
            } else {
                self.edits.push((span.start..span.start, format!("let {left} = {}\n", Notation::epi(&new))));
            }
            self.note_rescaling(&span);
        }
    }

    fn index(&mut self, name: &Name) {
        self.edits.push((name.span.clone(), Notation::epi(&self.translator.element(&name.text, &name.indices, &[0]))));
    }

    /// What has not changed keeps its spelling. Comments from inside an expression go on the lines before it.
    fn replace(&mut self, old: &Expr, new: Expr) {
        let new = Notation::epi(&new);
        if new == Notation::epi(old) {
            return;
        }
        let written = &self.text[old.span.clone()];
        let comment = |line: &'s str| {
            let after = token::physical_lines(line).concat().last().map_or(0, |last| last.span.end);
            line[after..].find('#').map(|start| format!("{}\n", &line[after + start..]))
        };
        let comments: String = written.lines().filter_map(comment).collect();
        if !comments.is_empty() {
            let around = self.statements.iter().find(|(_, span)| span.contains(&old.span.start));
            self.edits.extend(around.map(|(_, span)| (span.start..span.start, comments)));
        }
        self.edits.push((old.span.clone(), new));
    }

    fn note_rescaling(&mut self, span: &Span) {
        let noted = self.doubts.iter().filter(|doubt| matches!(doubt, SplitDoubt::SmallCopy { .. })).count();
        if self.translator.has_rescaled.take() && noted < MOST_SMALL_COPIES {
            let line = self.text[span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
            self.doubt(SplitDoubt::SmallCopy { line });
        }
    }

    fn doubt(&mut self, doubt: SplitDoubt) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }

    /// The new text, with `opening` after its title, its time span and any sets that it had.
    pub fn applied(mut self, opening: &str) -> (String, Vec<SplitDoubt>) {
        let is_heading = |statement: &Statement| {
            matches!(
                statement,
                Statement::Title(_) | Statement::Time { .. } | Statement::Period(_) | Statement::Strata { .. }
            )
        };
        let first = self.statements.iter().find(|(own, _)| !is_heading(own)).map_or(0, |(_, span)| span.start);
        let place = above_comments(self.text, first);
        let gap = if place == 0 || self.text[..place].ends_with("\n\n") { "" } else { "\n" };
        self.edits.insert(0, (place..place, format!("{gap}{opening}\n")));
        tiny_sort::stable::sort_by_key(&mut self.edits, |(span, _)| (span.start, span.end));

        let (mut result, mut done) = (String::new(), 0);
        for (span, new) in &self.edits {
            result = result + &self.text[done..span.start] + new;
            done = span.end;
        }
        let survey = self.translator.survey;
        let shared_out = self.translator.shared_out.take().into_iter();
        self.doubts
            .extend(shared_out.map(|id| SplitDoubt::TimesShare(survey.declared[id].declaration.name.text.clone())));
        (result + &self.text[done..], self.doubts)
    }
}

/// The start of the comments that stand right above a statement, and so belong to it.
fn above_comments(text: &str, start: usize) -> usize {
    let line_start = |place: usize| text[..place].rfind('\n').map_or(0, |end| end + 1);
    let mut place = line_start(start);
    if !text[place..start].trim().is_empty() {
        return start;
    }
    while place > 0 && text[line_start(place - 1)..place].trim_start().starts_with('#') {
        place = line_start(place - 1);
    }
    place
}
