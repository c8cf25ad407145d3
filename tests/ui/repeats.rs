use iam_policy::policy;

fn main() {
    let strict = true;
    let _ = policy! {
        #![kind(resource)]
        #![kind(trust)]
        Deny "A" {
            Sid: "B",
            Effect: Allow,
            Principal: { AWS: "111122223333", AWS: "444455556666" },
            Action: "s3:*",
            Action: "sqs:*",
            Resource: "arn:aws:s3:::docs/*",
            NotResource: "arn:aws:s3:::logs/*",
            Condition: {
                StringEquals: { "aws:username": "a", if strict { "aws:username": "b" } },
                StringEquals: { "aws:userid": "c" },
            },
        }
    };
}
