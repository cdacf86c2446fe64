package render

import (
	"embed"
	"fmt"
	"go/format"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode"
	"unicode/utf16"

	"lookahead/analyze/grammar"
	"lookahead/analyze/plan"
	"lookahead/report"
)

//go:embed templates
var templates embed.FS

// LanguageNames lists the languages that parsers can be written in.
func LanguageNames() []string { return []string{"go", "python", "c", "java", "pseudocode"} }

// A language says how a template's text is made safe.
type language struct {
	indent  string
	quote   func(string) string
	comment func(string) string
}

var languages = map[string]language{
	// Go refuses a byte order mark even in a comment.
	"go":         {"\t", strconv.Quote, func(text string) string { return strings.ReplaceAll(oneLine(text), "\ufeff", `\ufeff`) }},
	"python":     {"    ", strconv.Quote, oneLine},
	"pseudocode": {"    ", oneLine, oneLine},
	// In C a backslash, and the trigraph ??/, would join a comment to the next line.
	"c": {"    ", quoteC, func(text string) string {
		return strings.NewReplacer("??/", "?? /", `\`, "∖").Replace(oneLine(text))
	}},
	// Java reads \u even in comments, and older compilers take the source to be ASCII.
	"java": {"    ", quoteJava, func(text string) string {
		return escapeJava(strings.NewReplacer(`\`, `\\`, "→", "->", "ε", "(empty)", "•", ".", "…", "...").Replace(oneLine(text)))
	}},
}

func quoteC(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?':
			b.WriteString(`\` + string(c))
		case c < ' ' || c > '~':
			fmt.Fprintf(&b, `\%03o`, c)
		default:
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}

func quoteJava(text string) string {
	return `"` + escapeJava(strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`).Replace(text)) + `"`
}

func escapeJava(text string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit < ' ' || unit > '~' {
			fmt.Fprintf(&b, `\u%04x`, unit)
		} else {
			b.WriteByte(byte(unit))
		}
	}
	return b.String()
}

var markNames = map[rune]string{
	'+': "PLUS", '-': "MINUS", '*': "STAR", '/': "SLASH", '(': "LPAREN", ')': "RPAREN", '[': "LBRACKET", ']': "RBRACKET",
	'{': "LBRACE", '}': "RBRACE", ',': "COMMA", ';': "SEMICOLON", ':': "COLON", '.': "DOT", '=': "EQUAL", '<': "LESS", '>': "GREATER",
	'!': "BANG", '?': "QUESTION", '|': "BAR", '&': "AMPERSAND", '%': "PERCENT", '#': "HASH", '$': "DOLLAR", '@': "AT", '^': "CARET",
	'~': "TILDE", '"': "QUOTE", '\'': "PRIME", '`': "BACKQUOTE", '\\': "BACKSLASH", ' ': "SPACE",
}

// identifiers gives each name an ASCII identifier of its own, which no keyword can be.
func identifiers(prefix string, names []string, taken map[string]bool) []string {
	const longest = 40
	ids := make([]string, len(names))
	for i, name := range names {
		wordy := strings.ContainsFunc(name, unicode.IsLetter)
		var b strings.Builder
		for _, c := range name {
			switch {
			case c <= unicode.MaxASCII && (unicode.IsLetter(c) || unicode.IsDigit(c)):
				b.WriteRune(c)
			case c == '_' || wordy && (c == '-' || c == ' '):
				b.WriteByte('_')
			case markNames[c] != "":
				b.WriteString("_" + markNames[c] + "_")
			default:
				fmt.Fprintf(&b, "_U%X_", c)
			}
		}
		base := prefix + strings.Join(strings.FieldsFunc(b.String()[:min(b.Len(), longest)], func(c rune) bool { return c == '_' }), "_")
		ids[i] = base
		for n := 2; taken[ids[i]]; n++ {
			ids[i] = base + "_" + strconv.Itoa(n)
		}
		taken[ids[i]] = true
	}
	return ids
}

// A characterRange is the characters that are one token.
type characterRange struct {
	Lo, Hi rune
	Token  grammar.Terminal
}

// Generate writes a planned parser in a language.
func Generate(p *plan.Plan, name string) (string, error) {
	lang, ok := languages[name]
	if !ok {
		return "", fmt.Errorf("unknown language %q: choose from %s", name, strings.Join(LanguageNames(), ", "))
	}
	t := template.New(name + ".tmpl")
	t, err := t.Funcs(templateFuncs(p, lang, name == "pseudocode", t)).ParseFS(templates, "templates/"+name+".tmpl")
	var out strings.Builder
	if err == nil {
		err = t.Execute(&out, p)
	}
	if err != nil || name != "go" {
		return out.String(), err
	}
	formatted, err := format.Source([]byte(out.String()))
	return string(formatted), err
}

func templateFuncs(p *plan.Plan, lang language, asWritten bool, t *template.Template) template.FuncMap {
	g, spell := p.G, report.NewSpeller(p.G)
	tokens := append(identifiers("T_", g.Terminals[:g.End()], map[string]bool{"T_END": true, "T_UNKNOWN": true}), "T_END")
	var rules []string
	for _, r := range g.Rules {
		rules = append(rules, r.Name)
	}
	procedures := identifiers("parse_", rules, map[string]bool{})
	for i := 0; asWritten && i < len(tokens); i++ {
		if tokens[i] = spell.Terminal(grammar.Terminal(i)).Text; !strings.ContainsFunc(tokens[i], unicode.IsLetter) && i < len(tokens)-1 {
			tokens[i] = "'" + tokens[i] + "'"
		}
	}
	return template.FuncMap{
		"plan":      func() *plan.Plan { return p },
		"quote":     lang.quote,
		"comment":   lang.comment,
		"token":     func(t grammar.Terminal) string { return tokens[t] },
		"tokens":    func() []string { return tokens },
		"procedure": func(r *grammar.Rule) string { return procedures[r.Index] },
		"decision":  func(n *grammar.Node) string { return lang.comment(spell.Decision(n).String()) },
		"list": func(set []grammar.Terminal) string {
			names := make([]string, len(set))
			for i, t := range set {
				names[i] = tokens[t]
			}
			return strings.Join(names, ", ")
		},
		"numbers": func(list []int) string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ", ") },
		"rule": func(r *grammar.Rule) []string {
			return strings.Split(lang.comment(strings.ReplaceAll(listingText(spell.Rules([]*grammar.Rule{r})), "\n", "\u2424")), lang.comment("\u2424"))
		},
		"ranges": func() (ranges []characterRange) {
			for _, name := range slices.Sorted(maps.Keys(g.Classes)) {
				for _, r := range g.Classes[name] {
					if token, used := g.Terminal(name); used {
						ranges = append(ranges, characterRange{r.Lo, r.Hi, token})
					}
				}
			}
			return ranges
		},
		// body writes statements, each on a new line, some levels further in.
		"body": func(levels int, statements []plan.Statement) (string, error) {
			var b strings.Builder
			for _, s := range statements {
				b.WriteString("\n")
				if err := t.ExecuteTemplate(&b, string(s.Kind), s); err != nil {
					return "", err
				}
			}
			return strings.ReplaceAll(b.String(), "\n", "\n"+strings.Repeat(lang.indent, levels)), nil
		},
	}
}
