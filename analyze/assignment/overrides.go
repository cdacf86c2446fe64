package assignment

import (
	"slices"

	"gopkg.in/yaml.v3"

	"lookahead/analyze/source"
)

// An Override is a mark that a person has given.
type Override struct {
	Student  string
	Question int // by index
	Score    float64
	Comment  string
	Span     source.Span // of the student's name
}

// ReadOverrides reads a mapping from students to questions to marks, where a
// mark is a number or {score: …, comment: …}.
func (a *Assignment) ReadOverrides(name string, data []byte) ([]Override, *source.File, []source.Diagnostic) {
	file, diagnostics := source.Decode(name, data, "")
	if source.Failed(diagnostics) {
		return nil, file, diagnostics
	}
	doc, problem := source.ParseYAML(file, source.Span{End: len(file.Text)})
	if problem != nil {
		return nil, file, append(diagnostics, *problem)
	}
	r := &reader{YAML: doc, Assignment: &Assignment{File: file}, diagnostics: diagnostics}
	pairs := func(n *yaml.Node, what string, visit func(key, value *yaml.Node)) {
		if n != nil && n.Kind != yaml.MappingNode {
			r.fail(n, "expected a mapping from %s, as in  s01: {2: 3.5}", what)
		}
		for i := 0; n != nil && n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
			visit(n.Content[i], n.Content[i+1])
		}
	}
	var overrides []Override
	seen := map[Override]bool{}
	pairs(doc.Root, "students to their marks", func(student, marks *yaml.Node) {
		pairs(marks, "questions to marks", func(id, mark *yaml.Node) {
			o := Override{Student: student.Value, Question: slices.IndexFunc(a.Questions, func(q *Question) bool { return Fold(q.ID) == Fold(id.Value) })}
			if o.Question < 0 || seen[o] {
				r.fail(id, "the assignment has no question %q, or it is marked twice for this student", id.Value)
				return
			}
			if seen[o] = true; mark.Kind != yaml.MappingNode {
				mark = &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{{Value: "score"}, mark}}
			}
			r.keys(mark, []string{"score", "comment"})
			o.Score, o.Comment, o.Span = r.number(mark, "score", -1), r.text(mark, "comment"), r.Span(student)
			if most := a.Questions[o.Question].Points; o.Score > most || r.text(mark, "score") == "" {
				r.fail(id, "question %s needs a score from 0 to %v", id.Value, most)
			}
			overrides = append(overrides, o)
		})
	})
	return overrides, file, r.diagnostics
}
