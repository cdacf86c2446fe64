package notation

import (
	"slices"
	"strings"
)

// readEBNF reads the ISO, Wirth, Go, W3C, pgen and Coco/R styles and their hybrids.
func (r *reader) readEBNF(x excerpt) {
	x, coco := r.cocoProductions(x)
	described := map[int]token{}
	tokens := r.scan(x, ebnfDialect(x.text, coco, described))
	if coco {
		tokens = slices.DeleteFunc(tokens, func(t token) bool { return t.kind == tName && (t.text == "SYNC" || t.text == "WEAK") })
	}
	lexical := slices.IndexFunc(tokens, func(t token) bool { return t.is(tokensFollow) })
	if lexical >= 0 {
		tokens = tokens[:lexical]
	}
	definitions := r.withoutHeader(r.cutDefinitions(tokens))
	style := styleOf(definitions)
	for _, d := range definitions {
		if r.stopped() {
			return
		}
		if comment, ok := described[d.sign.span.Start]; ok && len(d.body) == 0 {
			d.body = []token{comment}
		}
		r.add(d.head, r.side(r.settleMarks(d, style), d.sign.span, false))
	}
}

// A definition is the tokens of one rule, without its terminator.
type definition struct {
	head, sign token
	body       []token
}

func isDefiningSign(t token) bool {
	return t.kind == tMark && (strongSign(t.text) || t.text == "=" || t.text == ":" || t.text == ":=" || t.text == "::")
}

// strongSign reports whether a sign is never anything but a defining sign in EBNF.
func strongSign(text string) bool {
	return slices.Contains([]string{"::=", ":==", "->", "-->", "=>", "==>", "<-", "→", "⟶", "⇒", "←"}, text)
}

// headAt looks for "name sign" at tokens[i], where a rule can begin, and
// returns the index of the sign, or −1. The name may be several words after a
// terminator, as in ISO 14977, and may carry Oberon's export star.
func headAt(tokens []token, i int) int {
	closed := i == 0 || tokens[i-1].among(";.")
	if !tokens[i].names() || !closed && !tokens[i].first {
		return -1
	}
	j := i + 1
	for closed && j < len(tokens) && tokens[j].kind == tName && !tokens[j].first {
		j++
	}
	if j < len(tokens) && tokens[j].is("*") {
		j++
	}
	if j < len(tokens) && isDefiningSign(tokens[j]) {
		return j
	}
	return -1
}

func (r *reader) cutDefinitions(tokens []token) []definition {
	var found []definition
	body := 0 // where the text after the last head begins
	finish := func(end int) {
		rest := tokens[body:end]
		if len(found) == 0 {
			r.skipPreamble(rest)
			return
		}
		d := &found[len(found)-1]
		if stop := slices.IndexFunc(rest, func(t token) bool { return t.among(";.") }); stop >= 0 {
			if stray := slices.IndexFunc(rest[stop:], func(t token) bool { return !t.among(";.") }); stray >= 0 {
				r.strayText(rest[stop], rest[stop+stray])
			}
			rest = rest[:stop]
		} else {
			rest = r.withoutHeadings(d.head, rest)
		}
		if len(rest) > 0 && rest[0].is("|") && rest[0].first {
			rest = rest[1:]
		}
		d.body = rest
	}
	for i := 0; i < len(tokens); i++ {
		sign := headAt(tokens, i)
		if sign < 0 {
			continue
		}
		finish(i)
		words, starred := tokens[i:sign], tokens[sign-1].is("*")
		if starred {
			words = words[:len(words)-1]
		}
		head := joined(words)
		if starred {
			r.starts = append(r.starts, head)
		}
		found, i, body = append(found, definition{head: head, sign: tokens[sign]}), sign, sign+1
		if r.countRule(head, len(found)); r.stopped() {
			return nil
		}
	}
	finish(len(tokens))
	return found
}

// joined makes one name of several words.
func joined(words []token) token {
	name := words[0]
	if len(words) > 1 {
		texts := make([]string, len(words))
		for i, t := range words {
			texts[i] = t.text
		}
		name.text, name.span = strings.Join(texts, " "), name.span.To(words[len(words)-1].span)
	}
	return name
}

func (r *reader) strayText(terminator, stray token) {
	if stray.kind == tBad {
		return
	}
	if !stray.first {
		r.help(r.fail(terminator.span, "syntax", "%s ends the rule here, but more follows on the line", quote(terminator.text)),
			"if it is a terminal, put it in quotes: '%s'", terminator.text)
		return
	}
	r.help(r.fail(stray.span, "syntax", "expected a rule, but found %s", quote(r.file.Slice(stray.span))),
		"a rule is a name, a sign such as = or ::=, and a right side")
}

// skipPreamble passes over a title. Text with the marks of a rule is more likely a broken one.
func (r *reader) skipPreamble(tokens []token) {
	switch {
	case len(tokens) == 0:
	case slices.ContainsFunc(tokens, func(t token) bool { return t.kind == tString || t.among("|;") || strongSign(t.text) }):
		tokens[0].first = true
		r.strayText(token{}, tokens[0])
	default:
		r.note(tokens[0].span, "skipped", "the text before the first rule is skipped")
	}
}

// An ebnfStyle is what only the whole file can tell about its marks.
type ebnfStyle struct {
	heads       map[string]bool
	commas      bool // a comma joins the parts of a sequence
	spacedNames bool // words in a row are one name
	slashes     bool // a slash separates alternatives
}

func styleOf(definitions []definition) ebnfStyle {
	style := ebnfStyle{heads: make(map[string]bool, len(definitions))}
	var commas, words, adjacent, bars, slashes int
	for _, d := range definitions {
		style.heads[d.head.text] = true
		style.spacedNames = style.spacedNames || d.head.kind == tName && strings.Contains(d.head.text, " ")
		style.commas = style.commas || d.sign.is("=")
		for i, t := range d.body {
			switch {
			case t.is("|"):
				bars++
			case t.is("/"):
				slashes++
			case i == 0 || !d.body[i-1].endsOperand():
			case t.is(","):
				commas++
			case t.kind == tName && d.body[i-1].kind == tName:
				words++
			case t.beginsOperand():
				adjacent++
			}
		}
	}
	style.commas = style.commas || commas > adjacent+words
	style.slashes = slashes > 0 && bars == 0
	if !style.spacedNames && commas > 0 && adjacent == 0 && words > 0 {
		style.spacedNames = !slices.ContainsFunc(definitions, func(d definition) bool {
			for i := 1; i < len(d.body); i++ {
				if a, b := d.body[i-1], d.body[i]; a.kind == tName && b.kind == tName && style.heads[a.text] && style.heads[b.text] {
					return true
				}
			}
			return false
		})
	}
	return style
}

// settleMarks gives the marks of a body the meaning that they have in this file.
func (r *reader) settleMarks(d definition, style ebnfStyle) []token {
	out, listed := d.body[:0], false
	for i := 0; i < len(d.body); i++ {
		t, last, next := d.body[i], token{kind: tMark}, token{kind: tMark}
		if len(out) > 0 {
			last = out[len(out)-1]
		}
		if i+1 < len(d.body) {
			next = d.body[i+1]
		}
		switch {
		case t.kind == tName && next.kind == tName && style.spacedNames:
			from := i
			for i+1 < len(d.body) && d.body[i+1].kind == tName {
				i++
			}
			t = joined(d.body[from : i+1])
		case t.kind == tName && next.is("*") && d.sign.is("=") && allDigits(t.text) && i+2 < len(d.body) && d.body[i+2].beginsOperand():
			t.kind, t.value, t.most = tRepeat, countOf(t.text, 0), countOf(t.text, 0)
			i++
		case t.kind == tName && !style.heads[t.text]:
			if left, right, ok := strings.Cut(t.text, "-"); ok && style.heads[left] && style.heads[right] {
				r.note(t.span, "difference", "%s has no rule, so it is read as the difference %s - %s, and that as all of %[2]s", quote(t.text), left, right)
				t.text = left
			}
		case t.is(",") && (!style.commas || !last.endsOperand() || !next.beginsOperand()):
			if style.commas && last.endsOperand() && listed {
				continue // a slip in a list of commas
			}
			t.kind = tLiteral
			r.note(t.span, "comma", "a bare comma is read as a terminal; quote it to say so")
		case t.is("/") && style.slashes:
			t.text = "|"
			r.note(t.span, "slash", "a slash is read as a bar: the alternatives have no order of preference")
		}
		out, listed = append(out, t), listed || t.is(",")
	}
	return out
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

var cocoFrame = lazy(`(?s)\bCOMPILER\s+(\w+).*?\n\s*PRODUCTIONS\b(.*)\bEND\s+\w+\s*\.`)

// cocoProductions returns the syntax part of a Coco/R file, or else all of x.
func (r *reader) cocoProductions(x excerpt) (excerpt, bool) {
	if !strings.Contains(x.text, "PRODUCTIONS") {
		return x, false
	}
	m := cocoFrame().FindStringSubmatchIndex(x.text)
	if m == nil {
		return x, false
	}
	r.starts = append(r.starts, token{text: x.text[m[2]:m[3]], span: x.span(m[2], m[3])})
	return x.slice(m[4], m[5]), true
}
