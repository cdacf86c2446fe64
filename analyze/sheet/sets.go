package sheet

import (
	"regexp"
	"slices"
	"strings"

	"lookahead/analyze/assignment"
	"lookahead/analyze/grammar"
)

// A Reading is one way to take a set. A comma, a brace or the word "empty" can
// leave more than one.
type Reading []Symbol

// Sets is an answer that gives a set for each rule or each production.
type Sets struct {
	Of map[*grammar.Node][]Reading // by right side, or by alternative
	// Nullable has the rules that are listed apart as deriving ε, and is nil if there is no such list.
	Nullable map[*grammar.Rule]bool
	EpsFree  bool     // the sets are called ε-ffi
	Broken   []string // lines that name a set which cannot be read
	Other    []string // lines that name none
}

var (
	setNames = map[assignment.Ask]string{
		assignment.First:   `first|ε-ffi|ffi|primeros?|premiers?|prim|fi`,
		assignment.Follow:  `follow|siguientes?|suivants?|sig|fo`,
		assignment.Predict: `predict|select|fifo|director|lookahead|first\+|la`,
	}
	anySetName = setNames[assignment.Predict] + "|" + setNames[assignment.First] + "|" + setNames[assignment.Follow] + "|nullable|eps"
	setRef     = regexp.MustCompile(`(?i)(?:^|[^\pL])(` + anySetName + `)(?:_?1|₁)?\s*[(\[]`)
	setTitle   = regexp.MustCompile(`(?i)(?:^|[^\pL])(` + anySetName + `)s?(?:$|[^\pL(])`)
	defines    = regexp.MustCompile(`^\s*\$?\s*(?::=|=|:|→|\bis\b|\bare\b)\s*`)
	lastResult = regexp.MustCompile(`[})]\s*=\s*`)
	operator   = regexp.MustCompile(`^\s*(∪|\+|U\b|u\b|union|-|\\|∖|,)?\s*`)
	affirms    = regexp.MustCompile(`(?i)^(?:yes|y|true|t|✓|✔|x|1|nullable|ja|sí|si|oui)$`)
	denies     = regexp.MustCompile(`(?i)^(?:no|n|false|f|✗|✘|-|0|not nullable|nein|non|)$`)
	nothing    = regexp.MustCompile(`(?i)^(?:∅|Ø|ø|φ|none|nothing|no|-|—|\{\s*\})$`)
	remark     = regexp.MustCompile(`\s+(?://|--|#\s|\(\pL{3,}\s|because\b|since\b).*$|[.;]$`)
)

// askOf returns the kind of set that a name means; Nullable for that and for eps.
func askOf(name string) assignment.Ask {
	for _, ask := range []assignment.Ask{assignment.Predict, assignment.First, assignment.Follow} {
		if slices.Contains(strings.Split(strings.NewReplacer(`\`, "", "?", "").Replace(setNames[ask]), "|"), strings.ToLower(name)) ||
			slices.Contains(strings.Split(strings.ReplaceAll(setNames[ask], "s?", ""), "|"), strings.ToLower(name)) {
			return ask
		}
	}
	return assignment.Nullable
}

// Mentions reports whether a text names a set of a kind, as in "FOLLOW(".
func Mentions(text string, ask assignment.Ask) bool {
	return slices.ContainsFunc(setRef.FindAllStringSubmatch(text, -1), func(m []string) bool { return askOf(m[1]) == ask })
}

// A key names one set of an answer.
type key struct {
	ask     assignment.Ask
	subject *grammar.Node
}

type setReader struct {
	*Alphabet
	Sets
	ask    assignment.Ask
	title  assignment.Ask // what a line without a name gives
	bodies map[key]string
	order  []key
	lines  map[key]string
}

// Sets reads the sets of one kind. Others that stand beside them only serve as working.
func (a *Alphabet) Sets(answer string, ask assignment.Ask) Sets {
	r := &setReader{Alphabet: a, Sets: Sets{Of: map[*grammar.Node][]Reading{}}, ask: ask, title: ask, bodies: map[key]string{}, lines: map[key]string{}}
	var lines []string
	for _, line := range a.Lines(answer) {
		if last := len(lines) - 1; last >= 0 && strings.HasPrefix(strings.TrimSpace(line), "=") {
			lines[last] += " " + strings.TrimSpace(line)
		} else {
			lines = append(lines, line)
		}
	}
	r.EpsFree = strings.Contains(strings.ToLower(answer), "ffi")
	for _, line := range r.tables(lines) {
		r.line(strings.ReplaceAll(line, escapedBar, "|"))
	}
	for _, k := range r.order {
		if k.ask != ask || ask == assignment.Nullable {
			continue
		}
		if readings := r.value(k, 0); readings == nil {
			r.Broken = append(r.Broken, r.lines[k])
		} else {
			r.Of[k.subject] = readings
		}
	}
	return r.Sets
}

// subject returns the right side or, for predict sets, the alternative that a text names.
func (r *setReader) subject(ask assignment.Ask, text string) *grammar.Node {
	text = strings.TrimSpace(text)
	if rule := r.Rule(text); rule != nil && ask != assignment.Predict {
		return rule.Root
	}
	if ask != assignment.Predict {
		return nil
	}
	if n := r.numbered(text); n != nil {
		return n
	}
	p, ok := r.Production(productionNumber.ReplaceAllString(text, ""))
	if !ok {
		return nil
	}
	return p.Alternative(p.Left)
}

func (r *setReader) set(k key, body, line string) {
	if body = strings.TrimSpace(body); k.ask == assignment.Nullable {
		if affirms.MatchString(body) || denies.MatchString(body) && body != "" {
			r.markNullable(k.subject.Rule, affirms.MatchString(body))
		} else if body != "" && r.ask == assignment.Nullable {
			r.Broken = append(r.Broken, line)
		}
		return
	}
	if body == "" {
		return
	}
	if _, seen := r.bodies[k]; !seen {
		r.order = append(r.order, k)
	}
	r.bodies[k], r.lines[k] = body, line // the last word on a set counts
}

func (r *setReader) markNullable(rule *grammar.Rule, is bool) {
	if r.Nullable == nil {
		r.Nullable = map[*grammar.Rule]bool{}
	}
	r.Nullable[rule] = is
}

// tables reads the rows that give sets in columns, and returns the other lines.
func (r *setReader) tables(lines []string) (other []string) {
	var asks []assignment.Ask
	for _, line := range lines {
		cells := cellsOf(line)
		if spaced := runsOf(line); cells == nil && !strings.ContainsAny(line, "=:") {
			for _, run := range spaced {
				cells = append(cells, run.text)
			}
		}
		if len(cells) > 2 && asks == nil && allDigits(cells[0]) || len(cells) > len(asks)+1 && asks != nil && allDigits(cells[0]) {
			cells = cells[1:]
		}
		switch {
		case isRuling(line):
		case len(cells) < 2 || setRef.MatchString(cells[0]):
			other = append(other, line)
		case r.subject(r.ask, cells[0]) != nil && (asks != nil || len(cells) == 2):
			if r.Has("|") && len(cells) > len(asks)+1 {
				r.Broken = append(r.Broken, line)
			}
			columns := asks
			if columns == nil {
				columns = []assignment.Ask{r.title}
			}
			for i, ask := range columns[:min(len(columns), len(cells)-1)] {
				if subject := r.subject(ask, cells[0]); subject != nil {
					r.set(key{ask, subject}, cells[i+1], line)
				}
			}
		case slices.ContainsFunc(cells[1:], func(cell string) bool { return setTitle.MatchString(cell) || setRef.MatchString(cell) }):
			if asks = nil; strings.HasPrefix(strings.ToLower(cells[0]), "no") && len(cells) > 2 && !setTitle.MatchString(cells[1]) {
				cells = cells[1:]
			}
			for _, cell := range cells[1:] {
				asks = append(asks, "")
				if m := setTitle.FindStringSubmatch(strings.ReplaceAll(cell, "(", " (")); m != nil {
					asks[len(asks)-1] = askOf(m[1])
				}
			}
		default:
			other = append(other, line)
		}
	}
	return other
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// A reference is NAME(subject) in a line.
type reference struct {
	key
	from, to int
}

func (r *setReader) references(line string) []reference {
	var found []reference
	for _, m := range setRef.FindAllStringSubmatchIndex(line, 200) {
		ref := reference{key: key{ask: askOf(line[m[2]:m[3]])}, from: m[2]}
		// The subject may hold brackets itself; the longest that names something is taken.
		for end := m[1]; end < min(len(line), m[1]+200); end++ {
			if line[end] != ')' && line[end] != ']' {
				continue
			}
			if subject := r.subject(ref.ask, line[m[1]:end]); subject != nil || ref.to == 0 {
				ref.subject, ref.to = subject, end+1
			}
		}
		if ref.to > 0 {
			found = append(found, ref)
		}
	}
	return found
}

var endsInOperator = regexp.MustCompile(`(?:[=∪+\\∖⊆⊇-]|\bU|\bunion)\s*$`)

func (r *setReader) line(line string) {
	refs := r.references(line)
	// A statement begins at a reference that is defined there, and is no operand.
	starts := slices.DeleteFunc(slices.Clone(refs), func(ref reference) bool {
		before := line[:ref.from]
		return !defines.MatchString(line[ref.to:]) || strings.TrimLeft(before, " -") != "" && endsInOperator.MatchString(before)
	})
	for i, ref := range starts {
		text := line[ref.to:]
		if i+1 < len(starts) {
			text = strings.TrimSuffix(strings.TrimRight(line[ref.to:max(ref.to, starts[i+1].from)], " ,;\t"), " and")
		}
		text = text[len(defines.FindString(text)):]
		keys := []key{ref.key}
		for { // FOLLOW(A) = FOLLOW(B) = … defines both
			next := r.references(text)
			if len(next) == 0 || next[0].from > 0 || !defines.MatchString(text[next[0].to:]) {
				break
			}
			keys, text = append(keys, next[0].key), text[next[0].to:]
			text = text[len(defines.FindString(text)):]
		}
		for j, k := range keys {
			if _, own := r.bodies[k]; k.subject != nil && (j == 0 || !own) {
				r.set(k, text, line)
			} else if j == 0 {
				r.Other = append(r.Other, line)
			}
		}
	}
	if len(starts) == 0 {
		r.unnamed(line)
	}
}

// unnamed reads "A = { … }" under a title, a title, or a list of nullable rules.
func (r *setReader) unnamed(line string) {
	line = strings.TrimSpace(line)
	var subject *grammar.Node
	body := ""
	for _, at := range arrows.FindAllStringIndex(line, 20) {
		if found := r.subject(r.title, line[:at[0]]); found != nil && (line[at[0]:at[1]] != "→" || strings.HasPrefix(strings.TrimSpace(line[at[1]:]), "{")) {
			subject, body = found, line[at[1]:]
		}
	}
	title := setTitle.FindStringSubmatchIndex(line)
	switch {
	case subject != nil:
		r.set(key{r.title, subject}, body, line)
	case title != nil && askOf(line[title[2]:title[3]]) != assignment.Nullable:
		if r.title = askOf(line[title[2]:title[3]]); strings.ContainsAny(line, "{=") {
			r.Other = append(r.Other, line)
		}
	case title != nil || r.ask == assignment.Nullable:
		r.nullableList(line, title != nil)
	default:
		r.Other = append(r.Other, line)
	}
}

var (
	listWords = regexp.MustCompile(`(?i)\b(?:the|non-?terminals?|rules?|symbols?|variables?|set|are|is|and|only|both|nullable|derives?)\b|[{}:=,;.()\[\]]|ε`)
	negation  = regexp.MustCompile(`(?i)\bnot\b|non-?nullable|n't`)
)

func (r *setReader) nullableList(line string, titled bool) {
	rest := strings.Fields(listWords.ReplaceAllString(negation.ReplaceAllString(line, " "), " "))
	switch {
	case len(rest) == 0 && titled && !strings.Contains(line, "{"):
		r.title = assignment.Nullable
	case len(rest) == 0 || len(rest) == 1 && nothing.MatchString(rest[0]):
		r.markNullable(nil, false)
	case !all(rest, func(name string) bool { return r.Rule(name) != nil }) || negation.MatchString(line) && strings.Count(strings.ToLower(line), "nullable") != 1:
		r.Other = append(r.Other, line)
	default:
		for _, name := range rest {
			r.markNullable(r.Rule(name), !negation.MatchString(line))
		}
	}
}

// value returns the readings of a set, or nil. Working before the last "=" is
// passed over, and a union of other sets of the answer is worked out.
func (r *setReader) value(k key, depth int) []Reading {
	body, known := r.bodies[k]
	if !known || depth > 8 {
		return nil
	}
	if results := lastResult.FindAllStringIndex(body, -1); results != nil && (strings.HasPrefix(body[results[len(results)-1][1]:], "{") || setRef.MatchString(body)) {
		body = body[results[len(results)-1][1]:]
	}
	if !setRef.MatchString(body) && !strings.Contains(body, "∪") {
		if readings := r.Members(body, k.ask); readings != nil {
			return readings
		}
		return r.Members(remark.ReplaceAllString(body, ""), k.ask)
	}
	var union Reading
	for terms := 0; body != ""; terms++ {
		sign := operator.FindStringSubmatch(body)
		body = body[len(sign[0]):]
		var term []Reading
		if refs, end := r.references(body), strings.IndexByte(body, '}'); len(refs) > 0 && refs[0].from == 0 {
			term, body = r.value(refs[0].key, depth+1+terms), body[refs[0].to:]
		} else if strings.HasPrefix(body, "{") && end > 0 {
			term, body = r.Members(body[:end+1], k.ask), body[end+1:]
		}
		if term == nil {
			return nil
		}
		if sign[1] != "" && strings.Contains(`-\∖`, sign[1]) {
			union = slices.DeleteFunc(union, func(s Symbol) bool { return slices.Contains(term[0], s) })
		} else {
			union = append(union, term[0]...)
		}
		body = strings.TrimRight(body, " .")
	}
	return []Reading{union}
}
