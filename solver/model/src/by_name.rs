//! Sets a model's values by their names.

use rnought_api::ParameterId;
use rnought_api::error::{BadValue, Setting};

use crate::language::nearest;
use crate::setup::Setup;

impl Setup<'_> {
    /// Sets a parameter, or the start of a class. The value may lie outside the slider's range.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), BadValue> {
        if !value.is_finite() {
            return Err(BadValue::NotFinite(Setting::Named(name.into())));
        }
        match self.model.class_named(name) {
            Some(class) => self.fixed_starts[class] = Some(self.check_start(class, value)?),
            None => {
                let parameter = self.parameter(name)?;
                self.parameters[parameter] = value;
            }
        }
        Ok(())
    }

    pub fn parameter(&self, name: &str) -> Result<ParameterId, BadValue> {
        self.model.parameter_named(name).ok_or_else(|| {
            let parameters = self.model.parameters.iter().map(|parameter| parameter.name.as_str());
            let classes = self.model.classes.iter().map(|class| class.name.as_str());
            BadValue::Unknown { name: name.into(), nearest: nearest(name, parameters.chain(classes)).map(String::from) }
        })
    }
}
