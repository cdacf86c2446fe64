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
	cellName         = regexp.MustCompile(`(?:\b(?:M|T|(?i:table))\s*[\[(]|^\s*[\[(])\s*([^,\s][^,]*?)\s*(?:,|\]\s*\[)\s*(\S+?)\s*[\])]\s*(?:=|:|→|[.,;!)]*(?:\s|$))`)
	productionNumber = regexp.MustCompile(`^(?:\(\d+\)|\d+[.):])\s*`)
	numberAlone      = regexp.MustCompile(`^(?i:[(\[]?(?:r|p|rule\s*|#)?(\d+)[)\].]?)$`)
	errorEntry       = regexp.MustCompile(`(?i)^(?:[-–—!×✗.]|error|err|synch?|n/a|∅|\{\s*\})$`)
	entrySeparator   = regexp.MustCompile(`<br\s*/?>|[/;,|]| or | and `)
)

// numbered returns the production that a number names, or nil.
func (a *Alphabet) numbered(text string) *grammar.Node {
	m := numberAlone.FindStringSubmatch(text)
	if m == nil || a.has(text) {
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
		if n.Rule != r {
			n = nil
		}
		return Entry{n, text}, true
	}
	p, ok := a.production(text)
	if !ok {
		p, ok = a.production(productionNumber.ReplaceAllString(text, ""))
	}
	return Entry{p.alternative(r), text}, ok && text != ""
}

// cellBudget is the most attempts to read the parts of one cell.
const cellBudget = 16

// entries reads a cell, which may hold several productions. Each attempt to
// read a part of it takes one from the budget.
func (a *Alphabet) entries(text string, r *grammar.Rule, budget *int) ([]Entry, bool) {
	if *budget--; *budget < 0 {
		return nil, false
	}
	whole, readable := a.entry(text, r)
	if whole.Alternative != nil && readable {
		return []Entry{whole}, true
	}
	if text = strings.TrimSpace(text); text == "" || errorEntry.MatchString(text) {
		return nil, true
	}
	if last := len(text) - 1; last > 0 && text[last-1] != ' ' && strings.Contains(".,;", text[last:]) {
		if e, ok := a.entry(text[:last], r); ok && e.Alternative != nil { // the mark is the writer's punctuation
			return []Entry{e}, true
		}
	}
	if last := len(text) - 1; last > 0 && text[0] == '{' && text[last] == '}' {
		if inner, ok := a.entries(text[1:last], r, budget); ok {
			return inner, true
		}
	}
	// A separator may be a terminal too. So a cell that can be read whole is cut
	// only between productions of the rule.
	const mostCuts = 6
	fits := func(e Entry) bool { return e.Alternative != nil || !readable }
	for _, at := range entrySeparator.FindAllStringIndex(text, mostCuts) {
		first, ok := a.entry(text[:at[0]], r)
		if !ok || !fits(first) {
			continue
		}
		if rest, ok := a.entries(text[at[1]:], r, budget); ok && len(rest) > 0 && fits(rest[0]) {
			return append([]Entry{first}, rest...), true
		}
	}
	return []Entry{whole}, readable
}

// cells finds the names of cells, as in M[A, a], in a text.
func (a *Alphabet) cells(line string) (cells []Cell, spans [][2]int) {
	for _, m := range cellName.FindAllStringSubmatchIndex(line, 200) {
		t, ok := a.column(line[m[4]:m[5]])
		if r := a.rule(line[m[2]:m[3]]); r != nil && ok {
			cells, spans = append(cells, Cell{r, t}), append(spans, [2]int{m[0], m[1]})
		}
	}
	return cells, spans
}

// Table reads a grid, either way round, or lines of the form M[A, a] = A → α.
func (a *Alphabet) Table(answer string) Table {
	t := Table{Cells: map[Cell][]Entry{}}
	fill := func(c Cell, text, line string) {
		budget := cellBudget
		entries, ok := a.entries(text, c.Rule, &budget)
		if !ok || budget < 0 {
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
	for _, line := range a.lines(answer) {
		cells, spans := a.cells(line)
		text, end := "", len(line)
		for i, c := range slices.Backward(cells) {
			own := line[spans[i][1]:end]
			switch {
			case i == len(cells)-1:
				text = own
			case strings.TrimSpace(own) != "": // else it has the next cell's text, as in M[A, a] = M[A, b] = α
				text = strings.TrimRight(own, " \t,;")
			}
			fill(c, strings.ReplaceAll(text, escapedBar, "|"), line)
			end = spans[i][0]
		}
		if cells == nil {
			rest = append(rest, line)
		}
	}
	isColumn := func(text string) bool { _, ok := a.column(text); return ok }
	isRule := func(text string) bool { return a.rule(text) != nil }
	head := func(test func(string) bool) func([]string) bool {
		return func(cells []string) bool { return all(cells, test) && !slices.Contains(cells[:len(cells)-1], "") }
	}
	rest = a.commasAsBars(rest)
	found, other := grids(rest, head(isColumn), isRule)
	transposed := len(found) == 0
	if transposed {
		found, other = grids(rest, head(isRule), isColumn)
	}
	t.Other = other
	for _, g := range found {
		for _, row := range g.rows {
			if len(row.cells) > len(g.head) {
				t.Broken = append(t.Broken, row.line)
				continue
			}
			strange := false
			for i, text := range row.cells {
				if text == "" {
					continue
				}
				name, column := row.name, g.head[i]
				if transposed {
					name, column = column, name
				}
				token, ok := a.column(column)
				if r := a.rule(name); r != nil && ok {
					fill(Cell{r, token}, text, row.line)
				} else {
					strange = true
				}
			}
			if strange {
				t.Other = append(t.Other, row.line)
			}
		}
	}
	return t
}
