package notation

import (
	"slices"
	"sort"
	"strings"

	"lookahead/analyze/grammar"
)

// A block is a piece of a document that may hold rules.
type block struct {
	excerpt
	tag       string // the language that it is marked with
	continues bool   // it is a further row of the rule in the block before
}

// grammarTags maps the marks of a grammar block to the notation they hint at.
var grammarTags = map[string]string{
	"ebnf": "ebnf", "wsn": "ebnf", "w3c": "ebnf", "pgen": "ebnf", "bnf": "bnf", "abnf": "abnf", "yacc": "yacc", "bison": "yacc",
	"antlr": "antlr", "antlr4": "antlr", "g4": "antlr", "grammar": "", "cfg": "", "syntax": "", "productions": "", "lookahead": "", "scrap": "",
}

var (
	neutralTags  = []string{"", "text", "txt", "plain", "plaintext", "none", "math", "latex", "tex"}
	blockHead    = lazy(headPattern + `\s*(` + arrowSigns + `|\\to\b|\\rightarrow|::=|:=|=/?|:)`)
	blockRemarks = lazy(`(?s)/\*.*?\*/|\(\*.*?\*\)|(?m:^[ \t]*(?:#|//|;|%|grammar\s).*?$)`)
	blockWord    = lazy(`"[^"\n]*"|'[^'\n]*'|` + headName)
	terminated   = lazy(`(?m)[.;][ \t]*(?:(?:#|//).*)?$`)
)

// A blockStyle is how a block writes its first rule.
type blockStyle struct {
	head  string // "" if the block does not begin with a rule
	sign  string // "→" for any arrow
	plain bool   // nothing tells the rule from an assignment in an example
	ended bool   // it has a terminator
}

func (b block) style() blockStyle {
	text := strings.TrimLeft(blockRemarks().ReplaceAllString(b.text, ""), " \t\n")
	m := blockHead().FindStringSubmatch(text)
	if title, rest, _ := strings.Cut(text, "\n"); m == nil && isProse(title) {
		if m = blockHead().FindStringSubmatch(strings.TrimLeft(rest, "\n")); m != nil && !anySign().MatchString(m[2]) {
			m = nil
		}
	}
	if m == nil {
		return blockStyle{}
	}
	style := blockStyle{head: headToken(excerpt{text: m[1]}).text, sign: strings.TrimSuffix(m[2], "/"), ended: terminated().MatchString(b.text)}
	switch {
	case style.sign == "::=":
	case !strings.ContainsAny(style.sign[:1], ":=") || strings.HasSuffix(style.sign, ">"):
		style.sign = "→"
	default:
		style.plain = !quotesTerminal(text) && !strings.Contains(text, "|") && !style.ended
	}
	return style
}

// A selection is the blocks of a document that hold its grammar.
type selection struct {
	blocks  []block
	hint    string  // the notation that their tags name
	doubted []block // those left out, though they seem to define a name that the others use
}

// grammarBlocks picks the blocks that are tagged as grammar, and those of the
// others that are in the document's prevailing style. If the author tags with
// care, an untagged block also has to define a name that the grammar uses.
func grammarBlocks(blocks []block) selection {
	var s selection
	named := 0 // blocks whose tag names a notation
	for _, b := range blocks {
		if notation := grammarTags[b.tag]; notation != "" {
			s.hint = notation
			named++
		}
	}
	careful := named >= carefulTags
	styles, chosen := make([]blockStyle, len(blocks)), make([]bool, len(blocks))
	for i, b := range blocks {
		notation, tagged := grammarTags[b.tag]
		if chosen[i] = tagged && (notation != "" || !careful); tagged || slices.Contains(neutralTags, b.tag) {
			styles[i] = b.style()
		}
	}
	usual := prevailingStyle(styles, chosen)
	fits := func(style blockStyle) bool { return style.sign == usual.sign && (style.ended || !usual.ended) }
	doubtful := false
	for i, style := range styles {
		chosen[i] = chosen[i] || style.head != "" && !careful && !style.plain && fits(style)
		doubtful = doubtful || !chosen[i] && style.head != ""
	}
	names := nameUses{}
	for i, b := range blocks {
		if doubtful && chosen[i] {
			names.add(b)
		}
	}
	for i, b := range blocks {
		switch {
		case b.continues:
			chosen[i] = chosen[i-1]
		case chosen[i] || !names.lacks(styles[i].head):
		case fits(styles[i]):
			chosen[i] = true
			names.add(b)
		case !styles[i].plain:
			s.doubted = append(s.doubted, b)
		}
		if chosen[i] {
			s.blocks = append(s.blocks, b)
		}
	}
	return s
}

// carefulTags is how many tagged blocks show that an author tags them all.
const carefulTags = 10

// prevailingStyle returns the style of most blocks; a tagged one outweighs all the others.
func prevailingStyle(styles []blockStyle, tagged []bool) blockStyle {
	weight, ended, best := map[string]int{}, map[string]int{}, ""
	for i, style := range styles {
		if style.head == "" || style.plain && !tagged[i] {
			continue
		}
		w := 1
		if tagged[i] {
			w = len(styles)
		}
		if weight[style.sign] += w; style.ended {
			ended[style.sign] += w
		}
		if weight[style.sign] > weight[best] {
			best = style.sign
		}
	}
	return blockStyle{sign: best, ended: 2*ended[best] > weight[best]}
}

// nameUses holds the names in some blocks, and tells whether each is defined there.
type nameUses map[string]bool

func (n nameUses) add(b block) {
	text := blockRemarks().ReplaceAllString(b.text, "")
	for _, word := range blockWord().FindAllString(text, -1) {
		if name := headToken(excerpt{text: word}).text; !n[name] {
			n[name] = false
		}
	}
	for line := range strings.Lines(text) {
		if m := blockHead().FindStringSubmatch(line); m != nil {
			n[headToken(excerpt{text: m[1]}).text] = true
		}
	}
}

func (n nameUses) lacks(name string) bool {
	defined, used := n[name]
	return used && !defined
}

// readDocument reads the grammar blocks of a document. If it has none, the
// rules may stand in its running text.
func (r *reader) readDocument(x excerpt, blocksOf func(excerpt) []block, textOf func(excerpt) excerpt) {
	blocks := blocksOf(x)
	chosen := grammarBlocks(blocks)
	if len(chosen.blocks) == 0 {
		if i := slices.IndexFunc(blocks, func(b block) bool { return b.tag == "yaml" && yamlRules().MatchString(b.text) }); i >= 0 {
			r.readYAML(blocks[i].excerpt)
			return
		}
		if plain := textOf(x); hasArrowRules(plain.text) {
			r.readLines(plain)
		}
		return
	}
	var all splicer
	for i, b := range chosen.blocks {
		all.copy(b.excerpt)
		gap := "\n\n"
		if i+1 < len(chosen.blocks) && chosen.blocks[i+1].continues {
			gap = " "
		}
		all.put(gap, b.span(max(0, len(b.text)-1), 0))
	}
	rules := all.excerpt()
	r.lenient = true
	r.read(detectRules(rules.text, chosen.hint), rules)
	r.lenient, r.info.Title = false, ""
	if len(r.rules) == 0 && len(r.diagnostics) > 0 {
		first := r.diagnostics[0]
		r.fail(first.Span(), first.Code, "%s", strings.TrimSuffix(first.Message, leftOut))
	}
	for _, b := range chosen.doubted {
		r.note(b.span(0, 0), "block", "this block is left out, since it is not written like the other rules; to have it read, tag it as grammar")
	}
	r.dropRepeats(chosen.blocks)
}

// dropRepeats handles documents that give a rule twice. A block that repeats
// most of the other blocks' rules is a summary, and its version counts.
func (r *reader) dropRepeats(blocks []block) {
	blockOf := func(d rule) int {
		return sort.Search(len(blocks), func(i int) bool { return blocks[i].offset(0) > d.head.span.Start }) - 1
	}
	names := map[int]map[string]bool{}
	summary := -1
	for _, d := range r.rules {
		b := blockOf(d)
		if names[b] == nil {
			names[b] = map[string]bool{}
		}
		if names[b][d.head.text] = true; len(names[b]) > len(names[summary]) {
			summary = b
		}
	}
	others, repeated := map[string]bool{}, 0
	for _, d := range r.rules {
		if blockOf(d) != summary && !others[d.head.text] {
			if others[d.head.text] = true; names[summary][d.head.text] {
				repeated++
			}
		}
	}
	if repeated >= 3 && 2*repeated > len(others) {
		r.note(blocks[summary].span(0, 0), "summary", "this block repeats %d rules of the document; where they differ, its version counts", repeated)
		first := r.rules[0].head.text
		r.rules = slices.DeleteFunc(r.rules, func(d rule) bool { return blockOf(d) != summary && names[summary][d.head.text] })
		slices.SortStableFunc(r.rules, func(a, b rule) int {
			return rank(a, first, blockOf(a) == summary) - rank(b, first, blockOf(b) == summary)
		})
	}
	seen := map[[2]string]int{} // the block that an alternative first stood in
	kept := r.rules[:0]
	for _, d := range r.rules {
		fresh := slices.DeleteFunc(slices.Clone(d.body.Alternatives()), func(e *grammar.Expr) bool {
			key := [2]string{d.head.text, e.Key()}
			if _, again := seen[key]; !again {
				seen[key] = blockOf(d)
			}
			return seen[key] != blockOf(d)
		})
		if len(fresh) > 0 {
			kept = append(kept, rule{d.head, grammar.Choice(fresh...)})
		}
	}
	r.rules = kept
}

// rank keeps the document's first rule first, and puts the summary's rules next.
func rank(d rule, first string, inSummary bool) int {
	switch {
	case d.head.text == first:
		return 0
	case inSummary:
		return 1
	}
	return 2
}
