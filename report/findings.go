package report

import (
	"fmt"
	"strings"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/sets"
	"lookahead/analyze/source"
	"lookahead/report/doc"
)

// CodeMeanings says what each code of a finding means.
func CodeMeanings() map[string]string {
	return map[string]string{
		string(lint.LeftRecursion): "A rule can begin with itself.",
		string(lint.Ambiguous):     "A sentence has two derivations.",
		string(lint.Unbounded):     "No fixed number of tokens tells two branches apart.",
		string(lint.MoreLookahead): "A decision needs more lookahead than is required.",
		string(lint.Undecided):     "The search reached a limit.",
		string(lint.ShiftReduce):   "An LR parser could shift or reduce.",
		string(lint.ReduceReduce):  "An LR parser could reduce in two ways.",
		string(lint.Expect):        "The conflicts are not as many as %expect says.",
		string(lint.Unreachable):   "No start symbol leads to a rule.",
		string(lint.Unproductive):  "A rule derives no string of terminals.",
		string(lint.Cycle):         "A rule derives just itself.",
		string(lint.Duplicate):     "A choice has the same alternative twice.",
		string(lint.NullableBody):  "The body of an option or loop can be empty.",
		string(lint.Undefined):     "A name has no rule, and looks as if it should.",
		string(lint.UnusedAccept):  "An accepted conflict does not occur.",
	}
}

// Findings words the result of a check, a diagnostic for each finding.
func Findings(f *analyze.Facts, result *lint.Result) []source.Diagnostic {
	const explained = 2000 // evidence for more findings than this would only be slow
	w := newWriter(f, Options{})
	diagnostics := make([]source.Diagnostic, len(result.Findings))
	for i, finding := range result.Findings {
		d := &diagnostics[i]
		*d = f.G.File.At(finding.Span, source.Warning, string(finding.Code), "")
		if finding.Fails {
			d.Severity = source.Error
		}
		w.wordWarning(d, finding)
		switch {
		case finding.Decisions != nil:
			w.wordDecisions(d, finding, i < explained)
		case finding.Conflicts != nil || finding.Code == lint.Expect:
			w.wordLR(d, finding, result, i < explained)
		}
	}
	return diagnostics
}

// Summary says in one line how a check came out.
func Summary(f *analyze.Facts, result *lint.Result) string {
	failing := 0
	for _, finding := range result.Findings {
		if finding.Fails {
			failing++
		}
	}
	text := map[lint.Outcome]string{lint.Met: "is ", lint.Unmet: "is not ", lint.Unknown: "undecided whether it is "}[result.Outcome] + result.Requirement.String()
	if result.Accepted > 0 {
		text += agree(min(failing, 1), ", beside ", ", but for ") + Count(result.Accepted, "accepted conflict")
	}
	var counts []string
	if failing > 0 {
		counts = append(counts, Count(failing, "error"))
	}
	if n := len(result.Findings) - failing; n > 0 {
		counts = append(counts, Count(n, "warning"))
	}
	if counts != nil {
		text += " (" + strings.Join(counts, ", ") + ")"
	}
	return f.G.File.Name + ": " + text
}

func (w *writer) command(arguments string) string {
	return "lookahead transform " + shellWord(w.G.File.Name) + " --apply " + arguments
}

func (w *writer) wordWarning(d *source.Diagnostic, finding lint.Finding) {
	names, n := w.RuleList(finding.Rules, 5).String(), len(finding.Rules)
	if finding.Dependent != nil {
		d.Notes = []string{"so, for that reason, " + agree(len(finding.Dependent), "is ", "are ") + w.RuleList(finding.Dependent, 10).String()}
	}
	switch finding.Code {
	case lint.Unreachable:
		d.Message = names + agree(n, " is", " are") + " unreachable from the start symbol"
		d.Help = "use the rule, remove it, or name it as a further start symbol with --start"
	case lint.Unproductive:
		d.Message = names + agree(n, " is unproductive: it derives", " are unproductive: they derive") + " nothing"
		d.Help = "every alternative needs the rule again; add one that does not"
	case lint.Cycle:
		d.Message = fmt.Sprintf("%s can derive just itself, a cycle that makes the grammar ambiguous", finding.Rules[0].Name)
		d.Notes, d.Help = []string{"through " + w.cycleRules(finding.Nodes).String()}, "remove an alternative of the cycle; it adds no sentence"
	case lint.Duplicate:
		d.Message, d.Help = names+" has a duplicate alternative: "+w.Part(finding.Nodes[0]).String(), "remove one of the two"
		d.Labels = append(d.Labels, source.Label{Span: finding.Nodes[1].Expr.Span, Text: "it stands here first"})
	case lint.NullableBody:
		kind := map[bool]string{true: "a loop", false: "an option"}[finding.Nodes[0].Op.IsLoop()]
		d.Message = "the body of " + kind + " in " + names + " can be empty, which is ambiguous"
		d.Help = "make the body need a token, or drop the outer operator"
	case lint.Undefined:
		d.Message, d.Help = fmt.Sprintf("%q has no rule, so it is a terminal", finding.Name), "give it a rule, or quote it if it is meant as a terminal"
		if finding.Likely != "" {
			d.Help = fmt.Sprintf("did you mean %q?", finding.Likely)
		}
	case lint.UnusedAccept:
		d.Message, d.Help = fmt.Sprintf("a conflict in %q is accepted, but there is none such", finding.Name), "remove the entry, so that it hides no later conflict"
	case lint.Undecided:
		d.Message = "the LR automaton is too large to decide the class"
	}
}

// branchSpan returns where a branch is written; for leaving, the end of the option or loop.
func branchSpan(n *grammar.Node, branch int) source.Span {
	if part := sets.Part(n, branch); part != nil {
		return part.Expr.Span
	}
	return source.Span{Start: max(n.Expr.Span.Start, n.Expr.Span.End-1), End: n.Expr.Span.End}
}

// evidence words the witnesses and the proof of a decision in a few lines.
func (s Speller) evidence(d *ll.Decision, f *analyze.Facts) []string {
	const shown = 6
	var notes []string
	if d.Proof == nil || !d.Proof.Ambiguous() {
		rows := showings(d)
		for _, row := range rows[:min(len(rows), shown)] {
			notes = append(notes, fmt.Sprintf("%s  takes  %s", s.Sentence(row.Sentences[row.side], len(row.Prefix), row.K), s.Branch(d.Node, row.branch())))
		}
	}
	switch d.Verdict {
	case ll.Never:
		notes = append(notes, s.argument(d).String())
	case ll.Unknown:
		notes = append(notes, undecided(d, f.LL().Limits).String())
	}
	return notes
}

func (w *writer) wordDecisions(d *source.Diagnostic, finding lint.Finding, explain bool) {
	const labelled = 8
	first := finding.Decisions[0]
	if finding.Code == lint.Cycle || finding.Code == lint.Duplicate || finding.Code == lint.NullableBody {
		d.Notes = append(d.Notes, w.evidence(first, w.f)...)
		return
	}
	d.Message = fmt.Sprintf("%s: %s clash on %s", lowerFirst(w.Headline(first)), clashesOf(first), w.Few(first.Tokens, "and"))
	if finding.Code == lint.LeftRecursion {
		d.Message = w.RuleList(finding.Rules, 5).String() + agree(len(finding.Rules), " is", " are") + " left recursive (" + recursionKind(first.Cycle) + ")"
	}
	d.Labels = nil
	for _, decision := range finding.Decisions {
		for _, b := range decision.Branches[:min(len(decision.Branches), max(0, labelled-len(d.Labels)))] {
			text := "chosen on "
			if sets.Part(decision.Node, b) == nil {
				text = "left on "
			}
			text += w.Few(w.f.Useful().FiFo(decision.Node, b).Intersect(decision.Tokens), "or").String()
			d.Labels = append(d.Labels, source.Label{Span: branchSpan(decision.Node, b), Text: text})
		}
	}
	if d.Notes = w.evidence(first, w.f); len(first.Witnesses) > 0 && explain && finding.Code != lint.LeftRecursion {
		token, lines := w.clashChains(first)
		for _, line := range lines {
			if strings.Contains(line.String(), "since") {
				d.Notes = append(d.Notes, "why "+token.Text+" selects "+line.String())
			}
		}
	}
	if fix := w.fixFor(first); fix != nil {
		d.Help = fix.claim + ": " + fix.command
		for _, line := range w.definitions(fix.rules).Lines {
			d.Help += "\n  " + line.String()
		}
		return
	}
	d.Help = w.unfixed(first).String()
}

// unfixed says what to do about a conflict that no tried rewriting removes.
func (w *writer) unfixed(d *ll.Decision) doc.Text {
	accept := doc.C("--accept " + shellWord(d.Node.Rule.Name+":"+strings.Join(w.G.Names(d.Tokens.Members()), " ")))
	if d.Tokens.Len() > 3 {
		accept = doc.C("--accept " + shellWord(d.Node.Rule.Name))
	}
	switch {
	case d.Verdict == ll.Finite:
		return doc.T("let the parser look further ahead (", doc.C(fmt.Sprint("check --require ll", d.K)), "), or accept the conflict (", accept, ")")
	case d.Verdict == ll.Unknown:
		return doc.T("raise ", doc.C("--max-k"), " or ", doc.C("--steps"), ", or accept the conflict (", accept, ")")
	case d.Reason == ll.LeftRecursion:
		return doc.T("remove the left recursion, which leaves other conflicts here: ", doc.C(w.command("left-recursion")))
	case d.Reason == ll.Ambiguous:
		return doc.T("rewrite the rules so that the sentence has one derivation; or let the parser take the first branch (", doc.C("--resolve first"), ") and accept the conflict (", accept, ")")
	}
	return doc.T("rewrite the rules so that the choice comes after what the branches share, or parse bottom-up (", doc.C("check --require lalr1"), ")")
}

func (w *writer) wordLR(d *source.Diagnostic, finding lint.Finding, result *lint.Result, explain bool) {
	if finding.Code == lint.Expect {
		sr, rr := lr.Count(finding.Conflicts)
		d.Message = fmt.Sprintf("found %d shift/reduce and %d reduce/reduce conflicts, but %d and %d are expected", sr, rr, w.G.Expect[0], w.G.Expect[1])
		d.Help = "change %expect and %expect-rr if the difference is meant"
		return
	}
	c, s := finding.Conflicts[0], w.LR(result.Table.BNF)
	var tokens sets.Set
	for _, conflict := range finding.Conflicts {
		tokens.Add(conflict.Token)
	}
	d.Message = fmt.Sprintf("%s conflict in %s on %s", strings.ToLower(conflictKind(c)), finding.Rules[0].Name, w.Few(tokens, "and"))
	involved := lint.Involved(result.Table, c)
	d.Labels = nil
	for i, n := range involved[:min(len(involved), 6)] {
		text := "or shift in this"
		if i == 0 || !c.ShiftReduce() || i < len(c.Actions)-1 {
			text = agree(i+1, "reduce this", "or reduce this")
		}
		d.Labels = append(d.Labels, source.Label{Span: n.Expr.Span, Text: text})
	}
	d.Help = "rewrite the rules so that the next token decides, or accept the conflict (--accept " + shellWord(finding.Rules[0].Name) + ")"
	if !explain {
		return
	}
	evidence := w.f.LR().Evidence(c)
	for _, e := range evidence.Examples {
		d.Notes = append(d.Notes, fmt.Sprintf("%s  needs  %s", s.sentenceOf(e), s.Action(e.Action)))
		if e.Spurious {
			d.Help = "a stronger class has no conflict here: try --require lalr1"
		}
	}
	if evidence.Ambiguity != nil {
		e := evidence.Examples[evidence.Ambiguous]
		d.Notes = append(d.Notes, fmt.Sprintf("the grammar is ambiguous: %s  can be parsed with either action", w.Sentence(e.Sentence, e.At, 0)))
	}
}
