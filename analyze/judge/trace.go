package judge

import (
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/assignment"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/parse"
	"lookahead/analyze/sheet"
)

// A step is one of the key's, in the terms of a sheet.
type step struct {
	index       int // in the run's steps
	stack       *[]sheet.Symbol
	input       []sheet.Symbol
	move        sheet.Move
	rule        *grammar.Rule
	alternative *grammar.Node
}

var moves = map[parse.Action]sheet.Move{
	parse.Expand: sheet.Expand, parse.Match: sheet.Shift, parse.Return: sheet.Reduce, parse.Reduce: sheet.Reduce,
	parse.Accept: sheet.Accept, parse.Fail: sheet.Fail, parse.Retreat: sheet.Retreat,
}

func (a *answer) keySteps(run analyze.Run) []step {
	var steps []step
	for i, s := range run.Steps {
		k := step{index: i, input: symbolsOf(run.Input[s.At:]), move: moves[s.Action], rule: s.Rule}
		stack := []sheet.Symbol{}
		switch {
		case s.Action == parse.Expand:
			k.alternative = s.Node.Alternatives()[s.Branch]
		case s.Action == parse.Reduce:
			k.alternative = run.Table.Productions[s.Branch].Origin
			k.rule = k.alternative.Rule
		case s.Action == parse.Return && (run.Method == analyze.Table || run.Method == analyze.Backtrack):
			continue
		case s.Action == parse.Return:
			k.rule, k.alternative = s.Place.Call.Rule, s.Place.Call.Alternative
		}
		for top := s.Stack; top != nil && top.Below != nil; top = top.Below {
			if stack = append(stack, terminal(grammar.Terminal(top.Symbol))); !run.Table.IsTerminal(top.Symbol) {
				stack[len(stack)-1] = nonterminal(run.Table.Rule(top.Symbol))
			}
		}
		if s.Place.Point == parse.Outset {
			stack = append(stack, nonterminal(run.Start))
		}
		for at := s.Place; at.Call != nil; at = at.Call.Return() {
			for _, part := range parse.Rest(a.f.G, at.Point) {
				stack = append(stack, sheet.SymbolsOf(part.Node)...)
			}
		}
		if run.Method != analyze.Items && run.Method != analyze.Descent {
			k.stack = &stack
		}
		steps = append(steps, k)
	}
	return steps
}

// ownSteps runs the predictive parser on the student's own table.
func (a *answer) ownSteps(cells map[sheet.Cell][]sheet.Entry, input derive.Word) []step {
	const most = 500
	var steps []step
	stack := []sheet.Symbol{nonterminal(a.f.G.Starts[0])}
	for len(steps) < most {
		k, next := step{index: -1, stack: new(stack), input: symbolsOf(input), move: sheet.Fail}, append(slices.Clone(input), a.f.G.End())[0]
		switch {
		case len(stack)+len(input) == 0:
			k.move = sheet.Accept
		case len(stack) == 0:
		case stack[0] == terminal(next):
			k.move, stack, input = sheet.Shift, stack[1:], input[1:]
		case isRule(stack[0]):
			if entries := cells[sheet.Cell{Rule: stack[0].Rule, Token: next}]; len(entries) == 1 && entries[0].Alternative != nil {
				k.move, k.rule, k.alternative = sheet.Expand, stack[0].Rule, entries[0].Alternative
				stack = slices.Concat(sheet.SymbolsOf(k.alternative), stack[1:])
			}
		}
		if steps = append(steps, k); k.move == sheet.Fail || k.move == sheet.Accept {
			break
		}
	}
	return steps
}

func (k step) sameConfiguration(s sheet.Step) bool {
	if s.Input != nil && !slices.Equal(*s.Input, k.input) {
		return false
	}
	if s.Stack == nil || k.stack == nil {
		return true
	}
	reversed := slices.Clone(*s.Stack)
	slices.Reverse(reversed)
	return slices.Equal(*s.Stack, *k.stack) || slices.Equal(reversed, *k.stack)
}

func (k step) sameAction(s sheet.Step) bool {
	move := s.Move
	if move == sheet.Expand && k.move == sheet.Reduce && s.Production != nil { // a bare production
		move = sheet.Reduce
	}
	return move == sheet.NoMove || move == k.move && (s.Rule == nil || s.Rule == k.rule) &&
		(s.Production == nil || k.alternative != nil && slices.Equal(s.Production.Right, sheet.SymbolsOf(k.alternative))) &&
		(s.Token == nil || len(k.input) > 0 && *s.Token == k.input[0])
}

// replay holds the rows of a trace against the key's steps. A row's action is
// the one to come or, if late is set, the one that led to the row. Rows for
// matches, returns and the final accept may be left out.
func replay(rows []sheet.Step, key []step, late bool) Judgement {
	j, at := Judgement{Parts: len(key)}, 0
	skippable := func(k step) bool {
		return k.move == sheet.Shift || k.move == sheet.Accept || k.move == sheet.Retreat || k.move == sheet.Reduce && k.stack == nil
	}
	fits := func(i int, row sheet.Step) bool {
		switch {
		case !key[i].sameConfiguration(row):
			return false
		case !late:
			return key[i].sameAction(row)
		case row.Move == sheet.Accept: // it takes the place of the action that led here
			return key[i].move == sheet.Accept && (i == 0 || skippable(key[i-1]))
		case i == 0:
			return row.Move == sheet.NoMove
		}
		return key[i-1].sameAction(row)
	}
	lag := 0 // of a row's action behind its configuration
	if late {
		lag = 1
	}
	for n, row := range rows {
		i := at
		for i < len(key) && !fits(i, row) && skippable(key[max(0, i-lag)]) {
			i++
		}
		switch {
		case i < len(key) && fits(i, row):
			at = i + 1
		case at == len(key) && (row.Move == sheet.Accept || row.Move == sheet.Shift || row.Move == sheet.NoMove) && key[at-1].move == sheet.Accept:
		case row.Move == sheet.Shift && at == len(key)-1 && key[at].move == sheet.Accept: // the end marker is matched too
		default:
			j.Right, j.Mistakes = min(at, len(key)-1), []Mistake{{Kind: BadStep, Step: n + 1, Text: row.Line, Expected: key[min(at, len(key)-1)].index}}
			return j
		}
	}
	if at > 0 && (late || rows[len(rows)-1].Move == sheet.NoMove) {
		at-- // the last row does not show the action that comes next
	}
	j.Right = at
	if slices.ContainsFunc(key[at:], func(k step) bool { return !skippable(k) }) {
		j.Mistakes = []Mistake{{Kind: Unfinished, Step: len(rows), Expected: key[at].index}}
	} else {
		j.Right = j.Parts
	}
	return j
}

func (a *answer) trace() Judgement {
	if a.q.Method == analyze.Regular {
		return a.derivation()
	}
	written := a.Trace(a.text)
	if len(written.Broken) > 0 || len(written.Steps) == 0 {
		return unreadable(append(written.Broken, a.text)[0])
	}
	run, _ := a.q.Run(a.f)
	keys := [][]step{a.keySteps(run)}
	if own := a.earlier[a.q.Of]; own.cells != nil && a.q.Of.Ask == assignment.Table && a.q.Method == analyze.Table && 2*own.Right >= own.Parts {
		// A table on which the parse fails at once would leave nothing to do.
		if steps := a.ownSteps(own.cells, run.Input); 2*len(steps) >= len(keys[0]) {
			keys = append(keys, steps)
		}
	}
	for _, row := range written.Steps {
		if row.StrangeStack && keys[0][0].stack != nil {
			return unreadable(row.Line)
		}
	}
	j := replay(written.Steps, keys[0], false)
	for i, key := range keys {
		for _, late := range []bool{false, true} {
			if other := replay(written.Steps, key, late); other.Right*j.Parts > j.Right*other.Parts {
				j, j.Carried = other, i > 0
			}
		}
	}
	return j
}
