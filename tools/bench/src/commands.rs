//! Whole processes, pinned to cores, on copies of the files in a scratch folder.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use shrub_bench::Corpus;
use tempfile::TempDir;

use crate::joined;
use crate::timing::{Entrant, ROUNDS, race};

const CHECK: &str = "shrub check";
const FORMAT: &str = "shrub fmt --check";
const SEARCH: &str = "shrub search $f($a,$b)";

const LARGE_FILE: usize = 3_000_000;

/// So many files go in one folder, as in a real project.
const FILES_IN_FOLDER: usize = 12;

/// A corpus on disk.
struct Folder {
    root: TempDir,
    bytes: usize,
}

impl Folder {
    fn new(corpus: &Corpus, copies: usize) -> Folder {
        let root = tempfile::tempdir().unwrap();
        for (index, text) in
            corpus.texts.iter().cycle().take(copies * corpus.texts.len()).enumerate()
        {
            let folder = root.path().join((index / FILES_IN_FOLDER).to_string());
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join(format!("file_{index}.{}", corpus.extension)), text)
                .unwrap();
        }
        Folder { root, bytes: copies * corpus.size() }
    }

    /// Runs `words` in this folder on `cores`. The exit code 1 stands for findings.
    fn run<'a>(&'a self, name: &str, cores: &'a str, words: Vec<String>) -> Entrant<'a> {
        Entrant::new(name, self.bytes, move || {
            let mut command = Command::new("taskset");
            command.args(["--cpu-list", cores]).args(&words).current_dir(self.root.path());
            let status =
                command.stdout(Stdio::null()).stderr(Stdio::null()).status().expect("taskset runs");
            assert!(matches!(status.code(), Some(0 | 1)), "{words:?} ended with {status}");
        })
    }

    fn on_one_core(&self, command: &str) -> Entrant<'_> {
        self.run(command, "0", words(command))
    }
}

fn words(command: &str) -> Vec<String> {
    command.split(' ').chain(["."]).map(String::from).collect()
}

/// Without its tests, some of which are malformed on purpose.
fn python_library() -> Corpus {
    let ask = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let answer = Command::new("python3").args(["-c", ask]).output().expect("python3 runs").stdout;
    Corpus::read(
        Path::new(&String::from_utf8(answer).unwrap()),
        "py",
        &["site-packages", "test", "tests"],
    )
}

pub(crate) fn beside_peers(corpus: &Corpus, peers: &[String]) {
    let (rhombus, python) = (Folder::new(corpus, 1), Folder::new(&python_library(), 1));
    println!("  (the peers read {:.1} MB of Python)", python.bytes as f64 / 1e6);
    let ruff = python.on_one_core("ruff format --check --no-cache");
    race(ROUNDS, &[ruff, rhombus.on_one_core(CHECK), rhombus.on_one_core(FORMAT)]);
    race(
        ROUNDS,
        &[
            python.on_one_core("ast-grep run --lang python --pattern $F($A,$B)"),
            rhombus.on_one_core(SEARCH),
            rhombus.on_one_core("shrub search --match terms $f($a,$b)"),
        ],
    );
    for peer in peers {
        let script = peer.replace("{}", &rhombus.root.path().to_string_lossy());
        let peer = rhombus.run("your peer", "0", vec!["sh".into(), "-c".into(), script]);
        race(3, &[peer, rhombus.on_one_core(CHECK), rhombus.on_one_core("shrub parse")]);
    }
}

/// Formats one file of 3 MB from standard input, on one core.
pub(crate) fn on_one_large_file(corpus: &Corpus) {
    let folder = tempfile::tempdir().unwrap();
    let piped = |command: &'static str, name: &str, text: String| {
        let path = folder.path().join(name);
        std::fs::write(&path, &text).unwrap();
        Entrant::new(command, text.len(), move || {
            let mut pinned = Command::new("taskset");
            pinned.args(["--cpu-list", "0"]).args(command.split(' '));
            pinned.stdin(File::open(&path).unwrap()).stdout(Stdio::null());
            assert!(pinned.status().expect("taskset runs").success(), "`{command}` failed");
        })
    };
    let mut python = String::new();
    for text in python_library().texts {
        if python.len() < LARGE_FILE {
            python.extend([&text, "\n"]);
        }
    }
    let ruff = piped("ruff format --no-cache -", "large.py", python);
    let shrub = piped("shrub fmt --notation shrubbery -", "large.rhm", joined(corpus, LARGE_FILE));
    race(ROUNDS, &[ruff, shrub]);
}

pub(crate) fn on_two_cores(corpus: &Corpus) {
    let folder = Folder::new(corpus, 10);
    for command in [CHECK, FORMAT, SEARCH] {
        race(
            ROUNDS,
            &[folder.on_one_core(command), folder.run("on two cores", "0,1", words(command))],
        );
    }
}
