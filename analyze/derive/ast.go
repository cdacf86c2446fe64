package derive

import "lookahead/analyze/grammar"

// Abstract returns the abstract syntax tree: without the structural tokens,
// the nodes that are left with no token, and the nodes with one child. Each
// round of a loop  T (op T)*  becomes a node over all that came before it, so
// that operators associate to the left.
func (t *Tree) Abstract(structural func(grammar.Terminal) bool) *Tree {
	type kept struct {
		tree  *Tree // nil if nothing is left
		round *grammar.Node
	}
	var done []kept
	t.Walk(nil, func(n *Tree) {
		if n.Rule == nil {
			if done = append(done, kept{n, n.Round}); structural(n.Token) {
				done[len(done)-1].tree = nil
			}
			return
		}
		children := done[len(done)-len(n.Children):]
		var parts []*Tree
		folded := false // parts ends in an operator and its right operand
		for i, c := range children {
			if c.round != nil && folded {
				parts = []*Tree{{Rule: n.Rule, Children: parts, At: parts[0].At}}
			}
			if c.round != nil {
				operand := i+1 < len(children) && children[i+1].round == nil && children[i+1].tree != nil
				folded = len(parts) > 0 && c.tree != nil && c.tree.Rule == nil && operand && len(c.round.Sub[0].Factors()) <= 2
			}
			if c.tree != nil {
				parts = append(parts, c.tree)
			}
		}
		result := kept{round: n.Round}
		if len(parts) == 1 {
			result.tree = parts[0]
		} else if len(parts) > 1 {
			result.tree = &Tree{Rule: n.Rule, Children: parts, At: n.At}
		}
		done = append(done[:len(done)-len(n.Children)], result)
	})
	if done[0].tree == nil {
		return &Tree{Rule: t.Rule}
	}
	return done[0].tree
}
