package sets

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// Health lists the rules that are useless or left recursive, in file order.
type Health struct {
	Unreachable   []*grammar.Rule
	Unproductive  []*grammar.Rule
	LeftRecursive []*grammar.Rule
	Recursions    []Recursion // the left-recursive rules, grouped by cause
}

// A Recursion is a group of rules each of which can begin with every other.
type Recursion struct {
	Rules []*grammar.Rule
	// Cycles are lists of sites: each stands first in its rule and calls the
	// rule of the next. Together they pass through every rule of the group,
	// unless it has more than maxCycles of them.
	Cycles [][]*grammar.Node
}

// maxCycles keeps the cost of a group linear in its size.
const maxCycles = 50

// Health examines the rules.
func (s *Sets) Health() Health {
	var h Health
	for _, r := range s.G.Rules {
		if !s.Reached(r.Root) {
			h.Unreachable = append(h.Unreachable, r)
		}
		if !s.Productive(r.Root) {
			h.Unproductive = append(h.Unproductive, r)
		}
	}
	h.Recursions = s.recursions(s.Corners())
	for _, group := range h.Recursions {
		h.LeftRecursive = append(h.LeftRecursive, group.Rules...)
	}
	slices.SortFunc(h.LeftRecursive, func(a, b *grammar.Rule) int { return a.Index - b.Index })
	return h
}

// Cycles returns the groups of rules with X ⇒⁺ X.
func (s *Sets) Cycles() []Recursion {
	return s.recursions(digraph.New(len(s.G.Nodes), func(id int, to func(int)) {
		n := s.G.Nodes[id]
		if n.Op == grammar.Nonterm {
			to(n.Callee.Root.ID)
		}
		solid := 0 // the parts of a sequence that cannot vanish
		for _, sub := range n.Sub {
			if n.Op == grammar.Seq && !s.Eps(sub) {
				solid++
			}
		}
		for _, sub := range n.Sub {
			if solid == 0 || solid == 1 && !s.Eps(sub) {
				to(sub.ID)
			}
		}
	}))
}

func (s *Sets) recursions(graph *digraph.Graph) []Recursion {
	components := graph.Components()
	var groups []Recursion
	index, shown := map[int32]int{}, map[*grammar.Rule]bool{}
	for _, r := range s.G.Rules {
		if !components.OnCycle(r.Root.ID) {
			continue
		}
		i, known := index[components.Of[r.Root.ID]]
		if !known {
			i, groups = len(groups), append(groups, Recursion{})
			index[components.Of[r.Root.ID]] = i
		}
		group := &groups[i]
		group.Rules = append(group.Rules, r)
		if shown[r] || len(group.Cycles) == maxCycles {
			continue
		}
		var sites []*grammar.Node
		for _, id := range graph.ShortestCycle(r.Root.ID, components) {
			if n := s.G.Nodes[id]; n.Op == grammar.Nonterm {
				sites, shown[n.Rule] = append(sites, n), true
			}
		}
		group.Cycles = append(group.Cycles, sites)
	}
	return groups
}

// Hidden reports whether a site that can stand first in its rule does so only
// because the parts before it can be empty.
func Hidden(site *grammar.Node) bool {
	for n := site; n.Parent != nil; n = n.Parent {
		if n.Parent.Op == grammar.Seq && n.Index > 0 {
			return true
		}
	}
	return false
}
