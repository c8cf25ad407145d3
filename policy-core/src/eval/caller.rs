//! Who makes a request, and whether a `Principal` element names them.

use crate::model::{Principal, PrincipalType, Principals};
use crate::sort::sort;
use crate::syntax::arn::Arn;
use crate::syntax::principal::{self, Identity};

/// Stands in where a request names no account at all.
pub(super) const SOME_ACCOUNT: &str = "000000000000";

/// The condition keys that follow from the caller and the resource's account, in lower case.
pub(crate) const DERIVED_KEYS: [&str; 9] = [
    "aws:principalaccount",
    "aws:principalarn",
    "aws:principalisawsservice",
    "aws:principalservicename",
    "aws:principalservicenameslist",
    "aws:principaltype",
    "aws:resourceaccount",
    "aws:userid",
    "aws:username",
];

/// How closely a `Principal` element names a caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// Its account, which leaves the decision to that account's own policies.
    Account,
    /// The role of which it is a session.
    Role,
    Direct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallerType {
    Anonymous,
    Service,
    /// Someone who signed in with a SAML or OIDC provider.
    Provider,
    /// A canonical user or a CloudFront origin access identity.
    Other,
    Root,
    User,
    Session,
    ServiceLinkedRole,
    FederatedUser,
}

/// One identity in one spelling. Paths are dropped, since a session's ARN lacks its role's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name(PrincipalType, String);

impl Name {
    pub(crate) fn new(principal_type: PrincipalType, id: &str) -> Self {
        let identity = principal::identity(id).filter(|_| principal_type == PrincipalType::Aws);
        let (Some((account, identity)), Some(arn)) = (identity, Arn::parse(id)) else {
            return Self(principal_type, id.to_owned());
        };
        Self::of(arn.partition, account, identity).unwrap_or(Self(principal_type, id.to_owned()))
    }

    fn of(partition: &str, account: &str, identity: Identity<'_>) -> Option<Self> {
        let (service, resource) = match identity {
            Identity::Account => ("iam", "root".to_owned()),
            Identity::User(name) => ("iam", format!("user/{name}")),
            Identity::Role(name) => ("iam", format!("role/{name}")),
            Identity::Session { role, name } => ("sts", format!("assumed-role/{role}/{name}")),
            Identity::FederatedUser(name) => ("sts", format!("federated-user/{name}")),
            Identity::OriginAccess => return None,
        };
        Some(Self(PrincipalType::Aws, format!("arn:{partition}:{service}::{account}:{resource}")))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Caller {
    pub(crate) caller_type: CallerType,
    pub(crate) account: Option<String>,
    /// The names it answers to, closest first.
    names: Vec<(Name, Reach)>,
    pub(super) keys: Vec<(&'static str, String)>,
}

impl Caller {
    fn new(caller_type: CallerType, keys: &[(&'static str, &str)]) -> Self {
        let keys = keys.iter().map(|&(key, value)| (key, value.to_owned())).collect();
        Self { caller_type, account: None, names: Vec::new(), keys }
    }

    pub(super) fn anonymous() -> Self {
        let keys = [
            ("aws:principaltype", "Anonymous"),
            ("aws:principalaccount", "anonymous"),
            ("aws:userid", "anonymous"),
        ];
        Self::new(CallerType::Anonymous, &keys)
    }

    /// `None` if `text` names nobody who can call.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let named = |caller_type, principal_type, keys: &[(&'static str, &str)]| {
            let names = vec![(Name::new(principal_type, text), Reach::Direct)];
            Some(Self { names, ..Self::new(caller_type, keys) })
        };
        let built_in =
            [Principal::COGNITO, Principal::AMAZON, Principal::FACEBOOK, Principal::GOOGLE];
        match principal::identity(text) {
            _ if !crate::syntax::is_fixed(text) => None,
            Some((_, Identity::OriginAccess)) => named(CallerType::Other, PrincipalType::Aws, &[]),
            Some((account, identity)) => Self::in_account(text, account, identity),
            None if text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                named(CallerType::Other, PrincipalType::CanonicalUser, &[])
            }
            None if principal::is_host(text) && built_in.iter().all(|known| known.id != text) => {
                let keys = [
                    ("aws:principalisawsservice", "true"),
                    ("aws:principalservicename", text),
                    ("aws:principalservicenameslist", text),
                ];
                named(CallerType::Service, PrincipalType::Service, &keys)
            }
            None => {
                principal::provider(text)?;
                named(CallerType::Provider, PrincipalType::Federated, &[])
            }
        }
    }

    fn in_account(text: &str, account: &str, identity: Identity<'_>) -> Option<Self> {
        // A bare account id does not say who in the account is calling.
        let arn = Arn::parse(text).filter(|_| crate::syntax::is_digits(account))?;
        let name = |identity| Name::of(arn.partition, account, identity);
        let (mut principal_arn, mut names) =
            (text.to_owned(), vec![(name(identity)?, Reach::Direct)]);
        let (caller_type, word, own_key) = match identity {
            Identity::Account => {
                (CallerType::Root, "Account", Some(("aws:userid", account.into())))
            }
            Identity::User(user) => (CallerType::User, "User", Some(("aws:username", user.into()))),
            Identity::FederatedUser(user) => {
                let id = ("aws:userid", format!("{account}:{user}"));
                (CallerType::FederatedUser, "FederatedUser", Some(id))
            }
            Identity::Role(_) => {
                names[0].1 = Reach::Role;
                let linked = arn.resource.starts_with("role/aws-service-role/");
                let session =
                    if linked { CallerType::ServiceLinkedRole } else { CallerType::Session };
                (session, "AssumedRole", None)
            }
            Identity::Session { role, .. } => {
                let role = name(Identity::Role(role))?;
                principal_arn.clone_from(&role.1);
                names.push((role, Reach::Role));
                (CallerType::Session, "AssumedRole", None)
            }
            Identity::OriginAccess => return None,
        };
        let reach = if caller_type == CallerType::Root { Reach::Direct } else { Reach::Account };
        names.push((name(Identity::Account)?, reach));
        names.push((Name(PrincipalType::Aws, account.to_owned()), reach));
        let mut keys = vec![
            ("aws:principalarn", principal_arn),
            ("aws:principalaccount", account.to_owned()),
            ("aws:principaltype", word.to_owned()),
            ("aws:principalisawsservice", "false".to_owned()),
        ];
        keys.extend(own_key);
        Some(Self { caller_type, account: Some(account.to_owned()), names, keys })
    }
}

/// The entries of a `Principal` or `NotPrincipal` element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Named {
    pub(crate) everyone: bool,
    /// Sorted.
    pub(crate) names: Vec<Name>,
}

impl Named {
    pub(super) fn new(principals: &Principals) -> Self {
        let mut names: Vec<Name> =
            principals.ids().map(|(kind, id)| Name::new(kind, id.sketch())).collect();
        sort(&mut names);
        let mut named = Self { everyone: *principals == Principals::Everyone, names };
        named.everyone |= named.has_star(PrincipalType::Aws);
        named
    }

    pub(crate) fn has(&self, name: &Name) -> bool {
        self.names.binary_search(name).is_ok()
    }

    fn has_star(&self, principal_type: PrincipalType) -> bool {
        self.names.binary_search_by(|name| (name.0, &*name.1).cmp(&(principal_type, "*"))).is_ok()
    }

    fn has_all_like(&self, caller: &Caller) -> bool {
        self.everyone
            || match caller.caller_type {
                CallerType::Service => self.has_star(PrincipalType::Service),
                CallerType::Provider => self.has_star(PrincipalType::Federated),
                _ => false,
            }
    }

    pub(crate) fn reach(&self, caller: &Caller) -> Option<Reach> {
        if self.has_all_like(caller) {
            return Some(Reach::Direct);
        }
        caller.names.iter().find(|(name, _)| self.has(name)).map(|(_, reach)| *reach)
    }

    /// Whether the caller, its role and its account are all listed, as it takes to escape a `Deny`
    /// with `NotPrincipal`.
    pub(super) fn has_whole_chain(&self, caller: &Caller) -> bool {
        let listed = |link| caller.names.iter().any(|(name, at)| *at == link && self.has(name));
        self.has_all_like(caller)
            || (listed(Reach::Direct) && caller.names.iter().all(|(_, link)| listed(*link)))
    }
}
