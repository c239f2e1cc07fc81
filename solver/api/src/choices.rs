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
    Loss { Plain = "plain", Weighted = "weighted", Log = "log", Balanced = "balanced",
        Poisson = "poisson", NegativeBinomial = "negbin", Binomial = "binomial", }
    TimeUnit { Years = "years", Months = "months", Weeks = "weeks", Days = "days", Hours = "hours", }
    WeekSystem { Iso = "iso", Cdc = "cdc", }
    RowsAre { Values = "values", CasesByDay = "day", CasesByWeek = "week", }
}

impl View {
    /// Whether it stands alone, with no sliders, instead of being a tab.
    pub fn is_page(self) -> bool {
        matches!(self, Self::Lessons | Self::Papers)
    }
}

impl Loss {
    /// Whether it gives the chance of a whole number, instead of squaring a difference.
    pub fn is_for_counts(self) -> bool {
        matches!(self, Self::Poisson | Self::NegativeBinomial | Self::Binomial)
    }
}

impl TimeUnit {
    /// From its name in English, French, Spanish, Portuguese, German or Russian.
    pub fn of(word: &str) -> Option<Self> {
        let word = word.trim();
        // A capital on its own is a class.
        let word = if word.len() > 2 { word.to_lowercase() } else { word.into() };
        Some(match word.strip_suffix('s').unwrap_or(&word) {
            "year" | "yr" | "y" | "an" | "année" | "año" | "ano" | "jahr" | "jahre" | "год" | "года" | "лет"
                if word != "an" =>
            {
                Self::Years
            }
            "month" | "moi" | "me" | "mese" | "mê" | "monat" | "monate" if word != "me" => Self::Months,
            "week" | "wk" | "semaine" | "semana" | "woche" | "wochen" | "неделю" | "недели" | "недель" => {
                Self::Weeks
            }
            "day" | "d" | "jour" | "día" | "dia" | "tag" | "tage" | "сутки" | "суток" | "день" | "дня" | "дней"
                if word != "ds" =>
            {
                Self::Days
            }
            "hour" | "hr" | "h" | "heure" | "hora" | "stunde" | "stunden" => Self::Hours,
            _ => return None,
        })
    }

    /// On average.
    pub fn days(self) -> f64 {
        match self {
            Self::Years => 365.25,
            Self::Months => 365.25 / 12.0,
            Self::Weeks => 7.0,
            Self::Days => 1.0,
            Self::Hours => 1.0 / 24.0,
        }
    }
}
