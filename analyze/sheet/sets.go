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
	// Amended has a line that speaks of a set after its last definition, and so may change it.
	Amended map[*grammar.Node]string
	EpsFree bool     // the sets are called ε-ffi
	Broken  []string // lines that name a set which cannot be read
	Other   []string // lines that name none
}

// setNames are what courses call the sets. A name comes before those that begin it.
var setNames = []struct {
	ask   assignment.Ask
	names []string
}{
	{assignment.Predict, []string{"predict", "select", "fifo", "director", "lookahead", "first+", "la"}},
	{assignment.First, []string{"first", "ε-ffi", "ffi", "primeros", "primero", "premiers", "premier", "prim", "fi"}},
	{assignment.Follow, []string{"follow", "siguientes", "siguiente", "suivants", "suivant", "sig", "fo"}},
	{assignment.Nullable, []string{"nullable", "eps"}},
}

// anySetName returns a pattern with one group, which matches the name of a set.
func anySetName() string {
	var names []string
	for _, kind := range setNames {
		for _, name := range kind.names {
			names = append(names, regexp.QuoteMeta(name))
		}
	}
	return "(" + strings.Join(names, "|") + ")"
}

// askOf returns the kind of set that a name means, or "".
func askOf(name string) assignment.Ask {
	for _, kind := range setNames {
		if slices.Contains(kind.names, strings.ToLower(name)) {
			return kind.ask
		}
	}
	return ""
}

const setOpening = `(?:_?1|₁)?\s*[(\[]`

var (
	setRef         = regexp.MustCompile(`(?i)(?:^|[^\pL])` + anySetName() + setOpening)
	leadingSetRef  = regexp.MustCompile(`(?i)^` + anySetName() + setOpening)
	setTitle       = regexp.MustCompile(`(?i)(?:^|[^\pL])` + anySetName() + `s?(?:$|[^\pL(])`)
	epsFree        = regexp.MustCompile(`(?i)\bffi\b`)
	defines        = regexp.MustCompile(`^\s*\$?\s*(?::=|=|:|→|\bis\b|\bare\b)\s*`)
	endsInOperator = regexp.MustCompile(`(?:[=∪+\\∖⊆⊇-]|\bU|\bunion)$`)
)

// A key names one set of an answer.
type key struct {
	ask     assignment.Ask
	subject *grammar.Node
}

type setReader struct {
	*Alphabet
	Sets
	ask     assignment.Ask
	title   assignment.Ask // what a line without a name gives
	denying bool           // the title is "not nullable"
	order   []key
	bodies  map[key]string
	sources map[key]string // the line of each body
	values  map[key][]Reading
}

// Sets reads the sets of one kind. Others that stand beside them only serve as working.
func (a *Alphabet) Sets(answer string, ask assignment.Ask) Sets { return a.sets(answer, ask, ask) }

// HasSets reports whether a text gives sets that it calls by the name of a kind.
func (a *Alphabet) HasSets(text string, ask assignment.Ask) bool {
	return len(a.sets(text, ask, "").Of) > 0
}

func (a *Alphabet) sets(answer string, ask, title assignment.Ask) Sets {
	r := &setReader{Alphabet: a, ask: ask, title: title, bodies: map[key]string{}, sources: map[key]string{}, values: map[key][]Reading{}}
	r.Sets = Sets{Of: map[*grammar.Node][]Reading{}, Amended: map[*grammar.Node]string{}, EpsFree: epsFree.MatchString(answer)}
	for _, line := range r.tables(joinResults(a.lines(answer))) {
		if len(line) > maxLineBytes {
			r.Broken = append(r.Broken, line)
		} else {
			r.line(strings.ReplaceAll(line, escapedBar, "|"))
		}
	}
	for _, k := range r.order {
		if k.ask != ask {
			continue
		}
		if readings := r.value(k); readings != nil {
			r.Of[k.subject] = readings
		} else {
			r.Broken = append(r.Broken, r.sources[k])
		}
	}
	return r.Sets
}

// joinResults adds each line that begins with "=" to the one before.
func joinResults(lines []string) (joined []string) {
	for _, line := range lines {
		if trimmed := strings.TrimSpace(line); joined != nil && strings.HasPrefix(trimmed, "=") && !isRuling(line) {
			joined[len(joined)-1] += " " + trimmed
		} else {
			joined = append(joined, line)
		}
	}
	return joined
}

// subject returns the right side or, for predict sets, the alternative that a text names.
func (r *setReader) subject(ask assignment.Ask, text string) *grammar.Node {
	text = strings.TrimSpace(text)
	if ask != assignment.Predict {
		if rule := r.rule(text); rule != nil {
			return rule.Root
		}
		return nil
	}
	if n := r.numbered(text); n != nil {
		return n
	}
	if p, ok := r.production(productionNumber.ReplaceAllString(text, "")); ok {
		return p.alternative(p.Left)
	}
	return nil
}

// set records the body of a set. The last word on a set counts.
func (r *setReader) set(k key, body, line string) {
	switch body = strings.TrimSpace(body); {
	case body == "":
	case k.ask == assignment.Nullable:
		r.nullableCell(k.subject.Rule, body, line)
	default:
		if _, seen := r.bodies[k]; !seen {
			r.order = append(r.order, k)
		}
		r.bodies[k], r.sources[k] = body, line
		if k.ask == r.ask {
			delete(r.Amended, k.subject)
		}
	}
}

// A reference is NAME(subject) in a line.
type reference struct {
	key
	from, to int
}

// reference completes a match of a set's name and its opening bracket. The
// subject may hold brackets itself; the longest that names something is taken.
func (r *setReader) reference(line string, match []int) (reference, bool) {
	const longest, mostBrackets = 200, 8
	ref, open := reference{key: key{ask: askOf(line[match[2]:match[3]])}, from: match[2]}, match[1]
	for end, tried := open, 0; end < min(len(line), open+longest) && tried < mostBrackets; end++ {
		if line[end] != ')' && line[end] != ']' {
			continue
		}
		tried++
		if subject := r.subject(ref.ask, line[open:end]); subject != nil || tried == 1 {
			ref.subject, ref.to = subject, end+1
		}
	}
	return ref, ref.to > 0
}

func (r *setReader) leadingReference(text string) (reference, bool) {
	if match := leadingSetRef.FindStringSubmatchIndex(text); match != nil {
		return r.reference(text, match)
	}
	return reference{}, false
}

// isOperand reports whether a reference after this text is part of another set's definition.
func isOperand(before string) bool {
	const longestOperator = len(" union")
	before = strings.TrimRight(before, " \t")
	isBullet := strings.TrimLeft(before, " -") == ""
	return !isBullet && endsInOperator.MatchString(before[max(0, len(before)-longestOperator):])
}

// line reads the definitions of a line. Each runs up to the next.
func (r *setReader) line(line string) {
	var defined, mentioned []reference
	for _, match := range setRef.FindAllStringSubmatchIndex(line, -1) {
		switch ref, ok := r.reference(line, match); {
		case !ok:
		case defines.MatchString(line[ref.to:]) && !isOperand(line[:ref.from]):
			defined = append(defined, ref)
		case ref.ask == r.ask && ref.subject != nil:
			mentioned = append(mentioned, ref)
		}
	}
	for i, ref := range defined {
		text := line[ref.to:]
		if i+1 < len(defined) {
			text = line[ref.to:max(ref.to, defined[i+1].from)]
			text = strings.TrimSuffix(strings.TrimRight(text, " ,;\t"), " and")
		}
		r.define(ref.key, text, line)
	}
	if defined == nil {
		for _, ref := range mentioned {
			r.Amended[ref.subject] = line
		}
		r.unnamed(line)
	}
}

// define reads "= …" after the name of a set. FOLLOW(A) = FOLLOW(B) = … also
// defines FOLLOW(B), unless that has a definition already.
func (r *setReader) define(k key, text, line string) {
	var equals []key
	for {
		text = text[len(defines.FindString(text)):]
		next, ok := r.leadingReference(text)
		if !ok || !defines.MatchString(text[next.to:]) {
			break
		}
		equals, text = append(equals, next.key), text[next.to:]
	}
	if k.subject == nil {
		r.Other = append(r.Other, line)
	} else {
		r.set(k, text, line)
	}
	for _, equal := range equals {
		if _, known := r.bodies[equal]; equal.subject != nil && !known {
			r.set(equal, text, line)
		}
	}
}

// unnamed reads "A = { … }" under a title, a title, or a list of nullable rules.
func (r *setReader) unnamed(line string) {
	line = strings.TrimSpace(line)
	if subject, body := r.labelled(line); subject != nil {
		r.set(key{r.title, subject}, body, line)
		return
	}
	var title assignment.Ask
	if m := setTitle.FindStringSubmatch(line); m != nil {
		title = askOf(m[1])
	}
	switch {
	case title == assignment.Nullable, title == "" && (r.ask == assignment.Nullable || r.title == assignment.Nullable):
		r.nullableList(line, title != "")
	case title == "":
		r.Other = append(r.Other, line)
	default:
		r.title = title
		if strings.ContainsAny(line, "{=") {
			r.Other = append(r.Other, line)
		}
	}
}

// labelled cuts "A = …" or "A → α : …" at the last sign that has a subject before it.
func (r *setReader) labelled(line string) (subject *grammar.Node, body string) {
	const mostSigns = 8
	for _, at := range arrows.FindAllStringIndex(line, mostSigns) {
		rest := strings.TrimSpace(line[at[1]:])
		if isProduction := line[at[0]:at[1]] == "→" && !strings.HasPrefix(rest, "{"); isProduction {
			continue
		}
		if found := r.subject(r.title, line[:at[0]]); found != nil {
			subject, body = found, rest
		}
	}
	return subject, body
}
