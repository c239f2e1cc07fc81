//! What stands for a whole family: the sum of its elements or, for a parameter, the scale that multiplies them.

use std::collections::HashMap;

use rnought_api::groups::{Family, Groups, Kind};
use rnought_api::name::{SCALE, element, parts};
use rnought_api::number::rounded;

use crate::parts::Parts;
use crate::syntax::{Declaration, Expr, Form, Name, Statement};

/// A scale reaches this far, unless the range of the elements says otherwise.
const USUAL_REACH: f64 = 3.0;

/// Which wholes a model has, besides the sums that its text reads.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wholes {
    /// It is the same model as its written-out twin.
    None,
    Scales,
    /// Each sum of classes, outputs or totals is an output too.
    All,
}

/// `name` is that of the family as it was declared, and `elements` are its copies.
pub fn sum(family: &Family, name: &Name, elements: &[Statement], output: bool) -> Statement {
    let term = |own: &Declaration| (false, Expr { form: Form::Name(own.name.text.clone()), span: name.span.clone() });
    let value = Expr::sum(elements.iter().filter_map(Statement::declaration).map(term).collect());
    let (name, description) = (Name::new(family.name(), name.span.clone()), family.quantity.description.clone());
    Statement::Definition { declaration: Declaration { name, value, description }, output }
}

/// It is 1, and its range is fitted once the elements have their values.
pub fn scale(family: &Family, name: &Name) -> Statement {
    let name = Name::new(element(family.name(), [SCALE]), name.span.clone());
    let description = family.quantity.description.clone();
    Statement::Parameter { declaration: Declaration { name, value: Expr::number(1.0), description }, range: None }
}

/// Finds each family's elements and its whole among the checked parts. `ranged` says which families were given a range.
pub fn place(mut groups: Groups, ranged: &[bool], model: &mut Parts) {
    let mut found: HashMap<&str, (Vec<usize>, Option<usize>)> = HashMap::new();
    let classes = model.classes.iter().map(|class| &class.name).enumerate();
    let parameters = model.parameters.iter().map(|parameter| &parameter.name).enumerate();
    for (place, name) in classes.chain(parameters).chain(model.reported().map(|output| &output.name).enumerate()) {
        let (stem, indices) = parts(name);
        let (elements, whole) = found.entry(stem).or_default();
        if matches!(indices[..], [] | [SCALE]) { *whole = Some(place) } else { elements.push(place) }
    }
    for family in &mut groups.families {
        let (elements, whole) = found.remove(family.name()).unwrap_or_default();
        family.elements = elements.first().map_or(0..0, |&first| first..first + elements.len());
        family.whole = whole;
    }
    for (family, &is_ranged) in groups.families.iter().zip(ranged).filter(|(family, _)| family.kind == Kind::Parameter)
    {
        let Some(scale) = family.whole else { continue };
        let elements = &model.parameters[family.elements.clone()];
        // As far as the element that first leaves its range.
        let positive = || elements.iter().filter(|own| is_ranged && own.value > 0.0);
        let low = positive().map(|own| own.range.0 / own.value).fold(0.0, f64::max);
        let high = positive().map(|own| own.range.1 / own.value).reduce(f64::min).filter(|high| high.is_finite());
        let (low, high) = (rounded(low, 3).min(1.0), rounded(high.unwrap_or(USUAL_REACH), 3).max(1.0));
        let (heading, is_lever) = (
            elements[0].group.clone(),
            model.levers.iter().filter(|own| family.elements.contains(&own.0)).count() >= elements.len(),
        );
        model.parameters[scale].range = if low < high { (low, high) } else { (0.0, high) };
        model.parameters[scale].group = heading;
        model.levers.extend(is_lever.then_some(rnought_api::ParameterId(scale)));
    }
    model.groups = groups;
}
