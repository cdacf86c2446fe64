package report

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
	"lookahead/report/doc"
)

// maxRailParts is the size of the largest rule that is drawn as a railroad.
const maxRailParts = 1200

func railName(r *grammar.Rule) string {
	name := strings.Map(func(c rune) rune {
		if c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' {
			return c
		}
		return -1
	}, r.Name)
	return strings.TrimSuffix(fmt.Sprint("rule-", r.Index+1, "-", name[:min(len(name), 40)]), "-")
}

// chosenRules returns the rules that the options name, or else all.
func (w *writer) chosenRules() []*grammar.Rule {
	if w.opts.Rules != nil {
		return w.opts.Rules
	}
	return w.G.Rules
}

func (w *writer) railroads() {
	rules := w.chosenRules()
	shown := rules[:w.limit(len(rules), 300)]
	if slices.ContainsFunc(ll.Conflicts(w.f.Useful()), func(n *grammar.Node) bool { return slices.Contains(shown, n.Rule) }) {
		w.Say("A thick line marks a branch that clashes with another on one token of lookahead.")
	}
	mark := len(w.Blocks)
	for _, r := range shown {
		var users []*grammar.Rule
		for _, site := range r.Sites {
			users = append(users, site.Rule)
		}
		caption := doc.T(w.Rule(r), " is used by no rule.")
		switch users = slices.Compact(users); {
		case users != nil:
			caption = doc.T(w.Rule(r), " is used by ", w.RuleList(users, 40), ".")
		case w.G.IsStart(r):
			caption = doc.T(w.Rule(r), " is the start symbol.")
		}
		if len(w.G.Below(r.Root)) > maxRailParts || w.opts.Pictures == TreesOnly {
			w.Add(doc.Listing{Lines: w.Rules([]*grammar.Rule{r}).Lines}, doc.Paragraph(caption))
			continue
		}
		w.Add(doc.Figure{Name: railName(r), Caption: caption, Picture: doc.Railroad{Name: w.Rule(r).Text, Track: w.track(r.Root)}})
	}
	if len(shown) > largeGrammar {
		w.Blocks = append(w.Blocks[:mark], doc.Details{Summary: doc.T(Count(len(shown), "diagram")), Blocks: slices.Clone(w.Blocks[mark:])})
	}
	w.leftOut(len(rules)-len(shown), "rule")
}

func (w *writer) track(n *grammar.Node) doc.Track {
	useful := w.f.Useful()
	var contested sets.Set
	if n.Op.IsDecision() && useful.Reached(n) {
		contested = useful.Contested(n)
	}
	branch := func(b int, t doc.Track) doc.Track {
		t.Clashes = contested != nil && useful.FiFo(n, b).Meets(contested)
		return t
	}
	switch n.Op {
	case grammar.Eps:
		return doc.Track{}
	case grammar.Term:
		return doc.Track{Kind: doc.TokenTrack, Label: w.Terminal(n.Term).Text}
	case grammar.Nonterm:
		return doc.Track{Kind: doc.RuleTrack, Label: w.Rule(n.Callee).Text, Link: railName(n.Callee)}
	case grammar.Seq:
		return w.line(n.Sub)
	case grammar.Alt:
		choice := doc.Track{Kind: doc.ChoiceTrack}
		for b, sub := range n.Sub {
			choice.Parts = append(choice.Parts, branch(b, w.track(sub)))
		}
		return choice
	case grammar.Opt:
		return doc.Track{Kind: doc.ChoiceTrack, Parts: []doc.Track{branch(1, doc.Track{}), branch(0, w.track(n.Sub[0]))}}
	}
	loop := doc.Track{Kind: doc.LoopTrack, Parts: []doc.Track{w.track(n.Sub[0]), branch(0, doc.Track{})}}
	if n.Op == grammar.Plus {
		return loop
	}
	return doc.Track{Kind: doc.ChoiceTrack, Parts: []doc.Track{branch(1, doc.Track{}), branch(0, loop)}}
}

// line draws a sequence. A list  x (sep x)*  becomes one loop with sep on its way back.
func (w *writer) line(parts []*grammar.Node) doc.Track {
	var line doc.Track
	folded := 0 // the parts before this index are taken
	for i, n := range parts {
		line.Parts = append(line.Parts, w.track(n))
		if n.Op != grammar.Star {
			continue
		}
		round := n.Sub[0].Factors()
		item := len(round) - 1
		same := func(a, b *grammar.Node) bool { return a.Expr.Key() == b.Expr.Key() }
		if item < 1 || i-item < folded || !slices.EqualFunc(parts[i-item:i], round[1:], same) ||
			slices.ContainsFunc(round[0].Alternatives(), func(n *grammar.Node) bool { return !n.Op.IsSymbol() }) {
			continue
		}
		separator := w.track(round[0])
		separator.Clashes = line.Parts[len(line.Parts)-1].Parts[1].Clashes
		loop := doc.Track{Kind: doc.LoopTrack, Parts: []doc.Track{w.line(round[1:]), separator}}
		line.Parts, folded = append(line.Parts[:len(line.Parts)-item-1], loop), i+1
	}
	return line
}
