package notation

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// usualWords are terminals that stay whole even where letters are split.
var usualWords = []string{
	"id", "num", "int", "if", "then", "else", "while", "begin", "end", "true", "false", "not", "and", "or",
	"eps", "epsilon", "empty", "lambda", "ident", "number", "digit", "const", "var", "print",
}

// usualOperators stay whole even where they touch other symbols; longer ones come first.
var usualOperators = []string{"...", "::=", ":=", "==", "!=", "<=", ">=", "<>", "&&", "->", "=>", "::", ".."}

var (
	spacedSymbols = regexp.MustCompile(`[\pL\pN'’′][ \t]+[\pL\pN]`)
	shortHead     = regexp.MustCompile(`^\p{Lu}[\pN_]*'*$`)
	nameRun       = regexp.MustCompile(`[\pL\pN_][\pL\pN\pM_'’‘′″´ʹʼ` + "`" + `]*`)
	capitalised   = regexp.MustCompile(`^\p{Lu}\p{Ll}{3,}$`)
)

// A wordCutter cuts right sides that quote nothing into symbols, which may be
// separated by blanks or run together.
type wordCutter struct {
	*reader
	heads   map[string]bool
	known   map[string]bool
	longest int  // of the heads and the known symbols
	angled  bool // nonterminals have angle brackets, so a bare word is never split
	spaced  bool // the file puts blanks between names
	letters bool // a run of lower-case letters is a run of terminals
}

func newWordCutter(r *reader, heads map[string]bool, texts []string, angled bool) *wordCutter {
	w := &wordCutter{reader: r, heads: heads, known: map[string]bool{}, angled: angled, letters: r.opts.Split == "letters"}
	for head := range heads {
		w.longest = max(w.longest, len(head))
	}
	for _, name := range r.opts.Known {
		w.known[name], w.longest = true, max(w.longest, len(name))
	}
	w.longest = min(w.longest, 100)
	w.spaced = slices.ContainsFunc(texts, spacedSymbols.MatchString)
	for _, text := range texts {
		if w.letters || angled || r.opts.Split != "" {
			break
		}
		w.letters = slices.ContainsFunc(nameRun.FindAllString(text, -1), w.joinsLetter)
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
	if name := withPrimes(run); w.heads[name] || w.known[name] || w.spaced && capitalised.MatchString(run) || strings.Contains(run, "_") {
		return false
	}
	heads, letters, strangers := 0, 0, 0
	for _, p := range w.pieces(run) {
		switch {
		case p.symbol && shortHead.MatchString(p.text):
			heads++
		case p.symbol && w.heads[p.text]:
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
		if slices.ContainsFunc(pieces, stranger) || !slices.ContainsFunc(pieces, func(p piece) bool { return p.symbol }) {
			return whole
		}
		if w.spaced && !slices.ContainsFunc(pieces, func(p piece) bool { return shortHead.MatchString(p.text) }) {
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
	length := len(nameRun.FindString(rest))
	if hyphened := nameLength(rest, "-"); hyphened > length {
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
	if span := s.x.span(s.pos, s.pos+length); w.opts.Split == "" && w.opts.Known == nil {
		switch {
		case len(pieces) > 1 && (w.spaced || lowerCase(rest[:length]) && length > 2):
			s.note(span, "split", "%s is read as %d symbols; to keep words whole, use --split words", quote(rest[:length]), len(pieces))
		case len(pieces) == 1 && w.letters && lowerCase(pieces[0].text) && slices.Contains(usualWords, pieces[0].text) && !epsilonWords[pieces[0].text]:
			s.note(span, "split", "%s is read as one terminal; to split it into letters, use --split letters", quote(rest[:length]))
		case len(pieces) == 1 && !w.letters && !w.spaced && !w.angled && length > 1 && lowerCase(rest[:length]) && !w.heads[pieces[0].text] && !slices.Contains(usualWords, pieces[0].text):
			s.note(span, "split", "%s is read as one terminal; to split it into letters, use --split letters", quote(rest[:length]))
		}
	}
	for _, p := range pieces {
		if isEpsilon(p.text) {
			s.emit(tEps, "", p.length)
		} else {
			s.emit(tName, p.text, p.length)
		}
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
	if alone && word == "||" && (w.angled || len(s.tokens) > 0 && len(rest) > 2) {
		s.note(s.emit(tLiteral, word, 2).span, "bars", "|| is read as a terminal; for an empty alternative, write | ε |")
		return
	}
	if alone && !strings.ContainsFunc(word, apart) {
		s.emit(tMark, word, len(word))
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
