package ll

import (
	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A machine is a nondeterministic pushdown automaton for a grammar that reads
// one symbol in every move. To call a nonterminal it guesses the symbol that
// stands first in it and later climbs from there to the nonterminal, so left
// recursion is never unrolled and each move pushes at most one frame.
type machine struct {
	g        *grammar.Grammar
	sets     *sets.Sets
	shortest *derive.Shortest
	limits   Limits
	spent    int // steps, over all searches
	walked   int // parts of the grammar visited for goals, frames, cycles and further witnesses
	written  int // steps of the derivations built

	corners *digraph.Graph
	cycles  *digraph.Components // of corners
	growth  *growth

	// A symbol is a terminal or, numbered after them, a nonterminal with an
	// infinite language. Two sides that can read the same such nonterminal can
	// agree for as long as one likes.
	symbolOf  []symbol  // by rule; −1 if it is no symbol
	first     []symbols // by node
	terminals symbols

	goals  map[goalKey]*goal
	frames map[frameKey]*frame
	cached int // the size of goals and frames
}

type (
	symbol  int
	symbols = digraph.Set[symbol]
)

const (
	maxSymbolRules = 4096    // keeps a set of symbols within half a kilobyte
	maxCached      = 1 << 21 // entries kept from one search for the next
)

func newMachine(useful *sets.Sets, shortest *derive.Shortest, limits Limits) *machine {
	g := useful.G
	m := &machine{g: g, sets: useful, shortest: shortest, limits: limits, corners: useful.Corners()}
	m.cycles, m.growth = m.corners.Components(), newGrowth(useful, shortest)
	for t := range g.End() {
		m.terminals.Add(symbol(t))
	}
	next := symbol(g.End())
	for _, r := range g.Rules {
		if m.symbolOf = append(m.symbolOf, -1); m.growth.infinite(r) && next < symbol(g.End())+maxSymbolRules {
			m.symbolOf[r.Index] = next
			next++
		}
	}
	m.first = make([]symbols, len(g.Nodes))
	single := make([]symbols, next)
	for _, n := range g.Nodes {
		if s := m.symbol(n); s >= 0 {
			if single[s] == nil {
				single[s] = digraph.Of(s)
			}
			m.first[n.ID] = single[s]
		}
	}
	digraph.Solve(m.corners, m.first)
	m.forget()
	return m
}

func (m *machine) forget() {
	m.goals, m.frames, m.cached = map[goalKey]*goal{}, map[frameKey]*frame{}, 0
}

// Each of n decisions can need a walk or a derivation as long as the grammar,
// so these bound the sums over all decisions.
const (
	maxWalked     = 1 << 25
	maxWritten    = 1 << 22 // beyond it, derivations have at most shortEvidence steps
	shortEvidence = 500
)

// weary reports whether the grammar has had all the work that it may.
func (m *machine) weary() bool {
	return m.walked/maxWalked > (m.limits.Steps-1)/DefaultSteps
}

// room returns the most steps that a derivation may have now.
func (m *machine) room() int {
	if m.written/maxWritten > (m.limits.Steps-1)/DefaultSteps {
		return shortEvidence
	}
	return derive.MaxSteps
}

// showable reports whether there is room for a derivation that reaches a rule.
func (m *machine) showable(r *grammar.Rule) bool { return m.shortest.Context(r).Steps() <= m.room() }

func (m *machine) builder() *derive.Builder { return m.shortest.BuilderWithin(m.room()) }

// fits accounts for a finished derivation, and reports whether it is whole.
func (m *machine) fits(b *derive.Builder) bool {
	if b.TooLong() {
		m.written += len(b.Choices)
		return false
	}
	m.written += b.Steps()
	return true
}

func (m *machine) symbol(n *grammar.Node) symbol {
	switch n.Op {
	case grammar.Term:
		return symbol(n.Term)
	case grammar.Nonterm:
		return m.symbolOf[n.Callee.Index]
	}
	return -1
}

// A climb says how a frame goes on at the end of a rule.
type climb uint8

const (
	stay     climb = iota // it does not: the frame is popped
	byCorner              // into a rule that the finished one stands first in
	byTail                // into a rule that the finished one can end
	byAny                 // into any rule that uses the finished one
)

type goalKey struct {
	climb climb
	rule  *grammar.Rule // nil unless climb is byCorner or byTail
}

// A goal is where a frame has to climb to before it is popped: a rule or, for
// byAny, a start symbol.
type goal struct {
	goalKey
	below  map[*grammar.Rule]*ascent // the rules that can climb to rule
	starts []*grammar.Node           // for byCorner: the symbols that can stand first
}

// An ascent holds the ways up from one rule towards a goal.
type ascent struct {
	sites []*grammar.Node
	best  *grammar.Node // the first of the cheapest way; nil at the goal
	cost  derive.Cost
}

func (m *machine) goal(c climb, rule *grammar.Rule) *goal {
	key := goalKey{c, rule}
	if known := m.goals[key]; known != nil {
		return known
	}
	g := &goal{goalKey: key}
	if m.goals[key] = g; rule == nil {
		return g
	}
	g.below = map[*grammar.Rule]*ascent{rule: {}}
	var queue digraph.Queue[*grammar.Rule]
	for queue.Push(0, rule); queue.Len() > 0; {
		r, cost := queue.Pop()
		if derive.Cost(cost) > g.below[r].cost {
			continue
		}
		m.visitEdge(c, r, func(n *grammar.Node) {
			m.walked += 16 // an ascent costs many times what an option does
			if m.cached++; c == byCorner && m.symbol(n) >= 0 {
				g.starts = append(g.starts, n)
			}
			if n.Op != grammar.Nonterm {
				return
			}
			a := g.below[n.Callee]
			if a == nil {
				a = &ascent{cost: derive.Never}
				g.below[n.Callee] = a
			}
			a.sites = append(a.sites, n)
			if total := derive.Cost(cost).Plus(m.shortest.Around(n)).Plus(1); total < a.cost {
				a.best, a.cost = n, total
				queue.Push(int64(total), n.Callee)
			}
		})
	}
	return g
}

// visitEdge visits the symbols that can stand first in r, or the sites that can end it.
func (m *machine) visitEdge(c climb, r *grammar.Rule, visit func(*grammar.Node)) {
	if c == byCorner {
		m.sets.Leading(r.Root, visit)
		return
	}
	for _, n := range m.g.Below(r.Root) {
		if n.Op == grammar.Nonterm && m.sets.Reached(n) && m.shortest.Rest(grammar.After(n)).Tokens() == 0 {
			visit(n)
		}
	}
}

type frameKey struct {
	at   grammar.Point
	goal *goal
}

// A frame is a point in a rule, on the way to a goal.
type frame struct {
	frameKey
	rule *grammar.Rule
	rest derive.Cost // of the cheapest way to pop it

	// What the frame can do without reading; set by expand.
	expanded bool
	options  []option
	rungs    []rung
	first    symbols
	end      int32 // if it can be popped: the last rung on the way there
	ends     bool
}

// An option is a symbol of the grammar that can come next, after climbing.
type option struct {
	node *grammar.Node
	rung int32 // the last rung climbed, or −1
}

// A rung is a site that is climbed to, after the rung before it.
type rung struct {
	site   *grammar.Node
	before int32
}

func (m *machine) frame(at grammar.Point, g *goal) *frame {
	key := frameKey{at, g}
	f := m.frames[key]
	if f == nil {
		n, _ := m.g.At(at)
		f = &frame{frameKey: key, rule: n.Rule, rest: m.shortest.Rest(at)}
		switch g.climb {
		case byAny:
			f.rest = f.rest.Plus(m.shortest.Context(n.Rule))
		case byCorner:
			f.rest = f.rest.Plus(g.below[n.Rule].cost)
		}
		m.frames[key] = f
		m.cached++
	}
	return f
}

// outside returns the frame whose options are what can follow r anywhere.
func (m *machine) outside(r *grammar.Rule) *frame {
	return m.frame(grammar.After(r.Root), m.goal(byAny, nil))
}

func (m *machine) expand(f *frame) *frame {
	if f.expanded {
		return f
	}
	f.expanded = true
	finished := map[*grammar.Rule]bool{}
	for i := int32(-1); int(i) < len(f.rungs); i++ {
		at, rule := f.at, f.rule
		if i >= 0 {
			at, rule = grammar.After(f.rungs[i].site), f.rungs[i].site.Rule
		}
		ends := m.sets.Next(at, func(n *grammar.Node) {
			f.options = append(f.options, option{n, i})
			f.first.AddAll(m.first[n.ID])
		})
		if !ends || finished[rule] {
			continue
		}
		finished[rule] = true
		sites, arrived := rule.Sites, m.g.IsStart(rule)
		switch f.goal.climb {
		case stay:
			sites, arrived = nil, true
		case byCorner, byTail:
			sites, arrived = f.goal.below[rule].sites, rule == f.goal.rule
		}
		if arrived && !f.ends {
			f.ends, f.end = true, i
		}
		for _, site := range sites {
			if m.sets.Reached(site) {
				f.rungs = append(f.rungs, rung{site, i})
			}
		}
	}
	m.cached += len(f.options) + len(f.rungs)
	m.walked += len(f.options) + len(f.rungs)
	return f
}
