//! The findings of a project's rules, which are sought again only around what has changed.

use std::iter::zip;
use std::sync::Arc;

use shrub_config::Config;
use shrub_edit::Rule;
use shrub_rhombus::Languages;
use shrub_syntax::{Document, TextRange, TextSize};

use crate::cuts::Cuts;
use crate::excerpt::Excerpt;

/// The findings in one version of a document.
pub(crate) struct Lints {
    config: Arc<Config>,
    document: Document,
    /// With what the whole document declares, so that an excerpt reads as it does in its place.
    pub(crate) languages: Arc<Languages>,
    pub(crate) all: Vec<Lint>,
}

pub(crate) struct Lint {
    /// It can be applied to an excerpt.
    pub(crate) rule: Rule,
    /// In order, each with its message.
    pub(crate) findings: Vec<(TextRange, String)>,
}

impl Lints {
    pub(crate) fn new(config: &Arc<Config>, document: &Document) -> Lints {
        let languages = Arc::new(config.languages.as_in(document));
        let lint = |rule: &Rule| {
            let rule = rule.clone().in_language(languages.clone());
            Lint { findings: rule.findings(document).unwrap_or_default(), rule }
        };
        let all = config.rules.iter().map(lint).collect();
        Lints { config: config.clone(), document: document.clone(), languages, all }
    }

    /// As [`Lints::new`], for a later version.
    pub(crate) fn updated(mut self, config: &Arc<Config>, document: &Document) -> Lints {
        if !Arc::ptr_eq(config, &self.config) || document.notation() != self.document.notation() {
            return Lints::new(config, document);
        }
        let Some(change) = Change::between(self.document.text(), document.text()) else {
            return self;
        };
        let shared = change.shared(&self.document, document);
        // An ignore comment is in the run before the one that it is about.
        let (stale, seen) = (shared.around(change.new, 1), shared.around(change.new, 2));
        if !Excerpt::is_worthwhile(document, seen)
            || !self.languages.is_for(&config.languages, document)
        {
            return Lints::new(config, document);
        }
        let [old, new] = [
            Excerpt::exactly(&self.document, &shared.heads, change.before(seen)),
            Excerpt::exactly(document, &shared.heads, seen),
        ];
        if !self.languages.declare_alike(&old.document, &new.document) {
            return Lints::new(config, document);
        }
        for lint in &mut self.all {
            if lint.rule.is_within_groups(&new.heads) {
                lint.renew(&new, stale, change.before(stale));
            } else {
                lint.findings = lint.rule.findings(document).unwrap_or_default();
            }
        }
        Lints { document: document.clone(), ..self }
    }
}

impl Lint {
    /// Replaces the findings in the runs that were at `old`, and are now at `new` in `excerpt`.
    fn renew(&mut self, excerpt: &Excerpt, new: TextRange, old: TextRange) {
        let [first, end] = [old.start(), old.end()]
            .map(|cut| self.findings.partition_point(|(found, _)| found.start() < cut));
        for (later, _) in &mut self.findings[end..] {
            *later = *later - old.end() + new.end();
        }
        let fresh = self.rule.findings(&excerpt.document).unwrap_or_default().into_iter();
        let placed = fresh.filter_map(|(found, message)| Some((excerpt.outward(found)?, message)));
        self.findings.splice(first..end, placed.filter(|(found, _)| new.contains(found.start())));
    }
}

/// All that differs between two texts. Both ranges start at the same offset, which may be inside a character.
struct Change {
    old: TextRange,
    new: TextRange,
}

impl Change {
    fn between(old: &str, new: &str) -> Option<Change> {
        /// Whole pieces are compared much faster than bytes, and a little too much does no harm.
        const PIECE: usize = 32;
        let alike = |(one, other): (&[u8], &[u8])| (one == other).then_some(one.len());
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let start: usize = zip(old.chunks(PIECE), new.chunks(PIECE)).map_while(alike).sum();
        let rest: usize =
            zip(old[start..].rchunks(PIECE), new[start..].rchunks(PIECE)).map_while(alike).sum();
        let range = |text: &[u8]| {
            TextRange::new((start as u32).into(), ((text.len() - rest) as u32).into())
        };
        (start < old.len().max(new.len())).then(|| Change { old: range(old), new: range(new) })
    }

    /// The cuts that both texts have, in the innermost sequence that both have around the change. The text on either
    /// side of one reads the same in both.
    fn shared(&self, old: &Document, new: &Document) -> Cuts {
        let levels = zip(Cuts::levels(old, self.old), Cuts::levels(new, self.new));
        let (old, mut new) = levels
            .take_while(|(old, new)| old.heads == new.heads)
            .last()
            .expect("both have a top level");
        let was_cut = |cut: TextSize| old.offsets.binary_search(&cut).is_ok();
        let (start, end) = (new.offsets[0], new.offsets[new.offsets.len() - 1]);
        let is_shared = |&cut: &TextSize| match cut {
            _ if cut == start || cut == end => true,
            _ if cut < self.new.start() => was_cut(cut),
            _ => cut > self.new.end() && was_cut(cut - self.new.end() + self.old.end()),
        };
        new.offsets.retain(is_shared);
        new
    }

    /// Where `range`, which covers the change, was before it.
    fn before(&self, range: TextRange) -> TextRange {
        TextRange::new(range.start(), range.end() - self.new.end() + self.old.end())
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::{Notation, TextEdit};

    use super::*;

    const RULES: &str = "
[[rule]]
id = 'sum'
pattern = '$a + $b'
message = 'adds $a'

[[rule]]
id = 'twice'
pattern = \"sow()\\nsow()\"

[[rule]]
id = 'in-bed'
pattern = 'reap()'
inside = 'bed: sow(); $_; ...'

[[rule]]
id = 'method'
pattern = 'method $m(): $b'
";

    const BED: &str =
        "fun f(x):\n  x <+> 1 + 2\n// why\nsow()\ndef y = 1 + 2 * 3\nmethod m(): reap()\n";

    const KEYS: [&str; 12] = [
        "a",
        " ",
        "\n",
        "(",
        "'",
        "/*",
        "sow()\n",
        "shrub: ignore ",
        " // shrub: ignore\n",
        "é + ",
        "/",
        "\noperator (a <+> b):\n  ~weaker_than +\n  a\n",
    ];

    /// Types each key at each of `offsets` in `text`, and takes it back.
    #[track_caller]
    fn check_updates(text: &str, offsets: impl Iterator<Item = usize>) {
        let mut config = Config::default();
        config.rules = Rule::parse_all(RULES).unwrap();
        let (config, original) = (Arc::new(config), Document::parse(text, Notation::Shrubbery));
        let findings =
            |lints: &Lints| Vec::from_iter(lints.all.iter().map(|lint| lint.findings.clone()));
        let mut lints = Lints::new(&config, &original);
        let at_first = findings(&lints);
        assert!(at_first[0].iter().filter(|(_, message)| message == "adds 1").count() >= 40);
        for offset in offsets {
            for key in KEYS {
                let edited = original.edit(&TextEdit::insert((offset as u32).into(), key)).unwrap();
                lints = lints.updated(&config, &edited);
                assert_eq!(
                    findings(&lints),
                    findings(&Lints::new(&config, &edited)),
                    "{key:?} at {offset}"
                );
                lints = lints.updated(&config, &original);
                assert_eq!(findings(&lints), at_first, "{key:?} gone from {offset}");
            }
        }
    }

    #[test]
    fn updated_findings_are_those_of_a_fresh_search() {
        let text = ["#lang rhombus\n", &BED.repeat(40)].concat();
        let end = text.len();
        check_updates(&text, (0..20).chain(1000..1000 + BED.len()).chain(end - 3..=end));
    }

    #[test]
    fn so_they_are_in_a_large_block() {
        let body = BED.repeat(50).replace('\n', "\n    ");
        for (head, tail) in [
            ("1 + 2 // shrub: ignore\nmodule m:\n  class Plot():", "\n  3 + 4\n5 + 6\n"),
            ("// shrub: ignore[sum]\nbed: // why\n  sow()\n  1 + block:", " // why"),
        ] {
            let text = format!("{head}\n    {}{tail}", body.trim_end());
            let (middle, end) = (text.len() / 2, text.len());
            let document = Document::parse(text.as_str(), Notation::Shrubbery);
            assert_eq!(
                Cuts::at(&document, TextRange::empty((middle as u32).into())).heads.len(),
                2
            );
            let offsets = (0..120).chain(middle..middle + 100).chain(end - 40..end).step_by(5);
            check_updates(&[&text, "\n", &BED.repeat(40)].concat(), offsets);
        }
    }
}
