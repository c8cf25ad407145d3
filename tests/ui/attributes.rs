use iam_policy::policy;

fn main() {
    let _ = policy! {
        #![kind(bucket)]
        #![allow(unknown_actoin)]
        #![allow(empty_list)]
        #![alow(all)]
        #![deny]
        #[kind(trust)]
        Deny { Action: "*", Resource: "*" }
        #[allow(all)]
    };
    let _ = policy! {
        #![allow(all)]
        #![deny(redundant_action)]
        Deny { Action: ["s3:*", "s3:GetObject", "s3:GetObjet"], Resource: "*" }
    };
}
