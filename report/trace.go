package report

import (
	"fmt"
	"slices"

	"lookahead/analyze"
	"lookahead/analyze/derive"
	"lookahead/analyze/grammar"
	"lookahead/analyze/lr"
	"lookahead/analyze/parse"
	"lookahead/report/doc"
)

// A TraceRow is one step of a parse, as one method shows it.
type TraceRow struct {
	Stack   []doc.Text // in the order in which it is written
	At      int        // the tokens read
	Action  doc.Text
	Handle  int // bottom-up: how many of the stack's last symbols are reduced
	Settled bool
}

// deepestStack is how many elements of a stack are written.
const deepestStack = 200

// Trace words the recorded steps of a parse.
func (s Speller) Trace(run analyze.Run, limit int) []TraceRow {
	var rows []TraceRow
	if run.Method == analyze.Regular && run.Accepted() {
		forms, _ := run.Derivations[0].NarrowForms(limit, deepestStack)
		for _, form := range forms {
			rows = append(rows, TraceRow{Stack: s.parts(form.Rest), At: len(form.Done), Action: doc.T(doc.M("⇒ "), s.form(form))})
		}
		return rows
	}
	var numbers []int
	if run.Method.BottomUp() {
		numbers, _ = StateNumbers(run.Table)
	}
	for _, step := range run.Steps {
		var row TraceRow
		switch {
		case run.Method.BottomUp():
			row = s.LR(run.Table.BNF).bottomUp(run, step, numbers)
		case step.Action == parse.Return && run.Method != analyze.Items && run.Method != analyze.Descent:
			continue
		default:
			row = TraceRow{Stack: s.topDownStack(run, step.Place), Action: s.topDownAction(run, step)}
		}
		if row.At, row.Settled = step.At, step.Settled; step.Settled {
			row.Action = doc.T(row.Action, " (conflict: took the first)")
		}
		rows = append(rows, row)
	}
	return rows
}

func (s Speller) parts(parts []derive.Part) []doc.Text {
	var texts []doc.Text
	for _, part := range parts[:min(len(parts), deepestStack)] {
		text := doc.T(s.Terminal(part.Node.Term))
		if part.Node.Op != grammar.Term {
			text = window(s.excerpt(nil, part.Node, grammar.Seq, nil), 0, 0, 24)
		}
		if part.Again && text[len(text)-1].Text == "+" {
			text[len(text)-1] = doc.M("*")
		}
		texts = append(texts, text)
	}
	return texts
}

// itemAt writes the item of a call whose dot is at a point.
func (s Speller) itemAt(call *parse.Call, p grammar.Point) doc.Text {
	rest := parse.Next(s.G, p, 1)
	if len(rest) > 0 {
		return doc.T(doc.M("["), s.Item(rest[0].Node), doc.M("]"))
	}
	words := []doc.Text{{dot}}
	if n := call.Alternative; n.Op == grammar.Seq && len(n.Sub) > reach {
		words = nil
		for _, sub := range n.Sub[len(n.Sub)-reach:] {
			words = s.pieces(words, sub, n.Op, nil)
		}
		words = append(words, doc.Text{dot})
	} else if n.Op != grammar.Eps {
		words = append(s.pieces(nil, n, grammar.Eps, nil), words...)
	}
	return doc.T(doc.M("["), s.Rule(call.Rule), arrow, window(words, len(words), 12, 0), doc.M("]"))
}

func (s Speller) topDownStack(run analyze.Run, at parse.Place) []doc.Text {
	var stack []doc.Text
	start := s.Rule(run.Start)
	if run.Method == analyze.Items || run.Method == analyze.Descent {
		for call, p := at.Call, at.Point; call != nil && len(stack) < deepestStack; call = call.Caller {
			if stack = append(stack, doc.T(s.Rule(call.Rule))); run.Method == analyze.Items {
				stack[len(stack)-1] = s.itemAt(call, p)
			}
			if call.Site != nil {
				p = grammar.Before(call.Site)
			}
		}
		if run.Method == analyze.Items {
			item := doc.T(dot, blank, start)
			if at.Point == parse.Finish {
				item = doc.T(start, blank, dot)
			}
			stack = append(stack, doc.T(doc.M("["+start.Text+"′"), arrow, item, doc.M("]")))
		}
		slices.Reverse(stack)
		return stack
	}
	if at.Point == parse.Outset {
		stack = append(stack, doc.T(start))
	}
	for depth := 0; at.Call != nil; at, depth = at.Call.Return(), depth+1 {
		if stack = append(stack, s.parts(parse.Next(s.G, at.Point, deepestStack))...); len(stack) >= deepestStack || depth > 50*deepestStack {
			return append(stack, doc.Text{elided})
		}
	}
	return append(stack, doc.T(s.Terminal(s.G.End())))
}

func (s Speller) commonAction(run analyze.Run, step parse.Step) doc.Text {
	switch {
	case step.Action == parse.Skip:
		return doc.T("skip ", s.Terminal(run.Input[step.At]))
	case step.Action == parse.Accept && run.Accepted():
		return doc.T("accept")
	case step.Action == parse.Accept:
		return doc.T("stop, after ", Count(len(run.Errors), "error"))
	case run.Method == analyze.Backtrack:
		return doc.T("fail")
	}
	return doc.T("error")
}

func (s Speller) topDownAction(run analyze.Run, step parse.Step) doc.Text {
	items, descent := run.Method == analyze.Items, run.Method == analyze.Descent
	switch step.Action {
	case parse.Expand:
		production := s.Production(step.Node)
		if step.Node.Op == grammar.Alt {
			production = s.Branch(step.Node, step.Branch)
		}
		switch {
		case items:
			return doc.T("expand ", production)
		case descent:
			return doc.T("call ", s.Rule(step.Rule), ", by ", production)
		}
		return production
	case parse.Choose:
		if step.Node.Op == grammar.Alt {
			return doc.T("choose ", s.Branch(step.Node, step.Branch))
		}
		return s.Branch(step.Node, step.Branch)
	case parse.Match:
		return doc.T(map[bool]string{true: "shift ", false: "match "}[items], s.Terminal(run.Input[step.At]))
	case parse.Return:
		return doc.T(map[bool]string{true: "reduce to ", false: "return from "}[items], s.Rule(step.Place.Call.Rule))
	case parse.Abandon:
		if step.Place.Call == nil {
			return doc.T("give up ", s.Rule(run.Start))
		}
		return doc.T("give up ", s.Part(step.Node))
	case parse.Retreat:
		return doc.T("back to this choice")
	}
	return s.commonAction(run, step)
}

func (s LRSpeller) bottomUp(run analyze.Run, step parse.Step, numbers []int) TraceRow {
	var row TraceRow
	for top := step.Stack; top != nil && len(row.Stack) < deepestStack; top = top.Below {
		if run.Method == analyze.LR {
			row.Stack = append(row.Stack, doc.T(doc.M(fmt.Sprint(numbers[top.State]))))
		}
		if top.Below != nil {
			row.Stack = append(row.Stack, doc.T(s.Symbol(top.Symbol)))
		}
	}
	slices.Reverse(row.Stack)
	switch step.Action {
	case parse.Match:
		if row.Action = doc.T("shift ", s.Terminal(run.Input[step.At])); run.Method == analyze.LR {
			row.Action = doc.T(row.Action, ", go to ", numbers[run.Table.Goto(step.Stack.State, lr.Symbol(run.Input[step.At]))])
		}
	case parse.Reduce:
		p, below := s.Productions[step.Branch], step.Stack
		if row.Action, row.Handle = s.Action(int32(step.Branch)), len(p.Right); run.Method == analyze.LR {
			for range p.Right {
				below = below.Below
			}
			row.Action, row.Handle = doc.T(row.Action, ", go to ", numbers[run.Table.Goto(below.State, p.Left)]), 2*len(p.Right)
		}
	case parse.Abandon:
		row.Action = doc.T("take the top for ", s.Symbol(lr.Symbol(step.Branch)))
	default:
		row.Action = s.commonAction(run, step)
	}
	return row
}

// traceTable sets a trace. The handle of a reduction is marked, and has a column of its own for shift-reduce.
func (s Speller) traceTable(run analyze.Run, rows []TraceRow) doc.Table {
	const shown = 14
	title := map[analyze.Method]string{
		analyze.Items: "Stack of items (top right)", analyze.Descent: "Active procedures", analyze.ShiftReduce: "Left part", analyze.LR: "Stack of states",
	}[run.Method]
	if title == "" {
		title = "Stack (top left)"
	}
	table := doc.Table{Head: doc.Cells("Step", title, "Input", "Action"), Steps: true}
	if run.Method == analyze.ShiftReduce {
		table.Head = slices.Insert(table.Head, 3, doc.T("Handle"))
	}
	for i, row := range rows {
		words := slices.Clone(row.Stack)
		handle := words[max(0, len(words)-row.Handle):]
		plain := window(handle, 0, 0, shown)
		for j := range handle {
			handle[j] = handle[j].Bold()
		}
		stack := window(words, len(words), 2*shown, 0)
		switch {
		case title == "Stack (top left)":
			stack = window(words, 0, 0, 2*shown)
		case run.Method == analyze.Items:
			stack = window(words, len(words), 3, 0)
		}
		rest := run.Input[row.At:min(len(run.Input), row.At+shown+2)]
		input := window(s.tokens(append(slices.Clone(rest), s.G.End())), 0, 0, shown)
		if table.Row(i+1, stack, input, row.Action); run.Method == analyze.ShiftReduce {
			table.Rows[i] = slices.Insert(table.Rows[i], 3, plain)
		}
	}
	return table
}

// rightmost lists the rightmost derivation that the moves of a bottom-up parse reverse.
func (s LRSpeller) rightmost(moves []int32, limit int) doc.Listing {
	var listing doc.Listing
	left, right := []lr.Symbol{s.Productions[moves[len(moves)-1]].Left}, []lr.Symbol(nil) // right is reversed
	name := s.Symbol(left[0])
	for _, move := range slices.Backward(moves) {
		top := left[len(left)-1]
		if left = left[:len(left)-1]; move == lr.Shift {
			right = append(right, top)
			continue
		}
		left = append(left, s.Productions[move].Right...)
		var words []doc.Text
		for _, symbol := range left[max(0, len(left)-longestWord):] {
			words = append(words, doc.Text{s.Symbol(symbol)})
		}
		at := len(words)
		for _, symbol := range slices.Backward(right[max(0, len(right)-longestWord):]) {
			words = append(words, doc.Text{s.Symbol(symbol)})
		}
		if len(words) == 0 {
			words = []doc.Text{{epsilon}}
		}
		if len(listing.Lines) == limit {
			listing.Lines = append(listing.Lines, doc.T(name, doc.M(" ⇒ …")))
			break
		}
		listing.Lines = append(listing.Lines, doc.T(name, doc.M(" ⇒ "), window(words, at, longestWord/2, longestWord/2)))
		name = doc.M(fmt.Sprintf("%*s", len([]rune(name.Text)), ""))
	}
	return listing
}
