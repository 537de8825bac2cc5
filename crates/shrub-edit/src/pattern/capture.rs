//! Matches and their captures, as the users of the crate see them.

use std::fmt;
use std::sync::Arc;

use shrub_group::{Group, Tree};
use shrub_syntax::{Document, SyntaxElement, TextRange};

use super::{Found, Pattern};
use crate::code::{Code, Form};
use crate::error::CodeError;
use crate::list::{List, Span};
use crate::locate::Site;
use crate::origin::Origin;
use crate::shapes::Parsed;
use crate::target::Target;

/// What the matches of one search share.
pub(crate) struct Source {
    document: Document,
    origin: Origin,
    pattern: Arc<Parsed>,
    /// The groups that were searched, in order.
    tree: Arc<Tree>,
}

impl Source {
    pub(crate) fn new(document: &Document, pattern: &Pattern, tree: &Arc<Tree>) -> Source {
        let (pattern, tree) = (pattern.template.clone(), tree.clone());
        Source { document: document.clone(), origin: Origin::of(document), pattern, tree }
    }
}

/// One place where a pattern matches.
#[derive(Clone)]
pub struct Match {
    source: Arc<Source>,
    target: Target,
    /// For each name, what it captured in each round of the repetitions around it.
    captures: Vec<Vec<Target>>,
}

/// What one hole has matched.
///
/// ```
/// use shrub_edit::Pattern;
/// use shrub_syntax::{Document, Notation};
///
/// let document = Document::parse("sow(oak, 2 * rows)", Notation::Shrubbery);
/// let matches = Pattern::parse("sow($_, $count)", Notation::Shrubbery)?.find(&document)?;
/// let count = matches[0].get("count")?;
/// assert_eq!((count.text(), count.nodes().len(), count.tree()[0].terms.len()), ("2 * rows", 3, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Capture<'m> {
    source: &'m Source,
    targets: &'m [Target],
}

impl Match {
    pub(crate) fn new(source: &Arc<Source>, found: Found<'_, '_>) -> Option<Match> {
        let target_of = |span: Span<'_>| Some(Target { origin: source.origin, ..span.target()? });
        let names = source.pattern.shapes.names.iter();
        let captures =
            names.map(|name| found.each(name).into_iter().filter_map(target_of).collect());
        Some(Match {
            source: source.clone(),
            target: target_of(found.whole)?,
            captures: captures.collect(),
        })
    }

    /// What matched, for an edit to act on.
    pub fn target(&self) -> Target {
        self.target
    }

    /// Where it is.
    pub fn range(&self) -> TextRange {
        self.target.range()
    }

    /// What the hole `name` matched, which may be nothing. It is an error if there is no such hole.
    pub fn get(&self, name: &str) -> Result<Capture<'_>, CodeError> {
        let Parsed { fragment, shapes } = &*self.source.pattern;
        let index = shapes.index_of(name).ok_or_else(|| {
            fragment.error(TextRange::default(), &format!("there is no hole `${name}`"), None)
        })?;
        Ok(Capture { source: &self.source, targets: &self.captures[index] })
    }

    /// What the hole `name` matched. `None` if there is no such hole, if it is a repetition of nothing, or if it
    /// is inside a shape that repeats. [`get`](Self::get) tells those apart.
    pub fn capture(&self, name: &str) -> Option<Target> {
        self.captures().find(|(own, _)| *own == name)?.1
    }

    /// A copy of what the hole `name` matched, which may be nothing. If there is no such hole, an edit with
    /// that code is an error.
    pub fn code(&self, name: &str) -> Code {
        self.get(name).map_or_else(|error| Code(Form::Invalid(error.into())), Code::from)
    }

    /// Each hole's name with what it matched, in the order of the pattern. That is `None` for a repetition of
    /// nothing, and inside a shape that repeats.
    pub fn captures(&self) -> impl Iterator<Item = (&str, Option<Target>)> {
        let holes = self.source.pattern.shapes.names.iter().zip(&self.captures);
        holes.map(|(hole, targets)| {
            (hole.name.as_str(), targets.first().copied().filter(|_| hole.within.is_empty()))
        })
    }
}

impl<'m> Capture<'m> {
    /// What an edit can act on, if it is exactly one of [`targets`](Self::targets).
    pub fn target(self) -> Option<Target> {
        self.targets.first().copied().filter(|_| self.targets.len() == 1)
    }

    /// One target, or none for a repetition of nothing. A hole inside a shape that repeats has one for each time.
    pub fn targets(self) -> &'m [Target] {
        self.targets
    }

    /// The capture for each of its [targets](Self::targets).
    pub fn each(self) -> impl ExactSizeIterator<Item = Capture<'m>> {
        self.targets.chunks(1).map(move |targets| Capture { targets, ..self })
    }

    /// From its first token to its last, unless it is nothing.
    pub fn range(self) -> Option<TextRange> {
        Some(self.targets.first()?.range.cover(self.targets.last()?.range))
    }

    /// The source of its [range](Self::range).
    pub fn text(self) -> &'m str {
        self.range().map_or("", |range| &self.source.document.text()[range])
    }

    /// Its terms, groups or alternatives in the lossless tree. The text of an at-form has none.
    pub fn nodes(self) -> Vec<SyntaxElement> {
        let sites =
            self.targets.iter().filter_map(|&target| Site::of(&self.source.document, target));
        let run = |Site { first, last, .. }| {
            std::iter::successors(Some(first), move |element: &SyntaxElement| {
                element.next_sibling_or_token().filter(|_| *element != last)
            })
        };
        let is_code = |element: &SyntaxElement| {
            !element.kind().is_trivia() && (element.as_node().is_some() || element.kind().is_atom())
        };
        sites.flat_map(run).filter(is_code).collect()
    }

    /// Its group tree. Terms are one group, and so are alternatives.
    pub fn tree(self) -> Vec<Group> {
        let searched = Span::all(List::Groups(&self.source.tree.groups));
        self.targets
            .iter()
            .filter_map(|&target| searched.find(target))
            .flat_map(|span| span.members().to_groups())
            .collect()
    }
}

impl From<Capture<'_>> for Code {
    fn from(capture: Capture<'_>) -> Code {
        Code::join(capture.targets.iter().copied().map(Code::copy))
    }
}

impl fmt::Debug for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("target", &self.target)
            .field("captures", &self.captures)
            .finish()
    }
}

impl fmt::Debug for Capture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Capture").field(&self.text()).finish()
    }
}

#[cfg(test)]
mod tests {
    use shrub_group::lower;
    use shrub_syntax::SyntaxKind;

    use crate::testing::{document, pattern};
    use crate::{Editor, Error};

    #[test]
    fn a_capture_gives_its_nodes_its_text_and_its_tree() {
        let matches = pattern("f($x, ...)").find(&document("g:\n  f(a /* b */, c + 1)")).unwrap();
        let x = matches[0].get("x").unwrap();
        assert_eq!(x.text(), "a /* b */, c + 1");
        assert_eq!(
            x.nodes().iter().map(|node| node.kind()).collect::<Vec<_>>(),
            [SyntaxKind::Group; 2]
        );
        assert_eq!(x.tree(), lower(&document("a; c + 1")).groups);

        let matches = pattern("em($x)").find(&document("@em{so}")).unwrap();
        assert_eq!(matches[0].get("x").unwrap().tree(), lower(&document("[\"so\"]")).groups);
    }

    #[test]
    fn a_hole_in_a_repetition_has_a_capture_for_each_round() {
        let matches = pattern("{$k: $_, ...}").find(&document("{a: 1, b: 2}; {}")).unwrap();
        let keys = |at: usize| {
            matches[at].get("k").unwrap().each().map(|key| key.text()).collect::<Vec<_>>()
        };
        assert_eq!([keys(0), keys(1)], [vec!["a", "b"], vec![]]);
    }

    #[test]
    fn an_unknown_name_is_an_error_and_deletes_nothing() {
        let document = document("f(a)");
        let found = &pattern("f($x)").find(&document).unwrap()[0];
        let error = found.get("y").unwrap_err();
        assert_eq!(error.message, "there is no hole `$y`");
        let outcome = Editor::new(&document).replace(found.target(), found.code("y")).apply();
        assert_eq!(outcome.unwrap_err(), Error::Code(error));
    }

    #[test]
    fn a_search_can_keep_to_one_node() {
        let (document, other) = (document("f(1)\nbed: f(2) + f(f(3))\nf(4)"), document("f(1)"));
        let bed = document.groups().nth(1).unwrap();
        let matches = pattern("f($x)").find_in(&document, &bed).unwrap();
        let texts: Vec<_> = matches.iter().map(|found| found.get("x").unwrap().text()).collect();
        assert_eq!(texts, ["2", "f(3)", "3"]);
        assert_eq!(pattern("f($x)").find_in(&document, matches[0].target()).unwrap().len(), 1);
        assert!(matches!(pattern("f($x)").find_in(&other, &bed), Err(Error::OtherDocument(_))));
    }
}
