use rnought_answer::open;
use rnought_api::scenario::{Scenario, Source, View};
use rnought_words::Words;

use crate::common::*;

fn opened(link: &str) -> (Scenario, String) {
    let (scenario, notices) = open(link).unwrap();
    (scenario, notices.iter().map(Words::words).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_link_is_readable_and_round_trips() {
    let link = "v=1&model=treatment-immigrants&view=thresholds&x=k1&set=k1:0.6,S:50000";
    let (scenario, notices) = opened(&format!("https://example.org/a/#{link}"));
    assert_eq!((scenario.view, scenario.options.x.as_deref(), notices.as_str()), (View::Thresholds, Some("k1"), ""));
    assert_eq!(scenario.values, values(&[("k1", 0.6), ("S", 50000.0)]));
    assert_eq!(scenario.to_link(), link);
}

#[test]
fn an_edited_model_and_full_precision_travel() {
    let scenario = Scenario {
        model: Source::Text(format!("title \"<b>&#%\"\n{}", SIR.replace("beta", "β")).into()),
        values: values(&[("β", 0.1 + 0.2), ("gamma", 1e-300)]),
        ..Scenario::default()
    };
    assert_eq!(opened(&scenario.to_link()), (scenario, String::new()));
}

#[test]
fn a_damaged_link_loads_what_it_can_and_says_what_it_could_not() {
    for (damage, notice) in [
        (").", "ends in “).”"),
        (",beta:", "“beta:” could not be read"),
        (",beta:1,000", "“beta:1,000” could not be read"),
        (",zeta:3", "no parameter or class “zeta”"),
        (",S:-3", "cannot start below zero"),
        ("&until=-5", "cannot end at −5"),
        ("&view=thresh", "no view called “thresh”"),
        ("&x=zeta", "no parameter “zeta”"),
        ("&lo", "“lo=” could not be read"),
        ("&v=2", "later version"),
    ] {
        let (scenario, notices) = opened(&format!("#v=1&model=si&set=c:2{damage}"));
        assert_eq!((scenario.model, scenario.values), (source("si"), values(&[("c", 2.0)])), "{damage}");
        assert!(notices.contains(notice), "{notices}");
    }
}

#[test]
fn values_are_not_applied_to_another_model() {
    let whole = Scenario { model: source(SIR), values: values(&[("S", 5.0)]), ..Scenario::default() }.to_link();
    for link in [&whole[..whole.len() - 20], "v=1&model=sita2&set=S:5"] {
        let (scenario, notices) = opened(link);
        assert_eq!(scenario, Scenario::default());
        assert!(notices.contains("opening model is shown instead"));
    }
}

#[test]
fn a_link_that_unpacks_past_the_limit_is_refused() {
    let link = Scenario { model: source(&" ".repeat(256 * 1024 + 1)), ..Scenario::default() }.to_link();
    assert!(opened(&link).1.contains("limit of 256 KB"));
}

#[test]
fn links_of_every_format_version_open_whole() {
    for line in include_str!("links-v1.txt").lines().filter(|line| !line.starts_with("//")) {
        let (r0, link) = line.split_once(' ').unwrap();
        let (scenario, notices) = opened(link);
        assert_eq!(notices, "", "{link}");
        let keys = |link: &str| link.split('&').count();
        assert_eq!(keys(&scenario.to_link()), keys(link), "{link}");
        assert_close(crate::cli::json(&["report", link])["r0"].as_f64().unwrap(), r0.parse().unwrap(), 1e-4);
    }
}
