package lr

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/sets"
)

// lalr computes LALR(1) lookaheads by the method of DeRemer and Pennello. Its
// relations are on the nonterminal transitions (p, A) of the LR(0) automaton:
//
//	DR(p, A)                 the terminals that can be shifted after the transition
//	(p, A) reads (r, C)      A leads from p to r, and C ⇒* ε
//	(p, A) includes (q, B)   B → β A γ, β leads from q to p, and γ ⇒* ε
//	(r, A → ω) lookback (p, A)   ω leads from p to r
//
// Read is DR closed under reads, Follow is Read closed under includes, and the
// lookahead of a reduction is the union of Follow over lookback.
type lalr struct {
	*Automaton
	base   []int32 // by state: the number of its first transition, counting nonterminal ones only
	follow []sets.Set
}

func (l *lalr) number(state int32, s Symbol) int {
	i, _ := l.transition(state, s)
	return int(l.base[state]) + i
}

// visitGotos visits the nonterminal transitions in the order of their numbers.
func (l *lalr) visitGotos(visit func(from int32, t Transition)) {
	for from, state := range l.States {
		for _, t := range state.Transitions {
			if !l.IsTerminal(t.Symbol) {
				visit(int32(from), t)
			}
		}
	}
}

func newLALR(a *Automaton, y *yields) *lalr {
	l := &lalr{Automaton: a, base: make([]int32, len(a.States))}
	var targets []int32
	for i := range a.States {
		shifts, _ := a.transition(int32(i), Symbol(len(a.G.Terminals)))
		l.base[i] = int32(len(targets) - shifts)
		for _, t := range a.States[i].Transitions[shifts:] {
			targets = append(targets, t.To)
		}
	}
	// Read depends only on the state that a transition leads to.
	read := make([]sets.Set, len(a.States))
	digraph.Solve(digraph.New(len(read), func(r int, to func(int)) {
		read[r] = a.shifts(int32(r))
		for _, t := range slices.Backward(a.States[r].Transitions) {
			if a.IsTerminal(t.Symbol) {
				break
			}
			if y.cost[t.Symbol].Tokens() == 0 {
				to(int(t.To))
			}
		}
	}), read)
	includes, n := make([][]int32, len(targets)), int32(0)
	l.visitGotos(func(from int32, t Transition) {
		l.follow = append(l.follow, read[t.To])
		for _, p := range a.of[t.Symbol] {
			right, state := a.Productions[p].Right, from
			if len(right) == 0 || a.IsTerminal(right[len(right)-1]) {
				continue
			}
			for i, s := range right {
				if !a.IsTerminal(s) && a.eps[int(a.Productions[p].first)+i+1] {
					inner := l.number(state, s)
					includes[inner] = append(includes[inner], n)
				}
				state = a.Goto(state, s)
			}
		}
		n++
	})
	digraph.Solve(digraph.New(len(includes), func(v int, to func(int)) {
		for _, w := range includes[v] {
			to(int(w))
		}
	}), l.follow)
	return l
}

// lookback visits, for each production of each nonterminal transition, the
// states along it with their items, and the transition's Follow.
func (l *lalr) lookback(visit func(state int32, it Item, follow sets.Set)) {
	// Most steps are first steps, so the transitions that those take are spread into a row.
	n, row, rowOf := 0, make([]int32, len(l.Names)), int32(-1)
	l.visitGotos(func(from int32, t Transition) {
		if rowOf != from {
			rowOf = from
			for _, t := range l.States[from].Transitions {
				row[t.Symbol] = t.To
			}
		}
		for _, p := range l.of[t.Symbol] {
			state, it := from, l.Productions[p].first
			for ; l.next[it] != noSymbol; it++ {
				if visit(state, it, l.follow[n]); state == from {
					state = row[l.next[it]]
				} else {
					state = l.Goto(state, l.next[it])
				}
			}
			visit(state, it, l.follow[n])
		}
		n++
	})
}

// reductions returns the lookahead of each reduction of each state.
func (l *lalr) reductions() [][]sets.Set {
	found := make([][]sets.Set, len(l.States))
	for i, state := range l.States {
		found[i] = make([]sets.Set, len(state.Reductions))
	}
	l.lookback(func(state int32, it Item, follow sets.Set) {
		if l.next[it] == noSymbol {
			i, _ := slices.BinarySearch(l.States[state].Reductions, l.production[it])
			found[state][i].AddAll(follow)
		}
	})
	return found
}

// kernels returns the lookahead of each kernel item of each state.
func (l *lalr) kernels() [][]sets.Set {
	found := make([][]sets.Set, len(l.States))
	for i, state := range l.States {
		found[i] = make([]sets.Set, len(state.Kernel))
	}
	l.lookback(func(state int32, it Item, follow sets.Set) {
		if i, ok := slices.BinarySearch(l.States[state].Kernel, it); ok {
			found[state][i].AddAll(follow)
		}
	})
	return found
}
