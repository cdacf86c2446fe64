package ll

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A chain is a way down through a derivation: each node is a part of the one
// before it, or the right side of the nonterminal before it.
type chain []*grammar.Node

func (c chain) enter(b *derive.Builder) {
	for _, n := range c {
		if n.Parent != nil {
			b.StepInto(n)
		}
	}
}

func (c chain) leave(b *derive.Builder) {
	for _, n := range slices.Backward(c) {
		if n.Parent != nil {
			b.StepOut(n)
		}
	}
}

// leftRecursion proves that no k is enough for a decision D with D ⇒⁺ D α.
// Let w be the yield of another branch and z that of α. In the context αⁿ, one
// more round gives w zⁿ⁺¹ and the other branch gives w zⁿ. If z is empty the
// two are one sentence.
func (m *machine) leftRecursion(decision *grammar.Node) (*Proof, []*grammar.Node) {
	if decision.Op == grammar.Plus || !m.cycles.OnCycle(decision.ID) || !m.showable(decision.Rule) {
		return nil, nil
	}
	var round chain
	var sites []*grammar.Node
	for _, id := range append(m.corners.ShortestCycle(decision.ID, m.cycles)[1:], decision.ID) {
		if round = append(round, m.g.Nodes[id]); m.g.Nodes[id].Op == grammar.Nonterm {
			sites = append(sites, m.g.Nodes[id])
		}
	}
	m.walked += 4 * len(round)
	if m.written += len(round); len(round) > m.room() {
		return nil, nil
	}
	exit, cost := -1, derive.Never
	for _, b := range liveBranches(m.sets, decision) {
		c := derive.Cost(0)
		if part := sets.Part(decision, b); part != nil {
			c = m.shortest.Yield(part)
		}
		if b != round[0].Index && c < cost {
			exit, cost = b, c
		}
	}
	context, start := m.shortest.Sites(decision.Rule)
	fork := func(rounds int) (Fork, bool) {
		path := m.builder()
		path.Descend(context)
		path.Reach(decision)
		for range rounds {
			round.enter(path)
		}
		f, ok := Fork{Start: start, Path: path.Choices}, m.fits(path)
		for side := range 2 {
			b := m.builder()
			if side == 0 {
				round.enter(b)
			}
			if b.Choose(exit); decision.Op == grammar.Alt {
				b.Yield(decision.Sub[exit])
			}
			for range rounds + 1 - side {
				round.leave(b)
			}
			b.Route(grammar.After(decision), nil)
			b.Ascend(context)
			f.Sides[side], ok = b.Choices, m.fits(b) && ok
		}
		return f, ok
	}
	var proof *Proof
	if f, ok := fork(0); ok {
		proof = ambiguity(decision, f)
	}
	if f, ok := fork(1); ok && proof == nil {
		proof = pump(decision, f)
	}
	if proof == nil {
		return nil, nil
	}
	return proof, sites
}
