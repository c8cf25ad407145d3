use iam_policy::{policy, policy_json, statement};

fn main() {
    let (name, keys) = ("docs", ["a"]);
    let _ = policy! {
        Deny { Principal: "arn:aws:iam::111122223333:root", Action: [["s3:*"]], Resource: null }
        Deny { Principal: { AWS: 111122223333 }, Action: 'x', Resource: "*", Condition: "none" }
        Deny { Principal: ["*"], Action: ["s3:*", if true { "sqs:*" }], if true { Resource: "*" } }
        Deny { Action: "*", Resource: "*", Condition: { for key in keys { Null: { key: true } } } }
        { Effect: name, Action: "*", Resource: "*" },
        { Action: "*", Resource: "*" },
        name
    };
    let _ = policy! {
        Deny { Action: [for key in keys { "s3:{key}" }], Resource: !Sub "${Bucket.Arn}" }
        match name { _ => Deny { Action: "*", Resource: "*" } }
        Deny { Action: "*", Resource: "*" }
    };
    let _ = policy! {};
    let _ = policy! { Effect: Allow, Action: "s3:GetObject", Resource: "*" };
    let _ = policy! { Statement: [], Deny { Action: "*", Resource: "*" } };
    let _ = statement! { Deny { Action: "s3:*", Resource: "*" } Deny { Action: "iam:*", Resource: "*" } };
    let _ = policy_json! { Deny { Action: "s3:*", Resource: "arn:aws:s3:::{name}" } };
}
