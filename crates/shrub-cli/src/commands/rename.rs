use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use shrub_config::Project;
use shrub_ide::{FileEdits, Files, Location, Renaming, Workspace};
use shrub_syntax::{ColumnUnit, Position, TextEdit};

use super::outcome::Destination;
use crate::files::{Source, from_working_folder};
use crate::report::{Report, Status};
use crate::terminal::Printer;
use crate::wording::counted;

/// Rename a variable, function, class or member wherever it is used
#[derive(clap::Args)]
#[command(after_help = "Shows a diff, unless --write is given. Exits 1 if the rename is refused.

Examples:
  shrub rename garden.rhm:12:5 bed_count
  shrub rename --write --unsure keep garden.rhm:30:10 water")]
pub(super) struct Rename {
    /// Any place where the name stands. Lines and columns count from 1
    #[arg(value_name = "FILE:LINE:COLUMN")]
    place: Place,

    /// The new name
    #[arg(allow_hyphen_values = true)]
    new: String,

    /// Change the files
    #[arg(long)]
    write: bool,

    /// What to do about the places that may or may not mean the same thing
    #[arg(long, value_enum, value_name = "ACTION", default_value_t = Unsure::Refuse)]
    unsure: Unsure,

    /// The folder to look for uses in [default: the nearest above FILE with a `shrub.toml` or a `.git`, or else the
    /// working folder if FILE is under it, or else that of FILE]
    #[arg(long, value_name = "FOLDER")]
    root: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Unsure {
    /// List them, and change nothing
    Refuse,
    /// Rename them too
    Rename,
    /// Leave them as they are
    Keep,
}

#[derive(Clone)]
struct Place {
    path: PathBuf,
    position: Position,
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Place, Self::Err> {
        let mut parts = text.rsplitn(3, ':');
        let mut number = || Some(parts.next()?.parse::<NonZeroU32>().ok()?.get() - 1);
        match (number(), number(), parts.next()) {
            (Some(column), Some(line), Some(path)) => {
                Ok(Place { path: path.into(), position: Position { line, column } })
            }
            _ => Err("it must be a file, a line and a column, as in `garden.rhm:12:5`"),
        }
    }
}

impl Rename {
    pub(super) fn run(self) -> Status {
        let (report, summary) = match self.find().and_then(|renaming| self.deliver(&renaming)) {
            Ok(done) => done,
            Err(report) => return Printer::only(report),
        };
        let mut printer = Printer::new();
        printer.print(report);
        printer.summary(&summary);
        printer.finish()
    }

    fn find(&self) -> Result<Renaming, Report> {
        let Place { path, position } = &self.place;
        let name = path.display();
        // This says what is wrong with a file that cannot be read, or with its `shrub.toml`.
        Source::of_file(path).map_err(Report::failure)?;
        let absolute = resolved(path)?;
        let project = Project::default();
        project.add_root(&self.root(&absolute)?);
        let file = project.file(&absolute).filter(|file| file.has_names()).ok_or_else(|| {
            let advice = "`shrub rewrite OLD NEW` renames by spelling";
            Report::failure(format!("{name}: its language has no known bindings; {advice}"))
        })?;
        let lines = file.document().lines();
        let offset = lines.offset(*position, ColumnUnit::Char);
        if lines.position(offset, ColumnUnit::Char) != *position {
            return Err(Report::failure(format!(
                "{name}: there is no column {} in line {}",
                position.column + 1,
                position.line + 1
            )));
        }
        Workspace::new(&project).rename(&file, offset, &self.new).map_err(|refusal| {
            let at = refusal.location.as_ref().map(|location| format!(", at {}", shown(location)));
            refused(format!("{}{}", refusal.reason, at.unwrap_or_default()))
        })
    }

    fn root(&self, file: &Path) -> Result<PathBuf, Report> {
        if let Some(root) = &self.root {
            let is_folder = |root: &PathBuf| root.is_dir();
            return Some(resolved(root)?)
                .filter(is_folder)
                .ok_or_else(|| Report::failure(format!("{}: it is no folder", root.display())));
        }
        let working = resolved(Path::new(".")).ok().filter(|working| file.starts_with(working));
        Ok(Project::root_above(file)
            .or(working.as_deref())
            .or(file.parent())
            .unwrap_or(file)
            .into())
    }

    /// Shows or writes the changes. Gives the report and its summary.
    fn deliver(&self, renaming: &Renaming) -> Result<(Report, String), Report> {
        if self.unsure == Unsure::Refuse && !renaming.unsure.is_empty() {
            let places = counted(renaming.unsure.len(), "place");
            let mut report = refused(format!(
                "{places} may or may not mean the same thing; decide with `--unsure rename` or `--unsure keep`"
            ));
            renaming.unsure.iter().for_each(|place| report.note(shown(place)));
            return Err(report);
        }
        // Every file is read before any is written, since half a rename breaks a program.
        let mut changes = Vec::new();
        for FileEdits { file, sure, all, .. } in &renaming.files {
            let source =
                Source::of_file(&from_working_folder(file.path())).map_err(Report::failure)?;
            let edits = if self.unsure == Unsure::Keep { sure } else { all };
            let new =
                TextEdit::apply_all(&source.text, edits).filter(|_| source.text == file.text());
            let new = new.ok_or_else(|| {
                Report::failure(format!("{}: it has changed since it was read", source.file.name))
            })?;
            changes.extend((new != source.text).then_some((source, new)));
        }
        let mut report = Report::default();
        let destination = if self.write { Destination::InPlace } else { Destination::Diff };
        for (index, (source, new)) in changes.iter().enumerate() {
            destination.deliver(&source.file, &source.text, new, &mut report);
            if report.status == Status::Failure {
                for (written, new) in &changes[..index] {
                    destination.deliver(&written.file, new, &written.text, &mut report);
                }
                return Err(report);
            }
        }
        let files = counted(changes.len(), "file");
        Ok((
            report,
            if self.write {
                format!("{files} changed")
            } else {
                format!("{files} to change; --write applies the rename")
            },
        ))
    }
}

fn resolved(path: &Path) -> Result<PathBuf, Report> {
    path.canonicalize().map_err(|error| Report::failure(format!("{}: {error}", path.display())))
}

fn refused(message: String) -> Report {
    Report { status: Status::Findings, ..Report::failure(message) }
}

fn shown(location: &Location) -> String {
    let (line, column) = location.line_and_column();
    format!("{}:{line}:{column}", from_working_folder(location.file.path()).display())
}
