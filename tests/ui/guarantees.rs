use iam_policy::policy;

fn main() {
    let _ = policy! {
        #![ensure(never("iam:*"), never("s3:Delete*", "arn:aws:s3:::audit/*"))]
        #![ensure(allows("s3:GetObject", "arn:aws:s3:::reports/q1.csv"))]
        #![allow(all)]
        Allow "Roles" { Action: "iam:Get*", Resource: "*" }
        Allow "Objects" { Action: "s3:*Object", Resource: "arn:aws:s3:::*" }
        Deny "Reports" { Action: "s3:Get*", Resource: "arn:aws:s3:::reports/*" }
    };
    let _ = policy! {
        #![ensure(not_public)]
        Allow "Anyone" {
            Principal: "*",
            Action: "s3:GetObject",
            Resource: "arn:aws:s3:::reports/*",
            Condition: { StringEqualsIfExists: { "aws:PrincipalOrgID": "o-a1b2c3d4e5" } },
        }
    };
    let _ = policy! {
        #![ensure(within("../../../../examples/policies/ci.json"))]
        Allow "SignIn" { Action: "ecr:GetAuthorizationToken", Resource: "*" }
        Allow "Push" { Action: "ecr:PutImage", Resource: "arn:aws:ecr:eu-west-1:111122223333:repository/*" }
    };
    let _ = policy! {
        #![kind(scp)]
        #![ensure(never("cloudtrail:DeleteTrail"), never("cloudtrail:StopLogging"))]
        Deny { Action: "cloudtrail:DeleteTrail", Resource: "*" }
    };
    let action = "s3:GetObject";
    let _ = policy! {
        #![ensure(never("iam:*"))]
        Allow "Chosen" { Action: action, Resource: "*" }
    };
    let _ = policy! {
        #![ensure(nevr("iam:*"), allows("s3:GetObject"))]
        Deny { Action: "*", Resource: "*" }
    };
    let _ = policy! {
        #![ensure(never("iam:CreateUsr"), never("iam:Destroy*"), never("iam:*", "admin"))]
        Deny { Action: "*", Resource: "*" }
    };
    let _ = policy! {
        #![ensure(never("s3:DeleteObject", "arn:aws:s3:::audit"), never("sqs:*", "arn:aws:sqs:::orders"))]
        Deny { Action: "*", Resource: "*" }
    };
    let _ = policy! {
        #![kind(scp)]
        #![ensure(allows("ec2:StopInstances", "*"))]
        if action.is_empty() {
            Allow { Action: "s3:*", Resource: "*" }
        }
    };
    let _ = policy! {
        #![kind(scp)]
        #![ensure(within("../../../../examples/policies/ci.json"))]
        Deny { Action: "ec2:*", Resource: "*" }
    };
}
