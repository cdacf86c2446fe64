package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

// A Speller writes the symbols, rules and sentences of one grammar as formulas.
type Speller struct {
	G       *grammar.Grammar
	regular bool // rules have operators, so terminals that look like them are quoted
	clipped bool // pieces may leave out what is more than reach words from the dot
}

// NewSpeller returns the Speller of a grammar.
func NewSpeller(g *grammar.Grammar) Speller { return Speller{G: g, regular: !g.IsBNF()} }

var (
	blank   = doc.M(" ")
	epsilon = doc.M("ε")
	dot     = doc.M("•")
	arrow   = doc.M(" → ")
	elided  = doc.M("…")
)

func inQuotes(name string) string {
	if strings.Contains(name, "'") {
		return `"` + name + `"`
	}
	return "'" + name + "'"
}

// visible writes a terminal so that it can be seen and is not taken for several.
func visible(name string) string {
	var b strings.Builder
	for _, c := range name {
		if unicode.IsPrint(c) {
			b.WriteRune(c)
		} else {
			fmt.Fprintf(&b, "#x%X", c)
		}
	}
	if name = b.String(); name == "ε" || name == "•" || strings.Contains(name, " ") && !strings.HasPrefix(name, "? ") {
		return inQuotes(name)
	}
	return name
}

// Terminal writes a terminal as it stands in a sentence or a set.
func (s Speller) Terminal(t grammar.Terminal) doc.Span {
	if t < 0 {
		return doc.Span{Text: "?", Style: doc.Terminal}
	}
	return doc.Span{Text: visible(s.G.Terminals[t]), Style: doc.Terminal}
}

// Rule writes a nonterminal.
func (s Speller) Rule(r *grammar.Rule) doc.Span {
	span := doc.Span{Text: r.Name, Style: doc.Nonterminal, Rule: r.Name}
	if strings.Contains(r.Name, " ") {
		span.Text = "<" + r.Name + ">"
	}
	return span
}

// symbol writes a symbol as it stands in a rule.
func (s Speller) symbol(n *grammar.Node) doc.Span {
	if n.Op == grammar.Nonterm {
		return s.Rule(n.Callee)
	}
	return s.inRule(n.Term)
}

func (s Speller) inRule(t grammar.Terminal) doc.Span {
	span, name := s.Terminal(t), s.G.Terminals[t]
	_, class := s.G.Classes[name]
	wordless := !strings.ContainsFunc(span.Text, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) })
	if span.Text == name && !class && (s.regular && wordless || span.Text == "|" || span.Text == "→") {
		span.Text = inQuotes(span.Text)
	}
	return span
}

// pieces writes n as a list of words, with a dot before the node at. inside is
// the operator that n is an operand of, or Eps for none.
func (s Speller) pieces(out []doc.Text, n *grammar.Node, inside grammar.Op, at *grammar.Node) []doc.Text {
	if n == at {
		out = append(out, doc.Text{dot})
	}
	grouped := n.Op == grammar.Alt && inside != grammar.Eps || inside >= grammar.Opt && (len(n.Sub) > 0 || n == at)
	if grouped {
		if out = append(out, doc.Text{doc.M("(")}); n == at && inside >= grammar.Opt {
			out[len(out)-1], out[len(out)-2] = out[len(out)-2], out[len(out)-1]
		}
	}
	switch {
	case n.Op == grammar.Eps:
		out = append(out, doc.Text{epsilon})
	case n.Op.IsSymbol():
		out = append(out, doc.Text{s.symbol(n)})
	}
	subs := n.Sub
	if s.clipped {
		subs = near(n, at)
	}
	for _, sub := range subs {
		if s.clipped && at == nil && len(out) > longestWord+reach {
			break
		}
		if sub.Index > 0 && n.Op == grammar.Alt {
			out = append(out, doc.Text{doc.M("|")})
		}
		out = s.pieces(out, sub, n.Op, at)
	}
	if n.Op >= grammar.Opt {
		out[len(out)-1] = append(out[len(out)-1], doc.M(map[grammar.Op]string{grammar.Opt: "?", grammar.Star: "*", grammar.Plus: "+"}[n.Op]))
	}
	if grouped {
		out = append(out, doc.Text{doc.M(")")})
	}
	return out
}

// reach is more words than any window shows on one side of its dot.
const reach = longestWord/2 + 2

// near returns the operands of n that can be within reach of a dot before at
// or, if at is nil, before n.
func near(n, at *grammar.Node) []*grammar.Node {
	i := 0
	if at != nil {
		i, _ = slices.BinarySearchFunc(n.Sub, at.ID, func(sub *grammar.Node, id int) int { return sub.ID - id })
	}
	return n.Sub[max(0, i-1-reach):min(len(n.Sub), i+reach)]
}

// excerpt is pieces for a window, at a cost that does not grow with the length of the rule.
func (s Speller) excerpt(out []doc.Text, n *grammar.Node, inside grammar.Op, at *grammar.Node) []doc.Text {
	s.clipped = true
	return s.pieces(out, n, inside, at)
}

// window keeps the words near an index, and marks what it drops.
func window(words []doc.Text, at, before, after int) doc.Text {
	from, to := max(0, at-before), min(len(words), at+after)
	if from == 1 {
		from = 0
	}
	if to == len(words)-1 {
		to++
	}
	kept := slices.Clone(words[from:to])
	if from > 0 {
		kept = slices.Insert(kept, 0, doc.Text{elided})
	}
	if to < len(words) {
		kept = append(kept, doc.Text{elided})
	}
	return doc.Join(kept, blank)
}

// Part writes a part of a right side, cut if it is very long.
func (s Speller) Part(n *grammar.Node) doc.Text {
	return window(s.excerpt(nil, n, grammar.Eps, nil), 0, 0, 24)
}

// Production writes the alternative that n is part of, with its left side.
func (s Speller) Production(n *grammar.Node) doc.Text {
	return doc.T(s.Rule(n.Rule), arrow, s.Part(n.Alternative()))
}

// Item writes the dotted item whose dot is before n.
func (s Speller) Item(n *grammar.Node) doc.Text {
	inside := grammar.Eps
	if n.Op == grammar.Alt && n.Parent == nil {
		inside = grammar.Seq
	}
	words := s.excerpt(nil, n.Alternative(), inside, n)
	at := slices.IndexFunc(words, func(word doc.Text) bool { return word[0].Style == doc.Meta && word[0].Text == dot.Text })
	return doc.T(s.Rule(n.Rule), arrow, window(words, at, 8, 16))
}

// Decision names a decision: a rule's own choice by the rule, any other by its dotted item.
func (s Speller) Decision(n *grammar.Node) doc.Text {
	if n.Parent == nil && (n.Op == grammar.Alt || !n.Op.IsDecision()) {
		return doc.T(s.Rule(n.Rule))
	}
	return s.Item(n)
}

// Branch names a branch of a decision.
func (s Speller) Branch(n *grammar.Node, branch int) doc.Text {
	switch part := sets.Part(n, branch); {
	case !n.Op.IsDecision() || n.Op == grammar.Alt && n.Parent == nil:
		return s.Production(part)
	case n.Op == grammar.Alt:
		return s.Part(part)
	case part == nil && n.Op == grammar.Opt:
		return doc.T("skip the option")
	case part == nil:
		return doc.T("leave the loop")
	case n.Op == grammar.Opt:
		return doc.T("enter ", s.Part(part))
	default:
		return doc.T("repeat ", s.Part(part))
	}
}

// Rules writes whole rules, a long one with an alternative to a line.
func (s Speller) Rules(rules []*grammar.Rule) doc.Listing {
	const width, widestName = 88, 20
	var listing doc.Listing
	pad := 0
	for _, r := range rules {
		if n := len([]rune(s.Rule(r).Text)); n <= widestName {
			pad = max(pad, n)
		}
	}
	for _, r := range rules {
		name := s.Rule(r)
		line := doc.T(name, doc.M(strings.Repeat(" ", max(0, pad-len([]rune(name.Text))))+" →"))
		column, defines := max(pad, len([]rune(name.Text)))+2, r.Name
		flush := func(next string) {
			listing.Lines, listing.Defines = append(listing.Lines, line), append(listing.Defines, defines)
			line, column, defines = doc.T(doc.M(strings.Repeat(" ", pad+1)+next)), pad+2, ""
		}
		alternatives := r.Root.Alternatives()
		stacked := column+len([]rune(doc.Join(s.pieces(nil, r.Root, grammar.Eps, nil), blank).String())) > width &&
			slices.ContainsFunc(alternatives, func(n *grammar.Node) bool { return len(n.Sub) > 0 })
		for i, alternative := range alternatives {
			words := s.pieces(nil, alternative, grammar.Eps, nil)
			if i > 0 && (stacked || column+3+len([]rune(words[0].String())) > width) {
				flush("|")
			} else if i > 0 {
				line, column = append(line, doc.M(" |")), column+2
			}
			for j, word := range words {
				size := 1 + len([]rune(word.String()))
				if j > 0 && column+size > width {
					flush("  ")
				}
				line, column = append(append(line, blank), word...), column+size
			}
		}
		flush("")
	}
	return listing
}

func (s Speller) tokens(word derive.Word) []doc.Text {
	words := make([]doc.Text, len(word))
	for i, t := range word {
		words[i] = doc.Text{s.Terminal(t)}
	}
	return words
}

// longestWord is how many tokens of a sentence are written.
const longestWord = 60

// Word writes a string of terminals.
func (s Speller) Word(word derive.Word) doc.Text {
	if len(word) == 0 {
		return doc.Text{epsilon}
	}
	return window(s.tokens(word[:min(len(word), longestWord+2)]), 0, 0, longestWord)
}

// Sentence writes a sentence with a dot after at tokens, and the next ones marked.
func (s Speller) Sentence(word derive.Word, at, marked int) doc.Text {
	skipped := max(0, at-longestWord)
	word, at = word[skipped:min(len(word), at+marked+longestWord)], at-skipped
	words := s.tokens(word)
	for i := at; i < min(at+marked, len(words)); i++ {
		words[i][0].Marked = true
	}
	return window(slices.Insert(words, at, doc.Text{dot}), at, longestWord/3, marked+longestWord/2)
}

// Ahead writes the first k tokens of a rest, with the end marker if it has fewer.
func (s Speller) Ahead(rest derive.Word, k int) doc.Text {
	if len(rest) < k {
		return s.Word(append(slices.Clone(rest), s.G.End()))
	}
	return s.Word(rest[:k])
}

// Members writes terminals side by side, each a formula of its own, since a
// comma or a brace may be one of them.
func (s Speller) Members(set sets.Set) doc.Text {
	if set.Len() == 0 {
		return doc.T("∅")
	}
	return doc.Join(s.tokens(set.Members()), " ")
}

// Few writes some terminals in prose, and counts the rest.
func (s Speller) Few(set sets.Set, conjunction string) doc.Text {
	const few = 6
	members := set.Members()
	if len(members) <= few {
		return doc.Series(s.tokens(members), conjunction)
	}
	return doc.Series(append(s.tokens(members[:few-1]), doc.T(len(members)-few+1, " more")), conjunction)
}

// RuleList writes some rules in prose, and counts those past a limit.
func (s Speller) RuleList(rules []*grammar.Rule, limit int) doc.Text {
	var names []doc.Text
	for _, r := range rules[:min(len(rules), limit)] {
		names = append(names, doc.T(s.Rule(r)))
	}
	if len(rules) > limit {
		names = append(names, doc.T(len(rules)-limit, " more"))
	}
	return doc.Series(names, "and")
}

// ends returns a word without the middle, which no window shows.
func ends(word derive.Word) derive.Word {
	const kept = longestWord + 2
	if len(word) <= 2*kept {
		return word
	}
	return slices.Concat(word[:kept], word[len(word)-kept:])
}

// Pumped writes a sentence that depends on n, with a dot between its two parts.
func (s Speller) Pumped(prefix, rest ll.Pumped[grammar.Terminal]) doc.Text {
	write := func(p ll.Pumped[grammar.Terminal]) (words []doc.Text) {
		for _, run := range p {
			if !run.Repeated {
				words = append(words, s.tokens(ends(run.Items))...)
				continue
			}
			base, power := run.Items, "ⁿ"
			if n := len(base); n > 1 && n < 10 && slices.Equal(base[1:], base[:n-1]) {
				base, power = base[:1], string([]rune("²³⁴⁵⁶⁷⁸⁹")[n-2])+power
			}
			text := s.Word(base)
			if len(base) > 1 {
				text = doc.T(doc.M("["), text, doc.M("]"))
			}
			words = append(words, append(text, doc.M(power)))
		}
		return words
	}
	words := write(prefix)
	at := len(words)
	if at > 0 {
		words = append(words, doc.Text{dot})
	}
	return window(append(words, write(rest)...), at, longestWord/2, longestWord)
}

// form writes a sentential form.
func (s Speller) form(f derive.Form) doc.Text {
	var words []doc.Text
	for _, t := range f.Done[max(0, len(f.Done)-longestWord):] {
		words = append(words, doc.Text{s.inRule(t)})
	}
	at := len(words)
	for _, part := range f.Rest[:min(len(f.Rest), longestWord)] {
		if len(words) > at+reach {
			break
		}
		words = s.excerpt(words, part.Node, grammar.Seq, nil)
		if last := words[len(words)-1]; part.Again {
			last[len(last)-1] = doc.M("*")
		}
	}
	if len(words) == 0 {
		return doc.Text{epsilon}
	}
	return window(words, at, longestWord/2, longestWord/2)
}

// Ref writes the name of a set.
func (s Speller) Ref(ref sets.Ref) doc.Text {
	switch {
	case ref.Kind == sets.Single:
		return doc.T(doc.M("{ "), s.Terminal(ref.Term), doc.M(" }"))
	case ref.Kind == sets.FirstOf:
		return doc.T(doc.M("ε-ffi("), s.Rule(ref.Rule), doc.M(")"))
	case ref.Rule == nil:
		return doc.T(doc.M("FOLLOW("), s.Terminal(ref.Term), doc.M(")"))
	}
	return doc.T(doc.M("FOLLOW("), s.Rule(ref.Rule), doc.M(")"))
}
