//! `rnought papers`.

use rnought_answer::SolveAlone;
use rnought_api::protocol::{Check, Papers};
use rnought_api::scenario::Scenario;
use serde_json::{Value, json};

use crate::failure::Outcome;

pub fn papers() -> Outcome<Value> {
    let (mut figures, mut claims) = (Vec::new(), Vec::new());
    let link = |link: &str| format!("#{}", Scenario::from_link(link).0.to_link());
    for paper in Papers.solve()? {
        let label = |label: &str| format!("{}: {label}", paper.name);
        figures.extend(paper.figures.iter().map(
            |figure| json!({ "label": label(&figure.label), "link": link(&figure.link), "caption": figure.caption }),
        ));
        for (claim, checked) in paper.claims.iter().zip(Check(paper.claims.clone()).solve()?) {
            claims.push(json!({
                "label": label(&claim.label),
                "published": claim.published.parse::<f64>().map_or(json!(claim.published), Value::from),
                "computed": if let [only] = checked.computed[..] { json!(only) } else { json!(checked.computed) },
                "verdict": if checked.agrees { "agrees" } else { "differs" },
                "cause": (!checked.agrees && !claim.cause.is_empty()).then_some(&claim.cause),
                "link": link(&claim.link),
            }));
        }
    }
    Ok(json!({ "figures": figures, "claims": claims }))
}
