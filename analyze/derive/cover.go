package derive

// Cover returns short sentences that together take every branch that any
// sentence takes. It stops after limit of them, and counts the branches that
// are then still missing.
func (s *Shortest) Cover(limit int) (cover []Derivation, missing int) {
	const longest = 500 // tokens
	taken := map[[2]int]bool{}
	// A branch's sentence takes those that lead to it, so the inner ones go first.
	for i := len(s.G.Nodes) - 1; i >= 0; i-- {
		n := s.G.Nodes[i]
		around := s.Context(n.Rule).Plus(s.Around(n))
		for branch := 0; n.Op.IsDecision() && branch < n.Branches(); branch++ {
			cost := around.Plus(s.Yield(n))
			if branch < len(n.Sub) {
				cost = around.Plus(s.Yield(n.Sub[branch]))
			}
			if cost == Never || taken[[2]int{n.ID, branch}] {
				continue
			}
			if len(cover) == limit || cost.Tokens() > longest {
				missing++
				continue
			}
			d, ok := s.through(n, branch)
			if !ok {
				missing++
				continue
			}
			cover = append(cover, d)
			_, _ = d.Replay(func(step Step) { taken[[2]int{step.Node.ID, step.Branch}] = true })
		}
	}
	return cover, missing
}
