// Package source holds decoded input text, places in it, and the diagnostics
// that point at those places.
package source

import (
	"sort"
	"sync"
	"unicode/utf8"
)

// A File is decoded text: UTF-8 in normal form C, with "\n" ending each line.
type File struct {
	Name string
	Text string

	once   sync.Once
	starts []int // offset of each line
	counts []int // of the characters before each multiple of stride
}

// stride is how many bytes are counted at most to find a column, however long the line.
const stride = 256

// A Span is the bytes [Start, End) of a File's text.
type Span struct{ Start, End int }

// To returns the span that runs from the start of s to the end of t.
func (s Span) To(t Span) Span { return Span{s.Start, max(s.End, t.End)} }

func (f *File) index() {
	f.once.Do(func() {
		f.starts = []int{0}
		characters := 0
		for i := range len(f.Text) + 1 {
			if i%stride == 0 {
				f.counts = append(f.counts, characters)
			}
			if i == len(f.Text) {
				break
			}
			if utf8.RuneStart(f.Text[i]) {
				characters++
			}
			if f.Text[i] == '\n' {
				f.starts = append(f.starts, i+1)
			}
		}
	})
}

// charactersBefore counts the characters that begin before an offset.
func (f *File) charactersBefore(offset int) int {
	count := f.counts[offset/stride]
	for i := offset - offset%stride; i < offset; i++ {
		if utf8.RuneStart(f.Text[i]) {
			count++
		}
	}
	return count
}

// Position returns the line and column of an offset. Both count from 1, and
// columns count characters.
func (f *File) Position(offset int) (line, column int) {
	f.index()
	offset = min(max(offset, 0), len(f.Text))
	line = sort.SearchInts(f.starts, offset+1)
	return line, f.charactersBefore(offset) - f.charactersBefore(f.starts[line-1]) + 1
}

// Line returns the span of a line without its line end. A number past either
// end of the file stands for the nearest line.
func (f *File) Line(line int) Span {
	f.index()
	if line = max(line, 1); line >= len(f.starts) {
		return Span{f.starts[len(f.starts)-1], len(f.Text)}
	}
	return Span{f.starts[line-1], f.starts[line] - 1}
}

// LineEnd returns the offset at which the line round an offset ends.
func (f *File) LineEnd(offset int) int {
	f.index()
	return f.Line(sort.SearchInts(f.starts, offset+1)).End
}

// Offset is the inverse of Position.
func (f *File) Offset(line, column int) int {
	span := f.Line(line)
	wanted := f.charactersBefore(span.Start) + max(column, 1) - 1
	block := sort.SearchInts(f.counts, wanted+1) - 1
	for i, count := block*stride, f.counts[block]; i < span.End; i++ {
		if utf8.RuneStart(f.Text[i]) {
			if count++; count > wanted {
				return i
			}
		}
	}
	return span.End
}

// Slice returns the text of a span.
func (f *File) Slice(s Span) string { return f.Text[s.Start:s.End] }
