package render

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"

	"lookahead/report/course"
	"lookahead/report/doc"
)

func feedbackText(m course.Mark) string {
	lines := make([]string, len(m.Feedback))
	for i, text := range m.Feedback {
		lines[i] = strings.TrimSpace(text.String())
	}
	return strings.Join(lines, "\n")
}

// GradesJSON writes the marks of a class.
func GradesJSON(students []course.Student) []byte {
	return encode(object{{"schema", schemaVersion}, {"students", lines(each(students, func(s course.Student) any {
		o := object{{"id", s.ID}, {"score", s.Score()}, {"max", s.Assignment.Points()}, {"review", s.Pending()}}
		if s.Name != "" {
			o.set("name", s.Name)
		}
		if s.Late {
			o.set("late", true)
		}
		if n := s.Assignment.Variant.Number; n > 0 {
			o.set("variant", n)
		}
		return append(o, field{"questions", each(s.Marks, func(m course.Mark) any {
			q := object{{"id", m.Question.ID}, {"status", string(m.Status)}, {"score", m.Score}, {"max", m.Question.Points}, {"feedback", feedbackText(m)}}
			if m.Unproved {
				q.set("unproved", true)
			}
			if m.Overridden {
				q.set("overridden", true)
			}
			return q
		})})
	}))}})
}

// SpreadsheetText returns text that no spreadsheet runs as a formula, even one
// that takes the semicolon for its separator.
func SpreadsheetText(text string) string {
	pieces := strings.Split(oneLine(text), ";")
	for i, piece := range pieces {
		if trimmed := strings.TrimLeft(piece, ` "`); trimmed != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(trimmed)[0]) {
			pieces[i] = "'" + piece
		}
	}
	return strings.Join(pieces, ";")
}

// CSV writes rows so that a spreadsheet opens them as UTF-8.
func CSV(rows [][]string, separator rune) []byte {
	out := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(out)
	w.Comma, w.UseCRLF = separator, true
	_ = w.WriteAll(rows) // a buffer takes any write
	return out.Bytes()
}

// GradesCSV writes the marks of a class, a row for each student. An answer that
// waits for a person has an empty cell.
func GradesCSV(students []course.Student) []byte {
	rows := [][]string{{"student", "name", "total", "max", "to review", "late", "variant"}}
	for i, s := range students {
		var scores, waiting []string
		for _, m := range s.Marks {
			if i == 0 {
				rows[0] = append(rows[0], "question "+m.Question.ID)
			}
			if m.Status == course.Review {
				scores, waiting = append(scores, ""), append(waiting, "Q"+m.Question.ID)
			} else {
				scores = append(scores, course.Number(m.Score))
			}
		}
		var late, variant string
		if s.Late {
			late = "late"
		}
		if n := s.Assignment.Variant.Number; n > 0 {
			variant = fmt.Sprint("v", n)
		}
		row := []string{SpreadsheetText(s.ID), SpreadsheetText(s.Name), course.Number(s.Score()), course.Number(s.Assignment.Points()), strings.Join(waiting, " "), late, variant}
		rows = append(rows, append(row, scores...))
	}
	return CSV(rows, ',')
}

// CanvasCSV writes a gradebook import. A student who waits for a person has a blank grade.
func CanvasCSV(students []course.Student, column string) []byte {
	rows := [][]string{{"Student", "ID", "Section", SpreadsheetText(column)}, {"Points Possible", "", "", course.Number(students[0].Assignment.Points())}}
	for _, s := range students {
		grade := ""
		if !s.Pending() {
			grade = course.Number(s.Score())
		}
		rows = append(rows, []string{SpreadsheetText(s.Name), s.ID, "", grade})
	}
	return bytes.TrimPrefix(CSV(rows, ','), []byte("\ufeff"))
}

// Comments writes a student's feedback as plain text, for a course system's comment field.
func Comments(s course.Student) string {
	var texts []doc.Text
	for _, m := range s.Marks {
		texts = append(texts, doc.T("Question ", m.Question.ID, ": ", course.Number(m.Score), " of ", course.Number(m.Question.Points), ". ", feedbackText(m)))
	}
	return printable(doc.Join(texts, "\n").String())
}

// GradescopeJSON writes the results of one student. Gradescope needs a total,
// so that is the sum so far; a question that waits for a person has no score.
func GradescopeJSON(s course.Student) []byte {
	message := ""
	if s.Pending() {
		message = "This score is not final: a person has yet to mark some answers."
	}
	return encode(object{
		{"score", s.Score()}, {"output", message}, {"output_format", "text"}, {"test_output_format", "text"}, {"test_name_format", "text"},
		{"tests", lines(each(s.Marks, func(m course.Mark) any {
			test := object{{"name", "Question " + m.Question.ID}, {"number", m.Question.ID}, {"output", printable(feedbackText(m))}, {"tags", []string{string(m.Status)}}}
			if m.Status == course.Review {
				return append(test, field{"status", "failed"})
			}
			return append(test, field{"score", m.Score}, field{"max_score", m.Question.Points})
		}))},
	})
}
