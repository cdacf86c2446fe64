package ll_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
)

func analyze(g *grammar.Grammar, limits ll.Limits) *ll.Result {
	return ll.Analyze(sets.Of(g).Useful(), func() *derive.Shortest { return derive.NewShortest(g) }, limits)
}

const needsTwelve = "S -> D D D D D D D D D D D x | D D D D D D D D D D D y\nD -> a | b | c | d | e | f | g | h"

func TestVerdicts(t *testing.T) {
	for _, c := range []struct{ name, grammar, want string }{
		{"nothing to decide", "S -> a b", "k=0 strong=0"},
		{"a clash of useless parts", "S -> a | a Stuck | b\nStuck -> c Stuck", "k=1 strong=1"},
		{"not strong", "S -> a A a a | b A b a\nA -> b | ε", "k=2 strong=3"},
		{"never strong", "S -> x A a | y A\nA -> a | ε", "k=2 strong=-1"},
		{"twelve", needsTwelve, "k=12 strong=12"},
		{"five in context", "S -> x A a a a b | y A a b\nA -> a | a a", "k=5 strong=5"},
		{"two counts", "S -> A | B\nA -> a A b | 0\nB -> a B b b | 1", "unbounded"},
		{"pumped context", "A -> x A a | B\nB -> a | ε", "unbounded"},
		{"pumped context only", "S -> A c\nA -> x A a | B\nB -> a d | ε", "k=2 strong=2"},
		{"dangling else", "S -> if c then S Else | other\nElse -> else S | ε", "ambiguous"},
		{"inner choice of a left-recursive rule", "A -> A ( 'a' 'b' | 'a' 'c' ) | 'd'", "left-recursion 2"},
		{"through left recursion", "S -> A x | B y\nA -> A a | c\nB -> B a | c", "unbounded left-recursion left-recursion"},
		{"one tree, two derivations", "S -> 'a'* 'a'*", "ambiguous"},
	} {
		r := analyze(naive.Read(t, c.grammar), ll.Limits{})
		got := fmt.Sprintf("k=%d strong=%d", r.K, r.StrongK)
		if r.Verdict != ll.Finite {
			var reasons []string
			for _, d := range r.Decisions {
				if reasons = append(reasons, string(d.Reason)); d.Verdict != ll.Never {
					reasons[len(reasons)-1] = fmt.Sprint(d.K)
				}
			}
			got = strings.Join(reasons, " ")
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestBounds(t *testing.T) {
	g := naive.Read(t, needsTwelve)
	for bound, limits := range map[ll.Bound]ll.Limits{ll.BoundMaxK: {MaxK: 5}, ll.BoundSteps: {Steps: 40}} {
		if d := analyze(g, limits).Decisions[0]; d.Verdict != ll.Unknown || d.Bound != bound || d.Witnesses[0].K != d.K {
			t.Errorf("%+v: got %v at k=%d for the bound %q, want unknown for %q", limits, d.Verdict, d.K, d.Bound, bound)
		}
	}
}

func TestProofIsPlain(t *testing.T) {
	g := naive.Read(t, "S -> A | B\nA -> a A b | 0\nB -> a B b b | 1")
	p := analyze(g, ll.Limits{}).Decisions[0].Proof
	if x, y := naive.Spell(g, p.Rests[0].At(2)), naive.Spell(g, p.Rests[1].At(2)); x != "aa0bb" || y != "aa1bbbb" {
		t.Errorf("for n = 2 the proof has %s and %s", x, y)
	}
}

// replay follows a fork by the definition, and returns the rests of its two sentences.
func replay(t *testing.T, decision *grammar.Node, f ll.Fork) (rests [2]string) {
	t.Helper()
	for side := range 2 {
		at := -1
		word, err := f.Derivation(side).Replay(func(s derive.Step) {
			if s.Branch >= 0 && s.Choices == len(f.Path) && s.Node == decision {
				at = s.Tokens
			}
		})
		if err != nil || at < 0 || f.Sides[0][0] == f.Sides[1][0] {
			t.Fatalf("%+v does not part at node %d: %v", f, decision.ID, err)
		}
		rests[side] = fmt.Sprint(word[at:])
		rests[side] = strings.NewReplacer("[", "", "]", "", " ", "").Replace(rests[side])
	}
	return rests
}

func agree(rests [2]string, k int) bool {
	return rests[0][:min(k, len(rests[0]))] == rests[1][:min(k, len(rests[1]))]
}

func TestAgainstTheDefinition(t *testing.T) {
	const depth = 3
	for text, g := range naive.Grammars(t, 3, 600, true) {
		r := analyze(g, ll.Limits{})
		for k := 1; k <= depth; k++ {
			var ids []int
			for _, d := range r.Decisions {
				if d.Verdict != ll.Finite || d.K > k {
					ids = append(ids, d.Node.ID)
				}
			}
			full, strong := naive.Conflicts(g, k)
			if !slices.Equal(ids, full) || r.Verdict == ll.Unknown {
				t.Fatalf("not LL(%d): got %v (%v), want %v in\n%s", k, ids, r.Verdict, full, text)
			}
			if r.Verdict == ll.Finite && (strong == nil) != (r.StrongK >= 0 && r.StrongK <= k) {
				t.Fatalf("strong k is not %d in\n%s", r.StrongK, text)
			}
		}
		for _, d := range r.Decisions {
			var shown []int
			for _, w := range d.Witnesses {
				if shown = append(shown, w.Sides[0][0], w.Sides[1][0]); !agree(replay(t, d.Node, w.Fork), w.K) {
					t.Fatalf("a witness for k = %d is false in\n%s", w.K, text)
				}
			}
			if slices.Sort(shown); !slices.Equal(slices.Compact(shown), d.Branches) || d.Verdict == ll.Finite && d.Witnesses[0].K != d.K-1 {
				t.Fatalf("the witnesses show %v of the branches %v in\n%s", shown, d.Branches, text)
			}
			for n := 0; d.Verdict == ll.Never && n < 30; n += 1 + n {
				if rests := replay(t, d.Node, d.Proof.At(n)); !agree(rests, n) || d.Reason == ll.Ambiguous && rests[0] != rests[1] {
					t.Fatalf("a proof fails for n = %d in\n%s", n, text)
				}
			}
		}
	}
}

func TestLookaheadSets(t *testing.T) {
	for text, g := range naive.Grammars(t, 4, 200, true) {
		useful := sets.Of(g).Useful()
		l, first := ll.NewLookahead(useful, 2), naive.First(g, 2)
		_, strong := naive.Conflicts(g, 2)
		follow := l.Follow()
		for _, n := range g.Nodes {
			got := naive.Words{}
			for word := range l.Store.All(l.First(n)) {
				got[naive.Spell(g, word)] = true
			}
			clashes := n.Op.IsDecision() && useful.Reached(n) && l.Store.Count(l.Contested(n, follow[n.Rule.Index])) > 0
			if !slices.Equal(got.Sorted(), first[n.ID].Sorted()) || clashes != slices.Contains(strong, n.ID) {
				t.Fatalf("node %d has FIRST₂ %q and clashes=%v in\n%s", n.ID, got.Sorted(), clashes, text)
			}
		}
	}
}

func BenchmarkAnalyze(b *testing.B) {
	var grammars []*grammar.Grammar
	for _, g := range naive.Grammars(b, 5, 100, true) {
		grammars = append(grammars, g)
	}
	for b.Loop() {
		for _, g := range grammars {
			analyze(g, ll.Limits{})
		}
	}
}
