package notation

import (
	"html"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	nethtml "golang.org/x/net/html"
)

var (
	// What a region holds was written from the grammar, and is no part of it.
	regionMarker = lazy(`^\s*<!--\s*(/?)lookahead\b[:\s]`)
	entity       = lazy(`&#?\w+;`)
	codeSpan     = lazy("(^|[^\\pL`])`([^`\n]+)`")
	boldSpan     = lazy(`\*\*([^*\s](?:[^*\n]*[^*\s])?)\*\*`)
	lineMarkup   = lazy(`(?m)<br ?/?>\n?|^>[ \t]|\\[|*]`)
)

func withoutEntities(x excerpt) excerpt {
	if !strings.Contains(x.text, "&") {
		return x
	}
	return x.replace(entity, func(m []string) string { return strings.ReplaceAll(html.UnescapeString(m[0]), "\u00a0", " ") })
}

// markdownText removes the inline markup with which rules are set in running text.
func markdownText(x excerpt) excerpt {
	x = x.replace(codeSpan, func(m []string) string {
		if !anySign().MatchString(m[2]) { // a quoted terminal
			return m[0]
		}
		return m[1] + m[2]
	})
	x = x.replace(boldSpan, func(m []string) string { return m[1] })
	return withoutEntities(x.replace(lineMarkup, func(m []string) string {
		switch m[0][0] {
		case '<':
			return "\n"
		case '>':
			return ""
		}
		return m[0][1:]
	}))
}

// htmlText returns what a browser shows of a document, with a line for each block.
func htmlText(x excerpt) excerpt {
	var shown splicer
	hidden := false
	z := nethtml.NewTokenizer(strings.NewReader(x.text))
	for at := 0; ; {
		kind := z.Next()
		raw := x.slice(at, at+len(z.Raw()))
		at += len(raw.text)
		switch name, _ := z.TagName(); {
		case kind == nethtml.ErrorToken:
			return shown.excerpt()
		case kind == nethtml.TextToken && !hidden:
			shown.copy(withoutEntities(raw))
		case slices.Contains([]string{"script", "style", "title"}, string(name)):
			hidden = kind == nethtml.StartTagToken
		case slices.Contains([]string{"br", "p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4"}, string(name)):
			shown.put("\n", raw.whole())
		case string(name) == "td" && kind == nethtml.EndTagToken:
			shown.put(" ", raw.whole())
		}
	}
}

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
			if m := regionMarker().FindStringSubmatch(x.text[n.Lines().At(0).Start:]); m != nil {
				generated = m[1] == ""
			}
			end := n.Lines().At(n.Lines().Len() - 1).Stop
			if n.HasClosure() {
				end = n.ClosureLine.Stop
			}
			if !generated {
				blocks = append(blocks, htmlBlocks(x.slice(n.Lines().At(0).Start, end))...)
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
	inRule, emptyCells := false, 0 // a row that follows a rule and begins with empty cells continues it
	z := nethtml.NewTokenizer(strings.NewReader(x.text))
	for at := 0; ; {
		kind := z.Next()
		raw := x.slice(at, at+len(z.Raw()))
		at += len(raw.text)
		switch t := z.Token(); {
		case kind == nethtml.ErrorToken:
			return blocks
		case kind == nethtml.TextToken && open != nil:
			open.copy(withoutEntities(raw))
		case kind == nethtml.EndTagToken && t.Data == element && open != nil:
			b := block{excerpt: open.excerpt(), tag: tag}
			switch text := strings.TrimSpace(b.text); {
			case element == "pre" || strings.Contains(text, "::="):
				blocks, inRule = append(blocks, b), element == "tr"
			case inRule && (strings.HasPrefix(text, "|") || emptyCells >= 2):
				b.continues = true
				blocks = append(blocks, b)
			default:
				inRule = false
			}
			open = nil
		case t.Data == "table":
			inRule = false
		case kind == nethtml.StartTagToken && (t.Data == "pre" || t.Data == "tr" && open == nil):
			open, element, tag, emptyCells = &splicer{}, t.Data, htmlTag(t), 0
		case open == nil:
		case t.Data == "code" && kind == nethtml.StartTagToken && tag == "":
			tag = htmlTag(t)
		case t.Data == "br":
			open.put("\n ", raw.whole())
		case t.Data == "td":
			if kind != nethtml.StartTagToken && emptyCells < 2 && strings.TrimSpace(open.text.String()) == "" {
				emptyCells++
			}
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
