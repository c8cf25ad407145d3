//! IP address ranges.

use std::net::IpAddr;

/// A range as written: the address may have host bits set, which IAM ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cidr {
    pub(crate) address: IpAddr,
    /// The number of bits after the prefix.
    pub(crate) host_bits: u32,
}

fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_bits().into(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

impl Cidr {
    /// Reads `address/length`, or one address.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (address, length) = text.split_once('/').map_or((text, None), |(a, l)| (a, Some(l)));
        let address: IpAddr = address.parse().ok()?;
        let width: u32 = if address.is_ipv4() { 32 } else { 128 };
        let host_bits = match length {
            Some(length) if super::is_digits(length) => width.checked_sub(length.parse().ok()?)?,
            Some(_) => return None,
            None => 0,
        };
        Some(Self { address, host_bits })
    }

    fn network(self, address: IpAddr) -> u128 {
        bits(address).checked_shr(self.host_bits).unwrap_or(0)
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.address.is_ipv4() == other.address.is_ipv4()
            && self.host_bits >= other.host_bits
            && self.network(self.address) == self.network(other.address)
    }

    pub(crate) fn has_host_bits_set(self) -> bool {
        bits(self.address).trailing_zeros() < self.host_bits
    }

    /// Whether no address in it is routed on the internet.
    pub(crate) fn is_private(self) -> bool {
        ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"]
            .iter()
            .filter_map(|range| Self::parse(range))
            .any(|range| range.contains(self))
    }
}
