package render

import (
	"bytes"
	"encoding/json"
	"strconv"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
)

// schemaVersion is that of every JSON output. Keys may be added under it, but
// none is removed or changes its meaning.
const schemaVersion = 1

// An object is a JSON object that keeps its keys in order.
type object []field

type field struct {
	key   string
	value any
}

func (o *object) set(key string, value any) { *o = append(*o, field{key, value}) }

// raw is JSON text.
type raw []byte

// lines is a JSON array with each element on a line of its own.
type lines []any

// encode writes a value as JSON. Objects at the top, and lines, are broken
// into lines, so that the file reads and diffs well without swelling.
func encode(value any) []byte {
	var e encoder
	e.value(value, "\n")
	return append(e.Bytes(), '\n')
}

type encoder struct{ bytes.Buffer }

// value writes v. If indent is not empty it is what begins a line at this depth.
func (e *encoder) value(v any, indent string) {
	switch v := v.(type) {
	case raw:
		e.Write(v)
	case string:
		e.text(v)
	case int:
		e.WriteString(strconv.Itoa(v))
	case []string:
		e.list('[', ']', len(v), "", func(i int, _ string) { e.text(v[i]) })
	case []int:
		e.list('[', ']', len(v), "", func(i int, _ string) { e.value(v[i], "") })
	case []any:
		e.list('[', ']', len(v), "", func(i int, _ string) { e.value(v[i], "") })
	case lines:
		e.list('[', ']', len(v), indent, func(i int, _ string) { e.value(v[i], "") })
	case object:
		if len(indent) > len("\n  ") {
			indent = ""
		}
		e.list('{', '}', len(v), indent, func(i int, inner string) {
			e.text(v[i].key)
			e.WriteString(": ")
			e.value(v[i].value, inner)
		})
	default:
		data, _ := json.Marshal(v) // a number, a truth value or nil
		e.Write(data)
	}
}

func (e *encoder) list(opener, closer byte, n int, indent string, element func(i int, indent string)) {
	inner := ""
	if indent != "" {
		inner = indent + "  "
	}
	e.WriteByte(opener)
	for i := range n {
		if i > 0 {
			e.WriteByte(',')
		}
		if e.WriteString(inner); i > 0 && inner == "" {
			e.WriteByte(' ')
		}
		element(i, inner)
	}
	if n > 0 {
		e.WriteString(indent)
	}
	e.WriteByte(closer)
}

func (e *encoder) text(s string) {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c == '"' || c == '\\' || c > '~' {
			encoder := json.NewEncoder(e)
			encoder.SetEscapeHTML(false)
			_ = encoder.Encode(s) // a string always encodes, and a buffer takes it
			e.Truncate(e.Len() - 1)
			return
		}
	}
	e.WriteByte('"')
	e.WriteString(s)
	e.WriteByte('"')
}

func each[T any](list []T, f func(T) any) []any {
	values := make([]any, len(list))
	for i, element := range list {
		values[i] = f(element)
	}
	return values
}

func ruleNames(rules []*grammar.Rule) []any {
	return each(rules, func(r *grammar.Rule) any { return r.Name })
}

// treeJSON writes a parse tree of any depth.
func treeJSON(g *grammar.Grammar, root *derive.Tree) raw {
	var e encoder
	first := true // among its siblings
	root.Walk(func(t *derive.Tree) {
		if !first {
			e.WriteString(", ")
		}
		if first = t.Rule != nil; first {
			e.WriteString(`{"rule": `)
			e.text(t.Rule.Name)
			e.WriteString(`, "children": [`)
		} else {
			e.WriteString(`{"token": `)
			e.text(g.Terminals[t.Token])
		}
	}, func(t *derive.Tree) {
		if first = false; t.Rule != nil {
			e.WriteByte(']')
		}
		e.WriteByte('}')
	})
	return e.Bytes()
}
