package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"lookahead/analyze/source"
)

// displayWidth returns the columns that text takes on a terminal.
func displayWidth(text string) int {
	columns := 0
	for _, c := range text {
		switch kind := width.LookupRune(c).Kind(); {
		case unicode.Is(unicode.Mn, c):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Diagnostic writes a diagnostic as a compiler would: its first line, the
// source with a mark under each label, its notes, and what to do.
func Diagnostic(d source.Diagnostic, colour bool) string {
	paint := func(code, text string) string {
		if !colour {
			return text
		}
		return "\x1b[" + code + "m" + text + "\x1b[0m"
	}
	tone := [...]string{"1;36", "1;33", "1;31"}[d.Severity]
	line, column := d.File.Position(d.Span().Start)
	var b strings.Builder
	fmt.Fprintf(&b, "%s %s %s [%s]\n", paint("1", fmt.Sprintf("%s:%d:%d:", oneLine(d.File.Name), line, column)),
		paint(tone, d.Severity.String()+":"), paint("1", oneLine(d.Message)), d.Code)

	labels := slices.Clone(d.Labels)
	if d.File.Text == "" || d.Severity == source.Note && len(labels) == 1 {
		labels = nil
	}
	slices.SortStableFunc(labels, func(a, b source.Label) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	gutter := len(fmt.Sprint(line))
	if len(labels) > 0 {
		last, _ := d.File.Position(labels[len(labels)-1].Span.Start)
		gutter = len(fmt.Sprint(last))
	}
	margin := func(number any) string { return paint("34", fmt.Sprintf("  %*v |", gutter, number)) }
	var shown source.Span // the part of a line that was quoted last
	for i, label := range labels {
		number, _ := d.File.Position(label.Span.Start)
		whole, start := d.File.Line(number), min(label.Span.Start, len(d.File.Text))
		if i == 0 || start > shown.End {
			shown = excerptOf(d.File.Text, whole, start)
			fmt.Fprintf(&b, "%s %s%s%s\n", margin(number), cutMark(shown.Start > whole.Start), oneLine(d.File.Slice(shown)), cutMark(shown.End < whole.End))
		}
		before := displayWidth(cutMark(shown.Start > whole.Start) + oneLine(d.File.Text[shown.Start:start]))
		under := displayWidth(oneLine(d.File.Text[start:max(start, min(label.Span.End, shown.End))]))
		marks := strings.TrimRight(strings.Repeat("^", max(1, under))+" "+oneLine(label.Text), " ")
		fmt.Fprintf(&b, "%s %s%s\n", margin(""), strings.Repeat(" ", before), paint(tone, marks))
	}
	for _, note := range d.Notes {
		fmt.Fprintf(&b, "  %*s = %s\n", gutter, "", strings.ReplaceAll(printable(note), "\n", "\n"+strings.Repeat(" ", gutter+5)))
	}
	if d.Help != "" {
		fmt.Fprintf(&b, "  %*s = %s %s\n", gutter, "", paint("1;32", "help:"), strings.ReplaceAll(printable(d.Help), "\n", "\n"+strings.Repeat(" ", gutter+7)))
	}
	return b.String()
}

func cutMark(cut bool) string {
	if cut {
		return "…"
	}
	return ""
}

// excerptOf returns a line, or the part of a very long one around an offset.
func excerptOf(text string, line source.Span, at int) source.Span {
	const before, longest = 50, 140
	if line.End-line.Start <= longest {
		return line
	}
	part := source.Span{Start: max(line.Start, at-before)}
	part.End = min(line.End, part.Start+longest)
	for part.Start > line.Start && !utf8.RuneStart(text[part.Start]) {
		part.Start--
	}
	for part.End < line.End && !utf8.RuneStart(text[part.End]) {
		part.End++
	}
	return part
}
