// Package sets computes eps, ε-ffi and FOLLOW on regular right sides, and what
// rests on them alone: the LL(1) table, the health of the rules, and the
// inclusions that explain each member of a set.
//
// The terms are those of Wilhelm and Maurer, Compiler Design, chapter 8.
package sets

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// A Set is a set of terminals.
type Set = digraph.Set[grammar.Terminal]

// Sets holds the sets of every node of a grammar.
type Sets struct {
	G *grammar.Grammar

	eps, productive []bool // by node
	reached         []bool // by node
	first, follow   []Set  // by node
	pruned          bool   // unproductive parts are left out
}

// Of computes the sets of the grammar as written.
func Of(g *grammar.Grammar) *Sets {
	s := &Sets{G: g, eps: derives(g, false), productive: derives(g, true)}
	s.solve()
	return s
}

// Useful returns the sets of the grammar without its unproductive parts. They
// speak of sentences: every member is there because of one.
func (s *Sets) Useful() *Sets {
	if !slices.Contains(s.productive, false) {
		return s
	}
	u := &Sets{G: s.G, eps: s.eps, productive: s.productive, pruned: true}
	u.solve()
	return u
}

func (s *Sets) solve() {
	s.reach()
	s.solveFirst()
	s.solveFollow()
}

// Eps reports whether n ⇒* ε.
func (s *Sets) Eps(n *grammar.Node) bool { return s.eps[n.ID] }

// Productive reports whether n derives some string of terminals.
func (s *Sets) Productive(n *grammar.Node) bool { return s.productive[n.ID] }

// Reached reports whether a start symbol leads to n. In the Useful sets this
// means that n takes part in some sentence.
func (s *Sets) Reached(n *grammar.Node) bool { return s.reached[n.ID] }

// First returns ε-ffi(n) = { a | n ⇒* a α }. It never holds ε.
func (s *Sets) First(n *grammar.Node) Set { return s.first[n.ID] }

// Follow returns { a | S $ ⇒* α n a β }, for this occurrence n. The FOLLOW of
// a nonterminal is that of its right side, and is empty if it is unreachable.
func (s *Sets) Follow(n *grammar.Node) Set { return s.follow[n.ID] }

// TerminalFollow returns, for each terminal, the union of what follows its occurrences.
func (s *Sets) TerminalFollow() []Set {
	follow := make([]Set, s.G.End())
	for _, n := range s.G.Nodes {
		if n.Op == grammar.Term {
			follow[n.Term].AddAll(s.follow[n.ID])
		}
	}
	return follow
}

// kept reports whether n counts.
func (s *Sets) kept(n *grammar.Node) bool { return !s.pruned || s.productive[n.ID] }

// derives finds the nodes that derive ε or, if terminals count, any string of
// terminals. Each node waits for as many parts as it needs, so time is linear.
func derives(g *grammar.Grammar, terminals bool) []bool {
	yes, waiting := make([]bool, len(g.Nodes)), make([]int32, len(g.Nodes))
	var found []*grammar.Node
	for _, n := range g.Nodes {
		switch {
		case n.Op == grammar.Seq:
			waiting[n.ID] = int32(len(n.Sub))
		case n.Op == grammar.Eps, n.Op == grammar.Opt, n.Op == grammar.Star, n.Op == grammar.Term && terminals:
			found = append(found, n)
		default:
			waiting[n.ID] = 1
		}
	}
	tell := func(n *grammar.Node) {
		if waiting[n.ID]--; waiting[n.ID] == 0 {
			found = append(found, n)
		}
	}
	for len(found) > 0 {
		n := found[len(found)-1]
		found, yes[n.ID] = found[:len(found)-1], true
		if n.Parent != nil {
			tell(n.Parent)
			continue
		}
		for _, site := range n.Rule.Sites {
			tell(site)
		}
	}
	return yes
}

func (s *Sets) reach() {
	s.reached = make([]bool, len(s.G.Nodes))
	var todo []*grammar.Node
	visit := func(n *grammar.Node) {
		if !s.reached[n.ID] && s.kept(n) {
			s.reached[n.ID], todo = true, append(todo, n)
		}
	}
	for _, r := range s.G.Starts {
		visit(r.Root)
	}
	for len(todo) > 0 {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, sub := range n.Sub {
			visit(sub)
		}
		if n.Op == grammar.Nonterm {
			visit(n.Callee.Root)
		}
	}
}

// Corners returns the graph on nodes with an edge from each node to each part
// that can stand first in it, and from a nonterminal to its right side.
// ε-ffi flows against its edges, and its cycles are the left recursions.
func (s *Sets) Corners() *digraph.Graph {
	return digraph.New(len(s.G.Nodes), func(id int, to func(int)) {
		n := s.G.Nodes[id]
		if !s.kept(n) {
			return
		}
		if n.Op == grammar.Nonterm {
			to(n.Callee.Root.ID)
		}
		for _, sub := range n.Sub {
			to(sub.ID)
			if n.Op == grammar.Seq && !s.eps[sub.ID] {
				break
			}
		}
	})
}

func (s *Sets) solveFirst() {
	s.first = make([]Set, len(s.G.Nodes))
	single := make([]Set, len(s.G.Terminals))
	for _, n := range s.G.Nodes {
		if n.Op == grammar.Term {
			if single[n.Term] == nil {
				single[n.Term] = digraph.Of(n.Term)
			}
			s.first[n.ID] = single[n.Term]
		}
	}
	digraph.Solve(s.Corners(), s.first)
}

// solveFollow defines the set of each part from the part around it:
//
//	p(S)             ⊇ { $ }
//	p(X)             ⊇ FOLLOW(each occurrence of X)
//	rᵢ in r₁ … rₙ    ⊇ ε-ffi(rᵢ₊₁), and FOLLOW(rᵢ₊₁) if eps(rᵢ₊₁)
//	r in r* or r⁺    ⊇ ε-ffi(r) and FOLLOW(the loop)
//	any other part   ⊇ FOLLOW(the part around it)
func (s *Sets) solveFollow() {
	s.follow = make([]Set, len(s.G.Nodes))
	for _, r := range s.G.Starts {
		if s.reached[r.Root.ID] {
			s.follow[r.Root.ID] = digraph.Of(s.G.End())
		}
	}
	digraph.Solve(digraph.New(len(s.G.Nodes), func(id int, to func(int)) {
		n := s.G.Nodes[id]
		switch p := n.Parent; {
		case !s.reached[id]:
		case p == nil:
			for _, site := range n.Rule.Sites {
				to(site.ID)
			}
		case p.Op == grammar.Seq && n.Index+1 < len(p.Sub):
			next := p.Sub[n.Index+1].ID
			s.follow[id] = s.first[next]
			if s.eps[next] {
				to(next)
			}
		case p.Op.IsLoop():
			s.follow[id] = s.first[id]
			to(p.ID)
		default:
			to(p.ID)
		}
	}), s.follow)
}

// Leading visits the symbols that can stand first in n, looking past nullable parts.
func (s *Sets) Leading(n *grammar.Node, visit func(symbol *grammar.Node)) {
	if !s.kept(n) {
		return
	}
	if n.Op.IsSymbol() {
		visit(n)
	}
	for _, sub := range n.Sub {
		s.Leading(sub, visit)
		if n.Op == grammar.Seq && !s.eps[sub.ID] {
			break
		}
	}
}

// Next visits the symbols of its rule that can come next at p, looking past
// nullable parts, and reports whether the rule can end there. Nested loops can
// make it visit a symbol twice.
func (s *Sets) Next(p grammar.Point, visit func(symbol *grammar.Node)) (ends bool) {
	for {
		n, after := s.G.At(p)
		if after && n.Parent == nil {
			return true
		}
		s.Leading(n, visit)
		switch {
		case after:
			p = grammar.After(n.Parent)
		case s.eps[n.ID]:
			p = grammar.After(n)
		default:
			return false
		}
	}
}
