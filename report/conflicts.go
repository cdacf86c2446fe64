package report

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/report/doc"
)

func (w *writer) conflicts() {
	result := w.f.LL()
	if len(result.Decisions) == 0 {
		w.Say("Every decision is LL(1): no two of its branches can go on with the same token.")
		return
	}
	w.strength(result)
	shown := result.Decisions[:w.limit(len(result.Decisions), 25)]
	if len(result.Decisions) > 1 {
		table := doc.Table{Head: doc.Cells("No.", "Decision", "Clash on", "Least k", "Cause")}
		for i, d := range result.Decisions[:w.limit(len(result.Decisions), 1000)] {
			number := doc.Span{Text: fmt.Sprint(i + 1)}
			if i < len(shown) {
				number.Link = conflictID(i)
			}
			table.Row(number, w.Decision(d.Node), w.Few(d.Tokens, "and"), need(d.Verdict, d.K), causeOf(d))
		}
		w.Add(table)
	}
	for i, d := range shown {
		number := ""
		if len(result.Decisions) > 1 {
			number = fmt.Sprint(i+1, ". ")
		}
		w.Add(doc.Heading{Level: w.level, Text: doc.T(number, w.Headline(d)), ID: conflictID(i)})
		w.conflict(d, conflictID(i))
		if !w.opts.Bare {
			w.whatToDo(d)
		}
	}
	if n := len(result.Decisions) - len(shown); n > 0 {
		w.Say("The evidence for ", Count(n, "more conflict"), " is left out; ", doc.C("--full"), " shows it, and so does ", doc.C("lookahead check"), ".")
	}
}

func conflictID(i int) string { return fmt.Sprint("conflict-", i+1) }

func causeOf(d *ll.Decision) string {
	if d.Verdict == ll.Never {
		return map[ll.Reason]string{ll.LeftRecursion: "left recursion", ll.Ambiguous: "ambiguity", ll.Unbounded: "unbounded lookahead"}[d.Reason]
	}
	return clashesOf(d)
}

func clashesOf(d *ll.Decision) string {
	kinds := make([]string, len(d.Clashes))
	for i, c := range d.Clashes {
		kinds[i] = c.String()
	}
	return strings.Join(kinds, ", ")
}

// strength says how the least k for strong LL(k) compares.
func (w *writer) strength(result *ll.Result) {
	switch {
	case result.Verdict != ll.Finite:
		w.Say("These verdicts are about the grammar as written. Another grammar for the same language may well be LL(1).")
	case result.StrongK == result.K:
		w.Say("The least k is ", result.K, ", for LL(k) and for strong LL(k) alike.")
	case result.StrongK < 0:
		w.Say("The least k is ", result.K, ". For strong LL(k), which pools the contexts of a rule, no k up to ", result.Limits.MaxK, " was found to be enough.")
	default:
		w.Say("The least k is ", result.K, " for LL(k), but ", result.StrongK, " for strong LL(k), which pools the contexts of a rule.")
	}
}

// Headline says in a few words what is wrong with a decision.
func (s Speller) Headline(d *ll.Decision) doc.Text {
	subject := doc.T(s.Rule(d.Node.Rule))
	if n := d.Node; n.Parent != nil || n.Op.IsDecision() && len(n.Sub) == 1 {
		subject = doc.T(map[string]string{"alt": "A choice", "opt": "An option", "star": "A loop", "plus": "A loop"}[n.Op.String()], " in ", subject)
	}
	switch {
	case d.Verdict == ll.Finite:
		return doc.T(subject, " needs ", tokenCount(d.K), " of lookahead")
	case d.Verdict == ll.Unknown:
		return doc.T(subject, " needs more than ", tokenCount(d.K), " of lookahead")
	case d.Reason == ll.LeftRecursion:
		return doc.T(s.Rule(d.Node.Rule), " is left recursive")
	case d.Reason == ll.Ambiguous:
		return doc.T(subject, " is ambiguous")
	}
	return doc.T(subject, " needs unbounded lookahead")
}

// A showing is one side of a witness.
type showing struct {
	ll.Witness
	side int
}

func (s showing) branch() int { return s.Sides[s.side][0] }

// showings returns both sides of each witness, without repeats.
func showings(d *ll.Decision) []showing {
	var found []showing
	seen := map[string]bool{}
	for _, witness := range d.Witnesses {
		for side := range 2 {
			s := showing{witness, side}
			if key := fmt.Sprint(s.branch(), len(s.Prefix), s.Sentences[side]); !seen[key] {
				seen[key], found = true, append(found, s)
			}
		}
	}
	return found
}

func (w *writer) conflict(d *ll.Decision, id string) {
	place := doc.T("At ", w.Item(d.Node))
	if d.Node.Parent == nil && d.Node.Op == grammar.Alt {
		place = doc.T("At the start of ", w.Rule(d.Node.Rule))
	}
	w.Say(place, ", seeing ", w.Few(d.Tokens, "or"), ", the parser cannot choose between these branches (", clashesOf(d), ").")
	if len(d.Witnesses) == 0 {
		if d.Bound == ll.BoundSteps {
			w.Say(doc.T("Undecided.").Bold(), " ", undecided(d, w.f.LL().Limits))
		} else {
			w.Say("The shortest sentences that show this are too long to write down.")
		}
		return
	}
	ahead := d.Witnesses[0].K + 1
	table, rows := doc.Table{Head: doc.Cells("Branch", "Sentence (• is the point of choice)", "Next "+tokenCount(ahead))}, showings(d)
	for _, s := range rows[:w.limit(len(rows), 12)] {
		sentence := s.Sentences[s.side]
		table.Row(w.Branch(d.Node, s.branch()), w.Sentence(sentence, len(s.Prefix), s.K), w.Ahead(sentence[len(s.Prefix):], ahead))
	}
	w.Add(table)
	w.leftOut(len(rows)-len(table.Rows), "sentence")
	w.whyClash(d)
	first := d.Witnesses[0]
	provedByFirst := d.Proof != nil && d.Proof.Ambiguous() && slices.Equal(first.Sentences[0], first.Sentences[1])
	if !provedByFirst {
		w.forkDerivations(first.Fork)
		for i, witness := range d.Witnesses[:w.limit(len(d.Witnesses), 3)] {
			if i == 0 || !w.large() || w.opts.Full {
				w.forkTrees(d, witness, fmt.Sprint(id, "-witness-", i+1), "The trees of a witness for k = "+fmt.Sprint(witness.K)+".")
			}
		}
	}
	switch d.Verdict {
	case ll.Finite:
		w.Say("No two branches agree on ", tokenCount(d.K), " in any one context: the search for such a pair ran to its end.")
		w.pooled(d)
	case ll.Unknown:
		w.Say(doc.T("Undecided.").Bold(), " ", undecided(d, w.f.LL().Limits))
	case ll.Never:
		w.proof(d, id)
	}
}

func undecided(d *ll.Decision, limits ll.Limits) doc.Text {
	stop := doc.T("its evidence grew too long to write down")
	switch d.Bound {
	case ll.BoundMaxK:
		stop = doc.T("it reached ", tokenCount(limits.MaxK), " (", doc.C("--max-k"), ")")
	case ll.BoundSteps:
		stop = doc.T("it ran out of steps (", doc.C("--steps"), ")")
	}
	return doc.T("The decision is not ", llOf(d.K), ". The search found neither a k nor a proof that there is none before ", stop, ".")
}

// clashChains explains why the first token of a witness selects both its branches.
func (w *writer) clashChains(d *ll.Decision) (token doc.Span, lines []doc.Text) {
	witness, t := d.Witnesses[0], w.G.End()
	if len(witness.Lookahead) > 0 {
		t = witness.Lookahead[0]
	}
	for _, side := range witness.Sides {
		chain := w.Chain(w.f.Useful().WhyBranch(d.Node, side[0], t), t)
		if len(chain) > 6 {
			chain = slices.Concat(chain[:2], []doc.Text{doc.T("and so on through ", len(chain)-4, " more sets")}, chain[len(chain)-2:])
		}
		lines = append(lines, doc.T(w.Branch(d.Node, side[0]), ": ", doc.Join(chain, "; "), "."))
	}
	return w.Terminal(t), lines
}

func (w *writer) whyClash(d *ll.Decision) {
	token, lines := w.clashChains(d)
	w.Say("Why ", token, " selects more than one branch:")
	w.Add(doc.List{Items: lines})
}

// argument words the proof of a decision.
func (s Speller) argument(d *ll.Decision) doc.Text {
	p := d.Proof
	branch := func(side int) doc.Text { return s.Branch(d.Node, p.Sides[side][0].Items[0]) }
	var cycle doc.Text
	if d.Cycle != nil {
		cycle = doc.T("The rule can begin with itself: ", s.cycle(d.Cycle), ". ")
	}
	if p.Ambiguous() {
		prefix := p.Prefix.At(0)
		return doc.T(cycle, "The sentence ", s.Sentence(append(prefix, p.Rests[0].At(0)...), len(prefix), 0), " has two derivations, which part at the dot (",
			branch(0), ", or ", branch(1), "). No lookahead tells a sentence from itself.")
	}
	where := ""
	if len(p.Prefix.At(1)) > 0 {
		where = " after the dot"
	}
	return doc.T(cycle, "For every n, ", s.Pumped(p.Prefix, p.Rests[0]), " (", branch(0), ") and ", s.Pumped(p.Prefix, p.Rests[1]), " (", branch(1),
		") agree on n tokens", where, ", so no k is enough.")
}

func (w *writer) proof(d *ll.Decision, id string) {
	w.Say(doc.T("Proof that no k is enough.").Bold(), " ", w.argument(d))
	if !d.Proof.Ambiguous() {
		if witness, ok := d.Proof.At(2).Witness(d.Node, 2); ok && !w.large() {
			w.forkTrees(d, witness, id+"-proof", "The two sentences for n = 2.")
		}
		return
	}
	witness, _ := d.Proof.At(0).Witness(d.Node, 1)
	w.forkDerivations(witness.Fork)
	if left, right := witness.Derivation(0), witness.Derivation(1); !vast(left) && !vast(right) && left.Tree().Equal(right.Tree()) {
		w.Say("Groups and loops leave no node in a tree, so both derivations have the same tree. They differ in the choices and loop rounds shown above.")
	}
	w.forkTrees(d, witness, id+"-proof", "The two derivations of one sentence.")
}

func (w *writer) pooled(d *ll.Decision) {
	p := d.Pooled
	if p == nil {
		return
	}
	w.Say(doc.T("Strong LL(k) needs more.").Bold(), " A strong parser does not know the context, so it pools these two, in which different branches go on alike:")
	table := doc.Table{Head: doc.Cells("Branch", "Sentence (• is the point of choice)", "Next "+tokenCount(d.K))}
	for side, derivation := range p.Derivations {
		sentence := derivation.Sentence()
		table.Row(w.Branch(d.Node, p.Branches[side]), w.Sentence(sentence, p.Prefixes[side], d.K), w.Ahead(sentence[p.Prefixes[side]:], d.K))
	}
	w.Add(table)
}

// forkDerivations lists the two leftmost derivations of a fork.
func (w *writer) forkDerivations(f ll.Fork) {
	// Even a full report cuts derivations short once they are this much of it.
	const mostSpans, short = 500_000, 30
	limit := w.limit(2000, short)
	if w.derived > mostSpans {
		limit = short
	}
	var listing doc.Listing
	for side := range 2 {
		if side == 1 {
			listing.Lines = append(listing.Lines, nil)
		}
		listing.Lines = append(listing.Lines, w.Derivation(f.Derivation(side), len(f.Path), limit).Lines...)
	}
	for _, line := range listing.Lines {
		w.derived += len(line)
	}
	if len(listing.Lines) > 24 {
		w.Add(doc.Details{Summary: doc.T("The two leftmost derivations"), Blocks: []doc.Block{listing}})
		return
	}
	w.Say("The two leftmost derivations:")
	w.Add(listing)
}

// Derivation lists at most limit sentential forms of a derivation, and points
// at the step that takes the choice of this index, if there is one.
func (s Speller) Derivation(d derive.Derivation, choice, limit int) doc.Listing {
	forms, complete := d.NarrowForms(limit, longestWord)
	name := s.Rule(d.Start)
	indent := doc.M(strings.Repeat(" ", min(len([]rune(name.Text)), 12)))
	var listing doc.Listing
	before := 0
	for i, form := range forms {
		line := doc.T(indent, doc.M(" ⇒ "), s.form(form))
		if i == 0 {
			line[0] = name
		}
		if before <= choice && choice < form.Choices {
			line = append(line, doc.Span{Text: "    ← the choice", Style: doc.Emphasis})
		}
		listing.Lines, before = append(listing.Lines, line), form.Choices
	}
	if !complete {
		listing.Lines = append(listing.Lines, doc.T(indent, doc.M(" ⇒* "), s.Word(d.Sentence())))
	}
	return listing
}
