//! Runs the binary as a user would.

mod choosing;
mod formatting;
mod languages;
mod lints;
mod manual;
mod peers;
mod reading;
mod renaming;
mod serving;
mod setting_up;
mod writing;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use expect_test::Expect;

/// A folder of files to run `shrub` in.
struct Project(tempfile::TempDir);

struct Run {
    code: i32,
    output: String,
    messages: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shrub"));
        self.isolate(command.args(args));
        command
    }

    /// Keeps the settings of whoever runs the tests from `command`.
    fn isolate(&self, command: &mut Command) {
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.env("XDG_CONFIG_HOME", self.path(".config")).env("HOME", self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    }

    fn run(&self, args: &[&str]) -> Run {
        self.filter(args, "")
    }

    fn filter(&self, args: &[&str], input: &str) -> Run {
        let mut child = self.command(args).spawn().unwrap();
        // A usage error may end the command before it reads.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let done = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: done.status.code().unwrap(),
            output: text(&done.stdout),
            messages: text(&done.stderr),
        }
    }
}

impl Run {
    fn is(&self, expected: Expect) {
        expected.assert_eq(&format!(
            "exit {}\n{}--- messages\n{}",
            self.code, self.output, self.messages
        ));
    }
}
