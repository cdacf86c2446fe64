package derive

import (
	"slices"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// A Cost orders derivations: by the terminals they yield, then by their steps.
// Both counts saturate, since a shortest sentence can be exponentially long.
type Cost int64

const (
	stepBits = 30
	maxCount = 1<<stepBits - 1
	// OneToken is the cost of a terminal.
	OneToken Cost = 1 << stepBits
	// Never is the cost of what cannot be derived.
	Never Cost = 1 << 62
)

// Plus adds two costs.
func (c Cost) Plus(d Cost) Cost {
	if c == Never || d == Never {
		return Never
	}
	return min(c>>stepBits+d>>stepBits, maxCount)<<stepBits | min(c&maxCount+d&maxCount, maxCount)
}

// Tokens returns the number of terminals.
func (c Cost) Tokens() int { return int(c >> stepBits) }

// Steps returns the number of steps.
func (c Cost) Steps() int { return int(c & maxCount) }

// Shortest knows the cheapest way to derive each node, to finish each rule
// from each point, and to embed each rule in a sentence.
type Shortest struct {
	G *grammar.Grammar

	yield   []Cost          // by node
	branch  []int32         // by node: the cheapest branch of a choice
	lead    []Cost          // by node: from the start of its rule to the node
	trail   []Cost          // by node: from the node's end to the end of its rule
	context []Cost          // by rule
	site    []*grammar.Node // by rule: the site of its cheapest context; nil for a start symbol
}

// NewShortest computes the costs, by Knuth's extension of Dijkstra's algorithm.
func NewShortest(g *grammar.Grammar) *Shortest {
	s := &Shortest{G: g}
	s.solveYields()
	s.solveSurroundings()
	s.solveContexts()
	return s
}

func (s *Shortest) solveYields() {
	nodes := s.G.Nodes
	s.yield, s.branch = slices.Repeat([]Cost{Never}, len(nodes)), make([]int32, len(nodes))
	sum, seen := make([]Cost, len(nodes)), make([]int32, len(nodes))
	var queue digraph.Queue[*grammar.Node]
	offer := func(n *grammar.Node, c Cost) {
		s.yield[n.ID] = c.Plus(1)
		queue.Push(int64(s.yield[n.ID]), n)
	}
	for _, n := range nodes {
		switch n.Op {
		case grammar.Term:
			offer(n, OneToken)
		case grammar.Eps, grammar.Opt, grammar.Star:
			offer(n, 0)
		}
	}
	for queue.Len() > 0 {
		n, _ := queue.Pop()
		switch p, c := n.Parent, s.yield[n.ID]; {
		case p == nil:
			for _, site := range n.Rule.Sites {
				offer(site, c)
			}
		case p.Op == grammar.Seq:
			sum[p.ID] = sum[p.ID].Plus(c)
			if seen[p.ID]++; int(seen[p.ID]) == len(p.Sub) {
				offer(p, sum[p.ID])
			}
		case s.yield[p.ID] == Never:
			s.branch[p.ID] = int32(n.Index)
			offer(p, c)
		}
	}
}

func (s *Shortest) solveSurroundings() {
	s.lead, s.trail = make([]Cost, len(s.G.Nodes)), make([]Cost, len(s.G.Nodes))
	for _, n := range s.G.Nodes {
		lead, trail := s.lead[n.ID], s.trail[n.ID]
		for i := range n.Sub {
			left, right := n.Sub[i], n.Sub[len(n.Sub)-1-i]
			s.lead[left.ID], s.trail[right.ID] = lead, trail
			if n.Op == grammar.Seq {
				lead, trail = lead.Plus(s.yield[left.ID]), trail.Plus(s.yield[right.ID])
			}
		}
	}
}

func (s *Shortest) solveContexts() {
	s.context, s.site = slices.Repeat([]Cost{Never}, len(s.G.Rules)), make([]*grammar.Node, len(s.G.Rules))
	var queue digraph.Queue[*grammar.Rule]
	for _, r := range s.G.Starts {
		s.context[r.Index] = 0
		queue.Push(0, r)
	}
	for queue.Len() > 0 {
		r, cost := queue.Pop()
		if Cost(cost) > s.context[r.Index] {
			continue
		}
		for _, n := range s.G.Below(r.Root) {
			if n.Op != grammar.Nonterm {
				continue
			}
			if c := Cost(cost).Plus(s.Around(n)).Plus(1); c < s.context[n.Callee.Index] {
				s.context[n.Callee.Index], s.site[n.Callee.Index] = c, n
				queue.Push(int64(c), n.Callee)
			}
		}
	}
}

// Yield returns the cost of deriving n.
func (s *Shortest) Yield(n *grammar.Node) Cost { return s.yield[n.ID] }

// Around returns the cost of the rest of n's rule, on both sides of n.
func (s *Shortest) Around(n *grammar.Node) Cost { return s.lead[n.ID].Plus(s.trail[n.ID]) }

// Rest returns the cost of finishing a rule from p.
func (s *Shortest) Rest(p grammar.Point) Cost {
	n, after := s.G.At(p)
	if after {
		return s.trail[n.ID]
	}
	return s.yield[n.ID].Plus(s.trail[n.ID])
}

// Context returns the cost of the rest of a sentence around r.
func (s *Shortest) Context(r *grammar.Rule) Cost { return s.context[r.Index] }

// Sites returns the cheapest chain of sites that leads out from r to a start
// symbol, innermost first, and that start symbol.
func (s *Shortest) Sites(r *grammar.Rule) (sites []*grammar.Node, start *grammar.Rule) {
	for site := s.site[r.Index]; site != nil; site = s.site[r.Index] {
		sites, r = append(sites, site), site.Rule
	}
	return sites, r
}
