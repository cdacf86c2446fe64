package render

import (
	"bytes"
	"fmt"
	"html"
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter/renderer"

	"lookahead/analyze/notation"
	"lookahead/report/doc"
)

// A markdownWriter writes GitHub Flavored Markdown that pandoc reads alike.
type markdownWriter struct {
	bytes.Buffer
	Options
	output   Output
	anchors  map[string]string // by the ID of a heading
	figures  map[string]bool
	contents []doc.Text
	err      error
}

func markdown(d *doc.Document, opts Options) (Output, error) {
	w := &markdownWriter{Options: opts, anchors: map[string]string{}, figures: map[string]bool{}}
	used := map[string]int{slug(d.Title): 1}
	doc.Walk(d.Blocks, func(b doc.Block) {
		if f, ok := b.(doc.Figure); ok {
			w.figures[f.Name] = true
		}
		if h, ok := b.(doc.Heading); ok {
			anchor := slug(h.Text.String())
			if used[anchor]++; used[anchor] > 1 {
				anchor = fmt.Sprint(anchor, "-", used[anchor]-1)
			}
			if w.anchors[h.ID] = "#" + anchor; h.Level == 2 && h.ID != "" {
				w.contents = append(w.contents, doc.T(doc.Span{Text: h.Text.String(), Link: h.ID}))
			}
		}
	})
	if !opts.Fragment {
		fmt.Fprintf(&w.Buffer, "<!-- %s. -->\n\n", notation.Generated)
		if d.Title != "" {
			fmt.Fprintf(&w.Buffer, "# %s\n\n", w.inline(doc.T(d.Title), false))
		}
	}
	w.blocks(d.Blocks)
	w.output.Text = append(bytes.TrimRight(w.Bytes(), "\n"), '\n')
	return w.output, w.err
}

// slug returns the anchor that GitHub gives a heading.
func slug(heading string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == ' ':
			return '-'
		case c == '-' || c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c):
			return unicode.ToLower(c)
		}
		return -1
	}, heading)
}

func (w *markdownWriter) blocks(blocks []doc.Block) {
	for _, b := range blocks {
		if w.err == nil {
			w.block(b)
			w.WriteString("\n")
		}
	}
}

var blockStart = regexp.MustCompile(`^(?:[-+=]|\d+[.)])`)

// line writes text where a new block could begin.
func (w *markdownWriter) line(prefix string, t doc.Text) {
	text := strings.TrimSpace(w.inline(t, false))
	if m := blockStart.FindString(text); m != "" {
		text = m[:len(m)-1] + `\` + text[len(m)-1:]
	}
	w.WriteString(prefix + text + "\n")
}

func (w *markdownWriter) fenced(language, text string) {
	text = strings.TrimRight(printableLines(text), "\n")
	fence := fenceFor(text, 3)
	fmt.Fprintf(&w.Buffer, "%s%s\n%s\n%s\n", fence, language, text, fence)
}

// printableLines is printable for a file's text, whose tabs matter.
func printableLines(text string) string {
	pieces := strings.Split(text, "\t")
	for i, piece := range pieces {
		pieces[i] = printable(piece)
	}
	return strings.Join(pieces, "\t")
}

func (w *markdownWriter) block(b doc.Block) {
	switch b := b.(type) {
	case doc.Heading:
		fmt.Fprintf(&w.Buffer, "%s %s\n", strings.Repeat("#", min(b.Level, 6)), w.inline(b.Text, false))
	case doc.Contents:
		w.line("", doc.Join(w.contents, " · "))
	case doc.Paragraph:
		w.line("", doc.Text(b))
	case doc.Callout:
		w.line("> ", doc.Text(b))
	case doc.Comment:
		fmt.Fprintf(&w.Buffer, "<!-- %s -->\n", strings.NewReplacer("--", "- -", "\n", "\n     ").Replace(printable(string(b))))
	case doc.List:
		for i, item := range b.Items {
			if b.Numbered {
				w.line(fmt.Sprint(i+1, ". "), item)
			} else {
				w.line("- ", item)
			}
		}
	case doc.Table:
		w.table(b)
	case doc.Listing:
		w.fenced("text", listingText(b))
	case doc.Verbatim, doc.Source, doc.Program:
		var v doc.Verbatim
		v, w.err = verbatim(b)
		w.fenced(v.Language, v.Text)
	case doc.Details:
		fmt.Fprintf(&w.Buffer, "<details>\n<summary>%s</summary>\n\n", html.EscapeString(oneLine(b.Summary.String())))
		w.blocks(b.Blocks)
		w.WriteString("</details>\n")
	case doc.Figure:
		w.figure(b)
	default:
		panic(unknownBlock(b))
	}
}

var longRule = regexp.MustCompile(`---+`)

// table writes a table with its columns aligned, unless it is so wide that
// the padding would only swell the file.
func (w *markdownWriter) table(t doc.Table) {
	const widest = 160
	var out bytes.Buffer
	w.err = writeTable(&out, t, renderer.NewMarkdown(), func(cell doc.Text) string { return w.inline(cell, true) })
	if first, _, _ := bytes.Cut(out.Bytes(), []byte("\n")); len(first) <= widest {
		w.Write(out.Bytes())
		return
	}
	for i, line := range strings.SplitAfter(out.String(), "\n") {
		if i == 1 {
			line = longRule.ReplaceAllString(line, "---")
		}
		for strings.Contains(line, "  |") {
			before, after, _ := strings.Cut(line, "  |")
			w.WriteString(strings.TrimRight(before, " ") + " |")
			line = after
		}
		w.WriteString(line)
	}
}

func (w *markdownWriter) figure(f doc.Figure) {
	trees, isTrees := f.Picture.(doc.Trees)
	_, isGraph := f.Picture.(doc.Graph)
	switch {
	case w.Mermaid && (isGraph || isTrees && !hasHidden(trees)):
		w.fenced("mermaid", mermaidOf(f.Picture))
	case w.Inline: // on one line, since a blank one would end the HTML
		var svg string
		svg, w.err = svgOf(f.Picture, func(name string) string { return map[bool]string{true: "#" + w.Prefix + name}[w.figures[name]] })
		fmt.Fprintf(&w.Buffer, "<div id=\"%s\" style=\"overflow-x: auto\">%s</div>\n", html.EscapeString(w.Prefix+f.Name), strings.ReplaceAll(svg, "\n", " "))
	case w.Folder != "":
		files, err := pictureFiles(f, w.Prefix, w.figures)
		w.output.Pictures, w.err = append(w.output.Pictures, files...), err
		fmt.Fprintf(&w.Buffer, "![%s](%s)\n", escapeMarkdown(strings.ReplaceAll(f.Name, "-", " ")), escapePath(w.Folder+"/"+files[0].Name))
	case isTrees:
		w.fenced("text", treesText(trees))
	default:
		return
	}
	w.WriteString("\n")
	w.line("", f.Caption)
}

func escapePath(path string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = strings.NewReplacer("&", "%26", ":", "%3A", "$", "%24").Replace(url.PathEscape(segment))
	}
	return strings.Join(segments, "/")
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", `\<`, ">", `\>`, "|", `\|`,
	"&", `\&`, "#", `\#`, "~", `\~`, "$", `\$`, "^", `\^`, "@", `\@`, "{", `\{`, "--", `\-\-`, "://", `\://`,
)

// emojiName matches what GitHub would show as a picture, as in :smile:.
var emojiName = regexp.MustCompile(`:(?:[\w+\\-]+:)+`)

func escapeMarkdown(text string) string {
	text = markdownEscaper.Replace(oneLine(text))
	if strings.Count(text, ":") < 2 {
		return text
	}
	return emojiName.ReplaceAllStringFunc(text, func(name string) string {
		return strings.ReplaceAll(strings.ReplaceAll(name, `\:`, ":"), ":", `\:`)
	})
}

// codeSpan writes text as code. Renderers disagree on a bar inside code in a
// table, so there the bar stands between two spans.
func codeSpan(text string, inTable bool) string {
	pieces := []string{oneLine(text)}
	if inTable {
		pieces = strings.Split(pieces[0], "|")
	}
	for i, piece := range pieces {
		core := strings.Trim(piece, " ")
		if core == "" {
			continue
		}
		fence, inner := fenceFor(core, 1), core
		if len(fence) > 1 {
			inner = " " + core + " "
		}
		pieces[i] = strings.Replace(piece, core, fence+inner+fence, 1)
	}
	return strings.Join(pieces, `\|`)
}

func (w *markdownWriter) inline(t doc.Text, inTable bool) string {
	var out strings.Builder
	for len(t) > 0 {
		n, bold := 0, isBold(t[0])
		for n < len(t) && (isBold(t[n]) == bold || bold && t[n].Text == " " && n+1 < len(t) && isBold(t[n+1])) {
			n++
		}
		text := w.spans(t[:n], inTable)
		if core := strings.TrimSpace(text); bold && core != "" {
			text = strings.Replace(text, core, "**"+core+"**", 1)
		}
		out.WriteString(text)
		t = t[n:]
	}
	return out.String()
}

func isBold(s doc.Span) bool { return s.Marked || s.Style == doc.Strong }

func (w *markdownWriter) spans(t doc.Text, inTable bool) string {
	var out strings.Builder
	for len(t) > 0 {
		s, n := t[0], 1
		text := escapeMarkdown(s.Text)
		switch {
		case s.InFormula() || s.Style == doc.Code:
			for n < len(t) && (t[n].InFormula() || t[n].Style == doc.Code) {
				n++
			}
			text = codeSpan(t[:n].String(), inTable)
		case s.Style == doc.Emphasis:
			text = "*" + strings.TrimSpace(text) + "*"
		}
		if target := w.anchors[s.Link]; s.Link != "" {
			if target == "" {
				target = escapePath(s.Link)
			}
			text = "[" + text + "](" + target + ")"
		}
		out.WriteString(text)
		t = t[n:]
	}
	return out.String()
}
