//! Runs the `console` blocks of the manual. `$ cat FILE` makes a file, and `$ shrub …` must print what follows.

use crate::Project;

fn words(command: &str) -> Vec<&str> {
    let pieces = command.split('\'').enumerate();
    pieces
        .flat_map(
            |(index, piece)| {
                if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}

#[test]
fn the_examples_print_what_they_show() {
    let mut commands = 0;
    for page in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs")).unwrap() {
        let Ok(page) = std::fs::read_to_string(page.unwrap().path()) else { continue };
        for block in page.split("```console").skip(1) {
            let project = Project::new(&[]);
            for step in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
                let (command, shown) =
                    step.split_once('\n').map_or((step, String::new()), |(command, shown)| {
                        (command, format!("{shown}\n"))
                    });
                let run = match &words(command)[..] {
                    ["cat", name] => {
                        project.write(name, shown);
                        continue;
                    }
                    ["shrub", args @ .., "<", name] => project.filter(args, &project.read(name)),
                    ["shrub", args @ ..] => project.run(args),
                    _ => panic!("cannot run `{command}`"),
                };
                assert_eq!(run.output, shown, "{command}\n{}", run.messages);
                commands += 1;
            }
        }
    }
    assert!(commands >= 5, "only {commands} commands were found");
}
