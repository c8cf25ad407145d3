// trybuild builds each case in target/tests/trybuild/iam-policy, where these paths start.
use iam_policy::include_policy;

fn main() {
    let _ = include_policy!("policies/missing.json");
    let _ = include_policy!(PATH);
    let _ = include_policy!("../../../../tests/ui/files/faulty.json");
    let _ = include_policy!("../../../../tests/ui/files/trailing_comma.json");
}
