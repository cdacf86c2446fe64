package sheet

import (
	"regexp"
	"strconv"
	"strings"

	"lookahead/analyze/grammar"
)

// Move is a kind of step or of LR action.
type Move uint8

// The moves.
const (
	NoMove Move = iota
	Shift       // also a match, and a goto
	Reduce      // also a return
	Expand      // also a call
	Accept
	Fail
	Retreat
)

// An Action is an entry of an LR table.
type Action struct {
	Move        Move
	Number      int           // of the state or the production, in the student's own numbering; −1 if none
	Alternative *grammar.Node // of a reduction that is written out
}

// An LRRow is a state of an LR table.
type LRRow struct {
	State int
	Cells map[Symbol][]Action
}

// An LRTable is an answer that fills ACTION and GOTO.
type LRTable struct {
	Rows          []LRRow
	Broken, Other []string
}

var (
	stateName   = regexp.MustCompile(`^(?i:(?:state\s*|[isql])?_?[({]?(\d{1,6})[)}]?:?)$`)
	accepts     = regexp.MustCompile(`(?i)^(?:a|acc|accept|accepted|ok)\.?$`)
	columnTitle = regexp.MustCompile(`(?i)^(?:action|goto)\s*[:_ ]\s*`)
	lrSeparator = regexp.MustCompile(`\s*(?:<br\s*/?>|[/,;])\s*|\s+`)
	subscripts  = strings.NewReplacer("₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9", "$", "")
)

func stateNumber(text string) (int, bool) {
	m := stateName.FindStringSubmatch(subscripts.Replace(text))
	if m == nil {
		return 0, false
	}
	n, _ := strconv.Atoi(m[1])
	return n, true
}

func (a *Alphabet) lrAction(text string) (Action, bool) {
	if accepts.MatchString(text) {
		return Action{Accept, -1, nil}, true
	}
	for _, verb := range []string{"reduce", "shift", "goto", "red", "r", "s", "g", ""} {
		rest, ok := strings.CutPrefix(strings.ToLower(text), verb)
		if !ok || len(rest) > len(text) {
			continue
		}
		rest = strings.TrimSpace(text[len(text)-len(rest):])
		n, numbered := stateNumber(rest)
		switch {
		case numbered && strings.HasPrefix(verb, "r"):
			return Action{Reduce, n, nil}, true
		case numbered:
			return Action{Shift, n, nil}, true
		}
		for _, written := range []string{rest, strings.TrimSuffix(strings.TrimPrefix(rest, "("), ")")} {
			if p, ok := a.production(written); ok && p.Left != nil && (verb == "" || verb[0] == 'r') {
				return Action{Reduce, -1, p.alternative(p.Left)}, true
			}
		}
	}
	return Action{}, false
}

func (a *Alphabet) lrActions(text string) ([]Action, bool) {
	if text == "" || errorEntry.MatchString(text) {
		return nil, true
	}
	const longest = 200
	if len(text) > longest {
		return nil, false
	}
	if action, ok := a.lrAction(text); ok {
		return []Action{action}, true
	}
	for _, at := range lrSeparator.FindAllStringIndex(text, 3) {
		if first, ok := a.lrAction(text[:at[0]]); ok {
			rest, ok := a.lrActions(text[at[1]:])
			return append([]Action{first}, rest...), ok
		}
	}
	return nil, false
}

func (a *Alphabet) lrColumn(text string) (Symbol, bool) {
	if !a.has(text) {
		text = columnTitle.ReplaceAllString(text, "")
	}
	if t, ok := a.column(text); ok {
		return Symbol{Kind: Terminal, Term: t}, true
	}
	return Symbol{Kind: Nonterminal, Rule: a.rule(text)}, a.rule(text) != nil
}

// LRTable reads ACTION and GOTO, side by side or one after the other.
func (a *Alphabet) LRTable(answer string) LRTable {
	isColumn := func(text string) bool {
		_, ok := a.lrColumn(text)
		return ok || strings.HasSuffix(text, "'") // the added start symbol may have a column too
	}
	found, other := grids(a.commasAsBars(a.lines(answer)), func(cells []string) bool { return all(cells, isColumn) }, func(name string) bool { _, ok := stateNumber(name); return ok })
	t, index := LRTable{Other: other}, map[int]int{}
	for _, g := range found {
		for _, row := range g.rows {
			state, ok := stateNumber(row.name)
			if !ok {
				t.Other = append(t.Other, row.line)
				continue
			}
			for i, text := range row.cells {
				actions, ok := a.lrActions(text)
				if !ok || i >= len(g.head) {
					t.Broken = append(t.Broken, row.line)
					break
				}
				column, ok := a.lrColumn(g.head[i])
				if !ok || actions == nil {
					continue
				}
				if _, seen := index[state]; !seen {
					index[state], t.Rows = len(t.Rows), append(t.Rows, LRRow{state, map[Symbol][]Action{}})
				}
				t.Rows[index[state]].Cells[column] = actions
			}
		}
	}
	return t
}
