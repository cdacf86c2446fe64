package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

type kind uint8

const (
	tName    kind = iota // a bare name or number, with its primes
	tAngle               // <name>
	tString              // a quoted terminal
	tLiteral             // a bare mark that is a terminal
	tClass               // a set of characters; value indexes reader.classes
	tProse               // a description in words
	tEps
	tMark   // an operator, or punctuation whose meaning is still open
	tRepeat // a count before its operand, from value to most
	tCount  // a count after its operand
	tCode   // an action, or an argument list
	tBad    // what could not be scanned; it has been reported
)

// A token is a piece of a rule.
type token struct {
	text        string
	span        source.Span
	value, most int32 // most is −1 for no limit
	kind        kind
	first       bool // on its line
	spaced      bool // blanks or a comment come before it
}

func (t token) is(mark string) bool { return t.kind == tMark && t.text == mark }

// among reports whether t is one of the one-character marks in a list.
func (t token) among(marks string) bool {
	return t.kind == tMark && len(t.text) == 1 && strings.Contains(marks, t.text)
}

func (t token) names() bool { return t.kind == tName || t.kind == tAngle }

func (t token) beginsOperand() bool { return t.kind <= tEps || t.kind == tRepeat || t.among("([{") }

func (t token) endsOperand() bool { return t.kind <= tEps || t.kind == tCount || t.among(")]}*+?") }

// A dialect tells the scanner how a notation writes its tokens.
type dialect struct {
	lineComments  []string
	blockComments [][2]string
	nameMarks     string // what may stand between the letters of a name
	quotes        string // the opening quotes
	escapes       bool   // a backslash in a string is always an escape
	// primed tells whether a quote directly after a name is a prime even though
	// it could open a string. If it is nil, names have no primes.
	primed func(name string) bool
	// commented is told of each block comment.
	commented func(s *scanner, text string, span source.Span)
	// special scans what only this notation has, and reports whether it did.
	special func(s *scanner) bool
}

type scanner struct {
	*reader
	dialect
	x             excerpt
	pos           int
	tokens        []token
	first, spaced bool
	depth         int
	unclosed      map[string]bool // closers that the rest of the text lacks
}

func (r *reader) scan(x excerpt, d dialect) []token {
	s := &scanner{reader: r, dialect: d, x: x, first: true, spaced: true, tokens: make([]token, 0, min(len(x.text)/3, 1<<20))}
	for s.pos < len(x.text) && !r.stopped() {
		switch c := x.text[s.pos]; {
		case c == ' ' || c == '\t' || c == '\n':
			s.pos++
			s.first, s.spaced = s.first || c == '\n', true
		case s.special != nil && s.special(s):
		case s.skipComment():
		default:
			s.scanCommon()
		}
	}
	return s.tokens
}

func (s *scanner) rest() string { return s.x.text[s.pos:] }

// near returns the rest of the line, cut to a length that no token exceeds, so
// that looking ahead stays linear on a very long line.
func (s *scanner) near() string {
	line, _, _ := strings.Cut(s.x.text[s.pos:min(s.pos+1000, len(s.x.text))], "\n")
	return line
}

func (s *scanner) last() token {
	if len(s.tokens) == 0 {
		return token{kind: tMark}
	}
	return s.tokens[len(s.tokens)-1]
}

// emit makes a token of the next bytes.
func (s *scanner) emit(k kind, text string, length int) *token {
	s.tokens = append(s.tokens, token{kind: k, text: text, span: s.x.span(s.pos, s.pos+length), first: s.first, spaced: s.spaced})
	s.pos, s.first, s.spaced = s.pos+length, false, false
	t := &s.tokens[len(s.tokens)-1]
	s.spend(t.span, 1)
	return t
}

func (s *scanner) skip(length int) { s.pos, s.spaced = s.pos+length, true }

func (s *scanner) skipLine() {
	line, _, _ := strings.Cut(s.rest(), "\n")
	s.skip(len(line))
}

// reject reports the next bytes as an error.
func (s *scanner) reject(length int, code, format string, args ...any) {
	s.fail(s.emit(tBad, "", length).span, code, format, args...)
}

func (s *scanner) skipComment() bool {
	rest := s.rest()
	for _, opener := range s.lineComments {
		if strings.HasPrefix(rest, opener) {
			s.skipLine()
			return true
		}
	}
	for _, pair := range s.blockComments {
		if !strings.HasPrefix(rest, pair[0]) {
			continue
		}
		length := s.commentLength(pair[0], pair[1])
		if length < 0 {
			s.reject(len(pair[0]), "unclosed-comment", "the comment has no closing %s", quote(pair[1]))
			s.pos = len(s.x.text)
			return true
		}
		if s.commented != nil {
			s.commented(s, strings.Trim(rest[len(pair[0]):length-len(pair[1])], " \t\n*"), s.x.span(s.pos, s.pos+length))
		}
		s.first = s.first || strings.Contains(rest[:length], "\n")
		s.skip(length)
		return true
	}
	return false
}

// commentLength measures the comment at the scanner's position. ISO comments
// nest, unless that would leave this one open.
func (s *scanner) commentLength(opener, closer string) int {
	rest := s.rest()
	flat := strings.Index(rest[len(opener):], closer)
	if flat < 0 {
		return -1
	}
	for i, depth := len(opener), 1; opener == "(*" && !s.unclosed[closer] && i < len(rest); i++ {
		switch {
		case strings.HasPrefix(rest[i:], closer):
			if depth--; depth == 0 {
				return i + len(closer)
			}
		case strings.HasPrefix(rest[i:], opener) && rest[i-1] != '\'' && rest[i-1] != '"':
			depth++
			i++
		}
	}
	if opener == "(*" {
		s.unclosed = map[string]bool{closer: true}
	}
	return len(opener) + flat + len(closer)
}

// longMarks are the marks of more than one character, each before its prefixes.
var longMarks = []string{"::=", ":==", "-->", "==>", "...", "::", ":=", "->", "=>", "<-", "..", "+=", "=/", "%%"}

// sameMark maps the other spellings of a mark to the usual one.
var sameMark = map[rune]string{'…': "...", '∣': "|", '│': "|", '¦': "|", '‖': "|", '∗': "*", '⁺': "+", '−': "-", '⩴': "::=", '≔': ":="}

// plainMark returns the usual spelling of a mark, which may be full width.
func plainMark(c rune) string {
	if c >= 0xff01 && c <= 0xff5e {
		c -= 0xff01 - '!'
	}
	if same, ok := sameMark[c]; ok {
		return same
	}
	return string(c)
}

func (s *scanner) scanCommon() {
	rest := s.rest()
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case strings.ContainsRune(s.quotes, c):
		s.scanString(c, size)
		return
	case inName(c):
		s.scanName()
		return
	}
	for _, mark := range longMarks {
		if strings.HasPrefix(rest, mark) {
			s.emit(tMark, mark, len(mark))
			return
		}
	}
	text := rest[:size]
	if c >= utf8.RuneSelf {
		text = plainMark(c)
	}
	switch t := s.emit(tMark, text, size); {
	case t.among("([{"):
		if s.depth++; s.depth > maxDepth+maxErrors {
			s.exceeded(t.span, "brackets are nested deeper than the limit of %d", maxDepth)
		}
	case t.among(")]}"):
		s.depth = max(0, s.depth-1)
	}
}

func inName(c rune) bool {
	if c < utf8.RuneSelf {
		return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
	}
	return primesOf(c) == 0 && (unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c))
}

func startsName(text string) bool {
	c, _ := utf8.DecodeRuneInString(text)
	return inName(c)
}

// nameLength measures the name at the start of text, without primes.
func nameLength(text, marks string) int {
	for i, c := range text {
		if !inName(c) && (i == 0 || !strings.ContainsRune(marks, c) || !startsName(text[i+1:])) {
			return i
		}
	}
	return len(text)
}

// primesOf returns how many primes a character can be.
func primesOf(c rune) int {
	switch c {
	case '\'', '`', '’', '‘', '′', '´', 'ʹ', 'ʼ', '＇':
		return 1
	case '″':
		return 2
	case '‴':
		return 3
	}
	return 0
}

// leadingPrimes returns the primes at the start of text, written ', and their length in text.
func leadingPrimes(text string) (primes string, length int) {
	count := 0
	for length < len(text) {
		c, size := utf8.DecodeRuneInString(text[length:])
		if primesOf(c) == 0 {
			break
		}
		count, length = count+primesOf(c), length+size
	}
	return strings.Repeat("'", count), length
}

func isEpsilon(name string) bool {
	return name == "ε" || name == "ϵ" || name == "ɛ" || name == "𝜀" || name == "𝜖"
}

func (s *scanner) scanName() {
	rest := s.rest()
	length := nameLength(rest, s.nameMarks)
	name := rest[:length]
	if primes, more := leadingPrimes(rest[length:]); more > 0 && s.primed != nil {
		word := s.near()[min(length+more, len(s.near())):]
		if i := strings.IndexAny(word, " \t"); i >= 0 {
			word = word[:i]
		}
		if !strings.ContainsAny(word, "'`’") || s.primed(name+primes) {
			name, length = name+primes, length+more
		}
	}
	if isEpsilon(name) {
		s.emit(tEps, name, length)
	} else {
		s.emit(tName, name, length)
	}
}

const allQuotes = "'\"`‘’“”„«"

func closersOf(opener rune) string {
	switch opener {
	case '‘', '’':
		return "’‘'"
	case '“', '”', '„':
		return "”“\""
	case '«':
		return "»"
	}
	return string(opener)
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)

func (s *scanner) scanString(opener rune, size int) {
	rest, q := s.rest(), string(opener)
	ends := func(i int) bool { return i >= len(rest) || strings.ContainsRune(" \t\n|,;.)]}*+?", rune(rest[i])) }
	for _, odd := range []struct{ inside, means string }{{q, q}, {`\` + q, q}, {q + q, q}, {"\n", "\n"}} {
		if whole := q + odd.inside + q; !s.escapes && s.primed != nil && strings.HasPrefix(rest, whole) && ends(len(whole)) {
			s.emit(tString, odd.means, len(whole))
			return
		}
	}
	closers, escaped := closersOf(opener), false
	for i, c := range rest[size:] {
		switch {
		case c == '\n':
			s.reject(size+i, "unclosed-string", "the quoted terminal has no closing %s on its line", quote(q))
			return
		case escaped:
			escaped = false
		case c == '\\' && (s.escapes || s.primed != nil && escapesQuote(rest[size+i+1:], q)):
			escaped = true
		case strings.ContainsRune(closers, c):
			text, k := rest[size:size+i], tString
			if s.escapes || strings.Contains(text, q) {
				text = unescaper.Replace(text)
			}
			if text == "" {
				k = tEps
			}
			s.emit(k, text, size+i+utf8.RuneLen(c))
			return
		}
	}
	s.reject(len(rest), "unclosed-string", "the quoted terminal has no closing %s", quote(q))
}

// escapesQuote reports whether the quote after a backslash lies inside its
// string, in a notation that may have no escapes: the string plainly goes on.
func escapesQuote(text, quote string) bool {
	after, ok := strings.CutPrefix(text, quote)
	if !ok {
		return false
	}
	word := after[:min(len(after), longestName)]
	if i := strings.IndexAny(word, " \t\n,|"); i >= 0 {
		word = word[:i]
	}
	return strings.Count(word, quote)%2 == 1
}

func (s *scanner) emitClass(class grammar.Class, length int) {
	s.emit(tClass, s.rest()[:length], length).value = s.keepClass(class)
}

func (r *reader) keepClass(class grammar.Class) int32 {
	r.classes = append(r.classes, class)
	return int32(len(r.classes) - 1)
}

// scanCode takes a bracketed piece of a program as one token. Brackets in its
// strings, characters and comments do not count.
func (s *scanner) scanCode(opener, closer string) {
	rest, depth := s.rest(), 1
	for i := len(opener); i < len(rest); i++ {
		switch tail := rest[i:]; {
		case strings.HasPrefix(tail, closer):
			if depth--; depth == 0 {
				s.emit(tCode, opener, i+len(closer))
				return
			}
		case strings.HasPrefix(tail, opener):
			depth++
		case strings.HasPrefix(tail, "//"):
			i += lengthThrough(tail, 2, "\n") - 1
		case strings.HasPrefix(tail, "/*"):
			i += lengthThrough(tail, 2, "*/") - 1
		case tail[0] == '"' || tail[0] == '\'':
			i += literalLength(tail) - 1
		case tail[0] == '`': // a raw string of Go
			i += strings.IndexByte(tail[1:], '`') + 1
		case tail[0] == '\\':
			i++
		}
	}
	s.reject(len(opener), "unclosed-action", "the code has no closing %s", quote(closer))
	s.pos = len(s.x.text)
}

// lengthThrough measures text up to the end of the first closer after from, or all of it.
func lengthThrough(text string, from int, closer string) int {
	if i := strings.Index(text[from:], closer); i >= 0 {
		return from + i + len(closer)
	}
	return len(text)
}

// literalLength measures a string or character of a program. A quote that is
// not closed on its line, as in a digit separator, stands alone.
func literalLength(text string) int {
	for i := 1; i < min(len(text), 4096) && text[i] != '\n'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return 1
}
