package parse

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// maxEarleySteps bounds the general parser, whose time is cubic in the length
// of the input for the most ambiguous grammars. maxEarleyItems bounds its memory.
const (
	maxEarleySteps = 200_000_000
	maxEarleyItems = 8_000_000
)

// An item is a point in a rule that was entered after origin tokens.
type item struct {
	at     grammar.Point
	origin int32
	// The first way in which the item was reached uses only older items, so
	// following first ways always ends. A second way is an ambiguity.
	ways [2]way
	n    uint8
}

// A way leads to an item from the item before it, by a choice, by a terminal
// or by the completed item of a nonterminal.
type way struct{ before, child, branch int32 }

const none = -1

// earley is Earley's algorithm on the points of regular right sides.
type earley struct {
	sets    *sets.Sets
	input   derive.Word
	blocks  [][]item // growing one slice would hold the items twice
	items   int32
	waiting []waiter // by position, then by rule
	from    []int32  // by position: where its waiters begin
	steps   int

	// Of the current position.
	index    map[uint64]int32
	callers  [][]int32               // by rule: the items before its sites
	called   []int                   // the rules that have callers
	empty    map[*grammar.Rule]int32 // the rules completed without input
	scanned  []int32                 // the items that can read the next token
	expected sets.Set
}

// A waiter is an item before a site of a rule.
type waiter struct{ rule, item int32 }

const blockSize = 1 << 12

func (e *earley) item(i int32) *item { return &e.blocks[i/blockSize][i%blockSize] }

func itemKey(at grammar.Point, origin int32) uint64 { return uint64(at)<<32 | uint64(origin) }

// General parses with any grammar. The sets must be Useful. An ambiguous input
// gets two derivations.
func General(useful *sets.Sets, input derive.Word) (*Result, error) {
	g := useful.G
	e := &earley{
		sets: useful, input: input, blocks: [][]item{nil}, from: []int32{0},
		index: map[uint64]int32{}, callers: make([][]int32, len(g.Rules)), empty: map[*grammar.Rule]int32{},
	}
	for _, r := range g.Starts {
		if useful.Productive(r.Root) {
			e.add(grammar.Before(r.Root), 0, way{none, none, none})
		}
	}
	for at, first := 0, int32(0); ; at++ {
		if e.close(at, first); e.exhausted() {
			return nil, ErrLimit
		}
		var found []derive.Derivation
		for _, r := range g.Starts {
			if done, ok := e.index[itemKey(grammar.After(r.Root), 0)]; ok {
				if e.expected.Add(g.End()); at == len(input) {
					found = append(found, e.derivations(r, done)...)
				}
			}
		}
		if found != nil {
			return &Result{Input: input, Derivations: found[:min(2, len(found))]}, nil
		}
		if e.steps > maxEarleySteps {
			return nil, ErrLimit
		}
		if len(e.scanned) == 0 {
			return &Result{Input: input, Errors: []Error{{At: at, Expected: e.expected}}}, nil
		}
		first = e.items
		clear(e.index)
		for _, i := range e.scanned {
			n, _ := g.At(e.item(i).at)
			e.add(grammar.After(n), e.item(i).origin, way{i, none, none})
		}
	}
}

func (e *earley) exhausted() bool { return e.steps > maxEarleySteps || e.items > maxEarleyItems }

func (e *earley) add(at grammar.Point, origin int32, w way) {
	e.steps++
	key := itemKey(at, origin)
	if i, ok := e.index[key]; !ok {
		block := e.items / blockSize
		if int(block) == len(e.blocks) {
			e.blocks = append(e.blocks, make([]item, 0, blockSize))
		}
		e.blocks[block] = append(e.blocks[block], item{at, origin, [2]way{w}, 1})
		e.index[key] = e.items
		e.items++
	} else if it := e.item(i); it.n == 1 && w.before != none {
		it.ways[1], it.n = w, 2
	}
}

// complete moves the items that wait for a rule past it.
func (e *earley) complete(done int32, r *grammar.Rule, at int) {
	pass := func(caller int32) {
		it := e.item(caller)
		site, _ := e.sets.G.At(it.at)
		e.add(grammar.After(site), it.origin, way{caller, done, none})
	}
	origin, rule := e.item(done).origin, int32(r.Index)
	if int(origin) == at {
		e.empty[r] = done
		for _, caller := range e.callers[rule] {
			pass(caller)
		}
		return
	}
	waiters := e.waiting[e.from[origin]:e.from[origin+1]]
	i, _ := slices.BinarySearchFunc(waiters, rule, func(w waiter, rule int32) int { return int(w.rule - rule) })
	for ; i < len(waiters) && waiters[i].rule == rule; i++ {
		pass(waiters[i].item)
	}
}

// shelve turns the callers of the current position into waiters.
func (e *earley) shelve() {
	slices.Sort(e.called)
	for _, rule := range e.called {
		for _, caller := range e.callers[rule] {
			e.waiting = append(e.waiting, waiter{int32(rule), caller})
		}
		e.callers[rule] = e.callers[rule][:0]
	}
	e.called, e.from = e.called[:0], append(e.from, int32(len(e.waiting)))
}

// close processes the items of one position.
func (e *earley) close(at int, first int32) {
	clear(e.empty)
	e.scanned, e.expected = e.scanned[:0], nil
	next := grammar.Terminal(none)
	if at < len(e.input) {
		next = e.input[at]
	}
	for i := first; i < e.items && !e.exhausted(); i++ {
		origin := e.item(i).origin
		n, after := e.sets.G.At(e.item(i).at)
		enter := func(part *grammar.Node, branch int) {
			if e.sets.Eps(part) || e.sets.First(part).Has(next) {
				e.add(grammar.Before(part), origin, way{i, none, int32(branch)})
			}
		}
		if !after || n.Parent != nil {
			e.expected.AddAll(e.sets.First(n))
		}
		switch {
		case after && n.Parent == nil:
			e.complete(i, n.Rule, at)
		case after:
			enter(n, 0)
			e.add(grammar.After(n.Parent), origin, way{i, none, 1})
		case n.Op == grammar.Eps:
			e.add(grammar.After(n), origin, way{i, none, none})
		case n.Op == grammar.Term:
			if n.Term == next {
				e.scanned = append(e.scanned, i)
			}
		case n.Op == grammar.Nonterm:
			rule := n.Callee.Index
			if e.callers[rule] = append(e.callers[rule], i); len(e.callers[rule]) == 1 {
				e.called = append(e.called, rule)
			}
			e.add(grammar.Before(n.Callee.Root), int32(at), way{none, none, none})
			if done, ok := e.empty[n.Callee]; ok {
				e.add(grammar.After(n), origin, way{i, done, none})
			}
		case n.Op == grammar.Seq, n.Op == grammar.Plus:
			enter(n.Sub[0], none)
		default:
			for b, sub := range n.Sub {
				enter(sub, b)
			}
			if n.Op != grammar.Alt {
				e.add(grammar.After(n), origin, way{i, none, 1})
			}
		}
	}
	e.shelve()
}

// derivations returns the first derivation of a completed item, and a second
// one if there is any.
func (e *earley) derivations(start *grammar.Rule, done int32) []derive.Derivation {
	var found []derive.Derivation
	// Even ε can have an exponential derivation. It gets about the steps that
	// the other parsers allow, each of which is two items.
	const stepsPerItem = 10
	e.steps = max(e.steps, maxEarleySteps-stepsPerItem*2*allowance(min(len(e.input), maxEarleyItems/stepsPerToken)))
	for turn := int32(none); len(found) < 2; {
		choices, forked := []int{}, int32(none)
		for todo := []int32{done}; len(todo) > 0; {
			if e.steps += stepsPerItem; e.steps > maxEarleySteps {
				return found
			}
			i := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			w := e.item(i).ways[0]
			if i == turn {
				w, turn = e.item(i).ways[1], none
			} else if forked == none && e.item(i).n == 2 {
				forked = i
			}
			if w.branch != none {
				choices = append(choices, int(w.branch))
			}
			for _, older := range [...]int32{w.before, w.child} {
				if older != none {
					todo = append(todo, older)
				}
			}
		}
		slices.Reverse(choices)
		found = append(found, derive.Derivation{Start: start, Choices: choices})
		if turn = forked; forked == none {
			break
		}
	}
	slices.SortFunc(found, func(a, b derive.Derivation) int { return slices.Compare(a.Choices, b.Choices) })
	return found
}
