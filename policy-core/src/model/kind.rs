//! Where a policy is attached.

use super::keyword::keywords;

keywords! {
    /// Where a policy will be attached. Each kind has its own required elements and size limit.
    ///
    /// ```
    /// use iam_policy::Kind;
    ///
    /// assert_eq!("s3_bucket".parse::<Kind>()?, Kind::S3Bucket);
    /// assert_eq!(Kind::Trust.size_limit(), Some(2048));
    /// # Ok::<(), iam_policy::Error>(())
    /// ```
    #[non_exhaustive]
    Kind, "a kind of policy" {
        /// is a customer managed policy.
        Identity = "identity",
        /// is embedded in a user.
        InlineUser = "inline_user",
        /// is embedded in a group.
        InlineGroup = "inline_group",
        /// is embedded in a role.
        InlineRole = "inline_role",
        /// is a permissions boundary.
        Boundary = "boundary",
        /// is passed to STS to narrow a session.
        Session = "session",
        /// says who may assume a role.
        Trust = "trust",
        /// is any resource policy; the service is inferred from the actions.
        Resource = "resource",
        /// is an S3 bucket policy.
        S3Bucket = "s3_bucket",
        /// is an SQS queue policy.
        SqsQueue = "sqs_queue",
        /// is an SNS topic policy.
        SnsTopic = "sns_topic",
        /// is a KMS key policy.
        KmsKey = "kms_key",
        /// is an ECR repository policy.
        EcrRepository = "ecr_repository",
        /// is a Lambda function policy.
        LambdaFunction = "lambda_function",
        /// is the policy of a Secrets Manager secret.
        Secret = "secret",
        /// is a VPC endpoint policy.
        Endpoint = "endpoint",
        /// is a service control policy.
        Scp = "scp",
        /// is a resource control policy.
        Rcp = "rcp",
    }
}

impl Kind {
    /// AWS's default limit on [`Policy::size`](crate::Policy::size).
    ///
    /// It is `None` for [`Kind::Resource`], where the limit depends on the service.
    #[must_use]
    pub const fn size_limit(self) -> Option<usize> {
        Some(match self {
            Self::InlineUser | Self::Session | Self::Trust => 2048,
            Self::InlineGroup | Self::Rcp => 5120,
            Self::Identity | Self::Boundary => 6144,
            Self::SqsQueue => 8192,
            Self::InlineRole | Self::EcrRepository | Self::Scp => 10_240,
            Self::S3Bucket | Self::LambdaFunction | Self::Secret | Self::Endpoint => 20_480,
            Self::SnsTopic => 30_720,
            Self::KmsKey => 32_768,
            Self::Resource => return None,
        })
    }

    /// Whether the limit counts bytes rather than characters.
    pub(crate) fn counts_bytes(self) -> bool {
        self.is_resource_policy() && !matches!(self, Self::EcrRepository | Self::Secret)
    }

    /// Attached to an identity or a session, so stored by IAM or STS.
    pub(crate) fn is_identity_policy(self) -> bool {
        self.is_identity_grant() || matches!(self, Self::Boundary | Self::Session)
    }

    fn is_identity_grant(self) -> bool {
        matches!(self, Self::Identity | Self::InlineUser | Self::InlineGroup | Self::InlineRole)
    }

    /// Attached to a resource other than a role.
    pub(crate) fn is_resource_policy(self) -> bool {
        self == Self::Resource || self.service().is_some()
    }

    /// Whether an `Allow` grants anything. In the other kinds it only sets a ceiling.
    pub(crate) fn grants(self) -> bool {
        self.is_identity_grant() || self.is_resource_policy() || self == Self::Trust
    }

    pub(crate) fn has_principal(self) -> bool {
        !self.is_identity_policy() && self != Self::Scp
    }

    /// The prefix of the service whose resource holds the policy.
    pub(crate) fn service(self) -> Option<&'static str> {
        Some(match self {
            Self::S3Bucket => "s3",
            Self::SqsQueue => "sqs",
            Self::SnsTopic => "sns",
            Self::KmsKey => "kms",
            Self::EcrRepository => "ecr",
            Self::LambdaFunction => "lambda",
            Self::Secret => "secretsmanager",
            _ => return None,
        })
    }

    /// The kind in a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Self::Identity => "an identity policy",
            Self::InlineUser => "a user's inline policy",
            Self::InlineGroup => "a group's inline policy",
            Self::InlineRole => "a role's inline policy",
            Self::Boundary => "a permissions boundary",
            Self::Session => "a session policy",
            Self::Trust => "a trust policy",
            Self::Resource => "a resource policy",
            Self::S3Bucket => "a bucket policy",
            Self::SqsQueue => "a queue policy",
            Self::SnsTopic => "a topic policy",
            Self::KmsKey => "a key policy",
            Self::EcrRepository => "a repository policy",
            Self::LambdaFunction => "a function policy",
            Self::Secret => "a secret's policy",
            Self::Endpoint => "an endpoint policy",
            Self::Scp => "an SCP",
            Self::Rcp => "an RCP",
        }
    }
}
