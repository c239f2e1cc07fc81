//! What a model has that adds up, and which of it looks like deaths or money.

use std::collections::HashMap;

use rnought_api::ClassId;
use rnought_api::groups::Kind;
use rnought_api::protocol::{Countable, Itemise, Response};
use rnought_api::scenario::Counted;
use rnought_expr::{Binary, Id, Node, Unary};
use rnought_model::folded::{Folded, Strand};
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use rnought_model::{Compiled, Effect, Flow, Inputs, Stored};

use crate::context::{Context, Solve};
use crate::overlap::{Candidate, separate};

const DEATHS: [&str; 6] = ["deaths", "death", "dead", "died", "deceased", "fatalities"];
const MONEY: [&str; 6] = ["cost", "costs", "spent", "spending", "expenditure", "expenses"];
const WHOLE: [&str; 4] = ["total", "all", "overall", "sum"];
/// What is spent, but is not money.
const TIME: [&str; 6] = ["time", "hours", "days", "weeks", "months", "years"];

/// Something that adds up, and how.
pub(crate) struct Source {
    pub item: Countable,
    /// Its rate is the sum of these.
    pub terms: Vec<Term>,
    /// The rules that add to it at an instant.
    pub moves: Vec<usize>,
}

pub(crate) struct Term {
    pub written: Expr,
    /// `None` if it is only a class.
    pub value: Option<Id>,
    /// The class that it drains.
    pub from: Option<ClassId>,
}

impl Solve for Itemise {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Ok(sources(setup.model).into_iter().map(|source| source.item).collect())
    }
}

/// The totals and the classes that count, the flows, what events move, and the time in each class. One with groups
/// counts for all of them.
pub(crate) fn sources(model: &Compiled) -> Vec<Source> {
    let (folded, tallies, people) = (Folded::new(model), tallies(model), model.people());
    let mut sources = totals(model, &folded);
    let (flows, moves): (Vec<&Strand>, Vec<&Strand>) =
        folded.strands.iter().partition(|strand| strand.routes[0] < model.flows.len());
    let mut seen = HashMap::<_, usize>::new();
    for strand in flows {
        let before = *seen.entry((strand.from, strand.to)).and_modify(|count| *count += 1).or_default();
        let copies = || strand.routes.iter().map(|&flow| &model.flows[flow]);
        // Nobody goes along a flow that only fills a tally, as of money.
        if copies().all(|flow| flow.from.is_none() && flow.to.is_some_and(|to| tallies.contains(&to))) {
            continue;
        }
        let terms = copies().map(Term::of).collect();
        let mut source = Source::new(Counted::Flow(folded.ends_of(strand), before), terms, Vec::new());
        source.item.rate = strand.rate.as_ref().map(|rate| Notation::Plain.write(rate)).unwrap_or_default();
        sources.push(source);
    }
    let rules: Vec<usize> = transfers(model).map(|(rule, _)| rule).collect();
    for strand in &moves {
        let alike = || moves.iter().filter(|other| (other.from, other.to) == (strand.from, strand.to));
        if alike().next().is_some_and(|first| first.routes == strand.routes) {
            let own = alike().flat_map(|other| &other.routes).map(|route| rules[route - model.flows.len()]);
            sources.push(Source::new(Counted::Moved(folded.ends_of(strand)), Vec::new(), own.collect()));
        }
    }
    for class in &folded.classes {
        let living = class.elements.clone().filter(|&own| people.binary_search(&ClassId(own)).is_ok());
        let terms: Vec<Term> =
            living.map(|own| Term { written: Expr::name(&model.classes[own].name), value: None, from: None }).collect();
        sources.extend((!terms.is_empty()).then(|| Source::new(Counted::Time(class.name.into()), terms, Vec::new())));
    }
    sources
}

/// The classes that count something other than living people. One that an event overwrites is no sum of its flows.
pub(crate) fn tallies(model: &Compiled) -> Vec<ClassId> {
    let is_stored = |class: ClassId| {
        model.rules.iter().any(|rule| match &rule.effect {
            Effect::Store(_, values) => values.iter().any(|(stored, _)| *stored == Stored::Class(class)),
            _ => false,
        })
    };
    let people = model.people();
    let is_tally = |&class: &ClassId| !people.contains(&class) && !model.classes[class].infected && !is_stored(class);
    model.counters().into_iter().filter(is_tally).collect()
}

/// Each rule that moves people, with the way that they go.
pub(crate) fn transfers(model: &Compiled) -> impl Iterator<Item = (usize, &Flow)> {
    model.rules.iter().enumerate().filter_map(|(index, rule)| match &rule.effect {
        Effect::Move(_, flow, _) => Some((index, flow)),
        _ => None,
    })
}

/// With the guesses made.
fn totals(model: &Compiled, folded: &Folded) -> Vec<Source> {
    let (mut sources, mut labels, first) = (Vec::new(), Vec::new(), model.outputs().count());
    for (family, own) in model.groups.gathered(&[Kind::Total], first + model.totals.len()).into_iter().skip(first) {
        let own = &model.totals[own.start - first..own.end - first];
        let name = family.map_or(&*own[0].name, |family| family.name());
        let terms =
            own.iter().map(|total| Term { written: total.written.clone(), value: Some(total.value), from: None });
        sources.push(Source::new(Counted::Total(name.into()), terms.collect(), Vec::new()));
        labels.push(Label::new(name, &own[0].description));
    }
    let (declared_totals, tallies) = (sources.len(), tallies(model));
    for class in folded.classes.iter().filter(|class| class.elements.clone().all(|own| tallies.contains(&ClassId(own))))
    {
        let enters = |flow: &Flow| flow.to.is_some_and(|to| class.elements.contains(&to.0));
        let terms = model.flows.iter().filter(|flow| enters(flow)).map(Term::of);
        let moves = transfers(model).filter(|(_, flow)| enters(flow)).map(|(rule, _)| rule);
        sources.push(Source::new(Counted::Total(class.name.into()), terms.collect(), moves.collect()));
        labels.push(Label::new(class.name, class.description));
    }
    for (source, label) in sources.iter_mut().zip(&labels) {
        let rates = source.rates();
        let is_denied = label.has(&["undiscounted"]) || label.text.contains("not discounted");
        source.item.is_discounted = !is_denied && (label.has(&["discounted"]) || is_exponential_in_time(model, &rates));
    }

    let is_money = |place: &usize| labels[*place].is_money();
    let are_deaths = |place: &usize| labels[*place].has(&DEATHS) && !is_money(place);
    for (place, source) in sources.iter_mut().enumerate() {
        (source.item.is_like_deaths, source.item.is_like_cost) = (are_deaths(&place), is_money(&place));
    }

    let money: Vec<usize> = (0..labels.len()).filter(is_money).collect();
    let candidate = |&place: &usize| Candidate {
        rates: sources[place].rates(),
        is_whole: labels[place].is_named(&MONEY) || labels[place].has(&WHOLE),
    };
    for kept in separate(model, &money.iter().map(candidate).collect::<Vec<_>>()) {
        sources[money[kept]].item.is_cost = true;
    }

    // One total of deaths is often a share of another, so only one is guessed. The dead in two classes are different people.
    let deaths: Vec<usize> = (0..declared_totals).filter(are_deaths).collect();
    match deaths.iter().find(|&&place| labels[place].is_named(&DEATHS)).or(deaths.first()) {
        Some(&total) => sources[total].item.is_deaths = true,
        None => (0..labels.len()).filter(are_deaths).for_each(|class| sources[class].item.is_deaths = true),
    }
    sources
}

/// As `exp(-r*t)` and `1.03^t` are.
fn is_exponential_in_time(model: &Compiled, rates: &[Id]) -> bool {
    let exponent = |id: Id| match model.graph.node(id) {
        Node::Unary(Unary::Exp, exponent) | Node::Binary(Binary::Power, _, exponent) => Some(exponent),
        _ => None,
    };
    let exponents: Vec<Id> = model.graph.below(rates).into_iter().filter_map(exponent).collect();
    model.graph.inputs_of(&exponents).contains(&Inputs::TIME)
}

/// In small letters.
struct Label {
    name: String,
    /// The name and the description.
    text: String,
}

impl Label {
    fn new(name: &str, description: &str) -> Self {
        Self { name: name.to_lowercase(), text: format!("{name} {description}").to_lowercase() }
    }

    fn is_named(&self, words: &[&str]) -> bool {
        words.contains(&self.name.as_str())
    }

    fn is_money(&self) -> bool {
        let text = self.text.replace('_', " ");
        self.has(&MONEY) && !TIME.iter().any(|time| text.contains(&format!("{time} spent")))
    }

    fn has(&self, words: &[&str]) -> bool {
        self.text.split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word))
    }
}

impl Source {
    fn new(counted: Counted, terms: Vec<Term>, moves: Vec<usize>) -> Self {
        let item = Countable {
            counted,
            rate: String::new(),
            is_deaths: false,
            is_cost: false,
            is_discounted: false,
            is_like_deaths: false,
            is_like_cost: false,
        };
        Self { item, terms, moves }
    }

    fn rates(&self) -> Vec<Id> {
        self.terms.iter().filter_map(|term| term.value).collect()
    }
}

impl Term {
    fn of(flow: &Flow) -> Self {
        Self { written: flow.written.clone(), value: Some(flow.rate), from: flow.from }
    }
}
