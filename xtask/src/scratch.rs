//! A throwaway package that depends on the checkout, for what only the compiler can show.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    /// Makes `target/scratch/NAME`, with `main` as its program.
    pub fn new(name: &str, main: &str) -> Result<Self> {
        let checkout =
            format!("iam-policy = {{ path = {:?} }}", crate::root().display().to_string());
        Self::with_dependency(name, &checkout, main)
    }

    /// As [`Scratch::new`], with this line of a manifest in place of the checkout.
    pub fn with_dependency(name: &str, dependency: &str, main: &str) -> Result<Self> {
        let root = crate::root();
        let folder = root.join("target/scratch").join(name);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\n{dependency}\n",
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        fs::write(folder.join("src/main.rs"), main)?;
        Ok(Self { folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where all such packages are built.
    pub fn target(&self) -> PathBuf {
        self.folder.with_file_name("target")
    }

    /// Cargo, set to run in the package.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", self.target());
        cargo
    }

    /// Runs Cargo in the package, whether or not that succeeds.
    pub fn cargo(&self, arguments: &[&str]) -> Result<Output> {
        self.command(arguments).output().context("starting cargo")
    }

    /// Runs the program, and gives what it prints.
    pub fn run(&self) -> Result<String> {
        let output = self.cargo(&["run", "--quiet"])?;
        let errors: String = String::from_utf8_lossy(&output.stderr).chars().take(8000).collect();
        ensure!(output.status.success(), "{} failed:\n{errors}", self.folder.display());
        Ok(String::from_utf8(output.stdout)?)
    }
}
