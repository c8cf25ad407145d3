use iam_policy::policy;

fn main() {
    let _ = policy! {
        Allow { Action: "s3:GetObject", Resource: [{ "Fn:Sub": "x" }, { Ref: "A", "Fn::Sub": "x" }] }
        Allow { Action: "s3:GetObject", Resource: { "Fn::GetAtt": ["Bucket"] } }
        Allow { Action: "s3:GetObject", Resource: { "Fn::Sub": "arn:aws:s3:::${Bucket}/${aws:username}/*" } }
        Allow { Action: "sqs:SendMessage", Resource: "arn:aws:sqs:${AWS::Region}:111122223333:orders" }
        { "Fn::If": ["Ready"] }
    };
}
