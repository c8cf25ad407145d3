use iam_policy::policy;

mod s3 {
    pub const READ: &[&str] = &["iam:CreateUser"];
}

fn main() {
    let (ready, tag) = (true, "team");
    let _ = policy! {
        Allow {
            Action: [if ready { "s3:GetObjet" } else { "s3:GetObject" }, ..ready.then_some("PutObject")],
            Resource: "arn:aws:s3:::maps/${aws:PrincipalTag/{tag}}/*",
        }
    };
    let _ = policy! {
        for team in ["red", "blue"] {
            let name = team.to_uppercase();
            Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::maps/${team}/*" }
        }
    };
    let _ = policy! { Allow { Action: [..s3::READ], Resource: "*" } };
    let _ = policy! {
        #![ensure(never("s3:DeleteObject"))]
        Allow { Action: "s3:*", Resource: "*" }
        Deny { Action: ["s3:DeleteBucket", ..ready.then_some("s3:DeleteObject")], Resource: "*" }
    };
    let _ = policy! {
        #![kind(s3_bucket)]
        Allow {
            Principal: { AWS: if ready { "*" } else { "111122223333" } },
            Action: "s3:GetObject",
            Resource: [
                if ready { "arn:aws:s3:::maps/*" } else { "maps/*" },
                iam_policy::Pattern::new("arn:aws:s3:::maps/{tag}/*"),
            ],
        }
    };
    let _ = policy! {
        Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::maps/{aws:username}/*", Condition: { "Fn::If": [] } }
    };
    let _ = policy! { ..["s3:GetObject"] };
}
