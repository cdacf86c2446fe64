package report

import (
	"fmt"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/parse"
	"lookahead/analyze/source"
	"lookahead/report/doc"
)

func (w *writer) examples() {
	examples := w.f.Examples()
	if len(examples) == 0 {
		w.Say("The file gives no examples, and the language has no sentence short enough to show.")
	}
	shown := examples[:w.limit(len(examples), 50)]
	for i, e := range shown {
		if e.Result == nil {
			w.heading(doc.C(shorten(e.Text, 80)))
			w.Say(doc.T("Not parsed:").Bold(), " ", e.Err, ".")
			continue
		}
		w.heading(w.Word(e.Result.Input))
		if e.Chosen {
			w.Say("The file gives no examples, so this sentence was chosen to show many branches.")
		}
		w.traceExample(e.Result, fmt.Sprint("example-", i+1))
	}
	w.leftOut(len(examples)-len(shown), "example")
}

// syntaxError says where an input goes wrong, what was found there and what could have come.
func (s Speller) syntaxError(input derive.Word, e parse.Error) doc.Text {
	where, found := doc.T("At token ", e.At+1), doc.T("the end of the input")
	if e.At < len(input) {
		found = doc.T(s.Terminal(input[e.At]))
	} else {
		where = doc.T("After ", Count(e.At, "token"))
	}
	if e.Expected.Len() == 0 {
		return doc.T("The grammar has no sentence at all.")
	}
	var expected []doc.Text
	for t := range e.Expected.All() {
		if t == s.G.End() {
			expected = append(expected, doc.T("the end of the input"))
		} else {
			expected = append(expected, doc.T(s.Terminal(t)))
		}
	}
	return doc.T(where, ": found ", found, ", but expected ", doc.Series(expected, "or"), ".")
}

// ExampleWarnings points at the examples of a file that are no sentences.
func ExampleWarnings(f *analyze.Facts) []source.Diagnostic {
	if len(f.G.Examples) == 0 {
		return nil
	}
	var warnings []source.Diagnostic
	for _, e := range f.Examples() {
		switch {
		case e.Err != nil:
			warnings = append(warnings, f.G.File.At(e.Span, source.Warning, "bad-example", "the example cannot be parsed: %v", e.Err))
		case !e.Result.Accepted():
			d := f.G.File.At(e.Span, source.Warning, "bad-example", "the example is no sentence of the grammar")
			d.Notes = []string{NewSpeller(f.G).syntaxError(e.Result.Input, e.Result.Errors[0]).String()}
			warnings = append(warnings, d)
		}
	}
	return warnings
}
