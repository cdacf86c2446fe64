package parse

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// An UnknownToken is a piece of input that is no terminal of the grammar.
type UnknownToken struct {
	Text   string
	Offset int // in bytes
	At     int // the number of tokens before it
}

func (e *UnknownToken) Error() string {
	return fmt.Sprintf("%q, token %d of the input, is no terminal of the grammar", e.Text, e.At+1)
}

// A Splitter cuts text into the terminals of a grammar.
type Splitter struct {
	g       *grammar.Grammar
	lengths []int // of the terminals' names, descending
	classes []string
}

// NewSplitter prepares to split inputs for g.
func NewSplitter(g *grammar.Grammar) *Splitter {
	s := &Splitter{g: g, classes: slices.Sorted(maps.Keys(g.Classes))}
	for _, name := range g.Terminals[:g.End()] {
		s.lengths = append(s.lengths, len(name), len(name)+2)
	}
	s.lengths = append(s.lengths, 1, 2, 3, 4)
	slices.Sort(s.lengths)
	s.lengths = slices.Compact(s.lengths)
	slices.Reverse(s.lengths)
	return s
}

// Terminal returns the terminal that a piece of text is: by its name, with or
// without quotes, or as a character of a class.
func (s *Splitter) Terminal(text string) (grammar.Terminal, bool) {
	if t, ok := s.g.Terminal(text); ok {
		return t, true
	}
	if last := len(text) - 1; last > 1 && text[0] == text[last] && (text[0] == '\'' || text[0] == '"') {
		if t, ok := s.g.Terminal(text[1:last]); ok {
			return t, true
		}
	}
	if r, size := utf8.DecodeRuneInString(text); size == len(text) {
		for _, name := range s.classes {
			if s.g.Classes[name].Has(r) {
				return s.g.Terminal(name)
			}
		}
	}
	return s.g.Terminal("'" + text + "'")
}

// Split reads an input whose tokens are separated by blanks or run together.
// It prefers the longest terminal that leaves a rest that can be split. A
// final end marker is dropped, and ε is the empty input.
func (s *Splitter) Split(text string) (derive.Word, error) {
	text = strings.TrimRightFunc(norm.NFC.String(text), unicode.IsSpace)
	word, err := s.split(text)
	if err == nil {
		return word, nil
	}
	for _, mark := range []string{s.g.Terminals[s.g.End()], "ε"} {
		if rest, ok := strings.CutSuffix(text, mark); ok && (mark != "ε" || strings.TrimSpace(rest) == "") {
			return s.split(rest)
		}
	}
	return nil, err
}

func (s *Splitter) split(text string) (derive.Word, error) {
	type token struct {
		start, tried int32 // tried: how many of the lengths
	}
	word, path := derive.Word{}, []token{}
	dead := map[int]bool{} // offsets from which the rest cannot be split
	furthest, before := 0, 0
	for at, tried := 0, 0; ; {
		for at < len(text) && (text[at] == ' ' || text[at] == '\t' || text[at] == '\n' || text[at] == '\r') {
			at++
		}
		if at == len(text) {
			return word, nil
		}
		if at > furthest {
			furthest, before = at, len(word)
		}
		found := false
		for ; tried < len(s.lengths) && !found && !dead[at]; tried++ {
			if end := at + s.lengths[tried]; end <= len(text) {
				var t grammar.Terminal
				if t, found = s.Terminal(text[at:end]); found {
					word, path, at = append(word, t), append(path, token{int32(at), int32(tried + 1)}), end
				}
			}
		}
		if tried = 0; found {
			continue
		}
		if dead[at] = true; len(path) == 0 {
			return nil, unknownAt(text, furthest, before)
		}
		last := path[len(path)-1]
		word, path, at, tried = word[:len(word)-1], path[:len(path)-1], int(last.start), int(last.tried)
	}
}

func unknownAt(text string, offset, tokens int) error {
	const longest = 40
	inName := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
	r, size := utf8.DecodeRuneInString(text[offset:])
	end := offset + size
	for inName(r) && end < len(text) && end-offset < longest {
		if r, size = utf8.DecodeRuneInString(text[end:]); inName(r) {
			end += size
		}
	}
	return &UnknownToken{text[offset:end], offset, tokens}
}
