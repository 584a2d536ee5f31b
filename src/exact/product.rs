//! Integer matrix products whose cost follows the size of each row and column, not the largest.
//!
//! The terms are grouped by size, and each group is multiplied entry by entry, by digits in the
//! word kernels, or by transforms.

use super::linearized::Linearized;
use super::multiplier::{transforms_win, word_kernel_slowdown};
use super::sizes::{Line, column_bits_of};
use super::spectral::Cut;
use crate::context::{Context, cost};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::{Dense, View, ViewMut};

/// One limb of a term of `Int::short_combination`.
const SHORT_LIMB_NS: f64 = 1.5;

pub fn product(ctx: &Context, a: &Dense, b: &Dense) -> Dense {
    let mut c = Dense::zeros(a.rows(), b.cols());
    add_product(ctx, c.view_mut(), a.view(), b.view());
    c
}

/// `c += a * b`.
pub fn add_product(ctx: &Context, mut c: ViewMut, a: View, b: View) {
    assert!(c.rows() == a.rows() && a.cols() == b.rows() && b.cols() == c.cols());
    let terms = (a.rows() * a.cols()) as f64 * b.cols() as f64;
    let is_few =
        |term_ns: f64| terms * term_ns * ctx.tuning.direct_product_penalty < cost::LINEARIZATION;
    let longest = |m: View| (0..m.rows()).map(|i| Int::max_bits(m.row(i))).max().unwrap_or(0);
    if is_few(SHORT_LIMB_NS) && longest(a) <= Int::INLINE_BITS {
        let limbs = longest(b).div_ceil(u64::BITS as usize);
        if limbs <= Int::SHORT_LIMBS && is_few(SHORT_LIMB_NS * limbs as f64) {
            return add_short_combinations(c, a, b, limbs);
        }
    }
    if is_few(cost::SPILLED / 2.0) {
        // So few terms are not worth a plan, unless they are long.
        let (a_bits, b_bits) = (longest(a), longest(b));
        let direct_ns = terms * cost::multiply_add(a_bits, b_bits);
        let forward = (a.cols() * (a.rows() + b.cols())) as f64;
        let transformed_ns =
            cost::transforms(a_bits + b_bits, forward, (c.rows() * c.cols()) as f64, terms);
        if !transforms_win(ctx, transformed_ns, direct_ns) {
            return add_directly(ctx, c, a, b, &(0..a.cols()).collect::<Vec<_>>(), direct_ns);
        }
    }
    for part in plan(ctx, a, b) {
        match part.way {
            Way::Direct => add_directly(ctx, c.reborrow(), a, b, &part.inner, part.nanoseconds),
            Way::Digits => part.add_linearized(ctx, c.reborrow(), a, b),
            Way::Transforms(cut) => cut.add_product(ctx, c.reborrow(), a, b, &part.inner),
        }
    }
}

/// For words in `a`, and at most `limbs` limbs in `b`.
fn add_short_combinations(mut c: ViewMut, a: View, b: View, limbs: usize) {
    for i in 0..c.rows() {
        let factors = a.row(i).iter().map(|factor| factor.small().expect("it is a word"));
        for (j, entry) in c.row(i).iter_mut().enumerate() {
            let terms = factors.clone().enumerate().map(|(l, factor)| (factor, &b.row(l)[j]));
            entry.accumulate(Int::short_combination(limbs, terms));
        }
    }
}

fn add_directly(ctx: &Context, c: ViewMut, a: View, b: View, inner: &[usize], nanoseconds: f64) {
    let entry_ns = nanoseconds / (c.rows() * c.cols()).max(1) as f64;
    let width = ((ctx.tuning.task_ns / entry_ns.max(1.0)) as usize).clamp(1, c.cols().max(1));
    let height = (ctx.tuning.task_ns / (entry_ns * width as f64).max(1.0)) as usize;
    ctx.for_each_with_gmp(nanoseconds, c.tiles(height, width), |(top, left, mut tile)| {
        for i in 0..tile.rows() {
            let factors = a.row(top + i);
            for &l in inner.iter().filter(|&&l| !factors[l].is_zero()) {
                Int::add_multiple(tile.row(i), &factors[l], &b.row(l)[left..]);
            }
        }
    });
}

/// Lines in one class differ in length by a factor of four at most.
fn size_class(line: Line) -> u32 {
    Int::digits_for(line.bits).next_power_of_two().ilog2().div_ceil(2)
}

#[derive(Clone, Copy)]
enum Way {
    Direct,
    Digits,
    Transforms(Cut),
}

/// Some inner indices, and the cheapest way to add their terms.
struct Part {
    inner: Vec<usize>,
    row_digits: Vec<usize>,
    col_digits: Vec<usize>,
    /// Of the two factors.
    bits: [usize; 2],
    way: Way,
    nanoseconds: f64,
}

/// Takes the inner indices together, or grouped by the size of their entries if that is cheaper.
fn plan(ctx: &Context, a: View, b: View) -> Vec<Part> {
    let columns = Line::of_columns(a).into_iter().enumerate();
    let lines: Vec<[Line; 2]> =
        columns.map(|(l, column)| [column, Line::of_row(b.row(l))]).collect();
    let mut inner: Vec<usize> =
        (0..lines.len()).filter(|&l| lines[l].iter().all(|line| line.nonzero > 0)).collect();
    let whole = Part::new(ctx, a, b, inner.clone(), &lines);
    let class = |&l: &usize| lines[l].map(size_class);
    inner.sort_by_key(class);
    if inner.first().map(class) != inner.last().map(class) {
        let parts: Vec<_> = inner
            .chunk_by(|k, l| class(k) == class(l))
            .map(|group| Part::new(ctx, a, b, group.to_vec(), &lines))
            .collect();
        if parts.iter().map(|part| part.nanoseconds).sum::<f64>() < whole.nanoseconds {
            return parts;
        }
    }
    vec![whole]
}

impl Part {
    fn new(ctx: &Context, a: View, b: View, inner: Vec<usize>, lines: &[[Line; 2]]) -> Self {
        let [left_bits, right_bits] =
            [0, 1].map(|side| inner.iter().map(|&l| lines[l][side].bits).max().unwrap_or(0));
        let (mut row_digits, mut col_digits) = (vec![1; a.rows()], vec![1; b.cols()]);
        if left_bits > DIGIT_BITS as usize {
            let long: Vec<usize> =
                inner.iter().copied().filter(|&l| lines[l][0].bits > DIGIT_BITS as usize).collect();
            let least = usize::from(long.len() < inner.len());
            for (i, digits) in row_digits.iter_mut().enumerate() {
                *digits = Int::digits_for(
                    long.iter().fold(least, |bits, &l| bits.max(a.row(i)[l].bits())),
                );
            }
        }
        if right_bits > DIGIT_BITS as usize {
            col_digits = column_bits_of(b.cols(), inner.iter().map(|&l| b.row(l)));
            col_digits.iter_mut().for_each(|size| *size = Int::digits_for(*size));
        }
        let direct_ns: f64 = inner.iter().map(|&l| direct_cost(lines[l], b.cols())).sum();
        let [height, width] = [&row_digits, &col_digits].map(|digits| digits.iter().sum::<usize>());
        let linearized_ns = cost::LINEARIZATION
            + (inner.len() * (height + width)) as f64 * cost::INLINE
            + height as f64 * width as f64 * cost::INLINE
            + height as f64
                * width.next_multiple_of(16) as f64
                * cost::word_product_entry(height, inner.len())
            + if left_bits + right_bits > 56 {
                (a.rows() * b.cols()) as f64 * cost::SPILLED
            } else {
                0.0
            };
        // Sums of digit products must stay below 2^124, and one row's products within reason.
        let tallest = Int::digits_for(left_bits);
        let fits = !inner.is_empty()
            && inner.len() * tallest < 1 << 24
            && (tallest - tallest.min(1)).saturating_mul(width) < 1 << 24;
        let linearized = fits && linearized_ns < direct_ns * ctx.tuning.direct_product_penalty;
        let (mut way, mut nanoseconds) =
            if linearized { (Way::Digits, linearized_ns) } else { (Way::Direct, direct_ns) };
        if left_bits.min(right_bits) > DIGIT_BITS as usize {
            let [rows, cols] = [&row_digits, &col_digits].map(|lines| -> Vec<usize> {
                lines.iter().map(|digits| digits * DIGIT_BITS as usize).collect()
            });
            let other_ns =
                nanoseconds * if linearized { word_kernel_slowdown(ctx.simd()) } else { 1.0 };
            if let Some(cut) = Cut::if_faster(ctx, [&rows, &cols], inner.len(), 1.0, other_ns) {
                (way, nanoseconds) = (Way::Transforms(cut), cut.nanoseconds);
            }
        }
        Self { inner, row_digits, col_digits, bits: [left_bits, right_bits], way, nanoseconds }
    }

    fn add_linearized(&self, ctx: &Context, c: ViewMut, a: View, b: View) {
        let right = Linearized::new(ctx, self.inner.len(), &self.col_digits, self.bits, |l| {
            b.row(self.inner[l])
        });
        right.add_product(ctx, c, &self.row_digits, |i, place, digits| {
            let row = a.row(i);
            digits.iter_mut().zip(&self.inner).for_each(|(digit, &l)| *digit = row[l].digit(place));
        });
    }
}

fn direct_cost([left, right]: [Line; 2], width: usize) -> f64 {
    let term = if left.bits + right.bits <= 56 {
        0.0
    } else {
        1.5 * cost::SPILLED + cost::digit_product(left.bits / 50 + 1, right.bits / 50 + 1)
    };
    left.nonzero as f64 * (width as f64 * cost::INLINE + right.nonzero as f64 * term)
}
