//! The names that `known` declares.

use crate::model::{HOLE, Site};
use crate::search::Search;
use crate::syntax::{self, glob};
use crate::wording::{Quoted, is_invisible, nearest_within};
use crate::{Error, catalogue};

/// Each name that the catalogue lacks is compared with each of these.
const MOST_NAMES: usize = 1024;
const LONGEST_NAME: usize = 256;

/// Actions, services and condition keys that the catalogue lacks, but that the author vouches for.
#[derive(Clone, Debug, Default)]
pub struct KnownNames {
    names: Vec<KnownName>,
    other_services: Vec<String>,
}

#[derive(Clone, Debug)]
struct KnownName {
    /// The statement that it holds for, or `None` for all.
    statement: Option<usize>,
    text: String,
    pattern: Vec<u8>,
}

impl KnownNames {
    /// Declares `name` for the statement with this index, or for the policy.
    pub fn add(&mut self, statement: Option<usize>, name: &str) -> Result<(), Error> {
        if let Some(why) = fault(name) {
            let help =
                "write an action or a key as `prefix:Name`, or a whole service as `prefix:*`";
            return Err(
                Error::new(format!("{} cannot be `known`: {why}", Quoted(name))).with_help(help)
            );
        } else if self.names.len() == MOST_NAMES {
            let error = Error::new(format!("`known` takes at most {MOST_NAMES} names"));
            return Err(error.with_help("declare a whole service as `prefix:*`"));
        }
        self.names.push(KnownName {
            statement,
            text: name.to_owned(),
            pattern: glob::action(name),
        });
        let prefix =
            syntax::cut(name, b':').map_or(name, |(prefix, _)| prefix).to_ascii_lowercase();
        if catalogue::service(&prefix).is_none() && !self.other_services.contains(&prefix) {
            self.other_services.push(prefix);
        }
        Ok(())
    }

    /// The declared prefixes that are no service of AWS's, such as an S3-compatible server's `admin`.
    pub fn other_services(&self) -> &[String] {
        &self.other_services
    }

    /// What a running program keeps of the declarations. It needs no catalogue.
    pub(super) fn of_other_services(prefixes: &[&str]) -> Self {
        let other_services = prefixes.iter().map(|&prefix| prefix.to_owned()).collect();
        Self { names: Vec::new(), other_services }
    }

    /// Whether `name` has a form that can be declared.
    pub(super) fn takes(name: &str) -> bool {
        fault(name).is_none()
    }

    /// The names that hold at `site`.
    pub(super) fn in_force(&self, site: Site) -> NamesInForce<'_> {
        NamesInForce(self, site)
    }
}

/// The declared names that hold at one site.
#[derive(Clone, Copy)]
pub(crate) struct NamesInForce<'a>(&'a KnownNames, Site);

impl<'a> NamesInForce<'a> {
    fn iter(self) -> impl Iterator<Item = &'a KnownName> {
        let Self(KnownNames { names, .. }, site) = self;
        names.iter().filter(move |name| {
            name.statement.is_none_or(|own| matches!(site, Site::In(index, _) if index == own))
        })
    }

    /// Whether `name`, with its wildcards and holes, can stand for a declared name.
    pub(super) fn admits(self, name: &str) -> bool {
        if self.iter().next().is_none() || name.len() > LONGEST_NAME {
            return false;
        }
        let pattern = glob::action(&name.replace_char(HOLE, "*"));
        self.iter().any(|known| glob::overlap(&known.pattern, &pattern))
    }

    /// Whether some declared name has this service prefix.
    pub(super) fn has_prefix(self, prefix: &str) -> bool {
        self.iter().any(|known| {
            syntax::cut(&known.text, b':').is_some_and(|(own, _)| own.eq_ignore_ascii_case(prefix))
        })
    }

    /// Whether `action` is sure to belong to one of the [`KnownNames::other_services`].
    pub(super) fn is_of_other_service(self, action: &str) -> bool {
        syntax::cut(action, b':').is_some_and(|(prefix, _)| {
            self.0.other_services.iter().any(|other| other.eq_ignore_ascii_case(prefix))
        })
    }

    /// The declared name that `name` is likely a slip for.
    pub(super) fn nearest(self, name: &str) -> Option<&'a str> {
        let texts = self.iter().map(|known| known.text.as_str());
        nearest_within(name, 2, &mut texts.filter(|text| !syntax::has_wildcard(text)))
    }
}

fn fault(name: &str) -> Option<&'static str> {
    Some(match syntax::cut(name, b':') {
        _ if name.len() > LONGEST_NAME => "it is longer than 256 bytes",
        _ if name.contains(['{', '}', ',', HOLE]) || name.contains(is_invisible) => {
            "it holds a character that no name has"
        }
        None | Some(("", _)) => "it has no prefix",
        Some((_, "")) => "nothing follows the colon",
        Some((prefix, _)) if syntax::has_wildcard(prefix) => "its prefix holds a wildcard",
        // The name of a tag, which comes after a `/`, may hold spaces.
        _ if name.split('/').next().is_some_and(|start| start.contains(' ')) => "it holds a space",
        Some(_) => return None,
    })
}
