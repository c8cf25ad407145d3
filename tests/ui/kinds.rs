use iam_policy::policy;

fn main() {
    let _ = policy! {
        #![kind(trust)]
        Allow "first-one" { Principal: "*", Action: "sts:AssumeRole", Resource: "*" }
    };
    let _ = policy! {
        #![kind(identity)]
        Allow { Principal: { AWS: "111122223333" }, Action: "s3:GetObject" }
    };
    let _ = policy! {
        #![kind(rcp)]
        Allow { Principal: "*", NotAction: "s3:GetObject", Resource: "*" }
    };
}
