//! diffsol's methods.

use diffsol::{
    DiffsolError, NalgebraMat, NalgebraVec, OdeBuilder, OdeEquations, OdeEquationsImplicit, OdeSolverMethod,
    OdeSolverProblem, OdeSolverStopReason,
};

use super::newton::SparseSolver;
use super::stepper::{Start, Stepper};

pub fn bdf(start: Start, follow: &mut dyn FnMut(&mut dyn Stepper)) {
    // Its global error is several times the explicit method's at one tolerance.
    if let Ok(problem) = problem(&start, 0.1)
        && let Ok(solver) = problem.bdf::<SparseSolver>()
    {
        follow(&mut Borrowed::new(solver));
    }
}

pub fn tsit45(start: Start, follow: &mut dyn FnMut(&mut dyn Stepper)) {
    if let Ok(problem) = problem(&start, 1.0)
        && let Ok(solver) = problem.tsit45()
    {
        follow(&mut Borrowed::new(solver));
    }
}

trait Equations:
    OdeEquationsImplicit<M = NalgebraMat<f64>, V = NalgebraVec<f64>, T = f64, C = diffsol::NalgebraContext>
{
}
impl<E: OdeEquationsImplicit<M = NalgebraMat<f64>, V = NalgebraVec<f64>, T = f64, C = diffsol::NalgebraContext>>
    Equations for E
{
}

fn problem(start: &Start, strictness: f64) -> Result<OdeSolverProblem<impl Equations>, DiffsolError> {
    let (dynamics, clock) = (start.dynamics, |time: f64| start.held.unwrap_or(time));
    let relative = strictness * start.relative;
    let mut problem = OdeBuilder::<NalgebraMat<f64>>::new()
        .t0(start.time)
        .rtol(relative)
        .atol(start.sizes.iter().map(|size| size * relative))
        .rhs_implicit(
            move |x, _, t, slopes| dynamics.borrow_mut().slopes(clock(t), x, slopes),
            move |x, _, t, direction, product| dynamics.borrow_mut().jacobian_times(clock(t), x, direction, product),
        )
        .init(|_, _, state| state.copy_from_slice(&start.state), start.state.len())
        .build()?;
    problem.ode_options.max_number_timesteps = usize::MAX;
    Ok(problem)
}

struct Borrowed<'p, E, S> {
    solver: S,
    /// The one that the solver is heading for.
    stop: Option<f64>,
    between: NalgebraVec<f64>,
    equations: std::marker::PhantomData<&'p E>,
}

impl<'p, E: OdeEquations<T = f64, V = NalgebraVec<f64>>, S: OdeSolverMethod<'p, E>> Borrowed<'p, E, S> {
    fn new(solver: S) -> Self {
        Self { between: solver.state().y.clone(), solver, stop: None, equations: std::marker::PhantomData }
    }
}

impl<'p, E: OdeEquations<T = f64, V = NalgebraVec<f64>>, S: OdeSolverMethod<'p, E>> Stepper for Borrowed<'p, E, S> {
    fn step(&mut self, stop: f64) -> Option<bool> {
        if self.stop.replace(stop) != Some(stop) {
            self.solver.set_stop_time(stop).ok()?;
        }
        let arrived = self.solver.step().ok()? == OdeSolverStopReason::TstopReached;
        self.stop.take_if(|_| arrived);
        Some(arrived)
    }

    fn now(&self) -> (f64, &[f64], &[f64]) {
        let now = self.solver.state();
        (now.t, now.y.batch_as_slice(0), now.dy.batch_as_slice(0))
    }

    fn interpolate(&mut self, times: &[f64], states: &mut [f64]) -> Option<()> {
        for (&time, state) in times.iter().zip(states.chunks_mut(self.now().1.len())) {
            self.solver.interpolate_inplace(time, &mut self.between).ok()?;
            state.copy_from_slice(self.between.batch_as_slice(0));
        }
        Some(())
    }
}
