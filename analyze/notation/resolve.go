package notation

import (
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// A resolver decides what each symbol means, once all the rules are known.
type resolver struct {
	*reader
	draft *grammar.Draft
	heads map[string]kind
	// forms holds, for each name, the ways in which terminals of that name are written.
	forms  map[string]uint8
	quotes bool
}

func formOf(op grammar.Op) uint8 { return 1 << (op - opBare) }

func (r *reader) resolve() *grammar.Grammar {
	v := &resolver{reader: r, draft: &grammar.Draft{}, heads: make(map[string]kind, len(r.rules)), forms: map[string]uint8{}}
	v.mergeRules()
	v.findEpsilons()
	r.info.Undefined = map[string]source.Span{}
	special := false
	v.walk(func(e *grammar.Expr) {
		special = special || e.Op == opClass || e.Op == opExcept
		v.quotes = v.quotes || e.Op == opQuoted
	})
	if special {
		v.splitClasses()
	}
	v.walk(func(e *grammar.Expr) {
		if e.Op >= opBare && e.Op <= opProse && !v.callsRule(e) {
			v.forms[e.Name] |= formOf(e.Op)
		}
	})
	v.walk(v.name)
	v.rankTerminals()
	if special {
		v.expandExcepts()
	}
	v.findStarts()
	if r.errors > 0 {
		return nil
	}
	v.draft.Info, v.draft.End = r.info, r.opts.End
	g := v.draft.Freeze()
	if end := r.opts.End; end != "" && end != g.Terminals[g.End()] {
		r.help(r.fail(g.Rules[0].Span, "end", "%s cannot be the end marker, since the grammar uses it", quote(end)), "name a symbol that no rule has")
		return nil
	}
	if len(v.draft.Starts) == 0 {
		v.doubtStart(g)
	}
	return g
}

func (v *resolver) walk(visit func(*grammar.Expr)) {
	for _, d := range v.draft.Rules {
		d.Body.Walk(visit)
	}
}

// mergeRules makes the rules of one name the alternatives of one rule.
func (v *resolver) mergeRules() {
	index := make(map[string]int, len(v.rules))
	more := map[int][]*grammar.Expr{}
	for _, d := range v.rules {
		i, seen := index[d.head.text]
		if seen {
			more[i] = append(more[i], d.body)
			continue
		}
		index[d.head.text], v.heads[d.head.text] = len(v.draft.Rules), d.head.kind
		v.draft.Rules = append(v.draft.Rules, grammar.Definition{Name: d.head.text, Body: d.body, Span: d.head.span})
	}
	for i, bodies := range more {
		v.draft.Rules[i].Body = grammar.Choice(append([]*grammar.Expr{v.draft.Rules[i].Body}, bodies...)...)
	}
}

// callsRule reports whether a symbol is a nonterminal. Where rules have angle
// brackets and terminals no quotes, a bare word is a terminal.
func (v *resolver) callsRule(e *grammar.Expr) bool {
	head, defined := v.heads[e.Name]
	return defined && (e.Op == opAngle || e.Op == opBare && (head != tAngle || v.quotes))
}

// name gives a symbol its final form. A terminal loses its quotes or angle
// brackets, unless it would then share its name with another symbol.
func (v *resolver) name(e *grammar.Expr) {
	if e.Op < opBare || e.Op > opProse {
		return
	}
	if v.callsRule(e) {
		e.Op = grammar.Nonterm
		return
	}
	_, ruled := v.heads[e.Name]
	forms, name := v.forms[e.Name], e.Name
	bare := forms&formOf(opBare) != 0 && !allDigits(name)
	switch {
	case e.Op == opAngle && (bare || forms&formOf(opQuoted) != 0):
		name = "<" + name + ">"
	case e.Op == opQuoted && (ruled || bare), e.Op != opAngle && ruled:
		if name = "'" + name + "'"; !ruled && !v.declared[e.Name] {
			v.note(e.Span, "same-name", "%s and the bare name %s are read as two terminals; write both alike if they are one", brief(name), brief(e.Name))
		}
	}
	for _, taken := v.heads[name]; taken; _, taken = v.heads[name] {
		name += "'"
	}
	if _, seen := v.info.Undefined[name]; !seen && (e.Op == opAngle || e.Op == opBare) && !v.declared[e.Name] {
		v.info.Undefined[name] = e.Span
	}
	e.Op, e.Name = grammar.Term, name
}

func (v *resolver) rankTerminals() {
	for _, p := range v.precedence {
		level := grammar.Level{Assoc: p.assoc}
		for _, e := range p.symbols {
			v.name(e)
			level.Terminals = append(level.Terminals, e.Name)
		}
		v.info.Precedence = append(v.info.Precedence, level)
	}
	for _, p := range v.precs {
		v.name(p[1])
		p[0].Prec = p[1].Name
	}
}

// anyOther is the terminal that a wildcard stands for beside those that the rules name.
const anyOther = "? any other token ?"

// expandExcepts writes ANTLR's wildcard and ~ as choices of terminals.
func (v *resolver) expandExcepts() {
	var all []string
	seen := map[string]bool{"EOF": true}
	v.walk(func(e *grammar.Expr) {
		if e.Op == grammar.Term && !seen[e.Name] {
			seen[e.Name], all = true, append(all, e.Name)
		}
	})
	v.rewrite(func(e *grammar.Expr) *grammar.Expr {
		if e.Op != opExcept || !v.spend(e.Span, len(all)) {
			return e
		}
		excluded := map[string]bool{}
		e.Walk(func(part *grammar.Expr) {
			if excluded[part.Name] = true; part.Op == grammar.Nonterm {
				v.fail(part.Span, "syntax", "~ can leave out only terminals, and %s is a rule", quote(part.Name))
			}
		})
		var rest []*grammar.Expr
		for _, name := range append(all[:len(all):len(all)], anyOther) {
			if !excluded[name] {
				rest = append(rest, &grammar.Expr{Op: grammar.Term, Name: name, Span: e.Span})
			}
		}
		return grammar.Choice(rest...)
	})
}

func (v *resolver) rewrite(f func(*grammar.Expr) *grammar.Expr) {
	for i, d := range v.draft.Rules {
		v.draft.Rules[i].Body = d.Body.Map(f)
	}
}

func (v *resolver) findStarts() {
	starts := v.starts
	if len(v.opts.Starts) > 0 {
		starts = nil
		for _, name := range v.opts.Starts {
			starts = append(starts, token{text: name, span: v.draft.Rules[0].Span})
		}
	}
	for _, t := range starts {
		name := withPrimes(strings.Trim(strings.TrimSpace(t.text), "<>"))
		if _, ok := v.heads[name]; ok {
			v.draft.Starts = append(v.draft.Starts, name)
			continue
		}
		var names []string
		for _, d := range v.draft.Rules {
			names = append(names, d.Name)
		}
		if d := v.fail(t.span, "start", "the start symbol %s has no rule", quote(name)); source.Nearest(name, names) != "" {
			v.help(d, "did you mean %s?", quote(source.Nearest(name, names)))
		}
	}
}

// doubtStart speaks up when another rule reaches far more of the grammar than the first.
func (v *resolver) doubtStart(g *grammar.Grammar) {
	reach := func(from *grammar.Rule) int {
		seen := make([]bool, len(g.Rules))
		seen[from.Index] = true
		found := []*grammar.Rule{from}
		for i := 0; i < len(found); i++ {
			for _, n := range g.Below(found[i].Root) {
				if n.Op == grammar.Nonterm && !seen[n.Callee.Index] {
					seen[n.Callee.Index], found = true, append(found, n.Callee)
				}
			}
		}
		return len(found)
	}
	first := reach(g.Rules[0])
	if first == len(g.Rules) {
		return
	}
	// Rules that no other uses are the likeliest starts; a bounded number is tried.
	const tries = 64
	candidates := slices.Clone(g.Rules)
	used := func(r *grammar.Rule) int {
		return min(1, len(slices.DeleteFunc(slices.Clone(r.Sites), func(n *grammar.Node) bool { return n.Rule == r })))
	}
	slices.SortStableFunc(candidates, func(a, b *grammar.Rule) int { return used(a) - used(b) })
	best, most := g.Rules[0], first
	for _, r := range candidates[:min(tries, len(candidates))] {
		if n := reach(r); n > most {
			best, most = r, n
		}
	}
	if most > first && (2*most >= 3*first || used(g.Rules[0]) > 0) {
		name := best.Name
		if strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && c != '-' }) {
			name = `"` + name + `"`
		}
		v.note(g.Rules[0].Span, "start", "the first rule, %s, is taken as the start symbol, but it reaches only %d of the %d rules and %s reaches %d (--start %s)",
			g.Rules[0].Name, first, len(g.Rules), best.Name, most, name)
	}
}
