//! The response of an API Gateway Lambda authorizer: a policy inside a serde struct.

use std::error::Error;

use iam_policy::eval::{Decision, Evaluator, Request};
use iam_policy::{Policy, policy};
use serde::{Deserialize, Serialize};

const STAGE: &str = "arn:aws:execute-api:eu-west-1:111122223333:a1b2c3d4e5/prod";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Response {
    principal_id: String,
    policy_document: Policy,
}

/// API Gateway caches the response for each token, so it covers every route that the user may call.
fn authorize(user: &str, is_admin: bool) -> Result<Response, iam_policy::Error> {
    let policy_document = policy! {
        Allow { Action: "execute-api:Invoke", Resource: "{STAGE}/GET/users/{user}/*" }

        if is_admin {
            Allow { Action: "execute-api:Invoke", Resource: "{STAGE}/*" }
        }
    }?;
    Ok(Response { principal_id: user.to_owned(), policy_document })
}

fn main() -> Result<(), Box<dyn Error>> {
    let json = serde_json::to_string_pretty(&authorize("ana", false)?)?;

    let received: Response = serde_json::from_str(&json)?;
    let gateway = Evaluator::builder().identity(&received.policy_document).build()?;
    let call =
        |route| gateway.decide(&Request::new("execute-api:Invoke", format!("{STAGE}/{route}")));
    assert_eq!(call("GET/users/ana/orders"), Decision::Allow);
    assert_eq!(call("GET/users/ben/orders"), Decision::ImplicitDeny);
    assert_eq!(call("DELETE/users/ana/orders"), Decision::ImplicitDeny);
    assert!(authorize("*", false).is_err());

    println!("{json}");
    Ok(())
}
