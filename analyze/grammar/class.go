package grammar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Class is a set of characters: ascending ranges that neither overlap nor touch.
type Class []Range

// NewClass returns the union of some ranges.
func NewClass(ranges ...Range) Class {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var c Class
	for _, r := range sorted {
		if last := len(c) - 1; last >= 0 && r.Lo <= c[last].Hi+1 {
			c[last].Hi = max(c[last].Hi, r.Hi)
		} else {
			c = append(c, r)
		}
	}
	return c
}

// Complement returns all the characters that are not in c.
func (c Class) Complement() Class {
	var rest Class
	next := rune(0)
	for _, r := range c {
		if r.Lo > next {
			rest = append(rest, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		rest = append(rest, Range{next, unicode.MaxRune})
	}
	return rest
}

// Minus returns the characters of c that are not in d.
func (c Class) Minus(d Class) Class { return NewClass(append(c.Complement(), d...)...).Complement() }

// Has reports whether r is in c.
func (c Class) Has(r rune) bool {
	i, _ := slices.BinarySearchFunc(c, r, func(x Range, r rune) int { return cmp.Compare(x.Hi, r) })
	return i < len(c) && c[i].Lo <= r
}

// String writes c in the W3C style, as in [a-z#x20].
func (c Class) String() string {
	var b strings.Builder
	b.WriteByte('[')
	if len(c) > 1 && c[0].Lo == 0 && c[len(c)-1].Hi == unicode.MaxRune {
		b.WriteByte('^')
		c = c.Complement()
	}
	coded := false // a hex digit after a code would lengthen the code
	write := func(r rune) {
		coded = r <= ' ' || r > '~' || strings.ContainsRune(`[]^-#\'"`, r) || coded && unicode.Is(unicode.ASCII_Hex_Digit, r)
		if coded {
			fmt.Fprintf(&b, "#x%X", r)
		} else {
			b.WriteRune(r)
		}
	}
	for _, r := range c {
		write(r.Lo)
		if r.Hi > r.Lo {
			b.WriteByte('-')
			coded = false
			write(r.Hi)
		}
	}
	return b.String() + "]"
}
