//! The ways to spell one issuer's address.
//!
//! AWS does not say which of them IAM takes for the same provider, so all of them count.

use super::SharedIssuer;
use crate::aws::partitions::PARTITIONS;
use crate::search::Search;
use crate::syntax::{cut, starts_ignoring_case};

/// The parts of an address that tell issuers apart.
pub(super) struct Address<'a> {
    host: &'a str,
    path: &'a str,
    /// The first segment of the path. Empty if there is none, or if it cannot name an issuer.
    segment: &'a str,
}

impl<'a> Address<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let text = text.trim();
        let text = text.split_at_text("//").map_or(text, |(scheme, rest)| {
            let is_scheme = scheme.is_empty() || (scheme.ends_with(':') && !scheme.contains('.'));
            if is_scheme { rest } else { text }
        });
        let text = text.split(['?', '#']).next().unwrap_or(text);
        let (authority, path) = cut(text, b'/').unwrap_or((text, ""));
        let host = authority.rsplit('@').next().unwrap_or(authority);
        let host = cut(host, b':').map_or(host, |(host, _port)| host).trim_end_matches('.');
        let is_slug = |segment: &&str| {
            segment.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        let first = path.split('/').find(|segment| !matches!(*segment, "" | "."));
        let segment = first.filter(is_slug).filter(|_| !path.includes("..")).unwrap_or_default();
        Self { host: without_www(host), path, segment }
    }

    pub(super) fn spells(&self, row: &SharedIssuer) -> bool {
        let (host, segment) = host_and_segment(row);
        let same_host = self.host.eq_ignore_ascii_case(host)
            || (row.is_regional && is_regional_host(&self.host.to_ascii_lowercase(), row));
        // A row with a longer path leaves the rest of its host to the row after it.
        let is_in_path = |part| self.path.split('/').any(|own| own.eq_ignore_ascii_case(part));
        same_host
            && (!segment.contains('/') || segment.split('/').all(is_in_path))
            && (!row.is_beside_own_issuers
                || self.segment.is_empty()
                || self.segment.eq_ignore_ascii_case(segment))
    }
}

fn without_www(host: &str) -> &str {
    if starts_ignoring_case(host, "www.") { &host[4..] } else { host }
}

fn host_and_segment(row: &SharedIssuer) -> (&'static str, &'static str) {
    let (host, segment) = cut(row.name, b'/').unwrap_or((row.name, ""));
    (without_www(host), segment)
}

fn first_label(row: &SharedIssuer) -> &'static str {
    cut(row.name, b'.').map_or(row.name, |(label, _)| label)
}

/// Whether `host` is the row's host in some Region or partition, as
/// `cognito-identity-us-gov.amazonaws.com` is: see govcloud-us/latest/UserGuide/govcloud-cog.html.
pub(super) fn is_regional_host(host: &str, row: &SharedIssuer) -> bool {
    let is_under = |suffix| host.strip_suffix(suffix).is_some_and(|rest| rest.ends_with('.'));
    row.is_regional
        && host.starts_with(first_label(row))
        && PARTITIONS.iter().any(|partition| is_under(partition.dns_suffix))
}

/// Whether some spelling of the row may begin with `start`. False is certain.
pub(super) fn may_begin(start: &str, row: &SharedIssuer) -> bool {
    let address = Address::of(start);
    let is_open_scheme = |scheme: &&str| starts_ignoring_case(scheme, start.trim());
    let may_be_host = |host: &str| starts_ignoring_case(host, address.host);
    ["https://", "http://"].iter().any(is_open_scheme)
        || may_be_host("www")
        || may_be_host(host_and_segment(row).0)
        || (row.is_regional && starts_ignoring_case(address.host, first_label(row)))
}
