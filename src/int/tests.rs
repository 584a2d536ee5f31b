use super::{DIGIT_BITS, Int, double_word_gcd};
use crate::testing::{Random, for_seeds};
use rug::Integer;

fn any(random: &mut Random) -> (Int, Integer) {
    let bits = random.bits();
    let value = random.int(bits);
    let copy = value.to_integer();
    (value, copy)
}

#[track_caller]
fn same(found: Int, expected: Integer) {
    // Comparing as `Int` also checks that the representation is the canonical one.
    assert_eq!(found, Int::from(&expected));
    assert_eq!(found.to_integer(), expected);
}

#[test]
fn arithmetic_agrees_with_gmp() {
    for_seeds(20_000, |random| {
        let ((a, x), (b, y), (mut c, z)) = (any(random), any(random), any(random));
        same(&a + &b, x.clone() + &y);
        same(&a - &b, x.clone() - &y);
        same(&a * &b, x.clone() * &y);
        same(a.gcd(&b), x.clone().gcd(&y));
        assert_eq!(
            (a.cmp(&b), a == b, a.bits()),
            (x.cmp(&y), x == y, x.significant_bits() as usize)
        );
        c.add_product(&a, &b);
        same(c.clone(), z.clone() + x.clone() * &y);
        // With spare room in its block, these work in place.
        c.add_product(&-&a, &b);
        c.accumulate(a.clone());
        c.accumulate(-&b);
        same(c, z + &x - &y);
        let shift = random.between(0, 200);
        same(&a << shift, x.clone() << shift as u32);
        same(&a >> shift, (x.clone().abs() >> shift as u32) * x.clone().signum());
        let count = random.between(1, 200);
        let range = (x.clone().abs() >> shift as u32).keep_bits(count as u32) * x.clone().signum();
        same(a.bit_range(shift, count), range);
        let low = a.clone().centred_low_bits(count);
        assert!(
            (&low - &a).twos().is_none_or(|twos| twos >= count)
                && low.abs() <= &Int::ONE << (count - 1)
        );
        assert_eq!(a.twos(), x.find_one(0).map(|twos| twos as usize));
        let (gcd, u, v) = a.xgcd(&b);
        same(gcd, u.to_integer() * &x + v.to_integer() * &y);
        if !b.is_zero() {
            same((&a * &b).div_exact(&b), x.clone());
            let (modulus, (quotient, remainder)) = (b.abs(), x.div_rem_euc(y.abs()));
            same(a.div_mod(&modulus).0, quotient);
            same(a.modulo(&modulus), remainder);
            let centred = a.clone().centred(&modulus);
            assert!(modulus.divides(&(&centred - &a)) && (&centred << 1).cmp_abs(&modulus).is_le());
            let (part, rest) = modulus.split_by_primes_of(&a);
            assert!(
                &part * &rest == modulus
                    && rest.gcd(&a).is_one()
                    && part.divides(&a.gcd(&part).pow(part.bits()))
            );
        }
    });
}

#[test]
fn digits_round_trip() {
    for_seeds(5000, |random| {
        let (a, x) = any(random);
        let digits: Vec<i128> =
            (0..Int::digits_for(a.bits())).map(|place| a.digit(place).into()).collect();
        assert_eq!(Int::from_digits(&digits), a);

        let wide: Vec<i128> = (0..random.between(0, 40))
            .map(|_| (i128::from(random.word() as i64) << 62) >> random.between(0, 125))
            .collect();
        same(
            Int::from_digits(&wide),
            wide.iter().rev().fold(Integer::new(), |sum, &digit| (sum << DIGIT_BITS) + digit),
        );

        let (radix, mut balanced) = (random.pick(&[3, 65537, (1 << 50) - 27]), Vec::new());
        a.balanced_digits(radix, |digit| balanced.push(digit));
        assert!(balanced.iter().all(|digit| digit.unsigned_abs() <= radix / 2));
        assert_eq!(
            balanced.iter().rev().fold(Integer::new(), |sum, &digit| sum * radix + digit),
            x
        );
    });
}

#[test]
fn row_operations_across_the_inline_limit() {
    for_seeds(3000, |random| {
        let bits = [0; 3].map(|_| random.pick(&[0, 3, 28, 29, 30, 31, 32, 59, 60, 61, 62, 70]));
        let factor = random.int(bits[0]);
        let [mut target, source] =
            [bits[1], bits[2]].map(|bits| (0..19).map(|_| random.int(bits)).collect::<Vec<_>>());
        let expected: Vec<Int> = target
            .iter()
            .zip(&source)
            .map(|(x, y)| Int::from(&(x.to_integer() + factor.to_integer() * y.to_integer())))
            .collect();
        Int::add_multiple(&mut target, &factor, &source);
        assert_eq!(target, expected);
    });
}

/// The sum keeps its block, so it changes in place, and often changes its sign or cancels.
#[test]
fn running_sums_of_word_multiples() {
    for_seeds(2000, |random| {
        let limbs = random.between(1, Int::SHORT_LIMBS);
        let (mut sum, mut expected, mut terms) =
            (Int::ZERO, Integer::new(), Vec::<(i64, Int)>::new());
        for _ in 0..12 {
            let bits = [random.pick(&[1, 30, 61]), 64 * random.between(1, limbs) - 1];
            let (factor, value) = match terms.last() {
                Some((factor, value)) if random.one_in(4) => (-factor, Int::clone(value)),
                _ => (random.int(bits[0]).small().unwrap(), random.int(bits[1])),
            };
            sum.add_product(&factor.into(), &value);
            expected += factor * value.to_integer();
            terms.push((factor, value));
            assert_eq!(sum, Int::from(&expected));
        }
        same(Int::short_combination(limbs, terms.iter().map(|(x, y)| (*x, y))), expected);
    });
}

#[test]
fn gcds_of_double_words() {
    for_seeds(5000, |random| {
        let common_bits = random.between(1, 126);
        let common = random.positive(common_bits).to_integer();
        let [a, b] = [0; 2].map(|_| {
            let bits = random.between(1, 127 - common_bits);
            random.positive(bits).to_integer() * &common
        });
        assert_eq!(double_word_gcd(a.to_u128().unwrap(), b.to_u128().unwrap()), a.gcd(&b));
    });
}
