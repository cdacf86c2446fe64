package ll

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
	"lookahead/analyze/words"
)

// Lookahead holds the lookahead sets of a grammar for one k. A word of fewer
// than k tokens is followed by the end of the input.
type Lookahead struct {
	K     int
	Store *words.Store

	sets  *sets.Sets
	first []words.Set // by node
	rest  map[grammar.Point]words.Set
}

// A Context is a rule with FIRSTₖ(α), for some sentential form u X α.
type Context struct {
	Rule  *grammar.Rule
	After words.Set
}

// lookaheadSteps bounds the work on explicit lookahead sets to a second or two.
const lookaheadSteps = 20_000_000

// NewLookahead computes FIRSTₖ. The sets must be Useful. No result counts if
// the Store is Exhausted afterwards.
func NewLookahead(useful *sets.Sets, k int) *Lookahead {
	store := words.NewStore(lookaheadSteps)
	return &Lookahead{k, store, useful, store.First(useful.G, k), map[grammar.Point]words.Set{}}
}

// First returns FIRSTₖ(n).
func (l *Lookahead) First(n *grammar.Node) words.Set { return l.first[n.ID] }

// At returns FIRSTₖ of the rest of a rule from p on, followed by after.
func (l *Lookahead) At(p grammar.Point, after words.Set) words.Set {
	type piece struct {
		at    grammar.Point
		first words.Set
	}
	var pieces []piece
	rest, known := l.rest[p]
	for ; !known; rest, known = l.rest[p] {
		n, ended := l.sets.G.At(p)
		switch {
		case ended && n.Parent == nil:
			l.rest[p] = words.Epsilon
		case ended:
			pieces, p = append(pieces, piece{p, l.Store.Union(l.first[n.Parent.ID], words.Epsilon)}), grammar.After(n.Parent)
		default:
			pieces, p = append(pieces, piece{p, l.first[n.ID]}), grammar.After(n)
		}
	}
	for _, piece := range slices.Backward(pieces) {
		rest = l.Store.Concat(piece.first, rest, l.K)
		l.rest[piece.at] = rest
	}
	return l.Store.Concat(rest, after, l.K)
}

// Branch returns the lookahead set of a branch of n in a context. A node that
// is no decision has the one branch 0.
func (l *Lookahead) Branch(n *grammar.Node, branch int, after words.Set) words.Set {
	if !n.Op.IsDecision() {
		return l.At(grammar.Before(n), after)
	}
	return l.At(grammar.Branch(n, branch), after)
}

// Calls visits the sites of a context's rule, each with the context that it calls.
func (l *Lookahead) Calls(c Context, visit func(site *grammar.Node, called Context)) {
	for _, n := range l.sets.G.Below(c.Rule.Root) {
		if n.Op == grammar.Nonterm && l.sets.Reached(n) {
			visit(n, Context{n.Callee, l.At(grammar.After(n), c.After)})
		}
	}
}

// Follow returns FOLLOWₖ of each rule: the union of its contexts.
func (l *Lookahead) Follow() []words.Set {
	g := l.sets.G
	follow, waiting := make([]words.Set, len(g.Rules)), make([]bool, len(g.Rules))
	var todo []*grammar.Rule
	join := func(_ *grammar.Node, c Context) {
		i := c.Rule.Index
		if more := l.Store.Union(follow[i], c.After); more != follow[i] {
			if follow[i] = more; !waiting[i] {
				waiting[i], todo = true, append(todo, c.Rule)
			}
		}
	}
	for _, r := range g.Starts {
		if l.sets.Reached(r.Root) {
			join(nil, Context{r, words.Epsilon})
		}
	}
	for ; len(todo) > 0 && !l.Store.Exhausted(); todo = todo[1:] {
		waiting[todo[0].Index] = false
		l.Calls(Context{todo[0], follow[todo[0].Index]}, join)
	}
	return follow
}

// Contexts returns every context that occurs, or false if there are more than limit.
func (l *Lookahead) Contexts(limit int) ([]Context, bool) {
	var all []Context
	seen := map[Context]bool{}
	add := func(_ *grammar.Node, c Context) {
		if !seen[c] {
			seen[c], all = true, append(all, c)
		}
	}
	for _, r := range l.sets.G.Starts {
		if l.sets.Reached(r.Root) {
			add(nil, Context{r, words.Epsilon})
		}
	}
	for i := 0; i < len(all) && len(all) <= limit; i++ {
		l.Calls(all[i], add)
	}
	return all, len(all) <= limit && !l.Store.Exhausted()
}

// Contested returns the words that select more than one branch of n in a context.
func (l *Lookahead) Contested(n *grammar.Node, after words.Set) words.Set {
	seen, twice := words.None, words.None
	for b := range n.Branches() {
		set := l.Branch(n, b, after)
		seen, twice = l.Store.Union(seen, set), l.Store.Union(twice, l.Store.Intersect(seen, set))
	}
	return twice
}
