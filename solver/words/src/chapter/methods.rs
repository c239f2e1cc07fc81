//! How the results were found. It names only the methods that this chapter used, as `docs/methods.md` has them.

use rnought_api::document::Line;
use rnought_api::prose::Work;
use rnought_api::protocol::{AppliedFit, Basis, Chapter, FIT_STARTS, KNOTS, Plot, Results};
use rnought_api::scenario::Loss;

use super::MAKER;
use super::draft::{Draft, Piece, enumerated, say, sentences};

pub fn write(draft: &mut Draft, chapter: &Chapter) {
    draft.section("Methods");
    let mut opening = vec![say!("This chapter was made with {}, from one statement of the model.", MAKER)];
    if matches!(chapter.analysis, Some(Ok(_))) {
        opening.push(say!(
            "The formulas of the analysis were derived by computer algebra, and checked against numerical values at several sets of parameters."
        ));
    }
    draft.paragraph(sentences(opening));
    draft.paragraph(chapter.fit.as_ref().map(fit).unwrap_or_default());
    let Some(results) = &chapter.results else { return };
    for write in [run, reproduction, equilibria, indices, control] {
        let paragraph = write(draft, chapter, results);
        draft.paragraph(paragraph.unwrap_or_default());
    }
}

fn fit(AppliedFit { series, converged, .. }: &AppliedFit) -> Line {
    let method = |(label, loss): &(String, Loss)| {
        let method = match loss {
            Loss::Plain => "least squares",
            Loss::Weighted => "least squares, weighted by each point’s spread",
            Loss::Log => "least squares on logarithms",
            Loss::Balanced => "least squares, with every series scaled to count alike",
            Loss::Poisson => "maximum likelihood with Poisson errors",
            Loss::NegativeBinomial => "maximum likelihood with negative binomial errors",
            Loss::Binomial => "maximum likelihood with binomial errors",
        };
        say!("to the series “{}” by {}", label.as_str(), method)
    };
    say!(
        "Values were fitted {}. The best of {} local searches, within the ranges of the values, was kept.{}",
        enumerated(series.iter().map(method)),
        FIT_STARTS.to_string(),
        if *converged { "" } else { " It did not converge." },
    )
}

fn run(draft: &mut Draft, chapter: &Chapter, results: &Results) -> Option<Line> {
    results.exploration.as_ref().ok()?.paths.as_ref().ok()?;
    let solved = say!(
        "The equations were solved with the Runge–Kutta pair of order 5(4) of {}, with adaptive steps and a relative tolerance of 10⁻⁹. The solver changes to an implicit multistep method if the equations prove stiff.",
        draft.cite(Work::Tsitouras)
    );
    let restarts =
        if chapter.formulation.rules.is_empty() { "" } else { "It restarts at each intervention and event." };
    Some(sentences([solved, restarts.line()]))
}

fn reproduction(draft: &mut Draft, _: &Chapter, results: &Results) -> Option<Line> {
    let verdict = &results.exploration.as_ref().ok()?.verdict;
    let definition = match verdict.basis {
        Basis::Cycle(_) => say!(
            "R₀ is the ratio of {} for periodic models: the number by which new infections must be divided for a few cases to neither grow nor fade over one cycle.",
            draft.cite(Work::WangZhao)
        ),
        basis => say!(
            "R₀ is the spectral radius of the next-generation matrix of {}, formed as in {} from exact derivatives at the disease-free state{}.",
            draft.cite(Work::DiekmannHeesterbeekMetz),
            draft.cite(Work::VanDenDriesscheWatmough),
            if basis == Basis::Start { ", with the rates of the initial time" } else { "" },
        ),
    };
    let thresholds = has_figure(results, |plot| matches!(plot, Plot::R0(_))).then(|| {
        say!("Its thresholds were sought on a grid over the parameter’s range, and refined by Brent’s method.")
    });
    Some(sentences([definition, thresholds.unwrap_or_default()]))
}

fn has_figure(results: &Results, is_wanted: fn(Plot) -> bool) -> bool {
    results.figures.iter().any(|(plot, plotted)| is_wanted(*plot) && plotted.is_ok())
}

fn equilibria(draft: &mut Draft, _: &Chapter, results: &Results) -> Option<Line> {
    if results.exploration.as_ref().ok()?.verdict.basis.is_cycle() {
        return None;
    }
    let search = match results.steady.as_ref().ok()?.starts {
        0 => say!("The model is large, so an endemic equilibrium was sought only where a long run leads."),
        starts => say!(
            "Endemic equilibria were sought by Newton’s method: from the end of a long run, along the branch that leaves R₀ = 1, and from {} other starts. Such a search can miss one. Local stability was decided by the eigenvalues of the Jacobian.",
            starts.to_string()
        ),
    };
    let branches = has_figure(results, |plot| matches!(plot, Plot::Bifurcation { .. })).then(|| {
        say!("The bifurcation diagram was traced by the pseudo-arclength continuation of {}.", draft.cite(Work::Keller))
    });
    Some(sentences([search, branches.unwrap_or_default()]))
}

fn indices(draft: &mut Draft, _: &Chapter, results: &Results) -> Option<Line> {
    results.indices.as_ref().ok()?.r0.as_ref().ok()?;
    Some(say!(
        "The sensitivity indices are the normalised forward indices of {}. They take in each parameter’s effect on the disease-free state.",
        draft.cite(Work::ChitnisHymanCushing)
    ))
}

fn control(_: &mut Draft, _: &Chapter, results: &Results) -> Option<Line> {
    results.control.as_ref()?.as_ref().ok()?;
    Some(say!(
        "Each control is a broken line through {} evenly spaced times. The objective was integrated by a Runge–Kutta method of order 4, and its gradient found from the adjoint equations. A projected L-BFGS method then descended from the best constant effort, so the result is a local optimum.",
        KNOTS.to_string()
    ))
}
