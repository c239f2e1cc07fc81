//! The charts' colours. They match the tokens in `style/`.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Theme {
    Light,
    Dark,
    /// For paper without colour.
    Grey,
}

/// A colour by its role.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ink {
    Text,
    Muted,
    Grid,
    Paper,
    Safe,
    Danger,
    Series(usize),
    /// So many percent of the way from the paper to danger or, if negative, to safety.
    Shade(i8),
    /// A series' colour, pale enough to write on.
    Tint(usize),
}

pub type Rgb = (u8, u8, u8);

/// Okabe and Ito's colours, which people with colour blindness can tell apart. Their yellow is too
/// pale for a line, so a violet stands in. Each has a darker form for text on white.
const SERIES: [[u32; 3]; 8] = [
    // On white, as text on white, on the dark theme.
    [0x0072b2, 0x0068a3, 0x4aa8e8],
    [0xd55e00, 0xb04d00, 0xff8a3d],
    [0xe69f00, 0x8f6300, 0xf2bd3d],
    [0x009e73, 0x007a59, 0x2fcb9f],
    [0xcc79a7, 0xa8467c, 0xe69ac4],
    [0x56b4e9, 0x1c74a6, 0xa5dbf7],
    [0x7a5bb5, 0x6a4aa8, 0xb39cf0],
    [0x444b55, 0x444b55, 0xc5cbd3],
];

impl Ink {
    pub const SERIES_COLOURS: usize = SERIES.len();

    /// The colour of one of several runs, of which the present one is the first.
    pub fn run(index: usize) -> Self {
        index.checked_sub(1).map_or(Self::Text, |other| Self::Series([0, 1, 3, 4, 2, 6, 5][other % 7]))
    }

    pub fn tint(self) -> Self {
        if let Self::Series(index) = self { Self::Tint(index) } else { self }
    }

    /// A class that shows this ink in the page.
    pub fn class(self) -> String {
        match self {
            Self::Series(index) => format!("ink-{}", index % SERIES.len()),
            other => format!("ink-{other:?}").to_lowercase(),
        }
    }
}

impl Theme {
    pub fn stroke(self, ink: Ink) -> Rgb {
        self.pick(ink, 0)
    }

    /// The ink of one of `count` areas. Without colour they run from white to a grey that can still be written on.
    pub fn area(self, ink: Ink, place: usize, count: usize) -> Ink {
        let darkest = (15 * count.saturating_sub(1)).min(56);
        if self == Self::Grey { Ink::Shade((darkest * place / (count.max(2) - 1)) as i8) } else { ink }
    }

    /// An area's opacity. Black is darker than any colour, and takes less.
    pub fn opacity(self, in_colour: f64) -> f64 {
        if self == Self::Grey { 0.5 * in_colour } else { in_colour }
    }

    pub fn text(self, ink: Ink) -> Rgb {
        self.pick(ink, 1)
    }

    /// So many percent of the way from the paper to an ink.
    fn wash(self, ink: Ink, percent: i8) -> Rgb {
        let (from, to) = (self.stroke(Ink::Paper), Self::Light.stroke(ink));
        let mix =
            |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * f64::from(percent) / 100.0) as u8;
        (mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
    }

    fn pick(self, ink: Ink, on_light: usize) -> Rgb {
        let forms = match ink {
            _ if self == Self::Grey => return grey(ink),
            Ink::Shade(percent) => return self.wash(if percent < 0 { Ink::Safe } else { Ink::Danger }, percent.abs()),
            Ink::Tint(index) => return self.wash(Ink::Series(index), if self == Self::Dark { 55 } else { 40 }),
            Ink::Text => [0x1b2330, 0x1b2330, 0xe8ebef],
            Ink::Muted => [0x586373, 0x586373, 0xa3adba],
            Ink::Grid => [0xe6e9ed, 0xe6e9ed, 0x2e3642],
            Ink::Paper => [0xffffff, 0xffffff, 0x1a2029],
            Ink::Safe => [0x56b4e9, 0x0a5a8c, 0x7cc4ee],
            Ink::Danger => [0xd55e00, 0xa84300, 0xff9a57],
            Ink::Series(index) => SERIES[index % SERIES.len()],
        };
        let [_, red, green, blue] = forms[if self == Self::Dark { 2 } else { on_light }].to_be_bytes();
        (red, green, blue)
    }
}

fn grey(ink: Ink) -> Rgb {
    let darkness = match ink {
        Ink::Paper => 0,
        Ink::Grid => 12,
        Ink::Tint(_) => 30,
        Ink::Muted => 70,
        Ink::Shade(percent) => u32::from(percent.unsigned_abs()),
        Ink::Text | Ink::Safe | Ink::Danger | Ink::Series(_) => 100,
    };
    let level = (255 - 255 * darkness / 100) as u8;
    (level, level, level)
}
