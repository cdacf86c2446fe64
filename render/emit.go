package render

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"

	"lookahead/analyze/grammar"
	"lookahead/analyze/notation"
	"lookahead/analyze/source"
)

// EmitNames lists the notations that grammars can be written in.
func EmitNames() []string { return []string{"yaml", "ebnf", "textbook", "bnf", "yacc"} }

// NeedsBNF reports whether a notation has no groups, options and loops.
func NeedsBNF(notation string) bool { return notation == "bnf" || notation == "yacc" }

// A spelling is one way to write rules.
type spelling struct {
	sign, end, empty string
	rule             func(name string) string
	terminal         func(name string) string
}

// An emitter writes one grammar.
type emitter struct {
	g        *grammar.Grammar
	names    map[string]string // of the rules, as the notation allows them
	warnings []string
}

// Emit writes a grammar in a notation, and says what that cannot keep. It
// tries the notation's spellings from the plainest on, and takes the first that
// reads back as the same grammar.
func Emit(g *grammar.Grammar, name string) (text string, warnings []string, err error) {
	if !slices.Contains(EmitNames(), name) {
		return "", nil, fmt.Errorf("unknown notation %q: choose from %s", name, strings.Join(EmitNames(), ", "))
	}
	e := &emitter{g: g}
	e.rename(name)
	same := func(name string) string { return name }
	angled := func(name string) string { return "<" + name + ">" }
	bare := spelling{sign: "->", empty: "ε", rule: same, terminal: same}
	arrows := spelling{sign: "->", empty: "ε", rule: same, terminal: e.quoter(same)}
	ebnf := spelling{sign: "::=", empty: "ε", rule: same, terminal: e.quoter(same)}
	allQuoted := spelling{sign: "::=", empty: "ε", rule: same, terminal: e.quoter(nil)}
	quotedArrows := spelling{sign: "->", empty: "ε", rule: same, terminal: e.quoter(nil)}
	spellings := map[string][]spelling{
		"yaml":     {bare, arrows, quotedArrows, ebnf, allQuoted},
		"textbook": {bare, arrows, quotedArrows, ebnf, allQuoted},
		"ebnf":     {ebnf, allQuoted},
		"bnf":      {{sign: "::=", empty: `""`, rule: angled, terminal: e.quoter(angled)}, {sign: "::=", empty: `""`, rule: angled, terminal: e.quoter(nil)}},
		"yacc":     {{sign: ":", end: ";", empty: "%empty", rule: same, terminal: e.yaccTerminal}},
	}[name]
	if (name == "yaml" || name == "textbook") && !g.IsBNF() {
		spellings = spellings[1:] // beside operators, a bare terminal is hard to read
	}
	for _, s := range spellings {
		if text, err = e.file(name, s); err != nil || e.readsBack(text, name) {
			break
		}
		if text = e.directive("epsilon", "none") + text; name != "yaml" && e.readsBack(text, name) {
			break
		}
		text = ""
	}
	if text == "" && err == nil {
		text, err = e.file(name, spellings[len(spellings)-1])
		e.warn("%s cannot spell every symbol of this grammar, so the result reads back with other names or classes", name)
	}
	if name == "yacc" && slices.ContainsFunc(g.Terminals, func(t string) bool { return g.Classes[t] != nil }) {
		e.warn("yacc has no character classes, so each is one token, which a scanner has to supply")
	}
	if len(g.Precedence) > 0 && name != "yacc" {
		e.warn("the precedence declarations are dropped: only yacc has them")
	}
	if len(g.Accepted) > 0 && name != "yaml" {
		e.warn("the accepted conflicts are dropped: only YAML has them")
	}
	return text, e.warnings, err
}

func (e *emitter) warn(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

var (
	plainName = regexp.MustCompile(`^[\pL_][\pL\pN\pM_]*(?:-[\pL\pN_]+)*'*$`)
	angleName = regexp.MustCompile(`^[\pL\pN_][^<>|\n]*$`)
	yaccName  = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
	notInName = regexp.MustCompile(`[^\pL\pN_]+`)
)

// rename gives each rule a name that the notation allows.
func (e *emitter) rename(notation string) {
	allowed := map[string]*regexp.Regexp{"bnf": angleName, "yacc": yaccName}[notation]
	if allowed == nil {
		allowed = plainName
	}
	e.names = map[string]string{}
	taken := map[string]bool{"error": notation == "yacc"}
	var renamed []string
	for _, r := range e.g.Rules {
		name := r.Name
		if !allowed.MatchString(name) || taken[name] {
			base := strings.Trim(notInName.ReplaceAllString(strings.NewReplacer("'", "_p", "$@", "action_").Replace(name), "_"), "_")
			if !allowed.MatchString(base) {
				base = strings.TrimRight("rule_"+asciiOnly(base), "_")
			}
			name = base
			for n := 2; ; n++ {
				if _, terminal := e.g.Terminal(name); !terminal && !taken[name] && e.g.Rule(name) == nil {
					break
				}
				name = base + "_" + strconv.Itoa(n)
			}
			renamed = append(renamed, r.Name+" is "+name)
		}
		e.names[r.Name], taken[name] = name, true
	}
	if n := len(renamed); n > 3 {
		renamed = append(renamed[:3], fmt.Sprint("and ", n-3, " more"))
	}
	if renamed != nil {
		e.warn("some rules are renamed for %s: %s", notation, strings.Join(renamed, ", "))
	}
}

func asciiOnly(text string) string {
	return strings.Map(func(c rune) rune {
		if c > unicode.MaxASCII {
			return -1
		}
		return c
	}, text)
}

// unquoted returns a terminal without the quotes that it keeps when another symbol has its name.
func unquoted(name string) string {
	if last := len(name) - 1; last > 1 && name[0] == '\'' && name[last] == '\'' {
		return name[1:last]
	}
	return name
}

// quoter quotes terminals. Those that were names without a rule are written by
// token, unless that is nil.
func (e *emitter) quoter(token func(string) string) func(string) string {
	return func(name string) string {
		_, class := e.g.Classes[name]
		_, twin := e.g.Terminal("'" + name + "'")
		_, undefined := e.g.Undefined[name]
		runes := []rune(name)
		switch {
		case class && !strings.Contains(name, "-") && !strings.Contains(name, "#x") && name[1] != '^':
			return fmt.Sprintf("[#x%X-#x%[1]X%s", runes[1], coded(runes[2:]))
		case class:
			return name
		case strings.HasPrefix(name, "? ") && strings.HasSuffix(name, " ?"):
			return "(" + name + ")"
		case twin && token == nil:
			return name
		case (twin || undefined) && token != nil && plainName.MatchString(name):
			return token(name)
		case len(runes) == 1 && !unicode.IsPrint(runes[0]):
			return fmt.Sprintf("#x%X", runes[0])
		}
		for _, q := range []string{"'", `"`, "`"} {
			if !strings.Contains(unquoted(name), q) {
				return q + unquoted(name) + q
			}
		}
		return "“" + name + "”"
	}
}

// coded writes the rest of a class by codes, so that it cannot be taken for an option.
func coded(rest []rune) string {
	var b strings.Builder
	for _, c := range rest[:len(rest)-1] {
		fmt.Fprintf(&b, "#x%X", c)
	}
	return b.String() + "]"
}

var yaccEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`)

func (e *emitter) yaccTerminal(name string) string {
	_, twin := e.g.Terminal("'" + name + "'")
	switch text := unquoted(name); {
	case yaccName.MatchString(name) && (twin || name == "error" || len(name) > 1 && name == strings.ToUpper(name)):
		return name
	case len(text) == 2 && text[0] == '\\' && strings.ContainsRune("abfnrtv", rune(text[1])), len(text) == 1 && text[0] >= ' ' && text != "'" && text != `\`:
		return "'" + text + "'"
	default:
		return `"` + yaccEscaper.Replace(text) + `"`
	}
}

func (e *emitter) expr(b *strings.Builder, s spelling, x *grammar.Expr, inside grammar.Op) {
	grouped := x.Op == grammar.Alt || inside >= grammar.Opt && len(x.Sub) > 0
	if grouped {
		b.WriteString("(")
	}
	switch x.Op {
	case grammar.Eps:
		b.WriteString(s.empty)
	case grammar.Term:
		b.WriteString(s.terminal(x.Name))
	case grammar.Nonterm:
		b.WriteString(s.rule(e.names[x.Name]))
	}
	for i, sub := range x.Sub {
		if i > 0 {
			b.WriteString(map[grammar.Op]string{grammar.Seq: " ", grammar.Alt: " | "}[x.Op])
		}
		e.expr(b, s, sub, x.Op)
	}
	if x.Op >= grammar.Opt {
		b.WriteByte("?*+"[x.Op-grammar.Opt])
	}
	if grouped {
		b.WriteString(")")
	}
}

func (e *emitter) rules(s spelling) string {
	const width, widestName = 80, 24
	pad := 0
	for _, r := range e.g.Rules {
		if n := displayWidth(s.rule(e.names[r.Name])); n <= widestName {
			pad = max(pad, n)
		}
	}
	var out strings.Builder
	for _, r := range e.g.Rules {
		var alternatives []string
		for _, x := range r.Body.Alternatives() {
			var b strings.Builder
			if e.expr(&b, s, x, grammar.Eps); x.Prec != "" && s.end != "" {
				b.WriteString(" %prec " + s.terminal(x.Prec))
			}
			alternatives = append(alternatives, b.String())
		}
		name, separator := s.rule(e.names[r.Name]), " | "
		if pad+displayWidth(strings.Join(alternatives, separator)) > width {
			separator = "\n" + strings.Repeat(" ", pad+len(s.sign)) + "| "
		}
		line := fmt.Sprint(name, strings.Repeat(" ", max(0, pad-displayWidth(name))), " ", s.sign, " ", strings.Join(alternatives, separator), " ", s.end)
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

func (e *emitter) directive(key, value string) string {
	return strings.TrimRight("// @"+key+" "+oneLine(value), " ") + "\n"
}

// starts returns the start symbols, or nil if the first rule is the only one.
func (e *emitter) starts() []string {
	if len(e.g.Starts) == 1 && e.g.Starts[0].Index == 0 {
		return nil
	}
	var names []string
	for _, r := range e.g.Starts {
		names = append(names, e.names[r.Name])
	}
	return names
}

// end returns the end marker, or "" if it is the one that a reader would choose.
func (e *emitter) end() string {
	d := e.g.Draft()
	if d.End = ""; slices.Equal(d.Freeze().Terminals, e.g.Terminals) {
		return ""
	}
	return e.g.Terminals[e.g.End()]
}

func (e *emitter) file(name string, s spelling) (string, error) {
	if name == "yaml" {
		return e.yaml(e.rules(s))
	}
	var head strings.Builder
	if e.g.Title != "" {
		head.WriteString(e.directive("title", e.g.Title))
	}
	if starts := e.starts(); starts != nil && name != "yacc" {
		head.WriteString(e.directive("start", strings.Join(starts, ", ")))
	}
	if end := e.end(); end != "" {
		head.WriteString(e.directive("end", end))
	}
	for _, example := range e.g.Examples {
		head.WriteString(e.directive("example", example.Text))
	}
	if name == "yacc" {
		e.yaccDeclarations(&head)
	}
	if head.Len() > 0 {
		head.WriteString("\n")
	}
	return head.String() + e.rules(s), nil
}

func (e *emitter) yaccDeclarations(b *strings.Builder) {
	for _, name := range e.g.Terminals[:e.g.End()] {
		if e.yaccTerminal(name) == name && name != "error" {
			fmt.Fprintf(b, "%%token %s\n", name)
		}
	}
	for _, level := range e.g.Precedence {
		b.WriteString([...]string{"%left", "%right", "%nonassoc", "%precedence"}[level.Assoc])
		for _, name := range level.Terminals {
			b.WriteString(" " + e.yaccTerminal(name))
		}
		b.WriteString("\n")
	}
	for i, directive := range []string{"%expect", "%expect-rr"} {
		if e.g.Expect[i] > 0 {
			fmt.Fprintf(b, "%s %d\n", directive, e.g.Expect[i])
		}
	}
	if starts := e.starts(); starts != nil {
		fmt.Fprintf(b, "%%start %s\n", strings.Join(starts, " "))
	}
	b.WriteString("%%\n")
}

func (e *emitter) yaml(rules string) (string, error) {
	type accepted struct {
		Rule   string
		Tokens []string `yaml:",omitempty,flow"`
	}
	file := struct {
		Title    string `yaml:",omitempty"`
		Start    string `yaml:",omitempty"`
		End      string `yaml:",omitempty"`
		Rules    yaml.Node
		Examples []string   `yaml:",omitempty"`
		Accept   []accepted `yaml:",omitempty"`
	}{Title: e.g.Title, Start: strings.Join(e.starts(), ", "), End: e.end(), Rules: yaml.Node{Kind: yaml.ScalarNode, Style: yaml.LiteralStyle, Value: rules}}
	for _, example := range e.g.Examples {
		file.Examples = append(file.Examples, example.Text)
	}
	for _, a := range e.g.Accepted {
		file.Accept = append(file.Accept, accepted{a.Rule, a.Tokens})
	}
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := encoder.Encode(file)
	return out.String(), err
}

// readsBack reports whether a text is read as the grammar, with no help from a file name.
func (e *emitter) readsBack(text, name string) bool {
	back, notes := notation.Read(map[string]string{"ebnf": ".ebnf", "yaml": ".yaml"}[name], []byte(text), notation.Options{})
	if back == nil || len(back.Rules) != len(e.g.Rules) || len(back.Nodes) != len(e.g.Nodes) || len(back.Terminals) != len(e.g.Terminals) {
		return false
	}
	if slices.ContainsFunc(notes, func(d source.Diagnostic) bool { return d.Code == "split" }) {
		return false
	}
	for i, n := range e.g.Nodes {
		m := back.Nodes[i]
		if m.Op != n.Op || len(m.Sub) != len(n.Sub) || m.Term != n.Term || n.Op == grammar.Term && unquoted(m.Expr.Name) != unquoted(n.Expr.Name) ||
			n.Op == grammar.Nonterm && m.Callee.Index != n.Callee.Index {
			return false
		}
	}
	return true
}
