package notation

import (
	"fmt"
	"strconv"
	"strings"

	"lookahead/analyze/grammar"
)

// A precedence is one level, as declared.
type precedence struct {
	assoc   grammar.Assoc
	symbols []*grammar.Expr
}

var associativities = map[string]grammar.Assoc{
	"%left": grammar.Left, "%right": grammar.Right, "%nonassoc": grammar.NonAssoc, "%binary": grammar.NonAssoc, "%precedence": grammar.Unordered,
}

var (
	yaccTag       = lazy(`^<(?:[^<>\n]|<(?:[^<>\n]|<[^<>\n]*>)*>)*>`)
	yaccReference = lazy(`^\[[\w.-]+\]`)
)

// A yaccReader reads yacc and Bison files, with or without declarations.
type yaccReader struct {
	*reader
	tokens   []token
	aliases  map[string]string // the token that a "string" stands for
	sections int
	actions  int
}

// doubleQuoted, as the value of a string token, tells an alias from a character.
const doubleQuoted = 1

func (r *reader) readYacc(x excerpt) {
	r.exact, r.declared["error"] = true, true
	y := &yaccReader{reader: r, aliases: map[string]string{}}
	y.tokens = r.scan(x, dialect{
		lineComments: []string{"//"}, blockComments: [][2]string{{"/*", "*/"}},
		nameMarks: ".-", quotes: `'"`, escapes: true, special: y.scan,
	})
	for len(y.tokens) > 0 && !r.stopped() {
		switch t := y.tokens[0]; {
		case y.atHead():
			y.rule()
		case t.kind == tMark && strings.HasPrefix(t.text, "%"):
			y.declaration()
		case t.kind == tCode, t.kind == tBad, t.is(";"):
			y.take()
		default:
			t.first = true
			r.strayText(token{}, t)
			for y.take(); len(y.tokens) > 0 && !y.atHead(); {
				y.take()
			}
		}
	}
}

func (y *yaccReader) scan(s *scanner) bool {
	switch rest := s.rest(); {
	case strings.HasPrefix(rest, "%%"):
		if y.sections++; y.sections == 2 {
			s.skip(len(rest))
		} else {
			s.emit(tMark, "%%", 2)
		}
	case strings.HasPrefix(rest, "%{"):
		s.scanCode("%{", "%}")
	case strings.HasPrefix(rest, "%?{"):
		s.note(s.x.span(s.pos, s.pos+3), "predicate", predicateNote)
		s.skip(2)
	case rest[0] == '{':
		s.scanCode("{", "}")
	case rest[0] == '%':
		length := 1 + nameLength(rest[1:], "-")
		s.emit(tMark, strings.ReplaceAll(rest[:length], "_", "-"), length)
	case rest[0] == '<' && yaccTag().MatchString(s.near()):
		s.skip(len(yaccTag().FindString(s.near())))
	case rest[0] == '[' && yaccReference().MatchString(s.near()):
		s.skip(len(yaccReference().FindString(s.near())))
	case strings.HasPrefix(rest, `_("`):
		s.skip(2)
	case rest[0] == '"':
		s.scanString('"', 1)
		s.tokens[len(s.tokens)-1].value = doubleQuoted
	default:
		return false
	}
	return true
}

func (y *yaccReader) take() token {
	t := y.tokens[0]
	y.tokens = y.tokens[1:]
	return t
}

func (y *yaccReader) atHead() bool {
	return len(y.tokens) > 1 && y.tokens[0].kind == tName && y.tokens[1].is(":")
}

func (y *yaccReader) symbol(t token) *grammar.Expr {
	if name, ok := y.aliases[t.text]; ok && t.value == doubleQuoted {
		return &grammar.Expr{Op: opBare, Name: name, Span: t.span}
	}
	return &grammar.Expr{Op: symbolOps[t.kind], Name: t.text, Span: t.span}
}

func (y *yaccReader) declaration() {
	directive := y.take().text
	assoc, ranks := associativities[directive]
	level, named := precedence{assoc: assoc}, ""
	for directive != "%%" && len(y.tokens) > 0 && !y.atHead() && (y.tokens[0].kind != tMark || y.tokens[0].text[0] != '%') {
		switch t := y.take(); {
		case t.kind != tName && t.kind != tString:
		case directive == "%expect" || directive == "%expect-rr":
			y.info.Expect[strings.Count(directive, "-")], _ = strconv.Atoi(t.text)
		case t.kind == tName && '0' <= t.text[0] && t.text[0] <= '9':
		case directive == "%start":
			y.starts = append(y.starts, t)
		case directive == "%token" && t.value == doubleQuoted && named != "":
			y.aliases[t.text], named = named, ""
		case directive == "%token" || directive == "%term" || ranks:
			level.symbols, named = append(level.symbols, y.symbol(t)), ""
			if t.kind == tName {
				y.declared[t.text], named = true, t.text
			}
		}
	}
	if ranks {
		y.precedence = append(y.precedence, level)
	}
}

// rule reads "name : alternatives". An action that is not the last thing in its
// alternative runs in mid-rule, which Bison does by reducing an empty rule.
func (y *yaccReader) rule() {
	head := y.take()
	last := y.take()
	var alternatives, parts []*grammar.Expr
	var action *token
	var prec *grammar.Expr
	var helpers []rule
	flushAction := func() {
		if action != nil {
			y.actions++
			name := fmt.Sprintf("$@%d", y.actions)
			parts = append(parts, &grammar.Expr{Op: opBare, Name: name, Span: action.span})
			helpers = append(helpers, rule{token{text: name, span: action.span}, &grammar.Expr{Span: action.span}})
		}
		action = nil
	}
	endAlternative := func() {
		alternative := &grammar.Expr{Span: last.span}
		if len(parts) > 0 {
			alternative = grammar.Sequence(parts...)
		}
		if prec != nil {
			y.precs = append(y.precs, [2]*grammar.Expr{alternative, prec})
		}
		alternatives, parts, action, prec = append(alternatives, alternative), nil, nil, nil
	}
	for len(y.tokens) > 0 && !y.atHead() && !y.tokens[0].is("%%") {
		t := y.take()
		if t.is(";") && (len(y.tokens) == 0 || !y.tokens[0].among("|;")) {
			break
		}
		switch {
		case t.is("|"):
			endAlternative()
			last = t
		case t.kind == tCode:
			flushAction()
			action = &t
		case t.kind == tName || t.kind == tString:
			flushAction()
			parts = append(parts, y.symbol(t))
		case t.is("%prec") && len(y.tokens) > 0 && (y.tokens[0].kind == tName || y.tokens[0].kind == tString):
			prec = y.symbol(y.take())
		case (t.is("%dprec") || t.is("%expect") || t.is("%expect-rr")) && len(y.tokens) > 0:
			y.take()
		case t.is("%empty"), t.kind == tEps:
			last = t
		case t.is("%merge"), t.among(";="), t.kind == tBad:
		default:
			y.help(y.fail(t.span, "syntax", "unexpected %s in a yacc rule", quote(t.text)), "if it is a terminal, put it in quotes: '%s'", t.text)
		}
	}
	endAlternative()
	y.add(head, grammar.Choice(alternatives...))
	y.rules = append(y.rules, helpers...)
}
