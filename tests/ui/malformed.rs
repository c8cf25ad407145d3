use iam_policy::policy;

fn main() {
    let _ = policy! {
        #![allow(all)]
        Deny {
            Principal: { AWS: ["arn:aws:iam::111122223333:group/admins", "arn:aws:iam::111122223333:role/app-*"] },
            Action: "GetObject",
            Resource: ["docs", "arn:aws:s3:::docs/${aws:username"],
            Condition: {
                IpAddress: { "aws:SourceIp": "203.0.113.0/33" },
                DateLessThan: { "aws:CurrentTime": "31/12/2026" },
                Bool: { "SecureTransport": "no" },
                StringEquals: {},
            },
        }
        Deny { Resource: [] }
    };
}
