//! Compiled code in place of a tape that has been run often. Until a host installs a [`Compiler`] there is none.
//!
//! A kernel does the tape's operations in the tape's order, so no result depends on which of the two has run.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::instruction::Code;
use crate::{Lanes, Tableau};

/// After so many evaluations, compiling has cost about as much as interpreting did.
const HOT: usize = 2000;
/// Most of that cost is the same for any tape, so one of over so many instructions is compiled after so many.
const HOT_IF_LONG: (usize, usize) = (1000, 100);
/// Browsers are slow to optimise a longer function, and allow only so many variables in it.
pub(crate) const LONGEST_FUNCTION: usize = 6000;
/// Of an evaluation in several functions. Its code is some megabytes.
const MOST_INSTRUCTIONS: usize = 200_000;

/// Takes the registers and, for a step, the stages of every part of the state.
pub type Kernel<T> = Arc<dyn Fn(&mut [T], &mut [T]) + Send + Sync>;

/// What to compile: one evaluation or, with a tableau, a whole step.
#[derive(Clone, Copy)]
pub struct Job<'c> {
    pub(crate) code: &'c Code,
    pub(crate) tableau: Option<&'static Tableau>,
}

pub struct Compiler {
    pub numbers: fn(Job) -> Option<Kernel<f64>>,
    pub lanes: fn(Job) -> Option<Kernel<Lanes>>,
}

static COMPILER: OnceLock<Compiler> = OnceLock::new();

impl Compiler {
    /// Only the first counts.
    pub fn install(self) {
        _ = COMPILER.set(self);
    }
}

/// One tape's kernels, for one kind of value.
pub struct Kernels<T> {
    interpreted: AtomicUsize,
    evaluation: OnceLock<Option<Kernel<T>>>,
    step: OnceLock<Option<(&'static Tableau, Kernel<T>)>>,
}

type Compile<T> = fn(&Compiler, Job) -> Option<Kernel<T>>;

impl<T> Kernels<T> {
    /// With `None`, the caller is taken to interpret the tape once.
    #[inline(always)]
    pub(crate) fn evaluation(&self, code: &Code, compile: Compile<T>) -> Option<&Kernel<T>> {
        if let Some(kernel) = self.evaluation.get() {
            return kernel.as_ref();
        }
        let hot = if code.body.len() > HOT_IF_LONG.0 { HOT_IF_LONG.1 } else { HOT };
        let compiler = COMPILER.get().filter(|_| self.interpreted.fetch_add(1, Relaxed) >= hot)?;
        let fits = code.body.len() <= MOST_INSTRUCTIONS;
        self.evaluation.get_or_init(|| fits.then(|| compile(compiler, Job { code, tableau: None }))?).as_ref()
    }

    /// Only for the first tableau that is asked for.
    #[inline(always)]
    pub(crate) fn step(&self, code: &Code, tableau: &'static Tableau, compile: Compile<T>) -> Option<&Kernel<T>> {
        let compiler = self.evaluation.get().and(COMPILER.get())?;
        let compiled = self.step.get_or_init(|| {
            let fits = 6 * code.body.len() + 27 * code.outputs.len() <= LONGEST_FUNCTION;
            Some((tableau, fits.then(|| compile(compiler, Job { code, tableau: Some(tableau) }))??))
        });
        compiled.as_ref().filter(|(own, _)| std::ptr::eq(*own, tableau)).map(|(_, kernel)| kernel)
    }
}

impl<T> Default for Kernels<T> {
    fn default() -> Self {
        Self { interpreted: AtomicUsize::new(0), evaluation: OnceLock::new(), step: OnceLock::new() }
    }
}

#[derive(Default)]
pub struct AllKernels {
    pub(crate) numbers: Kernels<f64>,
    pub(crate) lanes: Kernels<Lanes>,
}

impl fmt::Debug for AllKernels {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Kernels")
    }
}

// A kernel keeps no state, so a panic cannot leave one broken.
impl std::panic::RefUnwindSafe for AllKernels {}
impl std::panic::UnwindSafe for AllKernels {}
