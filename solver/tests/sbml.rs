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
    // The export has no totals.
    let built_in = built_in_names().map(source).filter(|model| !model.text().contains("\ntotal "));
    let plain = built_in.chain(awkward.iter().map(|text| source(text))).map(|model| (model, values(&[])));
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

#[test]
fn what_cannot_be_represented_is_refused_by_name() {
    let rule = |math: &str| {
        format!("<listOfRules><assignmentRule variable='k'><math>{math}</math></assignmentRule></listOfRules>")
    };
    let event = "<listOfEvents><event id='cull'><trigger><math><apply><gt/><ci>S1</ci><cn>9</cn></apply></math></trigger></event></listOfEvents>";
    for (extra, name) in [
        ("<listOfRules><algebraicRule/></listOfRules>".into(), "algebraicRule"),
        (event.into(), "cull"),
        (rule("<piecewise/>"), "piecewise"),
        (rule("<apply><arctan/><cn>1</cn></apply>"), "arctan"),
        (
            rule(
                "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>S1</ci><cn>1</cn></apply>",
            ),
            "delay",
        ),
        (rule(&("<apply><minus/>".repeat(9000) + &"</apply>".repeat(9000))), "nested past the limit"),
    ] {
        let error = import(&sample(&extra), None).unwrap_err().words();
        assert!(error.contains(name), "{error}");
    }
}
