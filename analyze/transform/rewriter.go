package transform

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze/grammar"
	"lookahead/analyze/sets"
)

type expr = grammar.Expr

// A step may make this many parts, beside some multiple of the grammar's own.
const (
	spareParts   = 1_000_000
	growthFactor = 50
)

// A rewriter is a grammar being rewritten. Its expressions are never changed,
// so a copy of the maps is a copy of the grammar.
type rewriter struct {
	original *grammar.Grammar
	order    []string // the user's rules
	made     map[string][]string
	origin   map[string]string // the user's rule that each new one was made for
	body     map[string]*expr
	starts   []string
	nullable map[string]bool // as of the last analysis, and of the rules made since
	plain    bool

	step    Step
	steps   []Step
	changes []Change
	fresh   []string // the rules made for the change under way
	budget  int
	err     error
}

func newRewriter(g *grammar.Grammar, style Style) *rewriter {
	w := &rewriter{
		original: g, made: map[string][]string{}, origin: map[string]string{}, body: map[string]*expr{}, nullable: map[string]bool{},
		plain: style == Plain, budget: spareParts + growthFactor*len(g.Nodes),
	}
	if style == AsWritten {
		w.plain = g.IsBNF() && !slices.Contains([]string{"ebnf", "abnf", "antlr"}, g.Notation)
	}
	for _, r := range g.Rules {
		w.order, w.body[r.Name] = append(w.order, r.Name), r.Body
	}
	for _, r := range g.Starts {
		w.starts = append(w.starts, r.Name)
	}
	return w
}

func (w *rewriter) clone() *rewriter {
	c := *w
	c.made, c.origin, c.body, c.nullable = maps.Clone(w.made), maps.Clone(w.origin), maps.Clone(w.body), maps.Clone(w.nullable)
	c.order, c.starts, c.steps, c.changes = slices.Clip(w.order), slices.Clone(w.starts), slices.Clip(w.steps), slices.Clip(w.changes)
	return &c
}

// names returns the rules in order: each new one after the user's rule that it was made for.
func (w *rewriter) names() []string {
	var names []string
	for _, name := range w.order {
		names = append(append(names, name), w.made[name]...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return w.body[name] == nil })
}

func (w *rewriter) definition(name string) grammar.Definition {
	d := grammar.Definition{Name: name, Body: w.body[name]}
	if r := w.original.Rule(w.root(name)); r != nil {
		d.Span = r.Span
	}
	return d
}

func (w *rewriter) root(name string) string {
	if from, made := w.origin[name]; made {
		return from
	}
	return name
}

func (w *rewriter) freeze() *grammar.Grammar {
	d := w.original.Draft()
	d.Rules, d.Starts = nil, w.starts
	for _, name := range w.names() {
		d.Rules = append(d.Rules, w.definition(name))
	}
	return d.Freeze()
}

// analyze computes the sets of the grammar as it stands.
func (w *rewriter) analyze() *sets.Sets {
	s := sets.Of(w.freeze())
	for _, r := range s.G.Rules {
		w.nullable[r.Name] = s.Eps(r.Root)
	}
	return s
}

// spend accounts for new parts, and reports whether the step may go on.
func (w *rewriter) spend(parts int) bool {
	if w.budget -= parts; w.budget < 0 && w.err == nil {
		w.err = fmt.Errorf("%w: it passed %d symbols and operators", ErrTooLarge, spareParts+growthFactor*len(w.original.Nodes))
	}
	return w.err == nil
}

// measure spends the parts of an expression. Shared parts count each time, as
// they will when written, so the count stops as soon as the budget does.
func (w *rewriter) measure(e *expr) bool {
	return w.spend(1) && !slices.ContainsFunc(e.Sub, func(sub *expr) bool { return !w.measure(sub) })
}

func (w *rewriter) taken(name string) bool {
	_, terminal := w.original.Terminal(name)
	_, made := w.origin[name]
	return terminal || made || w.original.Rule(name) != nil
}

// name makes up the name of a rule that serves another: its name with primes,
// or with a number once there would be too many.
func (w *rewriter) name(serves string) string {
	base := strings.TrimRight(w.root(serves), "'")
	for primes := "'"; len(primes) <= 3; primes += "'" {
		if !w.taken(base + primes) {
			return w.claim(base+primes, serves)
		}
	}
	return w.numbered(base+"_", serves)
}

func (w *rewriter) numbered(prefix, serves string) string {
	for n := max(1, len(w.made[w.root(serves)])-3); ; n++ {
		if name := prefix + strconv.Itoa(n); !w.taken(name) {
			return w.claim(name, serves)
		}
	}
}

func (w *rewriter) claim(name, serves string) string {
	root := w.root(serves)
	w.origin[name], w.made[root], w.fresh = root, append(slices.Clip(w.made[root]), name), append(w.fresh, name)
	return name
}

// define gives a new rule its right side, and returns a use of it.
func (w *rewriter) define(name string, body *expr) *expr {
	if w.measure(body) {
		w.nullable[name] = w.eps(body)
	}
	w.body[name] = body
	return call(name)
}

// set changes a rule, or removes it if body is nil, and records the change
// together with the rules made for it.
func (w *rewriter) set(name string, body *expr, reason Reason, other string) {
	old := w.definition(name)
	if body != nil && (body == old.Body || !w.measure(body) || body.Key() == old.Body.Key()) && len(w.fresh) == 0 {
		return
	}
	c := Change{Step: w.step, Reason: reason, Rule: name, Other: other, Before: []grammar.Definition{old}}
	w.body[name] = body
	for _, made := range append([]string{name}, w.fresh...) {
		if w.body[made] != nil {
			c.After = append(c.After, w.definition(made))
		}
	}
	w.changes, w.fresh = append(w.changes, c), nil
}

func (w *rewriter) reached() map[string]bool { return w.reachedFrom(w.starts) }

func (w *rewriter) reachedFrom(roots []string) map[string]bool {
	seen := map[string]bool{}
	for todo := slices.Clone(roots); len(todo) > 0; todo = todo[1:] {
		if name := todo[0]; !seen[name] && w.body[name] != nil {
			seen[name] = true
			w.body[name].Walk(func(e *expr) {
				if e.Op == grammar.Nonterm && !seen[e.Name] {
					todo = append(todo, e.Name)
				}
			})
		}
	}
	return seen
}

// dropAbandoned removes the rules that were in use, or are new, and that nothing uses now.
func (w *rewriter) dropAbandoned(before map[string]bool) {
	roots := slices.Clone(w.starts)
	for _, name := range w.order {
		if !before[name] {
			roots = append(roots, name)
		}
	}
	kept := w.reachedFrom(roots)
	for _, name := range w.names() {
		if !kept[name] {
			w.set(name, nil, NotReached, "")
		}
	}
}

func (w *rewriter) eps(e *expr) bool {
	switch e.Op {
	case grammar.Nonterm:
		return w.nullable[e.Name]
	case grammar.Seq:
		return w.allEps(e.Sub)
	case grammar.Alt, grammar.Plus:
		return slices.ContainsFunc(e.Sub, w.eps)
	}
	return e.Op != grammar.Term
}

func (w *rewriter) allEps(parts []*expr) bool {
	return !slices.ContainsFunc(parts, func(e *expr) bool { return !w.eps(e) })
}

var empty = &expr{}

func call(name string) *expr { return grammar.Symbol(grammar.Nonterm, name) }

func calls(e *expr, name string) bool { return e.Op == grammar.Nonterm && e.Name == name }

// then returns a part followed by others.
func then(first *expr, rest ...*expr) *expr {
	return grammar.Sequence(append([]*expr{first}, rest...)...)
}

// anyOf returns the choice of the different parts that are not nil, or nil if there are none.
func anyOf(parts ...*expr) *expr {
	seen := map[string]bool{}
	var different []*expr
	for _, part := range parts {
		if part == nil {
			continue
		}
		for _, e := range part.Alternatives() {
			if key := e.Key(); !seen[key] {
				seen[key], different = true, append(different, e)
			}
		}
	}
	if different == nil {
		return nil
	}
	return grammar.Choice(different...)
}

// optional writes a choice with an empty branch as an option.
func optional(choice *expr) *expr {
	rest := slices.DeleteFunc(slices.Clone(choice.Alternatives()), func(e *expr) bool { return e.Op == grammar.Eps })
	if len(rest) == 0 || len(rest) == len(choice.Alternatives()) {
		return choice
	}
	return grammar.Wrap(grammar.Opt, grammar.Choice(rest...))
}

// group returns a choice in a form that can stand inside a sequence.
func (w *rewriter) group(choice *expr, serves string) *expr {
	if w.plain && choice.Op == grammar.Alt {
		return w.define(w.name(serves), choice)
	}
	return optional(choice)
}
