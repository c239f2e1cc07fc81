//! The shape of the files of the catalogue. The build script reads them with these same types.

use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Catalog {
    /// The first is the one that the app opens on.
    pub models: Vec<BuiltIn>,
    pub lessons: Vec<BuiltInLesson>,
    /// Texts to start a model from.
    pub templates: Vec<Template>,
    /// The scenario that `example.csv` goes with, and from that file its text.
    pub example_link: String,
    #[serde(default)]
    pub example: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BuiltInLesson {
    pub name: String,
    /// From its file.
    #[serde(default)]
    pub text: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Template {
    pub label: String,
    pub file: String,
    #[serde(default)]
    pub text: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BuiltIn {
    pub name: String,
    /// The heading that it stands under in the list of models.
    pub family: String,
    /// `None` for an illustrative model, whose values are invented.
    pub citation: Option<String>,
    /// How a sentence names that source: "Author (year)".
    pub cited: Option<String>,
    /// As a list of references has them, in place of those in the citation.
    pub authors: Option<String>,
    /// The model whose source gives this one's values, if its own does not.
    pub values_of: Option<String>,
    pub teaches: String,
    /// The parameter that R₀ is first drawn against.
    pub featured: String,
    /// The parameters and starts whose values the source does not give. No source gives a time span.
    #[serde(default)]
    pub chosen: Vec<String>,
    #[serde(default)]
    pub presets: Vec<Preset>,
    /// A number of the source's own to set beside the Lyapunov exponent: what it is, and its measure.
    pub bound: Option<(String, String)>,
    /// From the model's `.epi` file.
    #[serde(default)]
    pub text: String,
    #[serde(default)]
    pub title: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub label: String,
    /// As a link writes them: `Q0:640,mu:0.4`.
    pub set: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Paper {
    pub name: String,
    pub citation: String,
    pub models: Vec<String>,
    pub summary: String,
    pub finding: String,
    pub figures: Vec<Figure>,
    pub claims: Vec<Claim>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Figure {
    pub label: String,
    pub link: String,
    pub caption: String,
}

/// `papers.toml` says what each field means.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Claim {
    pub label: String,
    pub published: String,
    pub measure: String,
    pub link: String,
    pub runs: Vec<String>,
    pub within: f64,
    pub cause: String,
}
