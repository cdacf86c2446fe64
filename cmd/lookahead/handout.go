package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"lookahead/analyze/assignment"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/batch"
	"lookahead/cmd/internal/files"
	"lookahead/cmd/internal/lms"
	"lookahead/render"
	"lookahead/report/course"
	"lookahead/report/doc"
)

// coursework holds what the commands on assignments share.
type coursework struct {
	*app
	reading
	out, formatName string
	roster          string
	seed            uint64

	inputs files.Inputs
	named  map[string][]byte // the files that the assignment names
}

func (c *coursework) flags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&c.out, "output", "o", "", "the `folder` to write to")
	choice(cmd, &c.formatName, "format", "md", "the format", documentFormats()...)
	cmd.Flags().StringVar(&c.roster, "roster", "", "a `file` of student ids; each student has a variant of their own")
	cmd.Flags().Uint64Var(&c.seed, "seed", 1, "picks the variants")
	c.reading.flags(cmd)
}

func (c *coursework) read(path string) ([]byte, error) {
	_, data, err := c.bytesOf(path, source.MaxSize)
	c.inputs.Add(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return data, nil
}

// load reads an assignment, with the grammar files beside it.
func (c *coursework) load(path string) (*assignment.Assignment, error) {
	c.inputs, c.named = files.Inputs{}, map[string][]byte{}
	if c.out == "" {
		return nil, errors.New("name the place to write to with -o")
	}
	if err := c.check(); err != nil {
		return nil, err
	}
	data, err := c.read(path)
	if err != nil {
		return nil, err
	}
	c.named[filepath.Base(path)] = data
	a, diagnostics := assignment.Read(path, data, func(name string) (string, []byte, error) {
		full := filepath.Join(filepath.Dir(path), filepath.FromSlash(name))
		if filepath.IsAbs(name) {
			full = name
		}
		data, err := files.Read(full, source.MaxSize)
		c.inputs.Add(full)
		c.named[name] = data
		return full, data, err
	}, c.Options, c.Limits)
	if c.diagnose(diagnostics...); a == nil {
		return nil, statusBadInput
	}
	return a, nil
}

// students returns the ids of the roster, if there is one.
func (c *coursework) students() ([]string, error) {
	if c.roster == "" {
		return nil, nil
	}
	data, err := c.read(c.roster)
	if err != nil {
		return nil, err
	}
	return lms.Roster(c.roster, data)
}

func (a *app) handoutCommand() *cobra.Command {
	c := &coursework{app: a}
	var variants int
	var look render.Options
	cmd := &cobra.Command{
		Use:   "handout ASSIGNMENT -o DIR",
		Short: "Write the question paper, the solutions and the answer sheet",
		Long: `Write the question paper, the solutions and the answer sheet of an assignment.

Students get questions.md and sheet.md. solutions.md has the working, and key.md
is a sheet that earns full marks. Each variant has a folder of its own.`,
		Example: `  lookahead handout course/ll1.yaml -o papers
  lookahead handout course/ll1.yaml -o papers --format latex
  lookahead handout course/ll1.yaml -o papers --roster class.csv --seed 7`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return c.handout(args[0], variants, look) },
	}
	cmd.Flags().IntVar(&variants, "variants", 0, "write this `number` of variants, each on other grammars")
	cmd.Flags().BoolVar(&look.Fragment, "fragment", false, "write parts to include in another document")
	c.flags(cmd)
	return cmd
}

func checkVariants(count int) error {
	if count < 0 || count > assignment.MaxVariants {
		return fmt.Errorf("there can be from 1 to %d variants", assignment.MaxVariants)
	}
	return nil
}

func (c *coursework) handout(path string, count int, look render.Options) error {
	format, err := documentFormat(c.formatName)
	if err != nil {
		return err
	}
	a, err := c.load(path)
	if err != nil {
		return err
	}
	ids, err := c.students()
	if err = cmp.Or(err, checkVariants(count), checkVariants(len(ids))); err != nil {
		return err
	}
	count = max(count, len(ids))
	if count == 0 {
		return c.papers(a, c.out, format, look, true)
	}
	variants, err := a.Variants(count, c.seed)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	rows, taken := [][]string{{"folder", "student", "variant", "seed", "check"}}, files.Names{}
	for i, v := range variants {
		folder, student := fmt.Sprintf("variant-%0*d", max(2, len(strconv.Itoa(count))), i+1), ""
		if i < len(ids) {
			folder, student = files.SafeName(ids[i]), ids[i]
		}
		rows = append(rows, []string{taken.Take(folder), student, strconv.Itoa(i + 1), strconv.FormatUint(c.seed, 10), "check " + v.Variant.Check})
	}
	batch.Run(count, c.progress(), func(i int) error {
		return c.papers(variants[i], filepath.Join(c.out, rows[i+1][0]), format, look, false)
	}, func(_ int, problem error) { err = cmp.Or(err, problem) })
	if err != nil {
		return err
	}
	for _, row := range rows {
		row[0], row[1] = render.SpreadsheetText(row[0]), render.SpreadsheetText(row[1])
	}
	return c.deliver(render.CSV(rows, ','), filepath.Join(c.out, "variants.csv"), c.roster)
}

// papers writes the four papers of an assignment. The sheets are always markdown, to be typed into.
func (c *coursework) papers(a *assignment.Assignment, folder string, format render.Format, look render.Options, tell bool) error {
	markdown, _ := render.FormatNamed("md")
	var p publication
	for _, paper := range []struct {
		name   string
		d      *doc.Document
		format render.Format
		look   render.Options
	}{
		{"key", course.Key(a), markdown, render.Options{}}, {"sheet", course.Sheet(a), markdown, render.Options{}},
		{"solutions", course.Solutions(a), format, look}, {"questions", course.Questions(a), format, look},
	} {
		if err := p.add(paper.d, paper.format, paper.look, folder, paper.name); err != nil {
			return err
		}
	}
	if tell {
		return c.publish(&p, c.inputs)
	}
	return p.write(c.inputs)
}
