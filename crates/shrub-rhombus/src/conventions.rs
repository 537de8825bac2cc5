//! Where code has spaces. Each choice is the one that Rhombus's own repository makes most often.
//!
//! ```text
//! def size :: Int = -rows * bed.width()        fun sow(seed): …        fun (seed): …        Map{key: 1}
//! ```

use shrub_enforest::language::{
    Construct, Context, Conventions, Phrase, Precedence, Reading, Role, Spacing,
};
use shrub_group::Term;

use crate::table::{Holder, Method, Takes};
use crate::vocabulary::Vocabulary;
use crate::words::{self, identifier, is_keyword, is_operator};

/// The forms whose block is a value or a setting, and no body of statements.
const ONE_LINERS: &str = "def let Closeable.let guard each keep_let property field extends implements \
    annot.delayed_complete kind fields root_swap error_mode description default match_def";

impl Conventions for Vocabulary<'_> {
    fn spacing(&self, terms: &[Term], reading: &Reading) -> Vec<Spacing> {
        let before = vec![Spacing::Unknown; terms.len()];
        let mut spacer = Spacer { vocabulary: self, terms, reading, before };
        for phrase in reading.phrases() {
            spacer.phrase(phrase);
        }
        spacer.before
    }

    fn are_peers(&self, one: &str, other: &str) -> bool {
        // Of two that are not, the tighter gets the operand between them whichever comes first.
        one == other
            || self.infix(one).zip(self.infix(other)).is_some_and(|(one, other)| {
                one.before(other).is_some() && one.before(other) == other.before(one)
            })
    }

    fn is_one_liner(&self, form: &str) -> bool {
        ONE_LINERS.split_whitespace().any(|word| word == form)
    }

    fn escape_mark(&self) -> &str {
        "$"
    }

    fn is_template(&self, inside: Context) -> bool {
        matches!(self.table.rule(inside).method, Method::Opaque { escape: Some(_) })
    }
}

impl Vocabulary<'_> {
    /// The precedence of `name` between two expressions.
    fn infix(&self, name: &str) -> Option<&Precedence> {
        let word = self.word(&[Term::operator(name)])?;
        let operators = self.operators(&word, self.table.expressions()?, Role::Expression);
        operators.iter().find(|operator| operator.takes == Takes::Infix)?.precedence.as_ref()
    }
}

struct Spacer<'a> {
    vocabulary: &'a Vocabulary<'a>,
    terms: &'a [Term],
    reading: &'a Reading,
    /// By the index of a term.
    before: Vec<Spacing>,
}

impl<'a> Spacer<'a> {
    fn parts(&self, phrase: &'a Phrase) -> impl Iterator<Item = &'a Phrase> + Clone + use<'a> {
        let all = self.reading.phrases();
        phrase.parts().iter().map(move |&part| &all[part])
    }

    fn phrase(&mut self, phrase: &'a Phrase) {
        let Some(last) = self.parts(phrase).last() else {
            return match phrase.role {
                Role::Data => self.module_path(phrase),
                _ if phrase.construct == Construct::Unknown => self.unknown(phrase),
                _ => self.words(phrase.terms.start, phrase.terms.end),
            };
        };
        match &phrase.construct {
            Construct::Call | Construct::Index => self.before[last.terms.start] = Spacing::Tight,
            Construct::Member(_) => {
                self.before[last.terms.start - 1..=last.terms.start].fill(Spacing::Tight)
            }
            Construct::Operation(name) if self.vocabulary.is_operator(name) => {
                self.operation(phrase)
            }
            Construct::Form(_) | Construct::Clause => self.form(phrase),
            Construct::Unknown => self.unknown(phrase),
            _ => {}
        }
    }

    /// The terms from `start` to `end` are fixed words, each with its dots.
    fn words(&mut self, start: usize, end: usize) {
        for at in start + 1..end {
            let has_dot = self.terms[at - 1..=at].iter().any(|term| is_operator(term, "."));
            self.before[at] = if has_dot { Spacing::Tight } else { Spacing::Apart };
        }
    }

    /// ```text
    /// a + b        a !in b        -a        throw a        a!!
    /// ```
    fn operation(&mut self, phrase: &'a Phrase) {
        let left = self.parts(phrase).find(|part| part.terms.start == phrase.terms.start);
        let right = self.parts(phrase).find(|part| part.terms.end == phrase.terms.end);
        let start = left.map_or(phrase.terms.start, |left| left.terms.end);
        let end = right.map_or(phrase.terms.end, |right| right.terms.start);
        let is_mark = end == start + 1 && words::operator(&self.terms[start]).is_some();
        let is_infix = left.is_some() && right.is_some();
        let outside = if is_mark && !is_infix { Spacing::Tight } else { Spacing::Apart };
        self.before[start + 1..end].fill(Spacing::Tight);
        if left.is_some() {
            self.before[start] = outside;
        }
        if right.is_some() {
            self.before[end] = outside;
        }
    }

    fn form(&mut self, phrase: &'a Phrase) {
        let last = &self.terms[phrase.terms.end - 1];
        let has_body = matches!(Holder::of(last), Some(Holder::Block | Holder::Alternatives));
        let (mut at, mut previous) = (phrase.terms.start, None::<&Phrase>);
        for part in self.parts(phrase) {
            let start = part.terms.start;
            if at < start {
                self.before[at] = Spacing::Apart;
                self.words(at, start);
            }
            let is_bracket = part.construct == Construct::Term && part.role == Role::Part;
            let follows_name = previous.is_some_and(|name| name.role == Role::Name) && at == start;
            let follows_second_word =
                self.before[at + 1..start.max(at + 1)].contains(&Spacing::Apart);
            self.before[start] = match part.construct {
                // #'oak        Char"a"        is_now oak
                Construct::Term if part.role == Role::Data && start > at => {
                    let follows_mark = words::operator(&self.terms[start - 1]).is_some();
                    if follows_mark { Spacing::Tight } else { Spacing::Unknown }
                }
                // for Array.of_length(n): …        The parentheses may be a call's.
                _ if is_bracket
                    && previous
                        .is_some_and(|part| matches!(part.construct, Construct::Member(_))) =>
                {
                    Spacing::Unknown
                }
                // fun sow(seed)        for values(sum = 0)        List[1]
                _ if is_bracket && (follows_name || follows_second_word || !has_body) => {
                    Spacing::Tight
                }
                _ => Spacing::Apart,
            };
            (at, previous) = (part.terms.end, Some(part));
        }
        if at < phrase.terms.end {
            self.before[at] = Spacing::Apart;
            self.words(at, phrase.terms.end);
        }
    }

    /// Terms that stand side by side are a macro's, which may take `a/b` for a path and `f (a)` for no call.
    fn unknown(&mut self, phrase: &'a Phrase) {
        let parts = self.parts(phrase);
        let pairs = parts.clone().zip(parts.clone().skip(1));
        let terms = &self.terms[phrase.terms.clone()];
        let is_macro = pairs.clone().any(|(left, right)| left.terms.end == right.terms.start)
            || terms.iter().any(|term| is_keyword(term) || Holder::of(term) == Some(Holder::Block));
        for (left, right) in pairs.filter(|(left, right)| left.terms.end + 1 == right.terms.start) {
            let is_known = words::operator(&self.terms[left.terms.end]).is_some_and(|name| {
                name == "=" || !is_macro && self.vocabulary.infix(name).is_some()
            });
            if is_known {
                self.before[left.terms.end..=right.terms.start].fill(Spacing::Apart);
            }
        }
        for call in parts
            .filter(|part| is_macro && matches!(part.construct, Construct::Call | Construct::Index))
        {
            self.before[call.terms.end - 1] = Spacing::Unknown;
        }
    }

    /// ```text
    /// garden/beds open
    /// ```
    fn module_path(&mut self, phrase: &Phrase) {
        let terms = &self.terms[phrase.terms.clone()];
        if identifier(&terms[0]).is_some() {
            let is_step =
                |step: &&[Term]| is_operator(&step[0], "/") && identifier(&step[1]).is_some();
            let steps = terms[1..].chunks_exact(2).take_while(is_step).count();
            self.before[phrase.terms.start + 1..][..2 * steps].fill(Spacing::Tight);
        }
    }
}

#[cfg(test)]
mod tests {
    use shrub_enforest::language::Language;
    use shrub_syntax::{Document, Notation};

    use super::*;
    use crate::Languages;

    /// `text`, which is one group, with `?` where the spacing is unknown.
    fn spaced(text: &str) -> String {
        let (document, languages) =
            (Document::parse(text, Notation::Shrubbery), Languages::default());
        let grammar = languages.grammar(&document).unwrap();
        let terms = &shrub_group::lower(&document).groups[0].terms;
        let spacing =
            grammar.conventions().unwrap().spacing(terms, &grammar.read(terms, Context::TOP));
        let mut result = String::new();
        for (index, (term, spacing)) in terms.iter().zip(spacing).enumerate() {
            result += match spacing {
                _ if index == 0 || Holder::of(term) == Some(Holder::Block) => "",
                Spacing::Tight => "",
                Spacing::Apart => " ",
                Spacing::Unknown => "?",
            };
            result += &text[term.range.unwrap()];
        }
        result
    }

    #[test]
    fn operators_forms_and_paths_have_their_usual_spaces() {
        assert_eq!(spaced("def n::Int= - a*b . c ()"), "def n :: Int = -a * b.c()");
        assert_eq!(spaced("c bits . and d==e&&a ! in b"), "c bits.and d == e && a !in b");
        assert_eq!(spaced("fun sow (a): fun(b): b"), "fun sow(a): fun(b): b");
        assert_eq!(spaced("fun(b): b"), "fun (b): b");
        assert_eq!(spaced("for values (n = 0)(a in b): a"), "for values(n = 0) (a in b): a");
        assert_eq!(spaced("throw(Map {a: b})"), "throw (Map {a: b})");
        assert_eq!(spaced("Map {a: b} [#' a]"), "Map{a: b}[#' a]");
        assert_eq!(spaced("import garden / beds open"), "import garden/beds?open");
    }

    #[test]
    fn an_unknown_operator_or_macro_is_left_to_the_author() {
        assert_eq!(spaced("a+b<+>c"), "a + b?<+>?c");
        assert_eq!(spaced("plot a/b=f (c)"), "plot?a?/?b = f?(c)");
    }

    #[test]
    fn peers_bind_equally() {
        let (document, languages) =
            (Document::parse("", Notation::Shrubbery), Languages::default());
        let grammar = languages.grammar(&document).unwrap();
        let are_peers = |one, other| grammar.conventions().unwrap().are_peers(one, other);
        assert!(are_peers("+", "-") && are_peers("++", "+&") && are_peers("<+>", "<+>"));
        assert!(!are_peers("+", "*") && !are_peers("&&", "||") && !are_peers("+", "<+>"));
    }
}
