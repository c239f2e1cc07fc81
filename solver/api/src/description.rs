//! What the page needs to know of a model to lay out its controls.

use crate::error::Diagnostic;
use crate::groups::{Groups, Kind};
pub use crate::name::Quantity;
use crate::{ClassId, OutputId, ParameterId, SeriesId};

messages! {
    #[derive(Default)]
    pub struct Description {
        pub title: String,
        pub span: (f64, f64),
        /// Of time, such as "years". May be empty.
        pub unit: String,
        pub classes: Vec<ClassInfo>,
        pub parameters: Vec<ParameterInfo>,
        /// The outputs, and then the totals.
        pub outputs: Vec<Quantity>,
        /// How many of those are totals.
        pub totals: usize,
        /// Those of its `lever` lines.
        pub levers: Vec<ParameterId>,
        /// The parameter of transmission that raises R₀ most.
        pub transmission: Option<ParameterId>,
        pub headcount: Headcount,
        /// Whether any flow is a new infection.
        pub has_transmission: bool,
        /// Whether a rate depends on `t`. The verdict says what R₀ then is for.
        pub changes_with_time: bool,
        pub has_noise: bool,
        /// The first parameter that acts on the noise alone.
        pub noise_level: Option<ParameterId>,
        /// Whether infected newborns or immigrants can be counted as new infections instead.
        pub has_infected_arrivals: bool,
        pub controls: Vec<ParameterId>,
        pub has_cost: bool,
        /// Whether it has both controls and a cost.
        pub states_control_problem: bool,
        /// How many of its flows were worked out from equations.
        pub inferred_flows: usize,
        /// Those of its `disease` lines, each with the classes that carry it.
        pub diseases: Vec<(Quantity, Vec<ClassId>)>,
        pub groups: Groups,
        pub warnings: Vec<Diagnostic>,
    }

    /// What the shares are shares of.
    #[derive(Copy, Default)]
    pub enum Headcount {
        /// One population, or what the model's own output says.
        #[default]
        One,
        /// Groups that nobody moves between, such as people and mosquitoes, added together.
        Groups,
        /// No class holds those who can catch the infection. Every prevalence is NaN.
        Unknown,
    }

    pub struct ClassInfo {
        pub quantity: Quantity,
        pub infected: bool,
        /// False where it counts the dead, a free pathogen, or something such as money.
        pub holds_people: bool,
        /// With the model's own parameters.
        pub start: f64,
        /// Whether the start is worked out from parameters.
        pub follows_parameters: bool,
        /// A slider's range for the start.
        pub range: (f64, f64),
    }

    pub struct ParameterInfo {
        pub quantity: Quantity,
        pub group: String,
        pub value: f64,
        pub range: (f64, f64),
        pub moves_r0: bool,
        /// Whether it can move the disease-free state, as births do.
        pub moves_population: bool,
        /// Whether a flow reads it. If none does, changing it during a run does nothing.
        pub moves_flows: bool,
    }
}

impl Description {
    /// The classes, then the outputs.
    pub fn series(&self) -> impl Iterator<Item = &Quantity> {
        self.classes.iter().map(|class| &class.quantity).chain(&self.outputs)
    }

    /// The series that add up a rate from the start.
    pub fn total_ids(&self) -> impl Iterator<Item = OutputId> + use<> {
        OutputId::first(self.outputs.len()).skip(self.outputs.len() - self.totals)
    }

    /// Whether the series of this name adds something up from the start. Data then give its rise over each period.
    pub fn accumulates(&self, name: &str) -> bool {
        let is_of_totals = self.groups.of_kind(Kind::Total).any(|family| family.name() == name);
        name == SeriesId::NEW_INFECTIONS
            || is_of_totals
            || self.total_ids().any(|total| self.outputs[total].name == name)
    }

    /// Any parameter may be marked as one, unless the model names its own.
    pub fn may_be_lever(&self, parameter: ParameterId) -> bool {
        self.levers.is_empty() || self.levers.contains(&parameter)
    }

    /// Whether it acts on the infected themselves, and not only on the size of the population.
    pub fn drives_infection(&self, parameter: ParameterId) -> bool {
        self.parameters[parameter].moves_r0 && !self.parameters[parameter].moves_population
    }

    /// At the start.
    pub fn people(&self) -> f64 {
        self.classes.iter().filter(|class| class.holds_people).map(|class| class.start).sum()
    }

    pub fn has_infected(&self) -> bool {
        self.classes.iter().any(|class| class.infected)
    }

    /// A parameter's own value, or a start that does not follow the parameters.
    pub fn written_value(&self, name: &str) -> Option<f64> {
        let class = self.class(name).map(|index| &self.classes[index]).filter(|class| !class.follows_parameters);
        self.parameter(name).map(|index| self.parameters[index].value).or(class.map(|class| class.start))
    }

    pub fn class(&self, name: &str) -> Option<ClassId> {
        self.class_ids().find(|&class| self.classes[class].quantity.name == name)
    }

    pub fn parameter(&self, name: &str) -> Option<ParameterId> {
        self.parameter_ids().find(|&parameter| self.parameters[parameter].quantity.name == name)
    }

    /// As links write it.
    pub fn series_name(&self, series: SeriesId) -> &str {
        match series {
            SeriesId::Class(class) => &self.classes[class].quantity.name,
            SeriesId::Output(output) => &self.outputs[output].name,
            SeriesId::AllInfected => SeriesId::ALL_INFECTED,
            SeriesId::ShareInfected => SeriesId::SHARE_INFECTED,
            SeriesId::NewInfections => SeriesId::NEW_INFECTIONS,
        }
    }

    pub fn series_named(&self, name: &str) -> Option<SeriesId> {
        let classes = self.classes.iter().map(|class| &class.quantity.name);
        SeriesId::named(name, classes, self.outputs.iter().map(|output| &output.name))
    }

    /// The classes, then the outputs.
    pub fn series_ids(&self) -> impl Iterator<Item = SeriesId> + use<> {
        self.class_ids().map(SeriesId::Class).chain(OutputId::first(self.outputs.len()).map(SeriesId::Output))
    }

    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + Clone + use<> {
        ClassId::first(self.classes.len())
    }

    pub fn parameter_ids(&self) -> impl Iterator<Item = ParameterId> + Clone + use<> {
        ParameterId::first(self.parameters.len())
    }
}
