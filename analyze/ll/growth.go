package ll

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// growth finds short derivations that can be pumped: through a loop whose body
// cannot be empty, or through a recursion beside something that cannot. An
// infinite language that grows only through nullable parts is missed here and
// left to the search over terminals.
type growth struct {
	sets       *sets.Sets
	shortest   *derive.Shortest
	components *digraph.Components
	growing    []bool             // by component: a cycle in it adds a token
	reaches    []digraph.Set[int] // by node: not empty if it leads to a pump
	known      map[*grammar.Rule]*pumpable
}

// A pumpable derivation goes down a chain and then round a cycle, or, if that
// is nil, round the loop that the chain ends in.
type pumpable struct {
	down, cycle chain
	end         *grammar.Node
}

func newGrowth(useful *sets.Sets, shortest *derive.Shortest) *growth {
	gr := &growth{sets: useful, shortest: shortest, known: map[*grammar.Rule]*pumpable{}}
	nodes := useful.G.Nodes
	graph := digraph.New(len(nodes), func(id int, to func(int)) {
		gr.visitParts(nodes[id], func(part *grammar.Node, _ int) { to(part.ID) })
	})
	gr.components = graph.Components()
	gr.growing, gr.reaches = make([]bool, len(gr.components.Cyclic)), make([]digraph.Set[int], len(nodes))
	mark := digraph.Of(0)
	for _, n := range nodes {
		if gr.solidLoop(n) {
			gr.reaches[n.ID] = mark
		}
		gr.visitParts(n, func(part *grammar.Node, beside int) {
			if c := gr.components.Of[n.ID]; beside > 0 && c == gr.components.Of[part.ID] {
				gr.growing[c], gr.reaches[n.ID] = true, mark
			}
		})
	}
	digraph.Solve(graph, gr.reaches)
	return gr
}

func (gr *growth) infinite(r *grammar.Rule) bool { return gr.reaches[r.Root.ID] != nil }

func (gr *growth) solidLoop(n *grammar.Node) bool {
	return n.Op.IsLoop() && gr.sets.Reached(n.Sub[0]) && !gr.sets.Eps(n.Sub[0])
}

// visitParts visits what lies directly below n, with the tokens beside it.
func (gr *growth) visitParts(n *grammar.Node, visit func(part *grammar.Node, beside int)) {
	if n.Op == grammar.Nonterm && gr.sets.Reached(n) {
		visit(n.Callee.Root, 0)
	}
	for _, sub := range n.Sub {
		if gr.sets.Reached(sub) {
			visit(sub, gr.shortest.Around(sub).Tokens()-gr.shortest.Around(n).Tokens())
		}
	}
}

// descents visits the nodes below from, those with the fewest tokens beside
// the way first, until visit returns false. Each is met by its cheapest way,
// and by its cheapest way with some token beside it.
func (gr *growth) descents(from *grammar.Node, visit func(n *grammar.Node, tokens int, way func() chain) bool) {
	type step struct {
		node   *grammar.Node
		before *step
	}
	type key struct {
		node  *grammar.Node
		grown bool
	}
	seen := map[key]bool{}
	var queue digraph.Queue[*step]
	for queue.Push(0, &step{node: from}); queue.Len() > 0; {
		s, tokens := queue.Pop()
		if seen[key{s.node, tokens > 0}] {
			continue
		}
		seen[key{s.node, tokens > 0}] = true
		way := func() (c chain) {
			for at := s; at.before != nil; at = at.before {
				c = append(c, at.node)
			}
			slices.Reverse(c)
			return c
		}
		if !visit(s.node, int(tokens), way) {
			return
		}
		gr.visitParts(s.node, func(part *grammar.Node, beside int) {
			if gr.reaches[part.ID] != nil {
				queue.Push(tokens+int64(beside), &step{part, s})
			}
		})
	}
}

func (gr *growth) find(r *grammar.Rule) *pumpable {
	const tries = 4
	var best *pumpable
	least, tried := 0, 0
	offer := func(cost int, p *pumpable) {
		if best == nil || cost < least {
			best, least = p, cost
		}
	}
	gr.descents(r.Root, func(n *grammar.Node, tokens int, way func() chain) bool {
		cost := tokens + gr.shortest.Yield(n).Tokens()
		switch {
		case gr.solidLoop(n):
			offer(cost+gr.shortest.Yield(n.Sub[0]).Tokens(), &pumpable{way(), nil, n})
		case n.Parent == nil && gr.growing[gr.components.Of[n.ID]] && tried < tries:
			tried++
			gr.descents(n, func(again *grammar.Node, added int, cycle func() chain) bool {
				if again == n && added > 0 {
					offer(cost+added, &pumpable{way(), cycle(), n})
				}
				return again != n || added == 0
			})
		}
		return best == nil || tokens < least
	})
	return best
}

// write derives from an infinite rule in a way that can be pumped.
func (gr *growth) write(b *derive.Builder, r *grammar.Rule) {
	if gr.known[r] == nil {
		gr.known[r] = gr.find(r)
	}
	p := gr.known[r]
	p.down.enter(b)
	if p.cycle != nil {
		p.cycle.enter(b)
		b.Yield(p.end)
		p.cycle.leave(b)
	} else {
		if p.end.Op == grammar.Plus {
			b.Yield(p.end.Sub[0])
		}
		b.Choose(0)
		b.Yield(p.end.Sub[0])
		b.Choose(1)
	}
	p.down.leave(b)
}
