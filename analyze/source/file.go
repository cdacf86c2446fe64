// Package source holds decoded input text, places in it, and the diagnostics
// that point at those places.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A File is decoded text: UTF-8 in normal form C, with "\n" ending each line.
type File struct {
	Name string
	Text string

	once   sync.Once
	starts []int // offset of each line
}

// A Span is the bytes [Start, End) of a File's text.
type Span struct{ Start, End int }

// To returns the span that runs from the start of s to the end of t.
func (s Span) To(t Span) Span { return Span{s.Start, max(s.End, t.End)} }

func (f *File) lineStarts() []int {
	f.once.Do(func() {
		f.starts = []int{0}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.starts = append(f.starts, i+1)
			}
		}
	})
	return f.starts
}

// Position returns the line and column of an offset. Both count from 1, and
// columns count characters.
func (f *File) Position(offset int) (line, column int) {
	offset = min(max(offset, 0), len(f.Text))
	starts := f.lineStarts()
	line = sort.SearchInts(starts, offset+1)
	return line, utf8.RuneCountInString(f.Text[starts[line-1]:offset]) + 1
}

// Line returns the span of a line without its line end. A number past either
// end of the file stands for the nearest line.
func (f *File) Line(line int) Span {
	starts := f.lineStarts()
	start := starts[min(max(line, 1), len(starts))-1]
	if n := strings.IndexByte(f.Text[start:], '\n'); n >= 0 {
		return Span{start, start + n}
	}
	return Span{start, len(f.Text)}
}

// Offset is the inverse of Position.
func (f *File) Offset(line, column int) int {
	span := f.Line(line)
	for i := range f.Text[span.Start:span.End] {
		if column--; column <= 0 {
			return span.Start + i
		}
	}
	return span.End
}

// Slice returns the text of a span.
func (f *File) Slice(s Span) string { return f.Text[s.Start:s.End] }
