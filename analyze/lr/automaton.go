package lr

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A Transition leads to a state on a symbol.
type Transition struct {
	Symbol Symbol
	To     int32
}

// A State is a set of items, given by its kernel.
type State struct {
	Kernel      []Item       // ascending
	Transitions []Transition // by ascending symbol, so shifts come first
	Reductions  []int32      // the productions that are complete, ascending

	lookaheads []sets.Set // of the kernel; only in the canonical LR(1) automaton
}

// An Automaton is the states of an LR parser. State i begins the i-th start symbol.
type Automaton struct {
	*BNF
	States []State
}

// Goto returns the state after a symbol, or −1.
func (a *Automaton) Goto(state int32, s Symbol) int32 {
	if i, ok := a.transition(state, s); ok {
		return a.States[state].Transitions[i].To
	}
	return -1
}

func (a *Automaton) transition(state int32, s Symbol) (int, bool) {
	ts := a.States[state].Transitions
	lo, hi := 0, len(ts)
	for lo < hi {
		if mid := (lo + hi) / 2; ts[mid].Symbol < s {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(ts) && ts[lo].Symbol == s
}

// shifts returns the terminals that a state can read.
func (a *Automaton) shifts(state int32) sets.Set {
	set := make(sets.Set, len(a.G.Terminals)/64+1)
	for _, t := range a.States[state].Transitions {
		if !a.IsTerminal(t.Symbol) {
			break
		}
		set.Add(grammar.Terminal(t.Symbol))
	}
	return set
}

func (b *BNF) starts() int {
	n := 0
	for n < len(b.Productions) && b.Productions[n].Origin == nil {
		n++
	}
	return n
}

// closure appends to a kernel the items that it predicts. seen marks the
// nonterminals that have been predicted under the given stamp.
func (b *BNF) closure(items []Item, seen []int32, stamp int32) []Item {
	for i := 0; i < len(items); i++ {
		if s := b.next[items[i]]; s != noSymbol && !b.IsTerminal(s) && seen[s] != stamp {
			seen[s] = stamp
			for _, p := range b.of[s] {
				items = append(items, b.Productions[p].first)
			}
		}
	}
	return items
}

// closureLookaheads returns the lookaheads of the items of a closure, given those of its kernel.
func (b *BNF) closureLookaheads(items []Item, kernel []sets.Set) []sets.Set {
	callers, vertex := map[Symbol][]int{}, map[Symbol]int{}
	var symbols []Symbol
	for i, it := range items {
		if s := b.next[it]; s != noSymbol && !b.IsTerminal(s) {
			if callers[s] == nil {
				vertex[s], symbols = len(items)+len(symbols), append(symbols, s)
			}
			callers[s] = append(callers[s], i)
		}
	}
	lookaheads := make([]sets.Set, len(items)+len(symbols))
	copy(lookaheads, kernel)
	digraph.Solve(digraph.New(len(lookaheads), func(v int, to func(int)) {
		switch {
		case v >= len(items):
			for _, i := range callers[symbols[v-len(items)]] {
				if lookaheads[v] = lookaheads[v].Union(b.first[items[i]+1]); b.eps[items[i]+1] {
					to(i)
				}
			}
		case v >= len(kernel):
			to(vertex[b.Productions[b.production[items[v]]].Left])
		}
	}), lookaheads)
	return lookaheads[:len(items)]
}

// build constructs the LR(0) automaton or the canonical LR(1) one. It gives up
// and returns nil when its states hold more than budget items.
func (b *BNF) build(canonical bool, budget int) *Automaton {
	a := &Automaton{BNF: b}
	index, single := map[string]int32{}, slices.Repeat([]int32{-1}, len(b.next))
	var key []byte
	stateOf := func(kernel []Item, lookaheads []sets.Set) int32 {
		id := int32(len(a.States))
		if len(kernel) == 1 && !canonical {
			if single[kernel[0]] >= 0 {
				return single[kernel[0]]
			}
			single[kernel[0]] = id
		} else {
			key = key[:0]
			for i, it := range kernel {
				if key = binary.AppendUvarint(key, uint64(it)); canonical {
					for t := range lookaheads[i].All() {
						key = binary.AppendUvarint(key, uint64(t)+1)
					}
					key = append(key, 0)
				}
			}
			if known, ok := index[string(key)]; ok {
				return known
			}
			index[string(key)] = id
		}
		a.States = append(a.States, State{Kernel: slices.Clone(kernel), lookaheads: lookaheads})
		return id
	}
	for _, p := range b.Productions[:b.starts()] {
		stateOf([]Item{p.first}, []sets.Set{nil})
	}
	seen, moved := make([]int32, len(b.Names)), make([][]Item, len(b.Names))
	target, present := make([]int32, len(b.Names)), make([]uint64, len(b.Names)/64+1)
	var items []Item
	var symbols []Symbol
	for id := 0; id < len(a.States); id++ {
		items, symbols = b.closure(append(items[:0], a.States[id].Kernel...), seen, int32(id+1)), symbols[:0]
		if budget -= len(items); budget < 0 {
			return nil
		}
		var lookaheadOf map[Item]sets.Set
		if canonical {
			lookaheadOf = map[Item]sets.Set{}
			for i, set := range b.closureLookaheads(items, a.States[id].lookaheads) {
				lookaheadOf[items[i]] = set
			}
		}
		var reductions []int32
		for _, it := range items {
			switch s := b.next[it]; {
			case s == noSymbol && b.Productions[b.production[it]].Origin != nil:
				reductions = append(reductions, b.production[it])
			case s != noSymbol:
				if moved[s] = append(moved[s], it+1); len(moved[s]) == 1 {
					symbols = append(symbols, s)
				}
			}
		}
		// States are numbered as by hand: in the order in which their symbols turn up.
		for _, s := range symbols {
			slices.Sort(moved[s])
			var lookaheads []sets.Set
			for j := 0; canonical && j < len(moved[s]); j++ {
				lookaheads = append(lookaheads, lookaheadOf[moved[s][j]-1])
			}
			target[s], moved[s] = stateOf(moved[s], lookaheads), moved[s][:0]
			present[s/64] |= 1 << (s % 64)
		}
		// Sweeping a bit set orders hundreds of keywords faster than sorting them.
		transitions := make([]Transition, 0, len(symbols))
		for i, word := range present {
			for present[i] = 0; word != 0; word &= word - 1 {
				s := Symbol(64*i + bits.TrailingZeros64(word))
				transitions = append(transitions, Transition{s, target[s]})
			}
		}
		slices.Sort(reductions)
		a.States[id].Transitions, a.States[id].Reductions = transitions, reductions
	}
	return a
}
