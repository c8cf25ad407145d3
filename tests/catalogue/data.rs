//! Looking up actions.

use iam_policy::catalogue::{self, AccessLevel};

#[test]
fn an_action_has_its_facts() {
    let action = catalogue::action("S3:listbucket").unwrap();
    assert_eq!((action.name(), action.service()), ("s3:ListBucket", "s3"));
    assert_eq!(action.access_level(), AccessLevel::List);
    let bucket = action.resource_types().find(|kind| kind.name() == "bucket").unwrap();
    assert_eq!(Vec::from_iter(bucket.arn_formats()), ["arn:${Partition}:s3:::${BucketName}"]);
    assert!(action.condition_keys().any(|key| key == "s3:prefix"));
    let of_type = catalogue::action("iam:GetRole").unwrap();
    assert!(of_type.condition_keys().any(|key| key == "iam:ResourceTag/${TagKey}"));
    let level = catalogue::action("iam:PutRolePolicy").unwrap().access_level();
    assert_eq!(level, AccessLevel::PermissionsManagement);
    for name in ["", "s3", "s3:", "s3:Get", "s3:Get*", "s3:GetObject\tRead", "zzz:Z", "é:é"] {
        assert_eq!(catalogue::action(name), None, "{name}");
    }
}

#[test]
fn expansion_agrees_with_a_plain_filter() {
    let all: Vec<&str> = catalogue::expand("*").map(|action| action.name()).collect();
    let check = |pattern: &str, keep: &dyn Fn(&str) -> bool| {
        let found: Vec<&str> = catalogue::expand(pattern).map(|action| action.name()).collect();
        let expected: Vec<&str> = all.iter().copied().filter(|name| keep(name)).collect();
        assert!(!found.is_empty() && found == expected, "{pattern}");
    };
    check("*:*", &|_| true);
    check("s3:*", &|name| name.starts_with("s3:"));
    check("EC2:describe*", &|name| name.starts_with("ec2:Describe"));
    check("s?s:*", &|name| name.starts_with('s') && name.get(2..4) == Some("s:"));
    check("iam:*Role", &|name| name.starts_with("iam:") && name.ends_with("Role"));
    check("s3:GetObject", &|name| name == "s3:GetObject");
    let of_levels = |service| {
        AccessLevel::ALL.iter().flat_map(move |&level| catalogue::with_access_level(service, level))
    };
    assert_eq!(catalogue::services().flat_map(of_levels).count(), all.len());
}
