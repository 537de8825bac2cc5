//! The table of operators that a command reads expressions by.

use std::path::Path;

use shrub_enforest::Operators;

use crate::files::SourceFile;

#[derive(clap::Args)]
pub(super) struct TableArgs {
    /// A table of operators in TOML, for formulas and for `shrub enforest`
    #[arg(long, value_name = "FILE", value_parser = |path: &str| shrub_config::load_operators(Path::new(path)))]
    operators: Option<Operators>,
}

impl TableArgs {
    /// The table that the user has named, here or in `shrub.toml`.
    pub(super) fn own<'a>(&'a self, file: &'a SourceFile) -> Option<&'a Operators> {
        self.operators.as_ref().or(file.config.operators.as_ref())
    }

    pub(super) fn operators<'a>(&'a self, file: &'a SourceFile) -> &'a Operators {
        self.own(file).unwrap_or_else(|| Operators::default_for(file.notation))
    }
}
