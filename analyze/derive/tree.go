package derive

import "lookahead/analyze/grammar"

// A Tree is a parse tree over the user's rules: groups and loops leave no node.
type Tree struct {
	Rule     *grammar.Rule    // nil at a leaf
	Token    grammar.Terminal // of a leaf
	Children []*Tree          // none where the rule derives ε directly
	At       int              // the number of tokens to the left of the tree
	// Choices holds the indices of the derivation's choices that were taken in
	// this node's own right side.
	Choices []int
	// Round is the loop that began a new round just before this node, if any.
	Round *grammar.Node
}

// Tree returns the parse tree of a valid derivation.
func (d Derivation) Tree() *Tree {
	type open struct {
		tree  *Tree
		round *grammar.Node
		depth int // the tree ends when the sentential form has fewer parts to the right
	}
	root := &Tree{Rule: d.Start}
	path := []open{{tree: root}}
	_, _ = d.Replay(func(s Step) {
		for len(s.Rest) < path[len(path)-1].depth {
			path = path[:len(path)-1]
		}
		top := &path[len(path)-1]
		parent := top.tree
		if s.Node.Op.IsLoop() && s.Branch < 1 && top.round == nil {
			top.round = s.Node
		}
		switch n := s.Node; {
		case s.Branch >= 0:
			parent.Choices = append(parent.Choices, s.Choices)
		case n.Op.IsSymbol():
			child := &Tree{Rule: n.Callee, Token: n.Term, At: s.Tokens, Round: top.round}
			parent.Children, top.round = append(parent.Children, child), nil
			if n.Op == grammar.Nonterm {
				path = append(path, open{tree: child, depth: len(s.Rest)})
			}
		}
	})
	return root
}

// Walk calls enter before the children of each node and leave after them.
// Either may be nil. It does not recurse, so a tree may have any depth.
func (t *Tree) Walk(enter, leave func(*Tree)) {
	type visit struct {
		tree *Tree
		next int
	}
	for path := []visit{{t, 0}}; len(path) > 0; {
		top := &path[len(path)-1]
		if top.next == 0 && enter != nil {
			enter(top.tree)
		}
		if top.next++; top.next <= len(top.tree.Children) {
			path = append(path, visit{top.tree.Children[top.next-1], 0})
			continue
		}
		if leave != nil {
			leave(top.tree)
		}
		path = path[:len(path)-1]
	}
}

// Size returns the number of nodes.
func (t *Tree) Size() int {
	size := 0
	t.Walk(func(*Tree) { size++ }, nil)
	return size
}

// Equal reports whether two trees have the same shape and labels.
func (t *Tree) Equal(u *Tree) bool {
	for todo := [][2]*Tree{{t, u}}; len(todo) > 0; {
		a, b := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		if a.Rule != b.Rule || a.Token != b.Token || len(a.Children) != len(b.Children) {
			return false
		}
		for i := range a.Children {
			todo = append(todo, [2]*Tree{a.Children[i], b.Children[i]})
		}
	}
	return true
}
