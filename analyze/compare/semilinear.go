package compare

import (
	"encoding/binary"
	"slices"
)

// maxRuns is the dimension of a vector, and maxCount the most that it may count.
const maxRuns, maxCount = 8, 1 << 20

// A vector has the length of each run of a sentence.
type vector [maxRuns]int32

func (v vector) plus(w vector, times int32) vector {
	for i := range v {
		v[i] += times * w[i]
	}
	return v
}

func compareVectors(v, w vector) int { return slices.Compare(v[:], w[:]) }

// A linear set is a base plus any number of each period. No period is zero.
type linear struct {
	base    vector
	periods []vector
}

// A semilinear set is a union of linear sets.
type semilinear []linear

// arithmetic computes with semilinear sets. No result counts once its steps are negative.
type arithmetic struct{ steps int }

// spans reports whether v is a sum of periods. It may miss that for a long v,
// which only leaves a set larger to write.
func (a *arithmetic) spans(periods []vector, v vector) bool {
	const mostRounds = 64
	if a.steps--; len(periods) == 0 || a.steps < 0 {
		return v == vector{}
	}
	for n := 0; n < mostRounds && slices.Min(v[:]) >= 0; n, v = n+1, v.plus(periods[0], -1) {
		if a.spans(periods[1:], v) {
			return true
		}
	}
	return false
}

// cone returns the linear set with those of the periods that the others do not span.
func (a *arithmetic) cone(base vector, periods ...[]vector) linear {
	if slices.Max(base[:]) > maxCount {
		a.steps = -1
	}
	all, l := slices.Concat(periods...), linear{base: base}
	slices.SortFunc(all, compareVectors) // the terms of a sum come before it
	for _, p := range all {
		if !a.spans(l.periods, p) {
			l.periods = append(l.periods, p)
		}
	}
	return l
}

func (a *arithmetic) covers(outer, inner linear) bool {
	return a.spans(outer.periods, inner.base.plus(outer.base, -1)) &&
		!slices.ContainsFunc(inner.periods, func(p vector) bool { return !a.spans(outer.periods, p) })
}

// join returns one linear set for two, where upper is lower with at least one round of a further period.
func (a *arithmetic) join(lower, upper linear) (linear, bool) {
	step := upper.base.plus(lower.base, -1)
	if !slices.Contains(upper.periods, step) {
		return linear{}, false
	}
	both := a.cone(lower.base, lower.periods, []vector{step})
	return both, slices.Equal(both.periods, upper.periods)
}

func (a *arithmetic) unite(s semilinear, more ...linear) semilinear {
	s = slices.Clone(s)
	for _, l := range more {
		if a.steps < 0 || slices.ContainsFunc(s, func(old linear) bool { return a.covers(old, l) }) {
			continue
		}
		for _, old := range s {
			if both, ok := a.join(old, l); ok {
				l = both
			} else if both, ok := a.join(l, old); ok {
				l = both
			}
		}
		s = append(slices.DeleteFunc(s, func(old linear) bool { return a.covers(l, old) }), l)
	}
	return s
}

// sum is the image of a concatenation.
func (a *arithmetic) sum(s, t semilinear) semilinear {
	if a.steps -= len(s) * len(t); a.steps < 0 {
		return nil
	}
	var sums semilinear
	for _, l := range s {
		for _, m := range t {
			sums = append(sums, a.cone(l.base.plus(m.base, 1), l.periods, m.periods))
		}
	}
	return a.unite(nil, sums...)
}

// star is the image of a repetition.
func (a *arithmetic) star(s semilinear) semilinear {
	all := semilinear{{}}
	for _, l := range s {
		all = a.sum(all, a.unite(semilinear{{}}, a.cone(l.base, l.periods, []vector{l.base})))
	}
	return all
}

// differ returns a vector that only one of two sets has, and which. It reads
// vectors in binary, lowest digits first. A linear set is then a finite
// automaton, which guesses the digits of the periods' factors and keeps the
// carry, and the two unions are compared by the subset construction.
func (a *arithmetic) differ(sets [2]semilinear) (v vector, side int, found bool) {
	type carry struct {
		part  int
		value vector
	}
	type state struct {
		carries []carry
		read    vector
		place   int32
	}
	parts := slices.Concat(sets[0], sets[1])
	start, addends := state{place: 1}, make([][]vector, len(parts))
	for i, l := range parts {
		if a.steps -= 1 << min(len(l.periods), 30); a.steps < 0 {
			return v, 0, false
		}
		start.carries, addends[i] = append(start.carries, carry{i, l.base}), []vector{{}}
		for _, p := range l.periods {
			for _, w := range addends[i] {
				addends[i] = append(addends[i], w.plus(p, 1))
			}
		}
	}
	seen := map[string]bool{}
	for queue := []state{start}; len(queue) > 0 && a.steps >= 0; queue = queue[1:] {
		s := queue[0]
		var accepts [2]bool
		var next [1 << maxRuns][]carry
		for _, c := range s.carries {
			if c.value == (vector{}) {
				accepts[min(1, max(0, c.part-len(sets[0])+1))] = true
			}
			if a.steps -= len(addends[c.part]); a.steps < 0 || s.place > maxCount {
				a.steps = -1
				return v, 0, false
			}
			for _, w := range addends[c.part] {
				digits, sum := 0, c.value.plus(w, 1)
				for i, n := range sum {
					digits, sum[i] = digits|int(n&1)<<i, n>>1
				}
				next[digits] = append(next[digits], carry{c.part, sum})
			}
		}
		if accepts[0] != accepts[1] {
			return s.read, slices.Index(accepts[:], true), true
		}
		for digits, carries := range next {
			slices.SortFunc(carries, func(x, y carry) int { return 2*(x.part-y.part) + compareVectors(x.value, y.value) })
			carries = slices.Compact(carries)
			var key []byte
			for _, c := range carries {
				key = binary.AppendUvarint(key, uint64(c.part))
				for _, n := range c.value {
					key = binary.AppendUvarint(key, uint64(n))
				}
			}
			if carries != nil && !seen[string(key)] {
				seen[string(key)] = true
				after := state{carries, s.read, 2 * s.place}
				for i := range after.read {
					after.read[i] += s.place * int32(digits>>i&1)
				}
				queue = append(queue, after)
			}
		}
	}
	return v, 0, false
}
