//! People on their way from one class to another.

use rnought_api::ClassId;
use rnought_expr::Id;

use crate::syntax::Expr;

#[derive(Debug, Clone)]
pub struct Flow {
    pub from: Option<ClassId>,
    pub to: Option<ClassId>,
    pub new_infection: bool,
    pub rate: Id,
    pub written: Expr,
}

impl Flow {
    /// What flows into a class less what flows out, in the order and the words of the text.
    pub fn balance(flows: &[Self], class: ClassId) -> Expr {
        let term =
            |flow: &Self| flow.ends().find(|end| end.0 == class).map(|(_, sign)| (sign < 0.0, flow.written.clone()));
        Expr::sum(flows.iter().filter_map(term).collect())
    }

    /// For each of so many classes, the flows that have it as this `end`, in order.
    pub fn by_class(flows: &[Self], classes: usize, end: fn(&Self) -> Option<ClassId>) -> Vec<Vec<&Self>> {
        let mut lists = vec![Vec::new(); classes];
        for flow in flows {
            end(flow).inspect(|&class| lists[class].push(flow));
        }
        lists
    }

    /// The rule for 0/0: a flow out of an empty class is zero, where its rate or a derivative of that reads NaN.
    #[inline]
    pub fn or_zero_if_empty(&self, value: f64, state: &[f64]) -> f64 {
        if value.is_nan() && self.from.is_some_and(|source| state[source] <= 0.0) { 0.0 } else { value }
    }

    /// Its classes, each with the sign of its effect on them.
    pub fn ends(&self) -> impl Iterator<Item = (ClassId, f64)> + use<> {
        self.from.map(|class| (class, -1.0)).into_iter().chain(self.to.map(|class| (class, 1.0)))
    }
}
