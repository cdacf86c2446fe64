package notation

import (
	"slices"
	"strings"

	"lookahead/analyze/grammar"
)

var (
	// A quote opens a terminal unless it follows a name, where it is a prime.
	quotedTerminal = lazy(`(?:^|[^\pL\pN_>'’′"])(?:'(?:[^'\s](?:[^'\n]*[^'\s])?| )'|"(?:[^"\s](?:[^"\n]*[^"\s])?| )"|‘[^’\s]+’|“[^”\s]+”|` + "`[^`\\s]+`)")
	trailingRemark = lazy(`(?m)([ \t]+)(#|//|--|;)([^\n]*)$`)
	postfixDots    = lazy(`[\]}>]\s*(?:\.\.\.|…)\s*(?:[^\s|]|$)`)
)

func quotesTerminal(text string) bool {
	return strings.ContainsAny(text, allQuotes) && quotedTerminal().MatchString(text)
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
	r.marks = true
	dotted := angled && slices.ContainsFunc(texts, postfixDots().MatchString)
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
	r.dropTerminators(sides)
	r.slashesForBars(sides, len(sides) > len(heads))
	commas := quoted && styleOf(definitionsOf(sides)).commas
	for _, rule := range rules {
		var alternatives []*grammar.Expr
		for _, body := range rule.bodies {
			tokens := sides[0]
			if sides = sides[1:]; r.stopped() {
				return
			}
			r.doubtSymbols(tokens, heads)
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

func quotedDialect(heads map[string]bool) dialect {
	e := &ebnfScanner{heads: func() map[string]bool { return heads }}
	return dialect{
		nameMarks: "-", quotes: allQuotes, primed: func(name string) bool { return heads[name] },
		special: func(s *scanner) bool { return s.scanAngle() || e.scanOperand(s) },
	}
}

// doubtSymbols finds the traces of slips that would otherwise pass as terminals.
func (r *reader) doubtSymbols(tokens []token, heads map[string]bool) {
	for i, t := range tokens {
		if t.kind != tMark {
			continue
		}
		if strongSign(t.text) && t.text != "<-" && !slices.Contains(r.opts.Known, t.text) && r.opts.Brackets == "" {
			r.note(t.span, "arrow", "%s inside a right side is read as a terminal; a new rule begins on a new line", quote(t.text))
		}
		if t.is("<") && t.spaced && i+1 < len(tokens) && r.info.Notation == "bnf" {
			name := tokens[i+1]
			if name.kind == tName && !name.spaced && heads[name.text] {
				r.help(r.fail(t.span.To(name.span), "syntax", "the name %s has no closing %s", quote("<"+name.text), quote(">")),
					"if < is a terminal, put a blank after it")
			}
		}
	}
}

// withoutRemarks drops the comments at the ends of lines.
func (r *reader) withoutRemarks(body excerpt, heads map[string]bool) excerpt {
	if !strings.ContainsAny(body.text, "#/-;") {
		return body
	}
	at, quoted := trailingRemark().FindStringSubmatchIndex(body.text), quotesTerminal(body.text)
	return body.replace(trailingRemark, func(m []string) string {
		if !isRemark(m[1], m[2], m[3], quoted, heads) {
			return m[0]
		}
		if m[2] != "//" && (!quoted || !isProse(m[3])) {
			r.note(body.span(at[4], at[5]), "comment", "the words after %s are read as a comment; quote the mark if it is a terminal", quote(m[2]))
		}
		return ""
	})
}

// isRemark reports whether the words after a gap and an opener are a comment.
// The opener can be a terminal too, so they have to read like one.
func isRemark(gap, opener, words string, quoted bool, heads map[string]bool) bool {
	rules, others := 0, 0
	for word := range strings.FieldsSeq(words) {
		if heads[word] {
			rules++
		} else if proseWord().MatchString(word) {
			others++
		}
	}
	setOff := opener == "//" || len(gap) > 1 && opener != ";"
	switch {
	case strings.Contains(words, "|"), quoted && strings.Count(words, "'")%2 == 1 && !setOff:
		return false
	case rules > 0 || strings.ContainsAny(words, `<"`) || quotesTerminal(words):
		return setOff && others >= 2 && strings.HasPrefix(words, " ")
	case opener == ";" && !quoted && strings.HasPrefix(words, " "):
		return false
	}
	return isProse(words) || others > 0 && (setOff || quoted)
}
