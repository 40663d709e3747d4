//! Sums of rational multiples of powers of π, such as `7 − 2π` or `180/π`.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::bounds::Bounds;

/// Terms as (power of π, coefficient), ordered by power. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Exact(Vec<(i32, BigRational)>);

impl Exact {
    pub fn term(coefficient: BigRational, power: i32) -> Self {
        Self(vec![(power, coefficient)])
    }

    pub fn terms(&self) -> &[(i32, BigRational)] {
        &self.0
    }

    pub fn to_rational(&self) -> Option<BigRational> {
        match self.terms() {
            [] => Some(BigRational::zero()),
            [(0, value)] => Some(value.clone()),
            _ => None,
        }
    }

    /// None for a sum, whose terms could cancel, and for a high power, whose error would grow.
    pub fn term_to_f64(&self) -> Option<f64> {
        match self.terms() {
            [] => Some(0.0),
            [(power @ -2..=2, value)] => Some(value.to_f64()? * std::f64::consts::PI.powi(*power)),
            _ => None,
        }
    }

    /// Whether the symbolic form has grown past any use, and bounds serve better.
    pub fn is_unwieldy(&self) -> bool {
        self.0.len() > 8 || self.0.iter().any(|(power, _)| power.abs() > 32)
    }

    pub fn negated(&self) -> Self {
        Self(
            self.0
                .iter()
                .map(|(power, value)| (*power, -value))
                .collect(),
        )
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        for (power, value) in other.terms() {
            sum.add_term(*power, value.clone());
        }
        sum
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self(Vec::with_capacity(1));
        for (left_power, left) in self.terms() {
            for (right_power, right) in other.terms() {
                product.add_term(left_power + right_power, left * right);
            }
        }
        product
    }

    /// The root of this degree, if it is again exact.
    pub fn root(&self, degree: u32) -> Option<Self> {
        let [(power, value)] = self.terms() else {
            return None;
        };
        if power % degree as i32 != 0 || (value.is_negative() && degree.is_multiple_of(2)) {
            return None;
        }
        let root = BigRational::new_raw(
            value.numer().nth_root(degree),
            value.denom().nth_root(degree),
        );
        (root.pow(degree as i32) == *value).then(|| Self::term(root, power / degree as i32))
    }

    pub fn bounds(&self) -> Bounds {
        if let Some(value) = self.to_rational() {
            return Bounds::point(value);
        }
        let terms = self
            .0
            .iter()
            .map(|(power, value)| Bounds::pi_to(*power).times(&Bounds::point(value.clone())));
        terms.fold(Bounds::point(BigRational::zero()), |sum, term| {
            sum.plus(&term)
        })
    }

    fn add_term(&mut self, power: i32, value: BigRational) {
        match self.0.binary_search_by_key(&power, |(own, _)| *own) {
            Ok(index) => {
                let (_, sum) = &mut self.0[index];
                *sum += value;
                if sum.is_zero() {
                    self.0.remove(index);
                }
            }
            Err(index) => self.0.insert(index, (power, value)),
        }
    }
}
