//! Numbers, dates and addresses: the values that are compared by their order.

use std::cmp::Ordering;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::collect::CollectVec;
use crate::model::{Family, Operator};
use crate::prove::text::{Alphabet, Pattern, Token};
use crate::search::Search;
use crate::sort::sort_by;
use crate::syntax::cidr::Cidr;
use crate::syntax::date;
use crate::syntax::number::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScalarType {
    Number,
    Date,
    Address,
}

#[derive(Clone)]
pub(crate) enum Scalar {
    /// With its spelling.
    Number(Number, String),
    Date(i128),
    Range(Cidr),
}

/// Values of one type, among which is one of each class that some operands tell apart.
pub(super) struct Witnesses {
    pub(super) values: Vec<String>,
    /// False if a class may have been missed, as between two numbers that differ in their last digit.
    pub(super) is_complete: bool,
}

impl Scalar {
    fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(a, _), Self::Number(b, _)) => Some(a.cmp(b)),
            (Self::Date(a), Self::Date(b)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    /// Whether a request's `value` compares well with this operand.
    pub(super) fn is_hit_by(&self, value: &Self, operator: Operator) -> bool {
        match (self, value) {
            (Self::Range(range), Self::Range(address)) => range.contains(*address),
            _ => value.order(self).is_some_and(|order| operator.accepts(order)),
        }
    }
}

impl ScalarType {
    pub(super) fn of(family: Family) -> Option<Self> {
        match family {
            Family::Numeric => Some(Self::Number),
            Family::Date => Some(Self::Date),
            Family::Ip => Some(Self::Address),
            _ => None,
        }
    }

    pub(super) fn parse(self, text: &str) -> Option<Scalar> {
        Some(match self {
            Self::Number => Scalar::Number(Number::parse(text)?, text.to_owned()),
            Self::Date => Scalar::Date(date::parse(text)?),
            Self::Address => Scalar::Range(Cidr::parse(text)?),
        })
    }

    /// Whether one text can be of both types, as digits are both a number and a date.
    pub(super) fn overlaps(self, other: Self) -> bool {
        (self == Self::Address) == (other == Self::Address)
    }

    /// Patterns that match every value of the type, and some other texts.
    pub(super) fn shapes(self) -> Vec<Pattern> {
        let (digit, digits) = (Token::One(Alphabet::Digit), Token::Run(Alphabet::Digit));
        let [number, date, address] =
            [Alphabet::Number, Alphabet::Date, Alphabet::Address].map(Token::Run);
        let (dot, colon) = (Token::Char('.'), Token::Char(':'));
        let shapes: &[&[Token]] = match self {
            Self::Number => &[&[number, digit, number]],
            Self::Date => &[&[digit, date]],
            Self::Address => &[
                &[digit, digits, dot, digit, digits, dot, digit, digits, dot, digit, address],
                &[address, colon, address, colon, address],
            ],
        };
        shapes.iter().map(|tokens| Pattern::default().then(tokens)).collect_vec()
    }

    /// `value`, and other ways to write it that a test on text can tell from it.
    pub(super) fn spellings(self, value: &str) -> Vec<String> {
        let mut spellings = vec![value.to_owned()];
        match (self, self.parse(value)) {
            (Self::Number, _) => {
                spellings.extend([format!("{value}.0"), format!("0{value}"), format!("{value}e0")]);
            }
            (_, Some(Scalar::Date(time))) => {
                spellings.extend([value.replace_char('Z', "+00:00"), (time / SECOND).to_string()]);
            }
            _ => spellings.push(format!("{value}/{}", if value.contains(':') { 128 } else { 32 })),
        }
        spellings
    }

    /// Assumes that `operands` are of this type. The most readable values come first.
    pub(super) fn witnesses(self, mut operands: Vec<&Scalar>) -> Witnesses {
        if self == Self::Address {
            return Witnesses { values: addresses(&operands), is_complete: true };
        }
        sort_by(&mut operands, &|a, b| a.order(b).unwrap_or(Ordering::Equal));
        operands.dedup_by(|a, b| a.order(b) == Some(Ordering::Equal));
        let mut witnesses = Witnesses { values: Vec::new(), is_complete: true };
        let mut add = |guesses: Vec<String>, is_wanted: &dyn Fn(&Scalar) -> bool| {
            let is_wanted = |text: &String| self.parse(text).is_some_and(|value| is_wanted(&value));
            let found = guesses.into_iter().find(is_wanted);
            witnesses.is_complete &= found.is_some();
            witnesses.values.extend(found);
        };
        for operand in &operands {
            add(near(operand, 0), &|value| value.order(operand) == Some(Ordering::Equal));
        }
        for gap in 0..=operands.len() {
            let (low, high) =
                (gap.checked_sub(1).map(|low| operands[low]), operands.get(gap).copied());
            let mut guesses = low.map_or_else(Vec::new, |low| near(low, 1));
            guesses.extend(high.map_or_else(|| vec!["1".to_owned()], |high| near(high, -1)));
            guesses.extend(low.zip(high).and_then(halfway));
            let is_beyond = |bound: Option<&Scalar>, value: &Scalar, side| {
                bound.is_none_or(|bound| value.order(bound) == Some(side))
            };
            add(guesses, &|value| {
                is_beyond(low, value, Ordering::Greater) && is_beyond(high, value, Ordering::Less)
            });
        }
        witnesses
    }
}

const SECOND: i128 = 1_000_000_000;

/// Guesses at the value that is `steps` whole units from `operand`.
fn near(operand: &Scalar, steps: i8) -> Vec<String> {
    match operand {
        Scalar::Number(_, text) if steps == 0 => vec![text.clone()],
        Scalar::Number(_, text) => {
            let whole = text.parse::<i128>().map(|n| n.saturating_add(steps.into()).to_string());
            let real = text.parse::<f64>().map(|n| (n + f64::from(steps)).to_string());
            whole.into_iter().chain(real).collect_vec()
        }
        Scalar::Date(time) => {
            let time = time + i128::from(steps) * SECOND;
            vec![date::format_nanos(time), (time / SECOND).to_string()]
        }
        Scalar::Range(_) => Vec::new(),
    }
}

/// A guess at a value between two others.
fn halfway(bounds: (&Scalar, &Scalar)) -> Option<String> {
    match bounds {
        (Scalar::Number(_, low), Scalar::Number(_, high)) => {
            Some(f64::midpoint(low.parse().ok()?, high.parse().ok()?).to_string())
        }
        (Scalar::Date(low), Scalar::Date(high)) => Some(date::format_nanos(low + (high - low) / 2)),
        _ => None,
    }
}

/// Between two neighbouring borders of the ranges, all addresses are alike. So the first address
/// from each border on stands for them.
fn addresses(operands: &[&Scalar]) -> Vec<String> {
    let mut addresses = Vec::from(["198.51.100.7", "203.0.113.9", "8.8.8.8"].map(str::to_owned));
    for operand in operands {
        let Scalar::Range(range) = operand else { continue };
        let host = u128::MAX.checked_shr(128 - range.host_bits).unwrap_or(0);
        let (bits, address): (u128, fn(u128) -> Option<IpAddr>) = match range.address {
            IpAddr::V4(address) => (address.to_bits().into(), |bits| {
                Some(Ipv4Addr::from_bits(bits.try_into().ok()?).into())
            }),
            IpAddr::V6(address) => {
                (address.to_bits(), |bits| Some(Ipv6Addr::from_bits(bits).into()))
            }
        };
        let borders = [Some(bits & !host), (bits | host).checked_add(1)];
        addresses.extend(borders.into_iter().filter_map(|bits| Some(address(bits?)?.to_string())));
    }
    addresses.extend(["2001:db8::1", "0.0.0.0", "::"].map(str::to_owned));
    addresses
}
