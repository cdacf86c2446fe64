package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/source"
	"lookahead/analyze/transform"
	"lookahead/render"
	"lookahead/report"
)

type transformRun struct {
	*app
	reading
	steps                    []string
	emit, style, format, out string
	explain                  bool
}

func (a *app) transformCommand() *cobra.Command {
	t := &transformRun{app: a}
	cmd := &cobra.Command{
		Use:   "transform FILE [--apply STEP,…]",
		Short: "Rewrite a grammar, or convert it to another notation",
		Long: `Rewrite a grammar, or convert it to another notation. Every step keeps the language.

  useless         remove unproductive and unreachable rules
  epsilon         remove ε-rules
  unit            remove alternatives that are a lone nonterminal
  left-recursion  remove direct, indirect and hidden left recursion
  left-factor     take common prefixes out
  inline=NAME     put a rule in the place of its uses
  iterate         turn recursion into loops
  bnf             turn groups, options and loops into rules
  cnf             bring the grammar into Chomsky normal form
  ll1             search for steps that give an LL(1) grammar; exit 1 if none is found`,
		Example: `  lookahead transform expr.yaml --apply left-recursion,left-factor
  lookahead transform expr.yaml --apply ll1 --explain
  lookahead transform grammar.y --emit ebnf`,
		Args: arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return t.run(args[0]) },
	}
	cmd.Flags().StringSliceVar(&t.steps, "apply", nil, "the `steps`, separated by commas")
	_ = cmd.RegisterFlagCompletionFunc("apply", cobra.FixedCompletions(transform.StepNames(), cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	choice(cmd, &t.emit, "emit", "", "the notation to print (default: the file's own, or the nearest)", render.EmitNames()...)
	choice(cmd, &t.style, "style", "", "write new parts as primed rules, or as groups and loops (default: as the file does)", "bnf", "ebnf")
	cmd.Flags().BoolVar(&t.explain, "explain", false, "show each step with its reason, and the rules before and after")
	choice(cmd, &t.format, "format", "text", "the format of --explain", documentFormats()...)
	cmd.Flags().StringVarP(&t.out, "output", "o", "", "the `file` to write")
	t.flags(cmd)
	return cmd
}

// rewrite applies steps so that the result can be written in a notation, which
// it chooses if that is empty.
func rewrite(f *analyze.Facts, names []string, emit, style string) (*transform.Result, string, error) {
	chosen := emit != ""
	if !chosen {
		if emit = f.G.Notation; !slices.Contains(render.EmitNames(), emit) {
			emit = "ebnf"
		}
	}
	how, ok := map[string]transform.Style{"": transform.AsWritten, "bnf": transform.Plain, "ebnf": transform.Regular}[style]
	if !ok {
		return nil, "", unknown("style", style, "bnf", "ebnf")
	}
	if style == "" && f.G.IsBNF() && chosen && emit != "ebnf" && emit != "yaml" {
		how = transform.Plain
	}
	var steps []transform.Step
	for _, name := range names {
		steps = append(steps, transform.Step(name))
	}
	result, err := transform.Apply(f.G, steps, how)
	if err == nil && render.NeedsBNF(emit) && !result.G.IsBNF() {
		if !chosen {
			return result, "ebnf", nil
		}
		result, err = transform.Apply(f.G, append(steps, transform.BNF), how)
	}
	if empty, ok := errors.AsType[*transform.EmptyLanguage](err); ok {
		d := f.G.File.At(empty.Start.Span, source.Error, "unproductive", "%v: its recursion has no way out, so there is no language to keep", empty)
		d.Help = "add an alternative that does not need the rule again"
		return nil, "", d
	}
	return result, emit, err
}

func (t *transformRun) run(path string) error {
	format, err := documentFormat(t.format)
	if err != nil {
		return err
	}
	f, err := t.loadOne(path, &t.reading)
	if err != nil {
		return err
	}
	result, emit, err := rewrite(f, t.steps, t.emit, t.style)
	if errors.Is(err, transform.ErrTooLarge) {
		t.say("%s: undecided: %v", f.G.File.Name, err)
		return statusUndecided
	}
	if err != nil {
		return err
	}
	text, warnings, err := render.Emit(result.G, emit)
	if err != nil {
		return err
	}
	for _, c := range result.Changes {
		if r := f.G.Rule(c.Rule); c.Reason == transform.DerivesNothing && c.After == nil && r != nil {
			t.diagnose(f.G.File.At(r.Span, source.Warning, "unproductive", "%s derives nothing, so it is removed with all that needs it", c.Rule))
		}
	}
	if len(f.G.Precedence) > 0 && len(result.Changes) > 0 && emit == "yacc" {
		warnings = append(warnings, "rewritten rules may not be ranked by the precedence declarations as the old ones were")
	}
	for _, warning := range warnings {
		t.say("%s: warning: %s", f.G.File.Name, warning)
	}
	data := []byte(text)
	if t.explain {
		out, err := format.Write(report.Explain(f, result, emit), render.Options{})
		if data = out.Text; err != nil {
			return err
		}
	}
	if err := t.deliver(data, t.out, path); err != nil || len(result.Conflicts) == 0 {
		return err
	}
	t.say("%s: the search found no LL(1) form, though there may be one; in the best grammar that it reached, these conflicts remain:", f.G.File.Name)
	for _, line := range report.Remaining(result) {
		t.say("  %s", line)
	}
	return statusNo
}
