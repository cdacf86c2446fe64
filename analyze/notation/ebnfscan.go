package notation

import (
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// tokensFollow is the mark after which an EBNF file has only lexer rules.
const tokensFollow = "@terminals"

var (
	ruleNumber      = lazy(`^(?:\[\d+\w?\]|\(\d+\)|\d+[.):]?)[ \t]*[\pL_<][^\s=:]*\s*(?:::=|=|:)`)
	numberOnly      = lazy(`^(?:\[\d+\w?\]|\(\d+\)|\d+[.):]?)[ \t]+|^\[\d+\w?\]`)
	constraint      = lazy(`^\[\s*(?i:wfc|vc|nsc):[^\]]*\]`)
	braceCount      = lazy(`^\{(\d+)(,\s*(\d*))?\}`)
	codePoint       = lazy(`^#x([0-9A-Fa-f]+)`)
	unicodePoint    = lazy(`^U\+([0-9A-Fa-f]{4,6})\b`)
	loneHash        = lazy(`^#\s*(?:[|;.]\s|[;.]$)`)
	slashedPattern  = lazy(`^/[^\s/*](?:\\.|[^/\\])*/[imsx]*`)
	semicolonRemark = lazy(`^;+\s*\pL[^=:]*$`)
	hasRange        = lazy(`^\^?(?:[^\s'"]*(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)[^\s]*)$`)
	onlyRanges      = lazy(`^\^?(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[^\pL\d\s'"|])+$`)
	quotedInside    = lazy(`^(?:'[^']+'|"[^"]+"|<[\pL][^<>]*>)`)
	ebnfHead        = lazy(`(?m)^[ \t]*(?:\[\d+\w?\][ \t]*)?([\pL_][\pL\pN_-]*['’′]*)\s*(?:::=|=|:|->|→)`)
	optionLike      = lazy(`\[ ?(?:'[^'\n]+'|"[^"\n]+")[ \]]|\[ [\pL<]|[^'"]\{ ?[\pL<]`)
)

// isoBrackets are what ISO 14977 allows in place of [ ] and { }.
var isoBrackets = map[string]string{"(/": "[", "/)": "]", "(:": "{", ":)": "}"}

// An ebnfScanner scans what EBNF has beyond names, strings and marks.
type ebnfScanner struct {
	coco        bool
	w3c         bool // brackets can hold a class without a range, as in [01]
	isoBrackets bool
	heads       func() map[string]bool
	options     func() bool // the file plainly uses brackets for options
}

// ebnfDialect fills described with the comments that follow a defining sign, by its offset.
func ebnfDialect(text string, coco bool, described map[int]token) dialect {
	heads := sync.OnceValue(func() map[string]bool {
		found := map[string]bool{}
		for _, m := range ebnfHead().FindAllStringSubmatch(text, -1) {
			found[withPrimes(m[1])] = true
		}
		return found
	})
	e := &ebnfScanner{
		coco: coco, w3c: strings.Contains(text, "::="), heads: heads,
		isoBrackets: strings.Contains(text, "(/ ") || strings.Contains(text, "(: "),
		options:     sync.OnceValue(func() bool { return optionLike().MatchString(text) }),
	}
	d := dialect{
		lineComments: []string{"//", "#"}, blockComments: [][2]string{{"/*", "*/"}, {"(*", "*)"}},
		nameMarks: "-", quotes: allQuotes, escapes: coco, special: e.scan,
		primed: func(name string) bool { return heads()[name] },
		commented: func(s *scanner, text string, span source.Span) {
			if isDefiningSign(s.last()) && !coco && !saysEmpty(text) {
				described[s.last().span.Start] = token{kind: tProse, text: "? " + strings.Join(strings.Fields(text), " ") + " ?", span: span}
			}
		},
	}
	if coco {
		d.blockComments = [][2]string{{"/*", "*/"}, {"(.", ".)"}, {"<.", ".>"}, {"<", ">"}}
	}
	return d
}

// saysEmpty reports whether a comment only says that a right side is empty.
func saysEmpty(comment string) bool {
	word := strings.ToLower(comment)
	return word == "" || strings.Contains(word, "empty") || word == "nothing" || epsilonWords[word] || isEpsilon(word)
}

// withPrimes writes every prime of a name as '.
func withPrimes(name string) string {
	if i := strings.IndexFunc(name, func(c rune) bool { return primesOf(c) > 0 }); i > 0 {
		primes, length := leadingPrimes(name[i:])
		return name[:i] + primes + withPrimes(name[i+length:])
	}
	return name
}

func (e *ebnfScanner) scan(s *scanner) bool {
	rest := s.rest()
	if s.first && e.scanLineStart(s) {
		return true
	}
	switch c := rest[0]; {
	case strings.HasPrefix(rest, "-- ") && s.spaced:
		s.skipLine()
		return true
	case c == '#' && (s.last().is("|") || isDefiningSign(s.last())) && loneHash().MatchString(s.near()):
		s.marks = true
		s.emit(tLiteral, "#", 1)
		return true
	case e.isoBrackets && len(rest) > 1 && isoBrackets[rest[:2]] != "":
		s.emit(tMark, isoBrackets[rest[:2]], 2)
		return true
	case c == '/' && (isDefiningSign(s.last()) || s.last().among("|(")) && slashedPattern().MatchString(s.near()):
		text := slashedPattern().FindString(s.near())
		s.emit(tProse, "? "+text+" ?", len(text))
		return true
	case c == 'I' && e.coco && strings.HasPrefix(strings.TrimLeft(strings.TrimPrefix(s.near(), "IF"), " "), "("):
		s.skip(strings.IndexByte(rest, '('))
		s.scanCode("(", ")")
		s.note(s.last().span, "predicate", predicateNote)
		s.tokens = s.tokens[:len(s.tokens)-1]
		return true
	case c == '<' && !e.coco:
		return s.scanAngle()
	}
	return e.scanOperand(s)
}

// scanOperand scans prose, classes and counts, which quoted arrow rules have too.
func (e *ebnfScanner) scanOperand(s *scanner) bool {
	switch rest := s.rest(); rest[0] {
	case '?':
		if end := strings.IndexByte(rest[1:min(len(rest), 1000)], '?'); end > 0 && !s.last().endsOperand() {
			s.emit(tProse, "? "+strings.Join(strings.Fields(rest[1:1+end]), " ")+" ?", end+2)
			return true
		}
	case '!':
		if strings.HasPrefix(rest, "!!") && !s.last().endsOperand() {
			s.emit(tProse, "? "+strings.TrimSpace(s.near()[2:])+" ?", len(s.near()))
			return true
		}
	case '#', 'U':
		pattern := codePoint
		if rest[0] == 'U' {
			pattern = unicodePoint
		}
		if m := pattern().FindStringSubmatch(s.near()); m != nil {
			if c, ok := codeOf(m[1], 16); ok {
				s.emit(tString, string(c), len(m[0]))
			} else {
				s.reject(len(m[0]), "syntax", "%s is no character", quote(m[0]))
			}
			return true
		}
	case '{':
		if s.spaced || !s.last().endsOperand() {
			return false
		}
		if m := braceCount().FindStringSubmatch(s.near()); m != nil {
			t := s.emit(tCount, m[0], len(m[0]))
			if t.value, t.most = countOf(m[1], 0), countOf(m[3], -1); m[2] == "" {
				t.most = t.value
			}
			return true
		}
	case '[':
		return e.scanBracket(s)
	}
	return false
}

func codeOf(digits string, base int) (rune, bool) {
	n, err := strconv.ParseInt(digits, base, 32)
	return rune(n), err == nil && n <= unicode.MaxRune
}

// scanLineStart handles rule numbers and the lines that are directives.
func (e *ebnfScanner) scanLineStart(s *scanner) bool {
	rest := s.rest()
	switch c := rest[0]; {
	case c == '[' || c == '(' || '0' <= c && c <= '9':
		if window := rest[:min(len(rest), 300)]; ruleNumber().MatchString(window) && numberOnly().MatchString(window) {
			s.skip(len(numberOnly().FindString(window)))
			return true
		}
	case c == ';' && semicolonRemark().MatchString(s.near()):
		s.skipLine()
		return true
	case strings.HasPrefix(rest, tokensFollow), strings.HasPrefix(rest, "<?TOKENS?>"):
		for _, m := range ebnfHead().FindAllStringSubmatch(rest, -1) {
			s.declared[m[1]] = true
		}
		s.emit(tMark, tokensFollow, len(rest))
		return true
	case c == '%' || c == '@' || strings.HasPrefix(rest, "--") && !strings.HasPrefix(rest, "-->"):
		line := s.near()
		words := strings.FieldsFunc(line, func(c rune) bool { return !inName(c) && c != '-' && c != '%' })
		for _, word := range words[min(1, len(words)):] {
			switch words[0] {
			case "%start":
				s.starts = append(s.starts, token{text: word, span: s.x.span(s.pos, s.pos+len(line))})
			case "%token":
				s.declared[word] = true
			}
		}
		s.skipLine()
		return true
	}
	return false
}

// angleName measures the <name> at the start of text, or returns 0.
func angleName(text string) (name string, length int) {
	opener, size := utf8.DecodeRuneInString(text)
	if !strings.ContainsRune("<⟨〈〈", opener) {
		return "", 0
	}
	end := strings.IndexAny(text[size:min(len(text), 200)], "<>⟩〉〉|\n")
	if end < 0 {
		return "", 0
	}
	closer, closerSize := utf8.DecodeRuneInString(text[size+end:])
	name = strings.Join(strings.Fields(text[size:size+end]), " ")
	if strings.ContainsRune("<|\n", closer) || !startsName(name) {
		return "", 0
	}
	primes, more := leadingPrimes(text[size+end+closerSize:])
	if word, _, _ := strings.Cut(text[size+end+closerSize+more:min(len(text), 240)], " "); strings.ContainsAny(word, "'`") {
		primes, more = "", 0 // the quote opens a string
	}
	return withPrimes(name) + primes, size + end + closerSize + more
}

func (s *scanner) scanAngle() bool {
	name, length := angleName(s.rest())
	if length > 0 {
		s.emit(tAngle, name, length)
	}
	return length > 0
}

// scanBracket takes [ … ] as a class of characters where it cannot well be an option.
func (e *ebnfScanner) scanBracket(s *scanner) bool {
	if after := s.rest()[1:]; !e.w3c && (after == "" || after[0] == ' ' || after[0] == '"' || after[0] == '\'') {
		return false
	}
	line := s.near()
	if m := constraint().FindString(line); m != "" {
		s.skip(len(m))
		return true
	}
	end := strings.IndexByte(line, ']')
	if end < 2 {
		return false
	}
	if line[end-1] == '\\' && line[end-2] != '\\' { // either an escaped bracket, or a backslash that ends the class
		if more := strings.IndexAny(line[end+1:], "[] "); more >= 0 && line[end+1+more] == ']' {
			end += 1 + more
		}
	}
	inside := line[1:end]
	name := inside[:nameLength(inside, "-")]
	switch {
	case inside[0] == '^' && len(inside) > 1, strings.Contains(inside, "#x") && !quotedInside().MatchString(inside):
	case onlyRanges().MatchString(inside) && hasRange().MatchString(inside) && !e.heads()[name]:
	case !e.w3c, quotedInside().MatchString(line[1:]) && !strings.Contains(`"'`, inside), e.heads()[withPrimes(strings.TrimRight(inside, "*+?"))]:
		return false
	case strings.ContainsAny(inside, " \t") && !strings.Contains(inside, `\`), e.heads()[name] && len(name) > 1:
		return false
	case hasRange().MatchString(inside) && !strings.ContainsAny(name, "_") && (len(name) <= 3 || len(name) < len(inside)):
	case name != "" && !allDigits(name) && e.options():
		return false
	case len(name) > 2 && name == inside && !allDigits(name):
		s.note(s.x.span(s.pos, s.pos+end+1), "class", "%s is read as a class of characters; for an option, write %s?", quote(line[:end+1]), brief(inside))
	}
	if class, ok := classOf(inside); ok {
		s.emitClass(class, end+1)
	} else {
		s.reject(end+1, "syntax", "%s is no valid class of characters", quote(line[:end+1]))
	}
	return true
}

// classOf reads the inside of a class. A backslash is itself, as in the W3C
// style, except in the usual escapes.
func classOf(text string) (grammar.Class, bool) {
	text, negated := strings.CutPrefix(text, "^")
	valid := true
	next := func() rune {
		c, size := utf8.DecodeRuneInString(text)
		if m := codePoint().FindStringSubmatch(text); m != nil {
			var ok bool
			c, ok = codeOf(m[1], 16)
			size, valid = len(m[0]), valid && ok
		} else if c == '\\' && len(text) > 1 {
			if i := strings.IndexByte(`ntr]\-`, text[1]); i >= 0 {
				c, size = rune("\n\t\r]\\-"[i]), 2
			}
		}
		text = text[size:]
		return c
	}
	var ranges []grammar.Range
	for text != "" {
		lo := next()
		hi := lo
		if len(text) > 1 && text[0] == '-' {
			text = text[1:]
			if hi = next(); hi < lo {
				if inName(lo) && inName(hi) {
					return nil, false
				}
				ranges, hi = append(ranges, grammar.Range{Lo: '-', Hi: '-'}, grammar.Range{Lo: hi, Hi: hi}), lo
			}
		}
		ranges = append(ranges, grammar.Range{Lo: lo, Hi: hi})
	}
	class := grammar.NewClass(ranges...)
	if negated {
		class = class.Complement()
	}
	return class, valid && len(class) > 0
}
