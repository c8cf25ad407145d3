//! What `services!` generates for a service, and under which Rust names.

use std::collections::HashSet;

use super::key::{self, Key};
use super::placeholder::{Piece, REST, pieces};
use super::{AccessLevel, Action, data};
use crate::collect::CollectVec;
use crate::model::HOLE;
use crate::search::Search;
use crate::syntax;
use crate::wording::list;

/// The module for the global condition keys.
const GLOBAL: &str = "aws";

/// One module of `services!`.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    /// The service prefix.
    pub prefix: &'static str,
    /// The product's name; `None` for `aws`, which holds the global keys.
    pub product: Option<&'static str>,
}

/// A condition key or an ARN format: a constant, or a function of its placeholders.
#[derive(Clone, Debug)]
pub struct ModuleItem {
    /// The Rust name.
    pub name: String,
    /// The key's types, or the resource type's name.
    pub about: String,
    /// As the catalogue has it.
    pub format: &'static str,
    /// `format` with a [`HOLE`] for each placeholder.
    pub template: String,
    /// A Rust name for each placeholder.
    pub parameters: Vec<String>,
}

impl Module {
    /// The module for a service prefix, in which `_` may stand for `-`.
    pub fn find(name: &str) -> Option<Self> {
        if name == GLOBAL {
            return Some(Self { prefix: GLOBAL, product: None });
        }
        let prefix = name.replace_char('_', "-");
        let row = data::SERVICES.find(&prefix).filter(|row| row.name == prefix)?;
        let product = if row.field(0).is_empty() { "An AWS service" } else { row.field(0) };
        Some(Self { prefix: row.name, product: Some(product) })
    }

    /// The prefix that an unknown name was probably meant to be.
    pub fn guess(name: &str) -> Option<&'static str> {
        super::suggest::service(&name.replace_char('_', "-"), None)
    }

    /// An action's documentation, in Markdown.
    pub fn describe(action: Action) -> String {
        if !action.is_described() {
            return format!("`{action}`. Its access level is not known, so it is in no list.");
        }
        let takes = match list(action.type_names(), "or", 12) {
            types if types.is_empty() => "It needs `\"Resource\": \"*\"`".to_owned(),
            types => format!("It can be limited to resources of type {types}"),
        };
        format!("`{action}`, of access level {}.\n\n{takes}.", action.access_level())
    }

    /// The Rust name.
    pub fn name(self) -> String {
        self.prefix.replace_char('-', "_")
    }

    /// Each action that has a constant, with its Rust name. A constant can never be renamed, so
    /// an action has none until a source gives its capitals.
    pub fn actions(self) -> Vec<(String, Action)> {
        let actions = super::expand(&format!("{}:*", self.prefix)).filter(|a| a.is_spelt());
        actions.map(|action| (action.operation().replace_char('-', "_"), action)).collect_vec()
    }

    /// Each access level that has a list of actions, with the list's Rust name.
    pub fn lists() -> impl Iterator<Item = (String, AccessLevel)> {
        let levels = AccessLevel::ALL.iter().filter(|&&level| level != AccessLevel::Unknown);
        levels.map(|&level| (snake_case(level.as_str()).to_ascii_uppercase(), level))
    }

    /// The keys with the service's prefix, then those it lists under another.
    pub fn keys(self) -> Vec<ModuleItem> {
        let own = format!("{}:", self.prefix);
        let borrowed =
            key::starting_with("").filter(|key| key.borrowers().any(|name| name == self.prefix));
        let (mut items, mut seen, mut taken) = (Vec::new(), HashSet::new(), HashSet::new());
        for key in key::starting_with(&own).chain(borrowed) {
            if seen.insert(key.name().to_ascii_lowercase()) {
                items.push(key_item(key, &own, &mut taken));
            }
        }
        items
    }

    /// One item for each format of each resource type. A type's later formats are numbered from 2.
    ///
    /// A format that is not wholly known has none, because its parameters would change.
    pub fn arns(self) -> Vec<ModuleItem> {
        let (mut items, mut taken) = (Vec::new(), HashSet::new());
        for resource_type in super::resource_types(self.prefix).filter(|t| t.is_spelt()) {
            for format in resource_type.arn_formats().filter(|format| !format.ends_with(REST)) {
                let name = unique(snake_case(resource_type.name()), &mut taken);
                items.push(ModuleItem::new(name, resource_type.name().to_owned(), format));
            }
        }
        items
    }
}

fn key_item(key: Key, own: &str, taken: &mut HashSet<String>) -> ModuleItem {
    let short = key.name().strip_prefix(own).unwrap_or(key.name());
    let text = |piece| match piece {
        Piece::Text(text) => text,
        Piece::Placeholder(_) => " ",
    };
    let mut name = snake_case(&pieces(short).map(text).collect::<String>());
    if syntax::find(short, b'$').is_none() {
        name.make_ascii_uppercase();
    }
    ModuleItem::new(unique(name, taken), key.types().collect_vec().join(" or "), key.name())
}

impl ModuleItem {
    fn new(name: String, about: String, format: &'static str) -> Self {
        let (mut template, mut parameters, mut taken) = (String::new(), Vec::new(), HashSet::new());
        for piece in pieces(format) {
            match piece {
                Piece::Text(text) => template.push_str(text),
                Piece::Placeholder(name) => {
                    template.push(HOLE);
                    parameters.push(unique(snake_case(name), &mut taken));
                }
            }
        }
        Self { name, about, format, template, parameters }
    }
}

fn unique(name: String, taken: &mut HashSet<String>) -> String {
    let (mut candidate, mut number) = (name.clone(), 1);
    while !taken.insert(candidate.clone()) {
        number += 1;
        candidate = format!("{name}_{number}");
    }
    candidate
}

/// `PrincipalOrgID` gives `principal_org_id`, and `x-amz-acl` gives `x_amz_acl`.
fn snake_case(text: &str) -> String {
    let (bytes, mut out) = (text.as_bytes(), String::new());
    let is_lower = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_lowercase);
    for (index, &byte) in bytes.iter().enumerate().filter(|(_, b)| b.is_ascii_alphanumeric()) {
        let before = index.checked_sub(1).map_or(b' ', |before| bytes[before]);
        // One small letter after capitals is a plural or a version: `ARNs`, `IPv4`.
        let begins_word = is_lower(index + 1) && !b"sv".contains(&bytes[index + 1])
            || is_lower(index + 1) && is_lower(index + 2);
        let boundary = !before.is_ascii_alphanumeric()
            || byte.is_ascii_uppercase() && (!before.is_ascii_uppercase() || begins_word);
        if boundary && !out.is_empty() || out.is_empty() && byte.is_ascii_digit() {
            out.push('_');
        }
        out.push(char::from(byte.to_ascii_lowercase()));
    }
    out
}

/// The text of the `services!` constant that `path` ends in.
///
/// A CamelCase name that the service lacks gives `prefix:Name` too, so that the check reports it.
pub fn constant(path: &[&str]) -> Option<String> {
    let module = |name: &str| Module::find(name.strip_prefix("r#").unwrap_or(name));
    match *path {
        [.., service, "keys", name] => {
            let keys = module(service)?.keys();
            let key = keys.iter().find(|key| key.name == name && key.parameters.is_empty())?;
            Some(key.format.to_owned())
        }
        [.., service, name] => {
            let prefix = module(service).filter(|module| module.product.is_some())?.prefix;
            if name == "ALL" {
                return Some(format!("{prefix}:*"));
            }
            let text = format!("{prefix}:{}", name.replace_char('_', "-"));
            let is_camel_case = name.starts_with(|c: char| c.is_ascii_uppercase())
                && name.contains(|c: char| c.is_ascii_lowercase())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
            let exists = || super::action(&text).is_some_and(|a| a.is_spelt() && a.name() == text);
            (is_camel_case || exists()).then_some(text)
        }
        _ => None,
    }
}

/// The service whose actions of one access level the path names, as `s3::READ` does.
pub fn action_list(path: &[&str]) -> Option<&'static str> {
    let [.., service, name] = path else { return None };
    let is_list = Module::lists().any(|(list, _)| list == *name);
    Some(Module::find(service).filter(|module| is_list && module.product.is_some())?.prefix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_split_at_word_boundaries() {
        for (text, expected) in [
            ("PrincipalOrgID", "principal_org_id"),
            ("PrincipalIsAWSService", "principal_is_aws_service"),
            ("Ec2InstanceSourcePrivateIPv4", "ec2_instance_source_private_ipv4"),
            ("AllowedARNs", "allowed_arns"),
            ("DBUser", "db_user"),
            ("x-amz-acl", "x_amz_acl"),
            ("loadbalancer/app/", "loadbalancer_app"),
            ("CIS Scan Configuration", "cis_scan_configuration"),
        ] {
            assert_eq!(snake_case(text), expected);
        }
    }

    #[test]
    fn what_a_later_source_could_change_has_no_item() {
        for prefix in crate::catalogue::services() {
            let module = Module::find(prefix).unwrap();
            let constants = module.actions();
            for action in crate::catalogue::expand(&format!("{prefix}:*")) {
                let has_constant = constants.iter().any(|(_, other)| *other == action);
                assert_eq!(has_constant, action.is_spelt(), "{action}");
                if !has_constant {
                    assert_eq!(constant(&[&module.name(), action.operation()]), None);
                }
            }
            assert!(module.arns().iter().all(|item| !item.format.contains(REST)), "{prefix}");
        }
    }

    #[test]
    fn a_path_gives_the_text_of_its_constant() {
        for (path, expected) in [
            ("s3::GetObject", Some("s3:GetObject")),
            ("crate::iam::resource_explorer_2::Search", Some("resource-explorer-2:Search")),
            ("s3::GetObjet", Some("s3:GetObjet")),
            ("rds_db::connect", Some("rds-db:connect")),
            ("apigateway::GET", Some("apigateway:GET")),
            ("sqs::ALL", Some("sqs:*")),
            ("aws::keys::SOURCE_ARN", Some("aws:SourceArn")),
            ("s3::keys::X_AMZ_ACL", Some("s3:x-amz-acl")),
            ("sts::keys::SAML_AUD", Some("saml:aud")),
            ("aws::keys::resource_tag", None),
            ("aws::ALL", None),
            ("s3::READ", None),
            ("s3::UNKNOWN", None),
            ("s3::bucket", None),
            ("S3::GetObject", None),
            ("settings::Bucket", None),
            ("GetObject", None),
        ] {
            let segments: Vec<&str> = path.split("::").collect();
            assert_eq!(constant(&segments).as_deref(), expected, "{path}");
        }
    }
}
