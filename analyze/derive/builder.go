package derive

import "lookahead/analyze/grammar"

// MaxSteps bounds a derivation that is built as evidence. A longer one could
// be neither read nor checked.
const MaxSteps = 1 << 20

// A Builder writes the choices of a derivation, filling in whatever the caller
// does not care about with shortest yields.
type Builder struct {
	s       *Shortest
	Choices []int
	steps   Cost
	limit   Cost
}

// Builder returns an empty Builder.
func (s *Shortest) Builder() *Builder { return s.BuilderWithin(MaxSteps) }

// BuilderWithin returns an empty Builder whose limit is lower than MaxSteps.
func (s *Shortest) BuilderWithin(steps int) *Builder {
	return &Builder{s: s, Choices: []int{}, limit: Cost(steps)}
}

// Steps returns the length of the derivation, or the limit if it is too long.
func (b *Builder) Steps() int { return int(min(b.steps, b.limit)) }

// TooLong reports whether the derivation has passed its limit. Its choices are
// then incomplete.
func (b *Builder) TooLong() bool { return b.steps > b.limit }

// Choose adds choices.
func (b *Builder) Choose(branches ...int) {
	if b.steps += Cost(len(branches)); !b.TooLong() {
		b.Choices = append(b.Choices, branches...)
	}
}

// Yield derives a shortest string from n.
func (b *Builder) Yield(n *grammar.Node) {
	if n.Op == grammar.Term {
		return
	}
	cost := b.s.yield[n.ID]
	if b.steps += cost & maxCount; cost == Never {
		b.steps += MaxSteps + 1
	}
	if b.TooLong() {
		return
	}
	stack := []Part{{Node: n}}
	push := func(p Part) { stack = append(stack, p) }
	for len(stack) > 0 {
		p, branch := stack[len(stack)-1], 1
		stack = stack[:len(stack)-1]
		if p.Node.Op == grammar.Alt {
			branch = int(b.s.branch[p.Node.ID])
		}
		if p.decides() {
			b.Choices = append(b.Choices, branch)
		}
		p.Rewrite(branch, push)
	}
}

// enter goes from before top down to before n, which top contains.
func (b *Builder) enter(top, n *grammar.Node) {
	if n != top {
		b.enter(top, n.Parent)
		b.StepInto(n)
	}
}

// StepInto goes from before the part around n to before n.
func (b *Builder) StepInto(n *grammar.Node) {
	switch n.Parent.Op {
	case grammar.Seq:
		for _, sibling := range n.Parent.Sub[:n.Index] {
			b.Yield(sibling)
		}
	case grammar.Alt, grammar.Opt, grammar.Star:
		b.Choose(n.Index)
	}
}

// StepOut goes from after n to after the part around it.
func (b *Builder) StepOut(n *grammar.Node) {
	switch p := n.Parent; {
	case p.Op == grammar.Seq:
		for _, sibling := range p.Sub[n.Index+1:] {
			b.Yield(sibling)
		}
	case p.Op.IsLoop():
		b.Choose(1)
	}
}

// Reach goes from the start of its rule to where a decision takes its choice.
// An r⁺ takes none before it has been round once.
func (b *Builder) Reach(decision *grammar.Node) {
	b.enter(decision.Rule.Root, decision)
	if decision.Op == grammar.Plus {
		b.Yield(decision.Sub[0])
	}
}

// Descend goes from a start symbol through a chain of sites, given innermost first.
func (b *Builder) Descend(sites []*grammar.Node) {
	for i := len(sites) - 1; i >= 0; i-- {
		b.enter(sites[i].Rule.Root, sites[i])
	}
}

// Ascend finishes the rule of each site in turn.
func (b *Builder) Ascend(sites []*grammar.Node) {
	for _, site := range sites {
		b.Route(grammar.After(site), nil)
	}
}

// Route goes from p to before the symbol to, which can come next at p, and
// derives ε from everything between. If to is nil it finishes the rule instead.
func (b *Builder) Route(p grammar.Point, to *grammar.Node) {
	for {
		n, after := b.s.G.At(p)
		switch {
		case after && n.Parent == nil:
			return
		case to != nil && b.leads(n, to):
			if after {
				b.Choose(0)
			}
			b.enter(n, to)
			return
		case after:
			b.Choose(1)
			p = grammar.After(n.Parent)
		default:
			b.Yield(n)
			p = grammar.After(n)
		}
	}
}

// leads reports whether the symbol can stand first in n.
func (b *Builder) leads(n, symbol *grammar.Node) bool {
	return n.Contains(symbol) && b.s.lead[symbol.ID].Tokens() == b.s.lead[n.ID].Tokens()
}

// through returns a shortest derivation of a sentence that takes a branch of a
// decision, or false if there is none within MaxSteps.
func (s *Shortest) through(decision *grammar.Node, branch int) (Derivation, bool) {
	if s.Context(decision.Rule) == Never {
		return Derivation{}, false
	}
	sites, start := s.Sites(decision.Rule)
	b := s.Builder()
	b.Descend(sites)
	b.Reach(decision)
	b.Choose(branch)
	b.Route(grammar.Branch(decision, branch), nil)
	b.Ascend(sites)
	return Derivation{start, b.Choices}, !b.TooLong()
}
