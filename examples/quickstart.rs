//! Prints a bucket policy built from run-time values: `cargo run --example quickstart [BUCKET]`.

use iam_policy::{Error, policy};

fn main() -> Result<(), Error> {
    let bucket = std::env::args().nth(1).unwrap_or_else(|| "reports".to_owned());
    let reader_arn = "arn:aws:iam::111122223333:role/Reader";
    let enforce_tls = true;

    let policy = policy! {
        #![kind(s3_bucket)]

        Allow "ReadReports" {
            Principal: { AWS: reader_arn },
            Action: ["s3:GetObject", "s3:ListBucket"],
            Resource: ["arn:aws:s3:::{bucket}", "arn:aws:s3:::{bucket}/*"],
        }

        if enforce_tls {
            Deny "TlsOnly" {
                Principal: "*",
                Action: "s3:*",
                Resource: ["arn:aws:s3:::{bucket}", "arn:aws:s3:::{bucket}/*"],
                Condition: { Bool: { "aws:SecureTransport": false } },
            }
        }
    }?;

    println!("{}", policy.to_json_pretty());
    Ok(())
}
