use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use shrub_config::{FILE_NAME, TEMPLATE};

use super::schema;
use crate::report::{Report, Status};
use crate::terminal::Printer;
use crate::wording::escaped;

const SCHEMA_NAME: &str = "shrub.schema.json";

/// Write a shrub.toml that explains every setting and changes none
#[derive(clap::Args)]
#[command(after_help = "Examples:
  shrub init
  shrub init --schema garden/")]
pub(super) struct Init {
    /// The project's folder [default: .]
    folder: Option<PathBuf>,

    /// Also write shrub.schema.json, by which an editor completes and checks shrub.toml
    #[arg(long)]
    schema: bool,
}

impl Init {
    pub(super) fn run(self) -> Status {
        let mut report = Report::default();
        if let Err(message) = self.write(&mut report) {
            report.fail(message);
        }
        Printer::only(report)
    }

    fn write(&self, report: &mut Report) -> Result<(), String> {
        let folder = self.folder.as_deref().unwrap_or(Path::new(""));
        let (config, schema) = (folder.join(FILE_NAME), folder.join(SCHEMA_NAME));
        let with_directive = format!("#:schema ./{SCHEMA_NAME}\n\n{TEMPLATE}");
        let files: &[(&Path, &str)] = match self.schema {
            true => &[(&config, &with_directive), (&schema, schema::CONFIG)],
            false => &[(&config, TEMPLATE)],
        };
        if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            return Err(format!("{} already exists, so nothing was written", taken.display()));
        }
        for (path, text) in files {
            let name = path.display().to_string();
            create(path, text).map_err(|error| match error.kind() {
                ErrorKind::NotFound => format!("there is no folder {}", folder.display()),
                _ => format!("{name}: {error}"),
            })?;
            report.messages += &format!("wrote {}\n", escaped(&name));
        }
        if let Some(outer) = config_above(folder) {
            let outer = outer.display();
            report.note(format!("the settings in {outer} no longer apply to this folder"));
        }
        Ok(())
    }
}

/// Never replaces a file, and leaves none that is half written.
fn create(path: &Path, text: &str) -> io::Result<()> {
    let written = fs::File::create_new(path)?.write_all(text.as_bytes());
    written.inspect_err(|_| _ = fs::remove_file(path))
}

fn config_above(folder: &Path) -> Option<PathBuf> {
    let folder = folder.join(".").canonicalize().ok()?;
    folder.ancestors().skip(1).map(|above| above.join(FILE_NAME)).find(|path| path.is_file())
}
