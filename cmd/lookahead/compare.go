package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"lookahead/analyze/compare"
	"lookahead/render"
	"lookahead/report"
)

func (a *app) compareCommand() *cobra.Command {
	var r reading
	var formatName string
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Decide whether two grammars have the same language",
		Long: `Decide whether two grammars have the same language.

The exit status is 0 if they are proved equal, 1 if a sentence tells them apart,
and 3 if neither could be shown.`,
		Example: "  lookahead compare expr-left.yaml expr-factored.yaml\n  lookahead compare key.txt answer.txt --format json",
		Args:    arguments(2, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			format, err := formatNamed(formatName)
			if err != nil {
				return err
			}
			if args[0] == stdinName && args[1] == stdinName {
				return errors.New("only one grammar can come from standard input")
			}
			left, errLeft := a.loadOne(args[0], &r)
			right, errRight := a.loadOne(args[1], &r)
			if err := cmp.Or(errLeft, errRight); err != nil {
				return err
			}
			result := compare.Languages(left.G, right.G)
			if format.Write == nil {
				err = a.print(render.CompareJSON(result))
			} else {
				d := report.Comparison(result, report.TreesOnly)
				err = a.show(d, format, render.Options{Fragment: format.Name == "md" || format.Name == "text"})
			}
			if err != nil {
				return err
			}
			return map[compare.Verdict]status{compare.Equal: statusYes, compare.Different: statusNo, compare.Undecided: statusUndecided}[result.Verdict]
		},
	}
	choice(cmd, &formatName, "format", "text", "the format", formatNames()...)
	r.flags(cmd)
	return cmd
}
