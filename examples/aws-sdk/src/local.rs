//! Clients that cannot reach a real account: the endpoint is on this machine, and the credentials are
//! made up. A real program gets its clients from `aws_config` instead.

use std::net::SocketAddr;

use aws_sdk_iam::config::{BehaviorVersion, Credentials, Region};

pub fn clients(url: &str) -> Result<(aws_sdk_iam::Client, aws_sdk_sts::Client), String> {
    let endpoint = format!("http://{}", loopback(url)?);
    let credentials = Credentials::new("made-up", "made-up", None, None, "example");
    let region = Region::new("us-east-1");
    let http = aws_smithy_http_client::Builder::new().build_http();

    let iam = aws_sdk_iam::Config::builder()
        .behavior_version(BehaviorVersion::latest())
        .endpoint_url(&endpoint)
        .credentials_provider(credentials.clone())
        .region(region.clone())
        .http_client(http.clone());
    let sts = aws_sdk_sts::Config::builder()
        .behavior_version(BehaviorVersion::latest())
        .endpoint_url(&endpoint)
        .credentials_provider(credentials)
        .region(region)
        .http_client(http);
    Ok((aws_sdk_iam::Client::from_conf(iam.build()), aws_sdk_sts::Client::from_conf(sts.build())))
}

/// Takes no host name, not even `localhost`, since a name can resolve to anything.
fn loopback(url: &str) -> Result<SocketAddr, String> {
    url.strip_prefix("http://")
        .and_then(|address| address.trim_end_matches('/').parse::<SocketAddr>().ok())
        .filter(|address| address.ip().is_loopback())
        .ok_or_else(|| {
            format!("`{url}` is not a loopback address and port, such as `http://127.0.0.1:5000`")
        })
}

#[cfg(test)]
mod tests {
    use super::loopback;

    #[test]
    fn only_a_loopback_address_is_an_endpoint() {
        for url in ["http://127.0.0.1:5000", "http://127.0.0.1:5000/", "http://[::1]:5000"] {
            assert_eq!(loopback(url).map(|address| address.port()), Ok(5000), "{url}");
        }
        for url in [
            "",
            "127.0.0.1:5000",
            "http://127.0.0.1",
            "https://127.0.0.1:5000",
            "http://192.0.2.1:5000",
            "http://127.0.0.1.invalid:5000",
            "http://127.0.0.1:5000@host.invalid",
        ] {
            assert!(loopback(url).is_err(), "{url}");
        }
    }
}
