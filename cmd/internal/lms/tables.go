package lms

import (
	"encoding/csv"
	"errors"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lookahead/analyze/source"
	"lookahead/render"
	"lookahead/report/course"
)

// readTable reads a CSV file in any usual encoding, with commas, semicolons or tabs.
func readTable(name string, data []byte) (rows [][]string, separator rune, err error) {
	file, diagnostics := source.Decode(name, data, "")
	if source.Failed(diagnostics) {
		return nil, 0, diagnostics[0]
	}
	first, _, _ := strings.Cut(file.Text, "\n")
	r := csv.NewReader(strings.NewReader(file.Text))
	r.FieldsPerRecord, r.LazyQuotes = -1, true
	for _, c := range ";\t" {
		if strings.Count(first, string(c)) > strings.Count(first, string(r.Comma)) {
			r.Comma = c
		}
	}
	if rows, err = r.ReadAll(); err == nil && len(rows) == 0 {
		err = errors.New("the file is empty")
	}
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", name, err)
	}
	return rows, r.Comma, nil
}

func columnNamed(head []string, names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(head, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }); i >= 0 {
			return i
		}
	}
	return -1
}

var trailingDigits = regexp.MustCompile(`\d+$`)

// Roster returns the ids of a class, in the order of a file that has one to a
// line, or a column of them as a gradebook or worksheet has.
func Roster(name string, data []byte) ([]string, error) {
	rows, _, err := readTable(name, data)
	if err != nil {
		return nil, err
	}
	column, moodle := columnNamed(rows[0], "id", "identifier", "student id", "student", "login", "username"), columnNamed(rows[0], "identifier") >= 0
	if column >= 0 {
		rows = rows[1:]
	}
	var ids []string
	seen := map[string]bool{}
	for _, row := range rows {
		id := strings.TrimSpace(row[min(max(column, 0), len(row)-1)])
		if moodle {
			id = trailingDigits.FindString(id)
		}
		if seen[id] {
			return nil, fmt.Errorf("%s: the student %q is listed twice", name, id)
		}
		if id != "" {
			seen[id], ids = true, append(ids, id)
		}
	}
	if ids == nil {
		return nil, fmt.Errorf("%s: the roster names no student", name)
	}
	return ids, nil
}

// FillWorksheet puts marks into Moodle's offline grading worksheet, scaled to
// its maximum. The column of grades is the one named, or "Grade"; the maximum
// follows it. It also returns the students that have no row.
func FillWorksheet(name string, data []byte, students []course.Student, gradeColumn string) (filled []byte, absent []string, err error) {
	rows, separator, err := readTable(name, data)
	if err != nil {
		return nil, nil, err
	}
	headings := []string{"Grade", "Bewertung", "Calificación", "Note", "Оценка"}
	if gradeColumn != "" {
		headings = []string{gradeColumn}
	}
	grade, comments := columnNamed(rows[0], headings...), columnNamed(rows[0], "Feedback comments")
	if grade < 0 {
		return nil, nil, fmt.Errorf("%s: the worksheet has no column %q; name the column of grades with --column", name, headings[0])
	}
	row := map[string][]string{}
	for _, cells := range rows[1:] {
		if len(cells) > max(grade, comments) {
			row[trailingDigits.FindString(strings.TrimSpace(cells[0]))] = cells
		}
	}
	for _, s := range students {
		cells := row[s.ID]
		if cells == nil {
			absent = append(absent, s.ID)
			continue
		}
		if s.Pending() {
			cells[grade] = ""
			continue
		}
		score, most := s.Score(), cells[min(grade+1, len(cells)-1)]
		if scale, err := strconv.ParseFloat(strings.Replace(most, ",", ".", 1), 64); err == nil && scale > 0 && s.Assignment.Points() > 0 {
			score = math.Round(100*score*scale/s.Assignment.Points()) / 100
		}
		cells[grade] = course.Number(score)
		if strings.Contains(most, ",") {
			cells[grade] = strings.Replace(cells[grade], ".", ",", 1)
		}
		if comments >= 0 { // Moodle reads the field as HTML
			cells[comments] = render.SpreadsheetText(strings.ReplaceAll(html.EscapeString(render.Comments(s)), "\n", "<br>"))
		}
	}
	return render.CSV(rows, separator), absent, nil
}
