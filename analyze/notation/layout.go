package notation

import (
	"slices"
	"strings"
)

// withoutHeader drops lines such as "Start: expr" and "Grammar: sums", which
// look like rules but stand above rules that have another sign.
func (r *reader) withoutHeader(definitions []definition) []definition {
	first := slices.IndexFunc(definitions, func(d definition) bool {
		return !d.sign.is(":") || slices.ContainsFunc(d.body, func(t token) bool { return t.kind == tString || t.among("|*+?[{") })
	})
	if first <= 0 || slices.ContainsFunc(definitions[first:], func(d definition) bool { return d.sign.is(":") }) {
		return definitions
	}
	for _, d := range definitions[:first] {
		if key := strings.ToLower(d.head.text); (key == "start" || key == "start symbol") && len(d.body) > 0 && d.body[0].names() {
			r.starts = append(r.starts, d.body[0])
		} else {
			r.note(d.head.span, "skipped", "the text before the first rule is skipped")
		}
	}
	return definitions[first:]
}

// margin returns the column of a token, and whether a blank line comes just before it.
func (r *reader) margin(t token) (column int, afterGap bool) {
	const reach = 200
	before := r.file.Text[max(0, t.span.Start-reach):t.span.Start]
	line := strings.LastIndexByte(before, '\n')
	return len(before) - line - 1, line >= 0 && strings.HasSuffix(strings.TrimRight(before[:line], " \t"), "\n")
}

// withoutHeadings looks at the lines that continue a rule which has no
// terminator. One that begins with a name and is not indented may be a heading,
// which is dropped, or a rule that has lost its sign.
func (r *reader) withoutHeadings(head token, body []token) []token {
	depth := 0
	for i, t := range body {
		if t.among("([{") {
			depth++
		} else if t.among(")]}") {
			depth--
		}
		if i == 0 || depth > 0 || !t.first || !t.names() || !body[i-1].endsOperand() {
			continue
		}
		column, afterGap := r.margin(t)
		if headColumn, _ := r.margin(head); column > 0 && (column > headColumn || !afterGap && column != headColumn) {
			continue
		}
		if afterGap && !slices.ContainsFunc(body[i:], func(t token) bool { return t.kind != tName }) {
			r.note(t.span, "skipped heading", "this line is no rule and is skipped, as is any other like it; to continue a rule, indent the line")
			return body[:i]
		}
		r.note(t.span, "continued", "this line is read as the rest of the rule %s; if it is a rule of its own, it lacks its sign", quote(head.text))
		break
	}
	return body
}
