// Package lr decides whether a grammar is LR(0), SLR(1), LALR(1) and LR(1),
// builds the tables, and finds sentences that show each conflict.
//
// The classes are those of the grammar's useful part, extended by S′ → S $ as
// in Bison. [BNF] says how regular right sides are expanded.
package lr

import (
	"slices"
	"strings"
	"sync"

	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A Class is a kind of LR parser.
type Class int

// The classes; each contains those before it.
const (
	LR0 Class = iota
	SLR1
	LALR1
	LR1
)

// ClassNames are the classes as flags and keys spell them.
func ClassNames() []string { return []string{"lr0", "slr1", "lalr1", "lr1"} }

// ClassNamed looks a class up, as in "lalr1", "LALR(1)" or "lalr".
func ClassNamed(name string) (Class, bool) {
	name = strings.ToLower(strings.NewReplacer("(", "", ")", "", " ", "").Replace(name))
	if name == "slr" || name == "lalr" {
		name += "1"
	}
	i := slices.Index(ClassNames(), name)
	return Class(i), i >= 0
}

func (c Class) String() string { return [...]string{"LR(0)", "SLR(1)", "LALR(1)", "LR(1)"}[c] }

// The bounds on the items of all the states of an automaton. The LR(0)
// automaton of PostgreSQL has under a million.
const (
	maxItems          = 30_000_000
	maxCanonicalItems = 3_000_000
)

// An Analysis is the LR facts of a grammar, each computed when first needed.
type Analysis struct {
	*BNF
	yields *yields
	tables [4]func() *Table

	lock   sync.Mutex // guards what finding examples remembers
	begins map[grammar.Terminal]map[Symbol]beginning
	paths  *paths
	worked int
}

// Analyze prepares the analysis. The sets must be Useful.
func Analyze(useful *sets.Sets) *Analysis {
	a := &Analysis{BNF: expand(useful), begins: map[grammar.Terminal]map[Symbol]beginning{}}
	a.yields = a.solveYields()
	a.solveFirst(a.yields)
	lr0 := sync.OnceValue(func() *Automaton { return a.build(false, maxItems) })
	var every sets.Set
	for t := range a.G.End() + 1 {
		every.Add(t)
	}
	byProduction := func(class Class, lookahead func(p Production) sets.Set) *Table {
		if lr0() == nil {
			return nil
		}
		reduce := make([][]sets.Set, len(lr0().States))
		for i, state := range lr0().States {
			for _, p := range state.Reductions {
				reduce[i] = append(reduce[i], lookahead(a.Productions[p]))
			}
		}
		return newTable(lr0(), class, reduce)
	}
	a.tables[LR0] = sync.OnceValue(func() *Table { return byProduction(LR0, func(Production) sets.Set { return every }) })
	a.tables[SLR1] = sync.OnceValue(func() *Table {
		follow := a.follow(a.yields)
		return byProduction(SLR1, func(p Production) sets.Set { return follow[p.Left] })
	})
	a.tables[LALR1] = sync.OnceValue(func() *Table {
		if lr0() == nil {
			return nil
		}
		l := newLALR(lr0(), a.yields)
		t := newTable(lr0(), LALR1, l.reductions())
		t.kernels = sync.OnceValue(l.kernels)
		return t
	})
	a.tables[LR1] = sync.OnceValue(a.canonical)
	return a
}

func (a *Analysis) canonical() *Table {
	automaton := a.build(true, maxCanonicalItems)
	if automaton == nil {
		return nil
	}
	t := newTable(automaton, LR1, make([][]sets.Set, len(automaton.States)))
	var kernels [][]sets.Set
	for _, state := range automaton.States {
		kernels = append(kernels, state.lookaheads)
	}
	t.kernels = func() [][]sets.Set { return kernels }
	for i, state := range automaton.States {
		if len(state.Reductions) == 0 {
			continue
		}
		items, lookaheads := t.Items(int32(i))
		for _, p := range state.Reductions {
			t.reduce[i] = append(t.reduce[i], lookaheads[slices.Index(items, a.complete(int(p)))])
		}
	}
	return t
}

// Table returns the table of a class as written, or nil if it is too large to build.
func (a *Analysis) Table(class Class) *Table { return a.tables[class]() }

// Is reports whether the grammar as written, precedence ignored, is in a
// class, and whether that could be decided.
func (a *Analysis) Is(class Class) (is, known bool) {
	t := a.Table(min(class, LALR1))
	switch {
	case t == nil:
		return false, false
	case class != LR1:
		return t.deterministic(), true
	}
	conflicts, known := a.inherent(t.Conflicts(), 1)
	return known && len(conflicts) == 0, known || len(conflicts) > 0
}

// Conflicts returns the conflicts that a class has after precedence, and the
// table whose states they are in. For LR(1) these are the conflicts of the
// LALR(1) table that the canonical one has too. The table is nil if the limits
// were reached.
func (a *Analysis) Conflicts(class Class) (*Table, []Conflict) {
	t := a.Table(min(class, LALR1))
	if t == nil {
		return nil, nil
	}
	t = t.Settled()
	conflicts, known := t.Conflicts(), true
	if class == LR1 {
		conflicts, known = a.inherent(conflicts, len(conflicts))
	}
	if !known {
		return nil, nil
	}
	return t, conflicts
}

// inherent picks up to limit LALR(1) conflicts that are not due to merging.
// Merging states makes no shift/reduce conflict; a reduce/reduce conflict is
// inherent if one viable prefix gives two of its reductions the token.
func (a *Analysis) inherent(conflicts []Conflict, limit int) (found []Conflict, known bool) {
	a.lock.Lock()
	defer a.lock.Unlock()
	if i := slices.IndexFunc(conflicts, Conflict.ShiftReduce); i >= 0 && limit == 1 {
		return conflicts[i : i+1], true
	}
	known = true
	for _, c := range conflicts {
		shared := c.ShiftReduce()
		for i := 0; i < len(c.Actions) && !shared; i++ {
			for j := 0; j < i && !shared; j++ {
				stack, done := a.prefix(c.State, c.Token, a.complete(int(c.Actions[i])), a.complete(int(c.Actions[j])))
				shared, known = stack != nil, known && done
			}
		}
		if shared {
			if found = append(found, c); len(found) == limit {
				return found, true
			}
		}
	}
	return found, known
}

// Merges returns, for each LALR(1) state, the canonical LR(1) states that it
// merges, or nil if those are too many to build.
func (a *Analysis) Merges() [][]int32 {
	lalr, canonical := a.Table(LALR1), a.Table(LR1)
	if lalr == nil || canonical == nil {
		return nil
	}
	merges, core := make([][]int32, len(lalr.States)), make([]int32, len(canonical.States))
	for i := range int32(a.starts()) {
		core[i] = i
	}
	for i, state := range canonical.States { // a state is numbered after one that leads to it
		merges[core[i]] = append(merges[core[i]], int32(i))
		for _, t := range state.Transitions {
			core[t.To] = lalr.Goto(core[i], t.Symbol)
		}
	}
	return merges
}

// WithoutEndMarker reports whether a grammar that is LR(0) would still be so in
// a course that adds only S′ → S, where accepting competes with shifting.
func (a *Analysis) WithoutEndMarker() bool {
	t := a.Table(LR0)
	for start := range int32(a.starts()) {
		if t.shift[t.Goto(start, a.Productions[start].Right[0])].Len() > 1 {
			return false
		}
	}
	return true
}
