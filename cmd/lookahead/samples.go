package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"lookahead/cmd/internal/files"
	"lookahead/grammars"
)

func (a *app) samplesCommand() *cobra.Command {
	var force bool
	cmd := &cobra.Command{
		Use:     "samples DIR",
		Short:   "Write out the sample grammars and assignments",
		Example: "  lookahead samples grammars\n  lookahead report grammars -o out",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			var changes []files.Change
			err := fs.WalkDir(grammars.Samples, ".", func(path string, entry fs.DirEntry, err error) error {
				if err != nil || entry.IsDir() {
					return err
				}
				data, err := fs.ReadFile(grammars.Samples, path)
				c := files.Change{Path: filepath.Join(args[0], filepath.FromSlash(path)), Data: data}
				if _, missing := os.Stat(c.Path); missing == nil && !force && !c.Unchanged() {
					return fmt.Errorf("%s exists and differs from the sample; --force replaces it", c.Path)
				}
				changes = append(changes, c)
				return err
			})
			if err != nil {
				return err
			}
			return files.Write(changes...)
		},
	}
	cmd.Flags().BoolVar(&force, "force", false, "replace files that differ from the samples")
	return cmd
}
