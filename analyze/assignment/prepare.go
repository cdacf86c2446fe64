package assignment

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/compare"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
	"lookahead/analyze/parse"
	"lookahead/analyze/transform"
)

// The largest tasks that can be set on paper.
const (
	maxRules  = 100
	maxStates = 200
	maxSteps  = 1000
)

// Has reports whether a grammar has a required property.
func Has(f *analyze.Facts, property string) lint.Outcome {
	var has bool
	switch property {
	case NoLeftRecursion:
		has = len(f.Health().LeftRecursive) == 0
	case LeftFactored:
		has = Unfactored(f.G) == nil
	default:
		requirement, _ := lint.Require(property)
		return lint.Meets(f, requirement)
	}
	if has {
		return lint.Met
	}
	return lint.Unmet
}

// Unfactored returns two branches of one choice that begin alike, or nil.
func Unfactored(g *grammar.Grammar) []*grammar.Node {
	for _, n := range g.Nodes {
		begun := map[string]*grammar.Node{}
		for _, branch := range n.Sub {
			if parts := branch.Factors(); n.Op == grammar.Alt && parts != nil {
				key := parts[0].Expr.Key()
				if begun[key] != nil {
					return []*grammar.Node{begun[key], branch}
				}
				begun[key] = branch
			}
		}
	}
	return nil
}

// prepare finds the key of a question, or says why it has none.
func (q *Question) prepare() string {
	if problem := q.Obstacle(q.Facts); problem != "" || !q.Ask.WritesGrammar() {
		return problem
	}
	if q.Solution == nil {
		return q.solve()
	}
	if q.Ask == Rewrite {
		if r := compare.Languages(q.Facts.G, q.Solution.G); r.Verdict == compare.Different {
			return fmt.Sprintf("its solution has another language: only %s has the sentence %q",
				[]string{"the grammar", "the solution"}[r.Side], strings.Join(r.Grammars[r.Side].Names(r.Sentence), " "))
		}
	}
	for _, property := range q.Require {
		if Has(q.Solution, property) != lint.Met {
			return "its solution does not meet the requirement " + property
		}
	}
	return ""
}

func (q *Question) solve() string {
	for _, steps := range [][]transform.Step{
		nil, {transform.LeftRecursion}, {transform.LeftFactor}, {transform.LeftRecursion, transform.LeftFactor}, {transform.LL1}, {transform.LL1, transform.Useless},
	} {
		style := transform.Regular
		if q.Facts.G.IsBNF() {
			style = transform.Plain
		}
		result, err := transform.Apply(q.Facts.G, steps, style)
		if err != nil {
			continue
		}
		f := analyze.New(result.G, q.Facts.Limits)
		if !slices.ContainsFunc(q.Require, func(property string) bool { return Has(f, property) != lint.Met }) {
			q.Solution, q.Working = f, result
			return ""
		}
	}
	return "no rewriting was found that meets " + strings.Join(q.Require, " and ") + "; if you know one, give it as the solution"
}

// Run parses the input of a Derivation or Trace with a grammar.
func (q *Question) Run(f *analyze.Facts) (analyze.Run, error) {
	p := analyze.Parsing{Method: q.Method, Class: &q.Class.Class, Options: parse.Options{Trace: maxSteps}}
	if q.Ask == Derivation {
		p.Method = analyze.General
	}
	return f.Parse(q.Word(f), p)
}

// Obstacle says why the question has no answer for a grammar, or returns "".
func (q *Question) Obstacle(f *analyze.Facts) string {
	switch plain := q.Ask == Predict || q.Ask == Table || q.Ask == LRTable || q.Ask == Trace; {
	case len(f.G.Rules) > maxRules:
		return fmt.Sprintf("the grammar has more than %d rules", maxRules)
	case !f.Sets().Productive(f.G.Starts[0].Root):
		return "the grammar has no sentence"
	case plain && !f.G.IsBNF():
		return "it needs a grammar without groups, options and loops (lookahead transform --apply bnf gives one)"
	}
	switch q.Ask {
	case Classify:
		if lint.Meets(f, q.Class) == lint.Unknown {
			return "whether the grammar is " + q.Class.String() + " is undecided"
		}
	case MinK:
		if f.LL().Verdict == ll.Unknown {
			return "the least k of the grammar is undecided"
		}
	case Witness:
		if _, _, ok := q.Witness(f); !ok {
			return fmt.Sprintf("the grammar has no LL(%d) conflict", q.K)
		}
	case LRTable:
		if t := f.LR().Table(q.Class.Class); t == nil || len(t.States) > maxStates {
			return fmt.Sprintf("the table has more than %d states", maxStates)
		}
	case Derivation, Trace:
		return q.parseObstacle(f)
	}
	return ""
}

func (q *Question) parseObstacle(f *analyze.Facts) string {
	run, err := q.Run(f)
	misfit, unfit := errors.AsType[*analyze.Misfit](err)
	switch {
	case unfit && misfit.Recursive != nil:
		return fmt.Sprintf("the method %s does not fit, since %s is left recursive", q.Method, misfit.Recursive.Name)
	case unfit:
		return fmt.Sprintf("the method %s does not fit, since the grammar has conflicts", q.Method)
	case q.Ask == Trace && q.Method == analyze.Table && len(f.LL().Decisions) > 0:
		return "the LL(1) table has conflicts"
	case err != nil || run.Total > maxSteps || len(q.Input) > maxSteps:
		return fmt.Sprintf("the parse takes more than %d steps", maxSteps)
	case !run.Accepted() && (q.Ask == Derivation || q.Method == analyze.Regular || slices.Contains(run.Input, -1)):
		return "the input is no sentence of the grammar"
	}
	return ""
}

// Witness returns the key's witness for the question's k.
func (q *Question) Witness(f *analyze.Facts) (*ll.Decision, ll.Witness, bool) {
	for _, d := range f.LL().Decisions {
		if len(d.Witnesses) > 0 && d.Witnesses[0].K >= q.K {
			w, ok := d.Witnesses[0].Witness(d.Node, q.K)
			return d, w, ok
		}
		if d.Proof != nil {
			w, ok := d.Proof.At(q.K).Witness(d.Node, q.K)
			return d, w, ok
		}
	}
	return nil, ll.Witness{}, false
}
