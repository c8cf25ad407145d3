//! The generated data files, in memory.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Rows by their first field in lower case, which is the order the library searches in.
#[derive(Default)]
pub struct Table(pub BTreeMap<String, [String; 3]>);

impl Table {
    /// The row with this name, added if it is missing.
    pub fn row(&mut self, name: &str) -> &mut [String; 3] {
        let row = || [name.to_owned(), String::new(), String::new()];
        self.0.entry(name.to_ascii_lowercase()).or_insert_with(row)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&name.to_ascii_lowercase())
    }
}

pub fn items(field: &str, separator: char) -> impl Iterator<Item = &str> {
    field.split(separator).filter(|item| !item.is_empty())
}

/// Adds an item to a field that holds a list, unless it is there.
pub fn add(field: &mut String, separator: char, item: &str) {
    if !items(field, separator).any(|old| old.eq_ignore_ascii_case(item)) {
        field.extend((!field.is_empty()).then_some(separator));
        field.push_str(item);
    }
}

#[derive(Default)]
pub struct Tables {
    pub services: Table,
    pub actions: Table,
    pub action_keys: Table,
    pub resource_types: Table,
    pub keys: Table,
}

impl Tables {
    fn files(&mut self) -> [(&'static str, &mut Table); 5] {
        [
            ("services.txt", &mut self.services),
            ("actions.txt", &mut self.actions),
            ("action-keys.txt", &mut self.action_keys),
            ("resource-types.txt", &mut self.resource_types),
            ("keys.txt", &mut self.keys),
        ]
    }

    /// A file that does not exist yet is an empty table.
    pub fn load(folder: &Path) -> Result<Self> {
        let mut tables = Self::default();
        for (file, table) in tables.files().into_iter().filter(|(f, _)| folder.join(f).exists()) {
            let text = fs::read_to_string(folder.join(file)).context(file)?;
            for line in text.lines() {
                let row = table.row(line.split('\t').next().unwrap_or(line));
                for (field, text) in row.iter_mut().zip(line.split('\t')) {
                    text.clone_into(field);
                }
            }
        }
        Ok(tables)
    }

    pub fn save(&mut self, folder: &Path) -> Result<()> {
        for (file, table) in self.files() {
            let line = |row: &[String; 3]| row.join("\t").trim_end().to_owned() + "\n";
            fs::write(folder.join(file), table.0.values().map(line).collect::<String>())
                .context(file)?;
        }
        Ok(())
    }

    /// Keeps the names of `old` that are gone, so that a policy which compiled still does.
    /// Returns how many names are new, and how many were kept.
    pub fn keep_missing(&mut self, mut old: Self) -> (usize, usize) {
        old.action_keys.0.retain(|action, _| !self.actions.has(action));
        self.action_keys.0.append(&mut old.action_keys.0);
        let (mut added, mut kept) = (0, 0);
        for ((file, new), (_, old)) in self.files().into_iter().zip(old.files()) {
            if file == "action-keys.txt" {
                continue;
            }
            added += new.0.keys().filter(|name| !old.has(name)).count();
            for (name, row) in &old.0 {
                kept += usize::from(!new.has(name));
                // The old spelling stays too: `services!` makes Rust names of it.
                new.0.entry(name.clone()).or_insert_with(|| row.clone())[0].clone_from(&row[0]);
            }
        }
        (added, kept)
    }

    /// Refuses what the library would misread.
    pub fn verify(&mut self) -> Result<()> {
        for (file, table) in self.files() {
            for field in table.0.values().flatten() {
                ensure!(!field.contains(['\t', '\n', '\r']), "{file}: a separator in {field:?}");
                let closed = |part: &str| part.starts_with('{') && part.contains('}');
                ensure!(field.split('$').skip(1).all(closed), "{file}: a broken `${{…}}`: {field}");
            }
        }
        for [action, _, types] in self.actions.0.values() {
            let service = action.split(':').next().unwrap_or(action);
            for name in items(types, ',') {
                let known = self.resource_types.has(&format!("{service}:{name}"));
                ensure!(known, "`{action}` takes the unknown resource type `{name}`");
            }
        }
        for [name, formats, _] in self.resource_types.0.values() {
            let is_arn = |format: &str| {
                format.starts_with("arn:")
                    && format.split(':').count() >= 6
                    && format.matches('{').count() == format.matches("${").count()
            };
            let valid = !formats.is_empty() && items(formats, ' ').all(is_arn);
            ensure!(valid, "`{name}` has the malformed ARN `{formats}`; add a correction");
        }
        for [key, types, _] in self.keys.0.values() {
            for name in items(types, ' ') {
                let known = ["String", "ARN", "Bool", "Numeric", "Date", "IPAddress"];
                let base = name.strip_prefix("ArrayOf").unwrap_or(name);
                ensure!(known.contains(&base), "`{key}` has the unknown type `{name}`");
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refresh_keeps_old_names_and_takes_new_facts() {
        let (mut old, mut new) = (Tables::default(), Tables::default());
        for name in ["a:Gone", "a:Stays"] {
            old.actions.row(name)[1] = "Read".into();
            old.action_keys.row(name)[1] = "a:Key".into();
        }
        new.actions.row("a:STAYS")[1] = "Write".into();
        new.actions.row("a:New")[1] = "List".into();
        assert_eq!(new.keep_missing(old), (1, 1));
        let rows: Vec<String> = new.actions.0.values().map(|row| row.concat()).collect();
        assert_eq!(rows, ["a:GoneRead", "a:NewList", "a:StaysWrite"]);
        assert_eq!(new.action_keys.0.keys().collect::<Vec<_>>(), ["a:gone"]);
    }
}
