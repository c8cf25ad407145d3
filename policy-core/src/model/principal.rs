//! Principals.

use super::{PrincipalType, Value, Values};
use crate::Error;
use crate::collect::CollectVec;
use crate::search::Search;
use crate::wording::Quoted;

/// Someone a resource policy or trust policy speaks of.
///
/// ```
/// use iam_policy::{Principal, PrincipalType};
///
/// let lambda = Principal::service("lambda.amazonaws.com");
/// assert_eq!(lambda.principal_type(), Some(PrincipalType::Service));
/// assert_ne!(Principal::ALL, Principal::ALL_AWS);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Principal {
    pub(crate) principal_type: Option<PrincipalType>,
    pub(crate) id: Value,
}

impl Principal {
    /// The bare `"*"`: everyone, anonymous callers included. It cannot stand beside others.
    pub const ALL: Self = Self { principal_type: None, id: Value::fixed("*") };
    /// `{"AWS": "*"}`, the only form of "everyone" that a trust policy takes.
    pub const ALL_AWS: Self = Self::fixed(PrincipalType::Aws, "*");
    /// `{"Service": "*"}`. AWS refuses it, and `check` says so.
    pub const ALL_SERVICES: Self = Self::fixed(PrincipalType::Service, "*");
    /// `{"Federated": "*"}`. AWS refuses it, and `check` says so.
    pub const ALL_FEDERATED: Self = Self::fixed(PrincipalType::Federated, "*");
    /// Amazon Cognito identity pools.
    pub const COGNITO: Self =
        Self::fixed(PrincipalType::Federated, "cognito-identity.amazonaws.com");
    /// Login with Amazon.
    pub const AMAZON: Self = Self::fixed(PrincipalType::Federated, "www.amazon.com");
    /// Facebook Login.
    pub const FACEBOOK: Self = Self::fixed(PrincipalType::Federated, "graph.facebook.com");
    /// Sign in with Google.
    pub const GOOGLE: Self = Self::fixed(PrincipalType::Federated, "accounts.google.com");

    const fn fixed(principal_type: PrincipalType, id: &'static str) -> Self {
        Self { principal_type: Some(principal_type), id: Value::fixed(id) }
    }

    /// A principal of any type.
    #[must_use]
    pub fn new(principal_type: PrincipalType, id: impl Into<Value>) -> Self {
        Self { principal_type: Some(principal_type), id: id.into() }
    }

    /// An account id, or the ARN of an account, user, role or session.
    #[must_use]
    pub fn aws(id: impl Into<Value>) -> Self {
        Self::new(PrincipalType::Aws, id)
    }

    /// A service, such as `sns.amazonaws.com`.
    #[must_use]
    pub fn service(name: impl Into<Value>) -> Self {
        Self::new(PrincipalType::Service, name)
    }

    /// The ARN of a SAML or OIDC provider, or the host of a built-in one.
    #[must_use]
    pub fn federated(provider: impl Into<Value>) -> Self {
        Self::new(PrincipalType::Federated, provider)
    }

    /// An account's S3 canonical user id.
    #[must_use]
    pub fn canonical_user(id: impl Into<Value>) -> Self {
        Self::new(PrincipalType::CanonicalUser, id)
    }

    /// The type; `None` for [`Principal::ALL`].
    #[must_use]
    pub fn principal_type(&self) -> Option<PrincipalType> {
        self.principal_type
    }

    /// The id, name or ARN.
    #[must_use]
    pub fn id(&self) -> &Value {
        &self.id
    }
}

/// The error for a string other than `*` where the object of types belongs.
pub fn untyped_principal(text: &str) -> Error {
    let principal_type = likely_type(text);
    Error::new(format!("the principal {} needs a type", Quoted(text)))
        .with_help(format!("write `{{ \"{principal_type}\": … }}`; only `\"*\"` stands alone"))
}

fn likely_type(id: &str) -> PrincipalType {
    if id.includes("-provider/") {
        PrincipalType::Federated
    } else if id.includes(".amazonaws.") && !id.starts_with("arn:") {
        PrincipalType::Service
    } else {
        PrincipalType::Aws
    }
}

/// The value of a `Principal` or `NotPrincipal` element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Principals {
    Everyone,
    Typed(Vec<(PrincipalType, Values)>),
    /// Any other bare string. It is malformed, and only the reader makes one.
    Untyped(Value),
    /// Any principals of any types, or `"*"`: the result of an intrinsic. Only an outline has this.
    Unknown(Value),
}

impl Principals {
    pub(crate) fn typed(&self) -> &[(PrincipalType, Values)] {
        match self {
            Self::Everyone | Self::Untyped(_) | Self::Unknown(_) => &[],
            Self::Typed(types) => types,
        }
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = (PrincipalType, &Value)> {
        let mut all = Vec::new();
        match self {
            Self::Untyped(id) => all.push((likely_type(id.text_with_holes()), id)),
            Self::Unknown(id) => all.push((PrincipalType::Aws, id)),
            Self::Everyone | Self::Typed(_) => {}
        }
        for (kind, ids) in self.typed() {
            for id in ids.iter() {
                all.push((*kind, id));
            }
        }
        all.into_iter()
    }

    /// The stand-in for an intrinsic that gives the types, if there is one.
    pub(crate) fn intrinsic(&self) -> Option<&Value> {
        self.typed().iter().find(|(_, ids)| ids.as_stand_in().is_some())?.1.first()
    }

    pub(crate) fn to_vec(&self) -> Vec<Principal> {
        match self {
            Self::Everyone => vec![Principal::ALL],
            _ => self.ids().map(|(kind, id)| Principal::new(kind, id)).collect_vec(),
        }
    }

    /// The ids of one type, added if there are none yet. `None` for the bare `"*"`.
    pub(crate) fn ids_mut(&mut self, kind: PrincipalType) -> Option<&mut Values> {
        let Self::Typed(types) = self else { return None };
        let is_own = |(known, ids): &(_, Values)| *known == kind && ids.as_stand_in().is_none();
        let index = types.iter().position(is_own).unwrap_or_else(|| {
            types.push((kind, Values::EMPTY));
            types.len() - 1
        });
        Some(&mut types[index].1)
    }
}
