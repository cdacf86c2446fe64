package parse

import (
	"slices"

	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/ll"
	"lookahead/analyze/sets"
)

// A configuration is all that a top-down parser has to go back to.
type configuration struct {
	Place
	at      int
	choices int
	rounds  *round // the loop rounds begun since the last token
}

type round struct {
	loop   *grammar.Node
	call   *Call
	before *round
}

// idle reports whether a round of this loop has ended without reading a token.
func (c configuration) idle(loop *grammar.Node) bool {
	for r := c.rounds; r != nil; r = r.before {
		if r.loop == loop && r.call == c.Call {
			return true
		}
	}
	return false
}

// A topDown parser expands the leftmost part. What it does at a decision is up to its user.
type topDown struct {
	*walker
	*Result
	configuration
	taken []int
}

func newTopDown(w *walker, start *grammar.Rule, input derive.Word, opts Options) *topDown {
	return &topDown{w, &Result{Input: input, Start: start, trace: opts.Trace}, configuration{Place: Place{Point: Outset}}, []int{}}
}

// stepsPerToken bounds a deterministic parser on a grammar in which even ε has
// an astronomically long derivation.
const stepsPerToken = 200

// allowance returns the steps that a derivation may take to read some tokens.
func allowance(tokens int) int { return 4*derive.MaxSteps + stepsPerToken*tokens }

func (p *topDown) exhausted() bool { return p.Total > allowance(p.at) }

func (p *topDown) next() grammar.Terminal { return p.token(p.g, p.at) }

func (p *topDown) step(a Action) Step { return Step{Action: a, At: p.at, Place: p.Place} }

// A task is what is due: a terminal to match, a decision to take, or a rule to
// enter, whose own choice is then the decision. All are nil when a rule or the
// whole parse ends.
type task struct {
	symbol   *grammar.Node
	rule     *grammar.Rule
	decision *grammar.Node
	from     Place // where the decision's branches begin
}

func (p *topDown) due() task {
	t := task{from: p.Place}
	switch p.Point {
	case Outset:
		t.rule = p.Start
	case Finish:
		return t
	default:
		var n *grammar.Node
		if p.Point, n = p.settle(p.Point); n == nil || n.Op.IsDecision() {
			t.decision = n
			return t
		}
		if t.symbol, t.rule = n, n.Callee; n.Op == grammar.Term {
			return t
		}
	}
	t.from, t.decision = p.enter(t.rule, t.symbol, p.Call), t.rule.Root
	return t
}

// branches returns how many ways on a task has.
func (t task) branches() int {
	if t.rule != nil && t.decision.Op != grammar.Alt {
		return 1
	}
	return t.decision.Branches()
}

// take carries out a task that has a decision.
func (p *topDown) take(t task, branch int, settled bool) {
	s := p.step(Choose)
	if s.Node, s.Branch, s.Rule, s.Settled = t.decision, branch, t.rule, settled; t.rule != nil {
		s.Action = Expand
	}
	p.record(s)
	if p.Place = t.from; t.branches() == 1 {
		return
	}
	p.taken, p.choices, p.Point = append(p.taken[:p.choices], branch), p.choices+1, grammar.Branch(t.decision, branch)
	if t.rule != nil {
		chosen := *p.Call
		chosen.Alternative, p.Call = t.decision.Sub[branch], &chosen
	}
	if t.decision.Op.IsLoop() && branch == 0 {
		p.rounds = &round{t.decision, p.Call, p.rounds}
	}
}

// proceed carries out a task that has no decision, and reports whether the input allows it.
func (p *topDown) proceed(t task) bool {
	switch {
	case t.symbol != nil && t.symbol.Term != p.next(), p.Point == Finish && p.at < len(p.Input):
		return false
	case t.symbol != nil:
		p.record(p.step(Match))
		p.Point, p.at, p.rounds = grammar.After(t.symbol), p.at+1, nil
	case p.Point == Finish:
		if p.record(p.step(Accept)); p.Accepted() {
			p.Derivations = []derive.Derivation{{Start: p.Start, Choices: p.taken[:p.choices]}}
		}
		p.at++
	default:
		p.record(p.step(Return))
		p.Place = p.Call.Return()
	}
	return true
}

func (p *topDown) finished() bool { return p.at > len(p.Input) }

type predictive struct {
	*topDown
	recover   bool
	conflicts map[*grammar.Node]*ll.Decision
	rows      []map[grammar.Terminal][]int // by node
	history   []configuration              // after each of the last k tokens, by position modulo k
	matched   Place                        // after the last token
	quiet     bool                         // no token has matched since the last error
}

// Predictive parses by the LL(1) table and, where that has a conflict, by as
// many more tokens as the decision needs, in its actual context. A decision
// that no k settles takes its first branch. The sets must be Useful, and the
// grammar not left recursive.
func Predictive(useful *sets.Sets, lookahead *ll.Result, input derive.Word, opts Options) (*Result, error) {
	conflicts, k := map[*grammar.Node]*ll.Decision{}, 1
	for _, d := range lookahead.Decisions {
		if conflicts[d.Node] = d; d.Verdict == ll.Finite {
			k = max(k, d.K)
		}
	}
	w, rows := newWalker(useful), make([]map[grammar.Terminal][]int, len(useful.G.Nodes))
	return fromEachStart(useful, input, func(_ int, start *grammar.Rule) (*Result, error) {
		p := &predictive{newTopDown(w, start, input, opts), opts.Recover, conflicts, rows, make([]configuration, k), w.enter(start, nil, nil), false}
		p.restart(configuration{Place: p.matched})
		return p.Result, p.run()
	})
}

func (p *predictive) restart(c configuration) {
	for i := range p.history {
		p.history[i] = c
	}
}

func (p *predictive) run() error {
	for !p.finished() {
		if p.exhausted() {
			return ErrLimit
		}
		t, ok := p.due(), false
		if t.decision != nil {
			var branch int
			var settled bool
			if branch, settled, ok = p.predict(t); ok {
				p.take(t, branch, settled)
			}
		} else if ok = p.proceed(t); ok && t.symbol != nil {
			if p.history[p.at%len(p.history)] = p.configuration; p.quiet {
				p.restart(p.configuration)
			}
			p.matched, p.quiet = p.Place, false
		}
		if !ok && !p.fail(t) {
			break
		}
	}
	return nil
}

func (p *predictive) predict(t task) (branch int, settled, ok bool) {
	n := t.decision
	if t.branches() == 1 {
		return 0, false, p.sets.First(n).Has(p.next()) || p.sets.Eps(n) && p.sets.Follow(n).Has(p.next())
	}
	if p.rows[n.ID] == nil {
		p.rows[n.ID] = p.sets.Row(n)
	}
	candidates := p.rows[n.ID][p.next()]
	switch {
	case len(candidates) == 0:
		return 0, false, false
	case n.Op.IsLoop() && (p.idle(n) || !p.sets.First(n).Has(p.next())):
		return 1, len(candidates) > 1, true
	case len(candidates) == 1:
		return candidates[0], false, true
	}
	// The branch that fits most of the lookahead is the right one or, if none
	// fits it all, the one that finds the error at its true place.
	k := 1
	if d := p.conflicts[n]; d.Verdict == ll.Finite {
		k = d.K
	}
	most := -1
	for _, b := range candidates {
		fits := 0
		for places := []Place{{grammar.Branch(n, b), t.from.Call}}; fits < k; fits++ {
			if places = p.advance(places, p.token(p.g, p.at+fits)); len(places) == 0 {
				break
			}
		}
		if fits == k && most == k {
			return branch, true, true
		}
		if fits > most {
			branch, most = b, fits
		}
	}
	return branch, false, true
}

// expected runs all the branches from before any decision could see the current token.
func (p *predictive) expected() sets.Set {
	from := p.history[(p.at+1)%len(p.history)]
	places := []Place{from.Place}
	for at := from.at; at < p.at; at++ {
		places = p.advance(places, p.Input[at])
	}
	var expected sets.Set
	for _, place := range places {
		expected.AddAll(p.ahead(place))
	}
	return expected
}

// fail reports an error, and whether the parser goes on. Panic mode skips to a
// token that the due part can begin with or that something after it can, and
// in the second case gives the part up.
func (p *predictive) fail(t task) bool {
	if !p.quiet {
		p.record(p.step(Fail))
		p.Errors, p.quiet = append(p.Errors, Error{At: p.at, Expected: p.expected()}), true
	}
	if !p.recover {
		return false
	}
	part, after := t.decision, Place{Point: Finish}
	if t.symbol != nil {
		part = t.symbol
	}
	var first sets.Set
	skip := func() {
		p.record(p.step(Skip))
		p.Errors[len(p.Errors)-1].Skipped++
		p.at, p.rounds = p.at+1, nil
	}
	switch {
	case part == nil: // the start symbol has ended too soon: take it up again where the last token left it
		skip()
		p.Place = p.matched
		first = p.ahead(p.Place)
	case p.Call != nil:
		after = Place{grammar.After(part), p.Call}
		fallthrough
	default:
		first = p.sets.First(part)
	}
	for sync := p.sync(after); !first.Has(p.next()) && !sync.Has(p.next()); {
		skip()
	}
	if part != nil && !first.Has(p.next()) {
		s := p.step(Abandon)
		s.Node = part
		p.record(s)
		p.Place = after
	}
	return true
}

// maxBacktrackSteps bounds a parser whose time can be exponential.
const maxBacktrackSteps = 2_000_000

// Backtrack tries the branches of each decision in order, and goes back to the
// last one with a branch left whenever it fails. The sets must be Useful, and
// the grammar not left recursive.
func Backtrack(useful *sets.Sets, input derive.Word, opts Options) (*Result, error) {
	w := newWalker(useful)
	return fromEachStart(useful, input, func(_ int, start *grammar.Rule) (*Result, error) {
		type choicePoint struct {
			configuration
			task
			left []int
		}
		p := newTopDown(w, start, input, opts)
		var open []choicePoint
		var furthest Error
		for !p.finished() {
			if p.Total > maxBacktrackSteps {
				return nil, ErrLimit
			}
			t := p.due()
			switch {
			case t.decision != nil:
				c := choicePoint{configuration: p.configuration, task: t}
				for b := range t.branches() {
					if t.branches() == 1 || w.live(t.decision, b) && (b > 0 || !p.idle(t.decision)) {
						c.left = append(c.left, b)
					}
				}
				open = append(open, c)
			case p.proceed(t):
				continue
			default:
				if p.record(p.step(Fail)); p.at > furthest.At {
					furthest = Error{At: p.at}
				}
				if p.at == furthest.At {
					furthest.Expected.AddAll(w.ahead(p.Place))
				}
				if len(open) == 0 {
					p.Errors = []Error{furthest}
					return p.Result, nil
				}
				p.configuration = open[len(open)-1].configuration
				p.record(p.step(Retreat))
			}
			c := &open[len(open)-1]
			p.take(c.task, c.left[0], false)
			if c.left = c.left[1:]; len(c.left) == 0 {
				open = slices.Delete(open, len(open)-1, len(open))
			}
		}
		return p.Result, nil
	})
}
