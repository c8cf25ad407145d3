iam_policy::services!(s3, dynamdb, "stepfunctions", sqs sns);
iam_policy::services!();

fn main() {
    let _ = s3::GetObject;
}
