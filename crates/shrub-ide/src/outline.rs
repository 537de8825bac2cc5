use shrub_enforest::names::NameKind;
use shrub_syntax::view::{Group, Term};
use shrub_syntax::{Document, SyntaxKind, SyntaxNode, TextRange};

/// The words that start a definition. The default is Rhombus's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definitions(Vec<String>);

impl Definitions {
    /// These words and no others. One also counts after a dot, as `macro` does in `expr.macro`.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_syntax::*};
    /// let document = Document::parse("recipe jam: boil()", Notation::Shrubbery);
    /// assert_eq!(outline(&document, &Definitions::new(["recipe"]))[0].name, "jam");
    /// ```
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Definitions(words.into_iter().map(Into::into).collect())
    }
}

impl Default for Definitions {
    fn default() -> Self {
        let words = "def define fun class interface veneer enum namespace module operator macro method override \
                     property field constructor syntax_class";
        Definitions::new(words.split_whitespace())
    }
}

/// A definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// What it defines.
    pub name: String,
    /// The word that starts it.
    pub keyword: String,
    /// What it defines, if a language has told.
    pub kind: Option<NameKind>,
    /// All of it.
    pub range: TextRange,
    /// Its name.
    pub name_range: TextRange,
    /// The definitions in its block and its alternatives.
    pub children: Vec<Symbol>,
}

/// Words that may stand before a definition's keyword.
const MODIFIERS: [&str; 6] = ["private", "protected", "abstract", "final", "export", "meta"];

/// The definitions of `document`, nested as they are. Those in brackets and quotes are left out.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("class Bed():\n  method water(): 1", Notation::Shrubbery);
/// let class = &outline(&document, &Definitions::default())[0];
/// assert_eq!([&class.name, &class.children[0].name], ["Bed", "water"]);
/// ```
pub fn outline(document: &Document, definitions: &Definitions) -> Vec<Symbol> {
    Outliner { text: document.text(), definitions }.inside(&document.syntax())
}

struct Outliner<'a> {
    text: &'a str,
    definitions: &'a Definitions,
}

impl Outliner<'_> {
    fn inside(&self, node: &SyntaxNode) -> Vec<Symbol> {
        use SyntaxKind::{Alternative, Alternatives, Block, NakedList, Splice};
        let mut symbols = Vec::new();
        for child in
            node.children().filter(|child| !shrub_syntax::green::Node::of(child).is_commented_out())
        {
            if let Some(group) = Group::cast(child.clone()) {
                let children = self.inside(&child);
                match self.head(&group) {
                    Some((keyword, name_range)) => symbols.push(Symbol {
                        name: self.text[name_range].into(),
                        keyword,
                        kind: None,
                        range: group.range(),
                        name_range,
                        children,
                    }),
                    None => symbols.extend(children),
                }
            } else if matches!(
                child.kind(),
                Block | Alternatives | Alternative | Splice | NakedList
            ) {
                symbols.extend(self.inside(&child));
            }
        }
        symbols
    }

    /// The keyword and the name of `group`, if it is a definition.
    fn head(&self, group: &Group) -> Option<(String, TextRange)> {
        let text = |term: &Term| &self.text[term.range()];
        let is_keyword = |term: &Term| self.definitions.0.iter().any(|word| word == text(term));
        let mut terms = group
            .terms()
            .skip_while(|term| MODIFIERS.contains(&text(term)) && !is_keyword(term))
            .peekable();
        let mut keyword = terms.next()?;
        while terms.next_if(|dot| text(dot) == ".").is_some() {
            keyword = terms.next()?;
        }
        if !is_keyword(&keyword) {
            return None;
        }
        let named = terms.find(|term| !is_keyword(term) && text(term) != "mutable")?;
        Some((text(&keyword).into(), self.name(named, terms)?))
    }

    /// The name that starts at `first`, with any dotted parts among the terms in `later`.
    fn name(&self, first: Term, mut later: impl Iterator<Item = Term>) -> Option<TextRange> {
        let inner = match &first {
            Term::Atom(_) => {
                let mut range = first.range();
                while let (Some(dot), Some(Term::Atom(part))) = (later.next(), later.next())
                    && &self.text[dot.range()] == "."
                {
                    range = range.cover(part.syntax().text_range());
                }
                return Some(range);
            }
            Term::Alternatives(cases) => cases.iter().next()?.groups().next()?,
            Term::Bracketed(pattern) if pattern.syntax().kind() == SyntaxKind::Quotes => {
                pattern.groups().next()?
            }
            _ => return None,
        };
        // In `'$a ++ $b'`, the name is what follows the first operand.
        let skipped = if self.text[inner.range()].starts_with('$') { 2 } else { 0 };
        let mut terms = inner.terms().skip(skipped);
        let first = terms.next().filter(|term| !matches!(term, Term::Alternatives(_)))?;
        self.name(first, terms.collect::<Vec<_>>().into_iter())
    }
}
