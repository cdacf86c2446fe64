package lr_test

import (
	"fmt"
	"slices"
	"testing"

	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/lr"
	"lookahead/analyze/sets"
)

func analyze(g *grammar.Grammar) *lr.Analysis { return lr.Analyze(sets.Of(g).Useful()) }

func TestLeastClass(t *testing.T) {
	for text, want := range map[string]string{
		"S -> ( S ) | x": "LR(0)",
		"E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id":              "SLR(1)",
		"S -> 'a'* 'b' | 'a'* 'c' | 'x'? 'y' | 'x' 'z'":                "LR(0)",
		"S -> L = R | R\nL -> * R | id\nR -> L":                        "LALR(1)",
		"S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c":           "LR(1)",
		"S -> a X | E b | F c\nX -> E c | F b\nE -> A\nF -> A\nA -> ε": "LR(1)",
		"E -> E + E | x": "none",
	} {
		a, got := analyze(naive.Read(t, text)), "none"
		for class := lr.LR1; class >= lr.LR0; class-- {
			if is, _ := a.Is(class); is {
				got = class.String()
			}
		}
		if got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
	}
}

func TestPrecedence(t *testing.T) {
	const rules = "%%\ne : e '+' e | e '*' e | '-' e %prec NEG | 'n' ;"
	for declarations, want := range map[string]string{
		"%token NEG\n":                            "6 0",
		"%left '+'\n":                             "5 0",
		"%left '+'\n%left '*'\n%right NEG\n":      "0 0",
		"%nonassoc '+' '*' NEG\n":                 "0 0",
		"%precedence '+'\n%left '*'\n%left NEG\n": "1 0",
	} {
		_, conflicts := analyze(naive.Read(t, declarations+rules)).Conflicts(lr.LALR1)
		if sr, rr := lr.Count(conflicts); fmt.Sprint(sr, rr) != want {
			t.Errorf("%q: %d shift/reduce and %d reduce/reduce, want %s", declarations, sr, rr, want)
		}
	}
}

// The canonical automaton is the definition of both LR(1) and LALR(1).
func TestAgainstTheCanonicalAutomaton(t *testing.T) {
	for text, g := range naive.Grammars(t, 6, 500, true) {
		a := analyze(g)
		canonical, lalr := a.Table(lr.LR1), a.Table(lr.LALR1)
		if is, known := a.Is(lr.LR1); !known || is != (canonical.Conflicts() == nil) {
			t.Fatalf("LR(1) is not %v for\n%s", is, text)
		}
		for state, group := range a.Merges() {
			for token := range g.End() + 1 {
				var merged []int32
				for _, member := range group {
					merged = canonical.Actions(member, token, merged)
				}
				if slices.Sort(merged); !slices.Equal(slices.Compact(merged), lalr.Actions(int32(state), token, nil)) {
					t.Fatalf("state %d is not the merger of %v in\n%s", state, group, text)
				}
			}
		}
	}
}

func TestEvidence(t *testing.T) {
	ambiguities := 0
	for text, g := range naive.Grammars(t, 7, 200, true) {
		a := analyze(g)
		_, conflicts := a.Conflicts(lr.LALR1)
		for _, c := range conflicts[:min(len(conflicts), 8)] {
			evidence := a.Evidence(c)
			if len(evidence.Examples) != len(c.Actions) {
				t.Fatalf("%d sentences for %d actions in\n%s", len(evidence.Examples), len(c.Actions), text)
			}
			for _, e := range evidence.Examples {
				if word, err := e.Derivation.Replay(nil); err != nil || !slices.Equal(word, e.Sentence) || append(word, g.End())[e.At] != c.Token {
					t.Fatalf("%v does not show the conflict on %s (%v) in\n%s", g.Names(e.Sentence), g.Terminals[c.Token], err, text)
				}
			}
			if two := evidence.Ambiguity; two != nil {
				if ambiguities++; !slices.Equal(two[0].Sentence(), two[1].Sentence()) || slices.Equal(two[0].Choices, two[1].Choices) {
					t.Fatalf("a false ambiguity in\n%s", text)
				}
			}
		}
	}
	if ambiguities == 0 {
		t.Error("no ambiguity was found")
	}
}

func BenchmarkLALR(b *testing.B) {
	useful := sets.Of(naive.Read(b, naive.Large(2000))).Useful()
	for b.Loop() {
		lr.Analyze(useful).Conflicts(lr.LALR1)
	}
}

func TestTally(t *testing.T) {
	for text, g := range naive.Grammars(t, 5, 100, true) {
		for class := range lr.LR1 {
			table := lr.Analyze(sets.Of(g).Useful()).Table(class)
			shifts, reductions := table.Tally()
			if s, r := lr.Count(table.Conflicts()); s != shifts || r != reductions {
				t.Fatalf("%s: got %d and %d, want %d and %d for\n%s", class, shifts, reductions, s, r, text)
			}
		}
	}
}
