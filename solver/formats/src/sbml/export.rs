//! Writes SBML. Classes are amounts in one compartment, and rules are events.

use rnought_api::ClassId;
use rnought_api::number::exact;
use rnought_api::prose::escape_xml;
use rnought_expr::Evaluator;
use rnought_model::Flow;
use rnought_model::rewrite::own_statements;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use std::collections::{BTreeSet, HashSet};

use super::{HINTS, mathml};
use crate::plan::{Cause, Plan};
use crate::subject::{Names, Subject};

fn hint(attributes: &[(&str, String)], inner: &str) -> String {
    let attributes: String = attributes
        .iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(key, value)| format!(" {key}=\"{}\"", escape_xml(value)))
        .collect();
    format!("<annotation><hint xmlns=\"{HINTS}\"{attributes}>{inner}</hint></annotation>")
}

fn list(kind: &str, items: Vec<String>) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!(
            "    <listOf{kind}>\n{}    </listOf{kind}>\n",
            items.iter().map(|item| format!("      {item}\n")).collect::<String>()
        )
    }
}

fn flag(is_set: bool) -> String {
    if is_set { "true".into() } else { String::new() }
}

/// For each flow, its source if the rate is undefined once that is empty: 0/0, or a root of a class that overshoots.
fn guarded_flows(subject: &Subject) -> Vec<Option<ClassId>> {
    let mut machine = subject.model.rate_tape.machine(&subject.setup.parameters);
    let guard = |(index, flow): (usize, &Flow)| {
        let source = flow.from?;
        let mut is_undefined = |state: &[f64]| {
            machine.run(subject.setup.span.0, state);
            machine.outputs().nth(index).is_some_and(f64::is_nan)
        };
        let (mut overshot, mut drained) = (subject.starts.clone(), subject.starts.clone());
        (overshot[source], drained[source]) = (-1e-12, 0.0);
        (is_undefined(&drained) || is_undefined(&overshot)).then_some(source)
    };
    subject.model.flows.iter().enumerate().map(guard).collect()
}

/// Those of a plain model's stretches, or of any other's plan.
fn events(subject: &Subject, plan: &Plan, names: &Names) -> Vec<String> {
    let (setup, origin) = (subject.setup, subject.setup.span.0);
    let math = |expr: &Expr| mathml::write(expr, names, origin);
    let assignment = |name: &str, value: &Expr| {
        format!("<eventAssignment variable=\"{}\">{}</eventAssignment>", names.of(name, ""), math(value))
    };
    let before = [&setup.parameters].into_iter().chain(subject.stretches.iter().map(|stretch| &stretch.parameters));
    let settings = subject.stretches.iter().zip(before).filter_map(|(stretch, before)| {
        let changes = subject.changes(stretch, before);
        let assignments: String = changes.iter().map(|(name, value)| assignment(name, &Expr::number(*value))).collect();
        let time = mathml::from_time(&Expr::number(stretch.start), names, origin);
        let trigger = format!("<trigger initialValue=\"false\" persistent=\"true\">{time}</trigger>");
        let assignments =
            (!changes.is_empty()).then(|| format!("<listOfEventAssignments>{assignments}</listOfEventAssignments>"))?;
        Some(format!("<event useValuesFromTriggerTime=\"true\">{trigger}{assignments}</event>"))
    });
    // As lines do, each waits for those above it, and then sees what they did.
    let rules = plan.events.iter().enumerate().map(|(place, event)| {
        let trigger = match &event.cause {
            Cause::Time(time) => mathml::from_time(time, names, origin),
            Cause::Condition(condition) => math(condition),
        };
        let assignments: String = event.changes.iter().map(|(name, value)| assignment(name, value)).collect();
        let parts = [
            format!("<event name=\"{}\" useValuesFromTriggerTime=\"false\">", escape_xml(&event.description)),
            format!("<trigger initialValue=\"false\" persistent=\"true\">{trigger}</trigger>"),
            format!("<priority>{}</priority>", math(&Expr::number((plan.events.len() - place) as f64))),
            format!("<listOfEventAssignments>{assignments}</listOfEventAssignments>"),
        ];
        parts.join("\n        ") + "\n      </event>"
    });
    settings.chain(rules).collect()
}

fn escape_lines(text: &str) -> String {
    text.lines().map(escape_xml).collect::<Vec<_>>().join("\n")
}

/// `text` is the model's own, for the statements that SBML cannot hold. `source` is that with the scenario in it.
pub fn export(subject: &Subject, text: &str, source: &str) -> String {
    let (model, setup, plan) = (subject.model, subject.setup, Plan::new(subject));
    let mut names = plan.names(subject, "t");
    let compartment = names.fresh("everyone");
    let reactions: Vec<String> = (1..=model.flows.len()).map(|number| names.fresh(&format!("flow{number}"))).collect();
    let math = |expr: &Expr| mathml::write(expr, &names, setup.span.0);
    let id = |name: &str| names.of(name, "");
    let named = |name: &str, description: &str| {
        format!(
            "id=\"{}\"{}",
            id(name),
            if description.is_empty() { String::new() } else { format!(" name=\"{}\"", escape_xml(description)) }
        )
    };
    let species = model.classes.iter().zip(&subject.starts).map(|(class, start)| {
        let fixed = "hasOnlySubstanceUnits=\"true\" boundaryCondition=\"false\" constant=\"false\"";
        format!(
            "<species {} compartment=\"{compartment}\" initialAmount=\"{}\" {fixed}>{}</species>",
            named(&class.name, &class.description),
            exact(*start),
            hint(&[("infected", flag(class.infected))], "")
        )
    });
    let stored: HashSet<&str> = plan.events.iter().flat_map(|event| &event.changes).map(|(name, _)| &**name).collect();
    let parameters = model.parameters.iter().enumerate().map(|(index, own)| {
        let constant = subject.stretches.iter().all(|stretch| stretch.parameters[index] == setup.parameters[index])
            && !stored.contains(&*own.name);
        let hint = hint(&[("low", exact(own.range.0)), ("high", exact(own.range.1)), ("group", own.group.clone())], "");
        format!(
            "<parameter {} value=\"{}\" constant=\"{constant}\">{hint}</parameter>",
            named(&own.name, &own.description),
            exact(setup.parameters[index])
        )
    });
    let definitions = model.definitions.iter().map(|own| {
        format!(
            "<parameter {} constant=\"false\">{}</parameter>",
            named(&own.name, &own.description),
            hint(&[("output", own.output.to_string())], "")
        )
    });
    let totals = model.totals.iter().map(|own| {
        let hint = hint(&[("total", flag(true))], "");
        format!("<parameter {} value=\"0\" constant=\"false\">{hint}</parameter>", named(&own.name, &own.description))
    });
    let memory = plan.memory.iter().map(|(name, start, description)| {
        format!("<parameter {} value=\"{}\" constant=\"false\"/>", named(name, description), exact(*start))
    });
    let declared: HashSet<&str> = subject.declared().collect();
    let added = plan.definitions.iter().filter(|(name, _)| !declared.contains(&**name));
    let added = added.map(|(name, _)| format!("<parameter {} constant=\"false\"/>", named(name, "")));
    let following = model.classes.iter().zip(&plan.starts).zip(&setup.fixed_starts);
    let following = following.filter(|((class, _), fixed)| fixed.is_none() && model.graph.value(class.start).is_none());
    let assignments = following.map(|((class, start), _)| {
        format!("<initialAssignment symbol=\"{}\">{}</initialAssignment>", id(&class.name), math(start))
    });
    let rule =
        |kind: &str, name: &str, value: &Expr| format!("<{kind} variable=\"{}\">{}</{kind}>", id(name), math(value));
    let sums = model.totals.iter().zip(&plan.totals).map(|(total, rate)| rule("rateRule", &total.name, rate));
    let rules = plan.definitions.iter().map(|(name, value)| rule("assignmentRule", name, value)).chain(sums);
    let guards = guarded_flows(subject);
    let reactions =
        model.flows.iter().zip(&plan.flows).zip(&reactions).zip(guards).map(|(((flow, rate), reaction), guard)| {
            let law = match guard {
                Some(source) => mathml::write_unless_empty(rate, id(&model.classes[source].name), &names, setup.span.0),
                None => math(rate),
            };
            let end = |kind: &str, class: Option<ClassId>| {
                let Some(species) = class.map(|class| id(&model.classes[class].name)) else { return String::new() };
                let reference =
                    format!("<speciesReference species=\"{species}\" stoichiometry=\"1\" constant=\"true\"/>");
                format!("<listOf{kind}>{reference}</listOf{kind}>")
            };
            let read = flow.written.names().into_iter().filter_map(|(name, _)| model.class_named(name));
            let others: BTreeSet<ClassId> = read.filter(|&class| flow.ends().all(|end| end.0 != class)).collect();
            let modifier = |&class: &ClassId| {
                let species = id(&model.classes[class].name);
                format!("<modifierSpeciesReference species=\"{species}\"/>")
            };
            let modifiers: String = others.iter().map(modifier).collect();
            let parts = [
                hint(&[("newInfection", flow.new_infection.to_string())], ""),
                end("Reactants", flow.from),
                end("Products", flow.to),
                if others.is_empty() { modifiers } else { format!("<listOfModifiers>{modifiers}</listOfModifiers>") },
                format!("<kineticLaw>{law}</kineticLaw>"),
            ];
            let lines: String =
                parts.iter().filter(|part| !part.is_empty()).map(|part| format!("\n        {part}")).collect();
            format!("<reaction id=\"{reaction}\" reversible=\"false\">{lines}\n      </reaction>")
        });
    let rename = |name: &str| names.get(name).map(String::from);
    let code = Notation::Code("^", &|name, function| {
        rename(name).filter(|_| function.is_none()).unwrap_or_else(|| name.into())
    });
    let period = model.period.as_ref().map(|period| format!("period {}", code.write(&period.written)));
    let statements = own_statements(text, model, &rename).into_iter().chain(period);
    let statements: String = statements.map(|line| format!("<statement>{}</statement>", escape_lines(&line))).collect();
    let source =
        if subject.needs_its_text() { format!("<source>{}</source>", escape_lines(source)) } else { String::new() };
    let own = hint(
        &[("start", exact(setup.span.0)), ("end", exact(setup.span.1)), ("unit", model.unit.clone())],
        &(statements + &source),
    );
    let lists = [
        list(
            "Compartments",
            vec![format!("<compartment id=\"{compartment}\" spatialDimensions=\"3\" size=\"1\" constant=\"true\"/>")],
        ),
        list("Species", species.collect()),
        list("Parameters", parameters.chain(definitions).chain(totals).chain(memory).chain(added).collect()),
        list("InitialAssignments", assignments.collect()),
        list("Rules", rules.collect()),
        list("Reactions", reactions.collect()),
        list("Events", events(subject, &plan, &names)),
    ];
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sbml xmlns=\"http://www.sbml.org/sbml/level3/version2/core\" level=\"3\" version=\"2\">\n  <model name=\"{}\">\n    {own}\n{}  </model>\n</sbml>\n",
        escape_xml(&subject.title()),
        lists.concat()
    )
}
