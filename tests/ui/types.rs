use iam_policy::{Policy, policy};

fn main() {
    let (actions, bucket) = (vec!["s3:GetObject"], "docs");
    let _ = policy! { Allow { Action: actions, Resource: "*" } };
    let _ = policy! { Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::{buckett}/*" } };
    let _: Policy = policy! { Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::{bucket}/*" } };
}
