package ll

import (
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// A stack is a list of frames. Equal stacks of one search are one pointer.
type stack struct {
	stackKey
	rest     derive.Cost
	nullable bool // every frame can be popped without reading
}

type stackKey struct {
	top   *frame
	below *stack // nil at the bottom
}

// A state is the two sides of a search after they have read the same symbols.
// In the full search both stacks end with the same occurrence of rule, and
// what follows that has not been chosen yet. In the strong search each side
// chooses for itself, and rule is nil.
type state struct {
	stacks [2]*stack
	rule   *grammar.Rule
}

// ended reports whether both sides can finish here. In the full search that
// is an ambiguity: whatever follows the rule completes both to one sentence.
func (st state) ended() bool { return st.stacks[0].nullable && st.stacks[1].nullable }

// A move is one side's way to read a symbol: pop frames, take an option of the
// frame then on top, and, if the option is a nonterminal that is not itself
// the symbol, call it with the symbol as its corner.
type move struct {
	pops   int32 // or leaves
	option int32
	from   *frame
	corner *grammar.Node
}

// leaves, as the pops of a move, empties the stack and goes on outside the state's rule.
const leaves = -1

// read returns the occurrence of the symbol that the move reads.
func (mv move) read() *grammar.Node {
	if mv.corner != nil {
		return mv.corner
	}
	return mv.from.options[mv.option].node
}

func (s *search) push(top *frame, below *stack) *stack {
	key := stackKey{top, below}
	st := s.stacks[key]
	if st == nil {
		st = &stack{key, top.rest, top.rest.Tokens() == 0}
		if top.goal.climb == byAny {
			st.nullable = s.expand(top).ends
		}
		if below != nil {
			st.rest, st.nullable = st.rest.Plus(below.rest), st.nullable && below.nullable
		}
		s.stacks[key] = st
	}
	return st
}

// under returns upper with lower beneath it.
func (s *search) under(upper, lower *stack) *stack {
	if upper == nil {
		return lower
	}
	s.steps++
	return s.push(upper.top, s.under(upper.below, lower))
}

// visitFrames visits the frames in which one side can read next.
func (s *search) visitFrames(st state, side int, visit func(f *frame, pops int32)) {
	pops := int32(0)
	for k := st.stacks[side]; k != nil; k, pops = k.below, pops+1 {
		if visit(s.expand(k.top), pops); !k.top.ends {
			return
		}
	}
	if st.rule != nil {
		visit(s.expand(s.outside(st.rule)), leaves)
	}
}

// common returns the symbols that both sides can read next.
func (s *search) common(st state) symbols {
	var next [2]symbols
	for side := range 2 {
		s.visitFrames(st, side, func(f *frame, _ int32) { next[side].AddAll(f.first) })
	}
	return next[0].Intersect(next[1])
}

// moves returns the ways in which one side can read one of the wanted symbols.
func (s *search) moves(st state, side int, wanted symbols) []move {
	var found []move
	s.visitFrames(st, side, func(f *frame, pops int32) {
		s.steps += 1 + len(f.options)/8
		for i, o := range f.options {
			if wanted.Has(s.symbol(o.node)) {
				found = append(found, move{pops, int32(i), f, nil})
			}
			if o.node.Op != grammar.Nonterm || !wanted.Meets(s.first[o.node.Callee.Root.ID]) {
				continue
			}
			starts := s.goal(byCorner, o.node.Callee).starts
			s.steps += len(starts) / 8
			for _, corner := range starts {
				if wanted.Has(s.symbol(corner)) {
					found = append(found, move{pops, int32(i), f, corner})
				}
			}
		}
	})
	return found
}

// successors visits each way for both sides to read one of the wanted
// symbols, until visit returns false.
func (s *search) successors(st state, wanted symbols, visit func(moves [2]move, next state) bool) {
	// Symbols that lead both sides to the same places, as the words of a list
	// of keywords do, are tried once.
	type outcome struct {
		pops   int32
		from   *frame
		option int32
		at     grammar.Point
	}
	outcomeOf := func(mv move) outcome {
		o := outcome{mv.pops, mv.from, mv.option, grammar.After(mv.read())}
		if mv.corner == nil && mv.pops != leaves {
			o.option = -1
		}
		return o
	}
	bySymbol := map[symbol][]move{}
	for _, mv := range s.moves(st, 1, wanted) {
		sym := s.symbol(mv.read())
		bySymbol[sym] = append(bySymbol[sym], mv)
	}
	tried := map[[2]outcome]bool{}
	for _, left := range s.moves(st, 0, wanted) {
		for _, right := range bySymbol[s.symbol(left.read())] {
			s.steps++
			key := [2]outcome{outcomeOf(left), outcomeOf(right)}
			if tried[key] {
				continue
			}
			tried[key] = true
			moves := [2]move{left, right}
			if next, _ := s.step(st, moves); !visit(moves, next) {
				return
			}
		}
	}
}

// step makes both moves, and reports false if they do not apply to the state.
//
// When one side leaves the state's rule it chooses the context for both. It
// may pass any number of enclosing rules whose remainders it derives to ε;
// which ones does not matter to it, so the other side gets one frame that can
// climb through any such chain, and beneath that the remainder that is read.
func (s *search) step(st state, moves [2]move) (state, bool) {
	next := st
	var context *stack
	for side, mv := range moves {
		o := mv.from.options[mv.option]
		k, goal := st.stacks[side], mv.from.goal
		if mv.pops == leaves {
			if !k.nullable || mv.from.rule != st.rule {
				return st, false
			}
			site := mv.from.rungs[o.rung].site
			k, goal, next.rule = nil, s.goal(stay, nil), site.Rule
			context = s.push(s.frame(mv.from.at, s.goal(byTail, site.Callee)), s.push(s.frame(grammar.After(site), goal), nil))
		} else {
			for range mv.pops {
				if !s.expand(k.top).ends || k.below == nil {
					return st, false
				}
				k = k.below
			}
			if k.top != mv.from {
				return st, false
			}
			k = k.below
		}
		k = s.push(s.frame(grammar.After(o.node), goal), k)
		if mv.corner != nil {
			k = s.push(s.frame(grammar.After(mv.corner), s.goal(byCorner, o.node.Callee)), k)
		}
		next.stacks[side] = k
	}
	for side := range 2 {
		if moves[1-side].pops == leaves {
			next.stacks[side] = s.under(next.stacks[side], context)
		}
	}
	return next, true
}
