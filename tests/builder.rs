//! The builders and getters.

use std::collections::HashSet;
use std::net::Ipv6Addr;
use std::time::{Duration, UNIX_EPOCH};

use iam_policy::{
    ConditionOperator, Effect, Error, Finding, Intrinsic, Literal, Operator, Pattern, Policy,
    Principal, PrincipalType, SetOperator, Statement, StatementBuilder, Version,
};

fn deny_all() -> StatementBuilder {
    Statement::deny().action(Pattern::ALL).resource(Pattern::ALL)
}

fn fault(builder: StatementBuilder) -> String {
    builder
        .build()
        .map_or_else(|error| error.pointer().to_owned(), |statement| format!("built {statement}"))
}

#[test]
fn one_value_is_bare_and_statements_are_a_list() {
    let statement = Statement::allow()
        .principals([
            Principal::aws("111122223333"),
            Principal::service("sns.amazonaws.com"),
            Principal::ALL_AWS,
        ])
        .not_actions(["sqs:DeleteQueue"])
        .resources(vec![String::from("arn:aws:sqs:*:*:a")])
        .resource("arn:aws:sqs:*:*:b");
    let policy = Policy::builder().id("q").statement(statement.build().unwrap()).build().unwrap();
    let expected = concat!(
        r#"{"Version":"2012-10-17","Id":"q","Statement":[{"Effect":"Allow","#,
        r#""Principal":{"AWS":["111122223333","*"],"Service":"sns.amazonaws.com"},"#,
        r#""NotAction":"sqs:DeleteQueue","Resource":["arn:aws:sqs:*:*:a","arn:aws:sqs:*:*:b"]}]}"#,
    );
    assert_eq!(policy.to_json(), expected);
}

#[test]
fn each_spelling_of_everyone_is_kept_apart() {
    let forms =
        [Principal::ALL, Principal::ALL_AWS, Principal::ALL_SERVICES, Principal::ALL_FEDERATED];
    let written = [r#""*""#, r#"{"AWS":"*"}"#, r#"{"Service":"*"}"#, r#"{"Federated":"*"}"#];
    for (principal, written) in forms.into_iter().zip(written) {
        let statement = deny_all().principal(principal.clone()).build().unwrap();
        assert!(statement.to_json().contains(&format!(r#""Principal":{written}"#)), "{statement}");
        assert_eq!(statement.principals(), [principal]);
    }
}

#[test]
fn condition_values_are_typed() {
    let statement = deny_all()
        .condition(Operator::Bool.if_exists(), "aws:SecureTransport", false)
        .condition(Operator::NumericLessThan, "s3:TlsVersion", 1.2)
        .condition(Operator::NumericLessThan, "aws:MultiFactorAuthAge", 3600)
        .condition(Operator::NotIpAddress, "aws:SourceIp", Ipv6Addr::LOCALHOST)
        .condition(
            Operator::DateGreaterThan,
            "aws:CurrentTime",
            UNIX_EPOCH + Duration::from_millis(1_709_251_199_500),
        )
        .build()
        .unwrap();
    let expected = concat!(
        r#""Condition":{"BoolIfExists":{"aws:SecureTransport":false},"#,
        r#""NumericLessThan":{"s3:TlsVersion":1.2,"aws:MultiFactorAuthAge":3600},"NotIpAddress":{"aws:SourceIp":"::1"},"#,
        r#""DateGreaterThan":{"aws:CurrentTime":"2024-02-29T23:59:59.5Z"}}}"#,
    );
    assert!(statement.to_json().ends_with(expected), "{statement}");
    assert_eq!(deny_all().conditions(statement.conditions()).build().unwrap(), statement);
}

#[test]
fn every_operator_reads_back_from_its_name() {
    assert_eq!(Operator::ALL.len(), 27);
    for &base in Operator::ALL {
        for operator in
            [base.into(), base.for_all_values(), base.for_any_value().if_exists(), base.if_exists()]
        {
            let read = operator.to_string().parse::<ConditionOperator>().ok();
            assert_eq!(
                read,
                Some(operator).filter(|_| base != Operator::Null || !operator.has_if_exists())
            );
        }
    }
    assert_eq!(Operator::Bool.for_any_value().set_operator(), Some(SetOperator::ForAnyValue));
}

#[test]
fn faults_of_grammar_are_refused() {
    let twice = deny_all().condition(Operator::StringEquals, "aws:username", "a").condition(
        Operator::StringEquals,
        "aws:username",
        "b",
    );
    assert_eq!(fault(twice), "/Condition/StringEquals/aws:username");
    assert_eq!(fault(deny_all().not_action("s3:*")), "/NotAction");
    assert_eq!(fault(deny_all().not_resource("*")), "/NotResource");
    assert_eq!(
        fault(deny_all().not_principal(Principal::ALL_AWS).principal(Principal::ALL_AWS)),
        "/Principal"
    );
    assert_eq!(
        fault(deny_all().principals([Principal::ALL, Principal::aws("111122223333")])),
        "/Principal"
    );
    assert_eq!(
        fault(deny_all().principals([Principal::aws("111122223333"), Principal::ALL])),
        "/Principal"
    );
    assert_eq!(
        fault(deny_all().condition(Operator::Null.if_exists(), "aws:username", true)),
        "/Condition/NullIfExists"
    );
    assert_eq!(
        fault(deny_all().condition(Operator::Bool, Intrinsic::reference("Key"), true)),
        "/Condition"
    );
}

#[test]
fn malformed_values_are_refused_and_rules_are_not() {
    let none: [&str; 0] = [];
    assert_eq!(fault(Statement::deny().resource("*")), "");
    assert_eq!(fault(Statement::deny().action("*").not_resources(none)), "/NotResource");
    assert_eq!(fault(deny_all().principals(Vec::<Principal>::new())), "/Principal");
    assert_eq!(
        fault(deny_all().condition_values(Operator::StringEquals, "aws:username", none)),
        "/Condition/StringEquals/aws:username"
    );
    assert_eq!(fault(deny_all().action("GetObject")), "/Action/1");
    assert_eq!(fault(deny_all().resource("my-bucket")), "/Resource/1");
    assert_eq!(
        fault(deny_all().principal(Principal::aws("arn:aws:iam::111122223333:group/g"))),
        "/Principal/AWS"
    );
    assert_eq!(
        fault(deny_all().condition(Operator::IpAddress, "aws:SourceIp", "10.0.0.0/33")),
        "/Condition/IpAddress/aws:SourceIp"
    );
    assert_eq!(
        fault(deny_all().condition(Operator::NumericEquals, "s3:max-keys", f64::NAN)),
        "/Condition/NumericEquals/s3:max-keys"
    );
    assert_eq!(Policy::builder().build().unwrap_err().pointer(), "/Statement");
    assert!(Statement::allow().action("s3:GetObjet").build().is_ok());
}

#[test]
fn a_literal_is_escaped_for_its_place() {
    let statement = Statement::allow()
        .action("s3:GetObject")
        .resource(Literal::new("arn:aws:s3:::docs/*"))
        .build()
        .unwrap();
    assert_eq!(statement.resources(), ["arn:aws:s3:::docs/${*}"]);
    assert_eq!(fault(deny_all().resource(Literal::new("*"))), "/Resource");
    assert_eq!(fault(deny_all().principal(Principal::aws(Literal::new("*")))), "/Principal");
}

#[test]
fn a_value_goes_back_to_its_builder() {
    let text = r#"{"Statement":{"Sid":"A","Effect":"Deny","NotPrincipal":{"AWS":["111122223333"]},"Action":["s3:*"],"Resource":"*"}}"#;
    let policy = Policy::from_json(text).unwrap();
    assert_eq!(policy.to_builder().build().unwrap().to_json(), text);

    let statement = &policy.statements()[0];
    assert_eq!(statement.not_principals(), [Principal::new(PrincipalType::Aws, "111122223333")]);
    let changed = statement
        .to_builder()
        .effect(Effect::Allow)
        .clear_sid()
        .clear_principals()
        .clear_actions()
        .not_action("iam:*");
    let policy = policy
        .to_builder()
        .version(Version::V2008_10_17)
        .clear_statements()
        .statement(changed.build().unwrap());
    assert_eq!(
        policy.build().unwrap().to_json(),
        r#"{"Version":"2008-10-17","Statement":[{"Effect":"Allow","NotAction":"iam:*","Resource":"*"}]}"#,
    );
}

#[test]
fn numbering_skips_the_sids_in_use() {
    let statements =
        [deny_all(), deny_all().sid("2"), deny_all()].map(|builder| builder.build().unwrap());
    let policy = Policy::builder().statements(&statements).number_statements().build().unwrap();
    let sids: Vec<String> =
        policy.statements().iter().map(|statement| statement.sid().unwrap().to_string()).collect();
    assert_eq!(sids, ["1", "2", "3"]);
}

#[test]
fn values_hash_as_they_compare_and_cross_threads() {
    fn shared<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let built = deny_all().build().unwrap();
    let written = iam_policy::statement! { Deny { Action: "*", Resource: "*" } };
    let other = deny_all().sid("Other").build().unwrap();
    assert_eq!(HashSet::from([built, written, other]).len(), 2);
    shared(None::<(Policy, Error, Finding, StatementBuilder)>);
}

#[test]
fn a_key_cannot_be_what_the_reader_takes_for_an_intrinsic() {
    let error =
        deny_all().condition(Operator::StringEquals, "Fn::GetAtt", "a.b").build().unwrap_err();
    assert_eq!(error.rule(), Some("malformed_condition_key"));
}
