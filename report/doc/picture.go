package doc

// A Picture is one of the types of this package that have the method.
type Picture interface{ picture() }

// Role says what a vertex of a graph or tree stands for.
type Role uint8

// The roles.
const (
	RuleRole  Role = iota // a nonterminal, or a set of one
	TokenRole             // a terminal
	NoteRole              // ε, or something left out
	StateRole             // a state, whose label is several lines
)

// A Vertex is a labelled node of a graph or tree.
type Vertex struct {
	Label  string // lines are separated by "\n"
	Role   Role
	Marked bool // part of what the picture is about
	Hidden bool // takes its room but is not drawn, so that frames line up
}

// An Arc is an edge between two vertices, by index.
type Arc struct {
	From, To int
	Label    string
	Marked   bool
}

// A Group is a box round some vertices.
type Group struct {
	Label    string
	Vertices []int
}

// A Graph is a directed graph.
type Graph struct {
	Vertices []Vertex
	Arcs     []Arc
	Groups   []Group
	Sideways bool // flows from left to right, not downwards
}

// A Tree is an ordered tree. Its vertices are listed in preorder.
type Tree struct {
	Title    string
	Vertices []Vertex
	Parents  []int // by vertex; −1 for the root
}

// Add appends a vertex and returns its index.
func (t *Tree) Add(parent int, v Vertex) int {
	t.Vertices, t.Parents = append(t.Vertices, v), append(t.Parents, parent)
	return len(t.Vertices) - 1
}

// Trees are drawn side by side.
type Trees []Tree

// A Chart is bars side by side.
type Chart struct {
	Title string
	Bars  []Bar
}

// A Bar is one count of a Chart.
type Bar struct {
	Label string
	Value int
}

// A Railroad is the syntax diagram of a rule.
type Railroad struct {
	Name  string
	Track Track
}

// TrackKind is the shape of a Track.
type TrackKind uint8

// The kinds of track.
const (
	LineTrack   TrackKind = iota // Parts in turn; with none, a bare line
	ChoiceTrack                  // one of Parts
	LoopTrack                    // Parts[0], and again after going back through Parts[1]
	TokenTrack
	RuleTrack
)

// A Track is a part of a Railroad.
type Track struct {
	Kind    TrackKind
	Parts   []Track
	Label   string
	Link    string // the name of the figure of a RuleTrack's rule
	Clashes bool   // as a branch
}

func (Railroad) picture() {}
func (Chart) picture()    {}
func (Graph) picture()    {}
func (Trees) picture()    {}
