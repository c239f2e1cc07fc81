//! A document as data, which is the same whether it is written for Word or for LaTeX.

use crate::prose::{Math, Typeset};
use crate::protocol::Picture;

pub struct Document {
    pub title: String,
    /// What made it.
    pub maker: String,
    /// A line under the title.
    pub byline: String,
    pub body: Vec<Element>,
    /// In the order of their list.
    pub references: Vec<Reference>,
}

pub struct Reference {
    /// As a sentence names it: "Author (year)".
    pub cited: String,
    pub entry: String,
}

pub type Line = Vec<Inline>;

#[derive(Debug, Clone, PartialEq)]
pub enum Inline {
    /// Never markup, whoever wrote it.
    Text(String),
    Math(Typeset),
    /// By its [`Reference::cited`].
    Cite(String),
    /// The number of something, without the word for it.
    Number(Numbered, usize),
}

/// Each kind is counted from 1, through the whole document.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Numbered {
    Equation,
    Figure,
    Table,
}

pub enum Element {
    Section(String),
    Subsection(String),
    Paragraph(Line),
    /// What the steps before it have shown.
    Result(Line),
    List(Vec<Line>),
    /// With the number of the first.
    Equations(usize, Vec<Math>),
    Figure {
        number: usize,
        caption: Line,
        picture: Picture,
    },
    Table(usize, Table),
    /// An address, in ASCII.
    Link(String),
}

pub struct Table {
    pub caption: Line,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Line>>,
    /// It stands below, and may be empty.
    pub note: Line,
}

pub struct Column {
    pub heading: Line,
    pub has_numbers: bool,
}
