//! The shape of the files in `catalog/`. The build script reads them with these same types.

use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Catalog {
    /// The first is the one that the app opens on.
    pub models: Vec<BuiltIn>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BuiltIn {
    pub name: String,
    /// The heading that it stands under in the list of models.
    pub family: String,
    pub citation: String,
    pub teaches: String,
    /// The parameter that R₀ is first drawn against.
    pub featured: String,
    /// The parameters and starts whose values the source does not give. No source gives a time span.
    pub chosen: Vec<String>,
    #[serde(default)]
    pub presets: Vec<Preset>,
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
