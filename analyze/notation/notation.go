// Package notation reads grammar files.
//
// Each notation has a small reader that cuts its text into rules and tokens.
// They share one scanner, one parser of right sides, and one pass that decides
// what each name means. A reader that has to guess says so in a note.
package notation

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// Limits, each far above what real files need. Below them reading takes linear time.
const (
	maxDepth  = 200       // of brackets; real grammars stay under 10
	maxRules  = 250_000   // PostgreSQL has 733
	maxRepeat = 1000      // RFC 5322 has 998
	maxParts  = 6_000_000 // symbols and operators, once repeats and classes are written out
	maxErrors = 20
)

// Options settle what a file leaves open. The zero value guesses everything.
type Options struct {
	Notation string // one of Names
	Encoding string
	Starts   []string
	Epsilon  string // the symbol that means ε, or "none" for no mark but ε itself
	End      string
	Brackets string // "operators" or "terminals": bare ( ) [ ] { } * + ? in arrow, BNF and YAML rules
	Split    string // "letters" or "words": how symbols that touch are told apart
	// Known are symbols that are never split or taken for ε.
	Known []string
}

// Names lists the notations.
func Names() []string {
	return []string{"yaml", "ebnf", "textbook", "bnf", "abnf", "yacc", "antlr", "markdown", "html"}
}

// Check reports an option whose value means nothing.
func (o Options) Check() error {
	for _, option := range []struct {
		name, value string
		allowed     []string
	}{
		{"notation", canonical(o.Notation), Names()},
		{"brackets", o.Brackets, []string{"operators", "terminals"}},
		{"split", o.Split, []string{"letters", "words"}},
	} {
		if option.value != "" && !slices.Contains(option.allowed, option.value) {
			return fmt.Errorf("unknown %s %q: choose from %s", option.name, option.value, strings.Join(option.allowed, ", "))
		}
	}
	return nil
}

func canonical(name string) string {
	switch name = strings.ToLower(name); name {
	case "iso", "wirth", "w3c", "pgen", "go":
		return "ebnf"
	case "arrow", "latex":
		return "textbook"
	case "bison":
		return "yacc"
	case "antlr4", "g4":
		return "antlr"
	case "md":
		return "markdown"
	case "yml":
		return "yaml"
	}
	return name
}

// A rule is one definition as written, before its names are resolved.
type rule struct {
	head token
	body *grammar.Expr
}

// A reader holds what has been read of one file.
type reader struct {
	file        *source.File
	opts        Options
	diagnostics []source.Diagnostic
	errors      int
	noted       map[string]bool // the codes of the notes that are given once
	lenient     bool            // in a document, a rule that cannot be read is only a note
	parts       int

	info       grammar.Info
	title      string // from a directive
	rules      []rule
	starts     []token
	declared   map[string]bool // names that the file says are tokens
	verbatim   map[int]bool    // offsets of right sides that are one terminal, whatever they look like
	classes    []grammar.Class
	precedence []precedence
	precs      [][2]*grammar.Expr // an alternative and the symbol of its %prec
	marks      bool               // a lone bare mark may mean ε
	listed     bool               // the rules are the members of a set in braces
	exact      bool               // no name means ε
}

// Read decodes and reads a grammar file. The grammar is nil exactly when a
// diagnostic is an error.
func Read(name string, data []byte, opts Options) (*grammar.Grammar, []source.Diagnostic) {
	file, diagnostics := source.Decode(name, data, opts.Encoding)
	if source.Failed(diagnostics) {
		return nil, diagnostics
	}
	r := newReader(file, opts)
	g, more := r.finish(r.whole(), name)
	return g, append(diagnostics, more...)
}

// ReadPart reads a grammar whose text is a part of a file, or was taken from
// that part by removing quotes and indentation.
func ReadPart(file *source.File, text string, at source.Span, opts Options) (*grammar.Grammar, []source.Diagnostic) {
	return newReader(file, opts).finish(aligned(file, text, at.Start), "")
}

func newReader(file *source.File, opts Options) *reader {
	return &reader{file: file, opts: opts, noted: map[string]bool{}, declared: map[string]bool{}, verbatim: map[int]bool{}, info: grammar.Info{File: file}}
}

func (r *reader) whole() excerpt { return excerpt{text: r.file.Text} }

func (r *reader) finish(x excerpt, name string) (*grammar.Grammar, []source.Diagnostic) {
	notation := canonical(r.opts.Notation)
	if notation == "" {
		notation = detect(name, x.text)
	}
	if notation != "yaml" {
		x = r.readDirectives(x)
	}
	r.read(notation, x)
	if r.title != "" {
		r.info.Title = r.title
	}
	if r.errors == 0 && len(r.rules) == 0 {
		r.help(r.fail(x.span(0, 0), "no-rules", "found no grammar rules"),
			"a rule looks like  S -> a S b | ε  or  s = 'a' s 'b' | ;")
	}
	var g *grammar.Grammar
	if r.errors == 0 {
		g = r.resolve()
	}
	slices.SortStableFunc(r.diagnostics, func(a, b source.Diagnostic) int { return a.Span().Start - b.Span().Start })
	if r.errors > 0 {
		return nil, slices.DeleteFunc(r.diagnostics, func(d source.Diagnostic) bool { return d.Severity != source.Error })
	}
	return g, r.diagnostics
}

func (r *reader) read(notation string, x excerpt) {
	if r.info.Notation == "" {
		r.info.Notation = notation
	}
	switch notation {
	case "yaml":
		r.readYAML(x)
	case "ebnf":
		r.readEBNF(x)
	case "textbook", "bnf":
		r.readLines(x)
	case "abnf":
		r.readABNF(x)
	case "yacc":
		r.readYacc(x)
	case "antlr":
		r.readANTLR(x)
	case "markdown":
		r.readDocument(x, markdownBlocks, markdownText)
	case "html":
		r.readDocument(x, htmlBlocks, htmlText)
	default:
		r.fail(x.span(0, 0), "notation", "%v", r.opts.Check())
	}
}

// leftOut ends the note that an error in a document becomes.
const leftOut = "; the rule is left out, so its name may be read as a terminal"

// A problem is a diagnostic that has been reported and can still be added to.
// It is not an error value: nothing is left for the caller to handle.
type problem source.Diagnostic

// fail reports an error, and returns it so that the caller can add to it.
func (r *reader) fail(span source.Span, code, format string, args ...any) *problem {
	d := r.file.At(span, source.Error, code, format, args...)
	if r.lenient && code != "limit" {
		d.Severity, d.Message = source.Note, d.Message+leftOut
	} else {
		r.errors++
	}
	if r.errors > maxErrors || r.lenient && len(r.diagnostics) > 5*maxErrors && d.Severity == source.Note {
		return (*problem)(&d)
	}
	r.diagnostics = append(r.diagnostics, d)
	return (*problem)(&r.diagnostics[len(r.diagnostics)-1])
}

func (r *reader) help(d *problem, format string, args ...any) {
	d.Help = fmt.Sprintf(format, args...)
}

// note speaks a guess or a simplification, the first time that it is made.
func (r *reader) note(span source.Span, code, format string, args ...any) {
	if !r.noted[code] {
		r.noted[code] = true
		code, _, _ = strings.Cut(code, " ")
		r.diagnostics = append(r.diagnostics, r.file.At(span, source.Note, code, format, args...))
	}
}

// exceeded reports a limit, which ends the reading.
func (r *reader) exceeded(span source.Span, format string, args ...any) {
	if !r.stopped() {
		r.fail(span, "limit", format, args...)
		r.errors = max(r.errors, maxErrors)
	}
}

func (r *reader) stopped() bool { return r.errors >= maxErrors }

// spend accounts for parts of right sides, and reports whether there is room for them.
func (r *reader) spend(span source.Span, parts int) bool {
	if r.parts += parts; r.parts > maxParts {
		r.exceeded(span, "the grammar has more than the limit of %d symbols and operators", maxParts)
	}
	return !r.stopped()
}

func (r *reader) add(head token, body *grammar.Expr) {
	if body == nil {
		return
	}
	r.rules = append(r.rules, rule{head, body})
	r.countRule(head, len(r.rules))
}

// countRule stops the reading at the head that is one too many. A reader that
// finds all heads first calls it before any right side is built.
func (r *reader) countRule(head token, count int) {
	if count > maxRules {
		r.exceeded(head.span, "the grammar has more than the limit of %d rules", maxRules)
	}
}

// brief shortens the user's text for a message.
func brief(text string) string {
	const longest = 40
	if runes := []rune(text[:min(len(text), 4*longest+4)]); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// quote puts the user's text in quotes for a message.
func quote(text string) string {
	if text = brief(strings.ReplaceAll(text, "\n", " ")); strings.Contains(text, `"`) {
		return "'" + text + "'"
	}
	return `"` + text + `"`
}
