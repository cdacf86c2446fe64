package notation

import (
	"slices"
)

// dropTerminators removes a full stop or semicolon that ends every right side,
// and the commas of rules that are listed like the parts of a sentence.
func (r *reader) dropTerminators(sides [][]token) {
	endsWith := func(side []token, mark string) bool { return len(side) > 0 && side[len(side)-1].is(mark) }
	all := func(sides [][]token, mark string) bool {
		return !slices.ContainsFunc(sides, func(side []token) bool { return !endsWith(side, mark) })
	}
	drop := func(sides [][]token) {
		for i, side := range sides {
			sides[i] = side[:len(side)-1]
		}
	}
	switch last := len(sides) - 1; {
	case all(sides, ".") || all(sides, ";"):
		drop(sides)
	case r.listed:
		for i, side := range sides {
			if endsWith(side, ",") || endsWith(side, ";") {
				drop(sides[i : i+1])
			}
		}
	case last < 1 || r.opts.Brackets == "terminals":
	case endsWith(sides[last], ".") && (all(sides[:last], ",") || all(sides[:last], ";")):
		r.noteSeparator(sides[0])
		drop(sides)
	case last > 1 && all(sides[:last], ","):
		r.noteSeparator(sides[0])
		drop(sides[:last])
	}
}

func (r *reader) noteSeparator(side []token) {
	t := side[len(side)-1]
	r.note(t.span, "separator", "the %s after each rule is read as punctuation; for a terminal, use --brackets terminals", quote(t.text))
}

// slashesForBars reads  S -> aS / b  as a choice, in a file that has no bar and
// either no other way to choose, or a slash before a lone ε.
func (r *reader) slashesForBars(sides [][]token, repeatsHead bool) {
	if r.opts.Brackets != "" || slices.Contains(r.opts.Known, "/") {
		return
	}
	var slashes []*token
	beforeEpsilon := false
	for _, side := range sides {
		depth := 0
		for i, t := range side {
			switch {
			case t.is("|"), t.is("/") && (depth > 0 || i == 0 || i == len(side)-1):
				return
			case t.is("/"):
				slashes = append(slashes, &side[i])
				beforeEpsilon = beforeEpsilon || side[i+1].kind == tEps
			case t.among("([{"):
				depth++
			case t.among(")]}"):
				depth--
			}
		}
	}
	if repeatsHead && !beforeEpsilon {
		return
	}
	for _, t := range slashes {
		t.text = "|"
		r.note(t.span, "slash", "a slash is read as a bar, since the file has none; for a terminal, use --brackets terminals")
	}
}

// settleQuoted makes terminals of the bare marks that are no operators.
func (r *reader) settleQuoted(tokens []token, commas bool) []token {
	out := tokens[:0]
	for i, t := range tokens {
		ranged := (t.is("...") || t.is("..")) && i > 0 && (tokens[i-1].endsOperand() || tokens[i-1].is("|"))
		operator := t.among("()[]{}*+?") && r.opts.Brackets != "terminals"
		if t.kind == tMark && !operator && !ranged && !t.is("|") && (!commas || !t.is(",")) {
			if t.kind = tLiteral; t.text == "-" {
				r.note(t.span, "minus", "a bare - is read as a terminal; it means a difference only in EBNF (--notation ebnf)")
			}
			if last := len(out) - 1; last >= 0 && !t.spaced && out[last].kind == tLiteral && len(out[last].text) < longestName {
				out[last].text, out[last].span = out[last].text+t.text, out[last].span.To(t.span)
				continue
			}
		}
		if t.among("*+") && t.spaced && i > 0 && i+1 < len(tokens) && tokens[i-1].names() && tokens[i+1].names() {
			r.note(t.span, "brackets", "a bare %s is read as an operator, since the file quotes terminals; quote it too, or use --brackets terminals", t.text)
		}
		out = append(out, t)
	}
	return out
}

// settlePlain decides which bare brackets are operators in a file that quotes nothing.
func (r *reader) settlePlain(tokens []token, dotted, angled bool) {
	operator := make([]bool, len(tokens))
	partner := pairBrackets(tokens)
	endsWord := func(i int) bool { return i+1 == len(tokens) || tokens[i+1].spaced || tokens[i+1].among("|)]}") }
	bars := make([]int, len(tokens)+1) // before each token
	for i, t := range tokens {
		if bars[i+1] = bars[i]; t.is("|") {
			bars[i+1]++
		}
	}
	groupEnd := -1
	for i, t := range tokens {
		j := partner[i]
		switch {
		case r.opts.Brackets != "":
			operator[i] = r.opts.Brackets == "operators" && t.among("()[]{}*+?")
		case dotted:
			operator[i] = j >= 0 && t.among("[]{}") || t.is("...") && i > 0
		case j > i && j+1 < len(tokens) && tokens[j+1].among("*+?") && !tokens[j+1].spaced && endsWord(j+1):
			operator[i], operator[j], operator[j+1], groupEnd = true, true, true, max(groupEnd, j)
			if t.is("(") && j == i+2 {
				r.note(t.span.To(tokens[j+1].span), "brackets", "%s is read as a repeated group; for terminals, use --brackets terminals", quote(r.file.Slice(t.span.To(tokens[j+1].span))))
			}
		case j > i && j < groupEnd && bars[j] > bars[i]:
			operator[i], operator[j] = true, true
			tokens[i].text, tokens[j].text = "(", ")"
		case j > i && (bars[j] > bars[i] || t.among("[{") && j > i+1),
			t.among("*+?") && !operator[i] && !t.spaced && i > 0 && tokens[i-1].names() && endsWord(i):
			r.note(t.span, "brackets", "a bare %s is read as a terminal, since the file quotes none; for EBNF operators, use --brackets operators", quote(t.text))
		}
		if t.is("...") && i > 1 && tokens[i-1].is("|") && i+2 < len(tokens) && tokens[i+1].is("|") {
			_, lo := oneCharacter(tokens[i-2].text)
			_, hi := oneCharacter(tokens[i+2].text)
			operator[i] = lo && hi
		}
	}
	for i, t := range tokens {
		if t.kind == tMark && !operator[i] && (!t.is("|") || angled && len(tokens) == 1) {
			tokens[i].kind = tLiteral
		}
	}
}

// pairBrackets returns the index of each bracket's partner, or −1.
func pairBrackets(tokens []token) []int {
	partner := slices.Repeat([]int{-1}, len(tokens))
	var open []int
	for i, t := range tokens {
		switch last := len(open) - 1; {
		case t.among("([{"):
			open = append(open, i)
		case last >= 0 && t.is(closerOf[tokens[open[last]].text]):
			partner[i], partner[open[last]], open = open[last], i, open[:last]
		}
	}
	return partner
}
