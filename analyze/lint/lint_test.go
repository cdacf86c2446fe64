package lint_test

import (
	"strings"
	"testing"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
)

func TestCheck(t *testing.T) {
	const danglingElse = "S -> if S Else | x\nElse -> else S | ε"
	for _, c := range []struct {
		grammar, require, accept string
		want                     string // the codes, with ! before those that fail
	}{
		{"S -> a S | b", "clean", "", ""},
		{"S -> a | a b", "ll1", "", "!more-lookahead"},
		{"S -> a | a b", "ll2", "", ""},
		{"S -> 'a'* 'b' | 'a'* 'c'", "llk", "", "!unbounded-lookahead"},
		{"A -> B a | x\nB -> C b | y\nC -> A c | z", "ll1", "", "!left-recursion"},
		{"A -> B | x\nB -> A", "ll1", "", "!cycle"},
		{"S -> a b | c | a b", "ll1", "", "!duplicate-alternative"},
		{"S -> ( 'a'? )* 'b'", "ll1", "", "!nullable-body !ambiguous"},
		{"S -> a\nU -> V\nV -> v", "ll1", "", "unreachable"},
		{"S -> a\nU -> u", "clean", "", "!unreachable"},
		{"S -> a | M\nM -> m L\nL -> L x", "ll1", "", "unproductive"},
		{"block = '{' statment '}' | statement ;\nstatement = 'x' NUMBER number ;\nnumber = 'n' ;", "ll1", "", "undefined-name"},
		{danglingElse, "ll1", "", "!ambiguous"},
		{danglingElse, "ll1", "Else else", ""},
		{danglingElse, "ll1", "Else x", "unused-accept !ambiguous"},
		{danglingElse, "lalr1", "", "!shift-reduce"},
		{danglingElse, "lalr1", "Else", ""},
		{"S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", "lalr1", "", "!reduce-reduce"},
		{"S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", "lr1", "", ""},
		{"%expect 1\n%%\ne : e '+' e | 'n' ;", "lalr1", "", ""},
		{"%expect 2\n%%\ne : e '+' e | 'n' ;", "lalr1", "", "!expect !shift-reduce"},
	} {
		requirement, err := lint.Require(c.require)
		if err != nil {
			t.Fatal(err)
		}
		var accepted []grammar.Accepted
		if words := strings.Fields(c.accept); len(words) > 0 {
			accepted = []grammar.Accepted{{Rule: words[0], Tokens: words[1:]}}
		}
		result := lint.Check(analyze.New(naive.Read(t, c.grammar), ll.Limits{}), requirement, accepted)
		var codes []string
		for _, f := range result.Findings {
			if codes = append(codes, string(f.Code)); f.Fails {
				codes[len(codes)-1] = "!" + string(f.Code)
			}
		}
		if got := strings.Join(codes, " "); got != c.want || (result.Outcome == lint.Unmet) != strings.Contains(c.want, "!") {
			t.Errorf("%q for %s: got %q (outcome %d), want %q", c.grammar, c.require, got, result.Outcome, c.want)
		}
	}
}

func TestUndecided(t *testing.T) {
	f := analyze.New(naive.Read(t, "S -> a a a a x | a a a a y"), ll.Limits{MaxK: 2})
	for name, want := range map[string]lint.Outcome{"ll1": lint.Unmet, "ll2": lint.Unmet, "ll3": lint.Unknown, "llk": lint.Unknown} {
		if requirement, _ := lint.Require(name); lint.Meets(f, requirement) != want {
			t.Errorf("%s: want the outcome %d", name, want)
		}
	}
}
