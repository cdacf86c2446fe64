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
	items   []item
	waiting []map[*grammar.Rule][]int32 // by position: the items before a site of each rule
	steps   int

	index    map[[2]int32]int32      // of the current position's items
	empty    map[*grammar.Rule]int32 // the rules completed without input at the current position
	expected sets.Set
}

// General parses with any grammar. The sets must be Useful. An ambiguous input
// gets two derivations.
func General(useful *sets.Sets, input derive.Word) (*Result, error) {
	e := &earley{sets: useful, input: input, index: map[[2]int32]int32{}}
	g := useful.G
	for _, r := range g.Starts {
		if useful.Productive(r.Root) {
			e.add(grammar.Before(r.Root), 0, way{none, none, none})
		}
	}
	for at, first := 0, 0; ; at++ {
		scanned := e.close(at, first)
		if e.exhausted() {
			return nil, ErrLimit
		}
		result := &Result{Input: input}
		for _, r := range g.Starts {
			if done, ok := e.index[[2]int32{int32(grammar.After(r.Root)), 0}]; ok {
				if e.expected.Add(g.End()); at == len(input) {
					result.Derivations = append(result.Derivations, e.derivations(r, done)...)
				}
			}
		}
		if result.Derivations != nil {
			result.Derivations = result.Derivations[:min(2, len(result.Derivations))]
			return result, nil
		}
		if e.steps > maxEarleySteps {
			return nil, ErrLimit
		}
		if len(scanned) == 0 {
			result.Errors = []Error{{At: at, Expected: e.expected}}
			return result, nil
		}
		first = len(e.items)
		clear(e.index)
		for _, i := range scanned {
			n, _ := g.At(e.items[i].at)
			e.add(grammar.After(n), e.items[i].origin, way{i, none, none})
		}
	}
}

func (e *earley) exhausted() bool { return e.steps > maxEarleySteps || len(e.items) > maxEarleyItems }

func (e *earley) add(at grammar.Point, origin int32, w way) {
	e.steps++
	key := [2]int32{int32(at), origin}
	if i, ok := e.index[key]; !ok {
		e.index[key] = int32(len(e.items))
		e.items = append(e.items, item{at, origin, [2]way{w}, 1})
	} else if it := &e.items[i]; it.n == 1 && w.before != none {
		it.ways[1], it.n = w, 2
	}
}

// close processes the items of one position and returns those that can read the next token.
func (e *earley) close(at, first int) (scanned []int32) {
	e.waiting, e.empty, e.expected = append(e.waiting, map[*grammar.Rule][]int32{}), map[*grammar.Rule]int32{}, nil
	next := grammar.Terminal(none)
	if at < len(e.input) {
		next = e.input[at]
	}
	for i := int32(first); int(i) < len(e.items) && !e.exhausted(); i++ {
		origin := e.items[i].origin
		n, after := e.sets.G.At(e.items[i].at)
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
			if int(origin) == at {
				e.empty[n.Rule] = i
			}
			for _, w := range e.waiting[origin][n.Rule] {
				site, _ := e.sets.G.At(e.items[w].at)
				e.add(grammar.After(site), e.items[w].origin, way{w, i, none})
			}
		case after:
			enter(n, 0)
			e.add(grammar.After(n.Parent), origin, way{i, none, 1})
		case n.Op == grammar.Eps:
			e.add(grammar.After(n), origin, way{i, none, none})
		case n.Op == grammar.Term:
			if n.Term == next {
				scanned = append(scanned, i)
			}
		case n.Op == grammar.Nonterm:
			e.waiting[at][n.Callee] = append(e.waiting[at][n.Callee], i)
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
	return scanned
}

// derivations returns the first derivation of a completed item, and a second
// one if there is any.
func (e *earley) derivations(start *grammar.Rule, done int32) []derive.Derivation {
	var found []derive.Derivation
	for turn := int32(none); len(found) < 2; {
		choices, forked := []int{}, int32(none)
		for todo := []int32{done}; len(todo) > 0; {
			if e.steps += 10; e.steps > maxEarleySteps { // even ε can have an exponential derivation
				return found
			}
			i := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			w := e.items[i].ways[0]
			if i == turn {
				w, turn = e.items[i].ways[1], none
			} else if forked == none && e.items[i].n == 2 {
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
