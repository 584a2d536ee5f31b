//! Each even invariant factor lowers the rank modulo 2, which takes little time to find.

/// The rank that is lost modulo 2, if that is a third. Later columns than fit a mask are ignored.
pub fn many_even_factors(
    rows: usize,
    cols: usize,
    is_odd: impl Fn(usize, usize) -> bool,
) -> Option<usize> {
    const MASK_BITS: usize = u128::BITS as usize;
    // Item `k` is zero, or has `k` zeros below its lowest one.
    let (mut basis, mut rank, cols) = ([0u128; MASK_BITS], 0, cols.min(MASK_BITS));
    let order = rows.min(cols);
    for i in 0..rows {
        let mut mask = (0..cols).fold(0, |mask, j| mask << 1 | u128::from(is_odd(i, j)));
        while mask != 0 {
            let pivot = &mut basis[mask.trailing_zeros() as usize];
            if *pivot == 0 {
                (*pivot, rank) = (mask, rank + 1);
            }
            mask ^= *pivot;
        }
        if 3 * (order - rank) < order {
            return None;
        }
    }
    Some(order - rank)
}
