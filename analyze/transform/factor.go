package transform

import (
	"slices"

	"lookahead/analyze/grammar"
)

func (w *rewriter) leftFactor() {
	for _, name := range w.names() {
		w.set(name, w.body[name].Map(func(e *expr) *expr { return w.factor(e, name) }), CommonPrefix, "")
	}
}

// factor gives the branches of a choice that begin alike one branch, with their longest common prefix.
func (w *rewriter) factor(choice *expr, rule string) *expr {
	if choice.Op != grammar.Alt {
		return choice
	}
	index := map[string]int{}
	var families [][]*expr
	for _, e := range choice.Sub {
		key := ""
		if e.Op != grammar.Eps {
			key = e.Factors()[0].Key()
		}
		if _, seen := index[key]; !seen {
			index[key], families = len(families), append(families, nil)
		}
		families[index[key]] = append(families[index[key]], e)
	}
	if len(families) == len(choice.Sub) {
		return choice
	}
	alternatives := make([]*expr, len(families))
	for i, family := range families {
		if alternatives[i] = anyOf(family...); alternatives[i].Op != grammar.Alt || !w.measure(alternatives[i]) {
			continue
		}
		prefix := commonPrefix(family)
		rests := anyOf(afterPrefix(family, len(prefix))...)
		if w.plain { // named before its own rests are, so that primes count up from the outside
			name := w.name(rule)
			rests = w.define(name, w.factor(rests, rule))
		} else {
			rests = optional(w.factor(rests, rule))
		}
		alternatives[i] = then(grammar.Sequence(prefix...), rests)
	}
	return grammar.Choice(alternatives...)
}

func commonPrefix(alternatives []*expr) []*expr {
	prefix := alternatives[0].Factors()
	for _, e := range alternatives[1:] {
		n, parts := 0, e.Factors()
		for n < min(len(prefix), len(parts)) && (prefix[n] == parts[n] || prefix[n].Key() == parts[n].Key()) {
			n++
		}
		prefix = prefix[:n:n]
	}
	return prefix
}

func afterPrefix(alternatives []*expr, length int) []*expr {
	rests := make([]*expr, len(alternatives))
	for i, e := range alternatives {
		rests[i] = grammar.Sequence(e.Factors()[length:]...)
	}
	return rests
}

// iterate turns  A → A α | γ  into  A → γ α*,  and  A → β A | γ  into  A → β* γ.
// A rule that becomes a bare loop and is used once goes to where it is used.
func (w *rewriter) iterate() {
	w.plain = false
	if slices.ContainsFunc(w.names(), func(name string) bool { return w.loop(name) == nil }) {
		w.removeUnproductive()
	}
	var loops []string
	for _, name := range w.names() {
		if w.err != nil {
			return
		}
		old := w.body[name]
		if w.set(name, w.loop(name), Loop, ""); w.body[name] != old && w.body[name].Op == grammar.Star {
			loops = append(loops, name)
		}
	}
	uses, user := map[string]int{}, map[string]string{}
	for _, name := range w.names() {
		w.body[name].Walk(func(e *expr) {
			if e.Op == grammar.Nonterm {
				uses[e.Name], user[e.Name] = uses[e.Name]+1, name
			}
		})
	}
	moved := map[string]bool{}
	for _, name := range loops {
		if into := user[name]; uses[name] == 1 && into != name && !moved[into] && !slices.Contains(w.starts, name) {
			moved[name] = true
			w.set(into, w.body[into].Map(func(e *expr) *expr {
				if calls(e, name) {
					return w.body[name]
				}
				return e
			}), Substituted, name)
		}
	}
}

// loop returns a rule's right side with its direct recursion as a loop, or nil if that has no way out.
func (w *rewriter) loop(rule string) *expr {
	after, others := tails(w.body[rule], rule)
	if len(after) > 0 {
		if len(others) == 0 {
			return nil
		}
		rounds := anyOf(slices.DeleteFunc(after, func(e *expr) bool { return e.Op == grammar.Eps })...)
		if rounds == nil {
			return anyOf(others...)
		}
		return then(optional(anyOf(others...)), grammar.Wrap(grammar.Star, rounds))
	}
	var before, exits []*expr
	for _, e := range others {
		if parts := e.Factors(); len(parts) > 1 && calls(parts[len(parts)-1], rule) {
			before = append(before, grammar.Sequence(parts[:len(parts)-1]...))
		} else {
			exits = append(exits, e)
		}
	}
	switch {
	case len(before) == 0:
		return w.body[rule]
	case len(exits) == 0:
		return nil
	}
	// (γ δ)* γ is the list γ (δ γ)*, which a parser can follow.
	if n := len(exits[0].Factors()); len(exits) == 1 && n > 0 && len(commonPrefix(append(exits[:1:1], before...))) == n {
		separator := optional(anyOf(afterPrefix(before, n)...))
		if separator.Op == grammar.Eps {
			return grammar.Wrap(grammar.Plus, exits[0])
		}
		return then(exits[0], grammar.Wrap(grammar.Star, then(separator, exits[0])))
	}
	return then(grammar.Wrap(grammar.Star, anyOf(before...)), optional(anyOf(exits...)))
}
