// Package region finds the marked regions of a markdown document, and replaces
// what they hold without changing any other byte.
package region

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// A Region is what lies between the two lines of a pair of markers.
type Region struct {
	Line  int      // of the opening marker, from 1
	Words []string // of that marker
	Level int      // of the last heading before it, or 1

	from, to int
	prefix   string // that puts a line into the same quotation or list item
	newline  string
}

// A Problem is a fault in the markers.
type Problem struct {
	Line    int
	Message string
}

func (p *Problem) Error() string { return fmt.Sprintf("line %d: %s", p.Line, p.Message) }

var (
	marker    = regexp.MustCompile(`^\s*<!--\s*(?:lookahead:(.*?)|(/lookahead))\s*-->\s*$`)
	nearly    = regexp.MustCompile(`^\s*<!--\s*/?lookahead\b[:\s]`)
	listMarks = regexp.MustCompile(`[^>\t]`)
)

// Find returns the regions of a document. A marker in a code block is text.
func Find(document []byte) ([]Region, error) {
	regions, err := find(document)
	if err != nil || len(regions) == 0 {
		return nil, err
	}
	// Contents end an HTML block round their region, and a marker that is indented in it is then code.
	again, _ := find(Fill(document, regions, slices.Repeat([]string{"text"}, len(regions))))
	for i, r := range regions {
		if i == len(again) || !slices.Equal(again[i].Words, r.Words) || again[i].prefix != r.prefix {
			return nil, &Problem{r.Line, "once the region is filled, its markers would be read as code: indent them less, and put a blank line before the first"}
		}
	}
	return regions, nil
}

func find(document []byte) ([]Region, error) {
	if bytes.IndexByte(document, 0) >= 0 {
		return nil, &Problem{1, "the document is not UTF-8 text"}
	}
	// The parser sees the bytes at their own offsets, but no byte order mark and no lone CR.
	parsed := bytes.Clone(document)
	skipped := len(document) - len(bytes.TrimPrefix(document, []byte("\ufeff")))
	copy(parsed, "\n\n\n"[:skipped])
	for i, c := range parsed {
		if c == '\r' && (i+1 == len(parsed) || parsed[i+1] != '\n') {
			parsed[i] = '\n'
		}
	}
	f := &finder{document: document, parsed: parsed, skipped: skipped, counted: skipped, line: 1, level: 1}
	err := ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(parsed)), f.visit)
	if err == nil && f.open != nil {
		err = &Problem{f.open.Line, "the region has no closing <!-- /lookahead -->"}
	}
	return f.regions, err
}

type finder struct {
	document, parsed []byte
	skipped          int
	counted, line    int // the line at an offset
	level            int
	open             *Region
	regions          []Region
}

func (f *finder) visit(n ast.Node, entering bool) (ast.WalkStatus, error) {
	if h, ok := n.(*ast.Heading); ok && f.open == nil {
		f.level = h.Level
	}
	block, ok := n.(*ast.HTMLBlock)
	if !ok || !entering || block.HTMLBlockType == ast.HTMLBlockType1 { // <pre> and its like hold text
		return ast.WalkContinue, nil
	}
	for i := range block.Lines().Len() {
		if err := f.check(block.Lines().At(i)); err != nil {
			return ast.WalkStop, err
		}
	}
	return ast.WalkContinue, nil
}

func (f *finder) check(line text.Segment) error {
	content := f.parsed[line.Start:line.Stop]
	if !nearly.Match(content) && !marker.Match(content) {
		return nil
	}
	f.line, f.counted = f.line+bytes.Count(f.parsed[f.counted:line.Start], []byte("\n")), line.Start
	start := max(f.skipped, bytes.LastIndexByte(f.parsed[:line.Start], '\n')+1)
	switch m := marker.FindSubmatch(content); {
	case m == nil || bytes.Contains(m[1], []byte("-->")):
		return &Problem{f.line, "a marker stands alone on its line, as <!-- lookahead: sets expr.ebnf --> or <!-- /lookahead -->"}
	case m[2] != nil && f.open == nil:
		return &Problem{f.line, "this marker closes no region"}
	case m[2] != nil:
		f.open.to = start
		f.regions, f.open = append(f.regions, *f.open), nil
	case f.open != nil:
		return &Problem{f.open.Line, "the region has no closing <!-- /lookahead --> before the next one"}
	default:
		words, err := split(string(m[1]))
		if err != nil {
			return &Problem{f.line, err.Error()}
		}
		whole := string(f.document[start:line.Stop])
		f.open = &Region{
			Line: f.line, Words: words, Level: f.level, from: line.Stop,
			prefix: listMarks.ReplaceAllString(whole[:strings.Index(whole, "<!--")], " "), newline: whole[len(strings.TrimRight(whole, "\r\n")):],
		}
	}
	return nil
}

// split cuts a marker into words. A quote groups if it opens a word or a value, so that E' stays a name.
func split(text string) ([]string, error) {
	var words []string
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		end := strings.IndexAny(text+" ", " \t")
		at := strings.IndexByte(text[:end], '=') + 1
		if text[0] == '"' || text[0] == '\'' {
			at = 0
		}
		if at == len(text) || text[at] != '"' && text[at] != '\'' {
			words, text = append(words, text[:end]), text[end:]
			continue
		}
		value, rest, closed := strings.Cut(text[at+1:], text[at:at+1])
		if !closed {
			return nil, errors.New("a quote in the marker is never closed")
		}
		words, text = append(words, text[:at]+value), rest
	}
	if words == nil {
		return nil, errors.New("the marker does not say what the region holds")
	}
	return words, nil
}

// Fill returns the document with new contents in its regions, in the document's own line ends.
func Fill(document []byte, regions []Region, contents []string) []byte {
	var out bytes.Buffer
	done := 0
	for i, r := range regions {
		out.Write(document[done:r.from])
		for line := range strings.SplitSeq("\n"+strings.TrimRight(contents[i], "\n")+"\n", "\n") {
			if line == "" {
				out.WriteString(strings.TrimRight(r.prefix, " ") + r.newline)
			} else {
				out.WriteString(r.prefix + line + r.newline)
			}
		}
		done = r.to
	}
	out.Write(document[done:])
	return out.Bytes()
}
