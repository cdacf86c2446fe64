package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze/grammar"
)

// A Cell is a place in an LL(1) table.
type Cell struct {
	Rule  *grammar.Rule
	Token grammar.Terminal
}

// An Entry is what a student wrote into a cell.
type Entry struct {
	Alternative *grammar.Node // of the cell's rule; nil if the text is none
	Text        string
}

// A Table is an answer that fills an LL(1) table.
type Table struct {
	Cells         map[Cell][]Entry
	Broken, Other []string
}

var (
	cellName         = regexp.MustCompile(`(?:\b(?:M|T|(?i:table))\s*[\[(]|^\s*[\[(])\s*([^,\s][^,]*?)\s*(?:,|\]\s*\[)\s*(\S+?)\s*[\])]\s*(?:=|:|→|$|[.,;]?\s)`)
	productionNumber = regexp.MustCompile(`^(?:\(\d+\)|\d+[.):])\s*`)
	numberAlone      = regexp.MustCompile(`^(?i:[(\[]?(?:r|p|rule\s*|#)?(\d+)[)\].]?)$`)
	errorEntry       = regexp.MustCompile(`(?i)^(?:[-–—!×✗.]|error|err|synch?|n/a|∅|\{\s*\})$`)
	entrySeparator   = regexp.MustCompile(`<br\s*/?>|[/;,|]| or | and `)
)

// numbered returns the production that a number names, or nil.
func (a *Alphabet) numbered(text string) *grammar.Node {
	m := numberAlone.FindStringSubmatch(text)
	if m == nil || a.Has(text) {
		return nil
	}
	productions := Productions(a.G)
	if n, err := strconv.Atoi(m[1]); err == nil && n >= 1 && n <= len(productions) {
		return productions[n-1]
	}
	return nil
}

func (a *Alphabet) entry(text string, r *grammar.Rule) (Entry, bool) {
	text = strings.TrimSpace(text)
	if n := a.numbered(text); n != nil {
		return Entry{map[bool]*grammar.Node{true: n}[n.Rule == r], text}, true
	}
	p, ok := a.Production(text)
	if !ok {
		p, ok = a.Production(productionNumber.ReplaceAllString(text, ""))
	}
	return Entry{p.Alternative(r), text}, ok && text != ""
}

// entries reads a cell, which may hold several productions.
func (a *Alphabet) entries(text string, r *grammar.Rule) ([]Entry, bool) {
	whole, readable := a.entry(text, r)
	if whole.Alternative != nil && readable {
		return []Entry{whole}, true
	}
	if text = strings.TrimSpace(text); text == "" || errorEntry.MatchString(text) {
		return nil, true
	}
	if last := len(text) - 1; last > 0 && text[0] == '{' && text[last] == '}' {
		if inner, ok := a.entries(text[1:last], r); ok {
			return inner, true
		}
	}
	// A separator may be a terminal too, so the first cut that gives a production of the rule is taken.
	for _, at := range entrySeparator.FindAllStringIndex(text[:min(len(text), 400)], 6) {
		if first, ok := a.entry(text[:at[0]], r); ok && (first.Alternative != nil || !readable) {
			if rest, ok := a.entries(text[at[1]:], r); ok && len(rest) > 0 && (!readable || rest[0].Alternative != nil) {
				return append([]Entry{first}, rest...), true
			}
		}
	}
	return []Entry{whole}, readable
}

// Cells finds the names of cells, as in M[A, a], in a text.
func (a *Alphabet) Cells(line string) (cells []Cell, spans [][2]int) {
	for _, m := range cellName.FindAllStringSubmatchIndex(line, 200) {
		t, ok := a.Column(line[m[4]:m[5]])
		if r := a.Rule(line[m[2]:m[3]]); r != nil && ok {
			cells, spans = append(cells, Cell{r, t}), append(spans, [2]int{m[0], m[1]})
		}
	}
	return cells, spans
}

// Table reads a grid, either way round, or lines of the form M[A, a] = A → α.
func (a *Alphabet) Table(answer string) Table {
	t := Table{Cells: map[Cell][]Entry{}}
	fill := func(c Cell, text, line string) {
		entries, ok := a.entries(text, c.Rule)
		if !ok {
			t.Broken = append(t.Broken, line)
			return
		}
		for _, e := range entries {
			if !slices.ContainsFunc(t.Cells[c], func(old Entry) bool { return old.Alternative == e.Alternative }) {
				t.Cells[c] = append(t.Cells[c], e)
			}
		}
	}
	var rest []string
	for _, line := range a.Lines(answer) {
		cells, spans := a.Cells(line)
		for i, c := range cells {
			text := line[spans[i][1]:]
			if i+1 < len(cells) {
				text = strings.TrimRight(line[spans[i][1]:spans[i+1][0]], " \t,;")
			}
			fill(c, strings.ReplaceAll(text, escapedBar, "|"), line)
		}
		if cells == nil {
			rest = append(rest, line)
		}
	}
	isColumn := func(text string) bool { _, ok := a.Column(text); return ok }
	isRule := func(text string) bool { return a.Rule(text) != nil }
	head := func(test func(string) bool) func([]string) bool {
		return func(cells []string) bool { return all(cells, test) && !slices.Contains(cells[:len(cells)-1], "") }
	}
	found, other := grids(rest, head(isColumn), isRule)
	transposed := len(found) == 0
	if transposed {
		found, other = grids(rest, head(isRule), isColumn)
	}
	t.Other = other
	for _, g := range found {
		for _, row := range g.rows {
			for i, text := range row.cells[:len(g.head)] {
				name, column := row.name, g.head[i]
				if transposed {
					name, column = column, name
				}
				token, ok := a.Column(column)
				switch r := a.Rule(name); {
				case len(row.cells) > len(g.head) && i == 0:
					t.Broken = append(t.Broken, row.line)
				case r != nil && ok:
					fill(Cell{r, token}, text, row.line)
				case text != "" && !slices.Contains(t.Other, row.line):
					t.Other = append(t.Other, row.line)
				}
			}
		}
	}
	return t
}
