package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"lookahead/analyze/assignment"
	"lookahead/analyze/judge"
	"lookahead/analyze/sheet"
	"lookahead/cmd/internal/files"
	"lookahead/cmd/internal/lms"
	"lookahead/render"
	"lookahead/report/course"
)

const (
	// maxSheetFiles is the most files of one submission.
	maxSheetFiles = 20
	// usualVariants is the highest variant that a sheet may name, in a class of
	// up to half as many, unless the instructor gives the number. To reach a
	// variant takes making all those before it.
	usualVariants = 200
)

// A dealing says how variants were handed out to a class.
type dealing struct {
	roster []string
	seed   uint64
	seeded bool // the seed is known, and every sheet must be for one of its variants
	count  int  // of variants; 0 if unknown
}

// A marker marks each submission against the version of the assignment that it was set.
type marker struct {
	dealing
	original *assignment.Assignment
	ids      []string                 // of the questions
	variants []*assignment.Assignment // of the class's seed, up to the last that is needed
	judges   map[*assignment.Assignment]func() *judge.Judge
}

// newMarker makes the variants that a class needs, once and of one seed, so
// that no sheet can ask for more work than the handout took.
func newMarker(a *assignment.Assignment, d dealing, submissions []lms.Submission) *marker {
	m := &marker{dealing: d, original: a, judges: map[*assignment.Assignment]func() *judge.Judge{}}
	for _, q := range a.Questions {
		m.ids = append(m.ids, q.ID)
	}
	needed := len(m.roster)
	if m.roster != nil {
		m.seeded, m.count = true, needed
	} else {
		needed = m.survey(submissions)
	}
	if needed > 0 {
		// A sheet that names a variant which cannot be made goes to a person.
		m.variants, _ = a.Variants(min(needed, assignment.MaxVariants), m.seed)
	}
	for _, version := range append([]*assignment.Assignment{a}, m.variants...) {
		m.judges[version] = sync.OnceValue(func() *judge.Judge {
			markdown, _ := render.FormatNamed("md")
			blank, _ := markdown.Write(course.Sheet(version), render.Options{}) // it has no picture that could fail
			return judge.New(version, sheet.Read("sheet.md", blank.Text, m.ids))
		})
	}
	return m
}

// survey settles what the instructor has left open from the variants that the
// sheets name, and returns the highest that has to be made. The class's seed is
// the commonest, and the class has variants if most of its sheets name one.
func (m *marker) survey(submissions []lms.Submission) (needed int) {
	numbers := map[uint64][]int{} // by seed
	for _, s := range submissions {
		if v := namedVariant(s); v.Number > 0 {
			numbers[v.Seed] = append(numbers[v.Seed], v.Number)
		}
	}
	if !m.seeded && len(numbers) > 0 {
		m.seed = slices.MaxFunc(slices.Sorted(maps.Keys(numbers)), func(a, b uint64) int { return len(numbers[a]) - len(numbers[b]) })
	}
	m.seeded = m.seeded || m.count > 0 || 2*len(numbers[m.seed]) > len(submissions)
	m.count = cmp.Or(m.count, max(usualVariants, 2*len(submissions)))
	for _, number := range numbers[m.seed] {
		if number <= m.count {
			needed = max(needed, number)
		}
	}
	return needed
}

// namedVariant returns the first variant that the files of a submission name.
func namedVariant(s lms.Submission) assignment.Variant {
	for _, f := range s.Files[:min(len(s.Files), maxSheetFiles)] {
		if data, err := f.Read(sheet.MaxSize); err == nil {
			if v := sheet.VariantOf(f.Name, data); v.Number > 0 {
				return v
			}
		}
	}
	return assignment.Variant{}
}

// version returns the assignment that a sheet answers, or why that is in doubt.
func (m *marker) version(id string, claimed assignment.Variant) (*assignment.Assignment, string) {
	number, named := claimed.Number, claimed.Number > 0
	if m.roster != nil {
		if number = slices.Index(m.roster, id) + 1; number == 0 {
			return m.original, "the student is not on the roster"
		}
	}
	switch {
	case number == 0 && m.seeded:
		return m.original, "the sheet does not say which variant it answers"
	case number == 0:
		return m.original, ""
	case named && (claimed.Seed != m.seed || claimed.Number != number):
		return m.original, fmt.Sprintf("the sheet is for variant %d of seed %d, which this student was not given", claimed.Number, claimed.Seed)
	case number > m.count:
		return m.original, fmt.Sprintf("the sheet is for variant %d, but only %d are expected (--variants gives their number)", number, m.count)
	case number > len(m.variants), named && m.variants[number-1].Variant != claimed:
		return m.original, "the sheet's variant is none of this assignment's; the assignment may have changed since the handout"
	}
	return m.variants[number-1], ""
}

// mark contains a fault to its submission, so that one cannot lose a class's marks.
func (m *marker) mark(submission lms.Submission) (student course.Student) {
	student = course.Student{ID: submission.ID, Name: submission.Name, Late: submission.Late, Assignment: m.original}
	marks := func(s sheet.Sheet) []course.Mark {
		return course.Marks(student.Assignment, m.judges[student.Assignment]().Sheet(s))
	}
	defer func() {
		if fault := recover(); fault != nil {
			student.Marks = marks(sheet.Sheet{Problem: fmt.Sprint("lookahead failed on this sheet (", fault, ")")})
		}
	}()
	var doubt string
	student.Assignment, doubt = m.version(submission.ID, namedVariant(submission))
	s := m.sheetOf(submission, m.judges[student.Assignment]())
	s.Problem = cmp.Or(s.Problem, doubt)
	student.Marks = marks(s)
	return student
}

// sheetOf reads all the files of a submission as one sheet.
func (m *marker) sheetOf(s lms.Submission, j *judge.Judge) sheet.Sheet {
	if len(s.Files) > maxSheetFiles {
		return sheet.Sheet{Problem: fmt.Sprint("the submission has more than ", maxSheetFiles, " files")}
	}
	sheets := make([]sheet.Sheet, len(s.Files))
	for i, f := range s.Files {
		if data, err := f.Read(sheet.MaxSize); err != nil {
			sheets[i].Problem = fmt.Sprint("the file cannot be opened: ", files.Cause(err))
		} else {
			sheets[i] = sheet.Read(f.Name, data, m.ids)
		}
	}
	return sheet.Merge(sheets, m.ids, j.Blank)
}
