package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/batch"
	"lookahead/cmd/internal/files"
	"lookahead/render"
	"lookahead/report"
)

// maxTableK is the largest k for which lookahead sets are listed.
const maxTableK = 100

type reportRun struct {
	*app
	reading
	parsing
	content  report.Options
	look     render.Options
	why      []string
	out      string
	diagrams string
	watch    bool
	name     string // of the format
	format   render.Format
}

func (a *app) reportCommand() *cobra.Command {
	r := &reportRun{app: a}
	cmd := &cobra.Command{
		Use:   "report FILE|DIR…",
		Short: "Analyse grammars and write their reports",
		Long: `Analyse grammars and write their reports.

Without -o, one report is printed, with its trees as text. With -o DIR, x.ebnf gives
DIR/x.md with its pictures under DIR/x/, and several grammars also get an index.
A folder stands for the grammar files in it, and - for standard input.`,
		Example: `  lookahead report grammars -o out
  lookahead report expr.ebnf --sections sets,table
  lookahead report expr.ebnf --sections sets --why 'FOLLOW(T) )'
  echo 'S -> a S b | ε' | lookahead report - --format json`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.watching(r.watch, func() error { return r.run(args) })
		},
	}
	f := cmd.Flags()
	f.StringVarP(&r.out, "output", "o", "", "the `folder` to write to")
	choice(cmd, &r.name, "format", "md", "the format", formatNames()...)
	f.StringSliceVar(&r.content.Sections, "sections", nil, "the `sections` to write, or all: "+strings.Join(report.SectionNames(), ", "))
	f.BoolVar(&r.content.Full, "full", false, "leave nothing out of the tables of a large grammar")
	f.IntVar(&r.content.K, "k", 0, "add FIRSTₖ, FOLLOWₖ and the LL(k) table for this `k`")
	f.StringArrayVar(&r.why, "why", nil, "explain the members of a `set`, as 'FOLLOW(T)', or one, as 'FOLLOW(T) )'")
	choice(cmd, &r.diagrams, "diagrams", "svg", "how markdown has its graphs and trees", diagramKinds...)
	f.BoolVar(&r.look.Fragment, "fragment", false, "write a part to include in another document")
	f.BoolVar(&r.watch, "watch", false, "run again whenever an input is saved")
	r.parsing.flags(cmd, "trace the examples by a method")
	choice(cmd, &r.content.Language, "lang", "", "add the recursive-descent parser in a language", render.LanguageNames()...)
	r.reading.flags(cmd)
	return cmd
}

func (r *reportRun) run(args []string) (err error) {
	r.format, err = formatNamed(r.name)
	parsing, problem := r.options()
	if err = errors.Join(err, problem, r.check(), r.content.Check()); err != nil {
		return err
	}
	if r.content.Parsing, r.content.Class = parsing, parsing.Class; r.content.Language != "" && !slices.Contains(render.LanguageNames(), r.content.Language) {
		return unknown("language", r.content.Language, render.LanguageNames()...)
	}
	if r.content.K < 0 || r.content.K > maxTableK {
		return fmt.Errorf("--k must be from 1 to %d", maxTableK)
	}
	if r.look.Mermaid, err = mermaid(r.diagrams); err != nil {
		return err
	}
	if r.content.Browsed = r.format.Name == "html"; r.format.Name == "text" || r.format.Name == "md" && r.out == "" && !r.look.Mermaid {
		r.content.Pictures = report.TreesOnly
	}
	paths, folders, err := r.expand(args)
	switch {
	case err != nil:
		return err
	case r.out != "":
		return r.writeAll(paths, folders || len(paths) > 1)
	case len(paths) > 1:
		return fmt.Errorf("%d grammars need a folder for their reports: add -o DIR", len(paths))
	}
	f, err := r.loadOne(paths[0], &r.reading)
	if err != nil {
		return err
	}
	opts, warnings, err := r.optionsFor(f)
	if r.diagnose(warnings...); err != nil {
		return err
	}
	if r.format.Write == nil {
		return r.print(render.ReportJSON(f, opts))
	}
	return r.show(report.Report(f, opts), r.format, r.look)
}

func (r *reportRun) optionsFor(f *analyze.Facts) (opts report.Options, warnings []source.Diagnostic, err error) {
	opts = r.content
	for _, text := range r.why {
		q, err := report.Ask(f, text)
		if err != nil {
			return opts, nil, fmt.Errorf("%s: %w", f.G.File.Name, err)
		}
		opts.Why = append(opts.Why, q)
	}
	if opts.Has("examples") {
		warnings = report.ExampleWarnings(f)
	}
	return opts, warnings, nil
}

// outputNames gives each input a name of its own: its stem, or, where two share
// that or the report would replace an input, the stem with the extension.
func (r *reportRun) outputNames(paths []string, inputs files.Inputs, indexed bool) []string {
	count, taken := map[string]int{}, files.Names{}
	if indexed {
		count[taken.Take("index")]++
	}
	for _, path := range paths {
		count[strings.ToLower(stem(path))]++
	}
	names := make([]string, len(paths))
	for i, path := range paths {
		if name := stem(path); count[strings.ToLower(name)] == 1 && !inputs.Has(filepath.Join(r.out, name+r.format.Extension)) {
			names[i] = taken.Take(name)
		}
	}
	for i, path := range paths {
		if names[i] == "" {
			names[i] = taken.Take(files.SafeName(stem(path) + strings.Replace(filepath.Ext(path), ".", "-", 1)))
		}
	}
	return names
}

type written struct {
	entry       report.Entry
	diagnostics []source.Diagnostic
	notes       []string
	err         error
}

func (r *reportRun) writeAll(paths []string, indexed bool) error {
	inputs := files.InputsOf(paths...)
	names, outcome := r.outputNames(paths, inputs, indexed), statusYes
	var entries []report.Entry
	batch.Run(len(paths), r.progress(), func(i int) written { return r.writeOne(paths[i], names[i], inputs, indexed) }, func(i int, w written) {
		r.diagnose(w.diagnostics...)
		for _, note := range w.notes {
			r.say("%s: note: %s", paths[i], note)
		}
		entries, outcome = append(entries, w.entry), outcome.worse(r.conclude(w.err))
	})
	where := filepath.Join(r.out, names[0]+r.format.Extension)
	if indexed {
		var p publication
		if where = filepath.Join(r.out, "index"+r.format.Extension); r.format.Write == nil {
			p.changes = []files.Change{{Path: where, Data: render.IndexJSON(entries)}}
		} else if err := p.add(report.Index(entries), r.format, r.look, r.out, "index"); err != nil {
			return err
		}
		if err := p.write(inputs); err != nil {
			return err
		}
	}
	if r.progress() != nil && (indexed || outcome == statusYes) {
		r.say("Wrote %s", where)
	}
	return outcome
}

func (r *reportRun) writeOne(path, name string, inputs files.Inputs, indexed bool) (w written) {
	w.entry = report.Entry{Source: filepath.Base(path), Link: name + r.format.Extension}
	var f *analyze.Facts
	if f, w.diagnostics = r.load(path, &r.reading); f == nil {
		w.entry.Problem, w.err = w.diagnostics[len(w.diagnostics)-1].Message, statusBadInput
		return w
	}
	opts, warnings, err := r.optionsFor(f)
	w.diagnostics = append(w.diagnostics, warnings...)
	var p publication
	switch {
	case err != nil:
	case r.format.Write == nil:
		p.changes = []files.Change{{Path: filepath.Join(r.out, w.entry.Link), Data: render.ReportJSON(f, opts)}}
	default:
		err = p.add(report.Report(f, opts), r.format, r.look, r.out, name)
	}
	if err == nil {
		err = p.write(inputs)
	}
	if w.notes, w.err = p.notes, err; err != nil {
		w.entry.Problem = err.Error()
	} else if indexed {
		w.entry.Title, w.entry.Verdict = report.Title(f), report.Verdict(f)
	}
	return w
}
