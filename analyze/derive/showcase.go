package derive

import "lookahead/analyze/grammar"

// Showcase returns a short sentence that takes many different branches, or
// false if the language has no sentence short enough to show.
func (s *Shortest) Showcase() (Derivation, bool) {
	const (
		longest = 200 // tokens
		spare   = 7   // tokens beyond those of a shortest sentence
		tries   = 24
	)
	start := s.G.Starts[0]
	least := s.Yield(start.Root)
	if least.Tokens() > longest || least&maxCount > MaxSteps/16 {
		return Derivation{}, false
	}
	var best Derivation
	bestScore := -1
	for try := range tries {
		room := spare
		if len(s.G.Rules) > 12 {
			room *= 2
		}
		if choices, score := s.wander(start, room, uint32(try)); score > bestScore {
			best, bestScore = Derivation{start, choices}, score
		}
	}
	return best, true
}

// wander derives a sentence, taking a branch that it has not taken before
// wherever the spare tokens allow. Its score counts the different terminals
// first, then the branches.
func (s *Shortest) wander(start *grammar.Rule, spare int, seed uint32) (choices []int, score int) {
	const detours = 500
	taken, terminals := map[[2]int]bool{}, map[grammar.Terminal]bool{}
	stack := []Part{{Node: start.Root}}
	push := func(p Part) { stack = append(stack, p) }
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		n, branch := p.Node, 1
		if stack = stack[:len(stack)-1]; n.Op == grammar.Term {
			terminals[n.Term] = true
		}
		if !p.decides() {
			p.Rewrite(branch, push)
			continue
		}
		base := 0
		if n.Op == grammar.Alt {
			branch, base = int(s.branch[n.ID]), s.Yield(n).Tokens()
		}
		seed = seed*1664525 + 1013904223
		for i := 0; i < len(n.Sub) && len(taken) < detours && seed>>29 != 0; i++ {
			b := (i + int(seed>>16)) % len(n.Sub)
			cost := s.Yield(n.Sub[b])
			if extra := cost.Tokens() - base; !taken[[2]int{n.ID, b}] && extra <= spare && cost&maxCount < MaxSteps/1024 {
				branch, spare = b, spare-extra
				break
			}
		}
		taken[[2]int{n.ID, branch}], choices = true, append(choices, branch)
		p.Rewrite(branch, push)
	}
	return choices, 4*len(terminals) + len(taken)
}
