//! Fallible, counted allocation. Every matrix and every multi-word integer comes from here.

use crate::error::Error;
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};

struct Ledger {
    /// Bytes that this thread may still take. Far from both ends when no budget is open.
    remaining: Cell<isize>,
    /// Bytes that it may take before it looks at the headroom again.
    until_probe: Cell<isize>,
}

thread_local! {
static LEDGER: Ledger = const { Ledger { remaining: Cell::new(UNLIMITED), until_probe: Cell::new(PROBE_INTERVAL) } };
}

/// Work stops while the system still has this much to give, because some allocations cannot fail
/// gracefully: short vectors, GMP's scratch space, and those of unwinding itself.
const HEADROOM: usize = 1 << 20;
const PROBE_INTERVAL: isize = 1 << 18;
const UNLIMITED: isize = isize::MAX / 2;

/// Limits this thread's allocations until dropped. What is left allocated then counts against the
/// enclosing budget.
pub struct Budget {
    granted: isize,
    outer: isize,
}

impl Budget {
    pub fn open(bytes: usize) -> Self {
        let granted = bytes.min(UNLIMITED as usize) as isize;
        Self { granted, outer: LEDGER.with(|ledger| ledger.remaining.replace(granted)) }
    }

    /// Net bytes taken since the budget was opened.
    pub fn spent(&self) -> isize {
        self.granted - LEDGER.with(|ledger| ledger.remaining.get())
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        let left = self.outer - self.spent();
        LEDGER.with(|ledger| ledger.remaining.set(left));
    }
}

pub fn remaining() -> usize {
    LEDGER.with(|ledger| ledger.remaining.get()).max(0) as usize
}

/// Books what another thread took on this thread's behalf.
pub fn transfer(bytes: isize) {
    LEDGER.with(|ledger| ledger.remaining.set(ledger.remaining.get() - bytes));
}

pub fn physical() -> usize {
    static BYTES: AtomicUsize = AtomicUsize::new(0);
    if BYTES.load(Ordering::Relaxed) == 0 {
        // SAFETY: `sysconf` has no preconditions.
        let [pages, size] =
            [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
        let known = pages > 0 && size > 0;
        let bytes = if known { (pages as usize).saturating_mul(size as usize) } else { usize::MAX };
        BYTES.store(bytes, Ordering::Relaxed);
    }
    BYTES.load(Ordering::Relaxed)
}

/// Whether the system would give `bytes` more now, and keep its headroom.
pub fn is_available(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes.saturating_add(HEADROOM)).is_ok();
    std::hint::black_box(trial.as_ptr());
    granted
}

/// Raises [`Error::Memory`] unless `bytes` are available. It stands before large allocations that
/// cannot fail gracefully, and before long work that is known to need them.
pub fn probe(bytes: usize) {
    if bytes > HEADROOM / 16 && !is_available(bytes) {
        Error::Memory.raise();
    }
}

/// [`probe`], before lists of indices with this many words in all.
pub fn probe_words(words: usize) {
    probe(words.saturating_mul(size_of::<usize>()));
}

/// Like [`probe`], and the budget must have room too.
pub fn require(bytes: usize) {
    if bytes > remaining() {
        Error::Memory.raise();
    }
    probe(bytes);
}

const HUGE_PAGE: usize = 2 << 20;

/// Large matrices are touched once or read in strides, so page faults and TLB misses matter.
#[cold]
fn prefer_huge_pages(block: *mut u8, bytes: usize) {
    let skipped = block.addr().wrapping_neg() % HUGE_PAGE;
    let covered = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if covered > 0 {
        // SAFETY: the advice covers whole pages inside the block, and does not change their contents.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(block.add(skipped).cast(), covered, libc::MADV_HUGEPAGE)
        };
    }
}

/// glibc's `calloc` passes over its cache of blocks up to this size, and `malloc` does not.
const CACHED_BYTES: usize = 1 << 10;

/// # Safety
/// The size is not zero.
#[inline]
unsafe fn zeroed_block(layout: Layout) -> *mut u8 {
    // SAFETY: the caller's promise, and a block that exists has the size of its layout.
    unsafe {
        if layout.size() > CACHED_BYTES {
            return alloc::alloc_zeroed(layout);
        }
        // Otherwise the compiler would join the two steps into a `calloc`.
        let block = std::hint::black_box(alloc::alloc(layout));
        if !block.is_null() {
            block.write_bytes(0, layout.size());
        }
        block
    }
}

/// Allocates `layout`, whose size must not be zero.
#[inline]
pub fn allocate(layout: Layout, zeroed: bool) -> *mut u8 {
    assert!(layout.size() > 0);
    LEDGER.with(|Ledger { remaining, until_probe }| {
        let size = layout.size() as isize;
        let left = remaining.get().saturating_sub(size);
        if left < 0 {
            Error::Memory.raise();
        }
        // SAFETY: the size is not zero.
        let block = unsafe { if zeroed { zeroed_block(layout) } else { alloc::alloc(layout) } };
        if block.is_null() {
            Error::Memory.raise();
        }
        until_probe.set(until_probe.get() - size);
        if until_probe.get() < 0 {
            until_probe.set(PROBE_INTERVAL);
            if !is_available(0) {
                // SAFETY: the block was just allocated with this layout.
                unsafe { alloc::dealloc(block, layout) };
                Error::Memory.raise();
            }
            prefer_huge_pages(block, layout.size());
        }
        remaining.set(left);
        block
    })
}

/// # Safety
/// `block` came from [`allocate`] with this layout and is not used again.
#[inline]
pub unsafe fn release(block: *mut u8, layout: Layout) {
    transfer(-(layout.size() as isize));
    // SAFETY: the caller's promise.
    unsafe { alloc::dealloc(block, layout) }
}

/// Starts loading the cache line at an address, which need not be valid.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults, and SSE is part of the architecture.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast())
    }
}

/// Types whose zero is all zero bytes.
///
/// # Safety
/// All zero bytes must be a valid value, equal to `default()`, and the type not zero-sized.
pub unsafe trait Zeroable: Clone + Default + PartialEq + Send + Sync {}

// SAFETY (all): plain numbers.
unsafe impl Zeroable for u64 {}
unsafe impl Zeroable for i64 {}
unsafe impl Zeroable for i128 {}
unsafe impl Zeroable for f64 {}
unsafe impl Zeroable for i32 {}

/// A vector whose growth is counted and fallible.
#[derive(PartialEq, Eq, Debug)]
pub struct Buffer<T>(Vec<T>);

impl<T> Buffer<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    fn empty_with(capacity: usize, zeroed: bool) -> Self {
        let layout = Layout::array::<T>(capacity).unwrap_or_else(|_| Error::Memory.raise());
        if layout.size() == 0 {
            return Self::new();
        }
        // SAFETY: the block is from the global allocator, with the layout of `capacity` items.
        Self(unsafe { Vec::from_raw_parts(allocate(layout, zeroed).cast(), 0, capacity) })
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self::empty_with(capacity, false)
    }

    #[inline]
    fn reserve(&mut self, more: usize) {
        if self.0.capacity() - self.0.len() < more {
            self.grow(more.max(self.len() / 2).max(4));
        }
    }

    /// A large block grows in place, where the system moves pages and copies nothing.
    #[inline(never)]
    fn grow(&mut self, more: usize) {
        let capacity = self.0.capacity();
        if capacity * size_of::<T>() < HEADROOM {
            let mut larger = Self::with_capacity(self.len().saturating_add(more));
            larger.0.append(&mut self.0);
            return *self = larger;
        }
        require((more - (capacity - self.len())).saturating_mul(size_of::<T>()));
        self.0.try_reserve_exact(more).unwrap_or_else(|_| Error::Memory.raise());
        transfer(((self.0.capacity() - capacity) * size_of::<T>()) as isize);
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.reserve(1);
        self.0.push(item);
    }

    #[inline]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.reserve(items.len());
        self.0.extend(items);
    }

    pub fn append(&mut self, other: &mut Self) {
        self.extend(other.drain());
    }

    /// Moves the items out, and keeps the room.
    pub fn drain(&mut self) -> impl ExactSizeIterator<Item = T> {
        self.0.drain(..)
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> FromIterator<T> for Buffer<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        let mut buffer = Self::with_capacity(items.size_hint().0);
        items.for_each(|item| buffer.push(item));
        buffer
    }
}

impl<T: Clone> Buffer<T> {
    pub fn filled(len: usize, item: T) -> Self {
        let mut buffer = Self::with_capacity(len);
        buffer.0.resize(len, item);
        buffer
    }
}

impl<T: Zeroable> Buffer<T> {
    pub fn zeros(len: usize) -> Self {
        let mut buffer = Self::empty_with(len, true);
        // SAFETY: the capacity is `len`, and zero bytes are valid items.
        unsafe { buffer.0.set_len(len) };
        buffer
    }

    /// # Safety
    /// `fill` initialises every item, or unwinds.
    pub unsafe fn filled_by(len: usize, fill: impl FnOnce(&mut [MaybeUninit<T>])) -> Self {
        let mut buffer = Self::with_capacity(len);
        fill(&mut buffer.0.spare_capacity_mut()[..len]);
        // SAFETY: the caller's promise.
        unsafe { buffer.0.set_len(len) };
        buffer
    }
}

impl<T: Clone> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::with_capacity(self.len());
        copy.0.extend_from_slice(self);
        copy
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        transfer(-((self.0.capacity() * size_of::<T>()) as isize));
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Buffer<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
