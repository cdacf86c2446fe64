package notation

import (
	"html"
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	nethtml "golang.org/x/net/html"

	"lookahead/analyze/grammar"
)

// A block is a piece of a document that may hold rules.
type block struct {
	excerpt
	tag string // the language that it is marked with
}

// grammarTags maps the marks of a grammar block to the notation they hint at.
var grammarTags = map[string]string{
	"ebnf": "ebnf", "wsn": "ebnf", "w3c": "ebnf", "pgen": "ebnf", "bnf": "bnf", "abnf": "abnf", "yacc": "yacc", "bison": "yacc",
	"antlr": "antlr", "antlr4": "antlr", "g4": "antlr", "grammar": "", "cfg": "", "syntax": "", "productions": "", "lookahead": "", "scrap": "",
}

var (
	neutralTags = []string{"", "text", "txt", "plain", "plaintext", "none", "math", "latex", "tex"}
	// What a region holds was written from the grammar, and is no part of it.
	regionMarker = regexp.MustCompile(`^\s*<!--\s*(/?)lookahead\b[:\s]`)
	entity       = regexp.MustCompile(`&#?\w+;`)
	blockHead    = regexp.MustCompile(`(?m)` + headPattern + `\s*(` + arrowSigns + `|\\to\b|\\rightarrow|::=|:=|=/?|:)`)
	blockRemarks = regexp.MustCompile(`(?s)/\*.*?\*/|\(\*.*?\*\)|(?m:^[ \t]*(?:#|//|;|%|grammar\s).*?$)`)
	terminated   = regexp.MustCompile(`(?m)[.;][ \t]*(?:(?:#|//).*)?$`)
)

func markdownBlocks(x excerpt) []block {
	var blocks []block
	data, generated := []byte(x.text), false
	_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(data)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering || n.Type() != ast.TypeBlock || n.Lines().Len() == 0 {
			return ast.WalkContinue, nil
		}
		var b block
		switch n := n.(type) {
		case *ast.HTMLBlock:
			if m := regionMarker.FindStringSubmatch(x.text[n.Lines().At(0).Start:]); m != nil {
				generated = m[1] == ""
			}
			return ast.WalkContinue, nil
		case *ast.FencedCodeBlock:
			b.tag, _, _ = strings.Cut(strings.ToLower(strings.Trim(string(n.Language(data)), "{.}")), ",")
		case *ast.CodeBlock:
		default:
			return ast.WalkContinue, nil
		}
		var lines splicer
		for i := range n.Lines().Len() {
			lines.copy(x.slice(n.Lines().At(i).Start, n.Lines().At(i).Stop))
		}
		if b.excerpt = lines.excerpt(); !generated {
			blocks = append(blocks, b)
		}
		return ast.WalkContinue, nil
	})
	return blocks
}

// htmlBlocks returns the preformatted blocks, and the table rows in which W3C
// documents set their rules.
func htmlBlocks(x excerpt) []block {
	var blocks []block
	var open *splicer
	element, tag := "", ""
	z := nethtml.NewTokenizer(strings.NewReader(x.text))
	for at := 0; ; {
		kind := z.Next()
		raw := x.slice(at, at+len(z.Raw()))
		at += len(raw.text)
		switch t := z.Token(); {
		case kind == nethtml.ErrorToken:
			return blocks
		case kind == nethtml.TextToken && open != nil:
			open.copy(raw.replace(entity, func(m []string) string { return strings.ReplaceAll(html.UnescapeString(m[0]), "\u00a0", " ") }))
		case kind == nethtml.EndTagToken && t.Data == element && open != nil:
			if b := (block{open.excerpt(), tag}); element == "pre" || strings.Contains(b.text, "::=") {
				blocks = append(blocks, b)
			}
			open = nil
		case kind == nethtml.StartTagToken && (t.Data == "pre" || t.Data == "tr" && open == nil):
			open, element, tag = &splicer{}, t.Data, htmlTag(t)
		case open == nil:
		case t.Data == "code" && kind == nethtml.StartTagToken && tag == "":
			tag = htmlTag(t)
		case t.Data == "br":
			open.put("\n ", raw.whole())
		case t.Data == "td":
			open.put(" ", raw.whole())
		}
	}
}

func htmlTag(t nethtml.Token) string {
	for _, a := range t.Attr {
		for _, class := range strings.Fields(strings.ToLower(a.Val)) {
			language, named := strings.CutPrefix(class, "language-")
			if _, known := grammarTags[language]; (a.Key == "class" || a.Key == "lang") && (known || named) {
				return language
			}
		}
	}
	return ""
}

// signOf returns the kind of defining sign that a block begins with, or "".
func (b block) signOf() string {
	text := strings.TrimLeft(blockRemarks.ReplaceAllString(b.text, ""), " \t\n")
	m := blockHead.FindStringSubmatchIndex(text)
	if m == nil || m[0] > 0 {
		return ""
	}
	switch sign := text[m[4]:m[5]]; {
	case sign == "::=":
		return sign
	case !strings.ContainsAny(sign[:1], ":=") || strings.HasSuffix(sign, ">"):
		return "→"
	case quotesTerminal(text) || strings.Contains(text, "|") || terminated.MatchString(text):
		return strings.TrimSuffix(sign, "/")
	}
	return ""
}

// grammarBlocks picks the blocks that are marked as grammar, and the unmarked
// ones that are written in the document's prevailing style.
func grammarBlocks(blocks []block) (chosen []block, hint string) {
	weight, ended, best := map[string]int{}, map[string]int{}, ""
	signs := make([]string, len(blocks))
	for i, b := range blocks {
		notation, tagged := grammarTags[b.tag]
		if !tagged && !slices.Contains(neutralTags, b.tag) {
			continue
		}
		if signs[i] = b.signOf(); notation != "" {
			hint = notation
		}
		if signs[i] == "" {
			continue
		}
		w := 1
		if tagged {
			w = len(blocks)
		}
		if weight[signs[i]] += w; terminated.MatchString(b.text) {
			ended[signs[i]] += w
		}
		if weight[signs[i]] > weight[best] {
			best = signs[i]
		}
	}
	for i, b := range blocks {
		_, tagged := grammarTags[b.tag]
		if tagged || best != "" && signs[i] == best && (2*ended[best] <= weight[best] || terminated.MatchString(b.text)) {
			chosen = append(chosen, b)
		}
	}
	return chosen, hint
}

// readBlocks reads the grammar of a document. If it has no grammar blocks,
// the rules may stand in its plain text.
func (r *reader) readBlocks(blocks []block, plain excerpt) {
	chosen, hint := grammarBlocks(blocks)
	if len(chosen) == 0 {
		if hasArrowRules(plain.text) {
			r.readLines(plain)
		}
		return
	}
	var all splicer
	for _, b := range chosen {
		all.copy(b.excerpt)
		all.put("\n\n", b.span(len(b.text)-1, len(b.text)-1))
	}
	x := all.excerpt()
	r.lenient = true
	r.read(detectRules(x.text, hint), x)
	r.lenient, r.info.Title = false, ""
	if len(r.rules) == 0 && len(r.diagnostics) > 0 {
		first := r.diagnostics[0]
		message, _, _ := strings.Cut(first.Message, "; the rule is left out")
		r.fail(first.Span(), first.Code, "%s", message)
	}
	r.dropRepeats(chosen)
}

// dropRepeats handles documents that give a rule twice. A block that repeats
// most of the other blocks' rules is a summary, and its version counts.
func (r *reader) dropRepeats(blocks []block) {
	blockOf := func(d rule) int {
		return sort.Search(len(blocks), func(i int) bool { return blocks[i].offset(0) > d.head.span.Start }) - 1
	}
	names := map[int]map[string]bool{}
	summary := -1
	for _, d := range r.rules {
		b := blockOf(d)
		if names[b] == nil {
			names[b] = map[string]bool{}
		}
		if names[b][d.head.text] = true; len(names[b]) > len(names[summary]) {
			summary = b
		}
	}
	others, repeated := map[string]bool{}, 0
	for _, d := range r.rules {
		if blockOf(d) != summary && !others[d.head.text] {
			if others[d.head.text] = true; names[summary][d.head.text] {
				repeated++
			}
		}
	}
	if repeated >= 3 && 2*repeated > len(others) {
		r.note(blocks[summary].span(0, 0), "summary", "this block repeats %d rules of the document; where they differ, its version counts", repeated)
		first := r.rules[0].head.text
		r.rules = slices.DeleteFunc(r.rules, func(d rule) bool { return blockOf(d) != summary && names[summary][d.head.text] })
		slices.SortStableFunc(r.rules, func(a, b rule) int {
			return rank(a, first, blockOf(a) == summary) - rank(b, first, blockOf(b) == summary)
		})
	}
	seen := map[[2]string]int{} // the block that an alternative first stood in
	kept := r.rules[:0]
	for _, d := range r.rules {
		fresh := slices.DeleteFunc(slices.Clone(d.body.Alternatives()), func(e *grammar.Expr) bool {
			key := [2]string{d.head.text, e.Key()}
			if _, again := seen[key]; !again {
				seen[key] = blockOf(d)
			}
			return seen[key] != blockOf(d)
		})
		if len(fresh) > 0 {
			kept = append(kept, rule{d.head, grammar.Choice(fresh...)})
		}
	}
	r.rules = kept
}

// rank keeps the document's first rule first, and puts the summary's rules next.
func rank(d rule, first string, inSummary bool) int {
	switch {
	case d.head.text == first:
		return 0
	case inSummary:
		return 1
	}
	return 2
}
