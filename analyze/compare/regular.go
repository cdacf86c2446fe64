package compare

import (
	"fmt"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// The bounds on finite automata.
const (
	maxNFAStates = 20_000
	maxDFAStates = 1500
	maxTriples   = 1_500_000
)

// A dfa is complete; state 0 is its start.
type dfa struct {
	next  [][]int32 // by state and terminal
	final []bool
}

type nfa struct {
	*pair
	components *digraph.Components
	edges      [][]nfaEdge
	failed     bool
}

type nfaEdge struct {
	on symbol // −1 for ε
	to int
}

func (n *nfa) state() int {
	n.edges = append(n.edges, nil)
	n.failed = n.failed || len(n.edges) > maxNFAStates
	return len(n.edges) - 1
}

func (n *nfa) link(from int, f form, to int) {
	for _, s := range f {
		next := n.state()
		if n.isTerminal(s) {
			n.edges[from] = append(n.edges[from], nfaEdge{s, next})
		} else if !n.failed {
			n.call(from, s, next)
		}
		from = next
	}
	n.edges[from] = append(n.edges[from], nfaEdge{-1, to})
}

// call adds a copy of the automaton of a nonterminal. Its group of mutually
// recursive rules must recur only at the right end, or only at the left; each
// rule of the group then is a state.
func (n *nfa) call(from int, s symbol, to int) {
	inGroup := func(t symbol) bool { return n.components.Of[t] == n.components.Of[s] }
	group, states := []symbol{s}, map[symbol]int{s: n.state()}
	left, right := true, true
	for i := 0; i < len(group); i++ {
		for _, f := range n.alternatives[group[i]] {
			for j, t := range f {
				if !inGroup(t) {
					continue
				}
				if left, right = left && j == 0, right && j == len(f)-1; states[t] == 0 {
					states[t], group = n.state(), append(group, t)
				}
			}
		}
	}
	if n.failed = n.failed || !left && !right; n.failed {
		return
	}
	for _, rule := range group {
		for _, f := range n.alternatives[rule] {
			switch recurs := slices.ContainsFunc(f, inGroup); {
			case right && recurs:
				n.link(states[rule], f[:len(f)-1], states[f[len(f)-1]])
			case right:
				n.link(states[rule], f, to)
			case recurs:
				n.link(states[f[0]], f[1:], states[rule])
			default:
				n.link(from, f, states[rule])
			}
		}
	}
	if right {
		n.link(from, nil, states[s])
	} else {
		n.link(states[s], nil, to)
	}
}

func (n *nfa) closure(states []int) []int {
	seen := map[int]bool{}
	var all []int
	for ; len(states) > 0; states = states[1:] {
		if q := states[0]; !seen[q] {
			seen[q], all = true, append(all, q)
			for _, e := range n.edges[q] {
				if e.on < 0 {
					states = append(states, e.to)
				}
			}
		}
	}
	all = slices.DeleteFunc(all, func(q int) bool {
		return q != 1 && !slices.ContainsFunc(n.edges[q], func(e nfaEdge) bool { return e.on >= 0 })
	})
	slices.Sort(all)
	return all
}

// automaton returns the automaton of a side, or nil if its rules embed
// themselves or the automaton is too large.
func (p *pair) automaton(side int) *dfa {
	n := &nfa{pair: p, edges: make([][]nfaEdge, 2)} // 0 is the start, and 1 the end
	n.components = digraph.New(len(p.alternatives), func(s int, to func(int)) {
		for _, t := range slices.Concat(p.alternatives[s]...) {
			to(int(t))
		}
	}).Components()
	if n.link(0, form{p.starts[side]}, 1); n.failed {
		return nil
	}
	d, index := &dfa{}, map[string]int32{}
	var subsets [][]int
	work := 0
	number := func(states []int) int32 {
		states = n.closure(states)
		work += 1 + len(states)
		key := fmt.Sprint(states)
		if _, known := index[key]; !known {
			index[key], subsets = int32(len(subsets)), append(subsets, states)
		}
		return index[key]
	}
	for i := number([]int{0}); int(i) < len(subsets); i++ {
		if len(subsets) > maxDFAStates || work > maxTriples {
			return nil
		}
		moved, row := make([][]int, p.terminals), make([]int32, p.terminals)
		for _, q := range subsets[i] {
			for _, e := range n.edges[q] {
				if e.on >= 0 {
					moved[e.on] = append(moved[e.on], e.to)
				}
			}
		}
		for t := range row {
			row[t] = number(moved[t])
		}
		d.next, d.final = append(d.next, row), append(d.final, slices.Contains(subsets[i], 1))
	}
	return d
}

// within decides whether an automaton accepts all the sentences of a side,
// which may be any grammar. If not, it returns a shortest that it rejects. It
// runs the automaton along every alternative from every state that can come
// before it, shortest strings first.
func (p *pair) within(side int, d *dfa) (odd derive.Word, included, decided bool) {
	type place struct {
		rule             symbol
		alternative, dot int32
		origin, state    int32
	}
	type run struct {
		place
		length        int
		before, inner *run
	}
	type call struct {
		rule   symbol
		origin int32
	}
	var queue digraph.Queue[*run]
	seen, waiting, finished := map[place]bool{}, map[call][]*run{}, map[call][]*run{}
	advance := func(r, inner *run, state int32, tokens int) {
		next := &run{r.place, min(r.length+tokens, derive.MaxSteps), r, inner}
		next.dot, next.state = r.dot+1, state
		queue.Push(int64(next.length), next)
	}
	predict := func(c call) {
		for i := range p.alternatives[c.rule] {
			queue.Push(0, &run{place: place{c.rule, int32(i), 0, c.origin, c.origin}})
		}
	}
	var best *run
	predict(call{p.starts[side], 0})
	for steps := 0; queue.Len() > 0; steps++ {
		r, _ := queue.Pop()
		f, at := p.alternatives[r.rule][r.alternative], r.place
		if int(r.dot) == len(f) {
			at.alternative, at.dot = -1, 0
		}
		if steps+queue.Len() > maxTriples {
			return nil, false, false
		}
		if seen[at] {
			continue
		}
		switch seen[at] = true; {
		case at.alternative < 0:
			c := call{r.rule, r.origin}
			if finished[c] = append(finished[c], r); c == (call{p.starts[side], 0}) && !d.final[r.state] && best == nil {
				best = r
			}
			for _, w := range waiting[c] {
				advance(w, r, r.state, r.length)
			}
		case p.isTerminal(f[r.dot]):
			advance(r, nil, d.next[r.state][f[r.dot]], 1)
		default:
			c := call{f[r.dot], r.state}
			if waiting[c] = append(waiting[c], r); len(waiting[c]) == 1 {
				predict(c)
			}
			for _, done := range finished[c] {
				advance(r, done, done.state, done.length)
			}
		}
	}
	if best == nil || best.length > 10_000 {
		return nil, best == nil, best == nil
	}
	odd = derive.Word{}
	for todo := []*run{best}; len(todo) > 0; {
		r := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; r.before == nil || r.length == 0 {
			continue
		}
		if todo = append(todo, r.before); r.inner != nil {
			todo = append(todo, r.inner)
		} else {
			odd = append(odd, grammar.Terminal(p.alternatives[r.rule][r.alternative][r.dot-1]))
		}
	}
	slices.Reverse(odd)
	return odd, false, true
}
