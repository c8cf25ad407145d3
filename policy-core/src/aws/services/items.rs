//! Facts that the rules for one service alone rest on.

use crate::search::Search;

/// DynamoDB's actions that return items, and so send `dynamodb:Select`: see
/// amazondynamodb/latest/developerguide/specifying-conditions.html.
pub(crate) const ITEM_READS: &[&str] =
    &["dynamodb:Query", "dynamodb:Scan", "dynamodb:GetItem", "dynamodb:BatchGetItem"];
/// Those that replace a whole item, whichever attributes they name.
pub(crate) const ITEM_REPLACEMENTS: &[&str] = &["dynamodb:PutItem", "dynamodb:BatchWriteItem"];
/// The other writes. They can return the item, through `dynamodb:ReturnValues`.
pub(crate) const ITEM_CHANGES: &[&str] = &["dynamodb:UpdateItem", "dynamodb:DeleteItem"];

/// Whether the key, in lower case, is a header that S3 takes only on uploads: see
/// AmazonS3/latest/API/API_PutObject.html.
pub(crate) fn is_upload_header(key: &str) -> bool {
    matches!(key, "s3:x-amz-acl" | "s3:x-amz-storage-class")
        || key.starts_with("s3:x-amz-grant-")
        // Downloads repeat a customer's own key.
        || (key.starts_with("s3:x-amz-server-side-encryption") && !key.includes("customer"))
}
