use iam_policy::policy;

fn main() {
    let bucket = "docs";
    let policy = policy! {
        Allow {
            Action: "s3:GetObject",
            Resource: ["arn:aws:s3:::{}/*", "arn:aws:s3:::{bucket.trim()}/*", "arn:aws:s3:::{bucket/*"],
        }
        Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:eu-west-1::{bucket}/*" }
    };
    // No error follows from those above, whichever type the code expects.
    policy.unwrap().to_json();
}
