package sets

import (
	"slices"

	"lookahead/analyze/grammar"
)

// The fixed-point iterations below are how the sets are computed by hand. Each
// round uses only the values of the round before, so the order of the rules
// does not matter. They stop before the first round that changes nothing, or
// after limit rounds, and then report false.

// EpsRounds returns, for each round, whether each rule is known to derive ε.
func (s *Sets) EpsRounds(limit int) (rounds [][]bool, complete bool) {
	known := make([]bool, len(s.G.Rules))
	var eps func(n *grammar.Node) bool
	eps = func(n *grammar.Node) bool {
		switch n.Op {
		case grammar.Nonterm:
			return known[n.Callee.Index]
		case grammar.Seq:
			return !slices.ContainsFunc(n.Sub, func(sub *grammar.Node) bool { return !eps(sub) })
		case grammar.Alt, grammar.Plus:
			return slices.ContainsFunc(n.Sub, eps)
		}
		return n.Op != grammar.Term
	}
	for len(rounds) < limit {
		next := make([]bool, len(known))
		for i, r := range s.G.Rules {
			next[i] = eps(r.Root)
		}
		if slices.Equal(next, known) {
			return rounds, true
		}
		rounds, known = append(rounds, next), next
	}
	return rounds, false
}

// Rounds returns, for each round, the ε-ffi or the FOLLOW of each rule. The
// sets that this kind depends on are taken as already known.
func (s *Sets) Rounds(kind RefKind, limit int) (rounds [][]Set, complete bool) {
	known := make([]Set, len(s.G.Rules))
	into := make([][]Inclusion, len(known))
	for i, r := range s.G.Rules {
		into[i] = s.Into(Ref{Kind: kind, Rule: r})
	}
	for len(rounds) < limit {
		next, changed := make([]Set, len(known)), false
		for i := range next {
			for _, in := range into[i] {
				if in.From.Kind == kind {
					next[i].AddAll(known[in.From.Rule.Index])
				} else {
					next[i].AddAll(s.Value(in.From))
				}
			}
			changed = changed || !known[i].Covers(next[i])
		}
		if !changed {
			return rounds, true
		}
		rounds, known = append(rounds, next), next
	}
	return rounds, false
}
