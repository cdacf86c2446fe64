package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/render"
)

func (a *app) mdbookCommand() *cobra.Command {
	r := &refresher{app: a, loaded: map[string]*analyze.Facts{}}
	cmd := &cobra.Command{
		Use:   "mdbook [supports RENDERER]",
		Short: "Fill the marked regions of a book, as an mdBook preprocessor",
		Long:  "Fill the marked regions of a book's chapters, with pictures inline. It works with mdBook 0.4 and 0.5.",
		Example: `  # book.toml
  [preprocessor.lookahead]
  command = "lookahead mdbook"
  after = ["links"]`,
		Args: arguments(0, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return r.book()
			}
			if args[0] != "supports" {
				return errors.New("usage: lookahead mdbook [supports RENDERER]")
			}
			return nil // the regions are markdown, which suits every renderer
		},
	}
	choice(cmd, &r.diagrams, "diagrams", "svg", "how graphs and trees are drawn", diagramKinds...)
	r.flags(cmd)
	return cmd
}

// book changes only the content of each chapter, and returns every other key as it came.
func (r *refresher) book() error {
	var context struct {
		Root   string
		Config struct{ Book struct{ Src string } }
	}
	var book any
	input := []any{&context, &book}
	decoder := json.NewDecoder(r.stdin)
	decoder.UseNumber()
	if err := decoder.Decode(&input); err != nil || book == nil {
		return errors.New("standard input is not mdBook's [context, book]")
	}
	var err error
	var visit func(value any)
	visit = func(value any) {
		object, _ := value.(map[string]any)
		for _, key := range []string{"sections", "items", "sub_items"} {
			items, _ := object[key].([]any)
			for _, item := range items {
				visit(item)
			}
		}
		if chapter, ok := object["Chapter"].(map[string]any); ok {
			content, _ := chapter["content"].(string)
			path, _ := chapter["source_path"].(string)
			if path == "" {
				path, _ = chapter["path"].(string)
			}
			name := filepath.Join(context.Root, cmp.Or(context.Config.Book.Src, "src"), cmp.Or(path, "draft.md"))
			filled, _, problem := r.refresh(name, []byte(content), render.Options{Inline: true})
			chapter["content"], err = string(filled), cmp.Or(err, problem)
			visit(chapter)
		}
	}
	if visit(book); err != nil {
		return err
	}
	data, err := json.Marshal(book)
	return cmp.Or(err, r.print(data))
}
