//! Prints a tree in full. rowan's own `Debug` cuts long tokens short.

use std::fmt;

use crate::green::{Element, Node};

pub(crate) struct Outline<'a>(pub(crate) Node<'a>);

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_element(f, Element::Node(self.0), 0)
    }
}

fn write_element(f: &mut fmt::Formatter<'_>, element: Element<'_>, indent: usize) -> fmt::Result {
    write!(f, "{:indent$}{:?}@{:?}", "", element.kind(), element.range())?;
    match element {
        Element::Token(token) => writeln!(f, " {:?}", token.text()),
        Element::Node(node) => {
            writeln!(f)?;
            node.children().try_for_each(|child| write_element(f, child, indent + 2))
        }
    }
}
