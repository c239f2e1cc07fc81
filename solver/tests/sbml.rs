use rnought_answer::{ask as ask_with, open};
use rnought_api::Error;
use rnought_api::protocol::{Exploration, Explore, Export, ImportSbml, Imported, Simulate, Target};
use rnought_words::Words;

use crate::cli::{file, rnought};
use crate::common::*;

fn import(xml: &str, infected: Option<&[&str]>) -> Result<Imported, Error> {
    ask_alone(ImportSbml {
        xml: xml.into(),
        infected: infected.map(|ids| ids.iter().map(|id| id.to_string()).collect()),
    })
}

#[test]
fn a_round_trip_changes_no_result() {
    let awkward = ["awkward.epi", "bare.epi"].map(|name| {
        std::fs::read_to_string(format!("{}/../tests/exports/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    });
    let changed = open("model=sir&set=I:5&change=beta:x0.5:0:40,gamma:0.2:30").unwrap().0;
    let plain =
        built_in_names().map(source).chain(awkward.iter().map(|text| source(text))).map(|model| (model, values(&[])));
    for (source, values) in plain.chain([(changed.model, changed.values)]) {
        let text =
            import(&ask_with(&source, &values, Export { to: Target::Sbml, points: 2 }).unwrap(), None).unwrap().text;
        let r0 = |exploration: Exploration| exploration.verdict.r0.unwrap_or(-1.0);
        assert_close(r0(explore(&text, &[])), r0(ask_with(&source, &values, Explore::default()).unwrap()), 1e-12);
        let (before, after) =
            (ask_with(&source, &values, Simulate(21)).unwrap(), model(&text).setup().simulate(21).unwrap());
        assert_eq!((&before.times[..], before.columns.len()), (after.times(), after.columns().count()), "{text}");
        for (name, values) in &before.columns {
            values.iter().zip(after.column(name).unwrap()).for_each(|(a, b)| assert_close(*b, *a, 1e-6));
        }
        assert_eq!(text.contains("\nnoise "), source.text().contains("\nnoise "));
    }
}

#[test]
fn a_model_with_events_opens_again_as_its_own_text_unless_the_file_was_changed() {
    let text =
        format!("{SIR}param p = 0.2; -> S : 20; S -> : 0.02*S; every 10 move S -> R : p*S # Each time\ntotal days : I");
    let xml = ask(&text, &[("beta", 0.5)], Export { to: Target::Sbml, points: 2 }).unwrap();
    let with_beta = text.replace("beta = 0.3", "beta = 0.5");
    assert_eq!(import(&xml, None).unwrap().text.trim(), with_beta);
    assert_eq!(import(&xml, Some(&["I"])).unwrap().text.trim(), with_beta);
    assert!(import(&xml, Some(&["I", "R"])).unwrap().text.contains("infected R"));

    let changed = import(&xml.replace("id=\"p\" value=\"0.2\"", "id=\"p\" value=\"0.4\""), None).unwrap().text;
    let expected = value_at(&with_beta.replace("p = 0.2", "p = 0.4"), "days", 95.0);
    assert_close(value_at(&changed, "days", 95.0), expected, 1e-7);
}

#[test]
fn a_period_travels_in_an_annotation() {
    let text = SIR.replace("beta*S*I/N", "beta*(1 + cos(2*pi*t/40))*S*I/N") + "period 40";
    let xml = ask(&text, &[], Export { to: Target::Sbml, points: 2 }).unwrap();
    assert_close(model(&import(&xml, None).unwrap().text).setup().r0().unwrap(), 3.0, 1e-7);
}

/// SIR in concentrations, in a compartment of size 2, with a function and a local parameter.
fn sample(extra: &str) -> String {
    let math = |inner: &str| format!("<math xmlns='http://www.w3.org/1998/Math/MathML'>{inner}</math>");
    format!(
        "<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'><model id='m'>
        <listOfFunctionDefinitions><functionDefinition id='mass'>{}</functionDefinition></listOfFunctionDefinitions>
        <listOfCompartments><compartment id='town' size='2'/></listOfCompartments>
        <listOfSpecies><species id='S_1' compartment='town' initialConcentration='499.5'/><species id='S1' compartment='town' initialAmount='1'/>
          <species id='t' compartment='town' initialAmount='0'/></listOfSpecies>
        <listOfParameters><parameter id='k' value='0.0006'/></listOfParameters>
        <listOfReactions>
          <reaction id='a'><listOfReactants><speciesReference species='S_1'/><speciesReference species='S1'/></listOfReactants>
            <listOfProducts><speciesReference species='S1' stoichiometry='2'/></listOfProducts><kineticLaw>{}</kineticLaw></reaction>
          <reaction id='b'><listOfReactants><speciesReference species='S1'/></listOfReactants><listOfProducts><speciesReference species='t'/></listOfProducts>
            <kineticLaw>{}<listOfParameters><parameter id='k' value='0.1'/></listOfParameters></kineticLaw></reaction>
        </listOfReactions>{}</model></sbml>",
        math("<lambda><bvar><ci>k</ci></bvar><bvar><ci>x</ci></bvar><apply><times/><ci>k</ci><ci>x</ci></apply></lambda>"),
        math("<apply><times/><ci>town</ci><ci>S_1</ci><apply><ci>mass</ci><ci>k</ci><ci>S1</ci></apply></apply>"),
        math("<apply><times/><ci>town</ci><apply><ci>mass</ci><ci>k</ci><ci>S1</ci></apply></apply>"),
        extra.replace("<math>", "<math xmlns='http://www.w3.org/1998/Math/MathML'>"),
    )
}

#[test]
fn concentrations_functions_and_local_parameters_give_the_textbook_sir() {
    assert_close(model(&import(&sample(""), Some(&["S1"])).unwrap().text).setup().r0().unwrap(), 3.0, 1e-12);
    let printed = rnought(&["run", &file("sir.xml", sample("")), "--until", "400", "--points", "2"]).stdout;
    assert!(printed.starts_with("t,S_1,S1,t\n0,999,1,0\n400,59.4477"), "{printed}");
}

/// The values are libRoadRunner's.
#[test]
fn events_and_piecewise_give_what_another_simulator_gives() {
    for (name, set, susceptible) in [
        ("event-priority", "gamma=0.1", 496.168_738_2),
        ("trigger-param", "day=30", 275.874_970_3),
        ("trigger-param", "day=0", 60.342_628_63),
        ("delay-zero", "gamma=0.1", 419.753_300_2),
        ("piecewise-switch", "season=0", 60.342_628_63),
        ("piecewise-time", "gamma=0.1", 419.753_300_2),
        ("event-window", "gamma=0.1", 82.087_205_56),
        ("event-bookkeeping", "gamma=0.1", 60.342_628_63),
        ("copasi-initial-value", "beta=0.3", 247.110_884_4),
    ] {
        let path = format!("{}/tests/sbml/{name}.xml", env!("CARGO_MANIFEST_DIR"));
        let printed = rnought(&["run", &path, set, "--points", "2"]).stdout;
        let last = printed.lines().nth(2).unwrap_or_else(|| panic!("{name}"));
        assert_close(last.split(',').nth(1).unwrap().parse().unwrap(), susceptible, 1e-7);
    }
}

fn event(id: &str, trigger: &str, more: &str, (variable, value): (&str, &str)) -> String {
    format!(
        "<event id='{id}'><trigger><math>{trigger}</math></trigger>{more}<listOfEventAssignments>
        <eventAssignment variable='{variable}'><math>{value}</math></eventAssignment></listOfEventAssignments></event>"
    )
}

/// The amount of the recovered at t = 2, when nobody is infected.
fn recovered_after(events: &[String]) -> f64 {
    let xml = sample(&format!("<listOfEvents>{}</listOfEvents>", events.concat()));
    value_at(&import(&xml.replace("initialAmount='1'", "initialAmount='0'"), None).unwrap().text, "t_", 2.0)
}

#[test]
fn events_follow_the_rules_of_sbml() {
    let from_1 = "<apply><geq/><csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/><cn>1</cn></apply>";
    let priority = |level: u8| format!("<priority><math><cn>{level}</cn></math></priority>");
    let add = |amount: u8| format!("<apply><plus/><ci>t</ci><cn>{amount}</cn></apply>");
    let first = event("first", from_1, &priority(2), ("t", &add(3)));
    // A concentration of 3 in a compartment of size 2.
    assert_eq!(recovered_after(std::slice::from_ref(&first)), 6.0);
    // The second has worked out its value before the first acts, unless it says otherwise.
    let second = event("second", from_1, &priority(1), ("t", &add(4)));
    assert_eq!(recovered_after(&[second.clone(), first.clone()]), 8.0);
    let second = second.replace("<event id", "<event useValuesFromTriggerTime='false' id");
    assert_eq!(recovered_after(&[second.clone(), first.clone()]), 14.0);
    // One that the first sets off goes before the second.
    let doubled = "<apply><times/><ci>t</ci><cn>2</cn></apply>";
    let between = event("between", "<apply><gt/><ci>t</ci><cn>1</cn></apply>", &priority(3), ("t", doubled));
    assert_eq!(recovered_after(&[between, first, second]), 20.0);
    // A trigger that is true at the start fires only if it says that it was false before.
    let always = event("always", "<apply><gt/><ci>S_1</ci><cn>1</cn></apply>", "", ("t", &add(3)));
    assert_eq!(recovered_after(std::slice::from_ref(&always)), 0.0);
    assert_eq!(recovered_after(&[always.replace("<trigger>", "<trigger initialValue='false'>")]), 6.0);
}

#[test]
fn mathematics_that_the_language_lacks_is_spelt_out() {
    for (operator, arguments, expected) in [
        ("rem", &[-7.0, 3.0][..], -1.0),
        ("rem", &[7.0, -3.0], 1.0),
        ("quotient", &[-7.0, 2.0], -3.0),
        ("ceiling", &[-1.5], -1.0),
        ("cosh", &[0.7], 0.7f64.cosh()),
        ("arctanh", &[0.7], 0.7f64.atanh()),
        ("lt", &[1.0, 3.0, 2.0], 0.0),
        ("xor", &[1.0, 2.0, 3.0], 1.0),
        ("implies", &[1.0, 0.0], 0.0),
    ] {
        let arguments: String = arguments.iter().map(|value| format!("<cn>{value}</cn>")).collect();
        let xml = sample(&format!(
            "<listOfRules><assignmentRule variable='t'><math><apply><{operator}/>{arguments}</apply></math></assignmentRule></listOfRules>"
        ));
        let xml = xml.replace("<species id='t'", "<species boundaryCondition='true' id='t'");
        assert_close(value_at(&import(&xml, None).unwrap().text, "t_", 1.0), 2.0 * expected, 1e-14);
    }
}

#[test]
fn what_cannot_be_represented_is_refused_with_its_name_and_place() {
    let rule = |math: &str| {
        format!("<listOfRules><assignmentRule variable='k'>\n<math>{math}</math></assignmentRule></listOfRules>")
    };
    let cull =
        |more: &str| format!("<listOfEvents>{}</listOfEvents>", event("cull", "<true/>", more, ("S1", "<cn>0</cn>")));
    let earlier =
        "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>S1</ci><cn>1</cn></apply>";
    for (extra, name, place) in [
        ("<listOfRules><algebraicRule/></listOfRules>".into(), "`algebraicRule`", "line 12, in the algebraicRule."),
        (cull("<delay><math><cn>2</cn></math></delay>"), "`delay`", "line 12, in the event `cull`"),
        (cull("\n<priority><math><ci>S1</ci></math></priority>"), "`priority`", "line 13, in the event `cull`"),
        (rule("<apply><factorial/><cn>1</cn></apply>"), "`factorial`", "line 13, in the assignmentRule `k`"),
        (rule("<ci>nothing</ci>"), "`nothing`", "line 12, in the assignmentRule `k`"),
        (rule(earlier), "`delay`", "line 13, in the assignmentRule `k`"),
        (rule(&("<apply><minus/>".repeat(9000) + &"</apply>".repeat(9000))), "nested past the limit", ""),
        (rule(&("<apply><rem/>".repeat(60) + "<ci>S1</ci>" + &"<cn>2</cn></apply>".repeat(60))), "longer than", ""),
    ] {
        let error = import(&sample(&extra), None).unwrap_err().words();
        assert!(error.contains(name) && error.contains(place), "{error}");
    }
}
