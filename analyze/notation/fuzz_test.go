package notation

import (
	"testing"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// fuzz holds a reader to its promises: a grammar or an error, never both, and
// no place outside the file. The samples in its notation are the seeds.
func fuzz(f *testing.F, notation string) {
	f.Helper()
	for _, s := range samples(f) {
		if notation == "" || detect(s.name, s.text) == notation {
			f.Add([]byte(s.text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, diagnostics := Read("input", data, Options{Notation: notation})
		if (g == nil) != source.Failed(diagnostics) {
			t.Fatalf("grammar %v with diagnostics %v", g, diagnostics)
		}
		inside := func(file *source.File, span source.Span) {
			if span.Start < 0 || span.End < span.Start || span.End > len(file.Text) {
				t.Fatalf("span %v is not inside the %d bytes of the file", span, len(file.Text))
			}
		}
		for _, d := range diagnostics {
			for _, label := range d.Labels {
				inside(d.File, label.Span)
			}
		}
		if g == nil {
			return
		}
		for _, r := range g.Rules {
			inside(g.File, r.Span)
		}
		for _, n := range g.Nodes {
			inside(g.File, n.Expr.Span)
			if n.Op > grammar.Plus || n.Op == grammar.Term && (n.Expr.Name == "" || g.Rule(n.Expr.Name) != nil) {
				t.Fatalf("the symbol %q is not resolved", n.Expr.Name)
			}
		}
	})
}

func FuzzDetect(f *testing.F)   { fuzz(f, "") }
func FuzzTextbook(f *testing.F) { fuzz(f, "textbook") }
func FuzzBNF(f *testing.F)      { fuzz(f, "bnf") }
func FuzzEBNF(f *testing.F)     { fuzz(f, "ebnf") }
func FuzzABNF(f *testing.F)     { fuzz(f, "abnf") }
func FuzzYacc(f *testing.F)     { fuzz(f, "yacc") }
func FuzzANTLR(f *testing.F)    { fuzz(f, "antlr") }
func FuzzYAML(f *testing.F)     { fuzz(f, "yaml") }
func FuzzMarkdown(f *testing.F) { fuzz(f, "markdown") }
func FuzzHTML(f *testing.F)     { fuzz(f, "html") }
