package lr

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// yields holds the cheapest way to derive each symbol of a BNF.
type yields struct {
	cost []derive.Cost // by symbol
	best []int32       // by nonterminal: the production
	rest []derive.Cost // by item: of all after the dot
	uses [][]Item      // by symbol: the items with the dot before it
}

func (b *BNF) solveYields() *yields {
	y := &yields{
		cost: slices.Repeat([]derive.Cost{derive.Never}, len(b.Names)), best: make([]int32, len(b.Names)),
		rest: make([]derive.Cost, len(b.next)), uses: make([][]Item, len(b.Names)),
	}
	waiting, sum := make([]int, len(b.Productions)), make([]derive.Cost, len(b.Productions))
	var queue digraph.Queue[int32]
	for i, p := range b.Productions {
		for j, s := range p.Right {
			if y.uses[s] = append(y.uses[s], p.first+Item(j)); b.IsTerminal(s) {
				y.cost[s], sum[i] = derive.OneToken, sum[i].Plus(derive.OneToken)
			} else {
				waiting[i]++
			}
		}
		if waiting[i] == 0 {
			queue.Push(int64(sum[i].Plus(1)), int32(i))
		}
	}
	for queue.Len() > 0 {
		i, cost := queue.Pop()
		left := b.Productions[i].Left
		if y.cost[left] != derive.Never {
			continue
		}
		y.cost[left], y.best[left] = derive.Cost(cost), i
		for _, it := range y.uses[left] {
			p := b.production[it]
			sum[p] = sum[p].Plus(y.cost[left])
			if waiting[p]--; waiting[p] == 0 {
				queue.Push(int64(sum[p].Plus(1)), p)
			}
		}
	}
	for it, s := range slices.Backward(b.next) {
		if s != noSymbol {
			y.rest[it] = y.cost[s].Plus(y.rest[it+1])
		}
	}
	return y
}

// solveFirst finds what can come first after the dot of each item.
func (b *BNF) solveFirst(y *yields) {
	b.eps, b.first = make([]bool, len(b.next)), make([]sets.Set, len(b.next)+len(b.Names))
	for t := range grammar.Terminal(len(b.G.Terminals)) {
		b.first[len(b.next)+int(t)] = digraph.Of(t)
	}
	digraph.Solve(digraph.New(len(b.first), func(v int, to func(int)) {
		if v >= len(b.next) { // a symbol
			for _, p := range b.of[v-len(b.next)] {
				to(int(b.Productions[p].first))
			}
			return
		}
		if b.eps[v] = y.rest[v].Tokens() == 0; b.next[v] != noSymbol {
			if to(len(b.next) + int(b.next[v])); y.cost[b.next[v]].Tokens() == 0 {
				to(v + 1)
			}
		}
	}), b.first)
}

// follow returns FOLLOW by symbol.
func (b *BNF) follow(y *yields) []sets.Set {
	follow := make([]sets.Set, len(b.Names))
	digraph.Solve(digraph.New(len(follow), func(s int, to func(int)) {
		for _, it := range y.uses[s] {
			if follow[s] = follow[s].Union(b.first[it+1]); b.eps[it+1] {
				to(int(b.Productions[b.production[it]].Left))
			}
		}
	}), follow)
	return follow
}

// A beginning is the cheapest way for a symbol to begin with a given terminal.
type beginning struct {
	cost derive.Cost
	item Item // the dot is before the symbol that the terminal comes from
}

func (a *Analysis) beginnings(t grammar.Terminal) map[Symbol]beginning {
	if known := a.begins[t]; known != nil {
		return known
	}
	found := map[Symbol]beginning{}
	type offer struct {
		symbol Symbol
		item   Item
	}
	var queue digraph.Queue[offer]
	for queue.Push(int64(derive.OneToken), offer{symbol: Symbol(t)}); queue.Len() > 0; {
		o, cost := queue.Pop()
		if _, done := found[o.symbol]; done {
			continue
		}
		found[o.symbol] = beginning{derive.Cost(cost), o.item}
		for _, it := range a.yields.uses[o.symbol] {
			p := a.Productions[a.production[it]]
			if a.yields.rest[p.first].Tokens() == a.yields.rest[it].Tokens() {
				queue.Push(int64(derive.Cost(cost).Plus(a.yields.rest[it+1]).Plus(1)), offer{p.Left, it})
			}
		}
	}
	a.begins[t] = found
	return found
}

// A script writes the moves of a parse: its tree in postorder.
type script struct {
	*Analysis
	moves []int32
	word  derive.Word
}

func (s *script) tooLong() bool { return len(s.moves) > derive.MaxSteps/8 }

func (s *script) yield(symbols ...Symbol) {
	for _, symbol := range symbols {
		switch {
		case s.tooLong():
		case symbol == Symbol(s.G.End()):
		case s.IsTerminal(symbol):
			s.moves, s.word = append(s.moves, Shift), append(s.word, grammar.Terminal(symbol))
		default:
			s.yield(s.Productions[s.yields.best[symbol]].Right...)
			s.moves = append(s.moves, s.yields.best[symbol])
		}
	}
}

// opening returns the item from it on at which t is best begun, and the cost
// of the rest of the production if it is.
func (a *Analysis) opening(it Item, t grammar.Terminal) (best Item, cost derive.Cost) {
	for cost = derive.Never; a.next[it] != noSymbol; it++ {
		if b, ok := a.beginnings(t)[a.next[it]]; ok && b.cost.Plus(a.yields.rest[it+1]) < cost {
			best, cost = it, b.cost.Plus(a.yields.rest[it+1])
		}
		if a.yields.cost[a.next[it]].Tokens() > 0 {
			break
		}
	}
	return best, cost
}

// finish derives all after the dot of an item and reduces. If opens is not
// negative, the symbol after the dot of that item begins with t.
func (s *script) finish(it, opens Item, t grammar.Terminal) {
	for ; s.next[it] != noSymbol; it++ {
		if it != opens || s.IsTerminal(s.next[it]) {
			s.yield(s.next[it])
			continue
		}
		inner := s.beginnings(t)[s.next[it]].item
		s.finish(s.Productions[s.production[inner]].first, inner, t)
	}
	if p := s.production[it]; s.Productions[p].Origin != nil {
		s.moves = append(s.moves, p)
	}
}
