//! The vector instructions in use, chosen at run time.

use std::sync::atomic::{AtomicU8, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    /// AVX2 with FMA and BMI2.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// AVX-512 with words of 16 bits, and the 52-bit multiply-add.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// Proof that the CPU has a level: only detection makes one.
#[derive(Clone, Copy, Debug)]
pub struct Simd(Level);

impl Simd {
    pub fn level(self) -> Level {
        self.0
    }

    /// Runs `work`, which must be inlined, compiled for this level.
    #[inline]
    pub fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY (both): `self` proves that the CPU has the features.
        match self.0 {
            Level::Portable => work(),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(work) },
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(work) },
        }
    }

    /// The levels of this CPU with their names, lowest first.
    pub fn available() -> impl Iterator<Item = (&'static str, Self)> {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = has!("avx2") && has!("fma") && has!("bmi2");
        [
            ("portable", Level::Portable, true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", Level::Avx2, has_avx2),
            #[cfg(target_arch = "x86_64")]
            (
                "avx512",
                Level::Avx512,
                has_avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512ifma"),
            ),
        ]
        .into_iter()
        .filter_map(|(name, level, present)| present.then_some((name, Self(level))))
    }

    /// The level that `HERMITE_SIMD` names, if the CPU has it, or else the best one.
    #[inline]
    pub fn selected() -> Self {
        // One more than the number of its level. An atomic, since a lock could be held across a `fork`.
        static SELECTED: AtomicU8 = AtomicU8::new(0);
        match SELECTED.load(Ordering::Relaxed) {
            0 => {
                let simd = Self::named_or_best();
                SELECTED.store(simd.0 as u8 + 1, Ordering::Relaxed);
                simd
            }
            #[cfg(target_arch = "x86_64")]
            stored if stored == Level::Avx2 as u8 + 1 => Self(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            stored if stored == Level::Avx512 as u8 + 1 => Self(Level::Avx512),
            _ => Self(Level::Portable),
        }
    }

    #[cold]
    fn named_or_best() -> Self {
        let wanted = std::env::var("HERMITE_SIMD").unwrap_or_default();
        let named = Self::available().find(|&(name, _)| name == wanted);
        named.or_else(|| Self::available().last()).map_or(Self(Level::Portable), |(_, simd)| simd)
    }
}
