package report

import (
	"lookahead/analyze"
	"lookahead/analyze/compare"
	"lookahead/analyze/ll"
	"lookahead/report/doc"
)

// Comparison words whether two grammars have the same language.
func Comparison(r compare.Result, pictures Pictures) *doc.Document {
	w := newWriter(analyze.New(r.Grammars[r.Side], ll.Limits{}), Options{Pictures: pictures})
	name := func(side int) doc.Span { return doc.C(r.Grammars[side].File.Name) }
	switch r.Verdict {
	case compare.Equal:
		w.Say(doc.T("The languages are equal.").Bold(), " Proved by ", string(r.Method), ": ", map[compare.Method]string{
			compare.Renaming:  "the grammars differ only in the names, order and repetition of their rules.",
			compare.Automata:  "both languages are regular, and each automaton accepts every sentence of the other grammar.",
			compare.Counting:  "every sentence is a few runs of equal tokens, and both grammars allow the same lengths of those runs.",
			compare.Induction: "every derivation in either grammar has a counterpart in the other.",
		}[r.Method])
	case compare.Undecided:
		w.Say(doc.T("Undecided.").Bold(), " The languages agree on all sentences of up to ", Count(max(0, r.CheckedTo), "token"),
			" and on the longer ones that were sampled, but no proof of equality was found.")
	default:
		kind := "A shortest sentence that tells them apart"
		if !r.Shortest {
			kind = "A sentence that tells them apart, though perhaps not a shortest,"
		}
		w.Say(doc.T("The languages differ.").Bold(), " ", kind, " is ", w.Word(r.Sentence))
		w.Say(name(r.Side), " derives it, and ", name(1-r.Side), " does not.")
		if r.Derivation != nil {
			w.trees("sentence", doc.Trees{w.Tree(r.Derivation.Tree(), nil)}, "Its tree.")
		}
	}
	return w.Document
}
