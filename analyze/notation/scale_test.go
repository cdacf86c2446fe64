package notation

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"lookahead/analyze/source"
)

// repeated writes a format n times, with %[1]d as the count so far and %[2]d as the next.
func repeated(n int, format string) string {
	var b strings.Builder
	for i := range n {
		if strings.Contains(format, "%[") {
			fmt.Fprintf(&b, format, i, i+1)
		} else {
			b.WriteString(format)
		}
	}
	return b.String()
}

// shapes are files that grow in one direction: each is a start, a repeated middle and an end.
var shapes = [][4]string{
	{"rules.txt", "", "A%[1]d -> a A%[2]d | b\n", ""},
	{"compact.txt", "", "A%[1]d->aA%[2]d|b\n", ""},
	{"one-name.txt", "", "S -> a%[1]d S\n", ""},
	{"one-line.txt", "", "A%[1]d -> a A%[2]d; ", ""},
	{"bars.txt", "S -> a", " | b%[1]d S", ""},
	{"lines.txt", "S -> a\n", " | b%[1]d S // some more words\n", ""},
	{"run.txt", "S->", "aSb", ""},
	{"letters.txt", "S->", "ab", ""},
	{"hyphens.txt", "S -> a ", "a-", "b"},
	{"marks.txt", "S -> ", "+-", ""},
	{"primes.txt", "S -> aS", "''''", ""},
	{"quoted.txt", "S -> 'a' ", "<>", ""},
	{"rules.tex", "", "$A_{%[1]d} \\to a A_{%[2]d} \\mid \\epsilon$ \\\\\n", ""},
	{"rules.bnf", "", "<r %[1]d> ::= a <r %[2]d> | b\n", ""},
	{"rules.ebnf", "", "r%[1]d = 'a', { r%[2]d } | [ 'b' ] ;\n", ""},
	{"w3c.ebnf", "", "[%[1]d] r%[1]d ::= [a-z] r%[2]d* | 'b'\n", ""},
	{"one-line.ebnf", "", "r%[1]d = 'a' r%[2]d ; ", ""},
	{"bars.ebnf", "s = 'a'", " | 'b%[1]d' s", ";"},
	{"words.ebnf", "s = ", "word ", ", 'a' ;"},
	{"title.ebnf", "", "word ", "\ns = 'a' ;"},
	{"commas.ebnf", "s = 'a'", " ('b' 'c',)", ";"},
	{"differences.ebnf", "s = [a-z]", " - 'b'", ";"},
	{"rules.abnf", "", "r%[1]d = \"a\" *r%[2]d / DIGIT\n", ""},
	{"rules.y", "%%\n", "r%[1]d : 'a' { f(); } r%[2]d | B ;\n", ""},
	{"code.y", "%%\ns : A { ", "\\' 1' ", "} ;"},
	{"rules.g4", "grammar G;\n", "r%[1]d : 'a' r%[2]d* | B ;\n", ""},
	{"rules.yaml", "rules:\n", "  A%[1]d: a A%[2]d | b\n", ""},
	{"flow.yaml", "rules:\n  S: [a", ", b%[1]d S", "]"},
	{"block.yaml", "rules: |\n", "  A%[1]d -> a A%[2]d | b\n", ""},
	{"blocks.md", "", "```ebnf\nr%[1]d = 'a' r%[2]d ;\n```\n\n", ""},
	{"blocks.html", "", "<pre>r%[1]d = 'a' r%[2]d ;</pre>\n", ""},
}

// cost returns the shortest time of a few readings, and the bytes that one allocates.
func cost(t *testing.T, name, text string, tries int) (time.Duration, uint64, []source.Diagnostic) {
	t.Helper()
	var before, after runtime.MemStats
	var diagnostics []source.Diagnostic
	data, best := []byte(text), time.Hour
	for range tries {
		runtime.ReadMemStats(&before)
		began := time.Now()
		_, diagnostics = Read(name, data, Options{})
		best = min(best, time.Since(began))
		runtime.ReadMemStats(&after)
	}
	return best, after.TotalAlloc - before.TotalAlloc, diagnostics
}

// Sixteen times the text may cost four times as much for each byte, which
// leaves room for a busy machine but not for quadratic work.
func TestReadingIsLinear(t *testing.T) {
	const small, factor = 100, 16
	for _, shape := range shapes {
		t.Run(shape[0], func(t *testing.T) {
			text := func(n int) string { return shape[1] + repeated(n, shape[2]) + shape[3] }
			short, _, _ := cost(t, shape[0], text(small), 2)
			limit := 4*factor*short + 20*time.Millisecond
			long, _, diagnostics := cost(t, shape[0], text(factor*small), 1)
			if source.Failed(diagnostics) {
				t.Fatal(diagnostics[0].Error())
			}
			if long > limit {
				if long, _, _ = cost(t, shape[0], text(factor*small), 10); long > limit {
					t.Errorf("%d parts take %v, but %d take %v", small, short, factor*small, long)
				}
			}
		})
	}
}

func TestLimits(t *testing.T) {
	for name, text := range map[string]string{
		"size.txt":      strings.Repeat("a", source.MaxSize+1),
		"depth.ebnf":    "s = " + strings.Repeat("(", 100_000) + "'a' ;",
		"postfix.ebnf":  "s = 'a'" + strings.Repeat("?", 1000) + " ;",
		"count.abnf":    `s = 1001"a"`,
		"product.abnf":  `s = 1000(1000(1000"a"))`,
		"depth.txt":     "S -> " + strings.Repeat("(", 1000) + "a" + strings.Repeat(")*", 1000),
		"in-a-block.md": "```ebnf\ns = " + strings.Repeat("[", 1000) + "'a' ;\n```\n",
	} {
		_, allocated, diagnostics := cost(t, name, text, 1)
		if len(diagnostics) != 1 || diagnostics[0].Severity != source.Error || diagnostics[0].Code != "limit" {
			t.Errorf("%s: got %v, want one error about a limit", name, diagnostics)
		}
		if allocated > 64<<20 {
			t.Errorf("%s: the refusal allocated %d MiB", name, allocated>>20)
		}
	}
}

func BenchmarkReadEBNF(b *testing.B) {
	data := []byte(repeated(20_000, "r%[1]d = 'begin', { r%[2]d, ( ',' | ';' ) }, [ 'end' ] | name ; (* rule %[1]d *)\n"))
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if g, diagnostics := Read("large.ebnf", data, Options{}); g == nil {
			b.Fatal(diagnostics)
		}
	}
}
