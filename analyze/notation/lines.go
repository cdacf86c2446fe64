package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/analyze/source"
)

const (
	arrowSigns  = `-{1,3}>|[–—−]{1,2}>|={1,2}>|[→⟶⇒⟹➔➝➞➜⭢↦⇾⟼🡒🡪\x{F0E0}\x{F0AE}]|－[>＞]`
	headName    = `[<⟨〈][^<>⟨⟩〈〉\n]+[>⟩〉]['’′]*|[\pL_][\pL\pN\pM_]*(?:-[\pL\pN_]+)*['’‘′″´ʹʼ` + "`" + `]*`
	lineNumber  = `(?:(?:[\[(（]?[A-Za-z]?\d+[a-z]?[\])）.:、]|\d+[ \t]|[-*][ \t]|[•·▪◦①-⑳]|\(?(?:[a-z]|[ivx]+)\)|(?:[a-z]|[ivx]+)\.[ \t])[ \t]*)?`
	headPattern = `^[ \t]*` + lineNumber + `(` + headName + `)[ \t]*`
)

var (
	lineHead     = lazy(headPattern + `(?:(` + arrowSigns + `|::=|:==|⩴|：：＝)|(:=|=|::|:|：))`)
	loneHead     = lazy(headPattern + `$`)
	leadingSign  = lazy(`^[ \t]*(?:` + arrowSigns + `|::=)`)
	anySign      = lazy(arrowSigns + `|::=`)
	nextRule     = lazy(`(?:[;,.；，][ \t]*|[ \t]{2,}|\t)(` + headName + `)([ \t]*)(` + arrowSigns + `|::=)`)
	numberedMore = lazy(`^[ \t]*\(?\d+[.):]?[ \t]+(\||` + arrowSigns + `)`)
	doubleArrow  = lazy(`={1,2}>|[⇒⟹]`)
	brokenHead   = lazy(`^\p{Lu}\d?'*[ \t]*(?:[=:>]|[-–—] ?>?) `)
	startLine    = lazy(`(?i)^\s*(?:%start|(?:the )?start(?:ing)?(?: (?:symbol|variable|non-?terminal))?\s*(?::|=|is)|axiom\s*[:=])\s*(?:<([^<>]+)>|([^\s<>]+?))\.?(?:\s+\(\pL+ [\pL ]+\))?\s*$`)
	lineComment  = lazy(`^\s*(?:#|//|;|%|--(?:[^>-]|$)|[-=_*]{3,}\s*$|` + "```" + `)`)
)

// A lineRule is a rule whose right side has not been cut into tokens yet.
type lineRule struct {
	head   token
	sign   source.Span
	bodies []excerpt // each holds one or more alternatives
}

// readLines reads textbook rules and BNF, where a rule begins on a new line.
func (r *reader) readLines(x excerpt) {
	x = r.plainRules(x)
	c := &lineCutter{reader: r, x: x, weak: weakSign(x.text)}
	for at := 0; at < len(x.text) && !r.stopped(); {
		line, _, _ := strings.Cut(x.text[at:], "\n")
		c.line(at, at+len(line))
		at += len(line) + 1
	}
	c.close()
	if r.stopped() {
		return
	}
	c.doubtPreamble()
	r.readBodies(c.rules)
}

// weakSign returns the sign that defines rules if the text has no arrows.
func weakSign(text string) string {
	count, best := map[string]int{}, ""
	for line := range strings.Lines(text) {
		if m := lineHead().FindStringSubmatch(line); m != nil && !startLine().MatchString(line) {
			if m[3] == "" {
				return ""
			}
			if count[m[3]]++; count[m[3]] > count[best] {
				best = m[3]
			}
		}
	}
	return best
}

// A lineCutter sorts lines into heads, continuations and other text.
type lineCutter struct {
	*reader
	x        excerpt
	weak     string
	rules    []lineRule
	preamble []excerpt // the lines before the first rule
	numbered bool      // some head has a number before it
	single   bool      // some rule has another sign than a double arrow

	lines   []excerpt // of the open body
	open    bool
	indent  int  // of the open rule's head
	gap     bool // a blank line has come since the last line of the open rule
	pending *token
}

func (c *lineCutter) line(from, to int) {
	line := c.x.slice(from, to)
	if c.numbered {
		if m := numberedMore().FindStringSubmatchIndex(line.text); m != nil {
			line = line.slice(m[2], len(line.text))
		}
	}
	text := strings.TrimSpace(line.text)
	indent := len(line.text) - len(strings.TrimLeft(line.text, " \t"))
	m := lineHead().FindStringSubmatchIndex(line.text)
	if m != nil && m[6] >= 0 && line.text[m[6]:m[7]] != c.weak {
		m = nil
	}
	if start := startLine().FindStringSubmatch(text); start != nil && m == nil {
		c.starts = append(c.starts, token{text: start[1] + start[2], span: line.trim().whole()})
		return
	}
	next, _, _ := strings.Cut(c.x.text[min(to+1, len(c.x.text)):], "\n")
	var lone []int
	if m == nil {
		lone = loneHead().FindStringSubmatchIndex(line.text)
	}
	switch sign := leadingSign().FindString(line.text); {
	case text == "":
		c.gap = true
	case c.derives(text, next):
		c.close()
		c.note(line.trim().whole(), "derivation", "this line is read as a derivation, not as a rule, and is skipped")
	case m != nil:
		c.numbered = c.numbered || strings.ContainsAny(line.text[:m[2]], "0123456789")
		c.single = c.single || !doubleArrow().MatchString(line.text[m[3]:m[1]])
		c.begin(headToken(line.slice(m[2], m[3])), line, m[3], m[1], indent)
	case lone != nil && leadingSign().MatchString(next):
		head := headToken(line.slice(lone[2], lone[3]))
		c.pending = &head
	case sign != "" && c.pending != nil:
		c.begin(*c.pending, line, indent, len(sign), 0)
	case sign != "" && c.open:
		c.begin(c.rules[len(c.rules)-1].head, line, indent, len(sign), c.indent)
	case lineComment().MatchString(line.text):
	case c.open && c.continues(text, indent):
		c.lines, c.gap = append(c.lines, line), false
	default:
		c.close()
		c.other(line.trim())
	}
}

// derives reports whether a line is a part of S ⇒ aS ⇒ ab, below rules that have another sign.
func (c *lineCutter) derives(text, next string) bool {
	if !c.single || !strings.ContainsAny(text, "=⇒⟹") {
		return false
	}
	first := anySign().FindStringIndex(text)
	if first == nil || !doubleArrow().MatchString(text[first[0]:first[1]]) || strings.Contains(text, "|") || quotesTerminal(text) {
		return false
	}
	return first[0] == 0 || doubleArrow().MatchString(text[first[1]:]) || doubleArrow().MatchString(leadingSign().FindString(next))
}

func headToken(x excerpt) token {
	if name, length := angleName(x.text); length > 0 {
		return token{kind: tAngle, text: name, span: x.whole()}
	}
	return token{kind: tName, text: withPrimes(x.text), span: x.whole()}
}

// begin opens a rule whose sign is line[from:to], and any further rules on the same line.
func (c *lineCutter) begin(head token, line excerpt, from, to, indent int) {
	for separator := ""; !c.stopped(); {
		c.close()
		c.rules = append(c.rules, lineRule{head: head, sign: line.slice(from, to).trim().whole()})
		c.countRule(head, len(c.rules))
		c.open, c.indent, c.gap, c.pending = true, indent, false, nil
		sign := strings.TrimSpace(line.text[from:to])
		line = line.slice(to, len(line.text))
		m := furtherRule(line.text, sign)
		if m == nil {
			if separator != "" { // the last rule of a list may end as the others do
				line = line.slice(0, len(strings.TrimRight(line.text, " \t."+separator)))
			}
			c.lines = []excerpt{line}
			return
		}
		c.lines, separator = []excerpt{line.slice(0, m[0])}, strings.TrimSpace(line.text[m[0]:m[2]])
		head, from, to = headToken(line.slice(m[2], m[3])), m[6], m[7]
	}
}

// furtherRule finds a rule with the same sign in the rest of a line: after a
// separator, or in a column of its own. It returns the groups of nextRule.
func furtherRule(rest, sign string) []int {
	if !strings.Contains(rest, sign) {
		return nil
	}
	m := nextRule().FindStringSubmatchIndex(rest)
	if m == nil || rest[m[6]:m[7]] != sign || quotesTerminal(rest[max(0, m[0]-1):min(len(rest), m[1]+1)]) {
		return nil
	}
	if gap := rest[m[0]:m[2]]; strings.TrimSpace(gap) == "" {
		before := strings.TrimSpace(rest[:m[0]])
		if before == "" || strings.HasSuffix(before, "|") || gap == rest[m[4]:m[5]] {
			return nil
		}
	}
	return m
}

func (c *lineCutter) continues(text string, indent int) bool {
	last := strings.TrimSpace(c.lines[len(c.lines)-1].text)
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case plainMark(first) == "|":
		return true
	case c.gap || anySign().MatchString(text) && !quotesTerminal(text):
		return false
	case last == "" || strings.HasSuffix(last, "|") || text == ";" || text == ".":
		return true
	case indent > c.indent:
		return c.weak != "" || !brokenHead().MatchString(text)
	}
	return c.rules[len(c.rules)-1].head.kind == tAngle && !isSentence(text)
}

func (c *lineCutter) close() {
	if !c.open {
		return
	}
	rule := &c.rules[len(c.rules)-1]
	lines := c.lines
	c.open, c.lines = false, nil
	if len(lines) > 1 && strings.TrimSpace(lines[0].text) == "" {
		lines = lines[1:]
		if first := lines[0].trim(); strings.HasPrefix(first.text, "|") {
			lines[0] = first.slice(1, len(first.text))
		} else if len(lines) > 1 && c.weak == ":" && !slices.ContainsFunc(lines, func(x excerpt) bool { return strings.Contains(x.text, "|") }) {
			c.note(lines[0].trim().whole(), "lines", "each line under a bare head is read as one alternative")
			rule.bodies = lines
			return
		}
	}
	var body splicer
	for i, line := range lines {
		if i > 0 {
			body.put("\n", line.span(0, 0))
		}
		body.copy(line)
	}
	if rule.bodies = lines; len(lines) > 1 {
		rule.bodies = []excerpt{body.excerpt()}
	}
}

// other handles a line that is no part of a rule: a title, a remark, or a broken rule.
func (c *lineCutter) other(line excerpt) {
	word := line.text[:nameLength(line.text, "")]
	short := len(c.rules) > 0 && len(word) == 1 && 'A' <= word[0] && word[0] <= 'Z' && !isProse(line.text[1:])
	switch sign := anySign().FindStringIndex(line.text); {
	case sign != nil && (len(c.rules) > 0 || !isProse(line.text[:sign[0]]) || strings.Contains(line.text[:sign[0]], ":")):
		c.help(c.fail(line.span(0, max(sign[0], 1)), "syntax", "the left side of a rule must be one name"),
			"a context-free rule looks like  A -> a B | c")
	case short || strings.Contains(line.text, "|") && !strings.HasPrefix(line.text, "|") || len(c.rules) > 0 && strings.HasPrefix(line.text, "<"):
		c.broken(line)
	case len(c.rules) > 0:
		c.note(line.whole(), "skipped", "this line is no rule and is skipped, as is any other like it; to continue a rule, indent the line or begin it with |")
	default:
		if c.info.Title == "" && len(c.preamble) == 0 && len(line.text) <= 80 && !strings.ContainsAny(line.text, "={}") && !allDigits(line.text) {
			c.info.Title = strings.TrimSuffix(line.text, ":")
		}
		c.preamble = append(c.preamble, line)
	}
}

func (c *lineCutter) broken(line excerpt) {
	c.help(c.fail(line.whole(), "syntax", "this line is neither a rule nor the rest of one"),
		"a rule needs a sign such as -> after its name; a further line begins with |")
}

// doubtPreamble looks above the rules for a first rule whose sign is mistyped.
// Unlike a title or a set of symbols, it has a short name, and uses another rule.
func (c *lineCutter) doubtPreamble() {
	heads := map[string]bool{}
	for _, rule := range c.rules {
		heads[rule.head.text] = true
	}
	for _, line := range c.preamble {
		head := brokenHead().FindString(line.text)
		rest := line.text[len(head):]
		listsSymbols := strings.ContainsAny(rest, ",{") || strings.ContainsAny(head, ":=") && strings.ContainsAny(head, "NV")
		if head != "" && !listsSymbols && slices.ContainsFunc(strings.Fields(rest), func(word string) bool { return heads[word] }) {
			c.broken(line)
		}
	}
}

// isSentence reports whether a line is a sentence about the grammar, with nothing of a rule in it.
func isSentence(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(first) && !strings.ContainsAny(text, `<|"`) && len(strings.Fields(text)) >= 3 && isProse(text) && strings.ToUpper(text) != text
}

var proseWord = lazy(`\pL{3,}`)

// isProse reports whether text reads like a remark rather than like symbols.
func isProse(text string) bool {
	return !strings.Contains(text, "|") && len(proseWord().FindAllString(text, 2)) == 2
}
