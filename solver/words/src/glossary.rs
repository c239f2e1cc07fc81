//! The meaning of each term, in one line, and the language at a glance.

/// The term, other spellings of it, and what it means. A plural in s is found too.
pub struct Term(pub &'static str, pub &'static [&'static str], pub &'static str);

#[rustfmt::skip]
pub const TERMS: &[Term] = &[
    Term("95% interval", &[], "A range that very probably holds the true value. The method is right 95 times in 100."),
    Term("adjoint", &[], "The extra cost, from now to the end, of one more person in a class."),
    Term("AIC", &[], "A score for a fit, with a penalty for each value fitted. Of fits to the same data, the lowest is best."),
    Term("baseline", &[], "The run that a plan is measured against: what would have happened anyway."),
    Term("bifurcation", &[], "A value of a parameter at which the places where the epidemic can settle change."),
    Term("campaign", &[], "Something done to many people at one moment, such as a vaccination day."),
    Term("chain", &[], "One of many separate random walks among the values that fit the data. They must agree before they are trusted."),
    Term("class", &["classes"], "A group of people in the same state, such as susceptible or recovered. It is one box of the model."),
    Term("cycle", &[], "The time after which the seasons and the campaigns all start again together."),
    Term("deterministic", &[], "With no chance in it: the same values always give the same curve."),
    Term("discounted", &[], "Made smaller the later it is spent, because money now is worth more than money later."),
    Term("disease-free", &[], "With nobody infected."),
    Term("dispersion", &[], "How evenly counts keep to the model. The smaller k is, the more they scatter."),
    Term("dominated", &[], "Not worth choosing, because another choice prevents as much for less."),
    Term("eigenvalue", &[], "The speed at which a small change grows (above 0) or fades (below 0)."),
    Term("endemic", &[], "Always present in a population, at a steady level."),
    Term("equilibrium", &["equilibria"], "A state in which no class grows or shrinks any more."),
    Term("flow", &[], "People who move from one class to another in one unit of time. It is one arrow of the model."),
    Term("growth rate", &[], "How fast a few cases multiply. Below 0, they die out."),
    Term("herd immunity", &[], "So many people are immune that an infection cannot spread, even among the rest."),
    Term("immune", &[], "Not able to catch the infection."),
    Term("infectious", &[], "Infected, and able to infect others."),
    Term("intervention", &[], "A change to a parameter that starts at a given time, such as a new treatment programme."),
    Term("invasion number", &[], "How many people one case of a disease infects where the other diseases have already settled. Above 1, it can spread among them."),
    Term("Latin hypercube", &[], "A way to pick random values so that they cover each range evenly."),
    Term("lever", &[], "A parameter that people can change in real life, such as the rate of testing."),
    Term("log-likelihood", &[], "How probable the data are if the model is right, on a log scale. Higher is better."),
    Term("log scale", &[], "An axis on which each step multiplies by ten, so that small and large numbers both show."),
    Term("Lyapunov exponent", &[], "The growth rate of a few cases in the long run, when there is noise."),
    Term("median", &[], "The middle value: half are above it, and half below."),
    Term("misfit", &[], "How far the model’s curve is from the data."),
    Term("noise", &[], "Random ups and downs in a rate."),
    Term("our value", &[], "The paper gives no number for this, so we picked one."),
    Term("parameter", &[], "A number in the model that you can change, such as the rate of recovery."),
    Term("peak", &[], "The highest point of a curve."),
    Term("persist", &[], "To stay in the population for ever, instead of dying out."),
    Term("phase plane", &[], "A chart of one class against another. Each line shows how the two change together."),
    Term("pin", &[], "A run that is kept on the chart, to compare with the next one."),
    Term("pole", &[], "A value at which the formula for R₀ divides by zero. Beyond it, infection grows even with no transmission."),
    Term("posterior", &[], "Every set of values that could have given the data, each as often as it is probable."),
    Term("prevalence", &[], "The share of people who are infected at one time."),
    Term("prior", &[], "What is believed about a value before these data are seen."),
    Term("profile", &[], "How much worse the best fit gets as one value is held away from its estimate."),
    Term("R(t)", &[], "How many people each case infects at time t. It falls as people become immune."),
    Term("R₀", &[], "How many people one case infects when nobody else is infected. Above 1, a few cases spread. Below 1, they die out."),
    Term("R̂", &[], "How much the chains disagree. At 1 they agree fully."),
    Term("residual", &[], "A value in the data, less the model’s value for it."),
    Term("root mean square", &[], "A kind of average size. Large differences count more in it."),
    Term("scenario", &[], "A model, with your values and your view of it. A link holds one."),
    Term("screening", &[], "Testing people who do not know whether they are infected."),
    Term("seed", &[], "A number that picks one set of random numbers, so that a result can be repeated."),
    Term("sensitivity", &[], "How much a result changes when a parameter changes a little."),
    Term("stable", &["unstable"], "A stable state comes back after a small push. An unstable one does not."),
    Term("susceptible", &[], "Not infected, and able to catch the infection."),
    Term("take off", &["taken off", "took off"], "To grow from a few cases into an outbreak."),
    Term("threshold", &[], "The value of a parameter at which R₀ is exactly 1."),
    Term("trajectory", &["trajectories"], "The curve of a class over time."),
    Term("transmission", &[], "The passing of infection from one person to another."),
];

/// A text in pieces. The first use of each term is a piece of its own, with the term's place in [`TERMS`].
pub fn with_terms(text: &str) -> Vec<(&str, Option<usize>)> {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (at, _) in text.char_indices() {
        if at < done || text[..at].ends_with(char::is_alphanumeric) {
            continue;
        }
        let length = |spelling: &str| {
            let rest =
                text[at..].split_at_checked(spelling.len()).filter(|(head, _)| head.eq_ignore_ascii_case(spelling))?.1;
            let rest = rest.strip_prefix('s').unwrap_or(rest);
            (!rest.starts_with(char::is_alphanumeric)).then_some(text.len() - at - rest.len())
        };
        // R₀ is everywhere, and the large number explains it.
        let fresh = TERMS
            .iter()
            .enumerate()
            .filter(|(index, term)| term.0 != "R₀" && pieces.iter().all(|(_, used)| *used != Some(*index)));
        let mut found = fresh.filter_map(|(index, term)| {
            Some((index, [&term.0].into_iter().chain(term.1).find_map(|spelling| length(spelling))?))
        });
        if let Some((index, length)) = found.next() {
            pieces.extend([(&text[done..at], None), (&text[at..at + length], Some(index))]);
            done = at + length;
        }
    }
    pieces.push((&text[done..], None));
    pieces
}

/// A line of each kind, and what it says. Together they are a model.
pub const LANGUAGE: [(&str, &str); 18] = [
    ("time 0 .. 100 \"days\"", "How long to run, and in which unit."),
    ("state S = 990", "A class with no infection, and its start."),
    ("infected I = 10", "An infected class."),
    ("param beta = 0.3 in 0 .. 1", "A slider, with its value and its range."),
    ("let N = S + I", "A name for a formula."),
    ("S => I : beta*S*I/N", "A flow of new infections. Every product needs its *."),
    ("I -> S : 0.1*I", "Any other flow. You may write dI/dt = … in place of flows."),
    ("S -> : 0.001*S", "Deaths. For births, leave the left side empty."),
    ("output share = I/N", "Something more to draw."),
    ("from 30 set beta = 0.1", "An intervention at time 30."),
    ("from 40 to 60 reach beta = 0.2", "A gradual change."),
    ("when I > 500 until I < 100 set beta = 0", "A measure that follows the cases."),
    ("every 20 move I -> S : 0.5*I", "A repeated campaign."),
    ("period 10", "Says that the rates repeat, so that R₀ is over a whole cycle."),
    ("total deaths : 0.001*S", "Adds up a rate from the start."),
    ("strata a, b = young, old", "A set of groups, and letters for it. Classes and flows take them too, as in S[a]."),
    ("let all[a] = sum(b: if(a == b, 2, 1))", "One value for each group, and a sum over the groups."),
    ("disease flu : I", "The classes that carry one of several diseases."),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_are_terms_and_each_only_once() {
        let text = "Levers, a lever, a tadpole and R(t) at the pole.";
        let pieces = with_terms(text);
        let terms: Vec<&str> = pieces.iter().filter(|piece| piece.1.is_some()).map(|piece| piece.0).collect();
        assert_eq!(terms, ["Levers", "R(t)", "pole"]);
        assert_eq!(pieces.iter().map(|piece| piece.0).collect::<String>(), text);
    }
}
