//! Mathematical writing as data, so that the page, Word and LaTeX all set the same text.

mod pattern;

messages! {
    /// One piece of mathematics. The MathML is what stands inside a `<math>` element.
    #[derive(Default)]
    pub struct Typeset { pub mathml: String, pub latex: String }

    /// One displayed equation. A line may break before any term but the first.
    pub struct Math {
        pub left: Typeset,
        /// Each starts with its relation or its sign.
        pub terms: Vec<Typeset>,
    }

    pub enum Span {
        /// Never markup, whoever wrote it.
        Text(String),
        Math(Typeset),
        /// As the subject of a sentence: "Author (year)".
        Cite(Work),
    }

    pub enum Block {
        Paragraph(Vec<Span>),
        /// What the steps before it have shown.
        Result(Vec<Span>),
        Equations(Vec<Math>),
    }

    pub struct Section { pub title: String, pub blocks: Vec<Block> }

    /// What the methods rest on. `words` has each one's reference.
    #[derive(Copy, Eq)]
    pub enum Work {
        CastilloChavezFengHuang,
        CastilloChavezSong,
        ChitnisHymanCushing,
        DiekmannHeesterbeekMetz,
        Keller,
        LenhartWorkman,
        Pontryagin,
        ShuaiVanDenDriessche,
        Thieme,
        Tsitouras,
        VanDenDriesscheWatmough,
        WangZhao,
    }
}

/// What XML cannot hold becomes a space.
pub fn escape_xml(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

impl From<[String; 2]> for Typeset {
    fn from([mathml, latex]: [String; 2]) -> Self {
        Self { mathml, latex }
    }
}

impl Math {
    /// Browsers do not break a formula into lines, so each term is one of its own.
    pub fn html(&self) -> String {
        let piece = |(index, term): (usize, &Typeset)| {
            let left = if index == 0 { self.left.mathml.as_str() } else { "" };
            format!("<math displaystyle=\"true\">{left}{}</math>", term.mathml)
        };
        self.terms.iter().enumerate().map(piece).collect()
    }

    /// A line of an `align` environment.
    pub fn latex(&self) -> String {
        let terms: Vec<&str> = self.terms.iter().map(|term| term.latex.as_str()).collect();
        format!("{} &{}", self.left.latex, terms.join(" "))
    }

    pub fn to_latex(equations: &[Self]) -> String {
        let lines: Vec<String> = equations.iter().map(Self::latex).collect();
        format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.join(" \\\\\n"))
    }
}
