//! Sets a model's values by their names.

use rnought_api::ParameterId;
use rnought_api::error::{BadValue, Setting};
use rnought_api::groups::Kind;
use rnought_api::name::parts;

use crate::language::nearest;
use crate::setup::Setup;

impl Setup<'_> {
    /// Sets a parameter, the start of a class, or several elements of a parameter at once. The value may lie outside the slider's range.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), BadValue> {
        if !value.is_finite() {
            return Err(BadValue::NotFinite(Setting::Named(name.into())));
        }
        match self.model.class_named(name) {
            Some(class) => self.fixed_starts[class] = Some(self.check_start(class, value)?),
            None if self.model.parameter_named(name).is_none()
                && let elements @ [_, ..] = &self.model.groups.elements(Kind::Parameter, name)[..] =>
            {
                elements.iter().for_each(|&element| self.parameters[element] = value);
            }
            None => {
                let parameter = self.parameter(name)?;
                self.parameters[parameter] = value;
            }
        }
        Ok(())
    }

    pub fn parameter(&self, name: &str) -> Result<ParameterId, BadValue> {
        self.model.parameter_named(name).ok_or_else(|| {
            // With groups, the likely slip is a missing or a wrong index.
            if let Some(family) = self.model.groups.family_named(parts(name).0) {
                let first = match family.kind {
                    Kind::Class => Some(self.model.classes[family.elements.start].name.clone()),
                    Kind::Parameter => {
                        let scale = family.whole.filter(|_| parts(name).1.is_empty());
                        Some(self.model.parameters[scale.unwrap_or(family.elements.start)].name.clone())
                    }
                    _ => None,
                };
                return BadValue::Unknown { name: name.into(), nearest: first };
            }
            let parameters = self.model.parameters.iter().map(|parameter| parameter.name.as_str());
            let classes = self.model.classes.iter().map(|class| class.name.as_str());
            BadValue::Unknown { name: name.into(), nearest: nearest(name, parameters.chain(classes)).map(String::from) }
        })
    }
}
