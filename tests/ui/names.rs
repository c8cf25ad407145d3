use iam_policy::policy;
iam_policy::services!(s3);

mod sqs {
    #[allow(non_upper_case_globals)]
    pub const SendMessage: &str = "sqs:*";
}

fn main() {
    let _ = policy! {
        Allow {
            Action: [s3::GetObject, s3::GetObjet, "s3:HeadObject", "dynamdb:GetItem"],
            Resource: "*",
            Condition: { StringEquals: { "aws:RequestRegion": "eu-west-1" } },
        }
    };
    let _ = policy! { Allow { Action: sqs::SendMessage, Resource: "*" } };
}
