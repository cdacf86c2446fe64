package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const predicateNote = "a predicate is read as always true: a conflict may be one that it settles"

// readANTLR reads the parser rules of an ANTLR 4 grammar. Lexer rules are terminals.
func (r *reader) readANTLR(x excerpt) {
	r.exact, r.declared["EOF"] = true, true
	tokens := r.scan(x, dialect{
		lineComments: []string{"//"}, blockComments: [][2]string{{"/*", "*/"}},
		quotes: `'`, escapes: true, special: scanANTLR,
	})
	var definitions []definition
	literals := map[string]string{} // of the lexer rules that are one literal
	used := map[string]bool{}
	for len(tokens) > 0 && !r.stopped() {
		var statement []token
		statement, tokens = r.antlrStatement(tokens)
		colon := slices.IndexFunc(statement, func(t token) bool { return t.is(":") })
		if colon < 0 {
			continue
		}
		d := definition{statement[0], statement[colon], statement[colon+1:]}
		switch next := unendedRule(d.body); {
		case next >= 0:
			r.fail(d.body[next].span, "syntax", "expected %s before the rule %s", quote(";"), quote(d.body[next].text))
		case !lexerName(d.head.text):
			definitions = append(definitions, d)
			for _, t := range d.body {
				used[t.text] = used[t.text] || t.kind == tString
			}
		case len(d.body) > 0 && d.body[0].kind == tString && (len(d.body) == 1 || d.body[1].is("->") || d.body[1].kind == tCode):
			literals[d.head.text] = d.body[0].text
		}
	}
	for _, d := range definitions {
		for i, t := range d.body {
			if t.kind != tName || !lexerName(t.text) {
				continue
			}
			if r.declared[t.text] = true; used[literals[t.text]] {
				d.body[i].kind, d.body[i].text = tString, literals[t.text]
			}
		}
		r.add(d.head, r.side(r.antlrBody(d.body), d.sign.span, false))
	}
	if i := strings.Index(x.text, "tokenVocab"); i >= 0 && len(used) > 0 {
		r.note(x.span(i, i+len("tokenVocab")), "vocabulary",
			"the lexer grammar is not read, so a literal and the name of its token count as two terminals: a conflict between them would be missed")
	}
}

// unendedRule returns the index of a head inside a body, or −1.
func unendedRule(body []token) int {
	for i := 1; i < len(body); i++ {
		if body[i].is(":") && body[i-1].kind == tName {
			return i - 1
		}
	}
	return -1
}

func lexerName(name string) bool {
	c, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(c)
}

func scanANTLR(s *scanner) bool {
	switch rest := s.rest(); {
	case rest[0] == '{':
		s.scanCode("{", "}")
	case rest[0] == '[': // a set in a lexer rule, or arguments
		i := 1
		for ; i < len(rest) && rest[i] != ']'; i++ {
			if rest[i] == '\\' {
				i++
			}
		}
		if i >= len(rest) {
			s.reject(1, "unclosed-group", "%s is never closed", quote("["))
			s.pos = len(s.x.text)
			break
		}
		s.emit(tCode, "[", i+1)
		if after := s.rest(); strings.HasPrefix(after, "[") || strings.HasPrefix(after, " ") && strings.HasSuffix(rest[:i+1], "[]") {
			s.skip(lengthThrough(after, 0, "]"))
		}
	case rest[0] == '<' && strings.Contains(s.near(), ">"):
		s.skip(strings.IndexByte(rest, '>') + 1)
	default:
		return false
	}
	return true
}

// antlrStatement returns the next declaration or rule without its semicolon,
// and without the blocks and modifiers before it.
func (r *reader) antlrStatement(tokens []token) (statement, rest []token) {
	keyword := func(words ...string) bool {
		return len(tokens) > 1 && tokens[0].kind == tName && slices.Contains(words, tokens[0].text) && !tokens[1].is(":")
	}
	switch {
	case tokens[0].is("@") || keyword("options", "tokens", "channels", "catch", "finally"):
		end := slices.IndexFunc(tokens, func(t token) bool { return t.kind == tCode && t.text == "{" })
		if end < 0 {
			end = len(tokens) - 1
		}
		return nil, tokens[end+1:]
	case keyword("fragment", "public", "private", "protected"):
		return nil, tokens[1:]
	}
	declaration := keyword("grammar", "parser", "lexer", "import", "mode")
	end := slices.IndexFunc(tokens, func(t token) bool { return t.is(";") })
	if end < 0 {
		r.fail(tokens[len(tokens)-1].span, "syntax", "expected %s at the end of the rule", quote(";"))
		return nil, nil
	}
	switch colon := slices.IndexFunc(tokens[:end], func(t token) bool { return t.is(":") }); {
	case keyword("import"):
		r.note(tokens[0].span, "import", "imported grammars are not read: their rules count as terminals")
	case !declaration && end > 0 && (colon < 1 || tokens[0].kind != tName):
		tokens[0].first = true
		r.strayText(token{}, tokens[0])
		return nil, tokens[end+1:]
	}
	return tokens[:end], tokens[end+1:]
}

// antlrBody drops what does not change the language: labels, actions and greediness.
func (r *reader) antlrBody(body []token) []token {
	var out []token
	for i := 0; i < len(body); i++ {
		t, next := body[i], token{}
		if i+1 < len(body) {
			next = body[i+1]
		}
		switch {
		case t.kind == tCode && t.text == "{" && next.is("?"):
			r.note(t.span, "predicate", predicateNote)
			i++
		case t.kind == tName && t.text == "options" && next.kind == tCode && i+2 < len(body) && body[i+2].is(":"):
			i += 2
		case t.kind == tCode, t.is(":") && i > 0 && body[i-1].is("("):
		case t.is("#"), t.kind == tName && (next.is("=") || next.is("+=")):
			i++
		case t.is("."):
			out = append(out, token{kind: tMark, text: "~", span: t.span}, token{kind: tEps, span: t.span})
		case t.among("*+?") && next.is("?"):
			out = append(out, t)
			i++
		default:
			out = append(out, t)
		}
	}
	return out
}
