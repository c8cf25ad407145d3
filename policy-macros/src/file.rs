//! Policy files read at compile time, for `include_policy!` and `within`.

use std::io::Read;
use std::path::PathBuf;

use iam_policy_core::__private::{Part, Site, decode, locate};
use iam_policy_core::{Finding, Level, Policy};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::diagnostics::Diagnostics;

pub struct PolicyFile {
    /// The path as the user wrote it.
    name: String,
    span: Span,
    text: String,
    pub policy: Policy,
    /// An item that makes the compiler watch the file.
    pub watch: TokenStream,
}

impl PolicyFile {
    /// Reads `name`, a path from the package's root, which is written at `span`.
    pub fn read(name: &str, span: Span, diagnostics: &mut Diagnostics) -> Option<Self> {
        // Past the reader's own limit, so that the reader gives the reason.
        const MOST_BYTES: u64 = 64 << 20;
        let path =
            PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(name);
        let path = std::path::absolute(&path).unwrap_or(path);
        let mut bytes = Vec::new();
        let read = std::fs::File::open(&path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes));
        if let Err(error) = read {
            let cause = match error.kind() {
                std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
                _ => error.to_string(),
            };
            let help = "the path starts at the package's root, the folder that holds `Cargo.toml`";
            diagnostics.error(span, format!("cannot read `{name}`: {cause}"), help);
            return None;
        }
        match Policy::from_slice(&bytes)
            .and_then(|policy| Ok((policy, decode(&bytes)?.into_owned())))
        {
            Ok((policy, text)) => {
                let path = path.to_string_lossy();
                let watch = quote!(
                    const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
                );
                Some(Self { name: name.to_owned(), span, text, policy, watch })
            }
            Err(error) => {
                let position = error.line().zip(error.column());
                let position =
                    position.map_or_else(String::new, |(line, column)| format!(":{line}:{column}"));
                diagnostics.error(
                    span,
                    format!("{name}{position}: {}", error.message()),
                    error.help().unwrap_or_default(),
                );
                None
            }
        }
    }

    /// `file:line:column: ` for each pointer.
    pub fn origins(&self, pointers: &[&str]) -> Vec<String> {
        let origin = |(line, column)| format!("{}:{line}:{column}: ", self.name);
        locate(&self.text, pointers).into_iter().map(origin).collect()
    }

    pub fn report(&self, findings: &[Finding], diagnostics: &mut Diagnostics) {
        let shown: Vec<&Finding> =
            findings.iter().filter(|finding| finding.level() > Level::Note).collect();
        let pointer = |finding: &&Finding| match finding.site() {
            // `#` asks for the member's name rather than its value.
            Site::In(
                _,
                Part::Element(_) | Part::PrincipalType(_) | Part::Operator(_) | Part::Key(..),
            ) => {
                format!("#{}", finding.pointer())
            }
            _ => finding.pointer().to_owned(),
        };
        let pointers: Vec<String> = shown.iter().map(pointer).collect();
        let pointers: Vec<&str> = pointers.iter().map(String::as_str).collect();
        for (finding, origin) in shown.iter().zip(self.origins(&pointers)) {
            diagnostics.finding(self.span.into(), &origin, finding);
        }
    }
}
