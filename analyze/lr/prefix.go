package lr

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// paths holds the ways into each state of the LR(0) automaton.
type paths struct {
	*Automaton
	before [][]int32     // by state: those that lead to it
	cost   []derive.Cost // by state: of its cheapest viable prefix …
	from   []int32       // … and the state before it there, or −1
	spent  int
}

func (a *Analysis) ways() *paths {
	if a.paths != nil {
		return a.paths
	}
	automaton := a.Table(LALR1).Automaton
	n := len(automaton.States)
	p := &paths{automaton, make([][]int32, n), slices.Repeat([]derive.Cost{derive.Never}, n), slices.Repeat([]int32{-1}, n), 0}
	var queue digraph.Queue[int32]
	for start := range int32(a.starts()) {
		p.cost[start] = 0
		queue.Push(0, start)
	}
	for queue.Len() > 0 {
		state, cost := queue.Pop()
		if derive.Cost(cost) > p.cost[state] {
			continue
		}
		for _, t := range p.States[state].Transitions {
			p.before[t.To] = append(p.before[t.To], state)
			if c := p.cost[state].Plus(a.yields.cost[t.Symbol]).Plus(1); c < p.cost[t.To] {
				p.cost[t.To], p.from[t.To] = c, state
				queue.Push(int64(c), t.To)
			}
		}
	}
	a.paths = p
	return p
}

// entry returns the symbol that leads into a state.
func (p *paths) entry(state int32) Symbol { return p.next[p.States[state].Kernel[0]-1] }

// callers returns the items of a state with the dot before a nonterminal, moved over it.
func (p *paths) callers(state int32, s Symbol) []Item { return p.States[p.Goto(state, s)].Kernel }

// met, in place of an item, says that it has been given its lookahead.
const met Item = -1

// The steps of one search for a prefix, and of all of them.
const (
	prefixSteps    = 1_000_000
	allPrefixSteps = 20 * prefixSteps
)

// prefix finds a short stack of states, ending in the given one, under which
// both items have the lookahead t. It walks backwards: an item with symbols
// before its dot steps to an earlier state, and any other to an item that
// predicts it, until each has come to one that can go on with t. done is false
// if the search ran out of steps.
func (a *Analysis) prefix(state int32, t grammar.Terminal, first, second Item) (stack []int32, done bool) {
	p := a.ways()
	type place struct {
		state int32
		items [2]Item
	}
	type visit struct {
		place
		cost  derive.Cost
		after *visit
	}
	seen := map[place]bool{}
	var queue digraph.Queue[*visit]
	push := func(at place, cost derive.Cost, after *visit) {
		if p.spent++; !seen[at] {
			seen[at] = true
			queue.Push(int64(cost.Plus(p.cost[at.state]).Tokens()), &visit{at, cost, after})
		}
	}
	budget := p.spent + prefixSteps
	if p.spent > allPrefixSteps {
		budget = p.spent + prefixSteps/100
	}
	for push(place{state, [2]Item{first, second}}, 0, nil); queue.Len() > 0 && p.spent < budget; {
		v, _ := queue.Pop()
		side := slices.IndexFunc(v.items[:], func(it Item) bool { return it != met && it == a.Productions[a.production[it]].first })
		switch {
		case v.items == [2]Item{met, met}:
			for s := v.state; s >= 0; s = p.from[s] {
				stack = append(stack, s)
			}
			for slices.Reverse(stack); v.after != nil; v = v.after {
				if v.cost != v.after.cost || v.state != v.after.state {
					stack = append(stack, v.after.state)
				}
			}
			return stack, true
		case side < 0:
			next := v.place
			for i, it := range next.items {
				next.items[i] = max(it-1, met)
			}
			for _, next.state = range p.before[v.state] {
				push(next, v.cost.Plus(a.yields.cost[p.entry(v.state)]).Plus(1), v)
			}
		case a.Productions[a.production[v.items[side]]].Origin != nil:
			for _, it := range p.callers(v.state, a.Productions[a.production[v.items[side]]].Left) {
				next := v.place
				if next.items[side] = it - 1; a.first[it].Has(t) {
					next.items[side] = met
				} else if !a.eps[it] {
					continue
				}
				push(next, v.cost, v)
			}
		}
	}
	return nil, queue.Len() == 0
}
