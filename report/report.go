// Package report decides what to say about a grammar. It words the facts as
// blocks of a [doc.Document] and as diagnostics, and knows no markup.
package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/analyze/plan"
	"lookahead/report/doc"
)

// Options choose what a report holds.
type Options struct {
	Sections []string // of SectionNames; nil for the usual ones
	Full     bool     // leave nothing out of the tables of a large grammar
	K        int      // if above 0, add the lookahead sets and table for this k
	Why      []Question
	Rules    []*grammar.Rule // if not nil, the only ones of the grammar and the railroad diagrams
	Class    *lr.Class       // the LR class whose tables are shown
	Parsing  analyze.Parsing // if it has a Method, examples are traced by that
	Parser   plan.Options
	Language string // of the section "parser"; pseudocode if empty
	Bare     bool   // for students: no advice on flags and commands
	Pictures Pictures
	Browsed  bool // it is read in a browser: railroads are usual, and set members explain themselves
}

// Pictures says which figures the reader's format can show.
type Pictures int

// The kinds of format.
const (
	AllPictures Pictures = iota
	TreesOnly            // plain text
)

type section struct {
	name, title string
	usual       bool
	write       func(*writer)
}

// sections lists what a report can hold, in its order.
var sections = []section{
	{"grammar", "Grammar", true, (*writer).grammar},
	{"railroad", "Railroad diagrams", false, (*writer).railroads},
	{"health", "Health", true, (*writer).health},
	{"sets", "Sets", true, (*writer).sets},
	{"constraints", "Subset constraints", true, (*writer).constraints},
	{"rounds", "The sets, round by round", false, (*writer).rounds},
	{"items", "Dotted items", true, (*writer).items},
	{"table", "LL(1) table", true, (*writer).table},
	{"ll", "Lookahead and conflicts", true, (*writer).conflicts},
	{"lr", "Bottom-up parsing", true, (*writer).lr},
	{"examples", "Examples", true, (*writer).examples},
	{"sentences", "Sentences", false, (*writer).sentences},
	{"parser", "Recursive-descent parser", false, (*writer).parser},
	{"diagrams", "Diagrams", true, (*writer).diagrams},
}

// SectionNames lists the sections in their order.
func SectionNames() []string {
	names := make([]string, len(sections))
	for i, s := range sections {
		names[i] = s.name
	}
	return names
}

// Check reports an option that means nothing.
func (o Options) Check() error {
	for _, name := range o.Sections {
		if name != "all" && !slices.Contains(SectionNames(), name) {
			return fmt.Errorf("unknown section %q: choose from %s, or all", name, strings.Join(SectionNames(), ", "))
		}
	}
	return nil
}

// Has reports whether the report holds a section.
func (o Options) Has(name string) bool {
	if name == "parser" && o.Language != "" || name == "lr" && o.Class != nil {
		return true
	}
	if o.Sections == nil {
		return name == "railroad" && o.Browsed || slices.ContainsFunc(sections, func(s section) bool { return s.name == name && s.usual })
	}
	return slices.Contains(o.Sections, name) || slices.Contains(o.Sections, "all")
}

// A writer adds blocks about one grammar to a document.
type writer struct {
	*doc.Document
	Speller
	f       *analyze.Facts
	opts    Options
	level   int // of the headings inside a section
	figures int
	undrawn int // figures left out
	derived int // the spans of the derivations of witnesses so far
	named   *setNames
	repair  *repair
}

func newWriter(f *analyze.Facts, opts Options) *writer {
	return &writer{Document: &doc.Document{}, Speller: NewSpeller(f.G), f: f, opts: opts, level: 3}
}

// largeGrammar is the number of rules above which long tables are folded or left out.
const largeGrammar = 30

func (w *writer) large() bool {
	return len(w.G.Rules) > largeGrammar || len(w.G.Nodes) > 20*largeGrammar
}

// limit returns how many of n things to show.
func (w *writer) limit(n, most int) int {
	if w.opts.Full {
		return n
	}
	return min(n, most)
}

// leftOut says that some things are not shown, if so.
func (w *writer) leftOut(n int, noun string) {
	if n > 0 {
		w.Say(Count(n, "more "+noun), agree(n, " is", " are"), " left out; ", doc.C("--full"), " shows ", agree(n, "it.", "them."))
	}
}

// fold adds what write adds, folded under a summary if the grammar is large.
func (w *writer) fold(summary string, write func()) {
	mark := len(w.Blocks)
	if write(); w.large() {
		w.Blocks = append(w.Blocks[:mark], doc.Details{Summary: doc.T(summary), Blocks: slices.Clone(w.Blocks[mark:])})
	}
}

func (w *writer) heading(parts ...any) { w.Add(doc.Heading{Level: w.level, Text: doc.T(parts...)}) }

// Title returns the title of a grammar, or else the name of its file.
func Title(f *analyze.Facts) string {
	if f.G.Title != "" {
		return f.G.Title
	}
	return filepath.Base(f.G.File.Name)
}

// Report writes the report on a grammar.
func Report(f *analyze.Facts, opts Options) *doc.Document {
	w := newWriter(f, opts)
	w.Title = Title(f)
	w.opening()
	for _, s := range sections {
		if opts.Has(s.name) {
			w.Add(doc.Heading{Level: 2, Text: doc.T(s.title), ID: s.name})
			s.write(w)
		}
	}
	if len(opts.Why) > 0 {
		w.Add(doc.Heading{Level: 2, Text: doc.T("Why"), ID: "why"})
		w.answers()
	}
	if opts.K > 0 {
		w.Add(doc.Heading{Level: 2, Text: doc.T("Lookahead of ", tokenCount(opts.K)), ID: "k"})
		w.lookahead()
	}
	w.closing()
	return w.Document
}

// Section writes one section without its heading. Headings inside it have the given level.
func Section(f *analyze.Facts, name string, opts Options, level int) []doc.Block {
	w := newWriter(f, opts)
	w.level = level
	switch name {
	case "verdict":
		w.Say(Verdict(f))
	case "rule":
		w.Add(w.Rules(w.chosenRules()))
	case "why":
		w.answers()
	case "lookahead":
		w.lookahead()
	}
	for _, s := range sections {
		if s.name == name {
			s.write(w)
		}
	}
	w.closing()
	return w.Blocks
}

func (w *writer) opening() {
	w.Add(doc.Callout(doc.T(Verdict(w.f).Bold(), " ", w.advice())))
	w.Say(Count(len(w.G.Rules), "rule"), " and ", Count(len(w.G.Terminals)-1, "terminal"), ". The start ",
		agree(len(w.G.Starts), "symbol is ", "symbols are "), w.RuleList(w.G.Starts, 10), ", and ", w.Terminal(w.G.End()), " marks the end of the input.")
	var notes []doc.Text
	for _, note := range w.f.Notes {
		if line, _ := note.File.Position(note.Span().Start); note.Code != "encoding" {
			notes = append(notes, doc.T("Line ", line, ": ", note.Message, "."))
		}
	}
	if notes != nil {
		w.Say("How the file was read:")
		w.Add(doc.List{Items: notes})
	}
	if len(w.opts.Sections) != 1 || w.opts.Sections[0] == "all" {
		w.Add(doc.Contents{})
	}
}

func (w *writer) closing() {
	if w.undrawn > 0 {
		w.Say(Count(w.undrawn, "further picture"), agree(w.undrawn, " is", " are"), " left out, to keep the report quick to draw; ", doc.C("--full"), " draws more.")
	}
}

// An Entry is one line of an index.
type Entry struct {
	Source, Link string
	Title        string
	Verdict      doc.Text // nil if the file could not be read
	Problem      string
}

// Index lists reports with their verdicts.
func Index(entries []Entry) *doc.Document {
	table := doc.Table{Head: doc.Cells("Grammar", "File", "Verdict")}
	for _, e := range entries {
		if e.Verdict == nil {
			table.Row("", doc.C(e.Source), "No report: "+e.Problem+".")
		} else {
			table.Row(doc.Span{Text: e.Title, Link: e.Link}, doc.C(e.Source), e.Verdict)
		}
	}
	return &doc.Document{Title: "Grammars", Blocks: []doc.Block{table}}
}
