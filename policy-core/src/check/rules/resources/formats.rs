//! Each resource's ARN against the formats of its service.

use crate::catalogue::format::{self, Candidate, Format};
use crate::catalogue::{self, suggest};
use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::actions::names::names_undescribed;
use crate::check::rules::dated;
use crate::collect::CollectVec;
use crate::sort::sort_by;
use crate::syntax::arn::Arn;
use crate::wording::{Quoted, did_you_mean, list};
use crate::{Kind, Level};

pub(crate) static ARN_FIELD_MISMATCH: Rule = define(Rule {
    name: "arn_field_mismatch",
    level: Level::Error,
    reason: "The ARN has a Region or an account where this type of resource has none, or \
             lacks one that it has, so it matches nothing. IAM refuses a Region or account on \
             an S3 bucket and a Region on its own resources; the other cases are warnings.",
    analyzer: &[
        "ARN_REGION_NOT_ALLOWED",
        "MISSING_ARN_REGION",
        "ARN_ACCOUNT_NOT_ALLOWED",
        "MISSING_ARN_ACCOUNT",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "iam:GetRole", "Resource": "arn:aws:iam:us-east-1:111122223333:role/Reader"}"#,
    ),
    check: Check::Statement(field_mismatch),
    overlap: Overlap::NONE,
});

/// Why an ARN can name no resource.
pub(crate) enum Misfit {
    /// Its resource part fits this format, but its Region or account does not.
    Fields(&'static Format),
    Resource,
    Service,
}

pub(crate) fn misfit(arn: &Candidate<'_>) -> Option<Misfit> {
    let service = catalogue::service(arn.service);
    let fits_own = |service| format::of_service(service).iter().any(|format| arn.fits(format));
    if service.is_some_and(|service| fits_own(service) || !catalogue::is_described(service)) {
        return None;
    }
    let formats = format::with_service_field(arn.service);
    if formats.is_empty() {
        return service.is_none().then_some(Misfit::Service);
    } else if formats.iter().any(|format| arn.fits(format)) {
        return None;
    }
    let near = formats.iter().filter(|format| arn.fits_resource(format));
    let nearest = near.min_by_key(|format| arn.distance(format));
    Some(nearest.map_or(Misfit::Resource, Misfit::Fields))
}

fn each_misfit(
    statement: &StatementParts<'_>,
    visit: &mut dyn FnMut(&PlacedValue<'_>, &Candidate<'_>, Misfit),
) {
    let fits = |item: &PlacedValue<'_>| {
        item.arn().as_ref().and_then(Candidate::new).is_none_or(|arn| misfit(&arn).is_none())
    };
    if *statement.has_sound_arns.get_or_init(|| statement.resources.iter().all(fits)) {
        return;
    }
    for item in &statement.resources {
        if let Some(arn) = item.arn().as_ref().and_then(Candidate::new)
            && let Some(misfit) = misfit(&arn)
            && !names_undescribed(statement, arn.service)
        {
            visit(item, &arn, misfit);
        }
    }
}

fn field_mismatch(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    each_misfit(statement, &mut |item, candidate, misfit| {
        let (Misfit::Fields(format), Some(arn)) = (misfit, &item.arn()) else { return };
        let in_region = !candidate.fits_region(format);
        let (noun, field) =
            if in_region { ("a Region", arn.region) } else { ("an account", arn.account) };
        let (text, type_name) = (Quoted(item.text), format.type_name);
        // A lone `*` is of no one type.
        let owner = if arn.resource == "*" { arn.service } else { type_name };
        let message = match field {
            "" => format!("{text} lacks {noun}, which `{owner}` ARNs have"),
            _ => format!("{text} has {noun}, which `{owner}` ARNs do not"),
        };
        let refused = !matches!(field, "" | "*")
            && matches!(
                (arn.service, type_name, in_region),
                ("s3", "bucket" | "object", _) | ("iam", _, true)
            );
        let help = match (arn.resource, field) {
            ("*", "") => format!("give it {noun}, or `*` for any"),
            ("*", _) => "leave that field empty".to_owned(),
            _ => format!("the format is `{}`", format.text),
        };
        if refused {
            report.add(item.site, message, dated(report, Some(help)));
        } else {
            report.add_as(Level::Warning, item.site, message, help);
        }
    });
}

pub(crate) static UNKNOWN_ARN_FORMAT: Rule = define(Rule {
    name: "unknown_arn_format",
    level: Level::Warning,
    reason: "The ARN fits none of its service's formats, so it matches nothing. Often a `/` \
             or `:` is missing or swapped, or the word for the type is. It is a note where \
             the ARN may work all the same: it is a request's path, a `*` in the account may take \
             in the word for the type, or a sound ARN beside it only adds to its end.",
    analyzer: &["INVALID_ARN_RESOURCE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "lambda:InvokeFunction", "Resource": "arn:aws:lambda:eu-west-1:111122223333:function/resize"}"#,
    ),
    check: Check::Statement(unknown_format),
    overlap: Overlap::NONE,
});

fn unknown_format(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    each_misfit(statement, &mut |item, arn, misfit| {
        let (text, service) = (Quoted(item.text), Quoted(arn.service));
        let wanted = report.wants_suggestion();
        let is_doubt = matches!(misfit, Misfit::Resource) && may_work(statement, item, arn);
        let (message, help) = match misfit {
            Misfit::Fields(_) => return,
            Misfit::Service if report.known(item.site).has_prefix(arn.service) => return,
            Misfit::Resource => (
                format!("{text} fits no ARN format of {service}"),
                wanted.then(|| expected(statement, item)).flatten(),
            ),
            Misfit::Service => (
                format!("{text} names {service}, which is not a service"),
                wanted.then(|| suggest::service(arn.service, None)).flatten().map(did_you_mean),
            ),
        };
        let level = if is_doubt { Level::Note } else { Level::Warning };
        report.add_as(level, item.site, message, dated(report, help));
    });
}

/// Whether the statement may do what was meant, although `arn` fits no format.
fn may_work(statement: &StatementParts<'_>, item: &PlacedValue<'_>, arn: &Candidate<'_>) -> bool {
    /// Each ARN that fits no format is compared with this many others.
    const MOST_COMPARED: usize = 64;
    // As `stack/shop/*` is, beside `stack/shop`.
    let is_sound_extension = |other: &PlacedValue<'_>| {
        other.text.strip_prefix(item.text).is_some_and(|end| matches!(end, "*" | "/*" | ":*"))
            && other.arn().as_ref().and_then(Candidate::new).is_some_and(|it| misfit(&it).is_none())
    };
    arn.may_be_api_path()
        || format::with_service_field(arn.service)
            .iter()
            .any(|format| arn.fits_across_fields(format))
        || statement.resources.iter().take(MOST_COMPARED).any(is_sound_extension)
}

/// The formats that begin most like the ARN; of those, the ones that the statement's actions take.
fn expected(statement: &StatementParts<'_>, item: &PlacedValue<'_>) -> Option<String> {
    let arn = item.arn()?;
    let mut taken = Vec::new();
    for action in
        statement.actions.iter().take(64).filter_map(|action| catalogue::action(action.text))
    {
        taken.append(&mut action.arn_formats());
    }
    let likeness = |format: &Format| {
        let theirs = Arn::parse(format.text).map_or("", |format| format.resource);
        let pairs = theirs.bytes().zip(arn.resource.bytes());
        let shared = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        (if shared < 4 { 0 } else { shared }, taken.contains(&format.text))
    };
    let formats = format::with_service_field(arn.service);
    let best = formats.iter().map(likeness).max()?;
    let mut texts: Vec<&str> =
        formats.iter().filter(|format| likeness(format) == best).map(|f| f.text).collect_vec();
    sort_by(&mut texts, &|a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
    texts.dedup();
    Some(format!("the format is {}", list(texts, "or", 2)))
}
