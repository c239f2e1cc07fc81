//! The numerical results, with their figures and tables.

use rnought_api::ParameterId;
use rnought_api::description::{Description, Headcount};
use rnought_api::document::{Line, Table};
use rnought_api::name::{is_scale, shown};
use rnought_api::protocol::{
    Assessment, Basis, Chapter, ChapterPart, Controlled, Equilibrium, Estimate, Exploration, Indices, Numbers, Plot,
    Regime, Results, Stability, SteadyStates,
};

use super::draft::{Draft, Piece, enumerated, numbers, say, sentences, words};
use super::values::changed_since;
use crate::inference::{interval, profile_interval};
use crate::number::{percent, significant};
use crate::seasons::basis_caption;
use crate::{Story, Words, convergence, diseases, in_sentence, no_endemic, plan_warning, pooled, r0, sensitivity};

/// Beside the first, in a table of numbers. More would not fit across a page.
const MOST_COLUMNS: usize = 6;
const MOST_EQUILIBRIA: usize = 5;
const MOST_RUN_TABLES: usize = 4;

struct Writer<'w> {
    draft: &'w mut Draft,
    chapter: &'w Chapter,
    model: &'w Description,
    results: &'w Results,
}

pub fn write(draft: &mut Draft, chapter: &Chapter, results: &Results) {
    draft.section("Numerical results");
    let mut writer = Writer { draft, chapter, model: &chapter.model, results };
    let exploration = match &results.exploration {
        Ok(exploration) => exploration,
        Err(reason) => return writer.draft.missing("the numerical results", reason),
    };
    let story = Story::of(&chapter.model, exploration, results.steady.as_ref().ok());
    writer.conventions();
    writer.estimates();
    writer.reproduction(exploration);
    writer.course(exploration, &story);
    writer.equilibria(exploration);
    writer.sensitivity();
    writer.control();
}

impl Writer<'_> {
    fn has_tables(&self) -> bool {
        self.chapter.has(ChapterPart::Tables)
    }

    fn conventions(&mut self) {
        let parameters = self.model.leading_parameters().into_iter().map(|own| &self.model.parameters[own].quantity);
        let scale = parameters.map(|own| &own.name).find(|name| is_scale(name));
        let scale = scale.map(|name| {
            say!("A name such as “{}” is a factor, 1 at the present values unless it was set, on that parameter in all its groups.", shown(name))
        });
        let pooled = pooled(self.model).map(Piece::line);
        self.draft.paragraph(sentences(pooled.into_iter().chain(scale)));
    }

    /// Each of the figures that were asked for and that `is_wanted`, after a sentence that names it.
    fn figures(&mut self, is_wanted: fn(Plot) -> bool) {
        for (plot, plotted) in self.results.figures.iter().filter(|figure| is_wanted(figure.0)) {
            let along =
                |parameter: ParameterId| self.draft.typeset(&in_sentence(&self.model.parameters[parameter].quantity));
            let (name, shows, caption) = match *plot {
                Plot::Run => (
                    "the figure of the run",
                    say!("the course of the model over time"),
                    say!("The solution of the model over time, from its initial values."),
                ),
                Plot::R0(parameter) => (
                    "the figure of R₀",
                    say!("how R₀ depends on {}", along(parameter)),
                    say!("R₀ against {}, with the other parameters fixed.", along(parameter)),
                ),
                Plot::Bifurcation { along: parameter, by_r0: false, .. } => (
                    "the bifurcation diagram",
                    say!("the equilibria against {}", along(parameter)),
                    say!("Bifurcation diagram against {}.", along(parameter)),
                ),
                Plot::Bifurcation { along: parameter, disease, .. } => {
                    let r0 = || self.draft.typeset(&diseases::r0_of(self.model, disease));
                    (
                        "the bifurcation diagram",
                        say!("the equilibria against {}, as {} varies", r0(), along(parameter)),
                        say!("Bifurcation diagram against {}, as {} varies.", r0(), along(parameter)),
                    )
                }
                Plot::Sensitivity => {
                    ("the figure of the indices", say!("the indices of R₀"), say!("Sensitivity indices of R₀."))
                }
                Plot::Effort => {
                    ("the figure of the control", say!("the best plan"), say!("The best control found, over time."))
                }
                Plot::Controlled => (
                    "the figure of the classes under control",
                    say!("its effect on the classes"),
                    say!("The classes with the best control found, and without control."),
                ),
            };
            match plotted {
                Ok(plotted) => {
                    let summary = if matches!(plot, Plot::Run | Plot::Sensitivity) { "" } else { &plotted.summary };
                    let opening = say!("{} shows {}.", self.draft.next_figure(), shows);
                    // What R₀ stands for has been said just before its figure.
                    let basis =
                        self.results.exploration.iter().find_map(|own| basis_caption(self.model, own.verdict.basis));
                    let told = basis.map_or(summary.into(), |said| summary.replace(&said, ""));
                    self.draft.go_on(sentences([opening, self.draft.typeset(told.trim())]));
                    let is_marked = matches!(plot, Plot::R0(_) | Plot::Bifurcation { .. });
                    let caption =
                        sentences([caption, say!(if is_marked { "“Now” is the present value." } else { "" })]);
                    // A summary says how to read its figure too.
                    self.draft.figure(caption, if summary.is_empty() { &plotted.key } else { "" }, &plotted.picture);
                }
                Err(reason) => self.draft.missing(name, reason),
            }
        }
    }

    fn estimates(&mut self) {
        let Some(fit) = self.chapter.fit.as_ref().filter(|_| self.has_tables()) else { return };
        self.draft.subsection("Estimates");
        let row = |(place, estimate): (usize, &Estimate)| {
            let interval = match (fit.profiles.get(place), estimate.interval) {
                (Some(Some(profile)), _) => profile_interval(profile),
                (_, Some((low, high))) => format!("roughly {}", interval(low, high)),
                (_, None) => "not fixed by the data".into(),
            };
            vec![self.draft.symbol(&estimate.name), significant(estimate.value, 5).line(), interval.line()]
        };
        let rows = fit.estimates.iter().enumerate().map(row).collect();
        let columns = vec![words("Quantity"), numbers(say!("Estimate")), numbers(say!("95% interval"))];
        self.draft.paragraph(say!("{} gives the values that were fitted to data.", self.draft.next_table()));
        if let Some(warning) = changed_since(self.draft, fit) {
            self.draft.go_on(warning);
        }
        let note = say!(
            "The intervals come from profiles of the likelihood or, where they are called rough, from a linear approximation."
        );
        self.draft.table(Table { caption: say!("The fitted values."), columns, rows, note });
    }

    fn reproduction(&mut self, Exploration { verdict, .. }: &Exploration) {
        self.draft.subsection("The value of R₀");
        let value = match verdict.r0 {
            Ok(value) => format!("At the present values, R₀ = {}.", r0(value)),
            Err(_) => "At the present values, R₀ is undefined.".into(),
        };
        let each = &self.results.diseases;
        let each =
            (!each.is_empty()).then(|| format!("For each disease alone, {}", diseases::each_r0(self.model, each)));
        let reason = verdict.r0.as_ref().err().map(|why| self.draft.reason(why));
        let all = [Some(value), reason, basis_caption(self.model, verdict.basis), each];
        self.draft.paragraph(sentences(all.iter().flatten().map(|text| self.draft.typeset(text))));
        self.figures(|plot| matches!(plot, Plot::R0(_)));
    }

    fn course(&mut self, Exploration { verdict, .. }: &Exploration, story: &Story) {
        self.draft.subsection("The course of the epidemic");
        // Why there is no R₀ has just been said.
        let meaning =
            verdict.r0.as_ref().map_or_else(|why| story.meaning.replace(&why.words(), ""), |_| story.meaning.clone());
        let told =
            [story.headline, &story.run, meaning.trim()].into_iter().chain(story.notes.iter().map(String::as_str));
        self.draft.paragraph(sentences(told.map(|text| self.draft.typeset(text))));
        self.figures(|plot| plot == Plot::Run);
        match &self.results.run_table {
            Some(Ok(table)) => self.run_tables(table),
            Some(Err(reason)) => self.draft.missing("the table of the run", reason),
            None => {}
        }
    }

    fn run_tables(&mut self, Numbers { headings, rows }: &Numbers) {
        let all: Vec<usize> = (1..headings.len()).collect();
        let width = all.len().div_ceil(all.len().div_ceil(MOST_COLUMNS).max(1)).max(1);
        for (place, shown) in all.chunks(width).take(MOST_RUN_TABLES).enumerate() {
            let (opening, caption) = match place {
                0 => ("{} gives the solution at regular times.", "The solution at regular times."),
                _ => ("{} continues it for other quantities.", "The solution at regular times: further quantities."),
            };
            let columns = [0].iter().chain(shown).map(|&column| numbers(self.draft.labelled(&headings[column])));
            let row = |row: &Vec<String>| [0].iter().chain(shown).map(|&column| row[column].as_str().line()).collect();
            let (columns, rows) = (columns.collect(), rows.iter().map(row).collect());
            self.draft.go_on(say!(opening, self.draft.next_table()));
            self.draft.table(Table { caption: say!(caption), columns, rows, note: Line::new() });
        }
        if let more @ 1.. = all.len().saturating_sub(width * MOST_RUN_TABLES) {
            self.draft.paragraph(format!("Another {more} quantities are left out of these tables.").line());
        }
    }

    fn equilibria(&mut self, Exploration { verdict, .. }: &Exploration) {
        self.draft.subsection("Equilibria");
        if verdict.basis.is_cycle() {
            return self.draft.paragraph(say!(crate::seasons::NO_EQUILIBRIA));
        }
        let frozen = (verdict.basis == Basis::Start).then_some(
            "The rates change with time, so the model itself need not come to rest. The equilibria here, and their stability, are those that it would have if the rates stayed as they are at the start.",
        );
        let untouched =
            (!self.chapter.formulation.rules.is_empty()).then_some("The interventions and events are left out here.");
        self.draft.paragraph(sentences(frozen.into_iter().chain(untouched).map(Piece::line)));
        match &self.results.steady {
            Ok(states) => self.states(states, verdict.regime),
            Err(reason) => self.draft.missing("the search for equilibria", reason),
        }
        self.figures(|plot| matches!(plot, Plot::Bifurcation { .. }));
    }

    fn states(&mut self, states: &SteadyStates, regime: Regime) {
        let model = self.model;
        let free = match &states.disease_free {
            Ok(free) => format!("The disease-free equilibrium is {}.", stability(free)),
            Err(reason) => format!("No disease-free equilibrium was found. {}", self.draft.reason(reason)),
        };
        let whole = if model.headcount == Headcount::Groups { "all groups together" } else { "the population" };
        let share = |own: &Equilibrium| match own.prevalence.is_finite() {
            true => format!(", with {} of {whole} infected", percent(own.prevalence, 3)),
            false => String::new(),
        };
        let endemic = match &states.endemic[..] {
            [] => <[&str; 2]>::from(no_endemic(states, regime)).join(" "),
            [only] => format!("One endemic equilibrium was found{}. It is {}.", share(only), stability(only)),
            several => {
                let stable = several.iter().filter(|own| own.stability == Stability::Stable).count();
                let verb = if stable == 1 { "is" } else { "are" };
                format!(
                    "The search found {} endemic equilibria, of which {stable} {verb} locally stable.",
                    several.len()
                )
            }
        };
        let free_state = states.disease_free.iter().map(|free| ("Disease-free".to_owned(), free));
        let kinds: Vec<String> = states.endemic.iter().map(|own| diseases::equilibrium(model, &own.state)).collect();
        let heading = |place: usize| {
            let like = |among: &[String]| among.iter().filter(|kind| **kind == kinds[place]).count();
            if like(&kinds) > 1 {
                format!("{}\u{a0}{}", kinds[place], like(&kinds[..=place]))
            } else {
                kinds[place].clone()
            }
        };
        let endemic_states = states.endemic.iter().enumerate().map(|(place, own)| (heading(place), own));
        let all: Vec<(String, &Equilibrium)> = free_state.chain(endemic_states).collect();
        let told = self.draft.typeset(&format!("{free} {endemic}"));
        if !self.has_tables() || all.is_empty() {
            return self.draft.paragraph(told);
        }
        let shown = &all[..all.len().min(MOST_EQUILIBRIA)];
        let row = |label: Line, cell: &dyn Fn(&Equilibrium) -> String| -> Vec<Line> {
            [label].into_iter().chain(shown.iter().map(|own| cell(own.1).line())).collect()
        };
        let classes = self.chapter.formulation.classes.iter();
        let classes = classes.filter(|class| !states.counters.iter().any(|own| own.0 == class.members[0].place));
        let mut rows: Vec<_> = classes
            .map(|class| {
                let label = if class.members.len() > 1 { "{}, all groups" } else { "{}" };
                let sum = |own: &Equilibrium| class.members.iter().map(|member| own.state[member.place]).sum();
                row(say!(label, &class.symbol), &|own| significant(sum(own), 5))
            })
            .collect();
        rows.push(row(say!("Largest real part of an eigenvalue"), &|own| {
            own.eigenvalues.first().map_or("–".into(), |leading| significant(leading.0, 4))
        }));
        rows.push(row(say!("Local stability"), &|own| {
            ["stable", "marginal", "unstable", "not known"][own.stability as usize].into()
        }));
        let columns = [words("Class")].into_iter().chain(shown.iter().map(|own| numbers(own.0.as_str().line())));
        let note = sentences([
            if shown.len() < all.len() { format!("The first {} are shown.", shown.len()).line() } else { Line::new() },
            match shown.iter().any(|own| own.1.totals > 0) {
                true => say!("The zero eigenvalue of each conserved total is left out."),
                false => Line::new(),
            },
        ]);
        self.draft.paragraph(say!("{} {} gives the values.", told, self.draft.next_table()));
        self.draft.table(Table {
            caption: say!("The equilibria that were found."),
            columns: columns.collect(),
            rows,
            note,
        });
    }

    fn sensitivity(&mut self) {
        self.draft.subsection("Sensitivity");
        let (of_r0, of_prevalence) = match &self.results.indices {
            Ok(Indices { r0: Ok(r0), prevalence }) => (r0, prevalence.as_ref().ok()),
            Ok(Indices { r0: Err(reason), .. }) => return self.draft.missing("the sensitivity indices", reason),
            Err(reason) => return self.draft.missing("the sensitivity indices", reason),
        };
        let mut ranked = self.model.leading_parameters();
        let matters = |index: f64| index.abs() > Indices::LEAST;
        ranked.retain(|&own| matters(of_r0[own]) || of_prevalence.is_some_and(|indices| matters(indices[own])));
        ranked.sort_by(|&a, &b| of_r0[b].abs().total_cmp(&of_r0[a].abs()));
        let quantity = |parameter: ParameterId| &self.model.parameters[parameter].quantity;
        let strongest = [1.0, -1.0].into_iter().filter_map(|sign| {
            let &first = ranked.iter().find(|&&own| sign * of_r0[own] > Indices::LEAST)?;
            Some(self.draft.typeset(sensitivity(&(quantity(first).clone(), of_r0[first]), "R₀").trim_end_matches('.')))
        });
        let strongest = enumerated(strongest);
        let opening = say!(
            "A sensitivity index is the relative change in a result, divided by the small relative change in a parameter that causes it."
        );
        let strongest = if strongest.is_empty() { strongest } else { say!("For example, {}.", strongest) };
        self.draft.paragraph(sentences([opening, strongest]));
        if self.has_tables() && !ranked.is_empty() {
            let index =
                |index: f64| if matters(index) { format!("{index:+.4}").replace('-', "−") } else { "0".into() };
            let row = |&parameter: &ParameterId| {
                let own = quantity(parameter);
                let indices = [of_r0].into_iter().chain(of_prevalence).map(|all| index(all[parameter]).line());
                [self.draft.symbol(&own.name), own.description.as_str().line()].into_iter().chain(indices).collect()
            };
            let rows = ranked.iter().map(row).collect();
            let mut columns = vec![words("Symbol"), words("Meaning"), numbers(say!("Index of R₀"))];
            columns.extend(of_prevalence.map(|_| numbers(say!("Index of the endemic prevalence"))));
            let note = match ranked.len() < self.model.leading_parameters().len() {
                true => say!("The other parameters have an index of 0."),
                false => Line::new(),
            };
            self.draft.go_on(say!("{} ranks the parameters by their effect on R₀.", self.draft.next_table()));
            self.draft.table(Table { caption: say!("Normalised sensitivity indices."), columns, rows, note });
        }
        self.figures(|plot| plot == Plot::Sensitivity);
    }

    fn control(&mut self) {
        let Some(found) = &self.results.control else { return };
        self.draft.subsection("Optimal control");
        let Controlled { baselines, optimum } = match found {
            Ok(found) => found,
            Err(reason) => return self.draft.missing("the best plan", reason),
        };
        let (none, best) = (&baselines.none, &optimum.best);
        let costs = format!(
            "The best plan that was found costs {}, against {} with no control.",
            significant(best.cost, 6),
            significant(none.cost, 6)
        );
        let told = [Some(costs), Some(convergence(optimum)), plan_warning(self.model, none, best)];
        self.draft.paragraph(sentences(told.iter().flatten().map(|text| self.draft.typeset(text))));
        if self.has_tables() {
            let plans = [
                ("Best plan", Some(best)),
                ("Best constant effort", Some(&baselines.constant)),
                ("No effort", Some(none)),
                ("Full effort", baselines.full.as_ref()),
            ];
            let row = |(name, plan): (&str, Option<&Assessment>)| {
                let values = [plan?.cost, plan?.infections, plan?.people].map(|value| significant(value, 6).line());
                Some([name.line()].into_iter().chain(values).collect())
            };
            let headings = ["Objective", "New infections", "Final population"].map(|heading| numbers(say!(heading)));
            self.draft.go_on(say!("{} compares it with constant efforts.", self.draft.next_table()));
            self.draft.table(Table {
                caption: say!("The best plan, and constant efforts."),
                columns: [words("Plan")].into_iter().chain(headings).collect(),
                rows: plans.into_iter().filter_map(row).collect(),
                note: Line::new(),
            });
        }
        self.figures(|plot| matches!(plot, Plot::Effort | Plot::Controlled));
    }
}

fn stability(equilibrium: &Equilibrium) -> &'static str {
    match equilibrium.stability {
        Stability::Stable => "locally stable",
        Stability::Marginal => "on the edge of stability",
        Stability::Unstable => "unstable",
        Stability::Unknown => "of unknown stability, since its eigenvalues were not found",
    }
}
