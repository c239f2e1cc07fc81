//! The works that the methods rest on.

use rnought_api::prose::Work;

pub struct Reference {
    /// As a sentence names them.
    pub authors: &'static str,
    pub year: u16,
    /// As a list of references gives it.
    pub entry: &'static str,
}

pub fn reference(work: Work) -> Reference {
    let (authors, year, entry) = match work {
        Work::CastilloChavezFengHuang => (
            "Castillo-Chavez, Feng and Huang",
            2002,
            "Castillo-Chavez, C., Feng, Z. and Huang, W. (2002). On the computation of R₀ and its role on global stability. In Mathematical Approaches for Emerging and Reemerging Infectious Diseases: An Introduction, 229–250. Springer.",
        ),
        Work::CastilloChavezSong => (
            "Castillo-Chavez and Song",
            2004,
            "Castillo-Chavez, C. and Song, B. (2004). Dynamical models of tuberculosis and their applications. Mathematical Biosciences and Engineering 1(2), 361–404.",
        ),
        Work::ChitnisHymanCushing => (
            "Chitnis, Hyman and Cushing",
            2008,
            "Chitnis, N., Hyman, J. M. and Cushing, J. M. (2008). Determining important parameters in the spread of malaria through the sensitivity analysis of a mathematical model. Bulletin of Mathematical Biology 70(5), 1272–1296.",
        ),
        Work::DiekmannHeesterbeekMetz => (
            "Diekmann, Heesterbeek and Metz",
            1990,
            "Diekmann, O., Heesterbeek, J. A. P. and Metz, J. A. J. (1990). On the definition and the computation of the basic reproduction ratio R₀ in models for infectious diseases in heterogeneous populations. Journal of Mathematical Biology 28(4), 365–382.",
        ),
        Work::Keller => (
            "Keller",
            1977,
            "Keller, H. B. (1977). Numerical solution of bifurcation and nonlinear eigenvalue problems. In Applications of Bifurcation Theory, 359–384. Academic Press.",
        ),
        Work::LenhartWorkman => (
            "Lenhart and Workman",
            2007,
            "Lenhart, S. and Workman, J. T. (2007). Optimal Control Applied to Biological Models. Chapman & Hall/CRC.",
        ),
        Work::Pontryagin => (
            "Pontryagin et al.",
            1962,
            "Pontryagin, L. S., Boltyanskii, V. G., Gamkrelidze, R. V. and Mishchenko, E. F. (1962). The Mathematical Theory of Optimal Processes. Interscience.",
        ),
        Work::ShuaiVanDenDriessche => (
            "Shuai and van den Driessche",
            2013,
            "Shuai, Z. and van den Driessche, P. (2013). Global stability of infectious disease models using Lyapunov functions. SIAM Journal on Applied Mathematics 73(4), 1513–1532.",
        ),
        Work::Thieme => {
            ("Thieme", 2003, "Thieme, H. R. (2003). Mathematics in Population Biology. Princeton University Press.")
        }
        Work::Tsitouras => (
            "Tsitouras",
            2011,
            "Tsitouras, Ch. (2011). Runge–Kutta pairs of order 5(4) satisfying only the first column simplifying assumption. Computers & Mathematics with Applications 62(2), 770–775.",
        ),
        Work::VanDenDriesscheWatmough => (
            "van den Driessche and Watmough",
            2002,
            "van den Driessche, P. and Watmough, J. (2002). Reproduction numbers and sub-threshold endemic equilibria for compartmental models of disease transmission. Mathematical Biosciences 180, 29–48.",
        ),
        Work::WangZhao => (
            "Wang and Zhao",
            2008,
            "Wang, W. and Zhao, X.-Q. (2008). Threshold dynamics for compartmental epidemic models in periodic environments. Journal of Dynamics and Differential Equations 20(3), 699–717.",
        ),
    };
    Reference { authors, year, entry }
}

/// "Author (year)".
pub fn cited(work: Work) -> String {
    let Reference { authors, year, .. } = reference(work);
    format!("{authors} ({year})")
}
