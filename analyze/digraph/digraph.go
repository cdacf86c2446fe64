// Package digraph has the graph algorithms that the analyses share: strongly
// connected components, the solver for pure union problems, and a priority
// queue for shortest paths. None recurses, so a long chain costs no stack.
package digraph

import "iter"

// A Graph is a directed graph on the vertices 0 … n−1.
type Graph struct {
	start []int32 // the edges of v are to[start[v]:start[v+1]]
	to    []int32
}

// New builds a graph by asking for the edges of each vertex in turn.
func New(n int, edges func(v int, to func(w int))) *Graph {
	g := &Graph{start: make([]int32, n+1), to: make([]int32, 0, n)}
	add := func(w int) { g.to = append(g.to, int32(w)) }
	for v := range n {
		edges(v, add)
		g.start[v+1] = int32(len(g.to))
	}
	return g
}

func (g *Graph) edges(v int32) []int32 { return g.to[g.start[v]:g.start[v+1]] }

// Components is the partition of a graph into strongly connected components.
// They are numbered so that no edge leads to a later one.
type Components struct {
	Of     []int32 // the component of each vertex
	Cyclic []bool  // whether a component has an edge inside it
	Order  []int32 // the vertices, by component
}

// OnCycle reports whether some path leads from v back to v.
func (c *Components) OnCycle(v int) bool { return c.Cyclic[c.Of[v]] }

// Groups yields the vertices of each component in turn.
func (c *Components) Groups() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for rest := c.Order; len(rest) > 0; {
			size := 1
			for size < len(rest) && c.Of[rest[size]] == c.Of[rest[0]] {
				size++
			}
			if !yield(rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// Components runs Tarjan's algorithm.
func (g *Graph) Components() *Components {
	n := len(g.start) - 1
	c := &Components{Of: make([]int32, n), Order: make([]int32, 0, n)}
	const done = 1<<31 - 1
	low := make([]int32, n) // 0 until visited
	type call struct{ v, edge, depth int32 }
	var open []int32
	var calls []call
	enter := func(v int32) {
		open = append(open, v)
		low[v] = int32(len(open))
		calls = append(calls, call{v, g.start[v], low[v]})
	}
	for root := range int32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			v := top.v
			if top.edge < g.start[v+1] {
				if w := g.to[top.edge]; low[w] == 0 {
					enter(w)
				} else {
					low[v] = min(low[v], low[w])
					top.edge++
				}
				continue
			}
			if low[v] == top.depth {
				members := open[top.depth-1:]
				cyclic := len(members) > 1
				for _, w := range g.edges(v) {
					cyclic = cyclic || w == v
				}
				for _, w := range members {
					low[w], c.Of[w] = done, int32(len(c.Cyclic))
				}
				c.Order, c.Cyclic = append(c.Order, members...), append(c.Cyclic, cyclic)
				open = open[:top.depth-1]
			}
			calls = calls[:len(calls)-1]
		}
	}
	return c
}

// Solve finds the least sets with F(v) ⊇ sets[v], and F(v) ⊇ F(w) for every
// edge from v to w, and stores them in sets. This is a pure union problem: all
// the vertices of a component have one set, so one pass over the components
// solves it (the digraph method of DeRemer and Pennello).
func Solve[T ~int](g *Graph, sets []Set[T]) {
	for group := range g.Components().Groups() {
		var union Set[T]
		owned := false
		include := func(s Set[T]) {
			switch {
			case owned:
				union.AddAll(s)
			case s.Covers(union):
				union = s
			case !union.Covers(s):
				union, owned = union.Union(s), true
			}
		}
		for _, v := range group {
			include(sets[v])
			for _, w := range g.edges(v) {
				include(sets[w])
			}
		}
		for _, v := range group {
			sets[v] = union
		}
	}
}

// ShortestCycle returns the vertices of a shortest path from v back to v,
// beginning with v and without repeating it, or nil if there is none.
func (g *Graph) ShortestCycle(v int, c *Components) []int {
	from := map[int32]int32{}
	for queue := []int32{int32(v)}; len(queue) > 0; queue = queue[1:] {
		for _, w := range g.edges(queue[0]) {
			if _, seen := from[w]; seen || c.Of[w] != c.Of[v] {
				continue
			}
			from[w] = queue[0]
			if int(w) != v {
				queue = append(queue, w)
				continue
			}
			length := 1
			for u := from[w]; u != w; u = from[u] {
				length++
			}
			cycle := make([]int, length)
			for u := from[w]; length > 0; u = from[u] {
				length--
				cycle[length] = int(u)
			}
			return cycle
		}
	}
	return nil
}
