package course

import (
	"math"
	"slices"
	"strings"

	"lookahead/analyze/assignment"
	"lookahead/analyze/judge"
	"lookahead/report/doc"
)

// A Status is how an answer came out.
type Status string

// The statuses.
const (
	Right   Status = "right"
	Partial Status = "partial"
	Wrong   Status = "wrong"
	Missing Status = "missing"
	Review  Status = "review"
)

// A Mark is the outcome of one question for one student.
type Mark struct {
	Question   *assignment.Question
	Status     Status
	Score      float64
	Feedback   []doc.Text
	Unproved   bool // the language was only tested equal
	Overridden bool

	judgement judge.Judgement
}

// A Student is one submission with its marks.
type Student struct {
	ID, Name   string
	File       string // of the feedback, without an extension
	Late       bool
	Assignment *assignment.Assignment // the variant that was marked
	Marks      []Mark
}

func rounded(points float64) float64 { return math.Round(points*100) / 100 }

// Score returns the sum of the marks so far.
func (s Student) Score() float64 {
	sum := 0.0
	for _, m := range s.Marks {
		sum += m.Score
	}
	return rounded(sum)
}

// Pending reports whether a person has yet to mark an answer.
func (s Student) Pending() bool {
	return slices.ContainsFunc(s.Marks, func(m Mark) bool { return m.Status == Review })
}

func statusOf(score, points float64) Status {
	switch {
	case score >= points:
		return Right
	case score > 0:
		return Partial
	}
	return Wrong
}

// partialScore returns the points for an answer with mistakes, which are never all of them.
func partialScore(q *assignment.Question, j judge.Judgement) float64 {
	lost := q.Points * float64(j.Parts-j.Right) / float64(j.Parts)
	// Only where mistakes can be counted does each have a price; nothing right earns nothing.
	countable := q.Ask.ListsSets() || q.Ask == assignment.Nullable || q.Ask == assignment.Table || q.Ask == assignment.LRTable
	if countable && q.Deduction > 0 && j.Right > 0 {
		lost = q.Deduction * float64(j.Parts-j.Right)
	}
	if q.Cap > 0 && j.Right > 0 {
		lost = min(lost, q.Cap)
	}
	return max(0, min(rounded(q.Points-lost), rounded(q.Points-0.01)))
}

// Marks awards the marks for the judgements of one sheet, and words its feedback.
func Marks(a *assignment.Assignment, judgements []judge.Judgement) []Mark {
	marks := make([]Mark, len(judgements))
	for i, j := range judgements {
		m := Mark{Question: a.Questions[i], judgement: j, Unproved: j.Unproved > 0}
		switch {
		case j.Review != "":
			m.Status = Review
		case j.Missing:
			m.Status = Missing
		case len(j.Mistakes) == 0:
			m.Score, m.Status = m.Question.Points, Right
		default:
			m.Score, m.Status = partialScore(m.Question, j), Wrong
			if m.Score > 0 {
				m.Status = Partial
			}
		}
		m.Feedback = feedback(m.Question, j, a.Withhold)
		marks[i] = m
	}
	return marks
}

// Override replaces a mark by a person's.
func (m *Mark) Override(o assignment.Override) {
	if m.Status == Review || m.Unproved {
		m.Feedback = nil
	}
	m.Score, m.Status, m.Overridden, m.Unproved = o.Score, statusOf(o.Score, m.Question.Points), true, false
	note := strings.TrimSpace("This mark was set by a person. " + o.Comment)
	m.Feedback = append([]doc.Text{doc.T(note)}, m.Feedback...)
}
