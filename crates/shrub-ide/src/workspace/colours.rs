//! What each name of a file is, for an editor to colour it by.

use std::sync::Arc;

use shrub_enforest::names::{NameKind, Spaces, Standing, Use, Via};
use shrub_syntax::TextRange;

use super::item::{Item, Mention};
use super::{File, Workspace};

/// What a name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// A word of the language's own forms.
    Form,
    /// A symbol, or a word that a pattern matches by its spelling.
    Symbol,
    /// What it is bound as, or for a name from elsewhere, what it is used as.
    Name(NameKind),
}

/// A name or an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coloured {
    /// Its token.
    pub range: TextRange,
    /// What it is.
    pub colour: Colour,
    /// Whether it is bound here.
    pub is_definition: bool,
}

impl Workspace<'_> {
    /// The names of `file`, in order.
    ///
    /// ```
    /// # use {shrub_ide::*, shrub_rhombus::Languages, shrub_syntax::*, std::sync::Arc};
    /// # let file = |path: &str, text: &str| Arc::new(File::new(path, Document::parse(text, Notation::Shrubbery), Arc::new(Languages::default())));
    /// let files = [file("/beds.rhm", "fun dig(): 1")];
    /// let colours = Vec::from_iter(Workspace::new(&files).colours(&files[0]).iter().map(|name| name.colour));
    /// assert_eq!(colours, [Colour::Form, Colour::Name(NameKind::Function)]);
    /// ```
    pub fn colours(&self, file: &Arc<File>) -> Vec<Coloured> {
        self.adopt(file);
        let mut mentions = Mention::all(file, |_| true);
        mentions.dedup_by_key(|mention| mention.range());
        let coloured = |mention: Mention| {
            let binder = match &mention {
                Mention::Binder(binder) if binder.passes_on().is_none() => Some(binder.clone()),
                _ => self.meaning_at(&mention).binders.into_iter().next(),
            };
            let kind = binder.map(|binder| self.ultimate(&binder)[0].kind);
            let colour = match (&mention, kind) {
                (Mention::Use(used), None | Some(NameKind::Alias)) => by_its_place(used),
                (_, kind) => Colour::Name(kind.unwrap_or(NameKind::Variable)),
            };
            Coloured {
                range: mention.range(),
                colour,
                is_definition: matches!(mention, Mention::Binder(_)),
            }
        };
        mentions.into_iter().map(coloured).collect()
    }
}

/// What a name from elsewhere is used as.
fn by_its_place(used: &Item<Use>) -> Colour {
    let is_capitalized = used.name.starts_with(char::is_uppercase);
    let is_member = matches!(used.via, Via::Member(_));
    Colour::Name(match used.standing {
        Standing::Literal => return Colour::Symbol,
        Standing::Form if !is_capitalized => return Colour::Form,
        Standing::UnknownForm | Standing::Label => NameKind::Macro,
        _ if used.spaces == Spaces::ANNOTATION || used.spaces == Spaces::OTHER => {
            NameKind::Annotation
        }
        _ if is_capitalized => NameKind::Class,
        Standing::Called if is_member => NameKind::Method,
        Standing::Called => NameKind::Function,
        _ if is_member => NameKind::Property,
        _ if used.standing == Standing::Qualifier || used.spaces == Spaces::NAMESPACE => {
            NameKind::Namespace
        }
        _ => NameKind::Variable,
    })
}
