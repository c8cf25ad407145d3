//! Decimal numbers, compared exactly: a float would confuse long ids.

use std::cmp::Ordering;

/// `sign × 0.digits × 10^exponent`, with no zero at either end of `digits`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    sign: i8,
    exponent: i64,
    digits: String,
}

impl Number {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (text, 0),
        };
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all = [whole, fraction].concat();
        if !super::is_digits(&all) {
            return None;
        }
        let digits = all.trim_start_matches('0');
        let exponent = i64::from(exponent) + digits.len() as i64 - fraction.len() as i64;
        Some(match digits.trim_end_matches('0') {
            "" => Self { sign: 0, exponent: 0, digits: String::new() },
            digits => {
                let sign = if mantissa.starts_with('-') { -1 } else { 1 };
                Self { sign, exponent, digits: digits.to_owned() }
            }
        })
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = (self.exponent, &self.digits).cmp(&(other.exponent, &other.digits));
        self.sign.cmp(&other.sign).then(if self.sign < 0 { size.reverse() } else { size })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
