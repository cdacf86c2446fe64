package source

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// A YAML is a document as nodes, which keep their order, text and place. Its
// aliases are never expanded.
type YAML struct {
	Root *yaml.Node // nil if the document is empty
	file *File
	line int // of the file, before the document's first
}

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// ParseYAML parses the one document in a span of a file.
func ParseYAML(f *File, span Span) (*YAML, *Diagnostic) {
	first, _ := f.Position(span.Start)
	y, text := &YAML{file: f, line: first - 1}, f.Slice(span)
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var node yaml.Node
		err := decoder.Decode(&node)
		switch {
		case errors.Is(err, io.EOF):
			return y, nil
		case err != nil:
			return nil, y.explain(err, text)
		case len(node.Content) == 0 || node.Content[0].Tag == "!!null" && node.Content[0].Value == "":
		case y.Root == nil:
			y.Root = node.Content[0]
		default:
			d := f.At(y.Span(node.Content[0]), Error, "yaml", "a second YAML document begins here; a file holds one")
			return nil, &d
		}
	}
}

// explain places a syntax error. The library names no line, or that of the
// enclosing block, so the first line from there that is wrong alone is blamed.
func (y *YAML) explain(err error, text string) *Diagnostic {
	line, cause := 1, err.Error()
	if m := yamlError.FindStringSubmatch(cause); m != nil {
		line, _ = strconv.Atoi(m[1])
		line, cause = max(line, 1), m[2]
	}
	const reach = 2000
	help := ""
	lines, block := strings.Split(text, "\n"), -1
	for i, one := range lines[:min(len(lines), line+reach)] {
		trimmed := strings.TrimLeft(one, " ")
		indent := len(one) - len(trimmed)
		if trimmed == "" || block >= 0 && indent > block {
			continue
		}
		if block = -1; strings.HasSuffix(strings.TrimSpace(one), "|") {
			block = indent
		}
		if i+1 < line {
			continue
		}
		if strings.HasPrefix(trimmed, "\t") {
			line, cause, help = i+1, "a line is indented with a tab, and YAML allows only blanks", "indent with blanks"
			break
		}
		if yaml.Unmarshal([]byte(trimmed), &yaml.Node{}) != nil {
			line = i + 1
			break
		}
	}
	span := y.file.Line(y.line + line)
	span.Start += len(y.file.Slice(span)) - len(strings.TrimLeft(y.file.Slice(span), " "))
	d := y.file.At(span, Error, "yaml", "this is not valid YAML: %s", cause)
	d.Help = help
	return &d
}

// Span returns where a node begins: its value, if that stands there as it is.
func (y *YAML) Span(n *yaml.Node) Span {
	start := y.file.Offset(y.line+n.Line, n.Column)
	if n.Value != "" && strings.HasPrefix(y.file.Text[start:], n.Value) {
		return Span{start, start + len(n.Value)}
	}
	return Span{start, y.file.Line(y.line + n.Line).End}
}

// Lookup returns the value of a key of a mapping, or nil.
func Lookup(n *yaml.Node, key string) *yaml.Node {
	for i := 0; n != nil && n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return n.Content[i+1]
		}
	}
	return nil
}

// Items returns the items of a list. Any other value is a list of one, and a
// missing value a list of none.
func Items(n *yaml.Node) []*yaml.Node {
	switch {
	case n == nil || n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0:
		return nil
	case n.Kind == yaml.SequenceNode:
		return n.Content
	}
	return []*yaml.Node{n}
}
