//! Proposes a whole model for a bare list of equations.

mod guess;
mod latex;
mod tidy;

use rnought_api::error::PasteError;
use rnought_api::limits;
use rnought_api::name::{Symbol, canonical, same};
use rnought_api::number::exact;
use rnought_api::protocol::{Proposal, Propose, WrittenFlow};

use crate::Model;
use crate::language::{Report, parse_expression, rewrite, statement};
use crate::symbolic::Notation;
use crate::syntax::{Expr, Statement};

/// Whether `sign` stands anywhere before a line's comment or description.
fn has_in_code(text: &str, sign: &str) -> bool {
    text.lines().filter_map(|line| line.split(['#', '"']).next()).any(|code| code.contains(sign))
}

/// `None` unless the text has an equation for a class that it does not declare.
pub fn propose(request: &Propose) -> Result<Option<Proposal>, PasteError> {
    let looks_like_equations = ["/dt", "{dt}", "d t}", "{d}t", "{d} t", "\\dot", "'", "′", "’"]
        .iter()
        .any(|sign| has_in_code(&request.text, sign));
    if !looks_like_equations || request.text.len() > limits::TEXT_BYTES {
        return Ok(None);
    }
    let Some(mut draft) = Draft::read(&request.text)? else { return Ok(None) };
    // The flows show which classes are infected, and those show what the parameters are for.
    let infected =
        request.infected.clone().map_or_else(|| draft.model().map(|model| guess::infected(&model.compiled)), Ok)?;
    draft.classes.iter_mut().for_each(|class| class.infected = infected.contains(&class.name));
    let model = draft.model()?;
    for entry in draft.classes.iter_mut().chain(&mut draft.parameters) {
        let chosen = request.values.iter().find(|(name, _)| *name == entry.name).map(|(_, value)| *value);
        entry.value = chosen
            .map(exact)
            .or(entry.value.take())
            .or_else(|| Some(exact(guess::value(&model.compiled, &entry.name))));
    }
    let (model, text) = (draft.model()?, draft.text());
    let parts = &model.compiled;
    let mut flows = parts.inferred().to_vec();
    let mut infections = Vec::new();
    for flow in flows.iter_mut().filter(|flow| flow.to.is_some_and(|to| parts.classes[to].infected)) {
        let label = WrittenFlow { ends: parts.ends_of(flow), rate: Notation::Plain.write(&flow.written) };
        flow.new_infection ^= request.flipped.contains(&label);
        infections.push((label, flow.new_infection));
    }
    let is_flipped = infections.iter().any(|(label, _)| request.flipped.contains(label));
    let value = |entry: &Entry| Some((entry.name.clone(), parts.parameters[parts.parameter_named(&entry.name)?].value));
    Ok(Some(Proposal {
        classes: draft.classes.iter().map(|class| (class.name.clone(), class.infected)).collect(),
        parameters: draft.parameters.iter().filter_map(value).collect(),
        definitions: draft.definitions.clone(),
        infections,
        text: if is_flipped { rewrite::as_flows(&text, parts, &flows) } else { text },
    }))
}

struct Entry {
    name: String,
    value: Option<String>,
    infected: bool,
}

/// The declarations that the text lacks, and the text in the language's own form.
struct Draft {
    classes: Vec<Entry>,
    parameters: Vec<Entry>,
    definitions: Vec<String>,
    statements: Vec<String>,
    equations: Vec<String>,
}

impl Draft {
    fn read(text: &str) -> Result<Option<Self>, PasteError> {
        let own = |statement| match statement {
            Statement::Class { declaration, .. }
            | Statement::Parameter { declaration, .. }
            | Statement::Definition { declaration, .. } => Some(canonical(&declaration.name.text)),
            _ => None,
        };
        let written = statement::parse(text, &mut Report::new(text));
        let declares_classes = written.iter().any(|statement| matches!(statement, Statement::Class { .. }));
        let mut known: Vec<String> = written.into_iter().filter_map(own).chain(["t".into()]).collect();
        // A model with classes of its own gets the ordinary errors, which point at their place.
        if declares_classes {
            return Ok(None);
        }
        let tidied = tidy::tidy(text)?;
        if tidied.equations.len() > limits::CLASSES || tidied.values.len() > limits::PARAMETERS {
            return Err(PasteError::TooManyLines);
        }
        let parsed = |(name, text): &(String, String)| {
            parse_expression(text)
                .map(|expr| (name.clone(), expr))
                .map_err(|mistake| PasteError::InLine { name: name.clone(), mistake })
        };
        let [equations, starts, values] = [&tidied.equations, &tidied.starts, &tidied.values]
            .map(|lines| lines.iter().map(parsed).collect::<Result<Vec<_>, _>>());
        let (equations, mut starts, values) = (equations?, starts?, values?);
        let is_class = |name: &str| equations.iter().any(|(class, _)| same(class, name));
        let (more_starts, values): (Vec<_>, Vec<_>) = values.into_iter().partition(|(name, _)| is_class(name));
        starts.extend(more_starts);
        if let Some((name, _)) = starts.iter().find(|(name, _)| !is_class(name)) {
            return Err(PasteError::StartWithoutEquation(name.clone()));
        }
        let entry = |name: &str, value: Option<&Expr>| Entry {
            name: name.into(),
            value: value.map(Notation::epi),
            infected: false,
        };
        let start_of = |class: &str| starts.iter().find(|(name, _)| same(name, class)).map(|(_, start)| start);
        let mut draft = Self {
            classes: equations.iter().map(|(name, _)| entry(name, start_of(name))).collect(),
            parameters: values
                .iter()
                .filter(|(_, value)| value.names().is_empty())
                .map(|(name, value)| entry(name, Some(value)))
                .collect(),
            definitions: values
                .iter()
                .filter(|(_, value)| !value.names().is_empty())
                .map(|(name, value)| format!("{name} = {}", Notation::epi(value)))
                .collect(),
            statements: tidied.statements,
            equations: equations.iter().map(|(name, value)| format!("d{name}/dt = {}", Notation::epi(value))).collect(),
        };
        known.extend(equations.iter().chain(&values).map(|(name, _)| canonical(name)));
        let inside_waves = text.contains("sin") || text.contains("cos");
        for (name, _) in equations.iter().chain(&values).chain(&starts).flat_map(|(_, value)| value.names()) {
            let key = canonical(name);
            if known.contains(&key) || (key == "pi" && inside_waves) || draft.parameters.len() > limits::PARAMETERS {
                continue;
            }
            known.push(key);
            let in_a_start = starts.iter().flat_map(|(_, start)| start.names()).any(|(used, _)| same(used, name));
            match draft.total(name).filter(|_| !in_a_start) {
                Some(total) => draft.definitions.push(format!("{name} = {total}")),
                None => draft.parameters.push(entry(name, None)),
            }
        }
        Ok(Some(draft).filter(|draft| !draft.classes.is_empty()))
    }

    /// `N` is everyone, and `N_h` all the classes with that subscript.
    fn total(&self, name: &str) -> Option<String> {
        let Symbol { base, subscript } = Symbol::of(name);
        let members: Vec<&str> = self
            .classes
            .iter()
            .map(|class| class.name.as_str())
            .filter(|class| subscript.is_empty() || Symbol::of(class).subscript == subscript)
            .collect();
        (base == "N" && members.len() > 1).then(|| members.join(" + "))
    }

    fn text(&self) -> String {
        let line = |keyword: &str, entry: &Entry| {
            format!("{keyword} {} = {}", entry.name, entry.value.as_deref().unwrap_or("1"))
        };
        let blocks: [Vec<String>; 5] = [
            self.statements.clone(),
            self.classes.iter().map(|class| line(if class.infected { "infected" } else { "state" }, class)).collect(),
            self.parameters.iter().map(|parameter| line("param", parameter)).collect(),
            self.definitions.iter().map(|definition| format!("let {definition}")).collect(),
            self.equations.clone(),
        ];
        blocks
            .iter()
            .filter(|block| !block.is_empty())
            .map(|block| block.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn model(&self) -> Result<Model, PasteError> {
        Model::parse(&self.text()).map_err(|mut errors| PasteError::NoModel(errors.swap_remove(0).mistake))
    }
}
