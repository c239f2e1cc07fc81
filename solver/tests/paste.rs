use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rnought_api::error::PasteDoubt;
use rnought_api::protocol::{Item, Proposal, Propose, Slot};
use rnought_api::scenario::TimeUnit;
use rnought_words::Words;

use crate::cli::{file, rnought};
use crate::common::*;

const SIR_EQUATIONS: &str = "dS/dt = -βSI/N\ndI/dt = βSI/N - γI\ndR/dt = γI\n";

fn values_of(proposal: &Proposal) -> Vec<&Item> {
    proposal.items.iter().filter(|item| !matches!(item.slot, Slot::Equation(_))).collect()
}

fn attempt(text: &str) -> Result<Proposal, String> {
    ask_alone(Propose { text: text.into(), ..Propose::default() })
        .map_err(|error| error.words())?
        .ok_or("no equations".into())
}

fn starts(proposal: &Proposal) -> Vec<f64> {
    let (model, count) = (model(&proposal.text), proposal.classes.len());
    model.setup().simulate(2).unwrap().columns().take(count).map(|(_, values)| values[0]).collect()
}

/// Each is read with that R₀, and with no doubt about its equations.
fn assert_r0(cases: &[(&str, f64)]) {
    let is_right = |own: &Proposal, r0: f64| {
        own.r0.is_some_and(|own| (own / r0 - 1.0).abs() < 1e-9) && !own.doubts.iter().any(PasteDoubt::is_grave)
    };
    let mut wrong = 0;
    for (text, r0) in cases {
        let found = attempt(text);
        if !found.as_ref().is_ok_and(|own| is_right(own, *r0)) {
            println!("{text}\nshould have R₀ {r0}: {:?}\n", found.map(|own| (own.r0, own.text, own.doubts)));
            wrong += 1;
        }
    }
    assert_eq!(wrong, 0);
}

fn proposed(text: &str) -> Proposal {
    attempt(text).unwrap()
}

#[test]
fn bare_equations_read_the_same_however_they_were_copied() {
    let plain =
        proposed("dS/dt = Lambda - beta*S*I/N - mu*S\ndI/dt = beta*S*I/N - (gamma + mu)*I\ndR/dt = gamma*I - mu*R");
    assert_eq!(plain.classes, [("S".into(), false), ("I".into(), true), ("R".into(), false)]);
    assert_close(model(&plain.text).setup().r0().unwrap(), 0.5 / 0.11, 1e-12);
    for text in [
        "dS/dt = Λ − βSI/N − μS,   (1)\ndI/dt = βSI/N − (γ + μ)I,   (2)\ndR/dt = γI − μR.   (3)",
        "S'(t) = Lambda - beta S(t) I(t)/N\n   - mu S(t)\nI'(t) = beta S I/N - (gamma + mu) I; R' = gammaI - muR",
        r"\begin{align}\label{eq:sir} % the model
            \frac{dS}{dt} &= \Lambda - \beta \frac{SI}{N} - \mu S, \nonumber \\[2pt]
            \dfrac{\mathrm{d}I(t)}{\mathrm{d}t} &= \frac{\beta S I}{N} - \left( \gamma + \mu \right) I, \\
            \dot{R} &= \gamma \cdot I \\ &\quad - \mu\,R.
          \end{align}",
        r"$$\left\{\begin{array}{lcl} \frac{d}{dt}S & = & \Lambda-\beta SI/N-\mu S\\ I^{\prime} &=& \beta SI/N-(\gamma+\mu)I\\ \dot R &=& \gamma I-\mu R\end{array}\right.$$",
    ] {
        let other = proposed(text);
        assert_eq!(
            (&other.classes, &values_of(&other), &other.infections),
            (&plain.classes, &values_of(&plain), &plain.infections),
            "{}",
            other.text
        );
    }
}

#[test]
fn a_host_and_a_vector_with_values_and_subscripts() {
    let proposal = proposed(
        r"\frac{dS_h}{dt} = -a S_h I_v / N_h + \gamma I_h \\ \frac{dI_{h}}{dt} = a S_hI_v / N_h - \gamma I_h \\
          \frac{dS_v}{dt} = \mu N_v - b S_v I_h / N_h - \mu S_v \\ \frac{dI_v}{dt} = b S_v I_h / N_h - \mu I_v \\
          a = 0.3, b = 0.2, \gamma = 0.1, \mu = 1/20, S_h(0) = 99, S_v(0) = 499",
    );
    assert_close(model(&proposal.text).setup().r0().unwrap(), (0.3 * 0.2 * 5.0 / (0.1 * 0.05_f64)).sqrt(), 1e-9);
}

#[test]
fn the_user_can_change_what_was_proposed() {
    let text = "S' = -b*S*I; I' = b*S*I + q*I - g*I; b = 0.001; q = 0.1; g = 0.5; S(0) = 999";
    let births = proposed(text).infections.into_iter().find(|(_, is_new)| !is_new).unwrap().0;
    let request = Propose {
        text: text.into(),
        flipped: vec![births],
        edits: vec![(Slot::Value("g".into()), "0,2".into())],
        ..Propose::default()
    };
    assert_close(model(&ask_alone(request).unwrap().unwrap().text).setup().r0().unwrap(), 1.1 / 0.2, 1e-12);
}

#[test]
fn prose_is_not_algebra() {
    let sir = |values: &str| format!("{SIR_EQUATIONS}{values}");
    assert_r0(&[
        (
            r"\begin{align} \frac{dS}{dt} &= \mu N - \lambda S - \mu S \\ \frac{dI}{dt} &= \lambda S - (\gamma + \mu) I \end{align}
            where $\lambda = \beta I/N$. We take $\beta = 0.6$ per day \cite{x}, $\gamma$ = 0.18 and $\mu = 0.02$.",
            3.0,
        ),
        (
            "Model equations\ndS/dt = -beta*S*I/N\nand\ndI/dt = beta*S*I/N - gamma*I\nbeta = 0.3 per day\nwith initial conditions $S(0)=990$",
            3.0,
        ),
        (
            r"$$\dot S = -\beta S I/N \quad\text{and}\quad \dot I = \beta S I/N - \gamma I, \text{ where } \beta = 0.3\,\mathrm{day}^{-1}$$",
            3.0,
        ),
        (
            "2.1 The SIR model\nThe model is given by\ndS/dt = -βSI/N (susceptible)\ndI/dt = βSI/N - γI infected people\nwhere β = 0.3 is the contact rate and γ = 0.1 the rate of recovery.",
            3.0,
        ),
        (&sir("Parameters:\n- Transmission rate (β) = 0.3/day\n- Recovery rate: γ = 1/(10 days)"), 3.0),
        (&sir("β = 0.3 (0.2–0.4) [12]\n1/γ = 10 days\nS + I + R = N\nR0 = β/γ"), 3.0),
        (&sir("| β | 0.3 | contacts |\nγ: 0.1"), 3.0),
        (&sir("β = 3 × 10−1, γ = 10%"), 3.0),
        (&sir("β = 0,3; γ = 1 x 10⁻¹"), 3.0),
        (&sir("β = 0.3 per day, γ = 0.7 per week"), 3.0),
        (&sir("R0 = 2.5, β = R0 γ, γ = 1/14 = 0.071"), 2.5),
        (&sir("dN/dt = dS/dt + dI/dt + dR/dt = 0\nβ = 0.3 for t ≥ 0"), 3.0),
    ]);
    let proposal = proposed("Model equations\ndS/dt = -βSI/N\ndI/dt = βSI/N - γI\nβ = 0.3 per day, as in Table 2");
    assert_eq!(proposal.left_out, ["Model equations", "as in Table 2"]);
    assert_eq!(proposal.time, Some((100.0, Some(TimeUnit::Days))));
}

#[test]
fn values_are_read_from_programs_tables_and_other_languages() {
    let sir = |values: &str| format!("{SIR_EQUATIONS}{values}");
    assert_r0(&[
        (&sir("beta, gamma = 0.6, 1./5\nS, I, R = y\nI0, R0 = 1, 0\nN = 60_000"), 3.0),
        (&sir("with (S(0), I(0), R(0)) = (990, 10, 0)\nparameters <- c(beta = 0.6, gamma = 0.2)"), 3.0),
        (&sir("Transmission (per week): β = 4.2\nRecovery (per day): γ = 0.2"), 3.0),
        (&sir("где β = 0,3 в сутки, 1/γ = 2 недели"), 4.2),
        (&sir("β = 6 × 10−1 ml day−1, 1/γ = 120 h"), 3.0),
        (&sir("β = ½, $\\gamma^{-1} = 6$ days"), 3.0),
        (&sir("Parameter\tMeaning\tValue\nβ\tRate of contact\t0.6 (0.4–0.8)\t[12]\nγ\tRecovery\t1/5 day−1"), 3.0),
        (&sir("Parameter  Description  Value\nβ  transmission rate  0.375\nγ  recovery rate  1/8"), 3.0),
        (&sir(r"$\beta$ & Transmission & 0.6 \\ $\gamma$ & Recovery & 0.2"), 3.0),
        ("dx/dt = a y (1 − x) − r x\ndy/dt = b x (1 − y) − μ y\na = 0.9, b = 0.1, r = 0.1, μ = 0.1", 3.0),
    ]);
    assert_eq!(starts(&proposed(&sir("β = 0,6, N = 83.000.000, I(0) = 1.000"))), [82_999_000.0, 1000.0, 0.0]);
    assert!(proposed(&sir("1/γ = 2 fortnights")).doubts[0].words().contains("“fortnights” after the value of γ"));
}

#[test]
fn names_and_products_are_told_apart() {
    let host_vector = "dSh/dt = Λh - βhShIv - μhSh\ndIh/dt = βhShIv - (γ + μh)Ih\ndSv/dt = Λv - βvSvIh - μvSv\ndIv/dt = βvSvIh - μvIv";
    let parameters = model(&proposed(host_vector).text).parameters().join(" ");
    assert_eq!(parameters, "Lambdah betah muh gamma Lambdav betav muv");
    assert_r0(&[
        (
            &format!("{host_vector}\nΛh = 2, μh = 0.02, Λv = 50, μv = 0.1, βh = 0.001, βv = 0.0003, γ = 0.08"),
            1.5_f64.sqrt(),
        ),
        ("dS/dt = -beta*SI/N\ndI/dt = beta*SI/N - gamma*I\ndR/dt = gamma*I\nbeta = 0.3", 3.0),
        ("dS/dt = bN - βSI/N - dS\ndI/dt = βSI/N - (γ + d)I\ndR/dt = γI - dR\nb = d = 0.02, β = 0.3, γ = 0.08", 3.0),
        ("S' = -betaI*S*I/N; I' = betaI*S*I/N - gammaI*I; betaI = 0.3", 3.0),
        ("x' = -bxy; y' = bxy - vy; z' = vy; b = 0.3, v = 0.1", 3.0),
        ("S' = -f(I)S; I' = f(I)S - γI; f(I) = βI/(1 + αI); β = 0.0003; S(0) = 999; I(0) = 1", 3.0),
        ("dS <- -beta*S*I/N\ndI <- beta*S*I/N - gamma*I\nbeta <- 0.3", 3.0),
        ("dSdt = -contact_rate * S * I / N\ndIdt = contact_rate * S * I / N - recovery * I\ncontact_rate = 0.3", 3.0),
    ]);
}

#[test]
fn sizes_and_starts_are_used() {
    for (values, expected) in [
        ("N = 1000000", [999_999.0, 1.0, 0.0]),
        ("N = 1,000,000 people, I(0) = 5", [999_995.0, 5.0, 0.0]),
        ("S0 = 990, I0 = 10", [990.0, 10.0, 0.0]),
        ("N = 1000, S(0) = 990", [990.0, 10.0, 0.0]),
        ("N = 2 million, I_0 = 10, R_0 = 0, S_0 = N - I_0", [1_999_990.0, 10.0, 0.0]),
        ("N = S + I + R = 500, S(0) = N - I(0), I(0) = 2", [498.0, 2.0, 0.0]),
        ("S(0) = S_0 = 90 > 0, I(0) = R(0) = 5", [90.0, 5.0, 5.0]),
        ("I(0) = 0.01", [0.99, 0.01, 0.0]),
    ] {
        let proposal = proposed(&format!("{SIR_EQUATIONS}β = 0.3\nγ = 0.1\n{values}"));
        assert_eq!((starts(&proposal), &proposal.doubts[..]), (expected.into(), &[][..]), "{values}");
        assert!((proposal.r0.unwrap() - 3.0).abs() < 0.2, "{values}");
    }
    assert_r0(&[
        (&format!("{SIR_EQUATIONS}N = 1000000\nβ = 0.3\nγ = 0.1"), 3.0),
        ("S' = -βSI; I' = βSI - γI; R' = γI; β = 0.3, γ = 0.1", 3.0),
        ("S' = -βSI; I' = βSI - γI; R' = γI; β = 0.0006, γ = 0.1, N = 500", 3.0),
        ("I' = β(N - I - R)I/N - γI; R' = γI; β = 0.3", 3.0),
    ]);
}

#[test]
fn whatever_infects_is_infected() {
    let diagnosed =
        "dS/dt = Λ - βS(I + ηD)/N - μS\ndI/dt = βS(I + ηD)/N - (θ + μ)I\ndD/dt = θI - (γ + μ)D\ndR/dt = γD - μR";
    let virus = "dT/dt = s - dT - kVT\ndI/dt = kVT - δI\ndV/dt = NδI - cV\ns = 10, d = 0.01, k = 2e-5, δ = 0.5, c = 3";
    assert_r0(&[
        (&format!("{diagnosed}\nη = 0.5"), 0.5 / 0.11 * (1.0 + 0.5 * 0.1 / 0.11)),
        (&format!("{virus}, N = 600"), 4.0),
        (virus, 2e-5 * 1000.0 * 10.0 / 3.0),
        (&format!("{}, N = 600", virus.replace("cV", "cV - kVT")), 12.0 / 3.02),
        ("S' = -βSW; I' = βSW - γI; W' = ξI - δW; R' = γI; β = 0.0003, S(0) = 999", 3.0),
        ("S' = -βSI/N + ωR; I' = βSI/N - (γ + α)I; R' = γI - ωR; D' = αI; β = 0.6", 3.0),
    ]);
    let infected = |text: &str| {
        proposed(text).classes.into_iter().filter(|class| class.1).map(|class| class.0).collect::<String>()
    };
    assert_eq!(infected(virus), "IV");
    assert_eq!(infected("S' = -βSI - vS; V' = vS - σβVI; I' = βSI + σβVI - γI; R' = γI"), "I");
    assert_eq!(infected("x' = -bxy + wz; y' = bxy - vy; z' = vy - wz"), "yz");
}

#[test]
fn what_a_pdf_makes_of_equations_is_read() {
    assert_r0(&[
        ("dS\ndt = −βSI/N, (1)\ndI\ndt\n= βSI/N −\n− γI, (2)\nβ = 0.3", 3.0),
        ("𝑑𝑆/𝑑𝑡 = −𝛽𝑆𝐼/𝑁\n𝑑𝐼/𝑑𝑡 = 𝛽𝑆𝐼/𝑁 − 𝛾𝐼\n𝛽 = 0.3", 3.0),
        ("Ṡ = −βSI/N (2.1a) İ = βSI/N − γI (2.1b)\nβ = 0.3", 3.0),
        (
            r"\frac{dT}{dt} = s - dT - kVT \\ \frac{dT^*}{dt} = kVT - \delta T^* \\ \frac{dV}{dt} = N\delta T^{*} - cV \\
           s = 10, d = 0.01, k = 2\times10^{-5}, N = 600, c = 3, T(0) \geq 0, V(0) \ge 0",
            4.0,
        ),
        (
            "dT/dt = s - dT - kVT\ndT*/dt = kVT - δT*\ndV/dt = NδT* - cV\ns = 10, d = 0.01, k = 2e-5, N = 600, c = 3",
            4.0,
        ),
    ]);
}

#[test]
fn the_papers_systems_are_read_as_they_are_printed() {
    assert_r0(&[
        (
            r"$$\frac{dS}{dt} = Q_0 - [\beta_1 I_1 + \beta_2 I_2] \frac{S}{N} - \sigma [I_1 + I_2] \frac{S}{N} - \mu S \qquad (1)$$
            $$\frac{dI_1}{dt} = [\beta_1 I_1 + \beta_2 I_2] \frac{S}{N} + \sigma [I_1 + I_2] \frac{S}{N} + p_1 I_1 + (1 - \epsilon) \phi I_1 - (k_1 + \theta + \delta_1 + \mu) I_1 \qquad (2)$$
            $$\frac{dI_2}{dt} = p_2 I_2 + \theta I_1 - k_2 I_2 - (\delta_2 + \mu) I_2 \qquad (3)$$
            $$\frac{dS_p}{dt} = k_1 I_1 + k_2 I_2 - \mu S_p \qquad (4)$$
            $\frac{dA}{dt} = \delta_1 I_1 + \delta_2 I_2 - (\alpha + \mu) A$ With initial conditions $S(0) = S_0$, $I_1(0) = I_{10}$, $S_p(0) = S_{p_0}$ and $A(0) = A_0$. (5)",
            1.0 / 0.12 * (1.0 + 0.1 / 0.11),
        ),
        (
            r"$$\frac{dS(t)}{dt} = \mu N - \frac{c\beta S(t)I(t)}{N(t)} - \mu S(t),$$
            $$\frac{dI(t)}{dt} = \frac{c\beta S(t)I(t)}{N(t)} - (\mu + \alpha)I(t),$$
            $$\frac{dA(t)}{dt} = \alpha I(t) - (\mu + \nu)A(t).$$",
            0.25 / 0.11,
        ),
        (
            r"$$\frac{dS}{dt} = Q_0 - \frac{(c_1\beta_1I + c_2\beta_2T)S}{N} - \mu S \quad (1)$$
            $$\frac{dI}{dt} = \frac{(c_1\beta_1I + c_2\beta_2T)S}{N} + (1 - \epsilon)\phi I - (\delta_1 + \delta_2 + \mu)I \quad (2)$$
            $$\frac{dT}{dt} = \delta_1I + vA - (K + \mu)T \quad (3)$$
            $$\frac{dA}{dt} = \delta_2I + KT - (v + \alpha + \mu)A \quad (4)$$",
            0.25 / 0.12 * (1.0 + (0.1 * 0.21 + 0.1 * 0.1) / (0.11 * 0.21 - 0.01)),
        ),
        (
            r"$$dS = [\mu K - c\beta (I + bJ)S - \mu S] dt - \sigma g(S, I, J) dB(t),$$
            $$dI = [c\beta (I + bJ)S - (\mu + k_1)I + \alpha J] dt + \sigma g(S, I, J) dB(t),$$
            $$dJ = [k_1 I - (\mu + k_2 + \alpha)J] dt,$$
            $$dA = [k_2 J - (\mu + \delta)A] dt.$$ $c = 3$, $\beta = 0.0001$",
            0.3 * (0.21 + 0.5 * 0.1) / (0.11 * 0.21 - 0.01),
        ),
    ]);
}

#[test]
fn what_cannot_be_read_is_refused_with_a_question() {
    for (text, words) in [
        ("dS\ndt = Λ − βSI\nN − μS\ndI\ndt = βSI\nN − γI", "belongs to no equation"),
        ("dS\ndt = −βSI\nN\ndI\ndt = βSI\nN", "“N” belongs to no equation"),
        ("dS/dt = −βSI N\ndI/dt = βSI N − γI", "Should it be divided by N?"),
        ("dS/dt = -βSI/1 + αI\ndI/dt = βSI/1 + αI - γI", "brackets missing"),
        ("dS/dt = -β/NSI\ndI/dt = β/NSI - γI", "under the fraction"),
        ("dI/dt = βSI - γI", "Is S a class?"),
        ("S' = -f(S, I); I' = f(S, I) - γI", "What is f(S,I)?"),
        ("S' = -βS I(t - τ); I' = βS I(t - τ) - γI", "is a delay"),
        ("S' = -βSI 2; I' = βSI 2 - γI", "What is the 2"),
        ("S' = -βSI; I' = βSI - γI; β = 0.3; β = 0.5", "given twice"),
        ("S' = -b*S*I; I' = b*S*I - (gI + m)", "Is gI one parameter?"),
        ("S' = -βSI; I' = βSI - γI; β = 0", "R₀ is 0"),
        ("dsS S S\n%:QO_[61]1+62[2]N_U[Il“‘]Q]N—MS (4.1)\ndl\n67152 = poly + 01 — koly — (03 + p) 1o (4.3)", "error"),
        ("%:QO_%_dS S(0) = So (1)\n=P (54q) 100) = 1o 2)\nZ_T=51|—(al+d)P P(0) = Po (3)", "error"),
        ("dydt(1) = -b*y(1)*y(2);\ndydt(2) = b*y(1)*y(2);", "numbers and no names"),
        ("A shopping list", "No equation"),
    ] {
        let finished = rnought(&["propose", &file("refused.txt", text)]);
        assert!(
            finished.status == 1 && finished.stderr.contains(words),
            "{text}\n{}{}",
            finished.stderr,
            finished.stdout
        );
    }
}

#[test]
fn the_command_prints_a_model_and_notes_each_guess() {
    let finished = rnought(&[
        "propose",
        &file("pasted.txt", format!("A heading\n{SIR_EQUATIONS}b = 0.3, N = 100, S0 = 990, I0 = 10")),
    ]);
    assert_eq!(model(&finished.stdout).classes(), ["S", "I", "R"]);
    for note in ["beta = 0.5", "No unit of time", "“A heading”", "given for b", "add up to 1,000, but N is 100"] {
        assert!(finished.stderr.contains(note), "{note}: {}", finished.stderr);
    }
}

#[test]
fn no_mixture_of_pieces_panics() {
    let pieces: Vec<&str> = r"dS/dt dI/dt S' dS dt d = = = + - * / ^ ( ) , . ; S I N S0 S(0) β βSI e 10 0.3 1/ per day and where % $ \frac { } _ ^* \dot \text ≥ ⁻ ₕ é ' [ f(I) S(t".split(' ').chain(["\n"]).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut below = |count: usize| random.next_u32() as usize % count;
    let mut read = 0;
    for _ in 0..5000 {
        let mut text = String::from(SIR_EQUATIONS);
        for _ in 0..=below(11) {
            text += pieces[below(pieces.len())];
            text += [" ", ""][below(2)];
        }
        read += usize::from(attempt(&text).inspect(|own| drop(model(&own.text))).is_ok());
    }
    assert!((500..4500).contains(&read), "{read}");
}
