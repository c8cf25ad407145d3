//! S3.

use crate::aws::services::items::is_upload_header;
use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::logic::denies_absent;
use crate::wording::Quoted;
use crate::{Kind, Level, Operator};

pub(crate) static UPLOAD_HEADER_ON_READS: Rule = define(Rule {
    name: "upload_header_on_reads",
    level: Level::Warning,
    reason: "Only uploads have headers for encryption, ACLs and storage classes. A `Deny` of \
             requests that lack one also stops every download, if its actions take those in.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringNotEquals": {"s3:x-amz-server-side-encryption": "aws:kms"}}}"#,
    ),
    check: Check::Statement(upload_header_on_reads),
    overlap: Overlap::NONE,
});

fn upload_header_on_reads(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    // An action that is spelt out is `unsupported_condition_key`'s.
    if let Some(test) = denies_absent(statement, is_upload_header)
        && let Some(site) = statement.covers("s3:GetObject")
        && statement.spells("s3:GetObject").is_none()
    {
        let message =
            format!("downloads have no {}, so this denies them all", Quoted(test.key.text));
        report.add(site, message, "deny only `s3:PutObject`");
    }
}

pub(crate) static EXCLUDED_S3_PREFIX: Rule = define(Rule {
    name: "excluded_s3_prefix",
    level: Level::Warning,
    reason: "Ruling out one `s3:prefix` hides nothing: a listing with a shorter prefix, or with \
             none, shows the same keys.",
    analyzer: &["S3_PREFIX_IN_NEGATIVE_CONTEXT"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::docs", "Condition": {"StringLike": {"s3:prefix": "secret/*"}}}"#,
    ),
    check: Check::Condition(excluded_s3_prefix),
    overlap: Overlap::NONE,
});

fn excluded_s3_prefix(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.name == "s3:prefix"
        && test.operator.base != Operator::Null
        && statement.allows != test.is_positive()
        && test.values.iter().all(|value| !matches!(value.text, "" | "*"))
    {
        report.add(
            test.key.site,
            "a listing with a shorter prefix still shows the keys that this rules out",
            "name the prefixes that may be listed instead",
        );
    }
}
