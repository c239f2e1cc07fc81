//! What the page asks of a model with groups: scales, sums, links, panels and who drives it.

use rnought_answer::{Solve, ask_with_wholes, open};
use rnought_api::SeriesId;
use rnought_api::error::GroupError;
use rnought_api::protocol::*;
use rnought_api::scenario::{Accounting, Scenario, Source, Values};
use rnought_numerics::random::Random;
use rnought_words::groups::headline;

use crate::common::{ask, assert_close, sample, source, values};

fn on_page<Q: Solve>(model: &str, set: &[(&str, f64)], question: Q) -> Q::Answer {
    ask_with_wholes(&source(model), &values(set), question).unwrap()
}

fn r0(model: &str, set: &[(&str, f64)]) -> f64 {
    on_page(model, set, Explore::default()).verdict.r0.unwrap()
}

fn opened(link: &str) -> Scenario {
    let (scenario, notices) = open(link).unwrap();
    assert_eq!(notices, []);
    scenario
}

fn ends(model: &Source, values: &Values) -> Vec<f64> {
    let columns = rnought_answer::ask(model, values, Simulate(2)).unwrap().columns;
    columns.into_iter().map(|(_, values)| values[1]).collect()
}

#[test]
fn a_scale_multiplies_every_element_and_has_a_threshold() {
    let (model, own) = (on_page("seir-ages", &[], Describe), r0("seir-ages", &[]));
    let names: Vec<&str> =
        model.leading_parameters().iter().map(|&own| &*model.parameters[own].quantity.name).collect();
    assert_eq!(names, ["contacts[*]", "q", "sigma", "gamma", "v[*]", "fatality[*]", "size[*]"]);
    assert_close(r0("seir-ages", &[("contacts[*]", 0.3)]), 0.3 * own, 1e-12);
    let curve = on_page("seir-ages", &[], Curves(vec![model.leading_parameters()[0]])).remove(0);
    assert_close(curve.thresholds[0], 1.0 / own, 1e-8);
    assert_eq!(ask("seir-ages", &[], Describe).unwrap().parameters.len(), model.parameters.len() - 4);
}

#[test]
fn only_what_is_drawn_is_sent() {
    let model = on_page("hiv-groups", &[], Describe);
    let [one, all] = ["I[men,high]", "I"].map(|name| model.series_named(name).unwrap());
    let paths = on_page("hiv-groups", &[], Explore { extra: vec![one], ..Explore::default() }).paths.unwrap();
    assert_eq!(paths.classes.iter().filter(|class| !class.is_empty()).count(), 1);
    let elements = &ends(&source("hiv-groups"), &Values::default())[4..12];
    let last = |series: SeriesId| *paths.series(series).last().unwrap();
    assert_close(last(one), elements[3], 1e-6);
    assert_close(last(all), elements[..4].iter().sum(), 1e-6);
    assert_close(last(SeriesId::AllInfected), elements.iter().sum(), 1e-6);

    let infected = model.groups.families.iter().position(|family| family.name() == "I").unwrap();
    let panels = on_page("hiv-groups", &[], ByGroup { set: 1, groups: 0..2, families: vec![infected] });
    assert_close(*panels.lines[1][0].last().unwrap(), elements[1] + elements[3], 1e-6);
    let shares = on_page("hiv-groups", &[], ByGroup { set: 1, groups: 1..2, families: Vec::new() });
    assert_close(*shares.lines[0][0].last().unwrap(), last(model.series_named("prevalence[high]").unwrap()), 1e-6);
}

#[test]
fn links_name_elements_with_any_signs_in_them() {
    let link = "model=seir-ages&set=contacts[0-14,65+]:2,v:0.2,S[65+]:5&show=I[0-14],deaths&x=v[65+]\
        &change=contacts[0-14,b]:x0.5:10,every-S[65+]:R[65+]:0.1:7:0,when-q:x0.5:I[0-14].I[65+]:100:10,reach-fatality[*]:x2:1:9\
        &costs=flow-S-E:2&free=v[0-14],contacts[15-39,40-64]";
    let scenario = opened(link);
    assert_eq!((scenario.values.set.len(), scenario.values.changes.len(), scenario.options.free.len()), (6, 4, 2));
    assert_eq!(scenario.values.get("v[40-64]"), Some(0.2));
    assert_eq!(opened(&scenario.to_link()), scenario);
    assert_eq!(scenario.values.changes[1].statement(), "every 7 from 0 move S[\"65+\"] -> R[\"65+\"] : 0.1*S[\"65+\"]");
}

#[test]
fn a_text_takes_in_its_scales_and_elements() {
    let own = format!("{}\nfrom 20 set tau[high] = 0.3", source("hiv-groups").text());
    for (model, rest) in [
        (
            "hiv-groups",
            "set=partners[*]:1.5,partners[low]:1,S[men,low]:9,tau[*]:2&change=tau[low]:0.4:9,partners[*]:x0.5:30",
        ),
        ("hiv-groups", "set=partners[*]:2&change=partners[*]:0.5:30,every-S[g,high]::0.1:5:1"),
        ("seir-ages", "set=contacts[*]:0.8,contacts[65+,0-14]:9,I[65+]:0"),
        (&own, "set=tau[*]:2"),
        (&own, "set=tau[*]:0&change=reach-tau[r]:0.5:30:40"),
    ] {
        let named = if model == "seir-ages" { model } else { "hiv-groups" };
        let values = opened(&format!("model={named}&{rest}")).values;
        let text = ask_with_wholes(&source(model), &values, Rewrite::WithValues).unwrap();
        let written = ends(&source(&text), &Values::default());
        written.iter().zip(ends(&source(model), &values)).for_each(|(a, b)| assert_close(*a, b, 1e-7));
    }
}

#[test]
fn deaths_and_prices_are_for_all_groups_and_are_scaled_once() {
    let scenario = opened("model=seir-ages&set=fatality[*]:2&costs=flow-I-:10&discount=0");
    let reckon = |accounting| ask_with_wholes(&scenario.model, &scenario.values, Reckon(accounting)).unwrap();
    let deaths: f64 = ends(&scenario.model, &scenario.values)[16..].iter().sum();
    assert_close(reckon(Accounting::default()).deaths.unwrap(), deaths, 1e-7);
    assert_close(reckon(scenario.options.accounting()).cost.unwrap(), 10.0 * deaths, 1e-7);
    assert_eq!(reckon(Accounting::default()).totals.len(), 1);
}

/// Two classes in each of three groups, where `open[a]` multiplies the new infections in a group.
fn random_groups(random: &mut Random) -> String {
    let mut row = || format!("[{}]", [(); 3].map(|()| (0.45 * random.uniform().powi(2)).to_string()).join(", "));
    format!(
        "strata a, b = x, y, z; strata k, j = 1 .. 2; param open[a] = 1; param c[a, b] = [{}]; param leave[a] = {}
        state S[a] = 1; infected I[a, k] = 0
        S[a] => I[a, k] : open[a]*S[a]*sum(b, j: c[a, b]*I[b, j]*j/k)
        I[a, 1] -> I[a + 1, 2] : 0.3*I[a, 1]; I[a, k] -> : (0.6 + leave[a])*I[a, k]",
        [row(), row(), row()].join(", "),
        row()
    )
}

#[test]
fn what_is_said_of_a_group_comes_true_when_it_is_acted_on() {
    let (mut able, mut unable) = (0, 0);
    for seed in 0..20 {
        let text = random_groups(&mut Random::new(18, seed));
        let found = on_page(&text, &[], WhoDrives(0));
        for (driver, group) in found.groups.iter().zip(["x", "y", "z"]) {
            let (with, alone) = (|open: f64| r0(&text, &[(&format!("open[{group}]"), open)]), driver.alone.unwrap());
            assert!((driver.sensitivity - (with(1.0 + 1e-5) - with(1.0 - 1e-5)) / 2e-5 / found.r0).abs() < 1e-7);
            assert_close(alone.r0_without, with(0.0), 1e-9);
            assert_eq!(alone.type_number.is_some(), with(0.0) < 1.0);
            alone.type_number.inspect(|number| assert_close(with(1.0 / number), 1.0, 1e-9));
            *(if alone.type_number.is_some() { &mut able } else { &mut unable }) += 1;
        }
        for (row, driver) in found.matrix.iter().zip(&found.groups) {
            let next: f64 = row.iter().zip(&found.groups).map(|(cases, from)| cases * from.infected).sum();
            assert_close(next, found.r0 * driver.infected, 1e-8);
        }
        assert_close(found.groups.iter().map(|driver| driver.transmission).sum(), 1.0, 1e-8);
    }
    assert!(able > 10 && unable > 10, "{able} and {unable}");
}

#[test]
fn two_groups_have_their_closed_forms() {
    let text = "strata a, b = core, rest; param c[a, b] = [[2, 0.1], [3, 0.5]]; param n[a] = [10, 90]
        state S[a] = n[a]; infected I[a] = 0; S[a] => I[a] : S[a]/n[a]*sum(b: c[a, b]*I[b]); I[a] -> : I[a]";
    let found = on_page(text, &[], WhoDrives(0));
    assert_close(found.groups[0].alone.unwrap().type_number.unwrap(), 2.0 + 0.1 * 3.0 / 0.5, 1e-12);
    let rest_for_each_core = (found.r0 - 2.0) / 0.1;
    assert_close(found.groups[0].transmission, 5.0 / (5.0 + 0.6 * rest_for_each_core), 1e-9);
    assert_eq!(
        headline(&on_page(text, &[], Describe).groups.sets[0], &found),
        "The group “core” has 10% of the people, and causes 82% of the new infections at first. \
         Preventing 61.6% of the new infections in “core” alone would bring R₀ below 1."
    );
    assert_eq!(ask(&sample("groups"), &[], WhoDrives(2)), Err(GroupError::OneEntry.into()));
}

#[test]
fn mosquitoes_are_not_counted_as_people_and_prevalences_are_not_added() {
    let text = "strata p, q = town, forest; strata k = 1 .. 2; state S[p, k] = 100; infected I[p, k] = k; state M[p] = 900; infected Z[p] = 0
        S[p, k] => I[p, k] : 0.001*S[p, k]*Z; M[p] => Z[p] : 0.001*M[p]*I; I[p, k] -> : I[p, k]; Z[p] -> : Z[p]
        output share[p, k] = I[p, k]/S[p, k]";
    assert!(on_page(text, &[], WhoDrives(0)).groups.iter().all(|driver| driver.people.is_nan()));
    let lines = on_page(text, &[], ByGroup { set: 0, groups: 0..1, families: vec![4] }).lines.remove(0);
    assert_eq!(lines.iter().map(|line| line[0]).collect::<Vec<_>>(), [0.01, 0.02]);
}

#[test]
fn the_model_is_shown_once() {
    let found = on_page(&sample("groups"), &[], Structure);
    let plain = |math: &Math| math.latex().replace("\\mathit", "").replace("\\text", "").replace(['{', '}'], "");
    assert_eq!(plain(&found.equations[0]), "g, h &\\in \\women, men\\");
    assert_eq!(
        plain(&found.equations[4]),
        "\\fracdI_g,r,kdt &= (k = 1) force_g,r S_g,r - (k < 3) onward_k I_g,r,k + (k > 1) onward_k-1 I_g,r,k-1 \
         - (k = 3) onward_3 I_g,r,3 - \\mu I_g,r,k"
    );
    let moving = "strata p, q = a, b; param m[p, q] = 1; state X[p] = 1; X[p] -> X[q] : m[p, q]*X[p]";
    assert_eq!(
        plain(&on_page(moving, &[], Structure).equations[1]),
        "\\fracdX_pdt &= -\\sum_q m_p,q X_p + \\sum_q m_q,p X_q"
    );
}

#[test]
fn our_sbml_opens_with_its_groups() {
    let xml = on_page("seir-ages", &[("v[65+]", 0.5)], Export { to: Target::Sbml, points: 2 });
    let text = crate::common::ask_alone(ImportSbml { xml: xml.into(), infected: None }).unwrap().text;
    assert!(text.contains("strata a, b") && text.contains("[0.1, 0.1, 0.1, 0.5]"), "{text}");
}
