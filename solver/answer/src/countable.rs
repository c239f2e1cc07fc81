//! What a model has that adds up, and which of it looks like deaths or money.

use rnought_api::ClassId;
use rnought_api::protocol::{Countable, Itemise, Response};
use rnought_api::scenario::Counted;
use rnought_expr::{Binary, Id, Node, Unary};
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

/// The totals and the classes that count, the flows, what events move, and the time in each class.
pub(crate) fn sources(model: &Compiled) -> Vec<Source> {
    let mut sources = totals(model);
    let tallies = tallies(model);
    for (index, flow) in model.flows.iter().enumerate() {
        // Nobody goes along a flow that only fills a tally, as of money.
        if flow.from.is_none() && flow.to.is_some_and(|to| tallies.contains(&to)) {
            continue;
        }
        let before = model.flows[..index].iter().filter(|other| has_same_ends(other, flow)).count();
        let mut source = Source::new(Counted::Flow(model.ends_of(flow), before), vec![Term::of(flow)], Vec::new());
        source.item.rate = Notation::Plain.write(&flow.written);
        sources.push(source);
    }
    for (rule, flow) in transfers(model) {
        let alike: Vec<_> =
            transfers(model).filter(|(_, other)| has_same_ends(other, flow)).map(|(rule, _)| rule).collect();
        if alike[0] == rule {
            sources.push(Source::new(Counted::Moved(model.ends_of(flow)), Vec::new(), alike));
        }
    }
    for name in model.people().into_iter().map(|class| &model.classes[class].name) {
        let term = Term { written: Expr::name(name), value: None, from: None };
        sources.push(Source::new(Counted::Time(name.clone()), vec![term], Vec::new()));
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

fn has_same_ends(a: &Flow, b: &Flow) -> bool {
    (a.from, a.to) == (b.from, b.to)
}

/// With the guesses made.
fn totals(model: &Compiled) -> Vec<Source> {
    let (mut sources, mut labels) = (Vec::new(), Vec::new());
    for total in &model.totals {
        let term = Term { written: total.written.clone(), value: Some(total.value), from: None };
        sources.push(Source::new(Counted::Total(total.name.clone()), vec![term], Vec::new()));
        labels.push(Label::new(&total.name, &total.description));
    }
    for id in tallies(model) {
        let terms = model.flows.iter().filter(|flow| flow.to == Some(id)).map(Term::of);
        let moves = transfers(model).filter(|(_, flow)| flow.to == Some(id)).map(|(rule, _)| rule);
        let class = &model.classes[id];
        sources.push(Source::new(Counted::Total(class.name.clone()), terms.collect(), moves.collect()));
        labels.push(Label::new(&class.name, &class.description));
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
    let deaths: Vec<usize> = (0..model.totals.len()).filter(are_deaths).collect();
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
