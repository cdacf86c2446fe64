package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/files"
	"lookahead/render"
	"lookahead/report"
)

// parsing holds the flags that choose a parser.
type parsing struct {
	method, resolve, class string
}

func (p *parsing) flags(cmd *cobra.Command, methodUsage string) {
	choice(cmd, &p.method, "method", "", methodUsage, analyze.MethodNames()...)
	choice(cmd, &p.resolve, "resolve", "", "settle a conflict by the earlier branch, or by shifting", "first")
	choice(cmd, &p.class, "lr", "", "the class of LR table (default lalr1)", lr.ClassNames()...)
}

func (p *parsing) options() (analyze.Parsing, error) {
	options := analyze.Parsing{Method: analyze.Method(p.method), Resolve: p.resolve == "first"}
	if p.resolve != "" && !options.Resolve {
		return options, unknown("way to resolve", p.resolve, "first")
	}
	if p.class != "" {
		class, ok := lr.ClassNamed(p.class)
		if options.Class = &class; !ok {
			return options, unknown("LR class", p.class, lr.ClassNames()...)
		}
	}
	return options, options.Check()
}

type parseRun struct {
	*app
	reading
	parsing
	view             report.View
	input, inputFile string
	structural       []string
	recover          bool
	format, out      string
}

func (a *app) parseCommand() *cobra.Command {
	p := &parseRun{app: a}
	cmd := &cobra.Command{
		Use:   "parse FILE --input TEXT",
		Short: "Show a parser at work on one input",
		Long: `Show a parser at work on one input: its steps, the derivation and the tree.

The input's tokens may be separated by blanks or run together. The exit status is
0 if it is accepted, and 1 if it is rejected.`,
		Example: `  lookahead parse expr.ebnf --input 'id + id * id'
  lookahead parse expr.ebnf --input 'id+id' --method shift-reduce -o out --frames
  lookahead parse expr.ebnf --input '(id-id)-id' --ast --structural '( )'`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("input") == cmd.Flags().Changed("input-file") {
				return errors.New("give the input by either --input or --input-file")
			}
			return p.run(args[0], cmd.Flags().Changed("trace"))
		},
	}
	f := cmd.Flags()
	f.StringVar(&p.input, "input", "", "the `text` to parse")
	f.StringVar(&p.inputFile, "input-file", "", "a `file` with the text to parse, or -")
	p.parsing.flags(cmd, "the method (default: one that fits)")
	f.BoolVar(&p.recover, "recover", false, "go on after an error, in panic mode")
	f.IntVar(&p.view.Steps, "trace", 500, "the most `steps` to show; 0 for no trace")
	f.BoolVar(&p.view.AST, "ast", false, "show the abstract syntax tree")
	f.StringArrayVar(&p.structural, "structural", nil, "`tokens` that --ast leaves out, separated by blanks")
	f.BoolVar(&p.view.Frames, "frames", false, "with -o, draw the tree as it grows")
	choice(cmd, &p.format, "format", "", "the format (default text, or md with -o)", formatNames()...)
	f.StringVarP(&p.out, "output", "o", "", "a `folder` to write the result and its pictures to")
	p.reading.flags(cmd)
	return cmd
}

// tokens splits the input. A word that is no terminal ends it, as a token that nothing matches.
func (p *parseRun) tokens(f *analyze.Facts) (input derive.Word, unknown string, err error) {
	name, data := "input", []byte(p.input)
	if p.inputFile != "" {
		if name, data, err = p.bytesOf(p.inputFile, source.MaxSize); err != nil {
			return nil, "", fmt.Errorf("cannot read %s: %w", p.inputFile, err)
		}
	}
	file, diagnostics := source.Decode(name, data, "")
	if p.diagnose(diagnostics...); source.Failed(diagnostics) {
		return nil, "", statusBadInput
	}
	input, err = f.Splitter().Split(file.Text)
	bad, ok := errors.AsType[*parse.UnknownToken](err)
	if !ok {
		return input, "", err
	}
	p.diagnose(file.At(source.Span{Start: bad.Offset, End: bad.Offset + len(bad.Text)}, source.Error, "unknown-token", "%v", bad))
	input, _ = f.Splitter().Split(file.Text[:bad.Offset])
	return append(input, -1), bad.Text, nil
}

func (p *parseRun) run(path string, traceGiven bool) error {
	if p.format == "" {
		p.format = map[bool]string{true: "text", false: "md"}[p.out == ""]
	}
	format, err := formatNamed(p.format)
	options, problem := p.options()
	if err = errors.Join(err, problem); err != nil {
		return err
	}
	if p.view.Frames && p.out == "" || p.view.Steps < 0 {
		return errors.New("--frames needs a folder for its pictures (-o DIR), and --trace cannot be negative")
	}
	f, err := p.loadOne(path, &p.reading)
	if err != nil {
		return err
	}
	input, unknown, err := p.tokens(f)
	if err != nil {
		return err
	}
	if p.view.Structural, err = report.Structural(f, p.structural); err != nil {
		return err
	}
	// Each step of the JSON has all the unread input, so a long input gets few.
	const jsonTokens, jsonSteps = 4_000_000, 20_000
	if format.Write == nil && !traceGiven {
		p.view.Steps = min(jsonSteps, jsonTokens/(len(input)+1))
	}
	options.Recover, options.Trace = p.recover, p.view.Steps
	run, err := f.Parse(input, options)
	if misfit, ok := errors.AsType[*analyze.Misfit](err); ok {
		return report.Misfit(f, misfit)
	}
	if err != nil {
		p.say("lookahead: undecided: %v; a deterministic method may still parse this input", err)
		return statusUndecided
	}
	if err := p.write(f, run, format, path, unknown); err != nil || run.Accepted() {
		return err
	}
	return statusNo
}

func (p *parseRun) write(f *analyze.Facts, run analyze.Run, format render.Format, path, unknown string) error {
	pictures, name := report.AllPictures, stem(path)+"-parse"
	if p.out == "" && (format.Name == "md" || format.Name == "text") {
		pictures = report.TreesOnly
	}
	var pub publication
	switch {
	case format.Write == nil && p.out == "":
		return p.print(render.ParseJSON(f, run, p.view, unknown))
	case format.Write == nil:
		pub.changes = []files.Change{{Path: filepath.Join(p.out, name+format.Extension), Data: render.ParseJSON(f, run, p.view, unknown)}}
	case p.out == "":
		return p.show(report.Parse(f, run, p.view, pictures), format, render.Options{Fragment: pictures == report.TreesOnly})
	default:
		d := report.Parse(f, run, p.view, pictures)
		d.Title = "A parse with " + report.Title(f)
		if err := pub.add(d, format, render.Options{}, p.out, name); err != nil {
			return err
		}
	}
	return p.publish(&pub, files.InputsOf(path, p.inputFile))
}
