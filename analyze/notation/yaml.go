package notation

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"lookahead/analyze/grammar"
	"lookahead/analyze/source"
)

// yamlKeys are the keys of a grammar file that has the key "rules".
var yamlKeys = []string{"title", "start", "rules", "examples", "accept", "epsilon", "end", "brackets", "split", "notation", "schema"}

const blockHelp = `put the whole right side in double quotes, or write all the rules as one block of text under "rules: |"`

type yamlReader struct {
	*reader
	*source.YAML
}

func (r *reader) readYAML(x excerpt) {
	if fenced := x.trim(); strings.HasPrefix(fenced.text, "```") && strings.HasSuffix(fenced.text, "\n```") {
		x = fenced.slice(strings.IndexByte(fenced.text, '\n'), len(fenced.text)-len("```"))
	}
	doc, invalid := source.ParseYAML(r.file, x.whole())
	if invalid != nil {
		if invalid.Help == "" {
			invalid.Help = blockHelp
		}
		r.diagnostics, r.errors = append(r.diagnostics, *invalid), r.errors+1
		return
	}
	y, root := yamlReader{r, doc}, doc.Root
	if root == nil {
		return
	}
	rules := source.Lookup(root, "rules")
	if rules == nil {
		if title := source.Lookup(root, "title"); title != nil && len(root.Content) > 2 && source.Lookup(root, "questions") != nil {
			r.fail(y.Span(title), "yaml", "this is an assignment, not a grammar")
			return
		}
		y.rules(y.withoutTitle(root), "")
		return
	}
	notation, seen := "", map[string]bool{}
	for i := 0; i < len(root.Content); i += 2 {
		key, value := root.Content[i], root.Content[i+1]
		switch {
		case seen[key.Value]:
			r.fail(y.Span(key), "yaml", "the key %s is given twice", quote(key.Value))
		case key.Value == "notation":
			notation = canonical(y.text(value))
		case key.Value != "rules":
			y.setting(key, value)
		}
		seen[key.Value] = true
	}
	if err := (Options{Notation: notation, Brackets: r.opts.Brackets, Split: r.opts.Split}).Check(); err != nil || notation == "yaml" {
		r.fail(y.Span(root), "yaml", "%v", firstOf(err, "the rules of a YAML file cannot be YAML again"))
		return
	}
	y.rules(rules, notation)
}

// withoutTitle takes the title out of a bare map of rules, if it comes first
// and has nothing to do with them.
func (y yamlReader) withoutTitle(root *yaml.Node) *yaml.Node {
	if root.Kind != yaml.MappingNode || len(root.Content) < 4 || root.Content[0].Value != "title" {
		return root
	}
	title := root.Content[1].Value
	if title == "" || strings.Contains(title, "|") || strings.Count(y.file.Text, "title") > 1 ||
		slices.ContainsFunc(strings.Fields(brief(title)), func(word string) bool { return source.Lookup(root, word) != nil }) {
		return root
	}
	y.info.Title = title
	y.note(y.Span(root.Content[0]), "yaml", "this key is read as the title; for a rule of that name, put the rules under \"rules:\"")
	return &yaml.Node{Kind: yaml.MappingNode, Content: root.Content[2:]}
}

func firstOf(err error, otherwise string) string {
	if err != nil {
		return err.Error()
	}
	return otherwise
}

func (y yamlReader) setting(key, value *yaml.Node) {
	options := map[string]*string{"epsilon": &y.opts.Epsilon, "end": &y.opts.End, "brackets": &y.opts.Brackets, "split": &y.opts.Split}
	switch key.Value {
	case "title":
		y.info.Title = strings.Join(strings.Fields(y.text(value)), " ")
	case "schema":
		if y.text(value) != "1" {
			y.fail(y.Span(value), "yaml", "this file has schema %s, and this lookahead reads schema 1", quote(value.Value))
		}
	case "start":
		for _, n := range source.Items(value) {
			for name := range strings.SplitSeq(y.text(n), ",") {
				y.starts = append(y.starts, token{text: strings.TrimSpace(name), span: y.Span(n)})
			}
		}
	case "examples":
		for _, n := range source.Items(value) {
			if x, ok := y.scalar(n, nil, false); ok {
				y.info.Examples = append(y.info.Examples, grammar.Example{Text: strings.TrimSpace(x.text), Span: y.Span(n)})
			}
		}
	case "accept":
		for _, n := range source.Items(value) {
			y.accept(n)
		}
	default:
		option := options[key.Value]
		if option == nil {
			d := y.fail(y.Span(key), "yaml", "unknown key %s", quote(key.Value))
			if d.Help = "the keys are " + strings.Join(yamlKeys, ", "); source.Nearest(key.Value, yamlKeys) != "" {
				d.Help = "did you mean " + quote(source.Nearest(key.Value, yamlKeys)) + "?"
			}
			return
		}
		if x, ok := y.scalar(value, key, false); ok && *option == "" {
			*option = x.text
		}
	}
}

// accept reads "rule", "rule: tokens" or {rule: …, tokens: […]}.
func (y yamlReader) accept(n *yaml.Node) {
	a := grammar.Accepted{Span: y.Span(n)}
	switch rule := source.Lookup(n, "rule"); {
	case rule != nil && (len(n.Content) == 2 || len(n.Content) == 4 && source.Lookup(n, "tokens") != nil):
		a.Rule = y.text(rule)
		for _, t := range source.Items(source.Lookup(n, "tokens")) {
			a.Tokens = append(a.Tokens, strings.Fields(y.text(t))...)
		}
	case n.Kind == yaml.MappingNode && rule == nil:
		for i := 0; i < len(n.Content); i += 2 {
			a := grammar.Accepted{Rule: y.text(n.Content[i]), Span: y.Span(n.Content[i])}
			for _, t := range source.Items(n.Content[i+1]) {
				a.Tokens = append(a.Tokens, strings.Fields(y.text(t))...)
			}
			y.info.Accepted = append(y.info.Accepted, a)
		}
		return
	default:
		a.Rule = y.text(n)
	}
	y.info.Accepted = append(y.info.Accepted, a)
}

func (y yamlReader) text(n *yaml.Node) string {
	if n.Kind != yaml.ScalarNode {
		y.fail(y.Span(n), "yaml", "expected a single value here")
	}
	return n.Value
}

func (y yamlReader) rules(n *yaml.Node, notation string) {
	var text splicer
	switch n.Kind {
	case yaml.MappingNode:
		y.ruleMap(n.Content)
		return
	case yaml.SequenceNode:
		if !slices.ContainsFunc(n.Content, func(item *yaml.Node) bool { return item.Kind != yaml.MappingNode || !singleName(item.Content) }) {
			var pairs []*yaml.Node
			for _, item := range n.Content {
				pairs = append(pairs, item.Content...)
			}
			y.ruleMap(pairs)
			return
		}
	}
	for _, item := range source.Items(n) {
		x, ok := y.scalar(item, nil, false)
		if !ok {
			return
		}
		if item.Kind == yaml.ScalarNode && item.Style&^yaml.FoldedStyle == 0 {
			x = y.unfolded(x)
		}
		text.copy(x)
		text.put("\n", y.Span(item))
	}
	x := text.excerpt()
	if notation == "" {
		notation = detectRules(x.text, "")
	}
	y.read(notation, x)
}

// unfolded returns a value with the line ends that YAML has turned into blanks.
func (y yamlReader) unfolded(x excerpt) excerpt {
	span := x.trim().whole()
	if !strings.Contains(y.file.Slice(span), "\n") {
		return x
	}
	if before := strings.TrimRight(y.file.Text[:span.Start], " "); strings.HasSuffix(before, "\n") {
		span.Start = len(before)
	}
	return excerpt{text: y.file.Slice(span), base: span.Start}
}

func singleName(pairs []*yaml.Node) bool {
	return len(pairs) > 0 && loneHead().MatchString(pairs[0].Value)
}

func (y yamlReader) ruleMap(pairs []*yaml.Node) {
	var rules []lineRule
	for i := 0; i < len(pairs); i += 2 {
		key, value := pairs[i], pairs[i+1]
		name := aligned(y.file, key.Value, y.Span(key).Start)
		if key.Kind != yaml.ScalarNode || loneHead().FindString(key.Value) == "" || loneHead().FindStringSubmatch(key.Value)[1] != key.Value {
			y.help(y.fail(y.Span(key), "yaml", "%s is not the name of a rule", quote(key.Value)), "write  Name: right side")
			continue
		}
		rule := lineRule{head: headToken(name), sign: y.Span(key)}
		if value.Kind == yaml.SequenceNode && value.Style&yaml.FlowStyle != 0 && len(value.Content) == 1 {
			y.help(y.fail(y.Span(value), "yaml", "YAML reads these brackets as a list of one alternative, not as an option"), "drop the brackets, or "+blockHelp)
			continue
		}
		if value.Kind != yaml.SequenceNode {
			value = &yaml.Node{Content: []*yaml.Node{value}}
		} else {
			key = nil
		}
		for _, item := range value.Content {
			if x, ok := y.scalar(item, key, true); ok {
				rule.bodies = append(rule.bodies, x)
			}
		}
		if len(value.Content) == 0 {
			rule.bodies = []excerpt{{base: rule.sign.Start}}
		}
		rules = append(rules, rule)
	}
	if y.errors == 0 {
		y.readBodies(rules)
	}
}

// scalar returns the text of a value as its author wrote it, or refuses a
// value to which YAML gives another meaning.
func (y yamlReader) scalar(n, key *yaml.Node, rightSide bool) (excerpt, bool) {
	at := y.Span(n).Start
	line := y.restOfLine(at)
	quoted := n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0
	switch {
	case n.Kind == yaml.MappingNode && n.Style&yaml.FlowStyle == 0 && len(n.Content) == 2 && n.Content[1].Line == n.Line && !rightSide:
		return excerpt{text: line, base: at}, true // a colon inside a whole rule or an example
	case n.Kind != yaml.ScalarNode:
		what := map[yaml.Kind]string{yaml.MappingNode: "a mapping", yaml.SequenceNode: "a list", yaml.AliasNode: "an alias"}[n.Kind]
		y.help(y.fail(y.Span(n), "yaml", "YAML reads this as %s, not as symbols", what), blockHelp)
		return excerpt{}, false
	case strings.HasPrefix(line, "&") || strings.HasPrefix(line, "!"):
		y.help(y.fail(y.Span(n), "yaml", "YAML gives a leading %s a meaning of its own, and would drop it", quote(line[:1])), blockHelp)
		return excerpt{}, false
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		x := aligned(y.file, n.Value, min(at+len(line)+1, len(y.file.Text)))
		if trimmed := x.trim(); rightSide && strings.HasPrefix(trimmed.text, "|") {
			return trimmed.slice(1, len(trimmed.text)), true
		}
		if rightSide && x.trim().text == "" {
			y.help(y.fail(y.Span(n), "yaml", "YAML reads %s as the start of a block of text", quote(line[:1])), blockHelp)
			return excerpt{}, false
		}
		if lines := x.trim(); rightSide && strings.Contains(lines.text, "\n") && !strings.Contains(lines.text, "|") {
			y.note(lines.whole(), "lines", "the lines of this block are read as one alternative; put | between alternatives")
		}
		return x, true
	case quoted:
		if _, one := oneCharacter(n.Value); rightSide && one && !startsName(n.Value) {
			y.verbatim[at+1] = true
		}
		return aligned(y.file, n.Value, at+1), true
	}
	return y.plain(n, key, at)
}

func (y yamlReader) restOfLine(at int) string {
	return y.file.Text[at:y.file.LineEnd(at)]
}

// plain returns an unquoted value. YAML ends it at a #, which a grammar may
// well mean as a symbol.
func (y yamlReader) plain(n, key *yaml.Node, at int) (excerpt, bool) {
	if n.Value == "" && key != nil {
		at = y.Span(key).End + 1
	}
	at = min(at, len(y.file.Text))
	x := aligned(y.file, n.Value, at)
	end := max(at, x.whole().End)
	rest := y.restOfLine(end)
	comment := strings.TrimSpace(rest)
	if !strings.HasPrefix(comment, "#") {
		return x, true
	}
	hash := source.Span{Start: end + strings.IndexByte(rest, '#'), End: end + strings.IndexByte(rest, '#') + 1}
	symbolic := comment == "#" || strings.HasPrefix(strings.TrimSpace(comment[1:]), "|") || strings.HasSuffix(n.Value, "|") && !isProse(comment) ||
		strings.HasPrefix(comment, "#'") || strings.HasPrefix(comment, `#"`)
	switch {
	case symbolic:
		var whole splicer
		whole.copy(x)
		whole.copy(excerpt{text: strings.TrimRight(rest, " \t"), base: end})
		return whole.excerpt().trim(), true
	case isProse(comment) || strings.HasPrefix(rest, "  ") && proseWord().MatchString(comment):
		return x, true
	case proseWord().MatchString(comment) && n.Value != "":
		y.note(hash, "comment", "%s is read as a YAML comment; if # is a terminal, put the whole value in double quotes", quote(comment))
		return x, true
	}
	y.help(y.fail(hash, "yaml", "YAML reads %s as a comment and would drop it", quote(comment)),
		"if it is a comment, put it on a line of its own; otherwise "+blockHelp)
	return excerpt{}, false
}
