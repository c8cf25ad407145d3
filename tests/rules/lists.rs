//! What the lists of rules promise.

use iam_policy::__private::{rule_lists, rules};
use iam_policy::Level;

#[test]
fn a_rule_refers_only_to_rules_that_are_linked_with_it() {
    let lists = rule_lists();
    for (index, list) in lists.iter().enumerate() {
        for rule in *list {
            for other in rule.overlap.hidden_by.iter().chain(rule.overlap.supersedes) {
                let is_linked = lists[..=index].iter().any(|list| list.contains(other));
                assert!(is_linked, "{rule:?} refers to {other:?}, which is in a later list");
            }
        }
    }
}

#[test]
fn a_rule_that_hides_values_is_hidden_only_by_others_that_do() {
    for rule in rules().filter(|rule| rule.overlap.hides_value) {
        for other in rule.overlap.hidden_by {
            assert!(other.overlap.hides_value, "{rule:?} runs before {other:?}");
        }
    }
}

#[test]
fn the_check_at_run_time_has_every_offline_error_and_hides_the_same_values() {
    let [malformed, rechecked, by_kind, offline, catalogue] = rule_lists();
    for rule in malformed {
        assert_eq!(rule.level, Level::Error, "{rule:?}");
    }
    for rule in rechecked {
        assert!(rule.level == Level::Error || rule.overlap.hides_value, "{rule:?} is for OFFLINE");
    }
    for rule in by_kind {
        assert!(rule.level == Level::Error && !rule.overlap.hides_value, "{rule:?}");
    }
    for rule in offline {
        assert!(
            rule.level < Level::Error && !rule.overlap.hides_value,
            "{rule:?} is for RECHECKED"
        );
    }
    for rule in catalogue {
        assert!(!rule.overlap.hides_value, "{rule:?} would hide values at compile time only");
    }
}
