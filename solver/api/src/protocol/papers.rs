//! The papers, and the check of their claims.

use rnought_catalog::Claim;

messages! {
    pub struct Papers;

    pub struct Check(pub Vec<Claim>);

    pub struct Checked {
        /// For each of the claim's runs. NaN where it is undefined.
        pub computed: Vec<f64>,
        pub agrees: bool,
    }
}
