package words

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// First returns FIRSTₖ of each node: the first k tokens of each string that it derives.
func (s *Store) First(g *grammar.Grammar, k int) []Set {
	return s.solve(g, nil, func(a, b Set) Set { return s.Concat(a, b, k) })
}

// Language returns the sentences of at most length tokens. Terminals are
// renumbered through alphabet if that is not nil, so that two grammars can
// share a Store.
func (s *Store) Language(g *grammar.Grammar, length int, alphabet []grammar.Terminal) Set {
	language, derived := None, s.Strings(g, length, alphabet)
	for _, r := range g.Starts {
		language = s.Union(language, derived[r.Root.ID])
	}
	return language
}

// Strings is Language for each node.
func (s *Store) Strings(g *grammar.Grammar, length int, alphabet []grammar.Terminal) []Set {
	return s.solve(g, alphabet, func(a, b Set) Set { return s.ConcatWithin(a, b, length) })
}

// solve finds the least solution of the grammar's equations, a group of
// mutually recursive rules at a time.
func (s *Store) solve(g *grammar.Grammar, alphabet []grammar.Terminal, concat func(a, b Set) Set) []Set {
	value := make([]Set, len(g.Nodes))
	evaluate := func(n *grammar.Node) Set {
		switch n.Op {
		case grammar.Term:
			if alphabet != nil {
				return concat(s.Single(alphabet[n.Term]), Epsilon)
			}
			return concat(s.Single(n.Term), Epsilon)
		case grammar.Nonterm:
			return value[n.Callee.Root.ID]
		case grammar.Eps, grammar.Seq:
			set := Epsilon
			for _, sub := range slices.Backward(n.Sub) {
				set = concat(value[sub.ID], set)
			}
			return set
		}
		set := None
		for _, sub := range n.Sub {
			set = s.Union(set, value[sub.ID])
		}
		for old := None; n.Op.IsLoop() && set != old && !s.Exhausted(); {
			old, set = set, s.Union(set, concat(value[n.Sub[0].ID], set))
		}
		if n.Op == grammar.Opt || n.Op == grammar.Star {
			set = s.Union(set, Epsilon)
		}
		return set
	}
	components := digraph.New(len(g.Rules), func(r int, to func(int)) {
		for _, n := range g.Below(g.Rules[r].Root) {
			if n.Op == grammar.Nonterm {
				to(n.Callee.Index)
			}
		}
	}).Components()
	for group := range components.Groups() {
		for changed := true; changed && !s.Exhausted(); {
			changed = false
			for _, r := range slices.Backward(group) {
				nodes := g.Below(g.Rules[r].Root)
				old := value[nodes[0].ID]
				for _, n := range slices.Backward(nodes) {
					value[n.ID] = evaluate(n)
				}
				s.budget -= len(nodes) / 4
				changed = changed || value[nodes[0].ID] != old && components.OnCycle(int(r))
			}
		}
	}
	return value
}
