//! What a failed test prints.

use super::*;

#[test]
fn it_names_the_failed_condition_and_the_missing_keys() {
    let condition = json!({ "Bool": { "aws:SecureTransport": true }, "IpAddress": { "aws:SourceIp": "203.0.113.0/24" } });
    let office = with(when(allow("s3:Get*", "*"), condition), "Sid", json!("Office"));
    let policy = policy(json!([
        allow("sqs:*", "*"),
        office,
        allow("s3:*", "arn:aws:s3:::${aws:username}/*")
    ]));
    let explanation = identity(&policy).explain(&read().context("aws:SecureTransport", false));
    assert_eq!(explanation.missing_keys(), ["aws:SourceIp", "aws:username"]);
    assert!(explanation.is_certain());
    assert_eq!(
        explanation.to_string(),
        "implicitly denied: `s3:GetObject` on `arn:aws:s3:::b/k` with `aws:SecureTransport` = `false`
  no identity policy allows it
  statement 1 (`Office`) of identity policy 0 does not apply: `Bool` tests `aws:SecureTransport` \
against `true`, and the request has `false`; `IpAddress` tests `aws:SourceIp` against \
`203.0.113.0/24`, and the request lacks that key
  statement 2 of identity policy 0 does not apply: it is about other resources
  keys missing from the request: `aws:SourceIp` and `aws:username`"
    );
}

#[test]
fn it_names_the_deciding_statement_or_the_silent_layer() {
    let (all, other, none) =
        (policy(allow("*", "*")), policy(allow("ec2:*", "*")), policy(deny("*", "*")));
    let base = Evaluator::builder().identity(&all);
    for (builder, request, expected) in [
        (base.clone(), read(), "statement 0 of identity policy 0 allows it"),
        (
            base.clone().scp_level([&all, &none]),
            read(),
            "statement 0 of SCP 1 at level 0 denies it",
        ),
        (base.clone().scp_level([&all]).scp_level([&other]), read(), "no SCP at level 1 allows it"),
        (base.clone().boundary(&other), read(), "the permissions boundary does not allow it"),
        (base.clone().session(&other), read(), "no session policy allows it"),
        (
            base,
            Request::new("kms:Decrypt", "arn:aws:kms:eu-west-1:111122223333:key/1"),
            "a key's policy must allow its use, and none was given",
        ),
    ] {
        let text = builder.build().unwrap().explain(&request).to_string();
        assert_eq!(text.lines().nth(1).map(str::trim), Some(expected), "{text}");
    }
}

#[test]
fn it_says_where_aws_is_silent() {
    for (operator, request) in [
        ("StringEquals", read().context("x:k", ["1", "2"])),
        ("StringNotEquals", read().context("x:k", ["2", "3"])),
        ("ForAnyValue:StringEqualsIfExists", read()),
        ("NumericNotEquals", read().context("x:k", "one")),
    ] {
        let policy = policy(when(allow("*", "*"), json!({ operator: { "x:k": "1" } })));
        let explanation = identity(&policy).explain(&request);
        assert_eq!(explanation.decision(), Decision::ImplicitDeny);
        assert!(
            !explanation.is_certain() && explanation.to_string().contains("undefined"),
            "{explanation}"
        );
    }
}
