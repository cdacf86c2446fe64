package report

import (
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/report/doc"
)

func rulesOf(decisions []*ll.Decision, keep func(*ll.Decision) bool) []*grammar.Rule {
	var rules []*grammar.Rule
	for _, d := range decisions {
		if keep(d) {
			rules = append(rules, d.Node.Rule)
		}
	}
	return slices.Compact(rules)
}

func noSentence(f *analyze.Facts) bool {
	return !slices.ContainsFunc(f.G.Starts, func(r *grammar.Rule) bool { return f.Sets().Productive(r.Root) })
}

// Verdict says in one sentence how much lookahead a grammar needs.
func Verdict(f *analyze.Facts) doc.Text {
	const named = 3
	s, result := NewSpeller(f.G), f.LL()
	switch {
	case noSentence(f):
		return doc.T("The grammar has no sentence: ", s.RuleList(f.G.Starts, named), agree(len(f.G.Starts), " derives", " derive"), " no string of terminals.")
	case result.Verdict == ll.Finite && result.K == 0:
		return doc.T("The grammar is LL(0), and so LL(1): a parser never has to choose.")
	case result.Verdict == ll.Finite && result.K == 1:
		return doc.T("The grammar is LL(1): one token of lookahead settles every choice.")
	case result.Verdict == ll.Finite:
		rules := rulesOf(result.Decisions, func(d *ll.Decision) bool { return d.K == result.K })
		return doc.T("The grammar is ", llOf(result.K), " but not ", llOf(result.K-1), ": ", s.RuleList(rules, named),
			agree(len(rules), " needs ", " need "), tokenCount(result.K), " of lookahead.")
	case result.Verdict == ll.Unknown:
		rules := rulesOf(result.Decisions, func(d *ll.Decision) bool { return d.Verdict == ll.Unknown })
		k := 0
		for _, d := range result.Decisions {
			if k = max(k, d.K-1); d.Verdict == ll.Unknown {
				k = max(k, d.K)
			}
		}
		return doc.T("The grammar is not ", llOf(k), ", and whether any k is enough for ", s.RuleList(rules, named), " is undecided.")
	}
	var causes []doc.Text
	for _, reason := range []ll.Reason{ll.LeftRecursion, ll.Ambiguous, ll.Unbounded} {
		rules := rulesOf(result.Decisions, func(d *ll.Decision) bool { return d.Reason == reason })
		if n := len(rules); n > 0 {
			causes = append(causes, doc.T(s.RuleList(rules, named), map[ll.Reason]string{
				ll.LeftRecursion: agree(n, " is", " are") + " left recursive",
				ll.Ambiguous:     agree(n, " is", " are") + " ambiguous",
				ll.Unbounded:     agree(n, " needs", " need") + " unbounded lookahead",
			}[reason]))
		}
	}
	return doc.T("The grammar is not LL(k) for any k: ", doc.Join(causes, "; "), ".")
}

// advice says what to do about the verdict.
func (w *writer) advice() doc.Text {
	h, result := w.f.Health(), w.f.LL()
	switch useless := len(h.Unreachable) + len(h.Unproductive); {
	case noSentence(w.f):
		return doc.T("Give each recursion a way out.")
	case len(result.Decisions) == 0 && useless > 0:
		return doc.T("Some of its rules take part in no sentence, though, and do not count.")
	case len(result.Decisions) == 0:
		return doc.T("A recursive-descent parser can follow the rules as they stand.")
	}
	if repair := w.f.Repair(); repair != nil && len(repair.Conflicts) == 0 {
		return doc.T(doc.C(w.portable(w.command(stepList(repair.Steps)))), " makes it LL(1).")
	}
	section := doc.Span{Text: "Lookahead and conflicts"}
	if w.opts.Has("ll") {
		section.Link = "ll"
	}
	return doc.T(section, " shows ", agree(len(result.Decisions), "the decision that is", "the "+Count(len(result.Decisions), "decision")+" that are"), " not LL(1), and what to do.")
}

// need writes the least k of a rule or a decision, for a table.
func need(v ll.Verdict, k int) string {
	switch v {
	case ll.Never:
		return "none"
	case ll.Unknown:
		return "undecided, above " + thousands(int64(k))
	}
	return thousands(int64(k))
}
