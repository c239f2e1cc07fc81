//! The papers, and the check of their claims.

use crate::catalog::Claim;

messages! {
    pub struct Papers;

    pub struct Check(pub Vec<Claim>);

    pub struct Checked {
        /// For each of the claim's runs. NaN where it is undefined.
        pub computed: Vec<f64>,
        pub agrees: bool,
    }
}

impl Checked {
    pub fn verdict(&self) -> &'static str {
        if self.agrees { "agrees" } else { "differs" }
    }
}
