package transform

import (
	"fmt"
	"slices"

	"lookahead/analyze/grammar"
)

// without returns e less all that needs one of some rules, or nil if nothing is left.
func without(e *expr, gone map[string]bool) *expr {
	if len(e.Sub) == 0 {
		if e.Op == grammar.Nonterm && gone[e.Name] {
			return nil
		}
		return e
	}
	var kept []*expr
	for _, sub := range e.Sub {
		if rest := without(sub, gone); rest != nil {
			kept = append(kept, rest)
		}
	}
	switch {
	case slices.Equal(kept, e.Sub):
		return e
	case e.Op == grammar.Seq && len(kept) == len(e.Sub):
		return grammar.Sequence(kept...)
	case e.Op == grammar.Alt && kept != nil:
		return grammar.Choice(kept...)
	case e.Op >= grammar.Opt && kept != nil:
		return grammar.Wrap(e.Op, kept[0])
	case e.Op == grammar.Opt || e.Op == grammar.Star:
		return empty
	}
	return nil
}

// removeUnproductive removes the rules that derive nothing, and what needs them.
func (w *rewriter) removeUnproductive() {
	gone := map[string]bool{}
	for _, r := range w.analyze().Health().Unproductive {
		gone[r.Name] = true
	}
	if len(gone) == 0 {
		return
	}
	if w.starts = slices.DeleteFunc(w.starts, func(name string) bool { return gone[name] }); len(w.starts) == 0 {
		w.err = &EmptyLanguage{w.original.Starts[0]}
		return
	}
	for _, name := range w.names() {
		if gone[name] {
			w.set(name, nil, DerivesNothing, "")
		} else {
			w.set(name, without(w.body[name], gone), DerivesNothing, "")
		}
	}
}

func (w *rewriter) removeUseless() {
	w.removeUnproductive()
	reached := w.reached()
	for _, name := range w.names() {
		if !reached[name] && w.err == nil {
			w.set(name, nil, NotReached, "")
		}
	}
}

// solid returns an expression for the non-empty strings of e in which only
// what cannot be empty stands first, or nil if there are none. nonEmpty does
// the same for a nullable rule.
func (w *rewriter) solid(e *expr, nonEmpty func(name string) *expr) *expr {
	switch e.Op {
	case grammar.Eps:
		return nil
	case grammar.Term, grammar.Nonterm:
		if w.eps(e) {
			return nonEmpty(e.Name)
		}
		return e
	}
	var choices []*expr
	for i, sub := range e.Sub {
		first := w.solid(sub, nonEmpty)
		switch {
		case first == nil || !w.spend(len(e.Sub)-i):
		case e.Op == grammar.Seq && w.plain:
			for _, alternative := range first.Alternatives() {
				choices = append(choices, then(alternative, e.Sub[i+1:]...))
			}
		case e.Op == grammar.Seq:
			choices = append(choices, then(first, e.Sub[i+1:]...))
		case e.Op.IsLoop():
			choices = append(choices, grammar.Wrap(grammar.Plus, first))
		default:
			choices = append(choices, first)
		}
		if e.Op == grammar.Seq && !w.eps(sub) {
			break
		}
	}
	if !w.measure(&expr{Sub: choices}) {
		return e
	}
	return anyOf(choices...)
}

// removeEpsilon takes ε out of every rule, and makes each use of a rule that had it optional.
func (w *rewriter) removeEpsilon() {
	if w.removeUnproductive(); w.err != nil {
		return
	}
	s := w.analyze()
	wasNullable, onlyEmpty := map[string]bool{}, map[string]bool{}
	for _, r := range s.G.Rules {
		wasNullable[r.Name], onlyEmpty[r.Name] = s.Eps(r.Root), s.First(r.Root).Len() == 0
	}
	clear(w.nullable)
	for _, r := range s.G.Rules {
		body := r.Body.Map(func(e *expr) *expr {
			switch {
			case e.Op == grammar.Nonterm && onlyEmpty[e.Name], e.Op >= grammar.Opt && e.Sub[0].Op == grammar.Eps:
				return empty
			case e.Op == grammar.Nonterm && wasNullable[e.Name]:
				return grammar.Wrap(grammar.Opt, e)
			case e.Op >= grammar.Opt && e.Sub[0].Op == grammar.Opt && e.Op != grammar.Plus:
				return grammar.Wrap(e.Op, e.Sub[0].Sub[0])
			}
			return e
		})
		if body == r.Body && !wasNullable[r.Name] {
			continue
		}
		keepsEmpty := s.G.IsStart(r) && wasNullable[r.Name] && (len(r.Sites) == 0 || onlyEmpty[r.Name])
		if body = w.withoutEmpty(body, r.Name); keepsEmpty {
			body = anyOf(body, empty)
		}
		w.set(r.Name, body, DropEmpty, "")
		if i := slices.Index(w.starts, r.Name); i >= 0 && wasNullable[r.Name] && !keepsEmpty {
			w.newStart(i, anyOf(call(r.Name), empty))
		}
	}
}

func (w *rewriter) newStart(i int, body *expr) {
	old := w.starts[i]
	name := w.name(old)
	w.made[w.root(old)] = slices.DeleteFunc(slices.Clone(w.made[w.root(old)]), func(made string) bool { return made == name })
	w.define(name, body)
	w.starts[i], w.order, w.fresh = name, append([]string{name}, w.order...), nil
	w.changes = append(w.changes, Change{Step: w.step, Reason: NewStart, Rule: old, After: []grammar.Definition{w.definition(name)}})
}

func (w *rewriter) withoutEmpty(body *expr, rule string) *expr {
	var alternatives []*expr
	for _, e := range body.Alternatives() {
		switch {
		case w.plain:
			alternatives = append(alternatives, w.variants(e.Factors(), rule)...)
		case w.eps(e):
			alternatives = append(alternatives, w.solid(e, nil))
		default:
			alternatives = append(alternatives, e)
		}
	}
	return anyOf(slices.DeleteFunc(alternatives, func(e *expr) bool { return e != nil && calls(e, rule) })...)
}

// variants writes a sequence with and without each of its options, but never
// empty. Past a few options the rest gets a rule, so that growth stays linear.
func (w *rewriter) variants(parts []*expr, rule string) []*expr {
	const few = 4
	all, options := []*expr{empty}, 0
	for i := 0; i < len(parts) && w.spend(len(all)); i++ {
		part := parts[i]
		if part.Op == grammar.Opt {
			if options++; options > few && i+1 < len(parts) {
				rest := parts[i:]
				if part, i = w.define(w.name(rule), anyOf(w.variants(rest, rule)...)), len(parts); w.allEps(rest) {
					part = grammar.Wrap(grammar.Opt, part)
				}
			}
		}
		var longer []*expr
		for _, e := range all {
			if part.Op == grammar.Opt {
				longer = append(longer, then(e, part.Sub[0]), e)
			} else {
				longer = append(longer, then(e, part))
			}
		}
		all = longer
	}
	for i, e := range all {
		if w.eps(e) {
			all[i] = w.solid(e, nil)
		}
	}
	return all
}

// removeUnits replaces each alternative that is a lone nonterminal by that rule's own.
func (w *rewriter) removeUnits() {
	isUnit := func(e *expr) bool { return e.Op == grammar.Nonterm }
	if w.removeUnproductive(); w.err != nil {
		return
	}
	before, passing := w.clone().body, w.passingRules()
	for _, name := range w.names() {
		if passing[name] || !slices.ContainsFunc(before[name].Alternatives(), isUnit) {
			continue
		}
		var alternatives []*expr
		seen := map[string]bool{}
		for todo := []*expr{call(name)}; len(todo) > 0 && w.spend(1); {
			e := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; !isUnit(e) {
				alternatives = append(alternatives, e)
			} else if !seen[e.Name] {
				seen[e.Name] = true
				for _, alternative := range slices.Backward(before[e.Name].Alternatives()) {
					todo = append(todo, alternative)
				}
			}
		}
		if w.err == nil {
			w.set(name, anyOf(alternatives...), UnitRule, "")
		}
	}
}

// passingRules returns the rules that are used only as lone alternatives, and
// so are dropped once those are replaced. Rewriting them first is quadratic on
// a chain, so only a small grammar has that done, to show the textbook's steps.
func (w *rewriter) passingRules() map[string]bool {
	const small = 200
	names := w.names()
	if len(names) <= small {
		return nil
	}
	passing := w.reached()
	for _, name := range w.starts {
		delete(passing, name)
	}
	for _, name := range names {
		for _, alternative := range w.body[name].Alternatives() {
			alternative.Walk(func(e *expr) {
				if e != alternative && e.Op == grammar.Nonterm {
					delete(passing, e.Name)
				}
			})
		}
	}
	return passing
}

// inline puts a rule's right side in the place of its uses in other rules.
func (w *rewriter) inline(name string) {
	body := w.body[name]
	if body == nil {
		w.err = fmt.Errorf("the grammar has no rule %q", name)
		return
	}
	for _, user := range w.names() {
		if user == name || w.err != nil {
			continue
		}
		changed := w.body[user].Map(func(e *expr) *expr {
			if calls(e, name) {
				return body
			}
			return e
		})
		if changed != w.body[user] && w.plain && w.measure(changed) {
			changed = w.multiplyOut(changed)
		}
		w.set(user, changed, Substituted, name)
	}
}

// multiplyOut turns the groups of each alternative into alternatives.
func (w *rewriter) multiplyOut(body *expr) *expr {
	var alternatives []*expr
	for _, alternative := range body.Alternatives() {
		all := []*expr{empty}
		for _, part := range alternative.Factors() {
			var longer []*expr
			for _, e := range all {
				for _, branch := range part.Alternatives() {
					if !w.spend(1 + len(e.Sub)) {
						return body
					}
					longer = append(longer, then(e, branch))
				}
			}
			all = longer
		}
		alternatives = append(alternatives, all...)
	}
	return anyOf(alternatives...)
}
