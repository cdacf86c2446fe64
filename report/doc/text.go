// Package doc is the model of a document. It keeps meaning, not markup: a
// terminal, a table, a tree. Each output format decides how those look, and
// does its own escaping, so any string here is plain text.
package doc

import (
	"fmt"
	"strings"
)

// Style says what a span of text is.
type Style uint8

// The styles. Terminal, Nonterminal and Meta make up formulas.
const (
	Plain Style = iota
	Strong
	Emphasis
	Code // something to type
	Terminal
	Nonterminal
	Meta // the rest of a formula: arrows, bars, brackets, blanks, dots
)

// A Span is a piece of text in one style.
type Span struct {
	Text   string
	Style  Style
	Marked bool   // stands out from the rest of its formula
	Link   string // the ID of a heading, or the name of a file
	Rule   string // of a Nonterminal: its rule's name, where that can be linked to
	Tip    []Text // an explanation, for formats that can show one on demand
}

// InFormula reports whether the span is part of a formula.
func (s Span) InFormula() bool { return s.Style >= Terminal }

// Text is a run of spans.
type Text []Span

// T joins its parts: a Text or a Span as it is, anything else as plain text.
func T(parts ...any) Text {
	var t Text
	for _, part := range parts {
		switch part := part.(type) {
		case Text:
			t = append(t, part...)
		case Span:
			t = append(t, part)
		default:
			if s := fmt.Sprint(part); s != "" {
				t = append(t, Span{Text: s})
			}
		}
	}
	return t
}

// M returns a piece of a formula that is no symbol.
func M(text string) Span { return Span{Text: text, Style: Meta} }

// C returns something to type.
func C(text string) Span { return Span{Text: text, Style: Code} }

// Join puts a separator between texts.
func Join(texts []Text, separator any) Text {
	var t Text
	between := T(separator)
	for i, text := range texts {
		if i > 0 {
			t = append(t, between...)
		}
		t = append(t, text...)
	}
	return t
}

// Series lists texts in prose, as in "a, b and c".
func Series(texts []Text, conjunction string) Text {
	if last := len(texts) - 1; last > 0 {
		return T(Join(texts[:last], ", "), " "+conjunction+" ", texts[last])
	}
	return Join(texts, "")
}

// Cells returns plain texts, as for the head of a table.
func Cells(cells ...string) []Text {
	texts := make([]Text, len(cells))
	for i, cell := range cells {
		texts[i] = T(cell)
	}
	return texts
}

// Bold returns t with its prose strong and its formulas marked.
func (t Text) Bold() Text {
	bold := append(Text(nil), t...)
	for i, s := range bold {
		if s.Style == Plain {
			bold[i].Style = Strong
		} else {
			bold[i].Marked = true
		}
	}
	return bold
}

// String returns the characters of t.
func (t Text) String() string {
	var b strings.Builder
	for _, s := range t {
		b.WriteString(s.Text)
	}
	return b.String()
}
