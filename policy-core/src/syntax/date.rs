//! Dates: the W3C profile of ISO 8601, or epoch seconds.
//!
//! Date crates take longer to build than this whole library, and none reads both forms.

use std::time::{SystemTime, UNIX_EPOCH};

const NANOS: i128 = 1_000_000_000;
const DAY: i128 = 86_400;

/// Nanoseconds since 1970. A missing time is midnight, and a missing zone is UTC.
pub(crate) fn parse(text: &str) -> Option<i128> {
    if super::is_digits(text) {
        return Some(i128::from(text.parse::<i64>().ok()?) * NANOS);
    }
    let (date, time) = text.split_once('T').map_or((text, None), |(date, time)| (date, Some(time)));
    let mut fields = date.splitn(3, '-');
    let year = field(fields.next()?, 4, 9999)?;
    let month = field(fields.next()?, 2, 12).filter(|month| *month > 0)?;
    let day = match fields.next() {
        Some(day) => field(day, 2, days_in(year, month)).filter(|day| *day > 0)?,
        None if time.is_none() => 1,
        None => return None,
    };
    let days =
        days_before(year) + (1..month).map(|month| days_in(year, month)).sum::<i128>() + day - 1;
    Some(days * DAY * NANOS + time.map_or(Some(0), time_of_day)?)
}

fn time_of_day(text: &str) -> Option<i128> {
    let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let offset = match zone {
        "" | "Z" => 0,
        _ if zone.starts_with('Z') => return None,
        _ => {
            let (hours, minutes) = zone[1..].split_once(':').or(zone[1..].split_at_checked(2))?;
            let seconds = field(hours, 2, 23)? * 3600 + field(minutes, 2, 59)? * 60;
            if zone.starts_with('-') { -seconds } else { seconds }
        }
    };
    let mut fields = clock.splitn(3, ':');
    let minutes = field(fields.next()?, 2, 23)? * 60 + field(fields.next()?, 2, 59)?;
    let seconds = fields.next().unwrap_or("00");
    let (seconds, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    let nanos =
        super::is_digits(fraction).then(|| format!("{fraction:0<9.9}"))?.parse::<i128>().ok()?;
    Some((minutes * 60 + field(seconds, 2, 59)? - offset) * NANOS + nanos)
}

fn field(text: &str, width: usize, most: i128) -> Option<i128> {
    (text.len() == width && super::is_digits(text))
        .then(|| text.parse().ok())?
        .filter(|n| *n <= most)
}

fn days_in(year: i128, month: i128) -> i128 {
    match month {
        2 => 28 + days_before(year + 1) - days_before(year) - 365,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The days from 1970 to the start of `year`.
fn days_before(year: i128) -> i128 {
    let leaps = |year: i128| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    (year - 1970) * 365 + leaps(year - 1) - leaps(1969)
}

/// `time` in UTC, with a fraction only if it has one.
pub(crate) fn format(time: SystemTime) -> String {
    format_nanos(match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    })
}

pub(crate) fn format_nanos(nanos: i128) -> String {
    let seconds = nanos.div_euclid(NANOS);
    let (days, clock) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
    // 400 years have 146,097 days, so this is at most two too high.
    let mut year = 1971 + (days * 400).div_euclid(146_097);
    while days_before(year) > days {
        year -= 1;
    }
    let (mut month, mut day) = (1, days - days_before(year) + 1);
    while day > days_in(year, month) {
        day -= days_in(year, month);
        month += 1;
    }
    let fraction = format!(".{:09}", nanos.rem_euclid(NANOS));
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    let (hour, minute, second) = (clock / 3600, clock / 60 % 60, clock % 60);
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_one_instant_is_equal() {
        let forms = ["2024-03", "2024-03-01", "2024-03-01T00:00Z", "2024-02-29T18:30:00.000-05:30"];
        for form in forms {
            assert_eq!(parse(form), parse("1709251200"), "{form}");
        }
    }

    #[test]
    fn impossible_dates_are_refused() {
        for text in [
            "2023-02-29",
            "2024-13-01",
            "2024-1-1",
            "2024-01-01T24:00Z",
            "2024-01-01T",
            "01/02/2024",
            "2024-01-01T00:00Z1",
            "2024-01-01T00:00+é",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn writing_then_reading_is_the_identity() {
        for day in (-30_000..200_000).step_by(37) {
            let nanos = (day * DAY + day % 1000) * NANOS + day % 7;
            assert_eq!(parse(&format_nanos(nanos)), Some(nanos));
        }
    }
}
