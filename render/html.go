package render

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"strings"

	"github.com/olekukonko/tablewriter/renderer"

	"lookahead/analyze/notation"
	"lookahead/report/doc"
)

// An htmlWriter writes one page that needs nothing else.
type htmlWriter struct {
	bytes.Buffer
	rules    map[string]string // the anchor of each rule that the page defines
	anchors  map[string]bool   // of headings and figures
	placed   map[string]bool
	contents []doc.Heading
	stepped  bool
	err      error
}

func escapeHTML(text string) string { return html.EscapeString(oneLine(text)) }

func htmlPage(d *doc.Document, opts Options) (Output, error) {
	w := &htmlWriter{rules: map[string]string{}, anchors: map[string]bool{}, placed: map[string]bool{}}
	doc.Walk(d.Blocks, func(b doc.Block) {
		switch b := b.(type) {
		case doc.Heading:
			if w.anchors[b.ID] = true; b.Level == 2 && b.ID != "" {
				w.contents = append(w.contents, b)
			}
		case doc.Figure:
			w.anchors[b.Name] = true
		case doc.Listing:
			for _, name := range b.Defines {
				if name != "" && w.rules[name] == "" {
					w.rules[name] = fmt.Sprint("r", len(w.rules)+1)
				}
			}
		}
	})
	w.blocks(d.Blocks)
	if opts.Fragment {
		return Output{Text: w.Bytes()}, w.err
	}
	asset := func(name string) []byte {
		data, _ := templates.ReadFile("templates/" + name) // it is embedded
		return data
	}
	page := fmt.Appendf(nil, `<!doctype html>
<!-- %s. -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<main>
<h1>%[2]s</h1>
%[4]s</main>
`, notation.Generated, escapeHTML(cmp.Or(d.Title, "lookahead")), asset("page.css"), w.Bytes())
	if w.stepped {
		page = fmt.Appendf(page, "<script>\n%s</script>\n", asset("page.js"))
	}
	return Output{Text: append(page, "</body>\n</html>\n"...)}, w.err
}

// id returns the attribute for an anchor, the first time only.
func (w *htmlWriter) id(anchor string) string {
	if anchor == "" || w.placed[anchor] {
		return ""
	}
	w.placed[anchor] = true
	return ` id="` + escapeHTML(anchor) + `"`
}

func (w *htmlWriter) blocks(blocks []doc.Block) {
	for _, b := range blocks {
		if w.err == nil {
			w.block(b)
		}
	}
}

func (w *htmlWriter) block(b doc.Block) {
	switch b := b.(type) {
	case doc.Heading:
		fmt.Fprintf(&w.Buffer, "<h%d%s>%s</h%[1]d>\n", min(b.Level, 6), w.id(b.ID), w.inline(b.Text, true))
	case doc.Contents:
		w.WriteString(`<nav aria-label="Contents"><ul>`)
		for _, h := range w.contents {
			fmt.Fprintf(&w.Buffer, `<li><a href="#%s">%s</a></li>`, escapeHTML(h.ID), escapeHTML(h.Text.String()))
		}
		w.WriteString("</ul></nav>\n")
	case doc.Comment:
	case doc.Paragraph:
		fmt.Fprintf(&w.Buffer, "<p>%s</p>\n", w.inline(doc.Text(b), true))
	case doc.Callout:
		fmt.Fprintf(&w.Buffer, "<p class=\"callout\">%s</p>\n", w.inline(doc.Text(b), true))
	case doc.List:
		tag := map[bool]string{true: "ol", false: "ul"}[b.Numbered]
		fmt.Fprintf(&w.Buffer, "<%s>\n", tag)
		for _, item := range b.Items {
			fmt.Fprintf(&w.Buffer, "<li>%s</li>\n", w.inline(item, true))
		}
		fmt.Fprintf(&w.Buffer, "</%s>\n", tag)
	case doc.Table:
		w.table(b)
	case doc.Listing:
		w.WriteString(`<pre tabindex="0">`)
		for i, line := range b.Lines {
			if text := w.inline(line, false); i < len(b.Defines) && b.Defines[i] != "" {
				fmt.Fprintf(&w.Buffer, "<span%s>%s</span>\n", w.id(w.rules[b.Defines[i]]), text)
			} else {
				w.WriteString(text + "\n")
			}
		}
		w.WriteString("</pre>\n")
	case doc.Verbatim, doc.Source, doc.Program:
		var v doc.Verbatim
		v, w.err = verbatim(b)
		fmt.Fprintf(&w.Buffer, "<pre tabindex=\"0\">%s</pre>\n", html.EscapeString(printableLines(v.Text)))
	case doc.Details:
		fmt.Fprintf(&w.Buffer, "<details>\n<summary>%s</summary>\n", escapeHTML(b.Summary.String()))
		w.blocks(b.Blocks)
		w.WriteString("</details>\n")
	case doc.Figure:
		var svg string
		svg, w.err = svgOf(b.Picture, func(name string) string { return map[bool]string{true: "#" + name}[w.anchors[name]] })
		fmt.Fprintf(&w.Buffer, "<figure%s><div class=\"scroll\">%s</div><figcaption>%s</figcaption></figure>\n", w.id(b.Name), svg, w.inline(b.Caption, true))
	default:
		panic(unknownBlock(b))
	}
}

func (w *htmlWriter) table(t doc.Table) {
	var out bytes.Buffer
	w.err = writeTable(&out, t, renderer.NewHTML(renderer.HTMLConfig{}), func(cell doc.Text) string { return w.inline(cell, true) })
	class := ""
	switch {
	case t.Steps:
		class, w.stepped = ` class="steps"`, true
	case t.Blank:
		class = ` class="blank"`
	}
	table := strings.NewReplacer(` style="text-align: left;"`, "", "<table>", "<table"+class+">").Replace(out.String())
	fmt.Fprintf(&w.Buffer, "<div class=\"scroll\">%s</div>\n", strings.TrimSpace(table))
}

// inline writes text. If boxed is set, each run of formula is one piece of code.
func (w *htmlWriter) inline(t doc.Text, boxed bool) string {
	var b strings.Builder
	for i, s := range t {
		code := func(i int) bool { return boxed && i >= 0 && i < len(t) && (t[i].InFormula() || t[i].Style == doc.Code) }
		text := escapeHTML(s.Text)
		switch {
		case s.Style == doc.Strong:
			text = "<strong>" + text + "</strong>"
		case s.Style == doc.Emphasis:
			text = "<em>" + text + "</em>"
		case s.Style == doc.Terminal:
			text = `<span class="t">` + text + "</span>"
		case w.rules[s.Rule] != "":
			text = `<a href="#` + w.rules[s.Rule] + `">` + text + "</a>"
		}
		if s.Link != "" && w.anchors[s.Link] {
			text = `<a href="#` + escapeHTML(s.Link) + `">` + text + "</a>"
		} else if s.Link != "" {
			text = `<a href="` + escapeHTML(escapePath(s.Link)) + `">` + text + "</a>"
		}
		if s.Marked {
			text = "<mark>" + text + "</mark>"
		}
		if code(i) && !code(i-1) {
			text = "<code>" + text
		}
		if code(i) && !code(i+1) {
			text += "</code>"
		}
		if s.Tip != nil {
			text = `<span class="member" tabindex="0">` + text + `<span class="why" role="note">`
			for _, line := range s.Tip {
				text += "<span>" + escapeHTML(line.String()) + "</span>"
			}
			text += "</span></span>"
		}
		b.WriteString(text)
	}
	return b.String()
}
