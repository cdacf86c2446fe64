package source

import (
	"fmt"
	"slices"
)

// Severity says how much a diagnostic matters.
type Severity int

// The severities, from the mildest.
const (
	Note Severity = iota
	Warning
	Error
)

func (s Severity) String() string { return [...]string{"note", "warning", "error"}[s] }

// A Label marks a span and says what is there.
type Label struct {
	Span Span
	Text string
}

// A Diagnostic is a message about a file. Its Message makes sense alone.
type Diagnostic struct {
	Severity Severity
	Code     string // stable, for scripts
	Message  string
	File     *File
	Labels   []Label  // the first is where the diagnostic is
	Notes    []string // evidence
	Help     string   // what to do
}

// At returns a diagnostic with one unlabelled place.
func (f *File) At(span Span, severity Severity, code, format string, args ...any) Diagnostic {
	return Diagnostic{
		Severity: severity, Code: code, Message: fmt.Sprintf(format, args...),
		File: f, Labels: []Label{{Span: span}},
	}
}

// Span returns where the diagnostic is.
func (d Diagnostic) Span() Span {
	if len(d.Labels) == 0 {
		return Span{}
	}
	return d.Labels[0].Span
}

// Error returns the diagnostic's first line: file:line:column: severity: message.
func (d Diagnostic) Error() string {
	line, column := d.File.Position(d.Span().Start)
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.File.Name, line, column, d.Severity, d.Message)
}

// Failed reports whether any of the diagnostics is an error.
func Failed(diagnostics []Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return d.Severity == Error })
}
