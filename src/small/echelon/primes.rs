//! The largest primes below 2^24, in groups of eight, with what is known of each group.

use super::lanes::PAIRS;
use super::vector::{LANES, Lanes};

pub const PRIME_BITS: usize = 24;
pub const GROUPS: usize = 256;
/// The product of a group of primes is above two to this power.
pub const GROUP_BITS: usize = LANES * PRIME_BITS - 1;
/// All primes lie within this of 2^24.
const SPAN: usize = 36_000;

#[derive(Clone, Copy)]
pub struct Group {
    pub primes: Lanes,
    pub reciprocals: Lanes,
    /// In each lane, the product of the other primes of the group.
    pub cofactors: Lanes,
    /// The bits of `p - 2`, with the lowest in the place of the sign.
    pub exponents: [u64; LANES],
    /// Each prime of the first half times its partner in the second.
    pub pairs: [u64; PAIRS],
}

#[allow(long_running_const_eval)]
const PRIMES: [[u64; LANES]; GROUPS] = {
    const TOP: usize = 1 << PRIME_BITS;
    // A sieve, in which entry `k` stands for `TOP - k`.
    let mut composite = [false; SPAN];
    let mut divisor = 3;
    while divisor * divisor < TOP {
        let mut k = TOP % divisor;
        while k < SPAN {
            composite[k] = true;
            k += divisor;
        }
        divisor += 2;
    }
    let (mut primes, mut count, mut k) = ([[0; LANES]; GROUPS], 0, 1);
    while count < LANES * GROUPS {
        if !composite[k] {
            primes[count / LANES][count % LANES] = (TOP - k) as u64;
            count += 1;
        }
        k += 2;
    }
    primes
};

pub static TABLE: [Group; GROUPS] = {
    let (mut table, mut index) = ([Group::of(PRIMES[0]); GROUPS], 1);
    while index < GROUPS {
        table[index] = Group::of(PRIMES[index]);
        index += 1;
    }
    table
};

impl Group {
    const fn of(primes: [u64; LANES]) -> Self {
        let [mut values, mut reciprocals, mut cofactors] = [[0.0; LANES]; 3];
        let (mut exponents, mut pairs) = ([0; LANES], [1; PAIRS]);
        let mut lane = 0;
        while lane < LANES {
            let (prime, mut cofactor, mut step) = (primes[lane], 1, 1);
            while step < LANES {
                cofactor = cofactor * primes[(lane + step) % LANES] % prime;
                step += 1;
            }
            values[lane] = prime as f64;
            reciprocals[lane] = 1.0 / prime as f64;
            cofactors[lane] = cofactor as f64;
            exponents[lane] = (prime - 2).reverse_bits();
            pairs[lane % PAIRS] *= prime;
            lane += 1;
        }
        let [primes, reciprocals, cofactors] =
            [Lanes::of(values), Lanes::of(reciprocals), Lanes::of(cofactors)];
        Self { primes, reciprocals, cofactors, exponents, pairs }
    }
}
