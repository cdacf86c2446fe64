package course

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"lookahead/analyze/assignment"
	"lookahead/report"
	"lookahead/report/doc"
)

// Summary writes what the teacher wants to know of a class. link returns where a student's feedback is.
func Summary(a *assignment.Assignment, students []Student, link func(Student) string) *doc.Document {
	d := &doc.Document{Title: a.Title + ": class summary"}
	var scores []float64
	waiting := doc.Table{Head: doc.Cells("Student", "Question", "Why")}
	unproved := doc.Table{Head: doc.Cells("Student", "Question", "Sentences agree up to")}
	for _, s := range students {
		if !s.Pending() {
			scores = append(scores, s.Score())
		}
		name := doc.Span{Text: s.ID, Link: link(s)}
		for i, m := range s.Marks {
			switch last := len(waiting.Rows) - 1; {
			case m.Status == Review && i > 0 && s.Marks[i-1].Status == Review && s.Marks[i-1].judgement.Review == m.judgement.Review:
				waiting.Rows[last][1] = doc.T(waiting.Rows[last][1], ", ", m.Question.ID)
			case m.Status == Review:
				waiting.Row(name, m.Question.ID, m.judgement.Review)
			case m.Unproved:
				unproved.Row(name, m.Question.ID, report.Count(m.judgement.Unproved, "token"))
			}
		}
	}
	d.Add(doc.Callout(doc.T(report.Count(len(students), "student"), ": ", len(scores), " marked in full, and ", len(students)-len(scores), " waiting for a person.").Bold()))
	if len(scores) > 0 {
		distribution(d, scores, a.Points())
	}
	if waiting.Rows != nil {
		d.Add(doc.Heading{Level: 2, Text: doc.T("To be marked by a person")}, waiting)
		d.Say("Put your marks into ", doc.C("overrides.yaml"), " beside this file, and grade again. That file is never overwritten.")
		d.Add(doc.Verbatim{Language: "yaml", Text: fmt.Sprintf("%q:\n  %q: {score: 0, comment: \"Why this mark.\"}", waiting.Rows[0][0].String(), waiting.Rows[0][1][0].Text)})
	}
	if unproved.Rows != nil {
		d.Add(doc.Heading{Level: 2, Text: doc.T("Tested, not proved")})
		d.Say("These grammars earn their marks, but no proof was found that they have the right language.")
		d.Add(unproved)
	}
	byQuestion(d, a, students)
	return d
}

func distribution(d *doc.Document, scores []float64, points float64) {
	const bins = 10
	slices.Sort(scores)
	chart, sum := doc.Chart{Title: "Students by share of the points"}, 0.0
	for i := range bins {
		chart.Bars = append(chart.Bars, doc.Bar{Label: fmt.Sprintf("%d–%d%%", 10*i, 10*i+9+i/(bins-1))})
	}
	for _, score := range scores {
		chart.Bars[min(bins-1, int(bins*score/max(points, 0.01)+1e-9))].Value++
		sum += score
	}
	median := (scores[(len(scores)-1)/2] + scores[len(scores)/2]) / 2
	d.Say("Of ", pointsText(points), ", the mean is ", Number(rounded(sum/float64(len(scores)))), " and the median ", Number(rounded(median)),
		". The marks run from ", Number(scores[0]), " to ", Number(scores[len(scores)-1]), ".")
	d.Add(doc.Figure{Name: "marks", Caption: doc.T("The distribution of marks, of the students who are marked in full."), Picture: chart})
}

func byQuestion(d *doc.Document, a *assignment.Assignment, students []Student) {
	const commonest = 5
	statuses := []Status{Right, Partial, Wrong, Missing, Review}
	table := doc.Table{Head: doc.Cells("Question", "Asks for", "Points", "Mean", "Right", "Partial", "Wrong", "Missing", "Review")}
	var mistakes []doc.Block
	for i, q := range a.Questions {
		counts, sum := map[Status]int{}, 0.0
		made, words := map[string]int{}, map[string]doc.Text{}
		for _, s := range students {
			m, own := s.Marks[i], map[string]bool{}
			counts[m.Status]++
			sum += m.Score
			for _, mistake := range m.judgement.Mistakes {
				text := newCritic(m.Question, m.judgement).statement(mistake)
				if key := text.String(); !own[key] {
					own[key], words[key] = true, text
					made[key]++
				}
			}
		}
		row := doc.Cells(q.ID, string(q.Ask), Number(q.Points), Number(rounded(sum/float64(max(1, len(students)-counts[Review])))))
		for _, status := range statuses {
			row = append(row, doc.T(counts[status]))
		}
		table.Rows = append(table.Rows, row)
		keys := slices.SortedFunc(maps.Keys(made), func(x, y string) int { return cmp.Or(made[y]-made[x], cmp.Compare(x, y)) })
		common := doc.Table{Head: doc.Cells("Students", "Mistake")}
		for _, key := range keys[:min(len(keys), commonest)] {
			common.Row(made[key], words[key])
		}
		if keys != nil {
			mistakes = append(mistakes, doc.Heading{Level: 3, Text: doc.T("Question ", q.ID)}, common)
		}
	}
	d.Add(doc.Heading{Level: 2, Text: doc.T("By question")}, table)
	if mistakes != nil {
		d.Add(doc.Heading{Level: 2, Text: doc.T("The commonest mistakes")})
		d.Add(mistakes...)
	}
}
