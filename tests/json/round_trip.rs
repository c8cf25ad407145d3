use fastrand::Rng;
use iam_policy::{Intrinsic, Kind, Policy, Statement};
use serde_json::{Value, json};

use crate::common;

#[track_caller]
fn assert_writers_agree(policy: &Policy) {
    assert_eq!(policy.to_json(), serde_json::to_string(policy).expect("it serialises"));
    assert_eq!(
        policy.to_json_pretty(),
        serde_json::to_string_pretty(policy).expect("it serialises")
    );
}

#[test]
fn write_then_read_is_the_identity() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1000 {
        let document = common::document(&mut rng, round % 2 == 0);
        let policy = common::read(&document);
        assert_eq!(serde_json::from_str::<Value>(&policy.to_json()).unwrap(), document);
        assert_eq!(Policy::from_json(policy.to_json()).unwrap(), policy);
        assert_eq!(Policy::from_json(policy.to_json_pretty()).unwrap(), policy);
        assert_eq!(serde_json::from_value::<Policy>(document).unwrap(), policy);
        assert_writers_agree(&policy);
        for statement in policy.statements() {
            assert_eq!(&Statement::from_json(statement.to_json()).unwrap(), statement);
        }
    }
}

#[test]
fn any_text_survives_at_any_offset() {
    let mut rng = Rng::with_seed(2);
    let awkward = ['"', '\\', '\n', '\0', '\u{1f}', '\u{7f}', '/', '%', 'é', '😀', '\u{2028}', '1'];
    for _ in 0..2000 {
        let mut character =
            || if rng.u8(..12) == 0 { common::pick(&mut rng, &awkward) } else { 'a' };
        let text: String = std::iter::repeat_with(&mut character).take(27).collect();
        let text: String = text.chars().take(rng.usize(..28)).collect();
        let document = json!({ "Id": text, "Statement": {
            "Effect": "Deny",
            "Resource": [text, { "Fn::Sub": [text, { &text: text }] }],
            "Condition": { "StringEquals": { &text: [text, 1.5] } },
        } });
        let policy = common::read(&document);
        assert_eq!(serde_json::from_str::<Value>(&policy.to_json()).unwrap(), document);
        assert_writers_agree(&policy);
    }
}

#[test]
fn a_document_is_kept_as_written() {
    for statement in [
        r#"[]"#,
        r#"{"Effect":"Allow"}"#,
        r#"{"Effect":"Allow","Principal":{"Service":"ec2.amazonaws.com"},"Action":"sts:AssumeRole"}"#,
        r#"[{"Sid":"","Effect":"Allow","Principal":"*","Action":["s3:*"],"Resource":"*"}]"#,
        r#"{"Effect":"Deny","NotPrincipal":{"AWS":"*"},"NotAction":"a:b","NotResource":["x"]}"#,
        r#"{"Effect":"Allow","Principal":{"Service":"*","Federated":"*","CanonicalUser":"*","AWS":["a-b"]}}"#,
        r#"{"Effect":"Allow","Principal":{},"Action":[],"Resource":[],"Condition":{}}"#,
        r#"{"Effect":"Allow","Condition":{"Null":{},"Bool":{"z":[],"a":true,"b":"true","c":[false,-1]}}}"#,
        r#"{"Sid":{"Ref":"S"},"Effect":"Allow","Resource":{"Fn::Sub":["${z}",{"z":null,"a":[1,true,{}]}]}}"#,
        r#"{"Fn::If":["Prod",{"Effect":"Deny"},{"Ref":"AWS::NoValue"}]}"#,
        r#"[{"Fn::If":["A",{"Effect":"Deny"},{"Effect":"Allow"}]},{"Effect":"Deny"}]"#,
        r#"[{"Fn::If":["A",{"Effect":"Deny"},{"Ref":"AWS::NoValue"}]},{"Fn::If":["A",{"Ref":"AWS::NoValue"},{"Effect":"Allow"}]}]"#,
    ] {
        let text = format!(r#"{{"Statement":{statement}}}"#);
        let policy = Policy::from_json(&text).unwrap();
        assert_eq!(policy.to_json(), text);
        assert_eq!(policy.version(), None);
        assert_writers_agree(&policy);
    }
}

#[test]
fn a_number_keeps_its_spelling() {
    let numbers =
        r#"[1.10,"2 \" 3",-0,1E3,2.0,123456789012345678901234567890,1e-400,111122223333]"#;
    let text = format!(
        r#"{{"Statement":{{"Effect":"Deny","Condition":{{"StringEquals":{{"k9":{numbers}}}}}}}}}"#
    );
    assert_eq!(Policy::from_json(&text).unwrap().to_json(), text);
    let select = r#"{"Fn::Select":[0.0,["a"]]}"#;
    assert_eq!(Intrinsic::from_json(select).unwrap().to_string(), select);
}

#[test]
fn elements_are_written_in_the_usual_order() {
    let text = r#"{"Statement":{"Resource":"*","Action":"*","Effect":"Deny","Sid":"é"},"Id":"x","Version":"2008-10-17"}"#;
    let policy: Policy = text.parse().unwrap();
    let written = r#"{"Version":"2008-10-17","Id":"x","Statement":{"Sid":"é","Effect":"Deny","Action":"*","Resource":"*"}}"#;
    assert_eq!(policy.to_string(), written);
    assert_eq!(String::from(&policy), written);
    assert_eq!(format!("{policy:#}"), policy.to_json_pretty());
    assert_eq!(policy.size(Kind::KmsKey), written.len());
    assert_eq!(policy.size(Kind::Trust), written.len() - 1);
}

#[test]
fn a_statement_alone_keeps_its_template_condition() {
    let text = r#"{"Statement":[{"Fn::If":["A",{"Effect":"Deny"},{"Effect":"Allow"}]}]}"#;
    let policy = Policy::from_json(text).unwrap();
    let written = policy.statements()[1].to_json();
    assert_eq!(written, r#"{"Fn::If":["A",{"Ref":"AWS::NoValue"},{"Effect":"Allow"}]}"#);
    assert_eq!(Statement::from_json(written).unwrap().template_condition(), Some(("A", false)));
    let both = Statement::from_json(r#"{"Fn::If":["A",{"Effect":"Deny"},{"Effect":"Allow"}]}"#);
    assert!(both.unwrap_err().message().contains("two statements"));
}

/// A damaged document is refused with a place, or read as exactly what serde_json sees in it.
#[test]
fn damage_is_never_misread() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..6000 {
        let mut bytes = common::policy(&mut rng, true).to_json().into_bytes();
        let at = rng.usize(..bytes.len());
        let byte = common::pick(&mut rng, b"{}[],:\"\\ \n\0-1e.u/%\xE9\xFF");
        match rng.u8(..4) {
            0 => bytes[at] = byte,
            1 => bytes.insert(at, byte),
            2 => bytes.truncate(at),
            _ => drop(bytes.drain(at..bytes.len().min(at + rng.usize(1..20)))),
        }
        match Policy::from_slice(&bytes) {
            Ok(policy) => {
                let written: Value = serde_json::from_str(&policy.to_json()).unwrap();
                assert_eq!(written, serde_json::from_slice::<Value>(&bytes).unwrap());
                accepted += 1;
            }
            Err(error) => assert!(error.line().is_some() && error.help().is_some(), "{error}"),
        }
    }
    assert!((500..3000).contains(&accepted), "{accepted}");
}
