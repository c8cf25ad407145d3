use iam_policy::policy;

fn main() {
    let role = "arn:aws:iam::111122223333:role/reader";
    let _ = policy! {
        Allow {
            Principal: { AWS: role Service: "sns.amazonaws.com" }
            Action: ["s3:GetObject" "s3:PutObject"];
            Resource = "arn:aws:s3:::docs/*",
            Condition { Bool: { "aws:SecureTransport": } },
        }
        Deny Unquoted {
            Principal: *,
            Action: s3:DeleteObject,
            Resource: "arn:aws:s3:::docs/*", "arn:aws:s3:::logs/*",
            Condition: { Bool: { aws:SecureTransport: false } },
        }
    };
}
