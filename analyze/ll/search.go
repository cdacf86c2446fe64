package ll

import (
	"math"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// A search runs pairs of branches of one decision side by side. It explores
// states in order of the shortest sentences through them, so that the first
// evidence it meets is short.
type search struct {
	*machine
	decision *grammar.Node
	strong   bool

	steps, budget int
	stacks        map[stackKey]*stack
	index         map[state]int32
	vertices      []vertex
	queue         digraph.Queue[int32]
	origins       []origin

	bound  Bound // why some state was left unexplored
	proof  *Proof
	deep   *trail // in the strong search: one that no k within the limit tells apart
	height []int  // by vertex: the most symbols that can be read from it
}

// An origin is a pair of branches and the vertex that it starts at.
type origin struct {
	branches [2]int
	vertex   int32
}

type vertex struct {
	state
	edges  []edge
	origin int32 // the way by which it was first reached …
	parent int32
	moves  [2]move
	depth  int32 // … its number of moves …
	tokens int   // … and of tokens
}

type edge struct {
	moves [2]move
	to    int32
}

// A trail is a way through the search: two branches, then moves.
type trail struct {
	branches [2]int
	moves    [][2]move
}

const (
	// ambiguitySteps is how long the search goes on after a pumping proof, in
	// the hope of an ambiguity, which tells the grammar's author more.
	ambiguitySteps = 20_000
	endless        = math.MaxInt32 // the height of a vertex from which any number of symbols can be read
)

func (m *machine) newSearch(decision *grammar.Node, strong bool) *search {
	if m.cached > maxCached {
		m.forget()
	}
	s := &search{machine: m, decision: decision, strong: strong, budget: m.limits.Steps, stacks: map[stackKey]*stack{}, index: map[state]int32{}}
	if m.spent/generousSearches > m.limits.Steps {
		s.budget = max(1, s.budget/100)
	}
	return s
}

func (s *search) start(branches [2]int) state {
	st, goal := state{rule: s.decision.Rule}, s.goal(stay, nil)
	if s.strong {
		st.rule, goal = nil, s.goal(byAny, nil)
	}
	for side, b := range branches {
		st.stacks[side] = s.push(s.frame(grammar.Branch(s.decision, b), goal), nil)
	}
	return st
}

// remaining estimates the tokens that are needed to complete a state.
func (s *search) remaining(st state) int {
	tokens := max(st.stacks[0].rest, st.stacks[1].rest).Tokens()
	if st.rule != nil {
		tokens += s.shortest.Context(st.rule).Tokens()
	}
	return tokens
}

func (s *search) add(v vertex) int32 {
	i, known := s.index[v.state]
	if !known {
		i = int32(len(s.vertices))
		s.index[v.state], s.vertices = i, append(s.vertices, v)
		s.queue.Push(int64(v.tokens+s.remaining(v.state)), i)
		s.steps += 2
	}
	return i
}

func (s *search) run(pairs [][2]int) {
	for i, branches := range pairs {
		s.origins = append(s.origins, origin{branches, s.add(vertex{state: s.start(branches), origin: int32(i), parent: -1})})
	}
	for s.queue.Len() > 0 && s.steps < s.budget && s.deep == nil && (s.proof == nil || !s.proof.Ambiguous()) {
		i, _ := s.queue.Pop()
		s.visit(i)
	}
	if s.steps >= s.budget {
		s.bound = BoundSteps
	}
	s.spent += s.steps
	if s.proof == nil && s.deep == nil {
		s.measure()
	}
}

func (s *search) visit(i int32) {
	v := s.vertices[i]
	if v.ended() {
		s.settle(s.trailTo(i))
		return
	}
	if int(v.depth) >= s.limits.MaxK {
		s.bound = BoundMaxK
		return
	}
	wanted := s.common(v.state)
	if !s.strong && s.proof == nil && !s.terminals.Covers(wanted) {
		s.pumpShared(i, wanted)
	}
	if s.proof == nil {
		wanted = wanted.Intersect(s.terminals)
	} else {
		wanted = s.outermost(wanted)
	}
	var edges []edge
	s.successors(v.state, wanted, func(moves [2]move, next state) bool {
		read := max(1, s.shortest.Yield(moves[0].read()).Tokens())
		edges = append(edges, edge{moves, s.add(vertex{next, nil, v.origin, i, moves, v.depth + 1, v.tokens + read})})
		if s.proof == nil && s.deep == nil {
			s.pumpRecurrence(i, moves, next)
		}
		return s.steps < s.budget
	})
	s.vertices[i].edges = edges
}

// outermost thins out a large set of symbols by dropping those that merely
// begin another. Reading the outer one on both sides is the likelier way to an
// ambiguity, and after a proof the search need not be exhaustive.
func (s *search) outermost(wanted symbols) symbols {
	const few = 8
	if wanted.Len() <= few {
		return wanted
	}
	var inner, outer symbols
	for _, r := range s.g.Rules {
		if sym := s.symbolOf[r.Index]; wanted.Has(sym) && !inner.Has(sym) {
			inner.AddAll(s.first[r.Root.ID])
			outer = outer.Minus(s.first[r.Root.ID])
			outer.Add(sym)
		}
	}
	return outer.Union(wanted.Minus(inner))
}

func (s *search) trailTo(i int32) trail {
	t := trail{branches: s.origins[s.vertices[i].origin].branches}
	for ; s.vertices[i].parent >= 0; i = s.vertices[i].parent {
		t.moves = append(t.moves, s.vertices[i].moves)
	}
	slices.Reverse(t.moves)
	return t
}

// settle handles a trail at whose end both sides can finish.
func (s *search) settle(t trail) {
	if s.strong {
		s.deep = &t
		return
	}
	if fork, ok := s.fork(t, false); ok {
		if proof := ambiguity(s.decision, fork); proof != nil {
			s.proof = proof
			return
		}
	}
	s.bound = BoundSize
}

// prove looks for a pumping proof in the fork of a trail.
func (s *search) prove(t trail, grow bool) bool {
	fork, ok := s.fork(t, grow)
	if !ok {
		s.steps += s.budget / 16
		return false
	}
	s.steps += 4 * (len(fork.Path) + len(fork.Sides[0]) + len(fork.Sides[1]))
	if s.proof = ambiguity(s.decision, fork); s.proof == nil {
		s.proof = plainest(s.decision, pump(s.decision, fork))
	} else if grow { // an ambiguity needs no pump
		return s.prove(t, false)
	}
	if s.proof != nil {
		s.budget = min(s.budget, s.steps+ambiguitySteps)
	}
	return s.proof != nil
}

// pumpShared lets both sides read the same infinite nonterminal.
func (s *search) pumpShared(i int32, wanted symbols) {
	if moves, ok := s.cheapest(s.vertices[i].state, s.outermost(wanted).Minus(s.terminals)); ok {
		t := s.trailTo(i)
		t.moves = append(t.moves, moves)
		s.prove(t, true)
	}
}

// cheapest returns the moves on a wanted symbol that lead to the shortest sentences.
func (s *search) cheapest(st state, wanted symbols) (best [2]move, ok bool) {
	const enough = 2000
	least, tried := 0, 0
	s.successors(st, wanted, func(moves [2]move, next state) bool {
		cost := s.remaining(next) + min(next.stacks[0].rest, next.stacks[1].rest).Tokens() + 2*s.shortest.Yield(moves[0].read()).Tokens()
		if !ok || cost < least {
			best, least, ok = moves, cost, true
		}
		tried++
		return tried < enough
	})
	return best, ok
}

// pumpRecurrence notices when the tops of both stacks are as they were some
// moves ago, and tries those moves as a pump.
func (s *search) pumpRecurrence(i int32, moves [2]move, next state) {
	for a := i; a >= 0; a = s.vertices[a].parent {
		old := &s.vertices[a]
		if old.stacks[0].top != next.stacks[0].top || old.stacks[1].top != next.stacks[1].top || old.rule != next.rule {
			continue
		}
		t := s.trailTo(i)
		t.moves = append(t.moves, moves)
		if s.pumpCycle(t, int(old.depth), next) {
			return
		}
	}
}

// pumpCycle tries to repeat the moves of a trail from an index on; st is the
// state at its end. A pump may need several rounds to show in both trees.
func (s *search) pumpCycle(t trail, from int, st state) bool {
	const rounds = 4
	cycle, once := t.moves[from:], len(t.moves)
	for round := 1; round < rounds || s.strong && len(t.moves) < s.limits.MaxK; round++ {
		for _, moves := range cycle {
			var ok bool
			s.steps++
			if st, ok = s.step(st, moves); !ok {
				return false
			}
			if t.moves = append(t.moves, moves); st.ended() {
				s.settle(t)
				return true
			}
		}
	}
	if s.strong {
		s.deep = &t
		return true
	}
	for length := once; length <= len(t.moves); length += len(cycle) {
		if s.prove(trail{t.branches, t.moves[:length]}, false) {
			return true
		}
	}
	return false
}

// measure computes the heights of the explored vertices, and tries a cycle
// among them as a pump.
func (s *search) measure() {
	components := digraph.New(len(s.vertices), func(v int, to func(int)) {
		for _, e := range s.vertices[v].edges {
			to(int(e.to))
		}
	}).Components()
	s.height = make([]int, len(s.vertices))
	for _, v := range components.Order {
		if components.OnCycle(int(v)) {
			s.height[v] = endless
		}
		for _, e := range s.vertices[v].edges {
			s.height[v] = max(s.height[v], min(s.height[e.to]+1, endless))
		}
	}
	for _, o := range s.origins {
		if s.height[o.vertex] < endless {
			continue
		}
		t, seen, v := trail{branches: o.branches}, map[int32]int{}, o.vertex
		for _, again := seen[v]; !again; _, again = seen[v] {
			seen[v] = len(t.moves)
			e := s.steepest(v, endless)
			t.moves, v = append(t.moves, e.moves), e.to
		}
		if !s.pumpCycle(t, seen[v], s.vertices[v].state) && s.bound == "" {
			s.bound = BoundSize
		}
		return
	}
}

// steepest returns the cheapest edge from v to a vertex of at least this height.
func (s *search) steepest(v int32, height int) edge {
	var best edge
	least := derive.Never
	for _, e := range s.vertices[v].edges {
		next := s.vertices[e.to].state
		cost := next.stacks[0].rest.Plus(next.stacks[1].rest).Plus(derive.Cost(s.remaining(next)) * derive.OneToken)
		if s.height[e.to] >= height && cost < least {
			best, least = e, cost
		}
	}
	return best
}

// descend returns a trail of the given length, which the origin's height allows.
func (s *search) descend(o origin, length int) trail {
	t := trail{branches: o.branches}
	for v := o.vertex; len(t.moves) < length; {
		e := s.steepest(v, length-len(t.moves)-1)
		t.moves, v = append(t.moves, e.moves), e.to
	}
	return t
}
