//! `shrub lsp` as a process.

#![cfg(unix)]

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn the_server_ends_with_its_editor_though_its_input_stays_open() {
    let shrub = || Command::new(env!("CARGO_BIN_EXE_shrub"));
    let mut editor = shrub().arg("--version").stdout(Stdio::null()).spawn().unwrap();
    editor.wait().unwrap();
    let flag = format!("--clientProcessId={}", editor.id());
    let body =
        format!(r#"{{"id":1,"method":"initialize","params":{{"processId":{}}}}}"#, editor.id());
    let request = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    for (argument, said) in [(flag.as_str(), ""), ("--stdio", &request)] {
        let mut command = shrub();
        command
            .args(["lsp", argument])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut input = server.stdin.take().unwrap();
        input.write_all(said.as_bytes()).unwrap();
        assert_eq!(server.wait_with_output().unwrap().status.code(), Some(1));
    }
}
