package analyze

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/analyze/plan"
	"lookahead/analyze/source"
)

// A Method is a way to parse and to show it.
type Method string

// The methods.
const (
	Table       Method = "table"
	Items       Method = "items"
	Descent     Method = "descent"
	Regular     Method = "regular"
	Backtrack   Method = "backtrack"
	ShiftReduce Method = "shift-reduce"
	LR          Method = "lr"
	General     Method = "general"
)

// MethodNames lists the methods.
func MethodNames() []string {
	return []string{string(Table), string(Items), string(Descent), string(Regular), string(Backtrack), string(ShiftReduce), string(LR), string(General)}
}

// BottomUp reports whether the method builds its tree from the leaves.
func (m Method) BottomUp() bool { return m == ShiftReduce || m == LR }

// A Parsing says how to parse.
type Parsing struct {
	Method  Method // the first that fits if empty
	Resolve bool   // settle conflicts by the first branch or action
	// Class is the table of a bottom-up method; LALR(1) if nil.
	Class *lr.Class
	parse.Options
}

// Check reports a method that does not exist.
func (p Parsing) Check() error {
	if p.Method != "" && !slices.Contains(MethodNames(), string(p.Method)) {
		return fmt.Errorf("unknown method %q: choose from %s", p.Method, strings.Join(MethodNames(), ", "))
	}
	return nil
}

// A Misfit is why a method cannot parse with a grammar. One cause is set.
type Misfit struct {
	Method    Method
	Instead   Method // one that fits
	Recursive *grammar.Rule
	Decision  *ll.Decision
	Table     *lr.Table // with Conflict
	Conflict  lr.Conflict
	TooLarge  bool // the LR table
	Recovery  bool // the method has no panic mode
}

func (m *Misfit) Error() string {
	return fmt.Sprintf("the method %s does not fit the grammar", m.Method)
}

// A Run is a parse with all that is needed to show it.
type Run struct {
	*parse.Result
	Method Method
	Table  *lr.Table // of a bottom-up method
	// Lost says that the input is a sentence, but settled conflicts made the parser miss it.
	Lost bool
}

func (f *Facts) tableFor(p Parsing) *lr.Table {
	class := lr.LALR1
	if p.Class != nil {
		class = *p.Class
	}
	if t := f.LR().Table(class); t != nil {
		return t.Settled()
	}
	return nil
}

func (f *Facts) misfit(p Parsing) *Misfit {
	m := &Misfit{Method: p.Method}
	switch {
	case p.Recover && (p.Method == General || p.Method == Backtrack):
		m.Recovery = true
		return m
	case p.Method == General:
		return nil
	case p.Method.BottomUp():
		if m.Table = f.tableFor(p); m.Table == nil {
			m.TooLarge = true
			return m
		}
		if conflicts := m.Table.Conflicts(); len(conflicts) > 0 && !p.Resolve {
			m.Conflict = conflicts[0]
			return m
		}
		return nil
	}
	for _, r := range f.Useful().Health().LeftRecursive {
		if m.Recursive = r; f.Useful().Reached(r.Root) {
			return m
		}
	}
	if m.Recursive = nil; p.Method == Backtrack || p.Resolve {
		return nil
	}
	for _, m.Decision = range f.LL().Decisions {
		if m.Decision.Verdict != ll.Finite {
			return m
		}
	}
	return nil
}

func (f *Facts) fitting(p Parsing) Method {
	for _, p.Method = range []Method{Table, LR} {
		if f.misfit(p) == nil {
			return p.Method
		}
	}
	return General
}

// Parse parses an input. Its error is a *Misfit or parse.ErrLimit.
func (f *Facts) Parse(input derive.Word, p Parsing) (run Run, err error) {
	if p.Method == "" {
		p.Method = f.fitting(p)
	}
	if m := f.misfit(p); m != nil {
		m.Instead = f.fitting(Parsing{Resolve: p.Resolve})
		return run, m
	}
	switch run.Method = p.Method; p.Method {
	case General:
		run.Result, err = parse.General(f.Useful(), input)
	case Backtrack:
		run.Result, err = parse.Backtrack(f.Useful(), input, p.Options)
	case ShiftReduce, LR:
		run.Table = f.tableFor(p)
		run.Result, err = parse.LR(f.Useful(), run.Table, input, p.Options)
	default:
		run.Result, err = parse.Predictive(f.Useful(), f.LL(), input, p.Options)
	}
	if err == nil && !run.Accepted() && run.Settled > 0 {
		general, limit := parse.General(f.Useful(), input)
		run.Lost = limit == nil && general.Accepted()
	}
	return run, err
}

// Plan plans a recursive-descent parser. Its error may be a *Misfit.
func (f *Facts) Plan(opts plan.Options, resolve bool) (*plan.Plan, error) {
	if m := f.misfit(Parsing{Method: Descent, Resolve: resolve}); m != nil {
		m.Instead = General
		return nil, m
	}
	if start := f.G.Starts[0]; !f.Sets().Productive(start.Root) {
		return nil, f.G.File.At(start.Span, source.Error, "unproductive", "%s derives nothing, so there is nothing to parse", start.Name)
	}
	return plan.Lower(f.Useful(), f.LL(), opts)
}
