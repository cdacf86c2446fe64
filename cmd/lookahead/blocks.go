package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/lint"
	"lookahead/render"
	"lookahead/report"
	"lookahead/report/doc"
)

// otherBlocks are what a region can hold beside the sections of a report.
var otherBlocks = []string{"verdict", "rule", "diagram", "why", "lookahead", "trace", "tree", "transform", "check"}

// A request is what the marker of a region asks for.
type request struct {
	reading
	parsing
	block, path string
	names       []string // of rules, or of a diagram
	content     report.Options
	view        report.View
	why, steps  []string
	structural  []string
	input, emit string
	style       string
	require     string
	explain     bool
	recover     bool
	diagrams    string
	given       func(flag string) bool
}

// newRequest reads the words of a marker. Options are the flags of the commands, as --name value or name=value.
func newRequest(words []string, defaults reading) (*request, error) {
	r, cmd := &request{block: words[0]}, &cobra.Command{}
	f := cmd.Flags()
	r.reading.flags(cmd)
	r.parsing.flags(cmd, "")
	r.reading, r.given = defaults, f.Changed
	f.BoolVar(&r.content.Full, "full", false, "")
	f.IntVar(&r.content.K, "k", 0, "")
	f.StringVar(&r.content.Language, "lang", "", "")
	f.StringArrayVar(&r.why, "why", nil, "")
	f.StringSliceVar(&r.names, "rule", nil, "")
	f.StringVar(&r.input, "input", "", "")
	f.BoolVar(&r.view.AST, "ast", false, "")
	f.BoolVar(&r.view.Frames, "frames", false, "")
	f.IntVar(&r.view.Steps, "trace", 500, "")
	f.StringArrayVar(&r.structural, "structural", nil, "")
	f.BoolVar(&r.recover, "recover", false, "")
	f.StringSliceVar(&r.steps, "apply", nil, "")
	f.StringVar(&r.emit, "emit", "textbook", "")
	f.StringVar(&r.style, "style", "", "")
	f.BoolVar(&r.explain, "explain", false, "")
	f.StringVar(&r.require, "require", "ll1", "")
	f.StringVar(&r.diagrams, "diagrams", "", "")
	f.SetOutput(io.Discard)
	args := slices.Clone(words[1:])
	for i, word := range args {
		name, _, valued := strings.Cut(word, "=")
		if flag := f.Lookup(name); !strings.HasPrefix(word, "-") && (i == 0 || !strings.HasPrefix(args[i-1], "--") || strings.Contains(args[i-1], "=") || flag != nil) &&
			(valued || flag != nil && flag.Value.Type() == "bool") {
			args[i] = "--" + word
		}
	}
	if err := f.Parse(args); err != nil {
		return nil, err
	}
	for _, word := range f.Args() {
		if named := slices.Contains([]string{"rule", "railroad", "diagram"}, r.block); r.path == "" && (!named || filepath.Ext(word) != "") {
			r.path = word
		} else if r.names = append(r.names, word); !named {
			return nil, fmt.Errorf("the marker names two files, %s and %s; options are written as name=value", r.path, word)
		}
	}
	if known := slices.Concat(report.SectionNames(), otherBlocks); !slices.Contains(known, r.block) {
		return nil, unknown("block", r.block, known...)
	}
	if r.content.K < 0 || r.content.K > maxTableK || r.view.Steps < 0 {
		return nil, fmt.Errorf("k must be from 1 to %d, and trace cannot be negative", maxTableK)
	}
	return r, r.check()
}

// blocks writes what a request asks for. Its headings have the given level.
func (r *request) blocks(f *analyze.Facts, level int) (blocks []doc.Block, err error) {
	opts := r.content
	if opts.Parsing, err = r.options(); err != nil {
		return nil, err
	}
	opts.Class, opts.Sections = opts.Parsing.Class, []string{r.block}
	for _, text := range r.why {
		q, err := report.Ask(f, text)
		if opts.Why = append(opts.Why, q); err != nil {
			return nil, err
		}
	}
	switch r.block {
	case "trace", "tree":
		return r.parse(f, opts.Parsing)
	case "transform":
		return r.transform(f, level)
	case "diagram":
		return r.diagram(f, opts, level)
	case "check":
		requirement, err := lint.Require(r.require)
		return findingBlocks(f, requirement), err
	case "why":
		if opts.Why == nil {
			return nil, errors.New(`the block needs a question, as in why="FOLLOW(T)"`)
		}
	}
	for _, name := range r.names {
		if opts.Rules = append(opts.Rules, f.G.Rule(name)); f.G.Rule(name) == nil {
			return nil, fmt.Errorf("the grammar has no rule %q", name)
		}
	}
	if r.block == "rule" && opts.Rules == nil {
		return nil, errors.New("the block needs the name of a rule, as in rule=Expression")
	}
	return report.Section(f, r.block, opts, level), nil
}

func (r *request) diagram(f *analyze.Facts, opts report.Options, level int) ([]doc.Block, error) {
	name, section := append(r.names, "uses")[0], "diagrams"
	if name == "automaton" {
		section = "lr"
	}
	for _, b := range report.Section(f, section, opts, level) {
		if figure, ok := b.(doc.Figure); ok && figure.Name == name {
			return []doc.Block{figure}, nil
		}
	}
	return nil, fmt.Errorf("there is no diagram %q, or it is too large: choose from uses, first, follow, automaton", name)
}

func (r *request) parse(f *analyze.Facts, p analyze.Parsing) ([]doc.Block, error) {
	if !r.given("input") {
		return nil, errors.New(`the block needs an input, as in input="id + id"`)
	}
	input, err := f.Splitter().Split(r.input)
	if err != nil {
		return nil, err
	}
	if r.view.Structural, err = report.Structural(f, r.structural); err != nil {
		return nil, err
	}
	p.Recover, p.Trace = r.recover, r.view.Steps
	run, err := f.Parse(input, p)
	if misfit, ok := errors.AsType[*analyze.Misfit](err); ok {
		return nil, errors.New(report.Misfit(f, misfit).Message)
	}
	if err != nil {
		return nil, err
	}
	blocks := report.Parse(f, run, r.view, report.AllPictures).Blocks
	if !run.Accepted() {
		return blocks, nil
	}
	return slices.DeleteFunc(blocks, func(b doc.Block) bool {
		_, figure := b.(doc.Figure)
		return figure != (r.block == "tree")
	}), nil
}

func (r *request) transform(f *analyze.Facts, level int) ([]doc.Block, error) {
	result, emit, err := rewrite(f, r.steps, r.emit, r.style)
	if err != nil {
		return nil, err
	}
	rules := result.G.Draft()
	rules.Title, rules.Examples = "", nil
	var blocks []doc.Block
	if r.explain {
		blocks = report.Working(f.G, result, level)
	}
	return append(blocks, doc.Source{G: rules.Freeze(), Notation: emit}), nil
}

// findingBlocks shows what check prints. The file is named without its folder,
// so that the text is the same from wherever it is refreshed.
func findingBlocks(f *analyze.Facts, requirement lint.Requirement) []doc.Block {
	result := lint.Check(f, requirement, f.G.Accepted)
	var text strings.Builder
	for _, d := range report.Findings(f, result) {
		text.WriteString(render.Diagnostic(d, false) + "\n")
	}
	text.WriteString(report.Summary(f, result))
	return []doc.Block{doc.Verbatim{Language: "text", Text: strings.ReplaceAll(text.String(), f.G.File.Name, filepath.Base(f.G.File.Name))}}
}
