package ll

import (
	"cmp"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// decide gives a decision that is not LL(1) its verdict and evidence.
func (m *machine) decide(n *grammar.Node) *Decision {
	d := &Decision{Node: n, Tokens: m.sets.Contested(n), Clashes: m.sets.Clashes(n), K: 1}
	for _, b := range liveBranches(m.sets, n) {
		if m.sets.FiFo(n, b).Meets(d.Tokens) {
			d.Branches = append(d.Branches, b)
		}
	}
	if m.weary() {
		d.Verdict, d.Bound = Unknown, BoundSteps
		return d
	}
	s := m.newSearch(n, false)
	if d.Proof, d.Cycle = m.leftRecursion(n); d.Proof == nil {
		if m.room() == shortEvidence && m.cycles.OnCycle(n.ID) { // no k is enough, and there is no room to show it
			d.Verdict, d.Bound = Unknown, BoundSize
			return d
		}
		s.run(s.pairs(d))
		d.Proof = s.proof
	}
	shown := map[int]bool{}
	switch {
	case d.Proof == nil:
		s.deepest(d, shown)
	case d.Cycle != nil:
		d.Verdict, d.Reason = Never, LeftRecursion
	case d.Proof.Ambiguous():
		d.Verdict, d.Reason = Never, Ambiguous
	default:
		d.Verdict, d.Reason = Never, Unbounded
	}
	searched := s.steps
	s.cover(d, shown)
	m.walked += 4 * (s.steps - searched)
	return d
}

// pairs returns the pairs of branches that have to be run side by side. Two
// branches whose leading terminals differ somewhere agree just up to there, so
// of such pairs only neighbours in dictionary order can be the deepest.
func (s *search) pairs(d *Decision) [][2]int {
	type branch struct {
		index   int
		literal derive.Word
		fifo    sets.Set
	}
	branches := make([]branch, len(d.Branches))
	for i, b := range d.Branches {
		branches[i] = branch{index: b, fifo: s.sets.FiFo(d.Node, b)}
		if part := sets.Part(d.Node, b); part != nil {
			for _, n := range part.Factors() {
				if n.Op != grammar.Term {
					break
				}
				branches[i].literal = append(branches[i].literal, n.Term)
			}
		}
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return slices.Compare(a.literal, b.literal) })
	var pairs [][2]int
	for i, a := range branches {
		for j, b := range branches[i+1:] {
			begins := len(a.literal) <= len(b.literal) && slices.Equal(a.literal, b.literal[:len(a.literal)])
			if (begins || j == 0) && a.fifo.Meets(b.fifo) {
				pairs = append(pairs, [2]int{min(a.index, b.index), max(a.index, b.index)})
			}
			if !begins {
				break
			}
		}
		if len(pairs) > s.budget/8 {
			s.bound = BoundSteps
			break
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return pairs
}

// tallest returns the origins, the highest first, and that height.
func (s *search) tallest() ([]origin, int) {
	origins := slices.Clone(s.origins)
	slices.SortStableFunc(origins, func(a, b origin) int { return cmp.Compare(s.height[b.vertex], s.height[a.vertex]) })
	return origins, s.height[origins[0].vertex]
}

// deepest gives the verdict of a search that found no proof, and shows each
// branch in the deepest witness that it has.
func (s *search) deepest(d *Decision, shown map[int]bool) {
	origins, height := s.tallest()
	d.Verdict, d.K = Finite, height+1
	if s.bound != "" {
		height = min(height, s.limits.MaxK)
		d.Verdict, d.K, d.Bound = Unknown, max(1, height), s.bound
	}
	for _, o := range origins {
		if k := min(height, s.height[o.vertex]); k > 0 && (!shown[o.branches[0]] || !shown[o.branches[1]]) {
			s.show(d, s.descend(o, k), k, shown)
		}
	}
}

// cover adds a witness for k = 1 for each branch that has none yet.
func (s *search) cover(d *Decision, shown map[int]bool) {
	if !s.showable(d.Node.Rule) {
		return
	}
	var selects map[grammar.Terminal][]int
	for _, a := range d.Branches {
		if shown[a] {
			continue
		}
		if selects == nil {
			selects = s.sets.Row(d.Node)
		}
		partner := -1
		for t := range s.sets.FiFo(d.Node, a).Intersect(d.Tokens).All() {
			rivals := selects[t]
			at, _ := slices.BinarySearch(rivals, a)
			if b := rivals[(at+1)%len(rivals)]; partner < 0 || shown[partner] && !shown[b] {
				partner = b
			}
		}
		t := trail{branches: [2]int{min(a, partner), max(a, partner)}}
		if st := s.start(t.branches); !st.ended() {
			moves, _ := s.cheapest(st, s.common(st).Intersect(s.terminals))
			t.moves = append(t.moves, moves)
		}
		s.show(d, t, 1, shown)
	}
}

func (s *search) show(d *Decision, t trail, k int, shown map[int]bool) {
	shown[t.branches[0]], shown[t.branches[1]] = true, true
	if fork, ok := s.fork(t, false); ok {
		if w, ok := fork.Witness(d.Node, k); ok {
			d.Witnesses = append(d.Witnesses, w)
		}
	}
}

// pool finds the least k for strong LL(k) of a decision that is LL(d.K).
func (m *machine) pool(d *Decision) {
	if m.weary() {
		return
	}
	s := m.newSearch(d.Node, true)
	s.run(s.pairs(d))
	t := s.deep
	if t == nil {
		origins, height := s.tallest()
		if s.bound == "" {
			d.StrongK = height + 1
		}
		if height < d.K {
			return
		}
		deep := s.descend(origins[0], min(height, m.limits.MaxK))
		t = &deep
	}
	d.Pooled = s.pooled(*t)
}
