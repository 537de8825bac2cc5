//! A corpus in the style of Rhombus, for when no real one is at hand. It is the same on every run.

const FILES: usize = 600;

const WORDS: [&str; 24] = [
    "seed", "root", "leaf", "bark", "row", "soil", "rain", "shade", "height", "crop", "plot",
    "graft", "stem", "bud", "grow", "prune", "water", "plant", "pick", "sort", "count", "find",
    "next", "old",
];

/// Each `N` becomes a name, each `T` a type and each `#` a number.
const DEFINITIONS: [&str; 7] = [
    "// Finds the N that N needs, or else falls back on N.\nfun N(N :: T, ~N: N = #):\n  let N = N.N(N, # + N)\n  if N > #\n  | N(N, \"too tall to pick\")\n  | N ++ [N, N]\n",
    "class T(N :: T, N :: T):\n  nonfinal\n  method N(N) :: T:\n    make(N + N.N,\n         N * #)\n  property N: N.length()\n",
    "fun N(N):\n  match N\n  | []: #false\n  | [N, N, ...]:\n      for List (N in N):\n        skip_when N == #'N\n        N(N)\n  | ~else: error(~who: #'N, \"expected a list of rows\")\n",
    "expr.macro 'N $N:\n              $N\n              ...':\n  'block:\n     def N = $N\n     N.N($N, ...)'\n",
    "check:\n  N(#, #).N\n  ~is {\"N\": #, \"N\": #}\n",
    "def N = N(\n  ~N: #,\n  ~N: fun (N): N - #,\n)\n",
    "fun N(N, N):\n  println(@str{The @N has @(N + #) rings.})\n  N := N && !N\n",
];

/// About 2 MB in files of mixed sizes.
pub(crate) fn generated_files() -> Vec<String> {
    let mut state = 0x2545_F491_4F6C_DD1Du64;
    let mut below = move |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let mut file = |_| {
        let mut text = String::from("#lang rhombus\n");
        for _ in 0..=below(36) {
            let definition = DEFINITIONS[below(DEFINITIONS.len())];
            text.push('\n');
            for (at, c) in definition.char_indices() {
                match c {
                    'N' if below(2) == 0 => text += WORDS[below(WORDS.len())],
                    'N' => {
                        text +=
                            &format!("{}_{}", WORDS[below(WORDS.len())], WORDS[below(WORDS.len())])
                    }
                    'T' => text += ["Tree", "Orchard", "Int", "List", "String"][below(5)],
                    '#' if !definition[at + 1..].starts_with(['f', '\'']) => {
                        text += &below(500).to_string()
                    }
                    _ => text.push(c),
                }
            }
        }
        text
    };
    (0..FILES).map(&mut file).collect()
}
