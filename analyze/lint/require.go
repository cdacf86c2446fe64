package lint

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/sets"
)

// A Requirement is a class that a grammar has to be in.
type Requirement struct {
	BottomUp bool
	Class    lr.Class // if BottomUp
	K        int      // otherwise; 0 for any
	Clean    bool     // and no warning
}

// Require reads ll1, ll2, …, llk, lr0, slr1, lalr1, lr1 or clean.
func Require(name string) (Requirement, error) {
	if class, ok := lr.ClassNamed(name); ok {
		return Requirement{BottomUp: true, Class: class}, nil
	}
	word := strings.ToLower(strings.NewReplacer("(", "", ")", "").Replace(name))
	digits, topDown := strings.CutPrefix(word, "ll")
	switch k, err := strconv.Atoi(digits); {
	case word == "clean":
		return Requirement{K: 1, Clean: true}, nil
	case word == "llk":
		return Requirement{}, nil
	case topDown && err == nil && k >= 1 && k <= 1000:
		return Requirement{K: k}, nil
	}
	return Requirement{}, fmt.Errorf("unknown requirement %q: choose from ll1, ll2, …, llk, lr0, slr1, lalr1, lr1, clean", name)
}

func (r Requirement) String() string {
	switch {
	case r.BottomUp:
		return r.Class.String()
	case r.Clean:
		return "LL(1) without warnings"
	case r.K == 0:
		return "LL(k) for some k"
	}
	return fmt.Sprintf("LL(%d)", r.K)
}

// An Outcome is whether a requirement is met.
type Outcome int

// The outcomes.
const (
	Met Outcome = iota
	Unknown
	Unmet
)

// A Result is a grammar held against a requirement.
type Result struct {
	Requirement Requirement
	Outcome     Outcome
	Findings    []Finding // in the order of the file
	Accepted    int       // conflicts that the author knows of
	Table       *lr.Table // that the LR conflicts are in
}

type checker struct {
	*Result
	f        *analyze.Facts
	accepted []grammar.Accepted
	used     []bool
}

// Check holds a grammar against a requirement, and adds the warnings. The
// accepted conflicts do not count against it.
func Check(f *analyze.Facts, req Requirement, accepted []grammar.Accepted) *Result {
	c := &checker{&Result{Requirement: req, Findings: warnings(f)}, f, accepted, make([]bool, len(accepted))}
	if req.BottomUp {
		c.bottomUp()
	} else {
		c.topDown()
	}
	for i, a := range accepted {
		if !c.used[i] && c.Outcome != Unknown {
			c.Findings = append(c.Findings, Finding{Code: UnusedAccept, Span: a.Span, Name: a.Rule})
		}
	}
	for i := range c.Findings {
		finding := &c.Findings[i]
		if finding.Fails = finding.Fails || req.Clean && finding.Code != Undecided; finding.Fails {
			c.Outcome = Unmet
		}
	}
	slices.SortStableFunc(c.Findings, func(a, b Finding) int { return a.Span.Start - b.Span.Start })
	return c.Result
}

// Meets decides a requirement alone, with nothing accepted.
func Meets(f *analyze.Facts, req Requirement) Outcome {
	if req.K == 1 && !req.Clean {
		if len(ll.Conflicts(f.Useful())) > 0 {
			return Unmet
		}
		return Met
	}
	return Check(f, req, nil).Outcome
}

// accepts reports whether a conflict in one of some rules is accepted on all its tokens.
func (c *checker) accepts(rules []*grammar.Rule, tokens sets.Set) bool {
	if len(c.accepted) == 0 {
		return false
	}
	open := tokens.Len()
	for t := range tokens.All() {
		known := false
		for i, a := range c.accepted {
			if slices.Contains(rules, c.f.G.Rule(a.Rule)) && (len(a.Tokens) == 0 || slices.Contains(a.Tokens, c.f.G.Terminals[t])) {
				known, c.used[i] = true, true
			}
		}
		if known {
			open--
		}
	}
	if open == 0 {
		c.Accepted++
	}
	return open == 0
}

func (c *checker) topDown() {
	recursion := map[*grammar.Rule]sets.Recursion{}
	for _, group := range c.f.Health().Recursions {
		for _, r := range group.Rules {
			recursion[r] = group
		}
	}
	// A conflict joins the warning that names its cause.
	told := map[any]int{}
	for i, w := range c.Findings {
		switch w.Code {
		case Cycle:
			told[recursion[w.Rules[0]].Rules[0]] = i
		case Duplicate:
			told[w.Nodes[0].Parent] = i
		case NullableBody:
			told[w.Nodes[0]] = i
		}
	}
	for _, d := range c.f.LL().Decisions {
		k := c.Requirement.K
		finding := Finding{Fails: true, Span: d.Node.Expr.Span, Rules: []*grammar.Rule{d.Node.Rule}, Code: MoreLookahead}
		if c.accepts(finding.Rules, d.Tokens) || d.Verdict == ll.Finite && (k == 0 || d.K <= k) {
			continue
		}
		var cause any = d.Node
		switch {
		case d.Verdict == ll.Unknown && (k == 0 || d.K < k):
			finding.Code, finding.Fails, c.Outcome = Undecided, false, Unknown
		case d.Reason == ll.LeftRecursion:
			finding.Code, finding.Rules, finding.Nodes = LeftRecursion, recursion[d.Node.Rule].Rules, d.Cycle
			cause = finding.Rules[0]
		case d.Reason == ll.Ambiguous:
			finding.Code = Ambiguous
		case d.Reason == ll.Unbounded:
			finding.Code = Unbounded
		}
		i, known := told[cause]
		if !known {
			i, c.Findings = len(c.Findings), append(c.Findings, finding)
			told[cause] = i
		}
		c.Findings[i].Fails, c.Findings[i].Decisions = finding.Fails, append(c.Findings[i].Decisions, d)
	}
}

// Involved returns the parts of the user's grammar that a conflict's actions come from.
func Involved(t *lr.Table, c lr.Conflict) []*grammar.Node {
	var nodes []*grammar.Node
	add := func(production int) {
		if n := t.Productions[production].Origin; n != nil && !slices.Contains(nodes, n) {
			nodes = append(nodes, n)
		}
	}
	for _, action := range c.Actions {
		if action != lr.Shift {
			add(int(action))
		}
	}
	if c.ShiftReduce() {
		for _, it := range t.States[t.Goto(c.State, lr.Symbol(c.Token))].Kernel {
			production, _ := t.Dot(it)
			add(production)
		}
	}
	return nodes
}

func (c *checker) bottomUp() {
	g := c.f.G
	var conflicts []lr.Conflict
	if c.Table, conflicts = c.f.LR().Conflicts(c.Requirement.Class); c.Table == nil {
		c.Outcome, c.Findings = Unknown, append(c.Findings, Finding{Code: Undecided, Span: g.Starts[0].Span})
		return
	}
	conflicts = slices.DeleteFunc(conflicts, func(conflict lr.Conflict) bool {
		var rules []*grammar.Rule
		for i := 0; i < len(c.accepted) && rules == nil; i++ {
			for _, n := range Involved(c.Table, conflict) {
				rules = append(rules, n.Rule)
			}
		}
		var token sets.Set
		token.Add(conflict.Token)
		return c.accepts(rules, token)
	})
	if sr, rr := lr.Count(conflicts); [2]int{sr, rr} == g.Expect {
		c.Accepted += sr + rr
		return
	}
	if g.Expect != [2]int{} { // as for Bison, too few are an error too
		c.Findings = append(c.Findings, Finding{Code: Expect, Fails: true, Span: g.Starts[0].Span, Conflicts: conflicts})
	}
	told := map[string]int{}
	for _, conflict := range conflicts {
		key := fmt.Sprint(conflict.State, conflict.Actions)
		i, known := told[key]
		if !known {
			origin := c.Table.Productions[conflict.Actions[len(conflict.Actions)-1]].Origin
			finding := Finding{Code: ReduceReduce, Fails: true, Span: origin.Expr.Span, Rules: []*grammar.Rule{origin.Rule}}
			if conflict.ShiftReduce() {
				finding.Code = ShiftReduce
			}
			i, c.Findings = len(c.Findings), append(c.Findings, finding)
			told[key] = i
		}
		c.Findings[i].Conflicts = append(c.Findings[i].Conflicts, conflict)
	}
}
