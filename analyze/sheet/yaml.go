package sheet

import (
	"strings"

	"gopkg.in/yaml.v3"

	"lookahead/analyze/source"
)

// readYAML reads a mapping from questions to answers, and reports whether the file is one.
func (s *Sheet) readYAML(file *source.File, ids []string) bool {
	doc, problem := source.ParseYAML(file, source.Span{End: len(file.Text)})
	if problem != nil || doc.Root == nil {
		return false
	}
	root := doc.Root
	if answers := source.Lookup(root, "answers"); answers != nil {
		root = answers
	}
	index := indexIDs(ids)
	for i := 0; root.Kind == yaml.MappingNode && i < len(root.Content); i += 2 {
		k, ok := markOf("## "+root.Content[i].Value+":", index)
		if !ok {
			continue
		}
		id := ids[k.question]
		if _, twice := s.Answers[id]; twice {
			s.Doubts[id] = "the sheet has more than one answer to this question"
		}
		s.Answers[id] = strings.Join(linesOf(root.Content[i+1], 0), "\n")
	}
	return len(s.Answers) > 0
}

// listGap joins the items of a YAML list, which may be members or alternatives. It is a
// comma as in a set, and no right side has the two blanks.
const listGap = ",  "

// linesOf writes a YAML answer as a text sheet would have it.
func linesOf(n *yaml.Node, depth int) []string {
	var lines []string
	switch {
	case n.Kind == yaml.ScalarNode && strings.HasSuffix(n.Value, "|") && n.Style == 0:
		return []string{n.Value + " " + n.LineComment} // a # that stands for ε
	case n.Kind == yaml.ScalarNode:
		return []string{n.Value}
	case n.Kind == yaml.AliasNode || depth > 4:
		return []string{"![alias]()"}
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			if cells := linesOf(item, depth+1); item.Kind == yaml.SequenceNode {
				lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
			} else {
				lines = append(lines, cells...)
			}
		}
		return lines
	}
	for i := 0; i < len(n.Content); i += 2 {
		key, value := n.Content[i].Value, n.Content[i+1]
		switch values := linesOf(value, depth+1); {
		case value.Kind == yaml.SequenceNode:
			lines = append(lines, key+": { "+strings.Join(values, listGap)+" }")
		case value.Kind == yaml.MappingNode && (len(value.Content) == 0 || value.Content[1].Value == "" && value.Content[1].Kind == yaml.ScalarNode):
			lines = append(lines, key+": { "+strings.ReplaceAll(strings.Join(values, ", "), ": ", "")+" }") // a set in braces
		case value.Kind == yaml.MappingNode:
			for j := 0; j < len(value.Content); j += 2 {
				lines = append(lines, "M["+key+", "+value.Content[j].Value+"] = "+strings.Join(linesOf(value.Content[j+1], depth+2), " / "))
			}
		default:
			lines = append(lines, key+": "+strings.Join(values, " "))
		}
	}
	return lines
}
