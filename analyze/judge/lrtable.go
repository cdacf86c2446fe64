package judge

import (
	"slices"
	"strings"

	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/analyze/sheet"
)

// An lrMatch pairs the states and production numbers of a student's table with the key's.
type lrMatch struct {
	*lr.Table
	rows       []sheet.LRRow
	columns    []sheet.Symbol // by lr.Symbol; a Stranger for an added start symbol
	row        map[int32]int  // by the key's state
	production map[int]int32  // by the student's number
}

// actions returns a cell of the key, with its own numbers.
func (m *lrMatch) actions(state int32, s lr.Symbol) []sheet.Action {
	to := m.Goto(state, s)
	moves := []int32{lr.Shift}
	if m.IsTerminal(s) {
		moves = m.Actions(state, grammar.Terminal(s), nil)
	}
	var actions []sheet.Action
	for _, move := range moves {
		switch {
		case move != lr.Shift:
			actions = append(actions, sheet.Action{Move: sheet.Reduce, Number: int(move), Alternative: m.Productions[move].Origin})
		case to >= 0 && m.Accepting(to):
			actions = append(actions, sheet.Action{Move: sheet.Accept})
		case to >= 0:
			actions = append(actions, sheet.Action{Move: sheet.Shift, Number: int(to)})
		}
	}
	return actions
}

// likeness scores a row as a state: by the transitions that lead there from
// states already paired, and by the kinds of its entries.
func (m *lrMatch) likeness(state int32, row sheet.LRRow, pointing map[int]int) int {
	score := 3 * pointing[row.State]
	for s, column := range m.columns {
		want, have := m.actions(state, lr.Symbol(s)), row.Cells[column]
		switch {
		case len(want)+len(have) == 0:
		case len(want) == len(have) && slices.ContainsFunc(have, func(a sheet.Action) bool { return a.Move == want[0].Move }):
			score++
		default:
			score--
		}
	}
	return score
}

func (m *lrMatch) pairStates() {
	taken := make([]bool, len(m.rows))
	pointing := make([]map[int]int, len(m.States)) // by the key's state: the votes for each number
	for state := range pointing {
		pointing[state] = map[int]int{}
	}
	pointing[0][m.rows[0].State]++
	for state := range int32(len(m.States)) { // each comes after one that leads to it
		best, most := -1, 0
		for i, row := range m.rows {
			if score := m.likeness(state, row, pointing[state]); !taken[i] && score > most && !m.Accepting(state) {
				best, most = i, score
			}
		}
		if best < 0 {
			continue
		}
		m.row[state], taken[best] = best, true
		for _, t := range m.States[state].Transitions {
			for _, a := range m.rows[best].Cells[m.columns[t.Symbol]] {
				if a.Move == sheet.Shift {
					pointing[t.To][a.Number]++
				}
			}
		}
	}
}

// pairProductions gives each number the production that it stands for most often.
func (m *lrMatch) pairProductions() {
	var pairs [][2]int
	votes := map[[2]int]int{}
	for state := range int32(len(m.States)) {
		i, paired := m.row[state]
		for s := 0; paired && s < len(m.columns); s++ {
			for _, want := range m.actions(state, lr.Symbol(s)) {
				for _, have := range m.rows[i].Cells[m.columns[s]] {
					if pair := [2]int{have.Number, want.Number}; want.Move == sheet.Reduce && have.Move == sheet.Reduce && have.Number >= 0 {
						if votes[pair]++; votes[pair] == 1 {
							pairs = append(pairs, pair)
						}
					}
				}
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int { return votes[b] - votes[a] })
	numbered := map[int]bool{}
	for _, pair := range pairs {
		if _, used := m.production[pair[0]]; !used && !numbered[pair[1]] {
			m.production[pair[0]], numbered[pair[1]] = int32(pair[1]), true
		}
	}
}

func (m *lrMatch) same(want, have sheet.Action) bool {
	i, paired := m.row[int32(want.Number)]
	p, numbered := m.production[have.Number]
	switch want.Move {
	case sheet.Accept: // some courses shift the end marker, and accept in the state after it
		return have.Move == sheet.Accept || have.Move == sheet.Shift && slices.ContainsFunc(m.rows, func(row sheet.LRRow) bool { return row.State == have.Number && onlyAccepts(row) })
	case sheet.Shift:
		return have.Move == sheet.Shift && (!paired || m.rows[i].State == have.Number)
	}
	return have.Move == sheet.Reduce && (have.Alternative == want.Alternative || numbered && int(p) == want.Number)
}

func onlyAccepts(row sheet.LRRow) bool {
	for _, actions := range row.Cells {
		if actions[0].Move != sheet.Accept {
			return false
		}
	}
	return true
}

func (a *answer) lrTable() Judgement {
	const mostRows = 1000
	written := a.LRTable(a.text)
	if len(written.Broken) > 0 || len(written.Rows) == 0 || len(written.Rows) > mostRows {
		return unreadable(append(written.Broken, a.text)[0])
	}
	m := &lrMatch{Table: a.f.LR().Table(a.q.Class.Class), rows: written.Rows, row: map[int32]int{}, production: map[int]int32{}}
	for s := range lr.Symbol(len(m.Names)) {
		switch {
		case m.IsTerminal(s):
			m.columns = append(m.columns, terminal(grammar.Terminal(s)))
		case m.Rule(s) != nil:
			m.columns = append(m.columns, nonterminal(m.Rule(s)))
		default:
			m.columns = append(m.columns, sheet.Symbol{})
		}
	}
	m.pairStates()
	m.pairProductions()
	var j Judgement
	used := map[int]bool{}
	for state := range int32(len(m.States)) {
		i, paired := m.row[state]
		used[i] = used[i] || paired
		before := j.Parts
		for s, column := range m.columns {
			want := m.actions(state, lr.Symbol(s))
			if !paired {
				j.Parts += min(1, len(want))
				continue
			}
			have := m.rows[i].Cells[column]
			if len(want)+len(have) > 0 {
				right := len(want) == len(have) && !slices.ContainsFunc(want, func(w sheet.Action) bool {
					return !slices.ContainsFunc(have, func(h sheet.Action) bool { return m.same(w, h) })
				})
				j.count(right, Mistake{Kind: WrongAction, State: m.rows[i].State, Symbol: column, Expected: int(state)})
			}
		}
		if !paired && j.Parts > before {
			j.Mistakes = append(j.Mistakes, Mistake{Kind: MissingState, Expected: int(state)})
		}
	}
	for i, row := range m.rows {
		if !used[i] && !onlyAccepts(row) {
			j.count(false, Mistake{Kind: ExtraState, State: row.State})
		}
	}
	if len(written.Other) > 0 && slices.ContainsFunc(j.Mistakes, func(m Mistake) bool { return m.Kind == MissingState }) && len(m.rows) < len(m.States)-1 {
		if i := slices.IndexFunc(written.Other, func(line string) bool { return strings.Contains(line, "|") && strings.ContainsAny(line, "0123456789") }); i >= 0 {
			return unreadable(written.Other[i])
		}
	}
	return j
}
