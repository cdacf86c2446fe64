package transform

import (
	"slices"
	"strings"

	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

// A determinizer removes conflicts by substitution and factoring. Where
// branches can begin alike it unfolds their first parts until they do begin
// alike, takes that prefix out, and goes on with the rests. A set of rests that
// it has met before becomes a rule, which is how the process can end on
// recursive rules. Each step is an identity of languages, and a set recurs
// only after a prefix that cannot be empty, so the new rules have one solution.
type determinizer struct {
	*rewriter
	sets   *sets.Sets
	opens  []sets.Set       // by node
	height map[string]int32 // a rule is higher than those that it can begin with

	rule   string
	seen   map[string]*restSet
	steps  int
	failed bool
}

type restSet struct {
	name   string // once it needs one
	result *expr  // nil while it is being worked on
}

// The bounds on one rule. A language that needs more is seldom LL(1).
const (
	maxRestSets  = 40
	maxRestParts = 16
	maxUnfolds   = 400
	// maxAllUnfolds bounds the work on a whole grammar.
	maxAllUnfolds = 40_000
)

func (w *rewriter) determinize() {
	s := w.analyze()
	if slices.ContainsFunc(s.Health().LeftRecursive, func(r *grammar.Rule) bool { return s.Reached(r.Root) }) {
		return
	}
	d := &determinizer{rewriter: w.clone(), sets: s, height: map[string]int32{}}
	d.solveOpens()
	components := s.Corners().Components()
	for _, r := range s.G.Rules {
		d.height[r.Name] = 1 + components.Of[r.Root.ID]
	}
	// Every rule is unfolded as it was, since the sets are those of the old rules.
	spent := 0
	for _, r := range s.G.Rules {
		if !s.Reached(r.Root) || !d.troubled(r) || spent > maxAllUnfolds {
			continue
		}
		d.rule, d.seen, d.steps, d.failed, d.fresh = r.Name, map[string]*restSet{}, 0, false, nil
		made := d.made[d.root(r.Name)]
		body := d.choice(r.Body.Alternatives(), r.Name)
		if spent += d.steps; d.failed || d.err != nil {
			for _, name := range d.fresh {
				delete(d.origin, name)
			}
			d.made[d.root(r.Name)], d.err = made, nil
			continue
		}
		for _, name := range d.fresh {
			w.define(w.claim(name, r.Name), d.body[name])
		}
		w.set(r.Name, body, HiddenPrefix, "")
	}
}

// solveOpens finds, for each node, the tokens on which it may either end or go on.
func (d *determinizer) solveOpens() {
	g := d.sets.G
	d.opens = make([]sets.Set, len(g.Nodes))
	digraph.Solve(digraph.New(len(g.Nodes), func(id int, to func(int)) {
		n := g.Nodes[id]
		if n.Op.IsLoop() || d.sets.Eps(n) {
			d.opens[id] = d.sets.First(n)
		}
		if n.Op == grammar.Nonterm {
			to(n.Callee.Root.ID)
		}
		for _, sub := range slices.Backward(n.Sub) {
			if to(sub.ID); n.Op == grammar.Seq && !d.sets.Eps(sub) {
				break
			}
		}
	}), d.opens)
}

// troubled reports whether a rule has a conflict, or causes one in a rule that it uses.
func (d *determinizer) troubled(r *grammar.Rule) bool {
	return slices.ContainsFunc(d.sets.G.Below(r.Root), func(n *grammar.Node) bool {
		if n.Op == grammar.Nonterm {
			var next sets.Set
			d.sets.Next(grammar.After(n), func(symbol *grammar.Node) { next = next.Union(d.sets.First(symbol)) })
			return d.opens[n.ID].Meets(next)
		}
		return n.Op.IsDecision() && d.sets.Contested(n) != nil
	})
}

func (d *determinizer) first(parts ...*expr) sets.Set {
	var first sets.Set
	for _, e := range parts {
		switch e.Op {
		case grammar.Term:
			t, _ := d.sets.G.Terminal(e.Name)
			first = first.Union(digraph.Of(t))
		case grammar.Nonterm:
			first = first.Union(d.sets.First(d.sets.G.Rule(e.Name).Root))
		case grammar.Alt:
			for _, sub := range e.Sub {
				first = first.Union(d.first(sub))
			}
		default:
			first = first.Union(d.first(e.Sub...))
		}
		if !d.eps(e) {
			break
		}
	}
	return first
}

func (d *determinizer) open(e *expr) sets.Set {
	if e.Op == grammar.Nonterm {
		return d.opens[d.sets.G.Rule(e.Name).Root.ID]
	}
	var open sets.Set
	if e.Op.IsLoop() || d.eps(e) {
		open = d.first(e)
	}
	for _, sub := range slices.Backward(e.Sub) {
		if open = open.Union(d.open(sub)); e.Op == grammar.Seq && !d.eps(sub) {
			break
		}
	}
	return open
}

// clashes reports whether a parser at the end of a part could not tell whether it goes on.
func (d *determinizer) clashes(part *expr, rests ...*expr) bool {
	if part.Op >= grammar.Opt && (d.eps(part.Sub[0]) || part.Op.IsLoop() && d.open(part.Sub[0]).Meets(d.first(part))) {
		return true
	}
	open := d.open(part)
	return open != nil && slices.ContainsFunc(rests, func(rest *expr) bool { return open.Meets(d.first(rest)) })
}

// closed reports whether a part is a loop, or a rule A → α A | ε, so that two of it in a row are one.
func (d *determinizer) closed(e *expr) bool {
	if e.Op != grammar.Nonterm {
		return e.Op == grammar.Star
	}
	body := d.body[e.Name]
	return body.Op == grammar.Star || d.eps(e) && !slices.ContainsFunc(body.Alternatives(), func(a *expr) bool {
		return a.Op != grammar.Eps && !calls(a.Factors()[len(a.Factors())-1], e.Name)
	})
}

func (d *determinizer) tidy(alternatives []*expr) []*expr {
	tidied := make([]*expr, len(alternatives))
	for i, e := range alternatives {
		parts := slices.CompactFunc(slices.Clone(e.Factors()), func(a, b *expr) bool { return d.closed(a) && a.Key() == b.Key() })
		tidied[i] = grammar.Sequence(parts...)
	}
	return anyOf(tidied...).Alternatives()
}

// choice returns an expression without conflicts for some alternatives. If
// they are a whole right side, self is its rule.
func (d *determinizer) choice(alternatives []*expr, self string) *expr {
	alternatives = d.tidy(alternatives)
	keys := make([]string, len(alternatives))
	for i, e := range alternatives {
		keys[i] = e.Key()
	}
	slices.Sort(keys)
	key := strings.Join(keys, "")
	if known := d.seen[key]; known != nil {
		if known.result != nil {
			return known.result
		}
		if known.name == "" {
			known.name = d.name(d.rule)
		}
		return call(known.name)
	}
	state := &restSet{name: self}
	d.seen[key] = state
	if d.failed = d.failed || len(d.seen) > maxRestSets+len(d.sets.G.Below(d.sets.G.Rule(d.rule).Root)); d.failed {
		return empty
	}
	body := d.separate(alternatives)
	switch {
	case self != "":
		state.result = call(self)
		return body
	case state.name != "":
		state.result = d.define(state.name, body)
	default:
		state.result = d.group(body, d.rule)
	}
	return state.result
}

func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, element := range list {
		mapped[i] = f(element)
	}
	return mapped
}

// separate unfolds alternatives until those that can begin alike share a
// prefix, and takes each such prefix out.
func (d *determinizer) separate(alternatives []*expr) *expr {
	var done []*expr
	for len(alternatives) > 0 && !d.failed {
		family, others := d.family(alternatives)
		prefix := commonPrefix(family)
		for i := range prefix {
			if d.clashes(prefix[i], afterPrefix(family, i+1)...) {
				prefix = prefix[:i]
				break
			}
		}
		rests := afterPrefix(family, len(prefix))
		switch {
		case len(family) == 1 && rests[0].Op == grammar.Eps:
			done, alternatives = append(done, grammar.Sequence(each(prefix, d.inside)...)), others
		case !d.allEps(prefix):
			done, alternatives = append(done, then(grammar.Sequence(each(prefix, d.inside)...), d.choice(rests, ""))), others
		default:
			alternatives = d.tidy(append(d.unfoldHighest(family), others...))
		}
	}
	if d.failed {
		return empty
	}
	return grammar.Choice(done...)
}

// family returns the first alternative with all that can begin like it or, in turn, like those.
func (d *determinizer) family(alternatives []*expr) (family, others []*expr) {
	first, eps := d.first(alternatives[0]), d.eps(alternatives[0])
	family, others = alternatives[:1:1], alternatives[1:]
	for size := 0; size != len(family); {
		size = len(family)
		d.steps += len(others) / 16
		others = slices.DeleteFunc(slices.Clone(others), func(e *expr) bool {
			own := d.first(e)
			if !own.Meets(first) && (!eps || !d.eps(e)) {
				return false
			}
			family, first, eps = append(family, e), first.Union(own), eps || d.eps(e)
			return true
		})
	}
	return family, others
}

// unfoldHighest unfolds the first parts that none of the others can begin with.
func (d *determinizer) unfoldHighest(family []*expr) []*expr {
	heightOf := func(e *expr) int32 {
		switch parts := e.Factors(); {
		case len(parts) == 0 || parts[0].Op == grammar.Term:
			return 0
		case parts[0].Op == grammar.Nonterm:
			return d.height[parts[0].Name]
		}
		return 1 << 30
	}
	highest := slices.Max(each(family, heightOf))
	var unfolded []*expr
	for _, e := range family {
		parts := e.Factors()
		switch d.steps++; {
		case highest == 0 || heightOf(e) < highest:
			unfolded = append(unfolded, e)
		case parts[0].Op >= grammar.Opt && d.eps(parts[0].Sub[0]):
			unfolded = append(unfolded, then(d.firm(parts[0]), parts[1:]...))
		default:
			unfolded = append(unfolded, d.unfold(parts)...)
		}
		d.failed = d.failed || len(parts) > maxRestParts
	}
	d.failed = d.failed || highest == 0 || d.steps > maxUnfolds || d.err != nil
	return unfolded
}

// firm rewrites an option or loop whose body can be empty as one whose body cannot.
func (d *determinizer) firm(e *expr) *expr {
	var nonEmpty func(name string) *expr
	nonEmpty = func(name string) *expr { return d.solid(d.body[name], nonEmpty) }
	body := d.solid(e.Sub[0], nonEmpty)
	switch {
	case body == nil:
		return empty
	case e.Op == grammar.Opt:
		return grammar.Wrap(grammar.Opt, body)
	case body.Op == grammar.Plus:
		body = body.Sub[0]
	}
	return grammar.Wrap(grammar.Star, body)
}

// inside removes the conflicts within a part.
func (d *determinizer) inside(e *expr) *expr {
	switch {
	case e.Op == grammar.Alt:
		return d.choice(e.Sub, "")
	case e.Op >= grammar.Opt:
		return grammar.Wrap(e.Op, d.choice(e.Sub[0].Alternatives(), ""))
	}
	return e
}
