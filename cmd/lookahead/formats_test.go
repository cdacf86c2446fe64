package main

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"lookahead/render"
)

// formatsTerminals each mean something in one of the formats.
var formatsTerminals = []string{
	"a|b", "<blink>", "</script>", "$x$", `\undefined`, "}{", "50%", `"q"`, "it's", "&amp;", "-->", "```", "*e*", "[x](y)", `\N`, "#1", "^^M", "]]>", `\`,
}

const formatsTitle = "a|b `c` <blink>x</blink> $y$ \\undefined {w} 100% \"q\" it's *e* _f_ &amp; ... -- :smile: ~~s~~ #"

// formatsGrammar writes a grammar with a conflict, and with that text in its
// title, its symbols and an example.
func formatsGrammar(t *testing.T) string {
	t.Helper()
	var quoted []string
	for _, name := range formatsTerminals {
		quote := map[bool]string{true: `"`, false: "'"}[strings.Contains(name, "'")]
		quoted = append(quoted, quote+name+quote)
	}
	return outputWrite(t, filepath.Join(t.TempDir(), "g.ebnf"), "// @title "+formatsTitle+"\n// @example a|b "+strings.Join(formatsTerminals, " ")+
		"\nS ::= 'a|b' A_b' | 'a|b' '$x$'? | ε\nA_b' ::= "+strings.Join(quoted, " ")+" Имя\nИмя ::= 'é'*\n")
}

func formatsRead(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func formatsGlob(t *testing.T, parts ...string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(parts...))
	if len(paths) == 0 {
		t.Fatalf("no file matches %q: %v", parts, err)
	}
	return paths
}

// formatsElements returns the text of each element of a page, by its tag.
func formatsElements(t *testing.T, page string) map[string][]string {
	t.Helper()
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		t.Fatal(err)
	}
	elements := map[string][]string{}
	for n := range root.Descendants() {
		if n.Type != html.ElementNode {
			continue
		}
		var text strings.Builder
		for inner := range n.Descendants() {
			if inner.Type == html.TextNode {
				text.WriteString(inner.Data)
			}
		}
		elements[n.Data] = append(elements[n.Data], strings.TrimSpace(text.String()))
	}
	return elements
}

// formatsHasAll checks that each terminal is the whole of one of some texts.
func formatsHasAll(t *testing.T, what string, texts []string) {
	t.Helper()
	for _, name := range formatsTerminals {
		if !slices.Contains(texts, name) {
			t.Errorf("no %s reads %s", what, name)
		}
	}
}

func formatsCheckPage(t *testing.T, page string) map[string][]string {
	t.Helper()
	elements := formatsElements(t, page)
	if got := elements["h1"]; !slices.Equal(got, []string{formatsTitle}) {
		t.Errorf("the title:\ngot  %s\nwant [%s]", got, formatsTitle)
	}
	formatsHasAll(t, "cell", elements["td"])
	if elements["blink"] != nil || slices.Contains(elements["em"], "e") || slices.Contains(elements["a"], "x") || strings.Contains(page, `class="math`) {
		t.Error("a symbol has become markup")
	}
	return elements
}

func TestMarkdownKeepsText(t *testing.T) {
	t.Parallel()
	pandoc, folder := outputTool(t, "pandoc"), t.TempDir()
	outputOf(t, "report", formatsGrammar(t), "--sections", "all", "-o", folder)
	for _, dialect := range []string{"gfm", "markdown-smart"} {
		t.Run(dialect, func(t *testing.T) {
			formatsCheckPage(t, outputExec(t, folder, pandoc, "--from", dialect, "--to", "html", "--wrap", "none", "--no-highlight", "g.md"))
		})
	}
}

func TestHTMLKeepsText(t *testing.T) {
	t.Parallel()
	elements := formatsCheckPage(t, outputOf(t, "report", formatsGrammar(t), "--sections", "all", "--format", "html", "--method", "table"))
	formatsHasAll(t, "label of a picture", elements["text"])
	if len(elements["script"]) != 1 {
		t.Errorf("the page has %d scripts", len(elements["script"]))
	}
}

// formatsLabels returns the texts of a picture, which has to be well-formed XML.
func formatsLabels(t *testing.T, path string) (labels []string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(formatsRead(t, path)))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return labels
		} else if err != nil {
			t.Fatalf("%s: %v", filepath.Base(path), err)
		}
		if text, ok := token.(xml.CharData); ok {
			labels = append(labels, string(text))
		}
	}
}

// The trees and graphs are drawn from the DOT text, so they vouch for it too.
func TestPicturesKeepText(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	outputOf(t, "report", formatsGrammar(t), "--sections", "all", "-o", folder)
	for _, path := range formatsGlob(t, folder, "g", "*.svg") {
		if len(formatsLabels(t, path)) == 0 {
			t.Errorf("%s has no text", filepath.Base(path))
		}
	}
	formatsHasAll(t, "leaf", formatsLabels(t, filepath.Join(folder, "g", "example-1.svg")))
	formatsHasAll(t, "box of the railroad", formatsLabels(t, formatsGlob(t, folder, "g", "rule-2-*.svg")[0]))
}

func TestMermaidKeepsText(t *testing.T) {
	t.Parallel()
	const label = `"((?:[\pL\pN ]|[^\x00-\x7f]|#\d+;|<br>)*) "`
	statement := regexp.MustCompile(`^(?:flowchart (?:TD|LR)|n\d+[(\[]` + label + `[)\]]|n\d+ (?:-->|---|==>)(?:\|` + label + `\|)? n\d+|subgraph g\d+ \[` + label + `\]|n\d+|end|style n\d+ \S+)$`)
	code := regexp.MustCompile(`#\d+;`)
	report := outputOf(t, "report", formatsGrammar(t), "--sections", "all", "--diagrams", "mermaid")
	var labels []string
	for _, chart := range regexp.MustCompile("(?s)```mermaid\n(.*?)\n```").FindAllStringSubmatch(report, -1) {
		for line := range strings.Lines(chart[1]) {
			m := statement.FindStringSubmatch(strings.TrimSpace(line))
			if m == nil {
				t.Fatalf("a mark stands bare in %s", line)
			}
			labels = append(labels, code.ReplaceAllStringFunc(m[1], func(c string) string { return html.UnescapeString("&" + c) }))
		}
	}
	formatsHasAll(t, "node", labels)
}

func TestLaTeXCompiles(t *testing.T) {
	t.Parallel()
	pdflatex, path := outputTool(t, "pdflatex"), formatsGrammar(t)
	folder := filepath.Dir(path)
	outputOf(t, "report", path, "--sections", "all", "--format", "latex", "-o", folder)
	outputOf(t, "handout", outputWrite(t, filepath.Join(folder, "paper.yaml"), "title: "+strconv.Quote(formatsTitle)+"\ntext: "+strconv.Quote(formatsTitle)+`
grammar: g.ebnf
questions:
  - {id: 1, ask: follow, points: 1}
  - {id: 2, ask: first, points: 1}
  - {id: 3, ask: derivation, input: "a|b $x$", points: 1}
`), "--format", "latex", "-o", folder)
	for _, name := range []string{"g", "questions", "solutions"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			outputExec(t, folder, pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name+".tex")
			if lost := regexp.MustCompile(`Missing character.*`).FindString(formatsRead(t, filepath.Join(folder, name+".log"))); lost != "" {
				t.Error(lost)
			}
			text := outputExec(t, folder, outputTool(t, "pdftotext"), "-l", "2", name+".pdf", "-")
			for _, terminal := range formatsTerminals {
				if !strings.Contains(text, terminal) {
					t.Errorf("the PDF does not show %s", terminal)
				}
			}
		})
	}
}

func TestEmittedGrammarsReadBack(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	outputOf(t, "samples", folder)
	paths := slices.Concat(formatsGlob(t, folder, "*.yaml"), formatsGlob(t, folder, "*.ebnf"), []string{formatsGrammar(t)})
	for name, text := range map[string]string{
		"names.ebnf":     strings.Replace(generatedAwkward, " | #xFEFF", "", 1),
		"operators.ebnf": `S ::= '(' S ')' '*' | '[' S ']' | '{' '}' '+' | '|' | '?' | '->' | '::=' | ':' ';' | '//' | '#' | '%%' '.'`,
		"empty.ebnf":     `S ::= 'eps' | 'ε' S | 'λ' | 'empty' | '@' | ε`,
		"letters.ebnf":   `S ::= 'aSb' | 'a' S 'b' | 'ab'`,
		"words.ebnf":     "error ::= null 'true' | 'no'\nnull ::= '~' | '- x' rules\nrules ::= 'a: b' | '%token'",
		"angles.bnf":     `<a b> ::= <1st> "x" | ""` + "\n" + `<1st> ::= "<" <a b> ">"`,
		"start.ebnf":     "// @start B\nA ::= 'a'\nB ::= A B | '$'",
	} {
		paths = append(paths, outputWrite(t, filepath.Join(folder, name), text))
	}
	extensions := map[string]string{"yaml": ".yaml", "ebnf": ".ebnf", "textbook": ".txt", "bnf": ".bnf", "yacc": ".y"}
	for _, path := range paths {
		for _, notation := range render.EmitNames() {
			t.Run(filepath.Base(path)+"/"+notation, func(t *testing.T) {
				text := outputOf(t, "transform", path, "--emit", notation)
				back := outputWrite(t, filepath.Join(t.TempDir(), "back"+extensions[notation]), text)
				if verdict, _ := outputRun(t, []status{statusYes, statusNo, statusUndecided}, "compare", path, back, "--format", "json"); !strings.Contains(verdict, `"equal"`) {
					t.Errorf("not proved equal: %s\n%s", verdict, text)
				}
			})
		}
	}
}

func TestEmittedYaccSuitsBison(t *testing.T) {
	t.Parallel()
	bison, folder := outputTool(t, "bison"), t.TempDir()
	for _, path := range []string{formatsGrammar(t), outputWrite(t, filepath.Join(folder, "names.ebnf"), generatedAwkward)} {
		outputExec(t, folder, bison, outputWrite(t, filepath.Join(folder, "g.y"), outputOf(t, "transform", path, "--emit", "yacc")))
	}
}

func TestEmitSaysWhatIsLost(t *testing.T) {
	for _, c := range []struct{ grammar, rule, warning string }{
		{"S ::= [a-z] '0'", `S : "[a-z]" '0' ;`, "no character classes"},
		{"S ::= 'a' #xD #xA", `S : 'a' "\r" "\n" ;`, "cannot spell every symbol"},
		{"S' ::= 'a'", "S_p : 'a' ;", "S' is S_p"},
	} {
		out, notes := outputRun(t, []status{statusYes}, "transform", outputWrite(t, filepath.Join(t.TempDir(), "g.ebnf"), c.grammar), "--emit", "yacc")
		if !strings.Contains(out, c.rule) || !strings.Contains(notes, c.warning) {
			t.Errorf("%s: printed %q and said %q", c.grammar, out, notes)
		}
	}
}
