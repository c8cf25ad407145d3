use iam_policy::policy;

fn main() {
    let _ = policy! {
        Version: "2024-01-01",
        Statement: [
            {
                effect: allow,
                Principle: { Aws: "111122223333" },
                Action: "s3:GetObjet",
                Resource: "arn:aws:s3:::docs/*",
                Condition: {
                    StringEqual: { "aws:SourceVpcc": "vpc-0a1b2c3d" },
                    ForAnyValues:StringLike: { "aws:TagKeys": "team*" },
                    NullIfExists: { "aws:username": true },
                    ForAllValues: { "aws:TagKeys": "team" },
                },
            },
            Permit { Principal: "*", Action: "s3:*", Resource: "*", Comment: "none" },
        ],
    };
}
