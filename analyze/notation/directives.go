package notation

import (
	"strings"

	"lookahead/analyze/grammar"
)

// A directive is a comment line that gives a file in any notation what YAML has keys for.
var directive = lazy(`(?m)^// @(title|start|example|end|epsilon)(?:[ \t]+(.*))?$`)

// readDirectives takes the directives out of a text.
func (r *reader) readDirectives(x excerpt) excerpt {
	if !strings.Contains(x.text, "// @") {
		return x
	}
	for _, m := range directive().FindAllStringSubmatchIndex(x.text, -1) {
		value, span := "", x.span(m[0], m[1])
		if m[4] >= 0 {
			value = strings.TrimSpace(x.text[m[4]:m[5]])
		}
		switch key := x.text[m[2]:m[3]]; {
		case key == "title":
			r.title = value
		case key == "start":
			for name := range strings.SplitSeq(value, ",") {
				r.starts = append(r.starts, token{text: name, span: span})
			}
		case key == "example":
			r.info.Examples = append(r.info.Examples, grammar.Example{Text: value, Span: span})
		case key == "end" && r.opts.End == "":
			r.opts.End = value
		case key == "epsilon" && r.opts.Epsilon == "":
			r.opts.Epsilon = value
		}
	}
	return x.replace(directive, func([]string) string { return "" })
}
