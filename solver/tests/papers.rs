use rnought_answer::open;
use rnought_api::protocol::*;
use rnought_words::number::significant;

use crate::cli::json;
use crate::common::*;

#[test]
fn all_sixty_figures_open_whole() {
    let papers = json(&["papers"]);
    let figures = papers["figures"].as_array().unwrap();
    assert_eq!(figures.len(), 60);
    for figure in figures {
        assert_eq!(open(figure["link"].as_str().unwrap()).unwrap().1, [], "{figure}");
    }
}

/// `docs/findings.md` lists every claim that differs. Those are the ones that SymPy and SciPy also find to differ.
#[test]
fn the_findings_page_is_true() {
    let mut tables = String::new();
    for paper in ask_alone(Papers).unwrap() {
        let checked = ask_alone(Check(paper.claims.clone())).unwrap();
        let agreeing = checked.iter().filter(|checked| checked.agrees).count();
        tables += &format!(
            "\n## {}\n\n{}\n\n{agreeing} of {} claims agree. These differ:\n\n",
            paper.name,
            paper.finding,
            checked.len()
        );
        tables += "| Claim | Published | Computed | Likely cause |\n|---|---|---|---|\n";
        for (claim, checked) in paper.claims.iter().zip(checked).filter(|(_, checked)| !checked.agrees) {
            let digits = if claim.measure == "exponent" { 2 } else { 6 };
            let computed: Vec<String> = checked.computed.iter().map(|value| significant(*value, digits)).collect();
            tables += &format!(
                "| {} | {} | {} | {} |\n",
                claim.label,
                claim.published.replace('-', "−"),
                computed.join("; "),
                claim.cause
            );
        }
    }
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/findings.md")).unwrap();
    assert!(page.ends_with(&tables), "docs/findings.md should end with:\n{tables}");
}

#[test]
fn a_verdict_is_computed_from_the_published_value() {
    let claim = |published: &str| rnought_catalog::Claim {
        published: published.into(),
        measure: "r0".into(),
        link: "model=si".into(),
        ..Default::default()
    };
    let checked = ask_alone(Check(["2.50", "2.51", "above 2", "below 2"].map(claim).into())).unwrap();
    assert_eq!(checked.iter().map(|checked| checked.agrees).collect::<Vec<_>>(), [true, false, true, false]);
}
