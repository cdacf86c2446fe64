package transform

import (
	"slices"

	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
)

func conflictsOf(g *grammar.Grammar) []*grammar.Node { return ll.Conflicts(sets.Of(g).Useful()) }

// searchLL1 tries chains of steps, the least intrusive first, and keeps the
// first that ends in an LL(1) grammar, or else the one with fewest conflicts.
func (w *rewriter) searchLL1() {
	best, fewest := w.clone(), len(conflictsOf(w.freeze()))
	if w.analyze().Health().LeftRecursive != nil {
		fewest++ // left recursion is worth removing even for as many conflicts
	}
	// try continues a chain, and returns where it got to.
	try := func(from *rewriter, step Step, do func(*rewriter)) *rewriter {
		if fewest == 0 {
			return from
		}
		next := from.clone()
		if next.run(step, func() { do(next) }); next.err != nil || len(next.changes) == len(from.changes) {
			return from
		}
		if step == LL1 {
			next.steps = append(slices.Clip(w.steps), LL1)
		}
		if n := len(conflictsOf(next.freeze())); n < fewest {
			best, fewest = next, n
		}
		return next
	}
	unwound := try(w, LeftRecursion, (*rewriter).removeLeftRecursion)
	factored := try(unwound, LeftFactor, (*rewriter).leftFactor)
	for _, from := range []*rewriter{factored, unwound} {
		// A round can only help the next, by making rules that others use deterministic.
		for range 3 {
			before := fewest
			if from = try(from, LL1, (*rewriter).determinize); fewest == before {
				break
			}
		}
	}
	*w = *best
}
