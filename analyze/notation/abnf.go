package notation

import (
	"slices"
	"strings"
	"unicode"

	"lookahead/analyze/grammar"
)

// coreRules are those of RFC 5234, appendix B.1, which any ABNF may use.
var coreRules = map[string]string{
	"ALPHA": "%x41-5A / %x61-7A", "BIT": "%x30-31", "CHAR": "%x01-7F", "CR": "%x0D", "CRLF": "CR LF",
	"CTL": "%x00-1F / %x7F", "DIGIT": "%x30-39", "DQUOTE": "%x22", "HEXDIG": "DIGIT / %x41-46 / %x61-66",
	"HTAB": "%x09", "LF": "%x0A", "LWSP": "*(WSP / CRLF WSP)", "OCTET": "%x00-FF", "SP": "%x20",
	"VCHAR": "%x21-7E", "WSP": "SP / HTAB",
}

var (
	abnfRepeat = lazy(`^(\d*)(\*?)(\d*)`)
	pageBreak  = lazy(`(?m)^\S.*\[Page \d+\][ \t]*$|^RFC \d+  .*$`)
	abnfValue  = lazy(`^%([xXdDbB])([0-9A-Fa-f]+(?:-[0-9A-Fa-f]+|(?:\.[0-9A-Fa-f]+)*))`)
)

// anyCase, as the value of a string token, says that its letters match in either case.
const anyCase = 1

// readABNF reads RFC 5234 and RFC 7405.
func (r *reader) readABNF(x excerpt) {
	r.exact = true
	d := dialect{lineComments: []string{";"}, nameMarks: "-", special: scanABNF}
	var definitions []definition
	spelling := map[string]string{} // rule names ignore case
	define := func(head, sign token) {
		key := strings.ToUpper(head.text)
		if spelling[key] == "" {
			spelling[key] = head.text
		}
		head.text = spelling[key]
		definitions = append(definitions, definition{head: head, sign: sign})
	}
	if strings.Contains(x.text, "[Page ") {
		x = x.replace(pageBreak, func([]string) string { return "" })
	}
	tokens := r.scan(x, d)
	for i := 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case t.first && t.kind == tName && i+1 < len(tokens) && (tokens[i+1].is("=") || tokens[i+1].is("=/")):
			define(t, tokens[i+1])
			i++
		case len(definitions) > 0:
			definitions[len(definitions)-1].body = append(definitions[len(definitions)-1].body, t)
		case i == 0:
			r.strayText(token{}, t)
		}
	}
	for i := 0; i < len(definitions); i++ {
		definitions[i].body = r.withoutHeadings(definitions[i].head, definitions[i].body)
		for j, t := range definitions[i].body {
			key := strings.ToUpper(t.text)
			if t.kind != tName {
				continue
			}
			if core := coreRules[key]; spelling[key] == "" && core != "" {
				var text splicer
				text.put(core, t.span)
				define(token{text: key, span: t.span}, t)
				definitions[len(definitions)-1].body = r.scan(text.excerpt(), d)
			}
			if spelling[key] == "" {
				spelling[key] = t.text
			}
			definitions[i].body[j].text = spelling[key]
		}
	}
	spell := r.spellsStrings(definitions)
	for _, d := range definitions {
		if r.stopped() {
			return
		}
		r.add(d.head, r.side(r.abnfStrings(d.body, spell, spelling), d.sign.span, false))
	}
}

func scanABNF(s *scanner) bool {
	rest := s.rest()
	switch c := rest[0]; {
	case c == '/':
		s.emit(tMark, "|", 1)
	case c == '*' || '0' <= c && c <= '9':
		m := abnfRepeat().FindStringSubmatch(s.near())
		t := s.emit(tRepeat, m[0], len(m[0]))
		if t.value, t.most = countOf(m[1], 0), countOf(m[3], -1); m[2] == "" {
			t.most = t.value
		}
	case c == '<' && strings.Contains(s.near(), ">"):
		end := strings.IndexByte(rest, '>')
		if name := rest[1:end]; name != "" && nameLength(name, "-") == len(name) {
			s.emit(tName, name, end+1)
		} else {
			s.emit(tProse, "? "+name+" ?", end+1)
		}
	case c == '"' || strings.HasPrefix(rest, "“"):
		s.scanABNFString(anyCase)
	case len(rest) > 2 && c == '%' && rest[2] == '"' && strings.Contains("sSiI", rest[1:2]):
		s.pos += 2
		s.scanABNFString(int32(strings.Count("iI", rest[1:2])))
	case c == '%':
		s.scanABNFValue()
	case strings.ContainsRune("+?,{}~-", rune(c)):
		s.reject(1, "syntax", "unexpected %s: ABNF has no such operator", quote(rest[:1]))
	default:
		return false
	}
	return true
}

func (s *scanner) scanABNFString(value int32) {
	opener := []rune(s.rest()[:min(3, len(s.rest()))])[0]
	s.scanString(opener, len(string(opener)))
	s.tokens[len(s.tokens)-1].value = value
}

// scanABNFValue scans %x41, %x41-5A or %x0D.0A; the last becomes a group of classes.
func (s *scanner) scanABNFValue() {
	m := abnfValue().FindStringSubmatch(s.near())
	if m == nil {
		s.reject(1, "syntax", "expected a value such as %%x41 or %%x41-5A")
		return
	}
	base := map[string]int{"x": 16, "d": 10, "b": 2}[strings.ToLower(m[1])]
	var codes []rune
	for _, digits := range strings.FieldsFunc(m[2], func(c rune) bool { return c == '-' || c == '.' }) {
		c, ok := codeOf(digits, base)
		if !ok || strings.Contains(m[2], "-") && len(codes) > 0 && c < codes[0] {
			s.reject(len(m[0]), "syntax", "%s is no character or rising range", quote(m[0]))
			return
		}
		codes = append(codes, c)
	}
	if !strings.Contains(m[2], ".") {
		s.emitClass(grammar.Class{{Lo: codes[0], Hi: codes[len(codes)-1]}}, len(m[0]))
		return
	}
	whole := *s.emit(tMark, "(", len(m[0]))
	for _, c := range codes {
		s.tokens = append(s.tokens, token{kind: tClass, span: whole.span, value: s.keepClass(grammar.Class{{Lo: c, Hi: c}})})
	}
	s.tokens = append(s.tokens, token{kind: tMark, text: ")", span: whole.span})
}

func casesOf(c rune, t token) grammar.Class {
	if t.value != anyCase || c > unicode.MaxASCII {
		return grammar.Class{{Lo: c, Hi: c}}
	}
	lower, upper := unicode.ToLower(c), unicode.ToUpper(c)
	return grammar.NewClass(grammar.Range{Lo: lower, Hi: lower}, grammar.Range{Lo: upper, Hi: upper})
}

// spellsStrings reports whether strings have to be spelt out, because a
// numeric value or a case-sensitive string can match a part of one. Otherwise
// each is kept as one terminal, which reads better.
func (r *reader) spellsStrings(definitions []definition) bool {
	var ranges []grammar.Range
	var strs []token
	for _, c := range r.classes {
		ranges = append(ranges, c...)
	}
	exact := map[string]bool{}
	for _, d := range definitions {
		for _, t := range d.body {
			if t.kind == tString {
				strs = append(strs, t)
				exact[strings.ToLower(t.text)] = exact[strings.ToLower(t.text)] || t.value != anyCase
			}
		}
	}
	valued := grammar.NewClass(ranges...)
	return slices.ContainsFunc(strs, func(t token) bool {
		return t.value == anyCase && exact[strings.ToLower(t.text)] || strings.ContainsFunc(t.text, func(c rune) bool {
			return slices.ContainsFunc(casesOf(c, t), func(one grammar.Range) bool { return valued.Has(one.Lo) })
		})
	})
}

func (r *reader) abnfStrings(body []token, spell bool, spelling map[string]string) []token {
	var out []token
	for _, t := range body {
		switch key := `"` + strings.ToUpper(t.text); {
		case t.kind != tString:
		case spell:
			out = append(out, token{kind: tMark, text: "(", span: t.span})
			for _, c := range t.text {
				out = append(out, token{kind: tClass, span: t.span, value: r.keepClass(casesOf(c, t))})
			}
			t.kind, t.text = tMark, ")"
		case t.value == anyCase:
			if spelling[key] == "" {
				spelling[key] = t.text
			}
			t.text = spelling[key]
		}
		if t.kind == tString && len(t.text) > 1 {
			r.note(t.span, "strings", "each string is read as one terminal, so k counts strings, not characters")
		}
		out = append(out, t)
	}
	return out
}
