package report

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/ll"
	"lookahead/report/doc"
)

// A layout cannot be cancelled, so pictures are capped before they are drawn.
const (
	maxTreeNodes  = 300
	maxGraphNodes = 60
	maxGraphArcs  = 180
	maxFigures    = 40
	maxFullFigure = 400 // with Options.Full
)

func (w *writer) figure(name string, picture doc.Picture, caption ...any) {
	if _, trees := picture.(doc.Trees); !trees && w.opts.Pictures == TreesOnly {
		return
	}
	if w.figures++; w.figures > maxFullFigure || w.limit(w.figures, maxFigures) < w.figures {
		w.undrawn++
		return
	}
	w.Add(doc.Figure{Name: name, Caption: doc.T(caption...), Picture: picture})
}

// Tree turns a parse tree into a picture. mark, if not nil, picks the nodes
// that stand out. In a large tree, a long chain of nodes with one child each
// is drawn by its two ends.
func (s Speller) Tree(root *derive.Tree, mark func(*derive.Tree) bool) doc.Tree {
	const largeTree, longChain = 40, 4
	var tree doc.Tree
	marked := func(t *derive.Tree) bool { return mark != nil && mark(t) }
	link := func(t *derive.Tree) bool { return len(t.Children) == 1 && t.Children[0].Rule != nil && !marked(t) }
	shorten := root.Size() > largeTree
	parents, skipped := []int{-1}, map[*derive.Tree]string{}
	root.Walk(func(t *derive.Tree) {
		parent := parents[len(parents)-1]
		label, gone := skipped[t]
		switch {
		case gone && label == "":
			parents = append(parents, parent)
			return
		case gone:
			parents = append(parents, tree.Add(parent, doc.Vertex{Label: label, Role: doc.NoteRole}))
			return
		case t.Rule == nil:
			parents = append(parents, tree.Add(parent, doc.Vertex{Label: s.Terminal(t.Token).Text, Role: doc.TokenRole, Marked: marked(t)}))
			return
		}
		parents = append(parents, tree.Add(parent, doc.Vertex{Label: s.Rule(t.Rule).Text, Marked: marked(t)}))
		if len(t.Children) == 0 {
			tree.Add(parents[len(parents)-1], doc.Vertex{Label: "ε", Role: doc.NoteRole})
		}
		if !shorten || len(t.Children) != 1 {
			return
		}
		var chain []*derive.Tree
		for c := t.Children[0]; link(c); c = c.Children[0] {
			chain = append(chain, c)
		}
		if len(chain) >= longChain-1 {
			for _, c := range chain {
				skipped[c] = ""
			}
			skipped[chain[0]] = "(" + Count(len(chain), "rule") + ")"
		}
	}, func(*derive.Tree) { parents = parents[:len(parents)-1] })
	return tree
}

// vast reports whether the tree of a derivation is too large even to build and shorten.
func vast(d derive.Derivation) bool {
	const most = 200_000
	symbols := 0
	_, _ = d.Replay(func(s derive.Step) {
		if s.Node.Op.IsSymbol() {
			symbols++
		}
	})
	return symbols > most
}

// trees adds a figure of trees, or says that they are too large for one.
func (w *writer) trees(name string, trees doc.Trees, caption ...any) {
	size := 0
	for _, t := range trees {
		size += len(t.Vertices)
	}
	if size > maxTreeNodes {
		w.Say(agree(len(trees), "The tree has ", "The trees have "), Count(size, "node"), ", too many to draw.")
		return
	}
	w.figure(name, trees, caption...)
}

// forkTrees draws the two trees of a witness, with the point of choice and the
// shared lookahead marked.
func (w *writer) forkTrees(d *ll.Decision, witness ll.Witness, name, caption string) {
	if vast(witness.Derivation(0)) || vast(witness.Derivation(1)) {
		w.Say("The trees are too large to draw.")
		return
	}
	var trees doc.Trees
	for side := range 2 {
		tree := w.Tree(witness.Derivation(side).Tree(), func(t *derive.Tree) bool {
			if t.Rule == nil {
				return len(witness.Prefix) <= t.At && t.At < len(witness.Prefix)+witness.K
			}
			return slices.Contains(t.Choices, len(witness.Path))
		})
		tree.Title = shorten(w.Branch(d.Node, witness.Sides[side][0]).String(), 44)
		trees = append(trees, tree)
	}
	w.trees(name, trees, caption, " The choice is made in the marked rule, and the marked tokens are the shared lookahead.")
}

func shorten(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}
