package notation

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

var (
	// A quote opens a terminal unless it follows a name, where it is a prime.
	quotedTerminal = regexp.MustCompile(`(?:^|[^\pL\pN_>'’′"])(?:'(?:[^'\s](?:[^'\n]*[^'\s])?| )'|"(?:[^"\s](?:[^"\n]*[^"\s])?| )"|‘[^’\s]+’|“[^”\s]+”|` + "`[^`\\s]+`)")
	trailingRemark = regexp.MustCompile(`(?m)[ \t](#|//|--|;)([^\n]*)$`)
	postfixDots    = regexp.MustCompile(`[\]}>]\s*(?:\.\.\.|…)\s*(?:[^\s|]|$)`)
)

func quotesTerminal(text string) bool {
	return strings.ContainsAny(text, allQuotes) && quotedTerminal.MatchString(text)
}

// readBodies reads the right sides of arrow, BNF and YAML rules. How they are
// cut into symbols depends on the whole file: if it quotes some terminal, its
// bare brackets are operators, and otherwise they are terminals.
func (r *reader) readBodies(rules []lineRule) {
	heads := map[string]bool{}
	for _, rule := range rules {
		heads[rule.head.text] = true
	}
	quoted, angled := false, slices.ContainsFunc(rules, func(rule lineRule) bool { return rule.head.kind == tAngle })
	var texts []string
	for _, rule := range rules {
		for i, body := range rule.bodies {
			if r.verbatim[body.offset(0)] {
				continue
			}
			rule.bodies[i] = r.withoutRemarks(body, heads).trim()
			texts = append(texts, rule.bodies[i].text)
			quoted = quoted || quotesTerminal(rule.bodies[i].text)
		}
	}
	r.marks = !angled && !quoted
	dotted := angled && slices.ContainsFunc(texts, postfixDots.MatchString)
	words := newWordCutter(r, heads, texts, angled)
	var sides [][]token
	for _, rule := range rules {
		for _, body := range rule.bodies {
			switch {
			case r.verbatim[body.offset(0)]:
				sides = append(sides, []token{{kind: tString, text: body.text, span: body.whole()}})
			case quoted:
				sides = append(sides, r.scan(body, quotedDialect(heads)))
			default:
				sides = append(sides, words.cut(body))
			}
		}
	}
	dropTerminators(sides)
	commas := quoted && styleOf(definitionsOf(sides)).commas
	for _, rule := range rules {
		var alternatives []*grammar.Expr
		for _, body := range rule.bodies {
			tokens := sides[0]
			if sides = sides[1:]; r.stopped() {
				return
			}
			if quoted {
				tokens = r.settleQuoted(tokens, commas)
			} else {
				r.settlePlain(tokens, dotted, angled)
			}
			after := rule.sign
			if len(rule.bodies) > 1 {
				after = body.whole()
			}
			if e := r.side(tokens, after, dotted); e != nil {
				alternatives = append(alternatives, e)
			}
		}
		if len(alternatives) == len(rule.bodies) {
			r.add(rule.head, grammar.Choice(alternatives...))
		}
	}
}

func definitionsOf(sides [][]token) []definition {
	definitions := make([]definition, len(sides))
	for i, side := range sides {
		definitions[i].body = side
	}
	return definitions
}

// withoutRemarks drops the comments at the ends of lines. Their openers can be
// terminals too, so only words that read as a remark make a comment.
func (r *reader) withoutRemarks(body excerpt, heads map[string]bool) excerpt {
	if !strings.ContainsAny(body.text, "#/-;") {
		return body
	}
	at := trailingRemark.FindStringSubmatchIndex(body.text)
	return body.replace(trailingRemark, func(m []string) string {
		symbolic := strings.ContainsAny(m[2], "|<\"") || quotesTerminal(m[2]) ||
			slices.ContainsFunc(strings.Fields(m[2]), func(word string) bool { return heads[word] })
		remark := isProse(m[2]) || m[1] == "//" && proseWord.MatchString(m[2])
		if symbolic || !remark || strings.Count(m[2], "'")%2 == 1 && quotesTerminal(body.text) || m[1] == ";" && strings.HasPrefix(m[2], " ") && !quotesTerminal(body.text) {
			return m[0]
		}
		if m[1] != "//" && !quotesTerminal(body.text) {
			r.note(body.span(at[2], at[3]), "comment", "the words after %s are read as a comment; quote the mark if it is a terminal", quote(m[1]))
		}
		return ""
	})
}

// dropTerminators removes a full stop or semicolon that ends every right side.
func dropTerminators(sides [][]token) {
	for _, mark := range []string{".", ";"} {
		if !slices.ContainsFunc(sides, func(side []token) bool { return len(side) == 0 || !side[len(side)-1].is(mark) }) {
			for i, side := range sides {
				sides[i] = side[:len(side)-1]
			}
			return
		}
	}
}

func quotedDialect(heads map[string]bool) dialect {
	e := &ebnfScanner{heads: func() map[string]bool { return heads }}
	return dialect{
		nameMarks: "-", quotes: allQuotes, primed: func(name string) bool { return heads[name] },
		special: func(s *scanner) bool { return s.scanAngle() || e.scanOperand(s) },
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
			if last := len(out) - 1; last >= 0 && !t.spaced && out[last].kind == tLiteral {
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
