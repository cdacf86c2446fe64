package lr

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A Table is an automaton with the tokens on which each action is taken.
type Table struct {
	*Automaton
	Class Class

	shift   []sets.Set   // by state
	reduce  [][]sets.Set // by state and reduction
	kernels func() [][]sets.Set
	dead    []bool // by state: precedence has cut it off
}

func newTable(a *Automaton, class Class, reduce [][]sets.Set) *Table {
	t := &Table{Automaton: a, Class: class, reduce: reduce, dead: make([]bool, len(a.States))}
	for i := range a.States {
		t.shift = append(t.shift, a.shifts(int32(i)))
	}
	return t
}

// Actions returns what a state does on a token: Shift first, if it can, then
// the productions to reduce by. Shifting the end marker accepts.
func (t *Table) Actions(state int32, token grammar.Terminal, into []int32) []int32 {
	if t.shift[state].Has(token) {
		into = append(into, Shift)
	}
	for i, set := range t.reduce[state] {
		if set.Has(token) {
			into = append(into, t.States[state].Reductions[i])
		}
	}
	return into
}

// Items returns the items of a state, kernel first and, for LALR(1) and LR(1), their lookaheads.
func (t *Table) Items(state int32) ([]Item, []sets.Set) {
	items := t.closure(slices.Clone(t.States[state].Kernel), make([]int32, len(t.Names)), 1)
	if t.kernels == nil {
		return items, nil
	}
	return items, t.closureLookaheads(items, t.kernels()[state])
}

// Accepting reports whether a state is the one after an end marker, which a parser never enters.
func (t *Table) Accepting(state int32) bool {
	it := t.States[state].Kernel[0]
	return t.next[it] == noSymbol && t.Productions[t.production[it]].Origin == nil
}

// A Conflict is a cell of the table with several actions.
type Conflict struct {
	State   int32
	Token   grammar.Terminal
	Actions []int32
}

// ShiftReduce reports whether one of the actions is a shift.
func (c Conflict) ShiftReduce() bool { return c.Actions[0] == Shift }

func (t *Table) contested(state int) sets.Set {
	var contested sets.Set
	seen := t.shift[state]
	for _, set := range t.reduce[state] {
		if !t.dead[state] && seen.Meets(set) {
			contested.AddAll(seen.Intersect(set))
		}
		seen = seen.Union(set)
	}
	return contested
}

// Conflicts returns the cells with several actions, by state and token.
func (t *Table) Conflicts() []Conflict {
	var found []Conflict
	for state := range t.States {
		for token := range t.contested(state).All() {
			found = append(found, Conflict{int32(state), token, t.Actions(int32(state), token, nil)})
		}
	}
	return found
}

func (t *Table) deterministic() bool {
	for state := range t.States {
		if t.contested(state) != nil {
			return false
		}
	}
	return true
}

// Tally is [Count] of the table's conflicts, without listing them.
func (t *Table) Tally() (shiftReduce, reduceReduce int) {
	for state, reduce := range t.reduce {
		if t.dead[state] {
			continue
		}
		var reduced sets.Set
		for _, set := range reduce {
			reduced, reduceReduce = reduced.Union(set), reduceReduce+set.Len()
		}
		shiftReduce, reduceReduce = shiftReduce+reduced.Intersect(t.shift[state]).Len(), reduceReduce-reduced.Len()
	}
	return shiftReduce, reduceReduce
}

// Count counts conflicts as Bison does: one shift/reduce for a cell with both,
// and one reduce/reduce for each reduction of a cell after its first.
func Count(conflicts []Conflict) (shiftReduce, reduceReduce int) {
	for _, c := range conflicts {
		if reduceReduce += len(c.Actions) - 1; c.ShiftReduce() {
			shiftReduce, reduceReduce = shiftReduce+1, reduceReduce-1
		}
	}
	return shiftReduce, reduceReduce
}

// Settled returns the table after yacc's precedence declarations. A production
// ranks as its %prec or else as its last terminal. Between it and a token the
// higher rank wins, and on a tie the level's associativity decides. States
// that can no longer be reached have no conflicts.
func (t *Table) Settled() *Table {
	if len(t.G.Precedence) == 0 {
		return t
	}
	rank := map[string]int{}
	for i, level := range t.G.Precedence {
		for _, name := range level.Terminals {
			rank[name] = i + 1
		}
	}
	settled := *t
	settled.shift, settled.reduce = slices.Clone(t.shift), slices.Clone(t.reduce)
	for state := range t.States {
		if t.contested(state) != nil {
			settled.settle(state, rank)
		}
	}
	settled.dead = slices.Repeat([]bool{true}, len(t.States))
	var todo []int32
	for start := range int32(t.starts()) {
		settled.dead[start], todo = false, append(todo, start)
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, tr := range t.States[todo[0]].Transitions {
			if settled.dead[tr.To] && (!t.IsTerminal(tr.Symbol) || settled.shift[todo[0]].Has(grammar.Terminal(tr.Symbol))) {
				settled.dead[tr.To], todo = false, append(todo, tr.To)
			}
		}
	}
	return &settled
}

func (t *Table) settle(state int, rank map[string]int) {
	t.reduce[state] = slices.Clone(t.reduce[state])
	for i, p := range t.States[state].Reductions {
		name := t.Productions[p].Origin.Expr.Prec
		for _, s := range slices.Backward(t.Productions[p].Right) {
			if name == "" && t.IsTerminal(s) {
				name = t.Names[s]
			}
		}
		var noShift, noReduce sets.Set
		for token := range t.reduce[state][i].Intersect(t.shift[state]).All() {
			own, other := rank[name], rank[t.Names[token]]
			if own == 0 || other == 0 {
				continue
			}
			assoc := t.G.Precedence[own-1].Assoc
			if own > other || own == other && (assoc == grammar.Left || assoc == grammar.NonAssoc) {
				noShift.Add(token)
			}
			if own < other || own == other && (assoc == grammar.Right || assoc == grammar.NonAssoc) {
				noReduce.Add(token)
			}
		}
		t.shift[state], t.reduce[state][i] = t.shift[state].Minus(noShift), t.reduce[state][i].Minus(noReduce)
	}
}
