//! Searches for text within text, each compiled once.
//!
//! The methods of `str` are generic over their pattern, so every unit of compilation that calls one
//! gets some 3 KB of its own, and a program links them all.

pub(crate) trait Search {
    /// As `contains`.
    fn includes(&self, part: &str) -> bool;
    /// As `split_once`.
    fn split_at_text(&self, separator: &str) -> Option<(&str, &str)>;
    /// As `matches`, counted.
    fn occurrences(&self, part: &str) -> usize;
    /// As `replace`.
    fn replace_char(&self, old: char, new: &str) -> String;
}

impl Search for str {
    #[inline(never)]
    fn includes(&self, part: &str) -> bool {
        self.contains(part)
    }

    #[inline(never)]
    fn split_at_text(&self, separator: &str) -> Option<(&str, &str)> {
        self.split_once(separator)
    }

    #[inline(never)]
    fn occurrences(&self, part: &str) -> usize {
        self.matches(part).count()
    }

    #[inline(never)]
    fn replace_char(&self, old: char, new: &str) -> String {
        self.replace(old, new)
    }
}
