package region

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
)

// expand turns « and » into a pair of markers.
var expand = strings.NewReplacer("«", "<!-- lookahead: sets -->", "»", "<!-- /lookahead -->").Replace

func fillAll(document []byte, regions []Region) []byte {
	return Fill(document, regions, slices.Repeat([]string{"a\n\nb\n"}, len(regions)))
}

var fillings = []struct{ name, before, after string }{
	{"plain", "x  \n«\nold\n»\ny", "x  \n«\n\na\n\nb\n\n»\ny"},
	{"two", "«\n»\n«\n»", "«\n\na\n\nb\n\n»\n«\n\na\n\nb\n\n»"},
	{"CRLF", "x\n«\r\n»\r\n", "x\n«\r\n\r\na\r\n\r\nb\r\n\r\n»\r\n"},
	{"CR", "«\r»\r", "«\r\ra\r\rb\r\r»\r"},
	{"byte order mark", "\ufeff«\n»\n", "\ufeff«\n\na\n\nb\n\n»\n"},
	{"other encoding", "\xe9\n\n«\n»\n", "\xe9\n\n«\n\na\n\nb\n\n»\n"},
	{"quotation", "> «\n> »\n", "> «\n>\n> a\n>\n> b\n>\n> »\n"},
	{"list item", "1. «\n   »\n", "1. «\n\n   a\n\n   b\n\n   »\n"},
	{"in HTML", "<div>\n«\n»\n</div>\n", "<div>\n«\n\na\n\nb\n\n»\n</div>\n"},
	{"marker in old contents", "«\n```\n»\n```\n»\n", "«\n\na\n\nb\n\n»\n"},
	{"fenced", "~~~\n«\n»\n~~~\n", "~~~\n«\n»\n~~~\n"},
	{"indented", "    «\n    »\n", "    «\n    »\n"},
	{"preformatted", "<pre>\n«\n»\n</pre>\n", "<pre>\n«\n»\n</pre>\n"},
	{"code span", "Write `«`.\n", "Write `«`.\n"},
}

func TestFill(t *testing.T) {
	for _, c := range fillings {
		document := []byte(expand(c.before))
		regions, err := Find(document)
		if got := string(fillAll(document, regions)); err != nil || got != expand(c.after) {
			t.Errorf("%s: got %q, %v", c.name, got, err)
		}
	}
}

var problems = []struct {
	document string
	line     int
	message  string
}{
	{"x\n\n«\n", 3, "no closing"},
	{"«\n«\n»\n", 1, "before the next one"},
	{"\ufeffx\r\n\r\n»\r\n", 3, "closes no region"},
	{"« x\n»\n", 1, "stands alone"},
	{"«»\n", 1, "stands alone"},
	{"<!-- lookahead sets -->\n»\n", 1, "stands alone"},
	{"<!-- lookahead: -->\n»\n", 1, "does not say"},
	{"<!-- lookahead: parse input='a -->\n»\n", 1, "never closed"},
	{"<div>\n    «\n    »\n</div>\n", 2, "read as code"},
	{"x\x00", 1, "not UTF-8"},
}

func TestProblems(t *testing.T) {
	for _, c := range problems {
		_, err := Find([]byte(expand(c.document)))
		if p, ok := errors.AsType[*Problem](err); !ok || p.Line != c.line || !strings.Contains(p.Message, c.message) {
			t.Errorf("%q: got %v, want %q on line %d", c.document, err, c.message, c.line)
		}
	}
}

func TestWords(t *testing.T) {
	for text, want := range map[string][]string{
		"sets\t a.ebnf":            {"sets", "a.ebnf"},
		`sets "my file.ebnf"`:      {"sets", "my file.ebnf"},
		`parse input='a "b"' k=""`: {"parse", `input=a "b"`, "k="},
		"why E' rule=T' end=":      {"why", "E'", "rule=T'", "end="},
		`parse 'a=b c'`:            {"parse", "a=b c"},
	} {
		regions, err := Find([]byte(expand("<!--lookahead:" + text + "-->\n»")))
		if err != nil || len(regions) != 1 || !slices.Equal(regions[0].Words, want) {
			t.Errorf("%s: got %+v, %v", text, regions, err)
		}
	}
}

func TestLineAndLevel(t *testing.T) {
	regions, err := Find([]byte(expand("«\n»\n## a\n«\n#### inside\n»\n«\n»\n")))
	var got [][2]int
	for _, r := range regions {
		got = append(got, [2]int{r.Line, r.Level})
	}
	if want := [][2]int{{1, 1}, {4, 2}, {7, 2}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// outside returns the pieces of a document round its regions.
func outside(document []byte, regions []Region) (pieces []string) {
	done := 0
	for _, r := range regions {
		pieces, done = append(pieces, string(document[done:r.from])), r.to
	}
	return append(pieces, string(document[done:]))
}

// Filling keeps every byte outside the regions, and filling again changes nothing.
func FuzzFill(f *testing.F) {
	for _, c := range fillings {
		f.Add(c.before)
	}
	for _, c := range problems {
		f.Add(c.document)
	}
	f.Fuzz(func(t *testing.T, text string) {
		document := []byte(expand(text))
		regions, err := Find(document)
		if err != nil {
			if p, ok := errors.AsType[*Problem](err); !ok || p.Line < 1 || p.Line > 1+strings.Count(text, "\n")+strings.Count(text, "\r") {
				t.Fatalf("the error names no line of the document: %v", err)
			}
			return
		}
		filled := fillAll(document, regions)
		again, err := Find(filled)
		if err != nil || !slices.Equal(outside(filled, again), outside(document, regions)) || !bytes.Equal(fillAll(filled, again), filled) {
			t.Fatalf("%q is filled as %q, which is read differently: %v", document, filled, err)
		}
	})
}
