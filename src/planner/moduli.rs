//! Problems with a diagonal modulus. It needs no lifting, and is never written out as a square.

use super::Planner;
use super::small::answer_first;
use crate::context::{Context, cost};
use crate::engine::{self, Oracle};
use crate::estimate::{Question, Survey, engine_ns};
use crate::exact::reduce_columns;
use crate::int::Int;
use crate::matrix::Dense;
use crate::reductions::components::{self, Component, Piece, merge_bases};
use crate::reductions::{Found, Problem, Reduction, subsystems};
use crate::relations::modulo_one_number;
use crate::residue::{Howell, common_modulus, has_word_residues};
use crate::small::HNF_MODULAR;
use std::borrow::Cow;

/// What a Howell form modulo a wide number spends outside its matrix products.
const MODULAR_PRODUCTS_PER_ENTRY: f64 = 8.0;

/// The Hermite basis of `L(A) + L(diag(moduli))`, for moduli that are not negative.
pub fn hermite_modulo(ctx: &Context, a: &Dense, moduli: &[Int]) -> Dense {
    if let Some([h]) = answer_first(ctx, &HNF_MODULAR, [a, &Dense::from_row(moduli)]) {
        h
    } else if let Some(components) = components::split(ctx, [a.view()]) {
        let basis = |Component { rows: [rows], cols }: &Component<1>| {
            hermite_modulo(ctx, &a.select(rows, cols), &select(moduli, cols))
        };
        let pieces = components.iter().map(|part| Piece { matrix: basis(part), cols: &part.cols });
        merge_bases(pieces, a.cols())
    } else if moduli.is_empty() {
        Dense::zeros(0, 0)
    } else if ctx.shortcuts()
        && !moduli.iter().any(Int::is_zero)
        && slicing_is_cheaper(ctx, a, moduli)
    {
        slice(ctx, a, moduli)
    } else {
        Planner.hermite(ctx, Cow::Owned(a.clone().stacked(modulus_rows(moduli))))
    }
}

/// The Hermite basis of `Rel(diag(moduli), F)`, for moduli that are not negative, and some generators.
fn relations_modulo_diagonal(ctx: &Context, moduli: &[Int], f: &Dense) -> Dense {
    let of_part =
        |cols: &[usize], f: &Dense| relations_modulo_diagonal(ctx, &select(moduli, cols), f);
    if let Some(h) = subsystems::modulo_diagonal(ctx, f, of_part) {
        h
    } else if ctx.shortcuts() && !moduli.iter().any(Int::is_zero) {
        engine::relations_modulo_diagonal(ctx, moduli, f)
    } else {
        Planner.relations(ctx, &modulus_rows(moduli), f)
    }
}

/// The same for the generators `[first; A]`. Residues modulo one word are read in place: near 2^64,
/// a copy of `A` would cost as much as the elimination.
pub fn relations_of_rows(ctx: &Context, moduli: &[Int], first: Dense, a: &Dense) -> Dense {
    match common_modulus(moduli).filter(|modulus| ctx.shortcuts() && has_word_residues(modulus)) {
        Some(word) if components::split(ctx, [a.view()]).is_none() => {
            let rows = [first.row(0)].into_iter().chain((0..a.rows()).map(|i| a.row(i)));
            modulo_one_number(ctx, &rows.collect::<Vec<_>>(), moduli, word).into_matrix()
        }
        _ => relations_modulo_diagonal(ctx, moduli, &first.stacked(a.clone())),
    }
}

fn select(moduli: &[Int], cols: &[usize]) -> Vec<Int> {
    cols.iter().map(|&j| moduli[j].clone()).collect()
}

/// The rows of `diag(moduli)` that are not zero.
fn modulus_rows(moduli: &[Int]) -> Dense {
    let cols: Vec<usize> = (0..moduli.len()).filter(|&j| !moduli[j].is_zero()).collect();
    let mut rows = Dense::zeros(cols.len(), moduli.len());
    cols.into_iter().enumerate().for_each(|(i, j)| rows[(i, j)] = moduli[j].clone());
    rows
}

/// Slicing works at the size of the moduli, and lifting at the size of the entries. So the engine
/// wins when the modulus is long, as a determinant is, and few of its rows are needed for the rank.
fn slicing_is_cheaper(ctx: &Context, a: &Dense, moduli: &[Int]) -> bool {
    let bits = moduli.iter().map(Int::bits).sum::<usize>() / moduli.len();
    let digits = Int::digits_for(bits);
    if digits <= 1 || common_modulus(moduli).is_some_and(has_word_residues) || a.is_empty() {
        return true;
    }
    let (survey, missing_rows) = (Survey::of(a), a.cols().saturating_sub(a.rows()));
    let terms = (survey.order() * digits * digits) as f64;
    let entry_ns =
        terms * cost::WORD_PRODUCT + MODULAR_PRODUCTS_PER_ENTRY * cost::modular_product(bits);
    let stacked = Survey {
        rows: a.rows() + a.cols(),
        minor_bits: survey.minor_bits + (missing_rows * bits) as f64,
        ..survey
    };
    // Each missing row is a long invariant factor, and costs the engine a solve.
    let engine_ns = (1 + missing_rows) as f64 * engine_ns(&stacked, Question::Hermite);
    ctx.tuning.base_case_penalty * entry_ns * a.entries().len() as f64 <= engine_ns
}

fn slice(ctx: &Context, a: &Dense, moduli: &[Int]) -> Dense {
    if let Some(modulus) = common_modulus(moduli) {
        return Howell::modulo(ctx, a.view(), modulus).basis(moduli);
    }
    let mut a = a.clone();
    reduce_columns(ctx, a.view_mut(), moduli);
    Howell::of(ctx, a, moduli).basis(moduli)
}

/// The moduli that rows with a single entry impose, if every column has one, and the other rows.
fn split_single_entries(a: &Dense) -> Option<(Vec<Int>, Vec<usize>)> {
    if a.rows() < a.cols() {
        return None;
    }
    let (mut moduli, mut others) = (vec![Int::ZERO; a.cols()], Vec::new());
    for i in 0..a.rows() {
        match a.leading_column(i) {
            Some(j) if Int::first_nonzero(&a.row(i)[j + 1..]).is_none() => {
                moduli[j] = moduli[j].gcd(&a[(i, j)])
            }
            Some(_) if others.len() == a.rows() - a.cols() => return None,
            Some(_) => others.push(i),
            None => {}
        }
    }
    (!moduli.iter().any(Int::is_zero)).then_some((moduli, others))
}

/// A modulus whose rows have one entry each.
pub struct DiagonalModulus(Vec<Int>);

impl DiagonalModulus {
    pub fn find<'a>(_: &Context, problem: &'a Problem) -> Found<'a> {
        let Question::Relations(_) = problem.question else { return None };
        let (moduli, others) = split_single_entries(problem.a)?;
        others.is_empty().then(|| Box::new(Self(moduli)) as _)
    }
}

impl Reduction for DiagonalModulus {
    fn relations(&self, ctx: &Context, _: &dyn Oracle, f: &Dense) -> Option<Dense> {
        Some(engine::relations_modulo_diagonal(ctx, &self.0, f))
    }
}

/// A matrix that contains a nonsingular diagonal, as the generators of a q-ary lattice do.
pub struct Slicing {
    others: Dense,
    moduli: Vec<Int>,
}

impl Slicing {
    pub fn if_cheaper<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        let Question::Hermite = problem.question else { return None };
        let (moduli, others) = split_single_entries(problem.a)?;
        let others = problem.a.select_rows(&others);
        slicing_is_cheaper(ctx, &others, &moduli).then(|| Box::new(Self { others, moduli }) as _)
    }
}

impl Reduction for Slicing {
    fn hermite(&self, ctx: &Context, _: &dyn Oracle) -> Option<Dense> {
        Some(slice(ctx, &self.others, &self.moduli))
    }
}
