package lr

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
)

// An Example is a sentence in which one action of a conflict is the right one.
type Example struct {
	Action     int32 // Shift or a production
	Item       Item  // the item that calls for it
	Derivation derive.Derivation
	Sentence   derive.Word
	At         int // the tokens before the conflict
	// Spurious says that the action is never right before the conflict's token:
	// the class looks too little at the context. The sentence goes on otherwise.
	Spurious bool

	stack []int32
	moves []int32
	split int // the moves before the conflict
}

// Evidence is what shows a conflict.
type Evidence struct {
	Examples []Example // one for each action, unless its sentence is too long or the search is spent
	// Ambiguity is two derivations of Examples[Ambiguous].Sentence that part at
	// the conflict, if such were found.
	Ambiguity []derive.Derivation
	Ambiguous int
}

// maxWork bounds the steps spent on the evidence for all of a grammar's
// conflicts, which can be millions. Beyond it a conflict has no examples.
const maxWork = 4_000_000

// Evidence finds sentences for a conflict in the LR(0) automaton's states.
// Where one viable prefix suits several actions, their sentences share it.
func (a *Analysis) Evidence(c Conflict) Evidence {
	a.lock.Lock()
	defer a.lock.Unlock()
	if a.worked > maxWork {
		return Evidence{}
	}
	reductions := c.Actions
	if c.ShiftReduce() {
		reductions = reductions[1:]
	}
	var shared []int32
	if len(reductions) > 1 {
		shared, _ = a.prefix(c.State, c.Token, a.complete(int(reductions[0])), a.complete(int(reductions[1])))
	}
	var e Evidence
	for _, p := range reductions {
		if a.worked > maxWork {
			break
		}
		it := a.complete(int(p))
		example, ok := a.example(shared, []Item{it}, c.Token)
		if !ok {
			own, done := a.prefix(c.State, c.Token, it, met)
			if example, ok = a.example(own, []Item{it}, c.Token); own == nil && done {
				own, _ = a.prefix(c.State, c.Token, met, met)
				example, ok = a.example(own, []Item{it}, -1)
				example.Spurious = true
			}
			if shared == nil {
				shared = own
			}
		}
		if example.Action = p; ok {
			e.Examples = append(e.Examples, example)
		}
	}
	if p := a.ways(); c.ShiftReduce() {
		items := slices.Clone(p.callers(c.State, Symbol(c.Token)))
		for i := range items {
			items[i]--
		}
		if example, ok := a.example(shared, items, -1); ok {
			example.Action = Shift
			e.Examples = slices.Insert(e.Examples, 0, example)
		}
	}
	a.unify(&e, c)
	return e
}

// example completes a stack to the shortest sentence in which one of the items
// is in use at its top and, unless t is negative, is followed by t.
func (a *Analysis) example(stack []int32, items []Item, t grammar.Terminal) (Example, bool) {
	type place struct {
		height  int // of the stack where the item's dot is
		item    Item
		pending bool // t has yet to come
	}
	type visit struct {
		place
		opens Item
		inner *visit
	}
	p, seen := a.ways(), map[place]bool{}
	var queue digraph.Queue[*visit]
	for _, it := range items {
		if stack != nil {
			queue.Push(int64(a.yields.rest[it]), &visit{place{len(stack) - 1, it, t >= 0}, -1, nil})
		}
	}
	for queue.Len() > 0 && a.worked <= maxWork {
		v, cost := queue.Pop()
		production, dot := a.Dot(v.item)
		if seen[v.place] {
			continue
		}
		if seen[v.place] = true; a.Productions[production].Origin != nil {
			for _, it := range p.callers(stack[v.height-dot], a.Productions[production].Left) {
				a.worked++
				next := place{v.height - dot + 1, it, v.pending}
				if !v.pending || a.eps[it] {
					queue.Push(int64(derive.Cost(cost).Plus(a.yields.rest[it]).Plus(1)), &visit{next, -1, v})
				}
				if next.pending = false; v.pending && a.first[it].Has(t) {
					opens, rest := a.opening(it, t)
					queue.Push(int64(derive.Cost(cost).Plus(rest).Plus(1)), &visit{next, opens, v})
				}
			}
			continue
		}
		var chain []*visit
		for ; v != nil; v = v.inner {
			chain = append(chain, v)
		}
		s := &script{Analysis: a}
		for _, state := range stack[1:] {
			s.yield(p.entry(state))
		}
		e := Example{Item: chain[len(chain)-1].item, At: len(s.word), stack: stack, split: len(s.moves)}
		for _, v := range slices.Backward(chain) {
			s.finish(v.item, v.opens, t)
		}
		if a.worked += len(s.moves); s.tooLong() {
			break
		}
		e.Sentence, e.moves, e.Derivation = s.word, s.moves, a.Derivation(s.moves)
		return e, true
	}
	return Example{}, false
}

// unify tries to parse the rest of each example by another of the conflict's actions.
func (a *Analysis) unify(e *Evidence, c Conflict) {
	for i, example := range e.Examples {
		for _, action := range c.Actions {
			if action == example.Action || example.Spurious || a.worked > maxWork {
				continue
			}
			if rest := a.parseRest(example, action); rest != nil {
				other := a.Derivation(slices.Concat(example.moves[:example.split], rest))
				e.Ambiguity, e.Ambiguous = []derive.Derivation{example.Derivation, other}, i
				return
			}
		}
	}
}

// parseRest searches breadth first for moves that begin with an action and accept the rest of an example.
func (a *Analysis) parseRest(e Example, first int32) []int32 {
	const steps = 3000
	table := a.Table(LALR1)
	type cell struct {
		state int32
		below *cell
	}
	type place struct {
		stack *cell
		at    int
	}
	type run struct {
		place
		action int32 // to take here
		before *run
	}
	cells, seen := map[cell]*cell{}, map[place]bool{}
	push := func(state int32, below *cell) *cell {
		c := cell{state, below}
		if cells[c] == nil {
			cells[c] = &c
		}
		return cells[c]
	}
	a.worked += len(e.stack) + len(e.Sentence)
	var stack *cell
	for _, state := range e.stack {
		stack = push(state, stack)
	}
	input := append(slices.Clone(e.Sentence), a.G.End())
	for queue := []*run{{place{stack, e.At}, first, nil}}; len(queue) > 0 && len(seen) < steps && a.worked <= maxWork; queue = queue[1:] {
		r := queue[0]
		next, symbol := r.place, Symbol(input[r.at])
		switch {
		case r.action == Shift && r.at == len(e.Sentence):
			var moves []int32
			for r = r.before; r != nil; r = r.before {
				moves = append(moves, r.action)
			}
			slices.Reverse(moves)
			return append([]int32{}, moves...)
		case r.action == Shift:
			next.at++
		default:
			for range a.Productions[r.action].Right {
				next.stack = next.stack.below
			}
			symbol = a.Productions[r.action].Left
		}
		if next.stack = push(table.Goto(next.stack.state, symbol), next.stack); !seen[next] {
			seen[next] = true
			for _, action := range table.Actions(next.stack.state, input[next.at], nil) {
				queue = append(queue, &run{next, action, r})
				a.worked++
			}
		}
	}
	return nil
}
