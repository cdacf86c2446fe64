package grammar

// A Point is a dot in a rule: before a node or after it. Points that have the
// same rest of the rule before them, such as the ends of two alternatives, are
// one Point.
type Point int32

// Before returns the point before n.
func Before(n *Node) Point { return Point(2 * n.ID) }

// After returns the point after n. It is the point before the next part of a
// sequence, the end of a loop's body, or the end of the rule.
func After(n *Node) Point {
	for p := n.Parent; p != nil && !p.Op.IsLoop(); n, p = p, p.Parent {
		if p.Op == Seq && n.Index+1 < len(p.Sub) {
			return Before(p.Sub[n.Index+1])
		}
	}
	return Point(2*n.ID + 1)
}

// Branch returns the point reached by taking a branch of a decision.
func Branch(decision *Node, branch int) Point {
	if decision.Op != Alt && branch == 1 {
		return After(decision)
	}
	return Before(decision.Sub[branch])
}

// At returns the node that p is before or, if after is true, the loop body or
// right side that p ends.
func (g *Grammar) At(p Point) (n *Node, after bool) { return g.Nodes[p/2], p%2 == 1 }
