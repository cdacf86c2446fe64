package analyze_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/internal/naive"
	"lookahead/analyze/ll"
	"lookahead/analyze/parse"
)

func facts(t testing.TB, text string) *analyze.Facts {
	return analyze.New(naive.Read(t, text), ll.Limits{})
}

func split(t testing.TB, f *analyze.Facts, text string) derive.Word {
	t.Helper()
	word, err := f.Splitter().Split(text)
	if err != nil {
		t.Fatal(err)
	}
	return word
}

// Every method that fits accepts just the language, and finds the first error
// at its place, with exactly the tokens that could have come.
func TestMethodsAgainstTheLanguage(t *testing.T) {
	const length = 3
	used := map[string]int{}
	for text, g := range naive.Grammars(t, 8, 150, true) {
		f, language, prefixes := analyze.New(g, ll.Limits{}), naive.Language(g, length), naive.Words{}
		for word := range naive.First(g, length+1)[g.Starts[0].Root.ID] {
			for i := range len(word) + 1 {
				prefixes[word[:i]] = true
			}
		}
		for _, input := range naive.Inputs(g, length) {
			spelt, at := naive.Spell(g, input), 0
			for at < len(input) && prefixes[spelt[:at+1]] {
				at++
			}
			var expected []grammar.Terminal
			for token := range g.End() + 1 {
				if prefixes[spelt[:at]+g.Terminals[token]] || token == g.End() && language[spelt[:at]] {
					expected = append(expected, token)
				}
			}
			for _, method := range []analyze.Method{analyze.Table, analyze.Backtrack, analyze.LR, analyze.General} {
				run, err := f.Parse(input, analyze.Parsing{Method: method})
				if _, unfit := errors.AsType[*analyze.Misfit](err); unfit || errors.Is(err, parse.ErrLimit) {
					continue
				}
				used[string(method)]++
				switch {
				case run.Accepted() != language[spelt]:
					t.Fatalf("%s on %q: accepted is %v for\n%s", method, spelt, run.Accepted(), text)
				case run.Accepted() && !slices.Equal(run.Derivations[len(run.Derivations)-1].Sentence(), input):
					t.Fatalf("%s on %q: the derivation is another sentence's for\n%s", method, spelt, text)
				case !run.Accepted() && (run.Errors[0].At != at || !slices.Equal(run.Errors[0].Expected.Members(), expected)):
					t.Fatalf("%s on %q: error at %d expecting %v, want %d and %v for\n%s", method, spelt, run.Errors[0].At, run.Errors[0].Expected.Members(), at, expected, text)
				}
			}
		}
	}
	if len(used) != 4 {
		t.Errorf("the methods that ran are %v", used)
	}
}

// Settling and recovering end on any grammar, and accept no non-sentence.
func TestResolveAndRecoverEnd(t *testing.T) {
	for text, g := range naive.Grammars(t, 9, 150, true) {
		f, language := analyze.New(g, ll.Limits{}), naive.Language(g, 3)
		if len(f.Health().LeftRecursive) > 0 {
			continue
		}
		for _, input := range naive.Inputs(g, 3) {
			run, err := f.Parse(input, analyze.Parsing{Method: analyze.Table, Resolve: true, Options: parse.Options{Recover: true}})
			if sentence := language[naive.Spell(g, input)]; err != nil || (run.Accepted() || run.Lost) != sentence {
				t.Fatalf("%v: %v, for\n%s", g.Names(input), err, text)
			}
		}
	}
}

func TestRecoveryReportsEachErrorOnce(t *testing.T) {
	f := facts(t, "P -> S ; P | ε\nS -> id = E\nE -> id | ( E )")
	for _, method := range []analyze.Method{analyze.Table, analyze.LR} {
		run, _ := f.Parse(split(t, f, "id = = id ; id = id ; id = ( id ; id = id ;"), analyze.Parsing{Method: method, Options: parse.Options{Recover: true}})
		var places []int
		for _, e := range run.Errors {
			places = append(places, e.At)
		}
		if !slices.Equal(places, []int{2, 13}) {
			t.Errorf("%s finds errors at %v", method, places)
		}
	}
}

func TestMisfitNamesAMethodThatFits(t *testing.T) {
	for _, c := range []struct {
		grammar         string
		method, instead analyze.Method
	}{
		{"E -> E + x | x", analyze.Table, analyze.LR},
		{"E -> E + x | x", analyze.Backtrack, analyze.LR},
		{"E -> E + E | x", analyze.ShiftReduce, analyze.General},
		{"S -> A a b | B a c\nA -> ε\nB -> ε", analyze.LR, analyze.Table},
	} {
		_, err := facts(t, c.grammar).Parse(nil, analyze.Parsing{Method: c.method})
		if m, ok := errors.AsType[*analyze.Misfit](err); !ok || m.Instead != c.instead {
			t.Errorf("%s on %q: got %+v, want %s instead", c.method, c.grammar, err, c.instead)
		}
	}
}

func TestSplit(t *testing.T) {
	f := facts(t, "S -> 'id' | 'i' 'dx' | '<' | '<=' | '=' | [0-9]")
	for text, want := range map[string]string{
		"id<=id": "[id <= id]", "idx": "[i dx]", "< =": "[< =]", "'<' 7 $": "[< [0-9]]", "ε": "[]", "": "[]",
		"id ? id": `"?", token 2 of the input, is no terminal of the grammar`,
	} {
		word, err := f.Splitter().Split(text)
		got := fmt.Sprint(f.G.Names(word))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAbstractTreeAssociatesToTheLeft(t *testing.T) {
	f := facts(t, "E -> T ( '-' T )*\nT -> 'n' | '(' E ')' | '[' 'n' ( ',' 'n' )* ']'")
	structural := split(t, f, "( ) [ ] ,")
	for input, want := range map[string]string{"n-n-n": "((n-n)-n)", "n-(n-n)": "(n-(n-n))", "((n))": "n", "[n,n,n]": "(nnn)"} {
		run, _ := f.Parse(split(t, f, input), analyze.Parsing{})
		got := ""
		run.Derivations[0].Tree().Abstract(func(t grammar.Terminal) bool { return slices.Contains(structural, t) }).Walk(func(n *derive.Tree) {
			if n.Rule == nil {
				got += f.G.Terminals[n.Token]
			} else {
				got += "("
			}
		}, func(n *derive.Tree) {
			if n.Rule != nil {
				got += ")"
			}
		})
		if got != want {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}
}

func TestSentences(t *testing.T) {
	for text, g := range naive.Grammars(t, 10, 150, true) {
		f := analyze.New(g, ll.Limits{})
		shortest, _ := f.ShortestSentences(3)
		if longest := len(shortest[len(shortest)-1]); longest <= 5 {
			shorter := len(naive.Language(g, max(0, longest-1)))
			if !naive.Language(g, longest)[naive.Spell(g, shortest[0])] || longest > 0 && shorter >= len(shortest) {
				t.Fatalf("%v are not the shortest sentences of\n%s", shortest, text)
			}
		}
		cover, missing := f.Shortest().Cover(1000)
		taken := map[*grammar.Node]bool{}
		for _, d := range cover {
			_, _ = d.Replay(func(s derive.Step) { taken[s.Node] = true })
		}
		for _, n := range g.Nodes {
			if len(cover) > 0 && taken[n] != f.Useful().Reached(n) || missing > 0 {
				t.Fatalf("the cover misses node %d of\n%s", n.ID, text)
			}
		}
	}
}

func BenchmarkParse(b *testing.B) {
	const depth = 100_000
	f := facts(b, "E -> T X\nX -> + E | ε\nT -> ( E ) | id")
	input := split(b, f, strings.Repeat("(id+", depth)+"id"+strings.Repeat(")", depth))
	for _, method := range []analyze.Method{analyze.Table, analyze.LR} {
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				if run, err := f.Parse(input, analyze.Parsing{Method: method}); err != nil || !run.Accepted() {
					b.Fatal("rejected")
				}
			}
		})
	}
}
