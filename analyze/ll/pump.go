package ll

import (
	"fmt"
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// Pumping turns one fork into a proof.
//
// Where a derivation has a part within itself, X ⇒* v X x, that step may be
// taken any number n of times. If the first such repeated string after the
// decision is q, and p stands before it, then the rest of the sentence begins
// with p qⁿ. So if one side's p q q q … is the same infinite word as the other
// side's, both rests begin with at least n tokens of that word, for every n.
//
// A step that surrounds the decision is part of the shared context, and is
// repeated on both sides. Any other belongs to one side.

// An extent is the choices and tokens that one part of a derivation covers.
type extent struct {
	choices, tokens [2]int
	outer           *extent // the nearest extent of the same part around it
}

// A nest is a part within itself.
type nest struct{ outer, inner *extent }

// A pumpSide is one derivation of a fork.
type pumpSide struct {
	choices []int
	word    derive.Word
	at      int    // the tokens before the decision
	shared  []nest // around the decision; the same on both sides, index for index
	own     []nest
}

// maxNesting is how many levels apart the two ends of a nest may be.
const maxNesting = 6

func newPumpSide(f Fork, side int) *pumpSide {
	d := f.Derivation(side)
	p := &pumpSide{choices: d.Choices}
	type open struct {
		*extent
		part  derive.Part
		depth int
	}
	var all []*extent
	var path []open
	innermost := map[derive.Part]*extent{}
	closeTo := func(depth, choices, tokens int) {
		for ; len(path) > 0 && path[len(path)-1].depth > depth; path = path[:len(path)-1] {
			o := path[len(path)-1]
			o.choices[1], o.tokens[1], innermost[o.part] = choices, tokens, o.outer
		}
	}
	p.word, _ = d.Replay(func(s derive.Step) {
		closeTo(len(s.Rest), s.Choices, s.Tokens)
		if s.Branch >= 0 && s.Choices == len(f.Path) {
			p.at = s.Tokens
		}
		if s.Branch >= 0 || s.Node.Parent == nil {
			part := derive.Part{Node: s.Node, Again: s.Branch >= 0}
			e := &extent{[2]int{s.Choices}, [2]int{s.Tokens}, innermost[part]}
			all, path, innermost[part] = append(all, e), append(path, open{e, part, len(s.Rest)}), e
		}
	})
	closeTo(-1, len(d.Choices), len(p.word))
	for _, inner := range all {
		outer := inner.outer
		for range maxNesting {
			switch {
			case outer == nil:
				continue
			case inner.choices[0] <= len(f.Path) && len(f.Path) < inner.choices[1]:
				p.shared = append(p.shared, nest{outer, inner})
			case outer.choices[0] > len(f.Path):
				p.own = append(p.own, nest{outer, inner})
			}
			outer = outer.outer
		}
	}
	return p
}

// ranges returns the two repeated stretches of a nest, in tokens or in choices.
func (n nest) ranges(tokens bool) [][2]int {
	switch {
	case n.outer == nil:
		return nil
	case tokens:
		return [][2]int{{n.outer.tokens[0], n.inner.tokens[0]}, {n.inner.tokens[1], n.outer.tokens[1]}}
	}
	return [][2]int{{n.outer.choices[0], n.inner.choices[0]}, {n.inner.choices[1], n.outer.choices[1]}}
}

// A limit is the infinite word that a side's rest tends to under a nest.
type limit struct {
	word string // equal for equal infinite words
	size int    // |p q|
	own  nest   // zero if the shared nest alone makes the limit
}

func (p *pumpSide) limit(n nest, agreed int) (limit, bool) {
	for _, r := range n.ranges(true) {
		if r[0] < p.at || r[0] == r[1] {
			continue
		}
		if r[0]-p.at > agreed {
			break
		}
		// The normal form has the shortest period and, for it, the shortest preperiod.
		start, period := r[0], r[1]-r[0]
		for d := 1; d < period; d++ {
			if period%d == 0 && slices.Equal(p.word[start:start+period-d], p.word[start+d:start+period]) {
				period = d
			}
		}
		for start > p.at && p.word[start-1] == p.word[start-1+period] {
			start--
		}
		return limit{word: fmt.Sprint(period, p.word[p.at:start+period]), size: r[1] - p.at}, true
	}
	return limit{}, false
}

// limits returns those that a side can have when the given shared nest is pumped.
func (p *pumpSide) limits(shared nest, agreed int) []limit {
	var found []limit
	if l, ok := p.limit(shared, agreed); ok {
		found = append(found, l)
	}
	for _, n := range p.own {
		if shared.inner != nil && n.outer.choices[1] > shared.inner.choices[1] {
			continue
		}
		if l, ok := p.limit(n, agreed); ok {
			l.own = n
			found = append(found, l)
		}
	}
	return found
}

// maxSharedNests bounds the work on a fork with a deep context; the innermost
// nests, which come last, are those that the search chose.
const maxSharedNests = 60

// pump returns a proof that the fork can be pumped to, or nil.
func pump(decision *grammar.Node, f Fork) *Proof {
	sides := [2]*pumpSide{newPumpSide(f, 0), newPumpSide(f, 1)}
	x, y := sides[0].word[sides[0].at:], sides[1].word[sides[1].at:]
	agreed := 0
	for agreed < min(len(x), len(y)) && x[agreed] == y[agreed] {
		agreed++
	}
	for tried := 0; tried <= min(len(sides[0].shared), maxSharedNests); tried++ {
		var shared [2]nest
		if i := len(sides[0].shared) - tried; tried > 0 {
			shared = [2]nest{sides[0].shared[i], sides[1].shared[i]}
		}
		right := map[string]limit{}
		for _, l := range sides[1].limits(shared[1], agreed) {
			if old, seen := right[l.word]; !seen || l.size < old.size {
				right[l.word] = l
			}
		}
		var best []limit
		for _, l := range sides[0].limits(shared[0], agreed) {
			if r, ok := right[l.word]; ok && (best == nil || l.size+r.size < best[0].size+best[1].size) {
				best = []limit{l, r}
			}
		}
		if best == nil {
			continue
		}
		proof := &Proof{Start: f.Start}
		for i, p := range sides {
			repeated := func(tokens bool) [][2]int {
				return slices.Concat(shared[i].ranges(tokens), best[i].own.ranges(tokens))
			}
			proof.Path, proof.Sides[i] = cut(p.choices, len(f.Path), repeated(false))
			proof.Prefix, proof.Rests[i] = cut(p.word, p.at, repeated(true))
		}
		if proof.replays(decision) {
			return proof
		}
	}
	return nil
}

// plainest drops the rounds that a proof writes out beside those it repeats.
func plainest(decision *grammar.Node, p *Proof) *Proof {
	for p != nil {
		smaller := pump(decision, p.At(0))
		if smaller == nil {
			break
		}
		p = smaller
	}
	return p
}

// cut marks the repeated ranges of a list, and splits it at an index that none of them spans.
func cut[T any](list []T, at int, repeated [][2]int) (before, after Pumped[T]) {
	slices.SortFunc(repeated, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	add := func(from, to int, again bool) {
		if end := min(to, at); from < end {
			before = append(before, Run[T]{list[from:end], again})
		}
		if start := max(from, at); start < to {
			after = append(after, Run[T]{list[start:to], again})
		}
	}
	done := 0
	for _, r := range repeated {
		if r[0] < r[1] {
			add(done, r[0], false)
			add(r[0], r[1], true)
			done = r[1]
		}
	}
	add(done, len(list), false)
	return before, after
}
