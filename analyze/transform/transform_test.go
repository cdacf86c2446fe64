package transform_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/sets"
	"lookahead/analyze/transform"
)

func spell(e *grammar.Expr, nested bool) string {
	var parts []string
	for _, sub := range e.Sub {
		parts = append(parts, spell(sub, e.Op != grammar.Alt))
	}
	switch {
	case e.Op == grammar.Eps:
		return "ε"
	case e.Op == grammar.Alt && !nested:
		return strings.Join(parts, " | ")
	case e.Op == grammar.Alt:
		return "(" + strings.Join(parts, " | ") + ")"
	case e.Op >= grammar.Opt:
		return "<" + strings.Trim(parts[0], "()") + ">" + "?*+"[e.Op-grammar.Opt:][:1]
	}
	return e.Name + strings.Join(parts, " ")
}

func TestTextbookResults(t *testing.T) {
	for _, c := range []struct{ step, grammar, want string }{
		{"left-recursion", "E -> E + T | T\nT -> x", "E: T E'; E': + T E' | ε; T: x"},
		{"left-recursion", "E = E '+' T | T ;\nT = 'x' ;", "E: T <+ T>*; T: x"},
		{"left-recursion", "S -> A a | b\nA -> A c | S d | ε", "S: A a | b; A: b d A' | A'; A': c A' | a d A' | ε"},
		{"left-recursion", "S -> a | L\nL -> L x", "S: a"},
		{"left-factor", "A -> a b c | a b | d", "A: a b A' | d; A': c | ε"},
		{"left-factor", "A = 'a' 'b' | 'a' ;", "A: a <b>?"},
		{"epsilon", "S -> a S b | ε", "S': S | ε; S: a S b | a b"},
		{"unit", "E -> E + T | T\nT -> x | y", "E: E + T | x | y; T: x | y"},
		{"inline=B", "A -> B c | d\nB -> x | y", "A: x c | y c | d"},
		{"iterate", "L -> x , L | x", "L: x <, x>*"},
		{"iterate", "E -> T R\nR -> + T R | ε\nT -> x", "E: T <+ T>*; T: x"},
		{"bnf", "L -> 'x' ( ',' 'x' )*", "L: x L'; L': , x L' | ε"},
		{"ll1", "A -> B | C\nB -> hello\nC -> hello there", "A: hello A'; A': ε | there"},
		{"ll1", "E -> E + E | x", "E: x E'; E': + x E' | ε"},
	} {
		result, err := transform.Apply(naive.Read(t, c.grammar), []transform.Step{transform.Step(c.step)}, transform.AsWritten)
		if err != nil {
			t.Fatal(err)
		}
		var rules []string
		for _, r := range result.G.Rules {
			rules = append(rules, r.Name+": "+spell(r.Body, false))
		}
		if got := strings.Join(rules, "; "); got != c.want {
			t.Errorf("%s on %q:\n got %s\nwant %s", c.step, c.grammar, got, c.want)
		}
	}
}

func anyAlternative(g *grammar.Grammar, test func(*grammar.Node) bool) bool {
	return slices.ContainsFunc(g.Rules, func(r *grammar.Rule) bool { return slices.ContainsFunc(r.Root.Alternatives(), test) })
}

func emptyBeyondStart(g *grammar.Grammar) bool {
	eps := naive.Derives(g, false)
	return slices.ContainsFunc(g.Rules, func(r *grammar.Rule) bool { return eps[r.Root.ID] && (!g.IsStart(r) || len(r.Sites) > 0) })
}

// misses tells whether a step has not reached its goal.
var misses = map[transform.Step]func(r *transform.Result) bool{
	transform.Useless: func(r *transform.Result) bool {
		h := sets.Of(r.G).Health()
		return len(h.Unreachable)+len(h.Unproductive) > 0
	},
	transform.Epsilon: func(r *transform.Result) bool { return emptyBeyondStart(r.G) },
	transform.Unit: func(r *transform.Result) bool {
		return anyAlternative(r.G, func(n *grammar.Node) bool { return n.Op == grammar.Nonterm })
	},
	transform.LeftRecursion: func(r *transform.Result) bool { return sets.Of(r.G).Health().LeftRecursive != nil },
	transform.LeftFactor: func(r *transform.Result) bool {
		seen := map[string]bool{}
		return slices.ContainsFunc(r.G.Nodes, func(n *grammar.Node) bool {
			if n.Parent == nil || n.Parent.Op != grammar.Alt || n.Op == grammar.Eps {
				return false
			}
			key := fmt.Sprint(n.Parent.ID, n.Factors()[0].Expr.Key())
			twice := seen[key]
			seen[key] = true
			return twice
		})
	},
	"inline=S": func(r *transform.Result) bool { return r.G.Rule("S") == nil },
	transform.Iterate: func(r *transform.Result) bool {
		return anyAlternative(r.G, func(n *grammar.Node) bool { return n.Op != grammar.Eps && n.Factors()[0].Callee == n.Rule })
	},
	transform.BNF: func(r *transform.Result) bool { return !r.G.IsBNF() },
	transform.CNF: func(r *transform.Result) bool {
		return emptyBeyondStart(r.G) || anyAlternative(r.G, func(n *grammar.Node) bool {
			return n.Op != grammar.Term && n.Op != grammar.Eps && (len(n.Sub) != 2 || n.Sub[0].Callee == nil || n.Sub[1].Callee == nil)
		})
	},
	transform.LL1: func(r *transform.Result) bool {
		conflicts, _ := naive.Conflicts(r.G, 1)
		return len(conflicts) != len(r.Conflicts)
	},
}

func TestStepsKeepTheLanguageAndReachTheirGoal(t *testing.T) {
	const length = 4
	for text, g := range naive.Grammars(t, 11, 250, true) {
		language := naive.Language(g, length).Sorted()
		for step, missed := range misses {
			for _, style := range []transform.Style{transform.Plain, transform.Regular} {
				result, err := transform.Apply(g, []transform.Step{step}, style)
				switch {
				case err != nil:
					t.Fatalf("%s in style %d: %v on\n%s", step, style, err, text)
				case len(result.G.Nodes) < 3000 && !slices.Equal(naive.Language(result.G, length).Sorted(), language):
					t.Fatalf("%s in style %d changes the language of\n%s", step, style, text)
				case missed(result):
					t.Fatalf("%s in style %d misses its goal on\n%s", step, style, text)
				}
			}
		}
	}
}

func TestNoInventedEpsilon(t *testing.T) {
	_, err := transform.Apply(naive.Read(t, "L -> L x"), []transform.Step{transform.LeftRecursion}, transform.AsWritten)
	if _, ok := errors.AsType[*transform.EmptyLanguage](err); !ok {
		t.Errorf("got %v, want that L derives nothing", err)
	}
}

func TestGrowthIsBounded(t *testing.T) {
	g := naive.Read(t, "S -> "+strings.Repeat("A ", 40)+"\nA -> a | b")
	if _, err := transform.Apply(g, []transform.Step{"inline=A"}, transform.Plain); !errors.Is(err, transform.ErrTooLarge) {
		t.Errorf("got %v, want a stop", err)
	}
	var dense strings.Builder
	for i := range 12 {
		for j := range 12 {
			fmt.Fprintf(&dense, "R%d -> R%d t%d | u%[1]d\n", i, j, i*j)
		}
	}
	result, err := transform.Apply(naive.Read(t, dense.String()), []transform.Step{transform.LeftRecursion}, transform.Plain)
	if err != nil || len(result.G.Nodes) > 10_000 {
		t.Errorf("twelve mutually left-recursive rules give %v", err)
	}
}
