package transform

import (
	"strings"
	"unicode"

	"lookahead/analyze/grammar"
)

// toBNF gives each group, option and loop a rule. A loop recurs to the right,
// so that a grammar that was LL(1) stays so.
func (w *rewriter) toBNF() {
	w.plain = true
	for _, name := range w.names() {
		w.set(name, w.flatten(w.body[name], name, name), NoLoop, "")
	}
}

// flatten returns plain alternatives for e, which is the whole right side of the rule self.
func (w *rewriter) flatten(e *expr, self, serves string) *expr {
	switch e.Op {
	case grammar.Opt:
		return grammar.Choice(w.alternatives(e.Sub[0], serves), empty)
	case grammar.Star:
		return grammar.Choice(append(followedBy(w.alternatives(e.Sub[0], serves).Alternatives(), call(self)), empty)...)
	}
	return w.alternatives(e, serves)
}

func (w *rewriter) alternatives(e *expr, serves string) *expr {
	if len(e.Sub) == 0 {
		return e
	}
	named := func(part *expr) *expr {
		name := w.name(serves)
		return w.define(name, w.flatten(part, name, serves))
	}
	var alternatives []*expr
	for _, alternative := range e.Alternatives() {
		var parts []*expr
		changed := false
		for _, part := range alternative.Factors() {
			switch changed = changed || len(part.Sub) > 0; {
			case len(part.Sub) == 0:
				parts = append(parts, part)
			case part.Op == grammar.Plus:
				once := w.alternatives(part.Sub[0], serves)
				if once.Op == grammar.Alt {
					once = named(once)
				}
				parts = append(parts, once, named(grammar.Wrap(grammar.Star, once)))
			default:
				parts = append(parts, named(part))
			}
		}
		if changed {
			alternative = grammar.Sequence(parts...)
		}
		alternatives = append(alternatives, alternative)
	}
	return grammar.Choice(alternatives...)
}

// toCNF makes every alternative one terminal or two nonterminals; only a start symbol keeps ε.
func (w *rewriter) toCNF() {
	for _, step := range []func(){w.removeUseless, w.toBNF, w.removeEpsilon, w.removeUnits, w.removeUseless} {
		if step(); w.err != nil {
			return
		}
	}
	made := map[string]*expr{} // by the key of its right side
	for _, name := range w.names() {
		rule := func(body *expr, newName func() string) *expr {
			if made[body.Key()] == nil {
				made[body.Key()] = w.define(newName(), body)
			}
			return made[body.Key()]
		}
		symbol := func(e *expr) *expr {
			if e.Op != grammar.Term {
				return e
			}
			return rule(e, func() string {
				wordy := !strings.ContainsFunc(e.Name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
				if wordy && !w.taken("T_"+e.Name) {
					return w.claim("T_"+e.Name, name)
				}
				return w.numbered("T_", name)
			})
		}
		var alternatives []*expr
		for _, e := range w.body[name].Alternatives() {
			if parts := e.Factors(); len(parts) > 1 {
				e = symbol(parts[len(parts)-1])
				for i := len(parts) - 2; i >= 0; i-- {
					if e = then(symbol(parts[i]), e); i > 0 {
						e = rule(e, func() string { return w.numbered(strings.TrimRight(w.root(name), "'")+"_", name) })
					}
				}
			}
			alternatives = append(alternatives, e)
		}
		w.set(name, grammar.Choice(alternatives...), ChomskyPairs, "")
	}
}
