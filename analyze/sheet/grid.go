package sheet

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

var (
	ruling     = regexp.MustCompile(`^[\s|+:=─┼│├┤┬┴┌┐└┘-]*[-─=]{2,}[\s|+:=─┼│├┤┬┴┌┐└┘-]*$|^\|(?:\s*:?-:?\s*\|)+$`)
	spacedCell = regexp.MustCompile(`\S+(?: \S+)*`)
)

// isRuling reports whether a line only draws a table.
func isRuling(line string) bool { return ruling.MatchString(strings.TrimSpace(line)) }

// cellsOf cuts a row at its bars or tabs; a line with neither has no cells.
func cellsOf(line string) []string {
	var cells []string
	switch line = strings.ReplaceAll(line, "│", "|"); {
	case strings.Contains(line, "|"):
		line = strings.TrimSpace(line)
		if inner, framed := strings.CutPrefix(line, "|"); framed && strings.HasSuffix(inner, "|") {
			line = inner[:len(inner)-1]
		}
		cells = strings.Split(line, "|")
	case strings.Contains(line, "\t"):
		cells = strings.Split(line, "\t")
	}
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(strings.TrimSpace(cell), escapedBar, "|")
	}
	return cells
}

// A run is text between wide gaps, with the columns that it covers.
type run struct {
	text     string
	from, to int
}

func runsOf(line string) []run {
	var runs []run
	offset, column := 0, 0
	for _, m := range spacedCell.FindAllStringIndex(line, -1) {
		from := column + utf8.RuneCountInString(line[offset:m[0]])
		offset, column = m[1], from+utf8.RuneCountInString(line[m[0]:m[1]])
		runs = append(runs, run{line[m[0]:m[1]], from, column})
	}
	return runs
}

func textsOf(runs []run) []string {
	texts := make([]string, len(runs))
	for i, r := range runs {
		texts[i] = r.text
	}
	return texts
}

// commasAsBars returns lines of comma-separated values as rows between bars, and other lines as they are.
func (a *Alphabet) commasAsBars(lines []string) []string {
	if len(lines) < 2 || a.has(",") {
		return lines
	}
	commas := strings.Count(lines[0], ",")
	rows := make([]string, len(lines))
	for i, line := range lines {
		if commas < 2 || strings.Count(line, ",") != commas || strings.ContainsAny(line, "|\t") {
			return lines
		}
		rows[i] = "|" + strings.ReplaceAll(line, ",", "|") + "|"
	}
	return rows
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// maxColumns is the most cells of a row.
const maxColumns = 400

// A grid is a table whose first column names the rows.
type grid struct {
	head []string // without the corner
	rows []gridRow
}

type gridRow struct {
	name  string
	cells []string // as many as the head, unless the row is ragged
	line  string
}

// grids finds the tables of an answer. isHead tells the cells that name
// columns, and isRow the first cell of a row, which is then no head.
// Without bars or tabs, a cell belongs to the heading that it stands under.
func grids(lines []string, isHead func(cells []string) bool, isRow func(name string) bool) (found []grid, other []string) {
	var columns []run
	for _, line := range lines {
		cells, runs := cellsOf(line), runsOf(line)
		spaced := cells == nil
		if spaced {
			cells = textsOf(runs)
		}
		switch {
		case isRuling(line):
		case len(cells) > maxColumns:
			other = append(other, line)
		case len(cells) > 1 && isHead(cells[1:]) && !isHead(cells[:1]) && (found == nil || !isRow(cells[0])):
			found, columns = append(found, grid{head: cells[1:]}), runs[min(1, len(runs)):]
		case len(cells) > 0 && isHead(cells) && (len(cells) > 1 || spaced && line[0] == ' '): // no corner
			found, columns = append(found, grid{head: cells}), runs
		case len(found) == 0 || len(cells) == 0 || spaced && len(runs) == 1 && strings.Contains(runs[0].text, " "):
			other = append(other, line)
		default:
			g := &found[len(found)-1]
			row := gridRow{cells[0], cells[1:], line}
			if spaced && len(columns) == len(g.head) {
				row.cells = underColumns(runs[1:], columns)
			}
			for len(row.cells) < len(g.head) {
				row.cells = append(row.cells, "")
			}
			for len(row.cells) > len(g.head) && row.cells[len(row.cells)-1] == "" {
				row.cells = row.cells[:len(row.cells)-1]
			}
			g.rows = append(g.rows, row)
		}
	}
	return found, other
}

// underColumns puts each run under the nearest heading. Two under one make the row ragged.
func underColumns(runs, columns []run) []string {
	cells := make([]string, len(columns))
	for i, r := range runs {
		best, least := i, 1<<30
		for j, c := range columns {
			gap := min(abs(r.from-c.from), abs(r.to-c.to), abs(r.from+r.to-c.from-c.to)/2)
			if len(runs) != len(columns) && gap < least {
				best, least = j, gap
			}
		}
		if cells[best] != "" {
			return append(cells, r.text)
		}
		cells[best] = r.text
	}
	return cells
}

func abs(n int) int { return max(n, -n) }

// all reports whether each cell that is not blank passes a test, and some is not blank.
func all(cells []string, test func(string) bool) bool {
	some := false
	for _, cell := range cells {
		if cell != "" && !test(cell) {
			return false
		}
		some = some || cell != ""
	}
	return some
}
