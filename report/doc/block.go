package doc

import (
	"lookahead/analyze/grammar"
	"lookahead/analyze/plan"
)

// A Document is a title and its blocks.
type Document struct {
	Title  string
	Blocks []Block
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// Say appends a paragraph made of parts, as for [T].
func (d *Document) Say(parts ...any) { d.Add(Paragraph(T(parts...))) }

// Walk visits blocks and the blocks inside them.
func Walk(blocks []Block, visit func(Block)) {
	for _, b := range blocks {
		visit(b)
		if d, ok := b.(Details); ok {
			Walk(d.Blocks, visit)
		}
	}
}

// A Block is one of the types of this package that have the method.
type Block interface{ block() }

// A Heading opens a section. Level 2 is the highest; level 1 is the title.
type Heading struct {
	Level int
	Text  Text
	ID    string // for links; may be empty
}

// Contents lists the document's headings of level 2.
type Contents struct{}

// A Paragraph is running text.
type Paragraph Text

// A Callout is a paragraph that stands out.
type Callout Text

// A Comment is for those who edit the document; it is not shown.
type Comment string

// A List is items, numbered or not.
type List struct {
	Items    []Text
	Numbered bool
}

// A Table has as many cells in each row as in its head.
type Table struct {
	Head  []Text
	Rows  [][]Text
	Steps bool // the rows are the steps of a trace
	Blank bool // it is to be filled in, so its cells need room
}

// Row appends a row; each cell is as a part for [T].
func (t *Table) Row(cells ...any) {
	row := make([]Text, len(cells))
	for i, cell := range cells {
		row[i] = T(cell)
	}
	t.Rows = append(t.Rows, row)
}

// A Listing is lines of formulas, aligned by their blanks.
type Listing struct {
	Lines []Text
	// Defines has, for each line, the rule that begins there. It may be nil.
	Defines []string
}

// Verbatim is the text of a file or of a command.
type Verbatim struct{ Language, Text string }

// Source is a grammar, written out in a notation.
type Source struct {
	G        *grammar.Grammar
	Notation string
}

// A Program is a parser, written out in a language.
type Program struct {
	Plan     *plan.Plan
	Language string
}

// Details are blocks that a reader may skip; formats that can, fold them.
type Details struct {
	Summary Text
	Blocks  []Block
}

// A Figure is a picture of one idea.
type Figure struct {
	Name    string // unique in the document, and safe as a file name
	Caption Text
	Picture Picture
}

func (Heading) block()   {}
func (Contents) block()  {}
func (Paragraph) block() {}
func (Callout) block()   {}
func (Comment) block()   {}
func (List) block()      {}
func (Table) block()     {}
func (Listing) block()   {}
func (Verbatim) block()  {}
func (Source) block()    {}
func (Program) block()   {}
func (Details) block()   {}
func (Figure) block()    {}
