//! What a plan makes least, and what that hides.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::protocol::{Assessment, Optimum, PlanRemark};

use crate::number::significant;
use crate::{Words, amount, listed};

/// A smaller share of the people, or of the infections, is lost in the search's own error.
const NOTICEABLE: f64 = 1e-3;
/// A plan wins by losing people if they are this share of the infected that it is rid of.
const MUCH: f64 = 0.25;

pub fn objective(model: &Description) -> String {
    let price = "each price times the square of its lever’s change from the slider";
    let infected = model
        .classes
        .iter()
        .filter(|class| class.infected && class.holds_people)
        .map(|class| shown(&class.quantity.name));
    match (model.states_control_problem, model.has_cost) {
        (true, _) => "The plan makes the model’s own cost least, as its “minimize” lines define it.".into(),
        (false, true) => format!("The plan makes this least, added up over time: the model’s own cost, plus {price}."),
        (false, false) => format!(
            "The plan makes this least, added up over time: everyone in {}, treated or not, plus {price}. A death costs nothing in it.",
            listed(infected)
        ),
    }
}

pub fn plan_remark(model: &Description, remark: PlanRemark) -> String {
    let (PlanRemark::Overruled { control, place }
    | PlanRemark::ReadsSlider { control, place }
    | PlanRemark::ActsAtInstants { control, place }) = remark;
    let (name, place) = (shown(&model.parameters[control].quantity.name), place.words());
    match remark {
        PlanRemark::Overruled { .. } => {
            format!("A plan sets {name} itself. So the change to {name} {place} is left out here, even with no effort.")
        }
        PlanRemark::ReadsSlider { .. } => {
            format!(
                "The time or the new value {place} uses {name}. It has the slider’s value there, and not the plan’s."
            )
        }
        PlanRemark::ActsAtInstants { .. } => format!(
            "The event {place} uses {name} at single instants, but effort is paid for over time. So a plan can change {name} for just a moment, almost for free. To charge for the event itself, count the people that it moves in a “minimize_final” line."
        ),
    }
}

/// That the `best` plan is cheap for a reason that nobody would want.
pub fn plan_warning(model: &Description, none: &Assessment, best: &Assessment) -> Option<String> {
    let (lost, added) = (none.people - best.people, best.infections - none.infections);
    let infected = |plan: &Assessment| {
        let lines = model.classes.iter().zip(&plan.states).filter(|(class, _)| class.infected);
        lines.filter_map(|(_, line)| line.last()).sum::<f64>()
    };
    let harm = if lost > (NOTICEABLE * none.people).max(MUCH * (infected(none) - infected(best))) {
        format!(
            "This plan wins by losing people: it ends with {} fewer than no effort does.",
            amount(lost, none.people)
        )
    } else if added > NOTICEABLE * none.infections {
        format!("This plan leads to {} more infections than no effort does.", amount(added, none.people))
    } else {
        return None;
    };
    Some(format!(
        "{harm} Do not take it as advice. To make that cost more, give the model a “minimize” line that counts it."
    ))
}

pub fn convergence(optimum: &Optimum) -> String {
    let (gap, iterations) = (significant(optimum.gap, 2), optimum.iterations());
    match (optimum.converged, optimum.finished) {
        (true, _) => format!(
            "The search converged after {iterations} iterations, each of which lowered the cost. No nearby plan does better, though a very different one might."
        ),
        (false, true) => format!(
            "The search did not converge: it stopped after {iterations} iterations, and another plan may save up to about {gap}."
        ),
        (false, false) => {
            format!("Not yet converged after {iterations} iterations: another plan may save up to about {gap}.")
        }
    }
}
