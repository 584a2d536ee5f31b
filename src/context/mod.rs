//! What one call carries along: threads, randomness, progress, cancellation and cutoffs.

#[cfg(test)]
mod hooks;
mod host;
mod loops;
mod pool;
mod simd;
mod tuning;

#[cfg(test)]
pub use hooks::{Hooks, Victim};
pub use simd::{Level, Simd};
pub use tuning::{Tuning, cost};

use crate::error::Error;
use crate::int::Int;
use crate::memory::{self, Budget};
use crate::options::{Algorithm, Options};
use pool::Pool;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// It is not `Sync`, so a task on a worker cannot reach the caller's context, or the callback.
pub struct Context<'a> {
    options: &'a Options,
    pub tuning: &'a Tuning,
    simd: Simd,
    random: RefCell<Option<SmallRng>>,
    /// False inside work whose result the option must not change.
    heeds_delta: Cell<bool>,
    stage: Cell<(&'static str, f64)>,
    last_report: Cell<Option<Instant>>,
    pool: OnceCell<Pool>,
    gmp_on_workers: OnceCell<bool>,
    /// Set inside a task, whose own loops are not shared.
    serial: Cell<bool>,
    /// The problems that are open, each inside the one before.
    depth: Cell<usize>,
    /// On a worker, this takes the place of the callback.
    stop: Option<&'a AtomicBool>,
}

impl<'a> Context<'a> {
    /// Runs `work` within the memory limit. All workers have ended when this returns.
    pub fn run<T>(
        options: &'a Options,
        work: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if options.threads > Options::MAX_THREADS
            || !options.delta.is_none_or(Options::allows_delta)
        {
            return Err(Error::Option);
        }
        let _budget = Self::open_budget(options);
        #[cfg(not(test))]
        let context = Self::new(options, &Tuning::MEASURED, Simd::selected(), None);
        #[cfg(test)]
        let context = Self::new(options, &options.hooks.tuning, options.hooks.simd, None);
        Error::catch(|| {
            #[cfg(test)]
            options.hooks.maybe_panic(&context);
            work(&context)
        })?
    }

    fn new(
        options: &'a Options,
        tuning: &'a Tuning,
        simd: Simd,
        stop: Option<&'a AtomicBool>,
    ) -> Self {
        Self {
            options,
            tuning,
            simd,
            random: RefCell::new(None),
            heeds_delta: Cell::new(true),
            stage: Cell::new(("starting", 0.0)),
            last_report: Cell::new(None),
            pool: OnceCell::new(),
            gmp_on_workers: OnceCell::new(),
            serial: Cell::new(stop.is_some()),
            depth: Cell::new(0),
            stop,
        }
    }

    /// Starts counting memory against the limit, and against any budget that is already open.
    pub fn open_budget(options: &Options) -> Budget {
        let limit =
            if options.memory_limit == 0 { memory::physical() } else { options.memory_limit };
        Budget::open(limit.min(memory::remaining()))
    }

    #[cfg(test)]
    pub fn hooks(&self) -> &Hooks {
        &self.options.hooks
    }

    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// False when the caller asked for the bare recursion.
    pub fn shortcuts(&self) -> bool {
        self.options.algorithm == Algorithm::Automatic
    }

    pub fn wants_short(&self) -> bool {
        self.options.short
    }

    /// Of the Lovász condition.
    pub fn delta(&self) -> f64 {
        self.options.delta.filter(|_| self.heeds_delta.get()).unwrap_or(Options::DEFAULT_DELTA)
    }

    pub fn with_default_delta<T>(&self, work: impl FnOnce() -> T) -> T {
        let heeded = self.heeds_delta.replace(false);
        let result = work();
        self.heeds_delta.set(heeded);
        result
    }

    /// Runs `work` inside the open problems, unless `most` are open already.
    pub fn nested<T>(&self, most: usize, work: impl FnOnce() -> Option<T>) -> Option<T> {
        let depth = Some(self.depth.get()).filter(|&depth| depth < most)?;
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        result
    }

    /// A uniform number below `2^bits`, for `bits` from 1 to 64.
    pub fn random_bits(&self, bits: u32) -> u64 {
        debug_assert!(!self.serial.get(), "results must not depend on the threads");
        let mut random = self.random.borrow_mut();
        random.get_or_insert_with(|| SmallRng::seed_from_u64(self.options.seed)).random::<u64>()
            >> (64 - bits)
    }

    /// Starts again from the seed, so that what follows does not depend on the path so far.
    pub fn restart_random(&self) {
        self.random.take();
    }

    /// Later random numbers do not depend on how many `work` draws.
    pub fn keeping_random<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.random.borrow().clone();
        let result = work();
        self.random.replace(before);
        result
    }

    /// Names the current stage, of which `done` steps out of `total` are over, and polls.
    pub fn report(&self, stage: &'static str, done: usize, total: usize) {
        self.stage.set((stage, (done as f64 / total.max(1) as f64).min(1.0)));
        self.poll();
    }

    /// Gives the caller a chance to cancel.
    #[inline]
    pub fn poll(&self) {
        if let Some(stop) = self.stop {
            return if stop.load(Ordering::Relaxed) {
                Error::Cancelled.raise()
            };
        }
        let Some(callback) = &self.options.progress else { return };
        if self.last_report.get().is_none_or(|last| last.elapsed() >= self.tuning.report_interval) {
            let (stage, fraction) = self.stage.get();
            if callback(stage, fraction).is_break() {
                Error::Cancelled.raise();
            }
            self.last_report.set(Some(Instant::now()));
        }
    }

    /// Polls if work on `value` may be slow.
    #[inline]
    pub fn poll_at(&self, value: &Int) {
        if value.small().is_none() {
            self.poll();
        }
    }

    /// The values, for a loop that does multi-word arithmetic on each.
    pub fn polling<'v>(&self, values: &'v [Int]) -> impl Iterator<Item = &'v Int> {
        values.iter().inspect(|value| self.poll_at(value))
    }
}
