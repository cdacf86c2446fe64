package compare

import (
	"encoding/binary"
	"slices"
)

// A prover shows L(α) ⊆ L(β), for sentential forms α and β, by induction on the
// size of a derivation from α. Its rules are:
//
//	same        α ⊆ α
//	split       α₁α₂ ⊆ β₁β₂ if α₁ ⊆ β₁ and α₂ ⊆ β₂
//	narrow      α ⊆ β if α ⊆ β′, where β′ is β with a nonterminal rewritten
//	derivative  aα ⊆ β if α ⊆ β′, where aβ′ is a part of β; likewise at the right end
//	cases       α ⊆ β if that holds for each alternative of one nonterminal of α
//	lemma       α ⊆ β if A ⊆ B for some symbols of α, and α with those replaced is in β
//	rewrite     α ⊆ β if γ ⊆ δ is assumed, and α with a part γ replaced by δ is in β
//
// A goal that is being proved by cases may be assumed below itself. That is
// sound because its cases have smaller derivations, and no rule makes one
// larger, except for the second half of a lemma or rewrite, which may assume nothing.
type prover struct {
	*oracle
	steps   int
	assumed map[string]bool
	trail   [][2]form // the goals that are assumed, oldest first
	open    map[string]bool
	failed  map[string]int // the greatest depth that was not enough
	lemmas  map[string]bool
	twins   map[symbol]symbol
	unionOf map[string]symbol
	depth   int // that each nonterminal's goal starts with
	nesting int

	rewriting bool // whether the last rule is in use; it widens the search, so it comes last
}

const (
	proverSteps = 60_000
	longestForm = 14
	maxNesting  = 2000
)

func newProver(p *pair) *prover {
	return &prover{
		oracle:  newOracle(p, oracleLength),
		assumed: map[string]bool{}, open: map[string]bool{}, twins: map[symbol]symbol{}, unionOf: map[string]symbol{},
	}
}

func (p *prover) includes(a, b symbol) bool {
	for _, p.rewriting = range []bool{false, true} {
		budget := 0
		for _, p.depth = range []int{2, 3, 4, 6, 9} {
			budget += proverSteps/5 + 20*len(p.alternatives)
			p.steps, p.failed, p.lemmas = budget, map[string]int{}, map[string]bool{}
			if p.prove(form{a}, form{b}, p.depth) {
				return true
			}
			// A dense language has too many long strings to list, and shows its nature on short ones.
			if budget = max(p.steps, 0); p.store.Exhausted() && p.longest > oracleLength/3 {
				p.oracle = newOracle(p.pair, p.longest/2)
			}
		}
	}
	return false
}

func key(forms ...form) string {
	var b []byte
	for _, f := range forms {
		for _, s := range f {
			b = binary.AppendUvarint(b, uint64(s)+1)
		}
		b = append(b, 0)
	}
	return string(b)
}

func replace(f form, i int, with form) form { return slices.Concat(f[:i], with, f[i+1:]) }

// attempt runs a part of a proof, and takes back what it assumed if it fails.
func (p *prover) attempt(part func() bool) bool {
	mark := len(p.trail)
	if part() {
		return true
	}
	for _, goal := range p.trail[mark:] {
		delete(p.assumed, key(goal[:]...))
	}
	p.trail = p.trail[:mark]
	return false
}

func (p *prover) prove(a, b form, depth int) bool {
	k := key(a, b)
	switch {
	case slices.Equal(a, b) || p.assumed[k] || p.lemmas[k]:
		return true
	case len(a) == 0:
		return p.length(b) == 0
	case len(a) == 1 && len(b) == 1:
		depth = p.depth // there are only so many such goals
	}
	if p.steps--; p.steps < 0 || depth < 0 || p.open[k] || p.failed[k] > depth || p.nesting > maxNesting || !p.within(a, b) {
		return false
	}
	p.open[k] = true
	p.nesting++
	rules := []func(a, b form, depth int) bool{p.split, p.narrow, p.derivative, p.lemma, p.rewrite, p.cases}
	if len(a) == 1 {
		rules = []func(a, b form, depth int) bool{p.cases, p.split, p.narrow}
	}
	ok := slices.ContainsFunc(rules, func(rule func(a, b form, depth int) bool) bool { return rule(a, b, depth) })
	p.nesting--
	if delete(p.open, k); !ok {
		p.failed[k] = depth + 1
	}
	return ok
}

func (p *prover) split(a, b form, depth int) bool {
	const tries = 3
	type cut struct{ i, j int }
	var cuts []cut
	for size := 1; size < len(a)+len(b) && len(cuts) < tries && len(b) > 1; size++ {
		for i := max(0, size-len(b)+1); i <= min(size-1, len(a)); i++ {
			if j := size - i; p.within(a[:i], b[:j]) && p.within(a[i:], b[j:]) {
				cuts = append(cuts, cut{i, j})
			}
		}
	}
	// A cut that leaves part of β to match nothing comes last.
	idle := func(c cut) int { return min(1, c.i*(len(a)-c.i)) }
	slices.SortStableFunc(cuts, func(x, y cut) int { return idle(y) - idle(x) })
	return slices.ContainsFunc(cuts, func(c cut) bool {
		return p.attempt(func() bool { return p.prove(a[:c.i], b[:c.j], depth) && p.prove(a[c.i:], b[c.j:], depth) })
	})
}

// ends returns the positions of the first and the last nonterminal of a form.
func (p *prover) ends(f form) []int {
	var positions []int
	for i, s := range f {
		if !p.isTerminal(s) {
			positions = append(positions[:min(len(positions), 1)], i)
		}
	}
	return positions
}

func (p *prover) narrow(a, b form, depth int) bool {
	for _, i := range p.ends(b) {
		for _, alternative := range slices.Concat(p.unfoldings(b[i])...) {
			narrower, cost := replace(b, i, alternative), 1
			if len(b) == 1 || len(alternative) <= 1 {
				cost = 0
			}
			if len(narrower) <= max(longestForm, len(alternative)) && p.prove(a, narrower, depth-cost) {
				return true
			}
		}
	}
	return false
}

// unfoldings returns the alternatives of a nonterminal and, if it is a plain
// loop, their mirror image: X → α X | ε has the strings of X → X α | ε, by
// derivations of the same size, and so has X → α X | α those of X → X α | α.
func (p *prover) unfoldings(s symbol) [][]form {
	own := p.alternatives[s]
	var rounds, exits, mirrored []form
	left, right := true, true
	for _, f := range own {
		switch i := slices.Index(f, s); {
		case i < 0:
			exits = append(exits, f)
		case len(f) == 1 || slices.Contains(f[i+1:], s):
			return [][]form{own}
		default:
			left, right, rounds = left && i == 0, right && i == len(f)-1, append(rounds, replace(f, i, nil))
			mirrored = append(mirrored, slices.Insert(replace(f, i, nil), len(f)-1-i, s))
		}
	}
	slices.SortFunc(rounds, slices.Compare)
	slices.SortFunc(exits, slices.Compare)
	if rounds == nil || !left && !right || key(exits...) != key(nil) && key(exits...) != key(rounds...) {
		return [][]form{own}
	}
	return [][]form{own, append(mirrored, exits...)}
}

func (p *prover) cases(a, b form, depth int) bool {
	cost := 1
	if len(a) == 1 && len(b) == 1 {
		cost = 0
	}
	for _, i := range p.ends(a) {
		for _, alternatives := range p.unfoldings(a[i]) {
			if p.attempt(func() bool {
				p.assumed[key(a, b)], p.trail = true, append(p.trail, [2]form{a, b})
				return !slices.ContainsFunc(alternatives, func(alternative form) bool {
					longer := replace(a, i, alternative)
					return len(longer) > max(longestForm, len(alternative)) || !p.prove(longer, b, depth-cost)
				})
			}) {
				return true
			}
		}
	}
	return false
}

func (p *prover) derivative(a, b form, depth int) bool {
	const most = 200
	for _, fromRight := range []bool{false, true} {
		// end returns the position of a form's end, and the form without it.
		end := func(f form) (int, form) {
			if fromRight {
				return len(f) - 1, f[:len(f)-1]
			}
			return 0, f[1:]
		}
		i, rest := end(a)
		if !p.isTerminal(a[i]) {
			continue
		}
		var rests []form
		seen := map[string]bool{}
		for todo := []form{b}; len(todo) > 0 && len(seen) < most; todo = todo[1:] {
			f := todo[0]
			if len(f) == 0 || len(f) > longestForm || seen[key(f)] {
				continue
			}
			p.steps--
			switch j, after := end(f); {
			case f[j] == a[i] && p.meets(rest, after):
				rests = append(rests, after)
			case !p.isTerminal(f[j]) && p.meets(a, f):
				for _, alternative := range p.alternatives[f[j]] {
					todo = append(todo, replace(f, j, alternative))
				}
			}
			seen[key(f)] = true
		}
		if len(rests) > 0 && len(seen) < most && p.prove(rest, p.anyOf(rests), depth-min(1, len(rests)-1)) {
			return true
		}
	}
	return false
}

// anyOf returns one form for the union of several, with what they share at either end outside.
func (p *prover) anyOf(forms []form) form {
	slices.SortFunc(forms, slices.Compare)
	if len(forms) == 1 {
		return forms[0]
	}
	for _, last := range []bool{false, true} {
		at := func(f form) int {
			if last {
				return len(f) - 1
			}
			return 0
		}
		if slices.ContainsFunc(forms, func(f form) bool { return len(f) == 0 || len(forms[0]) == 0 || f[at(f)] != forms[0][at(forms[0])] }) {
			continue
		}
		shared, inner := forms[0][at(forms[0])], make([]form, len(forms))
		for i, f := range forms {
			inner[i] = replace(f, at(f), nil)
		}
		if last {
			return append(slices.Clone(p.anyOf(inner)), shared)
		}
		return append(form{shared}, p.anyOf(inner)...)
	}
	k := key(forms...)
	if _, known := p.unionOf[k]; !known {
		p.unionOf[k] = p.union(forms)
	}
	return form{p.unionOf[k]}
}

// twin returns the nonterminal of a side with the smallest language that seems
// to hold that of s, or else s itself.
func (p *prover) twin(s symbol, side int) symbol {
	if own, r := p.rule(s); r == nil || own == side {
		return s
	}
	if _, known := p.twins[s]; !known {
		p.twins[s] = s
		for i := range p.grammars[side].Rules {
			t := p.firstOf[side] + symbol(i)
			if p.within(form{s}, form{t}) && (p.twins[s] == s || p.within(form{t}, form{p.twins[s]}) && !p.within(form{p.twins[s]}, form{t})) {
				p.twins[s] = t
			}
		}
	}
	return p.twins[s]
}

// lemma moves α into the grammar of β, where the goal may follow by an
// induction of its own, as T T ⊆ T does for balanced brackets.
func (p *prover) lemma(a, b form, depth int) bool {
	i := slices.IndexFunc(b, func(s symbol) bool { _, r := p.rule(s); return r != nil })
	if i < 0 {
		return false
	}
	side, _ := p.rule(b[i])
	moved := make(form, len(a))
	for i, s := range a {
		if moved[i] = p.twin(s, side); moved[i] == s && !p.isTerminal(s) {
			return false
		}
	}
	return p.closed(moved, b) && p.attempt(func() bool {
		for i := range a {
			if !p.prove(a[i:i+1], moved[i:i+1], depth) {
				return false
			}
		}
		return true
	})
}

// closed proves a goal without assumptions, once.
func (p *prover) closed(a, b form) bool {
	k := key(a, b)
	if _, tried := p.lemmas[k]; !tried {
		assumed, trail, open := p.assumed, p.trail, p.open
		p.assumed, p.trail, p.open, p.lemmas[k] = map[string]bool{}, nil, map[string]bool{}, false
		p.lemmas[k] = p.prove(a, b, p.depth)
		p.assumed, p.trail, p.open = assumed, trail, open
	}
	return p.lemmas[k]
}

// rewrite applies one of the latest assumptions at every place in α where it fits.
func (p *prover) rewrite(a, b form, _ int) bool {
	const latest = 6
	if !p.rewriting {
		return false
	}
	for _, goal := range slices.Backward(p.trail[max(0, len(p.trail)-latest):]) {
		var moved form
		for rest := a; len(rest) > 0; {
			if n := len(goal[0]); n <= len(rest) && slices.Equal(rest[:n], goal[0]) {
				moved, rest = append(moved, goal[1]...), rest[n:]
			} else {
				moved, rest = append(moved, rest[0]), rest[1:]
			}
		}
		if len(moved) <= longestForm/2+1 && !slices.Equal(moved, a) && p.closed(moved, b) {
			return true
		}
	}
	return false
}
