package judge

import (
	"slices"
	"strconv"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lint"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/analyze/sheet"
)

// fewWords is the most words of an answer that gives no reason in prose.
const fewWords = 6

func (a *answer) classify() Judgement {
	said, ok := a.Verdict(a.text, a.q.Class.String())
	if !ok {
		return unreadable(a.text)
	}
	is := lint.Meets(a.f, a.q.Class) == lint.Met
	// Whether a grammar is LR(0) can depend on the end marker; either convention is right unless one is set.
	if c := a.q.Class; is && c.BottomUp && c.Class == lr.LR0 && !a.f.LR().WithoutEndMarker() {
		is = said
		if a.q.EndMarker != nil {
			is = *a.q.EndMarker
		}
		if !is && !said {
			return Judgement{Right: 1, Parts: 1}
		}
	}
	var j Judgement
	j.count(said == is, Mistake{Kind: WrongVerdict})
	if is || said {
		return j
	}
	claims := a.Claims(a.text)
	right, wrong := a.conflicts(claims, a.q.Class.K)
	switch {
	case right:
	case wrong != "" && claims.Words > 2*fewWords: // in long prose, what looks like a claim may be none
		return review("the verdict is right, but the reason for it could not be checked")
	case wrong != "":
		j.count(false, Mistake{Kind: FalseConflict, Text: wrong})
	case a.q.Justify && claims.Words > fewWords:
		return review("the verdict is right, but the reason for it could not be checked")
	case a.q.Justify:
		j.count(false, Mistake{Kind: NoReason})
	}
	return j
}

// conflicts checks the reasons given for a conflict. It reports whether they
// show one and, if not, the first claim that is false.
func (a *answer) conflicts(c sheet.Claims, k int) (right bool, wrong string) {
	g := a.f.G
	if a.q.Class.BottomUp {
		return a.lrConflicts(c)
	}
	clashes := func(r *grammar.Rule, t grammar.Terminal) bool {
		return slices.ContainsFunc(a.f.LL().Decisions, func(d *ll.Decision) bool {
			return d.Node.Rule == r && d.Tokens.Has(t) && (d.Verdict != ll.Finite || k > 0 && d.K > k)
		})
	}
	for _, cell := range c.Cells {
		if !clashes(cell.Rule, cell.Token) {
			return false, "in " + cell.Rule.Name + " on " + g.Terminals[cell.Token]
		}
	}
	if len(c.Cells) > 0 || c.LeftRecursion && len(a.f.Health().LeftRecursive) > 0 ||
		c.Ambiguity && slices.ContainsFunc(a.f.LL().Decisions, func(d *ll.Decision) bool { return d.Proof != nil && d.Proof.Ambiguous() }) {
		return true, ""
	}
	// Prose is taken at its word if it names one rule, and a token that clashes there.
	if len(c.Rules) > 0 && c.Words > 0 {
		return slices.ContainsFunc(c.Tokens, func(t grammar.Terminal) bool { return clashes(c.Rules[0], t) }), ""
	}
	return false, ""
}

// lrConflicts checks the tokens on which there is said to be a conflict, and its kind if just one is named.
func (a *answer) lrConflicts(c sheet.Claims) (right bool, wrong string) {
	_, conflicts := a.f.LR().Conflicts(a.q.Class.Class)
	kind, fits := "", func(lr.Conflict) bool { return true }
	switch {
	case c.ShiftReduce && !c.ReduceReduce:
		kind, fits = "between a shift and a reduction ", lr.Conflict.ShiftReduce
	case c.ReduceReduce && !c.ShiftReduce:
		kind, fits = "between two reductions ", func(c lr.Conflict) bool { return !c.ShiftReduce() || len(c.Actions) > 2 }
	}
	for _, t := range c.On {
		if !slices.ContainsFunc(conflicts, func(c lr.Conflict) bool { return c.Token == t && fits(c) }) {
			return false, kind + "on " + a.f.G.Terminals[t]
		}
	}
	return len(c.On) > 0, ""
}

func (a *answer) leastK() Judgement {
	k, ok := a.LeastK(a.text)
	if !ok {
		return unreadable(a.text)
	}
	want := a.f.LL().K
	if a.f.LL().Verdict == ll.Never {
		want = -1
	}
	var j Judgement
	j.count(k == want || want == 0 && k == 1, Mistake{Kind: WrongK, Step: k}) // many courses begin at k = 1
	return j
}

func (a *answer) witness() Judgement {
	claims := a.Claims(a.text)
	var j Judgement
	if n := len(claims.Sentences); n > 0 && len(claims.Cells) == 0 || n > 1 {
		right, decided := a.parts(claims.Sentences[max(0, n-2):])
		if !decided {
			return review("the sentences have too many derivations to check")
		}
		j.count(right, Mistake{Kind: FalseConflict, Text: "between these sentences, on " + strconv.Itoa(a.q.K) + " of their tokens"})
		return j
	}
	right, wrong := a.conflicts(claims, a.q.K)
	if !right && wrong == "" || right && a.q.K > 1 {
		return review("the answer names no two sentences, and its reason could not be checked")
	}
	j.count(right, Mistake{Kind: FalseConflict, Text: wrong})
	return j
}

// parts reports whether the leftmost derivations of one or two sentences part
// at a decision after which they agree on k tokens.
func (a *answer) parts(sentences [][]sheet.Symbol) (right, decided bool) {
	var derivations []derive.Derivation
	for _, sentence := range sentences {
		word := make(derive.Word, len(sentence))
		for i, s := range sentence {
			word[i] = s.Term
		}
		if len(word) > 200 {
			return false, false
		}
		result, err := parse.General(a.f.Useful(), word)
		if err != nil || !result.Accepted() {
			return false, err == nil
		}
		if derivations = append(derivations, result.Derivations...); len(result.Derivations) > 1 {
			return true, true // an ambiguous sentence is a witness for every k
		}
	}
	if len(derivations) < 2 || derivations[0].Start != derivations[1].Start {
		return false, true
	}
	x, y, n := derivations[0].Choices, derivations[1].Choices, 0
	for n < min(len(x), len(y)) && x[n] == y[n] {
		n++
	}
	var decision *grammar.Node
	_, _ = derivations[0].Replay(func(s derive.Step) {
		if s.Branch >= 0 && s.Choices == n {
			decision = s.Node
		}
	})
	_, right = ll.Fork{Start: derivations[0].Start, Path: x[:n], Sides: [2][]int{x[n:], y[n:]}}.Witness(decision, a.q.K)
	return right, true
}
