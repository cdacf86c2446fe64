package sets

import "lookahead/analyze/grammar"

// Part returns the part that a branch of n goes into: n itself if it is no
// decision, and nil for the branch that leaves an option or loop.
func Part(n *grammar.Node, branch int) *grammar.Node {
	switch {
	case !n.Op.IsDecision():
		return n
	case n.Op != grammar.Alt && branch == 1:
		return nil
	}
	return n.Sub[branch]
}

// FiFo returns the terminals that select a branch of n: the branch's ε-ffi,
// with its FOLLOW if it can be empty. An option or loop is left on its own FOLLOW.
func (s *Sets) FiFo(n *grammar.Node, branch int) Set {
	part := Part(n, branch)
	switch {
	case part == nil:
		return s.Follow(n)
	case s.Eps(part):
		return s.First(part).Union(s.Follow(part))
	}
	return s.First(part)
}

// Rows returns the nodes that have a row in the LL(1) table: the right side
// and every decision of each reachable rule.
func (s *Sets) Rows() []*grammar.Node {
	var rows []*grammar.Node
	for _, n := range s.G.Nodes {
		if s.Reached(n) && (n.Parent == nil || n.Op.IsDecision()) {
			rows = append(rows, n)
		}
	}
	return rows
}

// Row returns the row of n in the LL(1) table M: the branches that each terminal selects.
func (s *Sets) Row(n *grammar.Node) map[grammar.Terminal][]int {
	row := map[grammar.Terminal][]int{}
	for b := range n.Branches() {
		for t := range s.FiFo(n, b).All() {
			row[t] = append(row[t], b)
		}
	}
	return row
}

// Contested returns the terminals that select more than one branch of n.
func (s *Sets) Contested(n *grammar.Node) Set {
	var room [8]uint64
	var contested Set
	seen := Set(room[:0])
	for b := range n.Branches() {
		fifo := s.FiFo(n, b)
		if seen.Meets(fifo) {
			contested.AddAll(seen.Intersect(fifo))
		}
		seen.AddAll(fifo)
	}
	return contested
}

// A Clash is a way in which two branches come to share a terminal.
type Clash int

// The kinds of clash.
const (
	FirstFirst  Clash = iota // both can begin with it
	FirstFollow              // one can begin with it; the other can be empty, and it can follow
	BothEmpty                // both can be empty
)

func (c Clash) String() string {
	return [...]string{"FIRST/FIRST", "FIRST/FOLLOW", "two empty branches"}[c]
}

// Clashes returns the kinds of clash between the branches of a decision.
func (s *Sets) Clashes(n *grammar.Node) []Clash {
	var begun, twice Set
	var empty []int
	first := func(b int) Set {
		if part := Part(n, b); part != nil {
			return s.First(part)
		}
		return nil
	}
	for b := range n.Branches() {
		twice.AddAll(begun.Intersect(first(b)))
		begun.AddAll(first(b))
		if part := Part(n, b); part == nil || s.Eps(part) {
			empty = append(empty, b)
		}
	}
	var kinds []Clash
	if twice.Len() > 0 {
		kinds = append(kinds, FirstFirst)
	}
	for t := range begun.Intersect(s.Follow(n)).All() {
		if len(empty) > 1 || len(empty) == 1 && (twice.Has(t) || !first(empty[0]).Has(t)) {
			kinds = append(kinds, FirstFollow)
			break
		}
	}
	if len(empty) > 1 {
		kinds = append(kinds, BothEmpty)
	}
	return kinds
}
