//! Runs the `console` blocks of the README and the manual. `$ cat FILE` makes a file, and `$ shrub …` must print
//! what follows: its standard output, and then either all of its standard error or none.

use std::path::{Path, PathBuf};

use crate::Project;

/// One `$` line of a `console` block, with the lines under it.
pub(crate) struct Step {
    pub(crate) command: String,
    pub(crate) shown: String,
}

/// The path and the text of each page.
pub(crate) fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let entries =
        [root.join("docs"), root].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        (path, text)
    };
    paths.filter(|path| path.extension() == Some("md".as_ref())).map(read).collect()
}

/// The content of each fenced block in `language`, from the line end after its fence.
pub(crate) fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language))
}

pub(crate) fn steps(block: &str) -> impl Iterator<Item = Step> {
    block.split("\n$ ").skip(1).map(|step| match step.split_once('\n') {
        Some((command, shown)) => Step { command: command.into(), shown: format!("{shown}\n") },
        None => Step { command: step.into(), shown: String::new() },
    })
}

fn words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, piece) in command.split('\'').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted { words.push(piece) } else { words.extend(piece.split_whitespace()) }
    }
    words
}

#[test]
fn the_examples_print_what_they_show() {
    let (mut commands, mut wrong) = (0, String::new());
    for (path, page) in pages() {
        for block in blocks(&page, "console") {
            let project = Project::new(&[]);
            for Step { command, shown } in steps(block) {
                let run = match &words(&command)[..] {
                    ["cat", name] => {
                        project.write(name, shown);
                        continue;
                    }
                    ["shrub", args @ .., "<", name] => project.filter(args, &project.read(name)),
                    ["shrub", args @ ..] => project.run(args),
                    _ => panic!("cannot run `{command}`"),
                };
                let all = format!("{}{}", run.output, run.messages);
                if shown != all && shown != run.output {
                    wrong += &format!("{}:\n$ {command}\n{all}\n", path.display());
                }
                commands += 1;
            }
        }
    }
    assert!(wrong.is_empty(), "these print something else:\n{wrong}");
    assert!(commands >= 25, "only {commands} commands were found");
}

/// The name by which GitHub links to the heading on `line`.
fn heading_anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?;
    let kept = title.chars().filter(|&mark| mark.is_alphanumeric() || " -_".contains(mark));
    Some(String::from_iter(kept).to_lowercase().replace(' ', "-"))
}

#[test]
fn every_link_leads_somewhere() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        // Code is in an odd number of backticks.
        let prose = String::from_iter(page.split('`').step_by(2));
        let links = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor =
                |text: String| text.lines().filter_map(heading_anchor).any(|own| own == anchor);
            let exists = match anchor {
                "" => target.exists(),
                _ => std::fs::read_to_string(&target).is_ok_and(has_anchor),
            };
            if !exists {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
