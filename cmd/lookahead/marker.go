package main

import (
	"fmt"
	"slices"
	"sync"

	"lookahead/analyze/assignment"
	"lookahead/analyze/judge"
	"lookahead/analyze/sheet"
	"lookahead/cmd/internal/lms"
	"lookahead/render"
	"lookahead/report/course"
)

// A marker marks each submission against the version of the assignment that it was set.
type marker struct {
	original *assignment.Assignment
	ids      []string // of the questions
	roster   []string
	seed     uint64
	seeded   bool // the class has variants of this seed, so every sheet must name one

	lock     sync.Mutex
	variants map[uint64][]*assignment.Assignment // by seed
	spent    map[uint64]bool                     // the seed has no more variants
	judges   map[*assignment.Assignment]*judge.Judge
}

func newMarker(a *assignment.Assignment, roster []string, seed uint64, seeded bool) *marker {
	m := &marker{
		original: a, roster: roster, seed: seed, seeded: seeded || roster != nil,
		variants: map[uint64][]*assignment.Assignment{}, spent: map[uint64]bool{}, judges: map[*assignment.Assignment]*judge.Judge{},
	}
	for _, q := range a.Questions {
		m.ids = append(m.ids, q.ID)
	}
	return m
}

func (m *marker) judge(a *assignment.Assignment) *judge.Judge {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.judges[a] == nil {
		markdown, _ := render.FormatNamed("md")
		blank, _ := markdown.Write(course.Sheet(a), render.Options{}) // it has no picture that could fail
		m.judges[a] = judge.New(a, sheet.Read("sheet.md", blank.Text, m.ids))
	}
	return m.judges[a]
}

func (m *marker) variant(number int, seed uint64) *assignment.Assignment {
	m.lock.Lock()
	defer m.lock.Unlock()
	if number < 1 || number > assignment.MaxVariants {
		return nil
	}
	if known := len(m.variants[seed]); number > known && !m.spent[seed] {
		variants, err := m.original.Variants(min(max(number, 2*known, len(m.roster)), assignment.MaxVariants), seed)
		m.variants[seed], m.spent[seed] = append(m.variants[seed], variants[known:]...), err != nil
	}
	if number > len(m.variants[seed]) {
		return nil
	}
	return m.variants[seed][number-1]
}

// version returns the assignment that a sheet answers, or why that is in doubt.
func (m *marker) version(id string, claimed assignment.Variant) (*assignment.Assignment, string) {
	due := claimed
	if i := slices.Index(m.roster, id); i >= 0 {
		due.Number, due.Seed = i+1, m.seed
	} else if m.roster != nil {
		return m.original, "the student is not on the roster"
	}
	switch {
	case due.Number == 0 && m.seeded:
		return m.original, "the sheet does not say which variant it answers"
	case due.Number == 0:
		return m.original, ""
	case m.seeded && due.Seed != m.seed, claimed.Number > 0 && claimed != due:
		return m.original, fmt.Sprintf("the sheet is for variant %d of seed %d, which this student was not given", claimed.Number, claimed.Seed)
	}
	a := m.variant(due.Number, due.Seed)
	if a == nil || claimed.Number > 0 && a.Variant != claimed {
		return m.original, "the sheet's variant is none of this assignment's; the assignment may have changed since the handout"
	}
	return a, ""
}

func (m *marker) mark(submission lms.Submission) course.Student {
	s := sheetOf(submission, m.ids, m.judge(m.original).Blank)
	a, doubt := m.version(submission.ID, s.Variant)
	if s.Problem == "" {
		s.Problem = doubt
	}
	student := course.Student{ID: submission.ID, Name: submission.Name, Late: submission.Late, Assignment: a}
	student.Marks = m.marks(a, s)
	return student
}

// marks contains a fault to its sheet, so that one cannot lose a class's marks.
func (m *marker) marks(a *assignment.Assignment, s sheet.Sheet) (marks []course.Mark) {
	defer func() {
		if fault := recover(); fault != nil {
			marks = course.Marks(a, m.judge(a).Sheet(sheet.Sheet{Problem: fmt.Sprint("lookahead failed on this sheet (", fault, ")")}))
		}
	}()
	return course.Marks(a, m.judge(a).Sheet(s))
}
