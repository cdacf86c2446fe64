package notation

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// Until resolve has seen every rule, a symbol keeps the form it was written in.
const (
	opBare grammar.Op = 32 + iota
	opAngle
	opQuoted
	opLiteral
	opProse
	opClass  // Name is the index in reader.classes
	opExcept // any terminal but those below it
)

var symbolOps = map[kind]grammar.Op{tName: opBare, tAngle: opAngle, tString: opQuoted, tLiteral: opLiteral, tProse: opProse, tEps: grammar.Eps}

var (
	postfixOps = map[string]grammar.Op{"*": grammar.Star, "+": grammar.Plus, "?": grammar.Opt, "...": grammar.Plus}
	closerOf   = map[string]string{"(": ")", "[": "]", "{": "}"}
)

// A sideParser parses the tokens of one right side:
//
//	choice   = sequence { "|" sequence }
//	sequence = { factor [ "-" factor ] [ "," ] }
//	factor   = [ count ] primary { "*" | "+" | "?" | "..." | count }
//	primary  = symbol | character "..." character | "~" primary | "(" choice ")" | "[" choice "]" | "{" choice "}"
type sideParser struct {
	*reader
	tokens []token
	end    source.Span // of the last token taken
	depth  int
	failed bool
	groups bool // braces only group
}

// side parses a right side that begins after a span. It returns nil after an error.
func (r *reader) side(tokens []token, after source.Span, bracesGroup bool) *grammar.Expr {
	if slices.ContainsFunc(tokens, func(t token) bool { return t.kind == tBad }) {
		return nil
	}
	p := &sideParser{reader: r, tokens: tokens, end: after, groups: bracesGroup}
	e := p.choice()
	if len(p.tokens) > 0 {
		p.unexpected()
	}
	if p.failed {
		return nil
	}
	return e
}

func (p *sideParser) peek(i int) token {
	if i >= len(p.tokens) {
		return token{kind: tBad}
	}
	return p.tokens[i]
}

func (p *sideParser) take() token {
	t := p.tokens[0]
	p.tokens, p.end = p.tokens[1:], t.span
	return t
}

// abandon reports the first error of the right side and drops the rest of it.
func (p *sideParser) abandon(span source.Span, code, format string, args ...any) *problem {
	d := &problem{}
	if !p.failed {
		d = p.fail(span, code, format, args...)
	}
	p.tokens, p.failed = nil, true
	return d
}

func (p *sideParser) unexpected() {
	t := p.peek(0)
	text := p.file.Slice(t.span)
	var d *problem
	switch {
	case t.among(")]}"):
		d = p.abandon(t.span, "unopened-group", "%s closes no group", quote(text))
	case t.among("*+?"):
		d = p.abandon(t.span, "syntax", "%s has nothing before it to apply to", quote(text))
	case isDefiningSign(t):
		p.help(p.abandon(t.span, "syntax", "unexpected %s inside a rule", quote(text)),
			"begin each rule on a new line, or quote the sign if it is a terminal")
		return
	default:
		d = p.abandon(t.span, "syntax", "unexpected %s", quote(text))
	}
	p.help(d, "if it is a terminal, put it in quotes: '%s'", brief(text))
}

func (p *sideParser) choice() *grammar.Expr {
	alternatives := []*grammar.Expr{p.sequence()}
	for p.peek(0).is("|") {
		p.take()
		if last := len(alternatives) - 1; p.peek(0).is("...") && p.peek(1).is("|") {
			alternatives = append(alternatives, p.between(alternatives[last]))
			continue
		}
		alternatives = append(alternatives, p.sequence())
	}
	return grammar.Choice(alternatives...)
}

// between reads the dots of  'a' | ... | 'z'  as the characters they leave out.
func (p *sideParser) between(before *grammar.Expr) *grammar.Expr {
	dots := p.take()
	lo, okLo := oneCharacter(before.Name)
	hi, okHi := oneCharacter(p.peek(1).text)
	if !okLo || !okHi || before.Op == opClass || hi <= lo+1 {
		p.abandon(dots.span, "syntax", "cannot tell what %s stands for: it needs single characters on both sides", quote("..."))
		return before
	}
	const listed = 64
	if hi-lo > listed {
		return p.class(grammar.Class{{Lo: lo + 1, Hi: hi - 1}}, dots.span)
	}
	var each []*grammar.Expr
	for c := lo + 1; c < hi; c++ {
		each = append(each, &grammar.Expr{Op: before.Op, Name: string(c), Span: dots.span})
	}
	return grammar.Choice(each...)
}

func oneCharacter(text string) (rune, bool) {
	c, size := utf8.DecodeRuneInString(text)
	return c, size > 0 && size == len(text)
}

func (r *reader) class(c grammar.Class, span source.Span) *grammar.Expr {
	return &grammar.Expr{Op: opClass, Name: strconv.Itoa(int(r.keepClass(c))), Span: span}
}

func (p *sideParser) sequence() *grammar.Expr {
	parts := make([]*grammar.Expr, 0, 8)
	start := p.peek(0).span
	for p.peek(0).beginsOperand() || p.peek(0).is("~") {
		e := p.factor()
		for p.peek(0).is("-") {
			e = p.difference(e)
		}
		if parts = append(parts, e); p.peek(0).is(",") {
			p.take()
		}
	}
	if len(parts) == 0 {
		return &grammar.Expr{Span: p.end}
	}
	e := grammar.Sequence(parts...)
	if len(parts) > 1 && e.Op == grammar.Seq {
		e.Span = start.To(p.end)
	}
	return e
}

// difference reads  a - b. Of sets of characters it is exact. Otherwise it
// need not be context free, so all of a is kept.
func (p *sideParser) difference(left *grammar.Expr) *grammar.Expr {
	minus := p.take()
	if !p.peek(0).beginsOperand() {
		if left.Op == grammar.Star { // ISO 14977 writes "at least once" as { a }-
			return &grammar.Expr{Op: grammar.Plus, Sub: left.Sub, Span: left.Span.To(minus.span)}
		}
		p.help(p.abandon(minus.span, "syntax", "%s has nothing after it to take away", quote("-")), "if it is a terminal, put it in quotes: '-'")
		return left
	}
	right := p.factor()
	a, okA := p.characters(left)
	b, okB := p.characters(right)
	if left.Op == opQuoted && right.Op == opQuoted && okA && okB && a[0].Lo < b[0].Lo {
		p.note(minus.span, "range", "a minus between two characters is read as a range, since as a difference it would take nothing away")
		return p.class(grammar.Class{{Lo: a[0].Lo, Hi: b[0].Lo}}, left.Span.To(p.end))
	}
	if rest := a.Minus(b); okA && okB && len(rest) > 0 {
		return p.class(rest, left.Span.To(p.end))
	}
	p.note(minus.span, "difference", "a difference (a - b) is read as all of a: the sets may hold too much, and a conflict may be one that the difference rules out")
	return left
}

func (r *reader) characters(e *grammar.Expr) (grammar.Class, bool) {
	switch e.Op {
	case opClass:
		i, _ := strconv.Atoi(e.Name)
		return r.classes[i], true
	case opQuoted, opLiteral:
		c, ok := oneCharacter(e.Name)
		return grammar.Class{{Lo: c, Hi: c}}, ok
	case grammar.Alt:
		var all []grammar.Range
		for _, sub := range e.Sub {
			c, ok := r.characters(sub)
			if !ok {
				return nil, false
			}
			all = append(all, c...)
		}
		return grammar.NewClass(all...), true
	}
	return nil, false
}

func (p *sideParser) factor() *grammar.Expr {
	depth, first := p.depth, p.peek(0)
	defer func() { p.depth = depth }()
	if !p.deeper() {
		return &grammar.Expr{}
	}
	if first.kind == tRepeat {
		if p.take(); !p.peek(0).beginsOperand() {
			p.abandon(first.span, "syntax", "the count has nothing after it to repeat")
			return &grammar.Expr{}
		}
		return p.repeat(p.factor(), first, first.span)
	}
	e := p.primary()
	for {
		t := p.peek(0)
		op, postfix := postfixOps[t.text]
		if t.kind != tCount && (!postfix || t.kind != tMark) || !p.deeper() {
			return e
		}
		switch p.take(); {
		case t.kind == tCount:
			e = p.repeat(e, t, first.span)
		case t.text == "..." && e.Op == grammar.Opt:
			e = &grammar.Expr{Op: grammar.Star, Sub: e.Sub, Span: first.span.To(t.span)}
		default:
			e = &grammar.Expr{Op: op, Sub: []*grammar.Expr{e}, Span: first.span.To(t.span)}
		}
	}
}

func (p *sideParser) deeper() bool {
	if p.depth++; p.depth > maxDepth {
		p.exceeded(p.peek(0).span, "brackets are nested deeper than the limit of %d", maxDepth)
		p.tokens, p.failed = nil, true
	}
	return !p.failed
}

// repeat writes a counted repeat out: x{2,4} is x x (x x?)?, which has one
// derivation for each length.
func (p *sideParser) repeat(e *grammar.Expr, count token, from source.Span) *grammar.Expr {
	least, most, span := int(count.value), int(count.most), from.To(p.end)
	size := 0
	e.Walk(func(*grammar.Expr) { size++ })
	switch {
	case max(least, most) > maxRepeat:
		p.exceeded(count.span, "the count is above the limit of %d", maxRepeat)
	case most >= 0 && most < least:
		p.abandon(count.span, "syntax", "the count runs from %d down to %d", least, most)
	}
	if p.failed || !p.spend(count.span, (size+2)*max(least, most)) {
		p.tokens, p.failed = nil, true
		return e
	}
	tail := &grammar.Expr{Span: span}
	switch {
	case most < 0 && least > 0:
		tail = &grammar.Expr{Op: grammar.Plus, Sub: []*grammar.Expr{e}, Span: span}
		least--
	case most < 0:
		tail = &grammar.Expr{Op: grammar.Star, Sub: []*grammar.Expr{e}, Span: span}
	default:
		for range most - least {
			tail = &grammar.Expr{Op: grammar.Opt, Sub: []*grammar.Expr{grammar.Sequence(e, tail)}, Span: span}
		}
	}
	return grammar.Sequence(append(slices.Repeat([]*grammar.Expr{e}, least), tail)...)
}

func (p *sideParser) primary() *grammar.Expr {
	t := p.take()
	switch {
	case t.is("~"):
		if !p.peek(0).beginsOperand() || p.peek(0).kind == tRepeat || !p.deeper() {
			p.abandon(t.span, "syntax", "%s has nothing after it to leave out", quote("~"))
			return &grammar.Expr{}
		}
		return &grammar.Expr{Op: opExcept, Sub: []*grammar.Expr{p.primary()}, Span: t.span.To(p.end)}
	case t.kind == tMark:
		return p.group(t)
	case t.kind == tClass:
		return &grammar.Expr{Op: opClass, Name: strconv.Itoa(int(t.value)), Span: t.span}
	case t.kind == tProse:
		p.note(t.span, "prose", "a description in words is read as one terminal that clashes with no other: the verdict holds if a scanner can tell it apart")
	case t.kind == tString && (p.peek(0).is("...") || p.peek(0).is("..")) && p.peek(1).kind == tString:
		lo, okLo := oneCharacter(t.text)
		hi, okHi := oneCharacter(p.peek(1).text)
		if p.take(); !okLo || !okHi || hi < lo {
			p.abandon(t.span.To(p.peek(0).span), "syntax", "a range must rise from one single character to another")
			return &grammar.Expr{}
		}
		return p.class(grammar.Class{{Lo: lo, Hi: hi}}, t.span.To(p.take().span))
	case t.kind == tEps:
		t.text = ""
	}
	return &grammar.Expr{Op: symbolOps[t.kind], Name: t.text, Span: t.span}
}

func (p *sideParser) group(opener token) *grammar.Expr {
	e, closer := p.choice(), closerOf[opener.text]
	if next := p.peek(0); !next.is(closer) {
		if len(p.tokens) > 0 && !next.among(")]}") {
			p.unexpected()
			return e
		}
		at, found := source.Span{Start: p.end.End, End: p.end.End}, "the rule ends"
		if len(p.tokens) > 0 {
			at, found = next.span, quote(next.text)
		}
		d := p.abandon(at, "unclosed-group", "expected %s before %s", quote(closer), found)
		d.Labels = append(d.Labels, source.Label{Span: opener.span, Text: "the group opens here"})
		return e
	}
	span := opener.span.To(p.take().span)
	counted := p.peek(0).among("*+?") || p.peek(0).is("...")
	switch {
	case closer == "]":
		if p.peek(0).among("*+?") { // [ a ]* is meant as a loop, not as a loop of an option
			return e
		}
		return &grammar.Expr{Op: grammar.Opt, Sub: []*grammar.Expr{e}, Span: span}
	case closer == "}" && !counted && !p.groups:
		return &grammar.Expr{Op: grammar.Star, Sub: []*grammar.Expr{e}, Span: span}
	}
	return e
}

// countOf reads the digits of a count; an absurd one stays just above the limit.
func countOf(digits string, absent int32) int32 {
	if digits = strings.TrimSpace(digits); digits == "" {
		return absent
	}
	n, err := strconv.Atoi(digits)
	if err != nil {
		n = maxRepeat + 1
	}
	return int32(min(n, maxRepeat+1))
}
