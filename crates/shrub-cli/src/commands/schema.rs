use crate::report::{Report, Status};
use crate::terminal::Printer;

// Tests in `shrub-config` and `shrub-edit` make these from the types that the files are read into.
pub(super) const CONFIG: &str = include_str!("../../schemas/config.json");
const RULES: &str = include_str!("../../schemas/rules.json");

/// Print the JSON schema of shrub.toml or of rule files, by which an editor completes and checks them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub schema config > shrub.schema.json
  shrub schema rules > rules.schema.json

Then name the schema in the first line of the TOML file:
  #:schema ./rules.schema.json")]
pub(super) struct Schema {
    /// The kind of file
    kind: Kind,
}

#[derive(Clone, clap::ValueEnum)]
enum Kind {
    /// shrub.toml
    Config,
    /// A rule file
    Rules,
}

impl Schema {
    pub(super) fn run(self) -> Status {
        let mut report = Report::default();
        report.print(match self.kind {
            Kind::Config => CONFIG,
            Kind::Rules => RULES,
        });
        Printer::only(report)
    }
}
