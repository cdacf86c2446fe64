package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/source"
)

// longestName bounds the search for a name among symbols that touch, which keeps it linear.
const longestName = 100

// usualWords are terminals that stay whole even where letters are split.
var usualWords = []string{
	"id", "num", "int", "if", "then", "else", "while", "begin", "end", "true", "false", "not", "and", "or",
	"eps", "epsilon", "empty", "lambda", "ident", "number", "digit", "const", "var", "print",
}

// usualOperators stay whole even where they touch other symbols; longer ones come first.
var usualOperators = []string{"...", "::=", ":=", "==", "!=", "<=", ">=", "<>", "&&", "->", "=>", "::", ".."}

var (
	spacedSymbols = lazy(`[\pL\pN'’′][ \t]+[\pL\pN]`)
	shortHead     = lazy(`^\p{Lu}[\pN_]*'*$`)
	nameRun       = lazy(`[\pL\pN_][\pL\pN\pM_'’‘′″´ʹʼ` + "`" + `]*`)
	emptyRemark   = lazy(`^\((?:empty|epsilon|nothing)(?: string| word)?\)\s*(?:\||$)`)
	plainClass    = lazy(`^\[(?:\w-\w)+_?\]`)
	capitalised   = lazy(`^\p{Lu}\p{Ll}{3,}$`)
)

// A wordCutter cuts right sides that quote nothing into symbols, which may be
// separated by blanks or run together.
type wordCutter struct {
	*reader
	heads   map[string]bool
	known   map[string]bool
	short   bool // every head is one capital, perhaps with a number or primes
	longest int  // of the heads and the known symbols
	angled  bool // nonterminals have angle brackets, so a bare word is never split
	spaced  bool // the file puts blanks between names
	letters bool // a run of lower-case letters is a run of terminals
}

func newWordCutter(r *reader, heads map[string]bool, texts []string, angled bool) *wordCutter {
	w := &wordCutter{reader: r, heads: heads, known: map[string]bool{}, angled: angled, letters: r.opts.Split == "letters"}
	w.short = true
	for head := range heads {
		w.short = w.short && shortHead().MatchString(head)
		w.longest = max(w.longest, len(head))
	}
	for _, name := range r.opts.Known {
		w.known[name], w.longest = true, max(w.longest, len(name))
	}
	w.longest = min(w.longest, longestName)
	w.spaced = slices.ContainsFunc(texts, spacedSymbols().MatchString)
	for _, text := range texts {
		if w.letters || angled || r.opts.Split != "" {
			break
		}
		w.letters = slices.ContainsFunc(nameRun().FindAllString(text, -1), w.joinsLetter)
	}
	return w
}

// A piece is a part of a run of letters: a symbol that the file has, or the letters between such.
type piece struct {
	text   string
	length int // in the source
	symbol bool
}

// symbolAt finds the longest head or known symbol that text begins with.
func (w *wordCutter) symbolAt(text string) (name string, length int) {
	for end := min(len(text), 3*w.longest); end > 0; end-- {
		if end < len(text) && !utf8.RuneStart(text[end]) {
			continue
		}
		if _, primes := leadingPrimes(text[end:]); primes > 0 {
			continue
		}
		if name := withPrimes(text[:end]); w.heads[name] || w.known[name] {
			return name, end
		}
	}
	return "", 0
}

func (w *wordCutter) pieces(run string) []piece {
	var found []piece
	for run != "" {
		name, length := w.symbolAt(run)
		p := piece{name, length, true}
		if length == 0 {
			c, size := utf8.DecodeRuneInString(run)
			primes, more := leadingPrimes(run[size:])
			p = piece{string(c) + primes, size + more, false}
		}
		if last := len(found) - 1; last >= 0 && !p.symbol && !found[last].symbol && lowerCase(p.text) && lowerCase(found[last].text[:1]) && found[last].length < 32 {
			found[last].text, found[last].length = found[last].text+p.text, found[last].length+p.length
		} else {
			found = append(found, p)
		}
		run = run[p.length:]
	}
	return found
}

func lowerCase(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsLower(c) || isEpsilon(string(c)) })
}

// joinsLetter reports whether a run joins a lower-case letter or a digit to a nonterminal, as aSb does.
func (w *wordCutter) joinsLetter(run string) bool {
	if name := withPrimes(run); w.heads[name] || w.known[name] || w.spaced && capitalised().MatchString(run) {
		return false
	}
	heads, letters, strangers := 0, 0, 0
	for _, p := range w.pieces(run) {
		switch {
		case p.symbol && shortHead().MatchString(p.text):
			heads++
		case p.symbol && w.heads[p.text], p.text == "_":
			return false
		case p.symbol || slices.Contains(usualWords, p.text):
		case lowerCase(p.text) && (!w.spaced || len(p.text) <= 3) || allDigits(p.text) && !w.spaced:
			letters++
		default:
			strangers++
		}
	}
	return heads > 0 && letters > 0 && (strangers == 0 || !w.spaced)
}

// split returns the symbols of a run of letters.
func (w *wordCutter) split(run string) []piece {
	whole := []piece{{withPrimes(run), len(run), true}}
	if w.heads[whole[0].text] || w.known[whole[0].text] || w.angled || w.opts.Split == "words" {
		return whole
	}
	pieces := w.pieces(run)
	// Without split letters, a run is cut only if all its pieces are symbols in their own right.
	if !w.letters || w.spaced && w.opts.Split == "" && !lowerCase(run) && !allDigits(run) && !w.joinsLetter(run) {
		stranger := func(p piece) bool { return !p.symbol && !slices.Contains(usualWords, p.text) }
		if w.short && !w.spaced { // there a capital is a nonterminal even if its rule is missing
			stranger = func(p piece) bool {
				return !p.symbol && !slices.Contains(usualWords, p.text) && !shortHead().MatchString(p.text)
			}
		}
		if slices.ContainsFunc(pieces, stranger) || !slices.ContainsFunc(pieces, func(p piece) bool { return p.symbol }) {
			return whole
		}
		if w.spaced && !slices.ContainsFunc(pieces, func(p piece) bool { return shortHead().MatchString(p.text) }) {
			return whole
		}
		return pieces
	}
	if epsilonWords[strings.ToLower(run)] || run == w.opts.Epsilon {
		return whole
	}
	var symbols []piece
	for _, p := range pieces {
		if p.symbol || !lowerCase(p.text) || w.opts.Split == "" && slices.Contains(usualWords, p.text) {
			symbols = append(symbols, p)
			continue
		}
		for _, c := range p.text {
			symbols = append(symbols, piece{string(c), utf8.RuneLen(c), false})
		}
	}
	return symbols
}

func (w *wordCutter) cut(body excerpt) []token {
	return w.scan(body, dialect{special: func(s *scanner) bool {
		rest := s.rest()
		name, length := angleName(rest)
		switch {
		case length > 0 && (w.heads[name] || w.angled && rest[1] != ' '):
			s.emit(tAngle, name, length)
		case strings.HasPrefix(rest, `""`), strings.HasPrefix(rest, "''"), strings.HasPrefix(rest, "“”"):
			_, size := utf8.DecodeRuneInString(rest)
			s.emit(tEps, "", 2*size)
		case rest[0] == '(' && (len(s.tokens) == 0 || s.last().is("|")) && emptyRemark().MatchString(s.near()) && !w.heads["empty"]:
			s.emit(tEps, "", strings.IndexByte(rest, ')')+1)
		case rest[0] == '[' && w.opts.Brackets == "operators" && plainClass().MatchString(s.near()):
			return (&ebnfScanner{heads: func() map[string]bool { return w.heads }}).scanBracket(s)
		case w.angled && len(s.tokens) == 0 && strings.HasPrefix(rest, "!! "):
			s.emit(tProse, "? "+strings.Join(strings.Fields(rest[2:]), " ")+" ?", len(rest))
		case startsName(rest):
			w.cutRun(s)
		default:
			w.cutMarks(s)
		}
		return true
	}})
}

func (w *wordCutter) cutRun(s *scanner) {
	rest := s.rest()
	length := len(nameRun().FindString(rest))
	if hyphened := nameLength(rest[:min(len(rest), longestName)], "-"); hyphened > length {
		_, primes := leadingPrimes(rest[hyphened:])
		name := withPrimes(rest[:hyphened+primes])
		isSymbol := func(part string) bool {
			return w.heads[part] || len(part) == 1 || slices.Contains(usualWords[:2], part)
		}
		if w.heads[name] || w.known[name] || (w.spaced || w.angled) && !slices.ContainsFunc(strings.Split(name, "-"), isSymbol) {
			s.emit(tName, name, hyphened+primes)
			return
		}
	}
	if length == 0 {
		_, length = utf8.DecodeRuneInString(rest)
	}
	pieces := w.split(rest[:length])
	if w.opts.Split == "" && w.opts.Known == nil {
		w.doubtSplit(rest[:length], pieces, s.x.span(s.pos, s.pos+length))
	}
	for _, p := range pieces {
		if isEpsilon(p.text) {
			s.emit(tEps, "", p.length)
		} else {
			s.emit(tName, p.text, p.length)
		}
	}
}

// doubtSplit speaks up where a run of letters could as well be cut the other way.
func (w *wordCutter) doubtSplit(run string, pieces []piece, span source.Span) {
	if len(pieces) > 1 {
		ruleless := slices.ContainsFunc(pieces, func(p piece) bool { return !p.symbol && shortHead().MatchString(p.text) })
		if w.spaced || ruleless || lowerCase(run) && len(run) > 2 {
			w.note(span, "split", "%s is read as %d symbols; to keep words whole, use --split words", quote(run), len(pieces))
		}
		return
	}
	if !lowerCase(run) || w.heads[run] || epsilonWords[run] || utf8.RuneCountInString(run) == 1 {
		return
	}
	if usual := slices.Contains(usualWords, run); usual && w.letters || !usual && !w.letters && !w.spaced && !w.angled {
		w.note(span, "split", "%s is read as one terminal; to split it into letters, use --split letters", quote(run))
	}
}

// cutMarks takes one symbol from a run of punctuation.
func (w *wordCutter) cutMarks(s *scanner) {
	rest := s.near()
	word := rest
	if i := strings.IndexAny(rest, " \t"); i >= 0 {
		word = rest[:i]
	}
	apart := func(c rune) bool { return inName(c) || strings.Contains("()[]{}|,;", plainMark(c)) }
	alone := s.spaced && len(word) > 1 && utf8.RuneCountInString(word) > 1
	if name, length := w.symbolAt(word); length > 1 {
		s.emit(tLiteral, name, length)
		return
	}
	if alone && word == "||" {
		s.note(s.emit(tLiteral, word, 2).span, "bars", "|| is read as a terminal; for an empty alternative, write | ε |")
		return
	}
	if alone && !strings.ContainsFunc(word, apart) {
		s.emit(tMark, word, len(word))
		return
	}
	if len(word) == 2 && w.spaced && slices.Contains([]string{"++", "--", "+=", "-="}, word) {
		s.emit(tMark, word, 2)
		return
	}
	for _, operator := range usualOperators {
		if strings.HasPrefix(rest, operator) {
			s.emit(tMark, operator, len(operator))
			return
		}
	}
	c, size := utf8.DecodeRuneInString(rest)
	s.emit(tMark, plainMark(c), size)
}
