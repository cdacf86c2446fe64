package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"lookahead/cmd/internal/files"
	"lookahead/cmd/internal/lms"
)

func (a *app) autograderCommand() *cobra.Command {
	c := &coursework{app: a}
	var binary string
	var variants int
	cmd := &cobra.Command{
		Use:   "autograder ASSIGNMENT -o FILE.zip",
		Short: "Build a Gradescope autograder",
		Long: `Build a zip to upload as the autograder of a Gradescope programming assignment.

It holds the assignment and this program. Off Linux on x86-64, name such a build with --binary.`,
		Example: "  lookahead autograder course/ll1.yaml -o autograder.zip",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkVariants(variants); err != nil {
				return err
			}
			if _, err := c.load(args[0]); err != nil {
				return err
			}
			var flags []string
			cmd.Flags().Visit(func(f *pflag.Flag) {
				if list, ok := f.Value.(pflag.SliceValue); ok {
					flags = append(flags, "--"+f.Name+"="+strings.Join(list.GetSlice(), ","))
				} else if f.Name != "output" && f.Name != "binary" {
					flags = append(flags, "--"+f.Name+"="+f.Value.String())
				}
			})
			return c.autograder(args[0], binary, flags)
		},
	}
	cmd.Flags().StringVarP(&c.out, "output", "o", "", "the zip `file` to write")
	cmd.Flags().StringVar(&binary, "binary", "", "a lookahead `file` built for Linux on x86-64 (default: this one)")
	cmd.Flags().Bool("hints", false, "keep the solutions out of the feedback")
	cmd.Flags().Uint64("seed", 1, "the seed of the variants, if the class has them")
	cmd.Flags().IntVar(&variants, "variants", 0, variantsUsage)
	c.reading.flags(cmd)
	return cmd
}

func (c *coursework) autograder(path, binary string, flags []string) (err error) {
	const largest = 1 << 30
	if binary == "" {
		if binary, err = os.Executable(); err != nil {
			return err
		}
	}
	program, err := files.Read(binary, largest)
	c.inputs.Add(binary)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", binary, err)
	}
	named := map[string][]byte{}
	for name, data := range c.named {
		named[filepath.ToSlash(filepath.Clean(name))] = data
		if !filepath.IsLocal(name) {
			return fmt.Errorf("%s: an autograder can hold only grammar files that are beside or below the assignment", path)
		}
	}
	archive, err := lms.Autograder(program, filepath.Base(path), named, flags)
	if err != nil {
		return err
	}
	return c.publish(&publication{changes: []files.Change{{Path: c.out, Data: archive}}}, c.inputs)
}
