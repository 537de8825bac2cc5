//! One page with the source, the lossless tree and the group tree, whose parts are linked by their ranges.

use shrub_group::{Group, TermKind};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{Document, TextRange};

pub(crate) fn render(name: &str, document: &Document) -> String {
    let (mut source, mut lossless, mut groups) = (String::new(), String::new(), String::new());
    write_lossless(document.root(), &mut source, &mut lossless);
    write_groups(&shrub_group::lower(document).groups, &mut groups);
    let (name, style, script) =
        (escaped(name), include_str!("style.css"), include_str!("pointer.js"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{name}</title>\n<style>\n{style}</style>\n\
         <section><h2>{name}</h2><pre id=\"source\">\n{source}</pre></section>\n\
         <section><h2>Lossless tree</h2>{lossless}</section>\n\
         <section><h2>Group tree</h2>{groups}</section>\n<script>\n{script}</script></html>\n"
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn located(range: Option<TextRange>) -> String {
    range.map_or(String::new(), |range| {
        format!(" data-start={} data-end={}", u32::from(range.start()), u32::from(range.end()))
    })
}

/// A row of a tree, with the rows that `inside` writes under it.
fn row(page: &mut String, label: &str, range: Option<TextRange>, inside: impl FnOnce(&mut String)) {
    *page += &format!("<div><span{}>{}</span>", located(range), escaped(label));
    inside(page);
    *page += "</div>";
}

fn write_lossless(node: Node<'_>, source: &mut String, tree: &mut String) {
    row(tree, &format!("{:?}", node.kind()), Some(node.range()), |tree| {
        for child in node.children() {
            match child {
                Element::Node(inner) => write_lossless(inner, source, tree),
                Element::Token(token) => {
                    *source += &format!(
                        "<span class={:?}{}>{}</span>",
                        token.kind(),
                        located(Some(token.range())),
                        escaped(token.text())
                    );
                    row(
                        tree,
                        &format!("{:?} {:?}", token.kind(), token.text()),
                        Some(token.range()),
                        |_| {},
                    );
                }
            }
        }
    });
}

fn write_groups(groups: &[Group], page: &mut String) {
    for group in groups {
        row(page, "group", group.range, |page| {
            group.terms.iter().for_each(|term| write_term(term, page))
        });
    }
}

fn write_term(term: &shrub_group::Term, page: &mut String) {
    match &term.kind {
        TermKind::Atom(atom) => row(page, &atom.to_string(), term.range, |_| {}),
        TermKind::Bracketed(bracket, groups) => {
            row(page, bracket.name(), term.range, |page| write_groups(groups, page))
        }
        TermKind::Block(groups) => {
            row(page, "block", term.range, |page| write_groups(groups, page))
        }
        TermKind::Alternatives(all) => row(page, "alts", term.range, |page| {
            all.iter().for_each(|one| {
                row(page, "block", one.range, |page| write_groups(&one.groups, page))
            });
        }),
        _ => row(page, "error", term.range, |_| {}),
    }
}
