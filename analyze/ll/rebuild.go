package ll

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// A stretch is the way through a right side from a point on: the symbols that
// were read or called. Whatever lies between them derives ε, and whatever
// lies after the last gets its shortest yield.
type stretch struct {
	from  grammar.Point
	parts []stretchPart
}

type stretchPart struct {
	symbol *grammar.Node
	inside *stretch // of a nonterminal that was called, not read whole
}

// A level is one rule of the context of the decision, with each side's way
// through it from the site on. The innermost level is the decision's own rule.
type level struct {
	site  *grammar.Node
	sides [2]*stretch
}

// A trace mirrors one frame of one side while a trail is run again.
type trace struct {
	frame   *frame
	stretch *stretch
	levels  *[]*level // where a frame of the context records what it climbs to
}

// A rebuilder turns a trail into derivations.
type rebuilder struct {
	*search
	traces [2][]trace
	// The context of each side, in pieces, since a side that lags behind still
	// adds to an earlier piece. In the full search both sides share the pieces.
	context [2][]*[]*level
}

func (s *search) rebuild(t trail) *rebuilder {
	r := &rebuilder{search: s}
	st := s.start(t.branches)
	own := &level{}
	piece := &[]*level{own}
	for side := range 2 {
		if s.strong {
			piece = &[]*level{own}
		}
		own.sides[side] = &stretch{from: st.stacks[side].top.at}
		r.traces[side], r.context[side] = []trace{{st.stacks[side].top, own.sides[side], piece}}, []*[]*level{piece}
	}
	for _, moves := range t.moves {
		for side, mv := range moves {
			r.move(side, mv)
		}
		st, _ = s.step(st, moves)
	}
	for side := range 2 {
		for len(r.traces[side]) > 0 {
			r.pop(side, st.ended())
		}
	}
	if !s.strong {
		outer := []*level{}
		sites, _ := s.shortest.Sites(st.rule)
		for _, site := range sites {
			outer = append(outer, &level{site: site})
		}
		r.share(&outer)
	}
	return r
}

func (r *rebuilder) share(piece *[]*level) {
	r.context[0], r.context[1] = append(r.context[0], piece), append(r.context[1], piece)
}

func (r *rebuilder) top(side int) *trace { return &r.traces[side][len(r.traces[side])-1] }

func (r *rebuilder) move(side int, mv move) {
	o := mv.from.options[mv.option]
	if mv.pops == leaves {
		r.leave(side, mv.from, mv.from.rungs[o.rung].site)
	} else {
		for range mv.pops {
			r.pop(side, true)
		}
		r.climbRungs(side, mv.from, o.rung)
	}
	top := r.top(side)
	top.stretch.parts = append(top.stretch.parts, stretchPart{symbol: o.node})
	top.frame = r.frame(grammar.After(o.node), top.frame.goal)
	if c := mv.corner; c != nil {
		inside := &stretch{grammar.Before(c.Rule.Root), []stretchPart{{symbol: c}}}
		r.traces[side] = append(r.traces[side], trace{r.frame(grammar.After(c), r.goal(byCorner, o.node.Callee)), inside, nil})
	}
}

// leave mirrors the choice of a context in step.
func (r *rebuilder) leave(side int, outside *frame, site *grammar.Node) {
	for len(r.traces[side]) > 0 {
		r.pop(side, true)
	}
	at := grammar.After(site)
	passed, entered := &[]*level{}, &level{site, [2]*stretch{{from: at}, {from: at}}}
	r.share(passed)
	r.share(&[]*level{entered})
	remainder := r.frame(at, r.goal(stay, nil))
	r.traces[side] = []trace{{remainder, entered.sides[side], nil}}
	r.traces[1-side] = append([]trace{
		{remainder, entered.sides[1-side], nil},
		{r.frame(outside.at, r.goal(byTail, site.Callee)), nil, passed},
	}, r.traces[1-side]...)
}

func (r *rebuilder) climbRungs(side int, f *frame, last int32) {
	var sites []*grammar.Node
	for i := last; i >= 0; i = f.rungs[i].before {
		sites = append(sites, f.rungs[i].site)
	}
	for _, site := range slices.Backward(sites) {
		r.climb(side, site)
	}
}

func (r *rebuilder) climb(side int, site *grammar.Node) {
	top := r.top(side)
	if top.frame.goal.climb == byCorner {
		top.stretch = &stretch{grammar.Before(site.Rule.Root), []stretchPart{{site, top.stretch}}}
		return
	}
	l := &level{site: site}
	l.sides[side] = &stretch{from: grammar.After(site)}
	top.stretch, *top.levels = l.sides[side], append(*top.levels, l)
}

// pop climbs to the goal of the top frame, the cheapest way or, if empty is
// set, a way that reads nothing.
func (r *rebuilder) pop(side int, empty bool) {
	f := r.top(side).frame
	switch goal := f.goal; {
	case goal.climb == byAny && empty:
		r.climbRungs(side, f, r.expand(f).end)
	case goal.climb == byAny:
		sites, _ := r.shortest.Sites(f.rule)
		for _, site := range sites {
			r.climb(side, site)
		}
	case goal.climb != stay:
		for site := goal.below[f.rule].best; site != nil; site = goal.below[site.Rule].best {
			r.climb(side, site)
		}
	}
	done := r.top(side).stretch
	if r.traces[side] = r.traces[side][:len(r.traces[side])-1]; f.goal.climb == byCorner {
		parts := r.top(side).stretch.parts
		parts[len(parts)-1].inside = done
	}
}

// choices writes one side's way to the decision and its way on from there. If
// grow is set, a nonterminal that was read whole gets a derivation that pumps.
func (r *rebuilder) choices(side, branch int, grow bool) (start *grammar.Rule, path, rest []int, ok bool) {
	before, after := r.builder(), r.builder()
	var write func(st *stretch)
	write = func(st *stretch) {
		at := st.from
		for _, part := range st.parts {
			after.Route(at, part.symbol)
			switch at = grammar.After(part.symbol); {
			case part.inside != nil:
				write(part.inside)
			case grow && part.symbol.Op == grammar.Nonterm:
				r.growth.write(after, part.symbol.Callee)
			default:
				after.Yield(part.symbol)
			}
		}
		after.Route(at, nil)
	}
	after.Choose(branch)
	start = r.decision.Rule
	var sites []*grammar.Node
	for _, piece := range r.context[side] {
		for _, l := range *piece {
			if l.site != nil {
				sites, start = append(sites, l.site), l.site.Rule
			}
			if l.sides[side] == nil {
				after.Route(grammar.After(l.site), nil)
			} else {
				write(l.sides[side])
			}
		}
	}
	r.written += len(sites)
	before.Descend(sites)
	before.Reach(r.decision)
	return start, before.Choices, after.Choices, r.fits(before) && r.fits(after)
}

// fork completes a trail of the full search to two whole derivations.
func (s *search) fork(t trail, grow bool) (f Fork, ok bool) {
	if !s.showable(s.decision.Rule) {
		return f, false
	}
	r := s.rebuild(t)
	for side, branch := range t.branches {
		if f.Start, f.Path, f.Sides[side], ok = r.choices(side, branch, grow); !ok {
			break
		}
	}
	return f, ok
}

// pooled completes a trail of the strong search.
func (s *search) pooled(t trail) *Pooled {
	if !s.showable(s.decision.Rule) {
		return nil
	}
	r, p := s.rebuild(t), &Pooled{Branches: t.branches}
	var ahead [2]derive.Word
	for side, branch := range t.branches {
		start, path, rest, ok := r.choices(side, branch, false)
		if !ok {
			return nil
		}
		p.Derivations[side] = derive.Derivation{Start: start, Choices: slices.Concat(path, rest)}
		word, err := p.Derivations[side].Replay(func(step derive.Step) {
			if step.Branch >= 0 && step.Choices == len(path) {
				p.Prefixes[side] = step.Tokens
			}
		})
		if err != nil {
			return nil
		}
		ahead[side] = word[p.Prefixes[side]:][:len(t.moves)]
	}
	if p.Lookahead = ahead[0]; !slices.Equal(ahead[0], ahead[1]) {
		return nil
	}
	return p
}
