package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lookahead/analyze/assignment"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/batch"
	"lookahead/cmd/internal/files"
	"lookahead/cmd/internal/lms"
	"lookahead/render"
	"lookahead/report"
	"lookahead/report/course"
)

var variantsUsage = fmt.Sprintf("the `number` of variants that were handed out (default: up to %d, or twice the class)", usualVariants)

type gradeRun struct {
	coursework
	overrides, worksheet, column string
	gradescope, hints            bool
	variants                     int
	format                       render.Format
}

func (a *app) gradeCommand() *cobra.Command {
	g := &gradeRun{coursework: coursework{app: a}}
	cmd := &cobra.Command{
		Use:   "grade ASSIGNMENT SUBMISSIONS -o DIR",
		Short: "Mark a class's answer sheets",
		Long: `Mark a class's answer sheets, from a folder, a Canvas zip or a Moodle zip.

It writes grades.csv, grades.json, summary.md and feedback/STUDENT.md. What cannot
be read or judged is listed in the summary for a person, whose marks go into
DIR/overrides.yaml.`,
		Example: `  lookahead grade course/ll1.yaml course/ll1-class -o marks
  lookahead grade hw3.yaml submissions.zip -o marks --column 'Homework 3 (4567)'
  lookahead grade hw3.yaml moodle.zip -o marks --worksheet Grades.csv`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return g.run(args[0], args[1], cmd.Flags().Changed("seed"))
		},
	}
	f := cmd.Flags()
	f.StringVar(&g.overrides, "overrides", "", "a `file` of marks given by a person (default: overrides.yaml in the output folder)")
	f.StringVar(&g.worksheet, "worksheet", "", "Moodle's grading worksheet, a `file` to fill in as moodle.csv")
	f.StringVar(&g.column, "column", "", "the `heading` of the grades in canvas.csv or in the worksheet")
	f.BoolVar(&g.gradescope, "gradescope", false, "take all the files for one student's, and write results.json")
	f.BoolVar(&g.hints, "hints", false, "keep the solutions out of the feedback")
	f.IntVar(&g.variants, "variants", 0, variantsUsage)
	g.flags(cmd)
	return cmd
}

func (g *gradeRun) run(path, handed string, seeded bool) (err error) {
	if g.format, err = documentFormat(g.formatName); err != nil {
		return err
	}
	if err := checkVariants(g.variants); err != nil {
		return err
	}
	if g.gradescope && g.roster != "" {
		return errors.New("--roster cannot go with --gradescope, which does not know the student; give --seed")
	}
	a, err := g.load(path)
	if err != nil {
		return err
	}
	a.Withhold = a.Withhold || g.hints
	roster, err := g.students()
	if err != nil {
		return err
	}
	if err := g.place(handed); err != nil {
		return err
	}
	submissions, closer, err := lms.Open(handed, func(path string) bool { return g.inputs.Has(path) })
	if err != nil {
		return fmt.Errorf("cannot read the submissions %s: %w", handed, files.Cause(err))
	}
	defer func() { _ = closer.Close() }() // it was only read
	if g.gradescope {
		one := lms.Submission{ID: "student"}
		for _, s := range submissions {
			one.Files = append(one.Files, s.Files...)
		}
		submissions = []lms.Submission{one}
	}
	if len(submissions) == 0 {
		return errors.New("found no submissions in " + handed)
	}
	m := newMarker(a, dealing{roster: roster, seed: g.seed, seeded: seeded, count: g.variants}, submissions)
	students, taken := make([]course.Student, len(submissions)), files.Names{}
	batch.Run(len(submissions), g.progress(), func(i int) course.Student { return m.mark(submissions[i]) }, func(i int, s course.Student) {
		s.File = taken.Take(files.SafeName(s.ID))
		students[i] = s
	})
	if err := g.override(a, students); err != nil {
		return err
	}
	if g.gradescope {
		return g.deliver(render.GradescopeJSON(students[0]), filepath.Join(g.out, "results.json"), path)
	}
	return g.write(a, students, submissions)
}

// place keeps the output and the submissions apart.
func (g *gradeRun) place(handed string) error {
	if here := files.InputsOf(handed); here.Has(g.out) || here.Has(filepath.Join(g.out, "feedback")) {
		return errors.New("the marks need another folder than the submissions, or they could replace one")
	}
	g.inputs.Add(handed)
	g.inputs.Add(g.out) // so that a folder of marks among the submissions is passed over
	return nil
}

func (g *gradeRun) override(a *assignment.Assignment, students []course.Student) error {
	path := cmp.Or(g.overrides, filepath.Join(g.out, "overrides.yaml"))
	if _, err := os.Stat(path); g.overrides == "" && errors.Is(err, os.ErrNotExist) {
		return nil
	}
	data, err := g.read(path)
	if err != nil {
		return err
	}
	overrides, file, diagnostics := a.ReadOverrides(path, data)
	if g.diagnose(diagnostics...); source.Failed(diagnostics) {
		return statusBadInput
	}
	for _, o := range overrides {
		if i := slices.IndexFunc(students, func(s course.Student) bool { return s.ID == o.Student }); i >= 0 {
			students[i].Marks[o.Question].Override(o)
		} else {
			g.diagnose(file.At(o.Span, source.Warning, "override", "there is no submission of %q, so this mark is not used", o.Student))
		}
	}
	return nil
}

func (g *gradeRun) write(a *assignment.Assignment, students []course.Student, submissions []lms.Submission) error {
	p := publication{changes: []files.Change{
		{Path: filepath.Join(g.out, "grades.csv"), Data: render.GradesCSV(students)},
		{Path: filepath.Join(g.out, "grades.json"), Data: render.GradesJSON(students)},
	}}
	if err := g.exports(&p, a, students, submissions); err != nil {
		return err
	}
	folder := filepath.Join(g.out, "feedback")
	var err error
	var feedback []files.Change
	batch.Run(len(students), nil, func(i int) (r result[render.Output]) {
		r.value, r.err = g.format.Write(course.Feedback(students[i]), render.Options{})
		return r
	}, func(i int, r result[render.Output]) {
		feedback, err = append(feedback, files.Change{Path: filepath.Join(folder, students[i].File+g.format.Extension), Data: r.value.Text}), cmp.Or(err, r.err)
	})
	p.changes = append(p.changes, feedback...)
	p.stale = files.Stale(folder, feedback, func(name string, head []byte) bool {
		return filepath.Ext(name) == g.format.Extension && render.IsOwnDocument(head)
	})
	summary := course.Summary(a, students, func(s course.Student) string { return "feedback/" + s.File + g.format.Extension })
	if err = cmp.Or(err, p.add(summary, g.format, render.Options{}, g.out, "summary")); err != nil {
		return err
	}
	if err := g.publish(&p, g.inputs); err != nil {
		return err
	}
	if n := len(slices.DeleteFunc(slices.Clone(students), func(s course.Student) bool { return !s.Pending() })); n > 0 {
		g.say("%s: note: of %s, %d to be marked by a person", filepath.Join(g.out, "summary"+g.format.Extension), report.Count(len(students), "student"), n)
	}
	return nil
}

type result[T any] struct {
	value T
	err   error
}

// exports adds the files for the course system that the submissions came from.
func (g *gradeRun) exports(p *publication, a *assignment.Assignment, students []course.Student, submissions []lms.Submission) error {
	var canvas []course.Student
	for i, s := range submissions {
		if s.System == lms.Canvas {
			canvas = append(canvas, students[i])
		}
	}
	if canvas != nil {
		p.changes = append(p.changes, files.Change{Path: filepath.Join(g.out, "canvas.csv"), Data: render.CanvasCSV(canvas, cmp.Or(g.column, a.Title))})
	}
	if g.worksheet == "" {
		return nil
	}
	data, err := g.read(g.worksheet)
	if err != nil {
		return err
	}
	filled, absent, err := lms.FillWorksheet(g.worksheet, data, students, g.column)
	for _, id := range absent {
		g.say("%s: warning: the worksheet has no row for %q", g.worksheet, id)
	}
	p.changes = append(p.changes, files.Change{Path: filepath.Join(g.out, "moodle.csv"), Data: filled})
	return err
}
