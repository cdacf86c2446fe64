package sheet

import (
	"slices"
	"strings"

	"lookahead/analyze/assignment"
)

// A setTable is the head of a table of sets. Either its columns are kinds of
// set and its rows are subjects, or the other way round.
type setTable struct {
	asks     []assignment.Ask // by column after the first; "" for a column that holds no set
	subjects []string         // by column after the first
	columns  []run            // where the headings stand, if blanks align them
}

// titleOf returns the kind of set that a heading names, or "".
func titleOf(cell string) assignment.Ask {
	if m := setTitle.FindStringSubmatch(strings.ReplaceAll(cell, "(", " (")); m != nil {
		return askOf(m[1])
	}
	return ""
}

// tables reads the rows that give sets in columns, and returns the other lines.
func (r *setReader) tables(lines []string) (other []string) {
	var head setTable
	for _, line := range lines {
		cells := cellsOf(line)
		var runs []run
		if cells == nil && !strings.ContainsAny(line, "=:") {
			runs = runsOf(line)
			cells = textsOf(runs)
		}
		switch {
		case isRuling(line):
		case len(cells) < 2 || setRef.MatchString(cells[0]) && head.subjects == nil:
			other = append(other, line)
		case r.row(head, line, cells, runs):
		default:
			if found, ok := r.head(cells, runs); ok {
				head = found
			} else {
				other = append(other, line)
			}
		}
	}
	return other
}

// head reads the headings of a table. Those before the first set's belong to the subjects and their numbers.
func (r *setReader) head(cells []string, runs []run) (setTable, bool) {
	var head setTable
	isSubject := func(cell string) bool { return r.subject(r.ask, cell) != nil }
	first := slices.IndexFunc(cells, func(cell string) bool { return titleOf(cell) != "" })
	switch {
	case first >= 0 && !slices.ContainsFunc(cells, isSubject):
		for _, cell := range cells[first:] {
			head.asks = append(head.asks, titleOf(cell))
		}
	case all(cells[1:], isSubject):
		first = 1
		if isSubject(cells[0]) {
			first = 0
		}
		head.subjects = cells[first:]
	default:
		return head, false
	}
	if runs != nil {
		head.columns = runs[first:]
	}
	return head, true
}

// row reads a row under a head, and reports whether the line is one.
func (r *setReader) row(head setTable, line string, cells []string, runs []run) bool {
	width := len(head.asks) + len(head.subjects)
	if allDigits(cells[0]) && len(cells) > max(2, width+1) { // the row's number
		cells, runs = cells[1:], runs[min(1, len(runs)):]
	}
	name, bodies := cells[0], cells[1:]
	switch {
	case head.subjects != nil:
		if titleOf(name) == "" {
			return false
		}
	case r.subject(r.ask, name) == nil, width == 0 && len(bodies) > 1:
		return false
	case width == 0:
		head.asks, width = []assignment.Ask{r.title}, 1
	}
	if runs != nil && head.columns != nil {
		bodies = underColumns(runs[1:], head.columns)
	}
	if len(bodies) > width && (runs != nil || r.has("|")) {
		r.Broken = append(r.Broken, line)
		return true
	}
	for i, body := range bodies[:min(len(bodies), width)] {
		var k key
		if head.subjects != nil {
			k = key{titleOf(name), r.subject(titleOf(name), head.subjects[i])}
		} else {
			k = key{head.asks[i], r.subject(head.asks[i], name)}
		}
		if k.ask != "" && k.subject != nil {
			r.set(k, body, line)
		}
	}
	return true
}
