package sets_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/sets"
)

func spell(g *grammar.Grammar, set sets.Set) string {
	return strings.Join(slices.Sorted(slices.Values(g.Names(set.Members()))), " ")
}

func TestPublishedSets(t *testing.T) {
	const expressions = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id"
	for _, c := range []struct{ grammar, rule, first, follow string }{
		{expressions, "E", "( id", "$ )"},
		{expressions, "T'", "*", "$ ) +"},
		{expressions, "F", "( id", "$ ) * +"},
		{"E -> T ( '+' T )*\nT -> '(' E ')' | id", "T", "( id", "$ ) +"},
		{"Top -> Key end\nKey -> k Val | ε\nVal -> v Key | ε", "Val", "v", "end"},
		{"S -> a\nLost -> S c", "S", "a", "$"},
		{"S -> a\nLost -> S c", "Lost", "a", ""},
		{"S -> a | Stuck\nStuck -> c Stuck", "S", "a c", "$"},
	} {
		g := naive.Read(t, c.grammar)
		s, root := sets.Of(g), g.Rule(c.rule).Root
		if first, follow := spell(g, s.First(root)), spell(g, s.Follow(root)); first != c.first || follow != c.follow {
			t.Errorf("%s in %q: ε-ffi %q and FOLLOW %q, want %q and %q", c.rule, c.grammar, first, follow, c.first, c.follow)
		}
	}
}

func TestSetsAreThoseOfSentences(t *testing.T) {
	for text, g := range naive.Grammars(t, 1, 500, true) {
		s, first, contexts := sets.Of(g).Useful(), naive.First(g, 1), naive.Contexts(g, 1)
		for _, n := range g.Nodes {
			follow := naive.Words{}
			for _, after := range contexts[n.ID] {
				for word := range after {
					follow[(word + "$")[:1]] = true
				}
			}
			got := fmt.Sprint(s.Eps(n), s.Reached(n), spell(g, s.First(n)), "/", spell(g, s.Follow(n)))
			want := fmt.Sprint(first[n.ID][""], contexts[n.ID] != nil, strings.TrimSpace(strings.Join(first[n.ID].Sorted(), " ")), "/", strings.Join(follow.Sorted(), " "))
			if got != want {
				t.Fatalf("node %d of\n%s: got %s, want %s", n.ID, text, got, want)
			}
		}
	}
}

func TestEveryMemberHasAChain(t *testing.T) {
	for text, g := range naive.Grammars(t, 2, 300, true) {
		s := sets.Of(g)
		for _, kind := range []sets.RefKind{sets.FirstOf, sets.FollowOf} {
			rounds, _ := s.Rounds(kind, 100)
			for _, r := range g.Rules {
				ref := sets.Ref{Kind: kind, Rule: r}
				if len(rounds) > 0 && spell(g, rounds[len(rounds)-1][r.Index]) != spell(g, s.Value(ref)) {
					t.Fatalf("the rounds for %s do not end in its set:\n%s", r.Name, text)
				}
				for token := range g.End() + 1 {
					chain, from := s.Why(ref, token), sets.Ref{Kind: sets.Single, Term: token}
					for _, link := range chain {
						if link.From != from {
							t.Fatalf("a chain for %s is broken:\n%s", r.Name, text)
						}
						from = link.Into
					}
					if (from == ref) != s.Value(ref).Has(token) {
						t.Fatalf("%s has a chain to %s, or lacks one, wrongly:\n%s", g.Terminals[token], r.Name, text)
					}
				}
			}
		}
	}
}

func TestHealth(t *testing.T) {
	names := func(rules []*grammar.Rule) (text string) {
		for _, r := range rules {
			text += r.Name
		}
		return text
	}
	for _, c := range []struct{ grammar, want string }{
		{"S -> a S | b", "//"},
		{"S -> S a | b", "//S"},
		{"S -> A a | b\nA -> S c | d", "//SA"},
		{"S -> N S a | b\nN -> n | ε", "//S"},
		{"S -> N S a | b\nN -> n", "//"},
		{"S -> ( 'x'? S )* 'y'", "//S"},
		{"S -> a | L\nL -> L x\nU -> u", "U/L/L"},
	} {
		h := sets.Of(naive.Read(t, c.grammar)).Health()
		if got := names(h.Unreachable) + "/" + names(h.Unproductive) + "/" + names(h.LeftRecursive); got != c.want {
			t.Errorf("%q: unreachable/unproductive/left recursive are %s, want %s", c.grammar, got, c.want)
		}
	}
}

func TestClashes(t *testing.T) {
	for text, want := range map[string]string{
		"S -> a | a b":                      "[FIRST/FIRST]",
		"A -> a | ε\nS -> A a\n// @start S": "[FIRST/FOLLOW]",
		"S -> B | ε\nB -> b | ε":            "[two empty branches]",
	} {
		g := naive.Read(t, text)
		if got := fmt.Sprint(sets.Of(g).Clashes(g.Rules[0].Root)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func BenchmarkOf(b *testing.B) {
	g := naive.Read(b, naive.Large(4000))
	for b.Loop() {
		sets.Of(g)
	}
}
