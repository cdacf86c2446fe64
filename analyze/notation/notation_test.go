package notation

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// A sample is one case of a file in testdata, where it is written
//
//	=== file-name [option=value ...]
//	the text of the file
//	>>> rule ;; rule ;; note LINE CODE ;; error LINE CODE
type sample struct {
	name, text string
	opts       Options
	want       []string
}

func samples(tb testing.TB) []sample {
	tb.Helper()
	paths, _ := filepath.Glob("testdata/*.cases")
	var all []sample
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		for _, one := range strings.Split("\n"+string(data), "\n=== ")[1:] {
			header, rest, _ := strings.Cut(one, "\n")
			text, want, _ := strings.Cut(rest, ">>> ")
			words := strings.Fields(header)
			s := sample{name: words[0], text: text, want: strings.Split(strings.TrimSpace(want), " ;; ")}
			fields := map[string]*string{"notation": &s.opts.Notation, "epsilon": &s.opts.Epsilon, "brackets": &s.opts.Brackets, "split": &s.opts.Split}
			for _, option := range words[1:] {
				key, value, _ := strings.Cut(option, "=")
				*fields[key] = value
			}
			all = append(all, s)
		}
	}
	return all
}

// written spells a right side, with quotes only round terminals that would look like operators.
func written(e *grammar.Expr, within grammar.Op) string {
	var parts []string
	for _, sub := range e.Sub {
		parts = append(parts, written(sub, e.Op))
	}
	text := e.Name
	switch e.Op {
	case grammar.Eps:
		return "ε"
	case grammar.Term:
		if strings.ContainsAny(text, " \t\n") || len(text) == 1 && strings.Contains("()|*+?", text) {
			return "'" + strings.ReplaceAll(text, "\n", `\n`) + "'"
		}
	case grammar.Seq:
		text = strings.Join(parts, " ")
	case grammar.Alt:
		text = strings.Join(parts, " | ")
	case grammar.Opt, grammar.Star, grammar.Plus:
		return parts[0] + map[grammar.Op]string{grammar.Opt: "?", grammar.Star: "*", grammar.Plus: "+"}[e.Op]
	}
	if len(parts) > 0 && within != grammar.Eps && within != grammar.Alt {
		return "(" + text + ")"
	}
	return text
}

// outcome lists the rules, a start symbol other than the first rule, and the diagnostics.
func outcome(g *grammar.Grammar, diagnostics []source.Diagnostic) []string {
	var lines []string
	if g != nil {
		for _, r := range g.Rules {
			lines = append(lines, r.Name+" -> "+written(r.Body, grammar.Eps))
		}
		for _, r := range g.Starts {
			if r.Index > 0 {
				lines = append(lines, "start "+r.Name)
			}
		}
	}
	for _, d := range diagnostics {
		line, _ := d.File.Position(d.Span().Start)
		lines = append(lines, fmt.Sprintf("%s %d %s", d.Severity, line, d.Code))
	}
	return lines
}

func TestSamples(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			g, diagnostics := Read(s.name, []byte(s.text), s.opts)
			if got := outcome(g, diagnostics); !slices.Equal(got, s.want) {
				t.Errorf("\n got %s\nwant %s", strings.Join(got, " ;; "), strings.Join(s.want, " ;; "))
			}
		})
	}
}

func TestSamplesSavedOtherwise(t *testing.T) {
	utf16 := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	for way, save := range map[string]func(string) string{
		"CRLF":             func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16":           utf16,
		"no-break spaces":  func(text string) string { return strings.ReplaceAll(text, " ", "\u00a0") },
		"trailing blanks":  func(text string) string { return strings.ReplaceAll(text, "\n", "  \n") },
		"no last line end": func(text string) string { return strings.TrimSuffix(text, "\n") },
	} {
		for _, s := range samples(t) {
			if got := outcome(Read(s.name, []byte(save(s.text)), s.opts)); !slices.Equal(got, s.want) {
				t.Errorf("%s with %s:\n got %q\nwant %q", s.name, way, got, s.want)
			}
		}
	}
}

func TestSettings(t *testing.T) {
	for name, text := range map[string]string{
		"keys.yaml":      "title: Lists\nend: EOF\nepsilon: e\nrules:\n  L: x L | e\nexamples: [x x]\n",
		"directives.txt": "// @title Lists\n// @end EOF\n// @epsilon e\n// @example x x\nL -> x L | e\n",
	} {
		g, diagnostics := Read(name, []byte(text), Options{})
		if got := outcome(g, diagnostics); !slices.Equal(got, []string{"L -> x L | ε"}) {
			t.Fatalf("%s: got %q", name, got)
		}
		if g.Title != "Lists" || g.Terminals[g.End()] != "EOF" || len(g.Examples) != 1 || g.Examples[0].Text != "x x" {
			t.Errorf("%s: got title %q, terminals %q and examples %v", name, g.Title, g.Terminals, g.Examples)
		}
	}
}

func TestKnownSymbolsStayAsTheyAre(t *testing.T) {
	got := outcome(Read("answer", []byte("S -> abS/#"), Options{Known: []string{"ab", "/", "#"}}))
	if want := []string{"S -> ab S / #"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSymbolsKeepTheirPlaces(t *testing.T) {
	for name, text := range map[string]string{
		"a.tex":  "$S \\to \\textbf{here} \\mid \\epsilon$",
		"a.md":   "# Größe\n\n> ```ebnf\n> s = here ;\n> ```\n",
		"a.html": "<pre class=ebnf>s = '&lt;' <b>here</b> .</pre>",
		"a.yaml": "rules:\n  S: \"'(' here\"\n",
	} {
		g, diagnostics := Read(name, []byte(text), Options{})
		if g == nil {
			t.Fatal(diagnostics)
		}
		i := slices.IndexFunc(g.Nodes, func(n *grammar.Node) bool { return n.Expr.Name == "here" })
		if i < 0 || g.File.Slice(g.Nodes[i].Expr.Span) != "here" {
			t.Errorf("%s: the symbol is not where it stands in the file", name)
		}
	}
}

func TestCarefullyTaggedDocument(t *testing.T) {
	text := `<pre class="grammar">Syntax = { Production } .</pre>` +
		repeated(carefulTags, `<pre class="ebnf">r%[1]d = "a" r%[2]d .</pre>`) +
		fmt.Sprintf(`<pre>x = y | z .</pre><pre>r%d = "b" .</pre>`, carefulTags)
	g, diagnostics := Read("spec.html", []byte(text), Options{})
	if g == nil || len(g.Rules) != carefulTags+1 || len(diagnostics) > 0 {
		t.Errorf("got %q, want only the tagged rules and the one that they use", outcome(g, diagnostics))
	}
}
