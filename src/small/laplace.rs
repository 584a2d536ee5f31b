//! Determinants of two to four rows of a few limbs, by Laplace's expansion. All of it has a fixed
//! size and lies on the stack, so it needs no scratch area, and cannot panic.

use super::arithmetic::{multiply, take_magnitude, trimmed};
use super::square::{EVEN_SPLITS, ROTATIONS};

const MOST_LIMBS: usize = 6;
/// Up to this many products of limbs, a call of GMP costs more than it saves.
const INLINE_PRODUCTS: usize = 16;

/// A sign, and a magnitude of `PARTS` times `L` limbs.
#[derive(Clone, Copy)]
struct Signed<const L: usize, const PARTS: usize>(bool, [[u64; L]; PARTS]);

/// Passes the sign and the limbs of the determinant to `take`, unless an entry is too long.
/// `entry` gives those of each entry, with no leading zero.
#[inline(always)]
pub fn determinant<'e, const N: usize>(
    entry: impl Fn(usize, usize) -> (bool, &'e [u64]) + Copy,
    take: impl FnOnce(bool, &[u64]) -> Option<()>,
) -> Option<()> {
    // With a bit to spare in each entry, a minor of two rows fits twice their limbs, sign included.
    let room = |(_, limbs): (bool, &[u64])| {
        limbs.last().map_or(0, |top| limbs.len() + usize::from(top >> 63 == 1))
    };
    let mut longest = 0;
    for i in 0..N {
        (0..N).for_each(|j| longest = longest.max(room(entry(i, j))));
    }
    let mut total = [0; 4 * MOST_LIMBS + 1];
    let total = match longest {
        0 | 1 => expand::<N, 1>(entry, &mut total),
        2 => expand::<N, 2>(entry, &mut total),
        3 | 4 => expand::<N, 4>(entry, &mut total),
        5 => expand::<N, 5>(entry, &mut total),
        MOST_LIMBS => expand::<N, MOST_LIMBS>(entry, &mut total),
        _ => return None,
    };
    take(take_magnitude(total), trimmed(total))
}

/// Adds the determinant to the first limbs of `total`, in two's complement, and returns those.
#[inline(never)]
fn expand<'e, 't, const N: usize, const L: usize>(
    entry: impl Fn(usize, usize) -> (bool, &'e [u64]),
    total: &'t mut [u64; 4 * MOST_LIMBS + 1],
) -> &'t mut [u64] {
    let mut a = [[Signed(false, [[0; L]]); N]; N];
    for (i, row) in a.iter_mut().enumerate() {
        for (j, Signed(negative, [padded])) in row.iter_mut().enumerate() {
            let limbs;
            (*negative, limbs) = entry(i, j);
            *padded = std::array::from_fn(|k| limbs.get(k).copied().unwrap_or(0));
        }
    }
    let total = &mut total[..N * L + 1];
    let minor =
        |i: usize, j: usize, k: usize| minor([&a[i][j], &a[i][k], &a[i + 1][j], &a[i + 1][k]]);
    match N {
        2 => add_minor(total, [&a[0][0], &a[0][1], &a[1][0], &a[1][1]]),
        3 => {
            for [j, k, l] in ROTATIONS {
                add_product(total, false, &a[0][j], &minor(1, k, l));
            }
        }
        _ => {
            for [j, k, l, m] in EVEN_SPLITS {
                add_product(total, false, &minor(0, j, k), &minor(2, l, m));
            }
        }
    }
    total
}

#[inline(always)]
fn minor<const L: usize>(entries: [&Signed<L, 1>; 4]) -> Signed<L, 2> {
    let mut limbs = [[0; L]; 2];
    add_minor(limbs.as_flattened_mut(), entries);
    Signed(take_magnitude(limbs.as_flattened_mut()), limbs)
}

#[inline(always)]
fn add_minor<const L: usize>(total: &mut [u64], [a, b, c, d]: [&Signed<L, 1>; 4]) {
    add_product(total, false, a, d);
    add_product(total, true, b, c);
}

/// Adds or subtracts a product, modulo the size of `total`. No branch depends on a sign.
#[inline(always)]
fn add_product<const L: usize, const A: usize, const B: usize>(
    total: &mut [u64],
    subtracts: bool,
    Signed(a_negative, a): &Signed<L, A>,
    Signed(b_negative, b): &Signed<L, B>,
) {
    let (a, b, mut product) = (a.as_flattened(), b.as_flattened(), [[0; L]; 5]);
    let product = product.as_flattened_mut();
    if a.len() * b.len() > INLINE_PRODUCTS {
        multiply(a, b, product);
    } else {
        for (i, &factor) in a.iter().enumerate() {
            let mut carry = 0;
            for (limb, &other) in product[i..].iter_mut().zip(b) {
                let sum = u128::from(factor) * u128::from(other) + u128::from(*limb) + carry;
                (*limb, carry) = (sum as u64, sum >> 64);
            }
            product[i + b.len()] = carry as u64;
        }
    }
    let negative = subtracts ^ a_negative ^ b_negative;
    let (mask, mut carry) = (u64::from(negative).wrapping_neg(), u128::from(negative));
    for (limb, term) in total.iter_mut().zip(product) {
        let sum = u128::from(*limb) + u128::from(*term ^ mask) + carry;
        (*limb, carry) = (sum as u64, sum >> 64);
    }
}
