package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/notation"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/files"
	"lookahead/cmd/internal/region"
	"lookahead/render"
	"lookahead/report/doc"
)

// A refresher fills the regions of documents.
type refresher struct {
	*app
	reading
	diagrams string
	loaded   map[string]*analyze.Facts // by path and options; nil if it could not be read
}

func (a *app) docsCommand() *cobra.Command {
	r := &refresher{app: a}
	var check, watch bool
	cmd := &cobra.Command{
		Use:   "docs FILE.md…",
		Short: "Refresh the marked regions of documents",
		Long: `Refresh the marked regions of markdown documents.

  <!-- lookahead: sets expr.ebnf -->
  <!-- /lookahead -->

The first word is a section of the report, or one of: ` + strings.Join(otherBlocks, ", ") + `.
Without a file, the grammar is the document's own. Pictures go to NAME-diagrams/.
Nothing outside the regions changes, and nothing at all if any region fails.`,
		Example: "  lookahead docs README.md docs/*.md\n  lookahead docs spec.md --check",
		Args:    arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.watching(watch, func() error { return r.run(args, check) })
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "change nothing; show what is stale, and exit 1 if anything is")
	cmd.Flags().BoolVar(&watch, "watch", false, "run again whenever an input is saved")
	choice(cmd, &r.diagrams, "diagrams", "svg", "how graphs and trees are drawn", diagramKinds...)
	r.flags(cmd)
	return cmd
}

var diagramKinds = []string{"svg", "mermaid"}

// mermaid reads the value of --diagrams.
func mermaid(kind string) (bool, error) {
	if kind != "svg" && kind != "mermaid" {
		return false, unknown("kind of diagrams", kind, diagramKinds...)
	}
	return kind == "mermaid", nil
}

// grammar reads what a request is about, once for all the regions that share it.
func (r *refresher) grammar(q *request, name string, document []byte) *analyze.Facts {
	path := filepath.Join(filepath.Dir(name), filepath.FromSlash(q.path))
	if filepath.IsAbs(q.path) {
		path = q.path
	}
	key := fmt.Sprint(map[bool]string{true: name, false: path}[q.path == ""], q.reading)
	f, known := r.loaded[key]
	if known {
		return f
	}
	var diagnostics []source.Diagnostic
	if q.path != "" {
		f, diagnostics = r.load(path, &q.reading)
	} else {
		q.Notation = "markdown"
		g, notes := notation.Read(name, document, q.Options)
		if diagnostics = notes; g != nil {
			f = analyze.New(g, q.Limits)
		}
	}
	r.diagnose(diagnostics...)
	r.loaded[key] = f
	return f
}

// refresh returns a document with its regions filled, and their pictures.
func (r *refresher) refresh(name string, document []byte, look render.Options) (filled []byte, pictures []render.File, err error) {
	at := func(line int, problem error) error {
		file, _ := source.Decode(name, document, "")
		return file.At(file.Line(line), source.Error, "region", "%v", problem)
	}
	regions, err := region.Find(document)
	if problem, ok := errors.AsType[*region.Problem](err); ok {
		return nil, nil, at(problem.Line, errors.New(problem.Message))
	}
	markdown, _ := render.FormatNamed("md")
	contents, prefixes := make([]string, len(regions)), files.Names{}
	look.Fragment = true
	for i, reg := range regions {
		q, err := newRequest(reg.Words, r.reading)
		if err == nil {
			look.Mermaid, err = mermaid(cmp.Or(q.diagrams, r.diagrams))
		}
		if err != nil {
			return nil, nil, at(reg.Line, err)
		}
		f := r.grammar(q, name, document)
		if f == nil {
			return nil, nil, at(reg.Line, errors.New("the grammar of this region cannot be read"))
		}
		blocks, err := q.blocks(f, reg.Level+1)
		if err != nil {
			return nil, nil, at(reg.Line, err)
		}
		look.Prefix = prefixes.Take(strings.ReplaceAll(stem(cmp.Or(q.path, name)), "--", "-")+"-"+q.block) + "-"
		out, err := markdown.Write(&doc.Document{Blocks: blocks}, look)
		if err != nil {
			return nil, nil, at(reg.Line, err)
		}
		contents[i], pictures = string(out.Text), append(pictures, out.Pictures...)
	}
	return region.Fill(document, regions, contents), pictures, nil
}

func (r *refresher) run(paths []string, check bool) error {
	if err := r.check(); err != nil {
		return err
	}
	r.loaded = map[string]*analyze.Facts{}
	var p publication
	outcome, folders := statusYes, map[string]string{}
	for _, path := range paths {
		folder := filepath.Join(filepath.Dir(path), stem(path)+"-diagrams")
		if other, taken := folders[folder]; taken && filepath.Clean(other) != filepath.Clean(path) {
			return fmt.Errorf("%s and %s would share the folder %s for their pictures", other, path, folder)
		}
		folders[folder] = path
		outcome = outcome.worse(r.conclude(r.prepare(&p, path, folder)))
	}
	switch {
	case outcome != statusYes:
		return outcome
	case check:
		return r.compare(&p)
	}
	return p.write(nil)
}

func (r *refresher) prepare(p *publication, path, folder string) error {
	_, document, err := r.bytesOf(path, source.MaxSize)
	if err != nil || len(document) > source.MaxSize || path == stdinName {
		return fmt.Errorf("cannot refresh %s: %w", path, cmp.Or(err, errors.New("it must be a file of at most 16 MiB")))
	}
	filled, pictures, err := r.refresh(path, document, render.Options{Folder: filepath.Base(folder)})
	var changes []files.Change
	for _, picture := range pictures {
		changes = append(changes, files.Change{Path: filepath.Join(folder, picture.Name), Data: picture.Data})
	}
	p.stale = append(p.stale, files.Stale(folder, changes, render.IsOwnPicture)...)
	p.changes = append(append(p.changes, changes...), files.Change{Path: path, Data: filled})
	return err
}

// compare shows what a refresh would change.
func (r *refresher) compare(p *publication) error {
	var out []byte
	for _, c := range p.changes {
		old, err := os.ReadFile(c.Path)
		switch extension := filepath.Ext(c.Path); {
		case c.Unchanged():
		case err != nil:
			out = fmt.Appendf(out, "%s is missing\n", c.Path)
		case extension == ".svg" || extension == ".dot":
			out = fmt.Appendf(out, "%s is stale\n", c.Path)
		default:
			out = append(out, diff.Diff(c.Path, old, c.Path+" (refreshed)", c.Data)...)
		}
	}
	for _, path := range p.stale {
		out = fmt.Appendf(out, "%s is no longer used\n", path)
	}
	if out == nil {
		return nil
	}
	return cmp.Or(r.print(out), error(statusNo))
}
