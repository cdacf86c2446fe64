package report

import (
	"errors"

	"lookahead/analyze"
	"lookahead/report/doc"
)

func (w *writer) sentences() {
	shortest, complete := w.f.ShortestSentences(w.limit(200, 20))
	w.heading("The shortest sentences")
	var items []doc.Text
	for _, word := range shortest {
		items = append(items, w.Word(word))
	}
	switch {
	case noSentence(w.f):
		w.Say("The language is empty.")
		return
	case items == nil:
		w.Say("They are too long or too many to list.")
	case complete:
		w.Say("These are all its sentences.")
		fallthrough
	default:
		w.Add(doc.List{Items: items})
	}
	cover, missing := w.f.Shortest().Cover(w.limit(10000, 200))
	if items = nil; len(cover) == 0 {
		return
	}
	w.heading("Sentences that take every branch")
	for _, d := range cover {
		items = append(items, w.Word(d.Sentence()))
	}
	w.Add(doc.List{Items: items})
	if missing > 0 {
		w.Say(Count(missing, "branch"), agree(missing, " is", " are"), " not taken, since the list or a sentence would be too long; ", doc.C("--full"), " lists more.")
	}
}

func (w *writer) parser() {
	p, err := w.f.Plan(w.opts.Parser, w.opts.Parsing.Resolve)
	if misfit, ok := errors.AsType[*analyze.Misfit](err); ok {
		w.Say("There is no recursive-descent parser, since ", Misfit(w.f, misfit).Message, ".")
		return
	}
	if err != nil {
		w.Say("There is no recursive-descent parser: ", err, ".")
		return
	}
	language := w.opts.Language
	if language == "" {
		language = "pseudocode"
	}
	w.fold("The parser", func() { w.Add(doc.Program{Plan: p, Language: language}) })
}
