package report

import (
	"errors"
	"fmt"
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/parse"
	"lookahead/analyze/sets"
	"lookahead/analyze/source"
	"lookahead/report/doc"
)

// A View says how to show a parse.
type View struct {
	Steps      int  // the most steps of a trace
	Frames     bool // draw the tree as it grows
	AST        bool
	Structural sets.Set
}

// Trees returns the trees of an accepted input, as the view wants them.
func (v View) Trees(run analyze.Run) []*derive.Tree {
	var trees []*derive.Tree
	for _, d := range run.Derivations {
		if trees = append(trees, d.Tree()); v.AST {
			trees[len(trees)-1] = trees[len(trees)-1].Abstract(v.Structural.Has)
		}
	}
	return trees
}

// Parse writes the trace, derivation and tree of one input.
func Parse(f *analyze.Facts, run analyze.Run, view View, pictures Pictures) *doc.Document {
	w := newWriter(f, Options{Pictures: pictures, Full: view.Frames})
	w.run(run, view, "tree")
	w.closing()
	return w.Document
}

var methodTitles = map[analyze.Method]string{
	analyze.Table: "the table-driven predictive parser", analyze.Items: "the item pushdown automaton", analyze.Descent: "recursive descent",
	analyze.Regular: "a regular leftmost derivation", analyze.Backtrack: "backtracking", analyze.ShiftReduce: "shifting and reducing",
	analyze.LR: "the LR parser", analyze.General: "the general parser",
}

func (w *writer) run(run analyze.Run, view View, name string) {
	verdict := doc.T("Accepted").Bold()
	if !run.Accepted() {
		verdict = doc.T("Rejected").Bold()
	}
	w.Say(verdict, " by ", methodTitles[run.Method], ": ", w.Word(run.Input))
	var problems []doc.Text
	for _, e := range run.Errors[:min(len(run.Errors), 100)] {
		if problems = append(problems, w.syntaxError(run.Input, e)); e.Skipped > 0 {
			problems[len(problems)-1] = doc.T(problems[len(problems)-1], " Skipped ", w.Word(run.Input[e.At:e.At+e.Skipped]), ".")
		}
	}
	if n := len(run.Errors) - len(problems); n > 0 {
		problems = append(problems, doc.T(Count(n, "more error"), "."))
	}
	if problems != nil {
		w.Add(doc.List{Items: problems})
	}
	if run.Settled > 0 {
		w.Say("A conflict was settled ", agree(run.Settled, "once", Count(run.Settled, "time")), " by taking the first branch or action.")
	}
	if run.Lost {
		w.Say("The input is a sentence, though: settling the conflict so made the parser miss it. ", doc.C("--method general"), " finds its tree.")
	}
	if (run.Method != analyze.Regular || !run.Accepted()) && len(run.Steps) > 0 {
		w.Add(w.traceTable(run, w.Trace(run, view.Steps)))
		if run.Total > len(run.Steps) {
			w.Say("The trace is cut: the parser took ", Count(run.Total, "step"), " in all. ", doc.C("--trace N"), " shows more.")
		}
	}
	if !run.Accepted() {
		return
	}
	if len(run.Derivations) > 1 {
		w.Say(doc.T("This sentence is ambiguous.").Bold(), " Here are two of its derivations.")
	}
	w.derivations(run, view.Steps)
	w.parseTrees(run, view, name)
}

func (w *writer) derivations(run analyze.Run, limit int) {
	for i, d := range run.Derivations {
		if limit == 0 {
			return
		}
		title := agree(len(run.Derivations), "The", []string{"The first", "The second"}[i]) + " leftmost derivation"
		listing := w.Derivation(d, -1, limit)
		switch {
		case run.Method.BottomUp():
			title, listing = "The rightmost derivation that the reductions reverse", w.LR(run.Table.BNF).rightmost(run.Moves, limit)
		case w.regular:
			title += ", on the regular right sides"
		}
		if len(listing.Lines) > 30 {
			w.Add(doc.Details{Summary: doc.T(title), Blocks: []doc.Block{listing}})
		} else {
			w.Say(title, ":")
			w.Add(listing)
		}
	}
}

func (w *writer) parseTrees(run analyze.Run, view View, name string) {
	if len(run.Input) > 20*maxTreeNodes || slices.ContainsFunc(run.Derivations, vast) {
		w.Say("The tree is too large to show; ", doc.C("--format json"), " has it.")
		return
	}
	trees, kind := view.Trees(run), "parse tree"
	if view.AST {
		kind = "abstract syntax tree"
	}
	if len(trees) == 2 && trees[0].Equal(trees[1]) {
		trees = trees[:1]
		w.Say("Groups and loops leave no node in a tree, so both derivations have the same tree.")
	}
	var pictures doc.Trees
	for _, t := range trees {
		pictures = append(pictures, w.Tree(t, nil))
	}
	w.trees(name, pictures, agree(len(trees), "The "+kind, "Two "+kind+"s"), " of ", w.Word(run.Input), ".")
	if view.Frames && len(pictures[0].Vertices) <= maxTreeNodes {
		w.frames(pictures[0], run.Method.BottomUp(), name)
	}
}

// frames draws a tree once for each step of its growth, with the newest nodes
// marked. What is still to come is hidden, so that nothing moves between frames.
func (w *writer) frames(tree doc.Tree, bottomUp bool, name string) {
	children := make([][]int, len(tree.Vertices))
	for v, parent := range tree.Parents[1:] {
		children[parent] = append(children[parent], v+1)
	}
	var steps [][]int
	var visit func(v int)
	visit = func(v int) {
		if !bottomUp && children[v] != nil {
			steps = append(steps, children[v])
		}
		for _, child := range children[v] {
			visit(child)
		}
		if last := len(steps) - 1; bottomUp && len(children[v]) == 1 && tree.Vertices[children[v][0]].Label == "ε" {
			steps[last] = append(steps[last], v)
		} else if bottomUp {
			steps = append(steps, []int{v})
		}
	}
	if !bottomUp {
		steps = [][]int{{0}}
	}
	visit(0)
	shown := make([]bool, len(tree.Vertices))
	for i, step := range steps {
		frame := doc.Tree{Parents: tree.Parents, Vertices: slices.Clone(tree.Vertices)}
		for v := range frame.Vertices {
			shown[v] = shown[v] || slices.Contains(step, v)
			frame.Vertices[v].Hidden, frame.Vertices[v].Marked = !shown[v], slices.Contains(step, v)
		}
		w.figure(fmt.Sprintf("%s-frame-%03d", name, i+1), doc.Trees{frame}, "Frame ", i+1, " of ", len(steps), ".")
	}
}

// Misfit words why a method cannot parse with a grammar, and names one that can.
func Misfit(f *analyze.Facts, m *analyze.Misfit) source.Diagnostic {
	s, at := NewSpeller(f.G), f.G.Starts[0].Span
	cause, notes := "", []string(nil)
	help := fmt.Sprintf("--method %s fits", m.Instead)
	switch {
	case m.Recovery:
		cause, help = "it has no panic mode", "drop --recover, or use a predictive or bottom-up method"
	case m.TooLarge:
		cause = "its table is too large to build"
	case m.Recursive != nil:
		at, cause = m.Recursive.Span, fmt.Sprintf("%s is left recursive, so it would never end", m.Recursive.Name)
		help += "; or rewrite the grammar with  lookahead transform --apply left-recursion"
	case m.Decision != nil:
		at, cause, notes = m.Decision.Node.Expr.Span, lowerFirst(s.Headline(m.Decision)), s.evidence(m.Decision, f)
		help += "; or --resolve first takes the earlier branch"
	default:
		lrs := s.LR(m.Table.BNF)
		at = m.Table.Productions[m.Conflict.Actions[len(m.Conflict.Actions)-1]].Origin.Expr.Span
		cause = fmt.Sprintf("the grammar is not %s: on %s it could %s or %s", m.Table.Class, s.Terminal(m.Conflict.Token).Text, lrs.Action(m.Conflict.Actions[0]), lrs.Action(m.Conflict.Actions[1]))
		help += "; or --resolve first prefers a shift, then the earlier rule"
	}
	d := f.G.File.At(at, source.Error, "method", "the method %s does not fit: %s", m.Method, cause)
	d.Notes, d.Help = notes, help
	return d
}

// lowerFirst returns a sentence for use inside another.
func lowerFirst(t doc.Text) string {
	if t[0].Style == doc.Plain && t[0].Text[0] == 'A' {
		return "a" + t.String()[1:]
	}
	return t.String()
}

// traceExample shows an example by the report's method.
func (w *writer) traceExample(result *parse.Result, name string) {
	run, view := analyze.Run{Result: result, Method: analyze.General}, View{Steps: w.limit(5000, 120)}
	if w.opts.Parsing.Method != "" {
		p := w.opts.Parsing
		p.Trace, p.Class = w.limit(5000, 200), w.opts.Class
		traced, err := w.f.Parse(result.Input, p)
		if misfit, ok := errors.AsType[*analyze.Misfit](err); ok {
			w.Say("There is no trace, since ", Misfit(w.f, misfit).Message, ".")
		} else if err != nil {
			w.Say("There is no trace, since ", err, ".")
		} else {
			w.run(traced, view, name)
			return
		}
	}
	switch {
	case !run.Accepted():
		w.Say(doc.T("This is no sentence of the grammar.").Bold(), " ", w.syntaxError(run.Input, run.Errors[0]))
		return
	case len(run.Derivations) > 1:
		w.Say(doc.T("This sentence is ambiguous.").Bold(), " Here are two of its derivations.")
	}
	w.derivations(run, view.Steps)
	w.parseTrees(run, view, name)
}

// Structural reads a list of tokens, as for an abstract syntax tree.
func Structural(f *analyze.Facts, lists []string) (sets.Set, error) {
	var set sets.Set
	for _, list := range lists {
		word, err := f.Splitter().Split(list)
		if err != nil {
			return nil, fmt.Errorf("--structural: %w", err)
		}
		for _, t := range word {
			set.Add(t)
		}
	}
	return set, nil
}
