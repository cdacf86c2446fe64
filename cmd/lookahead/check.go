package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/batch"
	"lookahead/render"
	"lookahead/report"
)

var checkFormats = []string{"text", "json", "sarif", "github"}

type checkRun struct {
	*app
	reading
	require, format string
	accept          []string
	quiet           bool
}

func (a *app) checkCommand() *cobra.Command {
	c := &checkRun{app: a}
	cmd := &cobra.Command{
		Use:   "check FILE|DIR…",
		Short: "Report conflicts and mistakes as a compiler would",
		Long: `Report conflicts and mistakes as a compiler would.

The exit status is 0 if every grammar meets the requirement, 1 if one does not,
and 3 if that could not be decided. clean means LL(1) with no warning.`,
		Example: `  lookahead check expr.ebnf
  lookahead check grammar.y --require lalr1
  lookahead check statements.yaml --accept Else:else`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args) },
	}
	choice(cmd, &c.require, "require", "ll1", "the class that the grammars must be in", "ll1", "ll2", "ll3", "llk", "lr0", "slr1", "lalr1", "lr1", "clean")
	choice(cmd, &c.format, "format", "text", "the format", checkFormats...)
	cmd.Flags().StringArrayVar(&c.accept, "accept", nil, "a known conflict, as `RULE` or as RULE:TOKENS with blanks between the tokens")
	cmd.Flags().BoolVarP(&c.quiet, "quiet", "q", false, "print nothing for a grammar with no finding")
	c.flags(cmd)
	return cmd
}

// accepted reads the conflicts that flags accept. In a batch, a flag counts
// only for the grammars that have its rule.
func (c *checkRun) accepted(g *grammar.Grammar, alone bool) []grammar.Accepted {
	all := slices.Clone(g.Accepted)
	for _, text := range c.accept {
		rule, tokens, _ := strings.Cut(text, ":")
		if g.Rule(text) != nil {
			rule, tokens = text, ""
		}
		a := grammar.Accepted{Rule: strings.TrimSpace(rule), Span: g.Starts[0].Span}
		for _, token := range strings.Fields(tokens) {
			if _, known := g.Terminal(token); known {
				a.Tokens = append(a.Tokens, token)
			} else {
				a.Tokens = append(a.Tokens, strings.Split(token, ",")...)
			}
		}
		if r := g.Rule(a.Rule); r != nil {
			a.Span = r.Span
		} else if !alone {
			continue
		}
		all = append(all, a)
	}
	return all
}

type checked struct {
	render.Checked
	reading []source.Diagnostic
	summary string
	status  status
}

func (c *checkRun) checkOne(path string, req lint.Requirement, alone bool) checked {
	f, notes := c.load(path, &c.reading)
	if f == nil {
		return checked{render.Checked{File: notes[0].File.Name, Outcome: "unreadable"}, notes, "", statusBadInput}
	}
	result := lint.Check(f, req, c.accepted(f.G, alone))
	findings := report.Findings(f, result)
	for _, d := range report.ExampleWarnings(f) {
		if result.Findings = append(result.Findings, lint.Finding{Fails: req.Clean}); req.Clean {
			d.Severity, result.Outcome = source.Error, lint.Unmet
		}
		findings = append(findings, d)
	}
	return checked{
		render.Checked{File: f.G.File.Name, Outcome: [...]string{"met", "undecided", "unmet"}[result.Outcome], Diagnostics: findings},
		notes, report.Summary(f, result), [...]status{statusYes, statusUndecided, statusNo}[result.Outcome],
	}
}

func (c *checkRun) run(args []string) error {
	req, err := lint.Require(c.require)
	if err = errors.Join(err, c.check()); err != nil {
		return err
	}
	if !slices.Contains(checkFormats, c.format) {
		return unknown("format", c.format, checkFormats...)
	}
	c.MaxK = max(c.MaxK, req.K)
	paths, _, err := c.expand(args)
	if err != nil {
		return err
	}
	var all []render.Checked
	outcome := statusYes
	batch.Run(len(paths), c.progress(), func(i int) checked { return c.checkOne(paths[i], req, len(paths) == 1) }, func(_ int, r checked) {
		c.diagnose(r.reading...)
		var out strings.Builder
		switch c.format {
		case "text":
			for _, d := range r.Diagnostics {
				out.WriteString(render.Diagnostic(d, coloured(c.stdout)) + "\n")
			}
			if r.summary != "" && (!c.quiet || len(r.Diagnostics) > 0) {
				out.WriteString(r.summary + "\n")
			}
		case "github":
			for _, d := range append(r.reading, r.Diagnostics...) {
				out.WriteString(render.Annotation(d))
			}
		default:
			r.Diagnostics = append(r.reading, r.Diagnostics...)
			all = append(all, r.Checked)
		}
		if outcome = outcome.worse(r.status); err == nil && out.Len() > 0 {
			err = c.print([]byte(out.String()))
		}
	})
	switch c.format {
	case "json":
		err = c.print(render.CheckJSON(c.require, all))
	case "sarif":
		err = c.print(render.CheckSARIF(all))
	}
	if err != nil {
		return err
	}
	return outcome
}
