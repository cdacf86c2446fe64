package derive

import (
	"math/rand/v2"

	"lookahead/analyze/grammar"
)

// Random derives a sentence by random choices that add at most spare tokens to
// a shortest one. It reports false if the derivation is too long.
func (s *Shortest) Random(random *rand.Rand, spare int) (Derivation, bool) {
	d := Derivation{Start: s.G.Starts[random.IntN(len(s.G.Starts))], Choices: []int{}}
	if s.Yield(d.Start.Root) == Never {
		return d, false
	}
	stack, detours := []Part{{Node: d.Start.Root}}, 8*spare // detours also end cycles that add no token
	push := func(p Part) { stack = append(stack, p) }
	for steps := 0; len(stack) > 0; steps++ {
		if steps > MaxSteps/16 {
			return d, false
		}
		p := stack[len(stack)-1]
		n, branch, base := p.Node, 1, 0
		if stack = stack[:len(stack)-1]; n.Op == grammar.Alt {
			branch, base = int(s.branch[n.ID]), s.Yield(n).Tokens()
		}
		if p.decides() {
			// Drawing twice favours the longer branches, which keeps sentences from ending early.
			for range 2 {
				if b := random.IntN(n.Branches()); b < len(n.Sub) && b != branch && detours > 0 && s.Yield(n.Sub[b]).Tokens()-base <= spare {
					branch, spare, detours = b, spare-s.Yield(n.Sub[b]).Tokens()+base, detours-1
					break
				}
			}
			d.Choices = append(d.Choices, branch)
		}
		p.Rewrite(branch, push)
	}
	return d, true
}
