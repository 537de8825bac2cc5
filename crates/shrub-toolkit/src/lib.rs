//! Shrub parses, formats and rewrites code in shrubbery notation, the indentation-sensitive syntax of the
//! [Rhombus](https://rhombus-lang.org) language. This crate has all of Shrub's libraries. Depend on
//! `shrub-toolkit`, and use it as `shrub`.
//!
//! # A tour
//!
//! ## 1. Parse
//!
//! A [`Document`](syntax::Document) is a text with its syntax tree. Parsing never fails: the tree has every byte,
//! comments and mistakes included, and the mistakes are listed beside it.
//!
//! ```
//! use shrub::prelude::*;
//!
//! let document = Document::parse("sow(oak, elm // in spring\n", Notation::Shrubbery);
//! assert_eq!(document.syntax().to_string(), "sow(oak, elm // in spring\n");
//!
//! let error = &document.diagnostics()[0];
//! assert_eq!(error.code.to_string(), "unclosed-bracket");
//! assert_eq!(&document.text()[error.range], "(");
//! ```
//!
//! ## 2. Read the structure
//!
//! Shrubbery divides code into *groups*, which are roughly its statements and arguments. A group is a flat list of
//! *terms*: names, literals, operators, brackets and indented blocks. [`lower`](group::lower) gives that tree
//! without the layout. A *language* then finds the expressions among the terms, and
//! [`Languages`](rhombus::Languages) knows Rhombus.
//!
//! ```
//! use shrub::enforest::language::enforest_with;
//! use shrub::prelude::*;
//!
//! let document = Document::parse("gap + rows * 2", Notation::Shrubbery);
//! assert_eq!(lower(&document).to_string(), "(multi (group gap (op +) rows (op *) 2))");
//!
//! let languages = Languages::default();
//! let rhombus = languages.grammar(&document).expect("code with no `#lang` line is Rhombus");
//! assert_eq!(enforest_with(&document, &*rhombus).to_string(), "(+ gap (* rows 2))\n");
//! ```
//!
//! ## 3. Format
//!
//! With a language, a [`Formatter`](fmt::Formatter) breaks a long line at its loosest operator, as `shrub fmt` does.
//!
//! ```
//! use shrub::prelude::*;
//!
//! let document = Document::parse("area( bed ) * 2 + area( path ) * 3", Notation::Shrubbery);
//! let languages = Languages::default();
//! let formatter = Formatter::new(&Options::default().width(24)).in_language(&languages);
//! assert_eq!(formatter.format(&document)?, "area(bed) * 2\n  + area(path) * 3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! ## 4. Search and rewrite
//!
//! A [`Pattern`](edit::Pattern) is code with holes, such as `$x`. A [`Rewrite`](edit::Rewrite) fills a template with
//! what they match. With a language, it adds the parentheses that keep the meaning. For changes that no template can
//! express, there is [`Editor`](edit::Editor).
//!
//! ```
//! use std::sync::Arc;
//!
//! use shrub::prelude::*;
//!
//! let document = Document::parse("half(width - gap) // per bed\n", Notation::Shrubbery);
//! let pattern = Pattern::parse("half($x)", document.notation())?.in_language(Arc::new(Languages::default()));
//! assert_eq!(pattern.find(&document)?[0].get("x")?.text(), "width - gap");
//!
//! let rewritten = Rewrite::new(pattern, "$x / 2")?.apply(&document)?;
//! assert_eq!(rewritten.document.text(), "(width - gap) / 2 // per bed\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! ## 5. Follow names
//!
//! A [`Workspace`](ide::Workspace) knows where each name in some files is bound, and answers what an editor asks.
//! Places are offsets in bytes.
//!
//! ```
//! use std::sync::Arc;
//!
//! use shrub::ide::File;
//! use shrub::prelude::*;
//!
//! let text = "def n = 1\nfun twice(n): n + n\n";
//! let document = Document::parse(text, Notation::Shrubbery);
//! let files = [Arc::new(File::new("/garden/main.rhm", document, Arc::new(Languages::default())))];
//!
//! let parameter = TextSize::of("def n = 1\nfun twice(");
//! let renaming = Workspace::new(&files).rename(&files[0], parameter, "rows")?;
//! let renamed = TextEdit::apply_all(text, &renaming.files[0].sure).expect("the edits are for this text");
//! assert_eq!(renamed, "def n = 1\nfun twice(rows): rows + rows\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Modules
//!
//! Each module is also a crate of its own, for a program that needs only a part. The examples inside the modules
//! use those crates' names: where one says `shrub_edit::Pattern`, write `shrub::edit::Pattern`.
//!
//! The feature `lsp` adds the module `lsp`, which is the language server.

#[doc(inline)]
pub use shrub_edit as edit;
#[doc(inline)]
pub use shrub_enforest as enforest;
#[doc(inline)]
pub use shrub_fmt as fmt;
#[doc(inline)]
pub use shrub_group as group;
#[doc(inline)]
pub use shrub_ide as ide;
#[cfg(feature = "lsp")]
#[doc(inline)]
pub use shrub_lsp as lsp;
#[doc(inline)]
pub use shrub_rhombus as rhombus;
#[doc(inline)]
pub use shrub_syntax as syntax;

/// The names that most programs need, for `use shrub::prelude::*`.
///
/// It leaves out those that two modules share, such as `Error`, `Group` and `Term`, and those of the standard
/// library, such as `File`.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        edit::{Editor, Pattern, Rewrite, Rule, Template},
        enforest::language::Language,
        fmt::{Formatter, Options, Style},
        group::{Tree, lower},
        ide::Workspace,
        rhombus::Languages,
        syntax::{Diagnostic, Document, Notation, SyntaxKind, TextEdit, TextRange, TextSize},
    };
}
