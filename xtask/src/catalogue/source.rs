//! Reads the package's JSON, and evens out its spellings.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::tables::{Tables, add, items};

/// The package's date and version.
pub fn release(package: &Path) -> Result<(String, String)> {
    let manifest = json(&package.join("package.json"))?;
    let name = text(&manifest, "name")?;
    ensure!(name == super::PACKAGE, "{} holds `{name}`, not the catalogue", package.display());
    let date = text(&manifest, "updatedAt")?.get(..10).context("`updatedAt` is not a date")?;
    Ok((date.to_owned(), text(&manifest, "version")?.to_owned()))
}

pub fn read(package: &Path) -> Result<Tables> {
    let (data, mut tables) = (package.join("data"), Tables::default());
    let names = json(&data.join("serviceNames.json"))?;
    for prefix in strings(&json(&data.join("services.json"))?) {
        text(&names, prefix)?.trim().clone_into(&mut tables.services.row(prefix)[1]);
        service(&data, prefix, &mut tables).with_context(|| format!("service `{prefix}`"))?;
    }
    ensure!(!tables.actions.0.is_empty(), "the package lists no actions");
    Ok(tables)
}

fn service(data: &Path, prefix: &str, tables: &mut Tables) -> Result<()> {
    let entries = |folder: &str| -> Result<Vec<Value>> {
        match json(&data.join(folder).join(format!("{prefix}.json")))? {
            Value::Object(entries) => Ok(entries.into_values().collect()),
            _ => bail!("the file in `{folder}` is not an object"),
        }
    };
    for entry in entries("conditionKeys")? {
        let name = key(text(&entry, "key")?);
        // The global keys have a table of their own.
        if !name.starts_with("aws:") {
            let [_, types, borrowers] = tables.keys.row(&name);
            add(types, ' ', text(&entry, "type")?);
            if !name.starts_with(&format!("{prefix}:")) {
                add(borrowers, ' ', prefix);
            }
        }
    }
    for entry in entries("resourceTypes")? {
        let name = format!("{prefix}:{}", text(&entry, "key")?);
        let [_, formats, keys] = tables.resource_types.row(&name);
        text(&entry, "arn")?.split(',').for_each(|format| add(formats, ' ', format.trim()));
        // EC2 gives a type every key of any action on it. Each action has its own share too.
        let of_request = |name: &str| name == "aws:TagKeys" || name.starts_with("aws:RequestTag/");
        for name in strings(&entry["conditionKeys"]).filter(|k| prefix != "ec2" || !of_request(k)) {
            add(keys, ' ', &key(name));
        }
    }
    for entry in entries("actions")? {
        action(&entry, prefix, tables)?;
    }
    Ok(())
}

fn action(entry: &Value, prefix: &str, tables: &mut Tables) -> Result<()> {
    let name = format!("{prefix}:{}", text(entry, "name")?);
    let level = match text(entry, "accessLevel")? {
        level @ ("List" | "Read" | "Write") => level,
        level if level.contains("Permissions management") => "Permissions",
        level if level.contains("Tagging") => "Tagging",
        level => bail!("`{name}` has the unknown access level `{level}`"),
    };
    let (mut types, mut keys, mut implied) = (String::new(), Vec::new(), String::new());
    let scenarios = entry["scenarios"].as_array().into_iter().flatten();
    for holder in scenarios.chain([entry]) {
        keys.extend(strings(&holder["conditionKeys"]).map(key));
        for resource in holder["resourceTypes"].as_array().into_iter().flatten() {
            let type_name = text(resource, "name")?;
            add(&mut types, ',', type_name);
            keys.extend(strings(&resource["conditionKeys"]).map(key));
            implied += " ";
            implied += &tables.resource_types.row(&format!("{prefix}:{type_name}"))[2];
        }
    }
    keys.sort();
    for key in keys.iter().filter(|key| !items(&implied, ' ').any(|other| other == *key)) {
        add(&mut tables.action_keys.row(&name)[1], ' ', key);
    }
    *tables.actions.row(&name) = [name.clone(), level.to_owned(), types];
    Ok(())
}

/// Writes each way of saying "any name here" as `${…}`.
fn key(name: &str) -> String {
    let stem = ["/<key>", "/tag-key", "/"].iter().find_map(|end| name.strip_suffix(end));
    stem.map_or_else(|| name.to_owned(), |stem| format!("{stem}/${{TagKey}}"))
}

fn json(path: &Path) -> Result<Value> {
    let read = || Ok::<_, anyhow::Error>(serde_json::from_slice(&std::fs::read(path)?)?);
    read().with_context(|| format!("reading {}", path.display()))
}

fn text<'a>(object: &'a Value, field: &str) -> Result<&'a str> {
    object[field].as_str().with_context(|| format!("an entry has no `{field}`"))
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}
