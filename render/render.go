// Package render decides how things look. It writes documents, diagnostics and
// JSON; each format escapes the user's text in one place. It writes no files.
package render

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"lookahead/analyze/notation"
	"lookahead/report/doc"
)

// Options say how a document is set.
type Options struct {
	// Folder is where pictures go, relative to the document and with forward
	// slashes. If it is empty, markdown has its trees as text and no other pictures.
	Folder string
	// Prefix goes before the name of each picture.
	Prefix   string
	Mermaid  bool // markdown has its graphs and trees as Mermaid, not as files
	Inline   bool // markdown has its pictures as inline SVG
	Fragment bool // only the blocks, for use inside another document
}

// A File is a picture that belongs to a document.
type File struct {
	Name string // inside Options.Folder
	Data []byte
}

// Output is a document that has been set.
type Output struct {
	Text     []byte
	Pictures []File
	Notes    []string // on what the format could not do
}

// A Format is a way to set documents.
type Format struct {
	Name, Extension string
	Write           func(*doc.Document, Options) (Output, error)
}

// Formats lists the formats of documents.
func Formats() []Format {
	return []Format{
		{"md", ".md", markdown},
		{"html", ".html", htmlPage},
		{"latex", ".tex", latex},
		{"text", ".txt", plainText},
	}
}

// FormatNamed looks a format up.
func FormatNamed(name string) (Format, bool) {
	if long, ok := map[string]string{"markdown": "md", "txt": "text", "tex": "latex"}[name]; ok {
		name = long
	}
	for _, f := range Formats() {
		if f.Name == name {
			return f, true
		}
	}
	return Format{}, false
}

// stamp marks a picture as ours under its own name, so that a copy is not ours.
func stamp(name string) string { return fmt.Sprintf("%s as %s.", notation.Generated, name) }

// IsOwnPicture reports whether lookahead wrote a file, given its name and first bytes.
func IsOwnPicture(name string, head []byte) bool { return strings.Contains(string(head), stamp(name)) }

// IsOwnDocument reports whether lookahead wrote a document, given its first bytes.
func IsOwnDocument(head []byte) bool { return strings.Contains(string(head), notation.Generated+".") }

// pictureFiles draws a figure as SVG, with its DOT source beside it.
// siblings are the names of the document's figures, which it may link to.
func pictureFiles(f doc.Figure, prefix string, siblings map[string]bool) ([]File, error) {
	name := prefix + f.Name
	svg, err := svgOf(f.Picture, func(other string) string {
		return map[bool]string{true: escapePath(prefix + other + ".svg")}[siblings[other]]
	})
	files := []File{{name + ".svg", fmt.Appendf(nil, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- %s -->\n%s", stamp(name+".svg"), svg)}}
	switch f.Picture.(type) {
	case doc.Graph, doc.Trees:
		files = append(files, File{name + ".dot", fmt.Appendf(nil, "// %s\n%s\n", stamp(name+".dot"), dotOf(f.Picture))})
	}
	return files, err
}

// printable replaces the characters that would steer a terminal or break a
// format, and keeps line ends.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == '\t':
			return ' '
		case c == '\n':
			return c
		case unicode.IsControl(c), unicode.Is(unicode.Bidi_Control, c), c == 0xfffe, c == 0xffff:
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// oneLine is printable for text that has to stay on its line.
func oneLine(text string) string { return strings.ReplaceAll(printable(text), "\n", " ") }

var backticks = regexp.MustCompile("`+")

// fenceFor returns a run of backticks that is longer than any in text.
func fenceFor(text string, least int) string {
	if strings.Contains(text, "`") {
		for _, run := range backticks.FindAllString(text, -1) {
			least = max(least, len(run)+1)
		}
	}
	return strings.Repeat("`", least)
}

// verbatim returns the text of a block that is a file's.
func verbatim(b doc.Block) (doc.Verbatim, error) {
	switch b := b.(type) {
	case doc.Source:
		text, _, err := Emit(b.G, b.Notation)
		return doc.Verbatim{Language: strings.Replace(b.Notation, "textbook", "text", 1), Text: text}, err
	case doc.Program:
		text, err := Generate(b.Plan, b.Language)
		return doc.Verbatim{Language: strings.Replace(b.Language, "pseudocode", "text", 1), Text: text}, err
	}
	return b.(doc.Verbatim), nil
}

func unknownBlock(b doc.Block) string { return fmt.Sprintf("render: unknown block %T", b) }
