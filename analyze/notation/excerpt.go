package notation

import (
	"strings"
	"unicode/utf8"

	"lookahead/analyze/source"
)

// An excerpt is text to be read, with the place in the file of each of its bytes.
type excerpt struct {
	text    string
	base    int     // if offsets is nil, the text stands in the file from here on
	offsets []int32 // by byte
}

func (x excerpt) offset(i int) int {
	switch {
	case x.offsets == nil:
		return x.base + i
	case i < len(x.offsets):
		return int(x.offsets[i])
	case len(x.offsets) == 0:
		return x.base
	}
	return int(x.offsets[len(x.offsets)-1]) + 1
}

func (x excerpt) span(from, to int) source.Span {
	start := x.offset(from)
	if to <= from {
		return source.Span{Start: start, End: start}
	}
	return source.Span{Start: start, End: max(start, x.offset(to-1)+1)}
}

func (x excerpt) slice(from, to int) excerpt {
	part := excerpt{text: x.text[from:to], base: x.offset(from)}
	if x.offsets != nil {
		part.offsets = x.offsets[from:to]
	}
	return part
}

func (x excerpt) trim() excerpt {
	from := len(x.text) - len(strings.TrimLeft(x.text, " \t\n"))
	return x.slice(from, max(from, len(strings.TrimRight(x.text, " \t\n"))))
}

func (x excerpt) whole() source.Span { return x.span(0, len(x.text)) }

// A splicer builds an excerpt from pieces.
type splicer struct {
	text    strings.Builder
	offsets []int32
}

func (s *splicer) copy(x excerpt) {
	s.text.WriteString(x.text)
	for i := range len(x.text) {
		s.offsets = append(s.offsets, int32(x.offset(i)))
	}
}

// put adds text that stands for a span of the file.
func (s *splicer) put(text string, span source.Span) {
	s.text.WriteString(text)
	for i := range len(text) {
		if i > 0 && i == len(text)-1 {
			s.offsets = append(s.offsets, int32(max(span.Start, span.End-1)))
		} else {
			s.offsets = append(s.offsets, int32(span.Start))
		}
	}
}

// substitute adds text in place of old. If it is what remains of old when
// markup is taken away, its bytes keep their own places.
func (s *splicer) substitute(text string, old excerpt) {
	mark, end := len(s.offsets), len(old.text)
	s.put(text, old.whole())
	if utf8.RuneCountInString(text) == 1 {
		return
	}
	places := make([]int32, len(text))
	for i := len(text) - 1; i >= 0; i-- { // from the end, since a command comes before its argument
		if text[i] != ' ' {
			if end = strings.LastIndexByte(old.text[:end], text[i]); end < 0 {
				return
			}
		}
		places[i] = int32(old.offset(min(end, len(old.text)-1)))
	}
	copy(s.offsets[mark:], places)
}

func (s *splicer) excerpt() excerpt { return excerpt{text: s.text.String(), offsets: s.offsets} }

// replace returns x with each match of a pattern replaced.
func (x excerpt) replace(pattern lazyPattern, with func(groups []string) string) excerpt {
	matches := pattern().FindAllStringSubmatchIndex(x.text, -1)
	if matches == nil {
		return x
	}
	var s splicer
	done := 0
	for _, m := range matches {
		groups := make([]string, len(m)/2)
		for i := range groups {
			if m[2*i] >= 0 {
				groups[i] = x.text[m[2*i]:m[2*i+1]]
			}
		}
		if text := with(groups); text != groups[0] {
			s.copy(x.slice(done, m[0]))
			s.substitute(text, x.slice(m[0], m[1]))
			done = m[1]
		}
	}
	s.copy(x.slice(done, len(x.text)))
	return s.excerpt()
}

// aligned finds the bytes of text in the file from an offset on, where they
// may be interrupted by quotes, escapes and indentation.
func aligned(file *source.File, text string, at int) excerpt {
	if strings.HasPrefix(file.Text[at:], text) {
		return excerpt{text: text, base: at}
	}
	const reach = 256
	x := excerpt{text: text, base: at, offsets: make([]int32, len(text))}
	for i := range len(text) {
		window := file.Text[at:min(at+reach, len(file.Text))]
		skip := strings.IndexByte(window, text[i])
		if text[i] == ' ' || text[i] == '\n' {
			skip = strings.IndexAny(window, " \n")
		}
		if skip < 0 {
			x.offsets[i] = int32(max(0, min(at, len(file.Text)-1)))
			continue
		}
		x.offsets[i], at = int32(at+skip), at+skip+1
	}
	return x
}
