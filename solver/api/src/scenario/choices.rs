//! The views, and the choices that a link can name for them.

/// An enum whose variants have the names that links use.
pub trait Named: Copy + Default + PartialEq + Send + Sync + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name))
    }
}

/// The first variant is the default.
macro_rules! named {
    ($($type:ident { $first:ident = $first_name:literal, $($variant:ident = $name:literal,)* })*) => {$(
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $type {
            #[default]
            $first,
            $($variant,)*
        }

        impl Named for $type {
            const ALL: &[Self] = &[Self::$first, $(Self::$variant,)*];

            fn name(self) -> &'static str {
                match self {
                    Self::$first => $first_name,
                    $(Self::$variant => $name,)*
                }
            }
        }
    )*};
}

named! {
    View {
        Explore = "explore",
        Thresholds = "thresholds",
        Equilibria = "equilibria",
        Sensitivity = "sensitivity",
        Control = "control",
        Chance = "chance",
        Data = "data",
        Model = "model",
        Lessons = "lessons",
        Papers = "papers",
    }
    ThresholdsPart { Curves = "curves", Map = "map", }
    Outcome { R0 = "r0", Peak = "peak", FinalPrevalence = "final", TotalInfections = "total", }
    IndexOf { R0 = "r0", Endemic = "endemic", }
    ChanceMethod { Noise = "sde", Individuals = "gillespie", }
    Loss { Plain = "plain", Weighted = "weighted", Log = "log", }
}

impl View {
    /// Whether it stands alone, with no sliders, instead of being a tab.
    pub fn is_page(self) -> bool {
        matches!(self, Self::Lessons | Self::Papers)
    }
}
