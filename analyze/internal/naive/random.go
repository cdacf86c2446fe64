// Package naive serves the tests: it makes small random grammars, and computes
// the definitions the slow, obvious way, sharing no code with the analyses.
package naive

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"strings"
	"testing"

	"lookahead/analyze/grammar"
	"lookahead/analyze/notation"
)

// Read reads a grammar that has to be valid.
func Read(t testing.TB, text string) *grammar.Grammar {
	t.Helper()
	g, diagnostics := notation.Read("g.txt", []byte(text), notation.Options{})
	if g == nil {
		t.Fatalf("cannot read %q: %v", text, diagnostics)
	}
	return g
}

// Grammars yields n random grammars, each with its text. Their start symbols
// are productive; other rules may be useless. If regular is set, some have
// groups, options and loops.
func Grammars(t testing.TB, seed uint64, n int, regular bool) iter.Seq2[string, *grammar.Grammar] {
	return func(yield func(string, *grammar.Grammar) bool) {
		random := rand.New(rand.NewPCG(seed, 0))
		for n > 0 {
			text := draw(random, regular && random.IntN(2) == 0)
			g := Read(t, text)
			if !Derives(g, true)[g.Starts[0].Root.ID] || g.End() == 0 {
				continue
			}
			if n--; !yield(text, g) {
				return
			}
		}
	}
}

func draw(random *rand.Rand, regular bool) string {
	names, letters := "SABCD"[:1+random.IntN(5)], "abcd"[:2+random.IntN(3)]
	backward, guarded := random.IntN(2) == 0, 4+random.IntN(6)
	var choice func(rule, depth int) string
	part := func(rule, depth, terminals int) string {
		callable := names[rule+1:]
		if backward || random.IntN(8) == 0 {
			callable = names
		}
		switch {
		case regular && depth < 2 && random.IntN(5) == 0:
			return "( " + choice(rule, depth+1) + " )" + []string{"", "?", "*", "+"}[random.IntN(4)]
		case random.IntN(10) < terminals || callable == "":
			return fmt.Sprintf("'%c'", letters[random.IntN(len(letters))])
		}
		return string(callable[random.IntN(len(callable))])
	}
	choice = func(rule, depth int) string {
		alternatives := make([]string, 1+random.IntN(3-min(depth, 1)))
		for i := range alternatives {
			parts := []string{"ε"}
			for j := range (1 + random.IntN(8)) / 2 {
				parts = append(parts[:j], part(rule, depth, max(5, guarded*(1-j))))
			}
			alternatives[i] = strings.Join(parts, " ")
		}
		return strings.Join(alternatives, " | ")
	}
	var text strings.Builder
	for rule, name := range names {
		fmt.Fprintf(&text, "%c ::= %s ;\n", name, choice(rule, 0))
	}
	return text.String()
}

// Large returns an LL(1) grammar that is one long chain of rules, with loops, options and back references.
func Large(rules int) string {
	var text strings.Builder
	for i := range rules {
		next := fmt.Sprint("R", i+1)
		if i+1 == rules {
			next = `"last"`
		}
		fmt.Fprintf(&text, "R%d = \"a%d\" { \",\" R%d } \";\" %s | \"b%[2]d\" [ \"c\" R%[3]d ] \".\" .\n", i, i%100, i/2, next)
	}
	return text.String()
}
