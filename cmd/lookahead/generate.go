package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/plan"
	"lookahead/analyze/source"
	"lookahead/render"
	"lookahead/report"
)

type generateRun struct {
	*app
	reading
	options                plan.Options
	language, resolve, out string
	structural             []string
}

func (a *app) generateCommand() *cobra.Command {
	g := &generateRun{app: a}
	cmd := &cobra.Command{
		Use:   "generate FILE --lang LANGUAGE",
		Short: "Write a recursive-descent parser",
		Long: `Write a recursive-descent parser for an LL(k) grammar, as one file.

Run as a program, it reads blank-separated tokens from standard input, and prints
the tree or the errors. The Java class is named Parser.`,
		Example: `  lookahead generate expr.ebnf --lang python -o parser.py
  lookahead generate dangling-else.yaml --lang c --resolve first --recover`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return g.run(args[0]) },
	}
	f := cmd.Flags()
	choice(cmd, &g.language, "lang", "go", "the language", render.LanguageNames()...)
	choice(cmd, &g.resolve, "resolve", "", "settle a conflict by the earlier branch", "first")
	f.BoolVar(&g.options.Recognize, "recognise", false, "only accept or reject; build no tree")
	f.StringArrayVar(&g.structural, "structural", nil, "`tokens` that the tree leaves out, separated by blanks")
	f.BoolVar(&g.options.Recover, "recover", false, "go on after an error, in panic mode")
	f.StringVarP(&g.out, "output", "o", "", "the `file` to write")
	g.flags(cmd)
	return cmd
}

func (g *generateRun) run(path string) error {
	parsing, err := (&parsing{resolve: g.resolve}).options()
	if err != nil {
		return err
	}
	if !slices.Contains(render.LanguageNames(), g.language) {
		return unknown("language", g.language, render.LanguageNames()...)
	}
	f, err := g.loadOne(path, &g.reading)
	if err != nil {
		return err
	}
	if g.options.Structural, err = report.Structural(f, g.structural); err != nil {
		return err
	}
	p, err := f.Plan(g.options, parsing.Resolve)
	if misfit, ok := errors.AsType[*analyze.Misfit](err); ok {
		d := report.Misfit(f, misfit)
		_, cause, _ := strings.Cut(d.Message, ": ")
		_, d.Help, _ = strings.Cut(d.Help, "; or ")
		d.Message = "cannot write a recursive-descent parser: " + cause
		return d
	}
	if errors.Is(err, plan.ErrTooLarge) {
		g.say("%s: undecided: %v", f.G.File.Name, err)
		return statusUndecided
	}
	if err != nil {
		return err
	}
	for _, d := range p.Settled {
		g.diagnose(f.G.File.At(d.Node.Expr.Span, source.Note, "resolved", "a conflict in %s is settled by the first branch", d.Node.Rule.Name))
	}
	if len(f.G.Starts) > 1 {
		g.say("%s: note: the parser begins at %s, the first of the start symbols", f.G.File.Name, f.G.Starts[0].Name)
	}
	text, err := render.Generate(p, g.language)
	if err != nil {
		return err
	}
	return g.deliver([]byte(text), g.out, path)
}
