// Package lint finds what is likely a mistake in a grammar, and decides whether
// a grammar meets a requirement. Findings that share a cause are one finding.
package lint

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze"
	"lookahead/analyze/digraph"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/source"
)

// A Code names a kind of finding. Scripts may rely on it.
type Code string

// The codes.
const (
	LeftRecursion Code = "left-recursion"
	Ambiguous     Code = "ambiguous"
	Unbounded     Code = "unbounded-lookahead"
	MoreLookahead Code = "more-lookahead"
	Undecided     Code = "undecided"
	ShiftReduce   Code = "shift-reduce"
	ReduceReduce  Code = "reduce-reduce"
	Expect        Code = "expect"
	Unreachable   Code = "unreachable"
	Unproductive  Code = "unproductive"
	Cycle         Code = "cycle"
	Duplicate     Code = "duplicate-alternative"
	NullableBody  Code = "nullable-body"
	Undefined     Code = "undefined-name"
	UnusedAccept  Code = "unused-accept"
)

// A Finding is one thing to tell. Which fields are set depends on its Code.
type Finding struct {
	Code  Code
	Fails bool // it is why the requirement is not met
	Span  source.Span

	Rules     []*grammar.Rule // those that it is about
	Dependent []*grammar.Rule // those that are in the same trouble because of them
	Nodes     []*grammar.Node // the sites of a cycle, two equal alternatives, or a loop
	Decisions []*ll.Decision
	Conflicts []lr.Conflict // of one state and the same actions
	Name      string        // an undefined name, or the rule of an unused accept
	Likely    string        // the rule that was probably meant
}

// warnings returns what is suspect whatever the requirement.
func warnings(f *analyze.Facts) []Finding {
	h := f.Health()
	found := slices.Concat(useless(f.G, h.Unreachable, Unreachable), useless(f.G, h.Unproductive, Unproductive), undefined(f))
	if len(h.Recursions) > 0 {
		for _, group := range f.Sets().Cycles() {
			found = append(found, Finding{Code: Cycle, Span: group.Cycles[0][0].Expr.Span, Rules: group.Rules, Nodes: group.Cycles[0]})
		}
	}
	for _, n := range f.G.Nodes {
		switch {
		case n.Op >= grammar.Opt && f.Sets().Eps(n.Sub[0]):
			found = append(found, Finding{Code: NullableBody, Span: n.Expr.Span, Rules: []*grammar.Rule{n.Rule}, Nodes: []*grammar.Node{n}})
		case n.Op == grammar.Alt && f.Sets().Contested(n) != nil:
			earlier := map[string]*grammar.Node{}
			for _, sub := range n.Sub {
				if twin := earlier[sub.Expr.Key()]; twin != nil {
					found = append(found, Finding{Code: Duplicate, Span: sub.Expr.Span, Rules: []*grammar.Rule{n.Rule}, Nodes: []*grammar.Node{sub, twin}})
					break
				}
				earlier[sub.Expr.Key()] = sub
			}
		}
	}
	return found
}

// useless groups rules under those that make them so: for unreachable rules the
// ones that none of the others uses, and for unproductive rules the ones that
// use none of the others.
func useless(g *grammar.Grammar, rules []*grammar.Rule, code Code) []Finding {
	index := map[*grammar.Rule]int{}
	for i, r := range rules {
		index[r] = i
	}
	causes := make([][]int, len(rules))
	for i, r := range rules {
		for _, n := range g.Below(r.Root) {
			if j, ok := index[n.Callee]; ok && code == Unproductive {
				causes[i] = append(causes[i], j)
			} else if ok {
				causes[j] = append(causes[j], i)
			}
		}
	}
	var found []Finding
	owner := slices.Repeat([]int{-1}, len(rules))
	for group := range digraph.New(len(rules), func(v int, to func(int)) {
		for _, w := range causes[v] {
			to(w)
		}
	}).Components().Groups() {
		own := len(found)
		for _, v := range group {
			for _, w := range causes[v] {
				if owner[w] >= 0 {
					own = min(own, owner[w])
				}
			}
		}
		var members []*grammar.Rule
		for _, v := range slices.Sorted(slices.Values(group)) {
			owner[v], members = own, append(members, rules[v])
		}
		if own == len(found) {
			found = append(found, Finding{Code: code, Span: members[0].Span, Rules: members})
		} else {
			found[own].Dependent = append(found[own].Dependent, members...)
		}
	}
	return found
}

// undefined finds the names without a rule that look meant to have one.
func undefined(f *analyze.Facts) []Finding {
	const comparisons = 500_000
	g := f.G
	if len(g.Undefined) == 0 {
		return nil
	}
	capitals := func(name string) bool { return !strings.ContainsFunc(name, unicode.IsLower) }
	letter := func(name string) bool {
		return len([]rune(strings.TrimRight(name, "'0123456789"))) == 1 && strings.ContainsFunc(name, unicode.IsUpper)
	}
	var names []string
	lettered := true // every rule is named by a capital letter
	for _, r := range g.Rules {
		names, lettered = append(names, r.Name), lettered && letter(r.Name)
	}
	var found []Finding
	for i, name := range slices.Sorted(maps.Keys(g.Undefined)) {
		likely := ""
		// A lone letter is no misspelling: a beside A is the textbook's way.
		if i*len(names) < comparisons && len([]rune(name)) > 1 {
			likely = source.Nearest(name, names)
		}
		// A token often has a rule of nearly its name: NUMBER and number, or name and names.
		if r := g.Rule(likely); r != nil && f.Sets().Reached(r.Root) {
			own := slices.ContainsFunc(g.Below(r.Root), func(n *grammar.Node) bool { return n.Op == grammar.Term && n.Expr.Name == name })
			if capitals(name) != capitals(likely) || strings.TrimRight(likely, "s0123456789") == strings.TrimRight(name, "0123456789") || own && strings.EqualFold(name, likely) {
				likely = ""
			}
		}
		if _, used := g.Terminal(name); used && (likely != "" || lettered && letter(name) || len(name) > 1 && strings.HasSuffix(name, "'")) {
			found = append(found, Finding{Code: Undefined, Span: g.Undefined[name], Name: name, Likely: likely})
		}
	}
	return found
}
