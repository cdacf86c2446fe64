package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lookahead/analyze"
	"lookahead/analyze/ll"
	"lookahead/analyze/notation"
	"lookahead/analyze/source"
	"lookahead/cmd/internal/files"
)

// stdinName stands for standard input in arguments.
const stdinName = "-"

// reading holds the flags of every command that reads a grammar.
type reading struct {
	notation.Options
	ll.Limits
}

func (r *reading) flags(cmd *cobra.Command) {
	f := cmd.Flags()
	choice(cmd, &r.Notation, "notation", "", "the notation, if the guess is wrong", notation.Names()...)
	f.StringVar(&r.Encoding, "encoding", "", "the file's encoding, such as windows-1251, if the guess is wrong")
	f.StringSliceVar(&r.Starts, "start", nil, "the start `symbols`, separated by commas (default: the file's, or its first rule)")
	f.StringVar(&r.Epsilon, "epsilon", "", "the `symbol` that means ε, or none")
	f.StringVar(&r.End, "end", "", "the end `marker` (default: the first of $ # ⊣ that is free)")
	choice(cmd, &r.Brackets, "brackets", "", "what bare ( ) [ ] { } * + ? are in arrow, BNF and YAML rules", "operators", "terminals")
	choice(cmd, &r.Split, "split", "", "how symbols that touch are told apart", "letters", "words")
	f.IntVar(&r.MaxK, "max-k", ll.DefaultMaxK, "the longest lookahead to search")
	f.IntVar(&r.Steps, "steps", ll.DefaultSteps, "the search's budget for one decision")
}

func (r *reading) check() error {
	const longest = 1000
	if r.MaxK < 1 || r.MaxK > longest || r.Steps < 1 {
		return fmt.Errorf("--max-k must be from 1 to %d, and --steps at least 1", longest)
	}
	return r.Check()
}

// bytesOf reads a file or standard input, and returns the name to show for it.
func (a *app) bytesOf(path string, limit int64) (name string, data []byte, err error) {
	if path == stdinName {
		data, err = io.ReadAll(io.LimitReader(a.stdin, limit+1))
		return "stdin", data, err
	}
	a.watched.add(path)
	data, err = files.Read(path, limit)
	return path, data, err
}

// load reads a grammar. The facts are nil exactly when a diagnostic is an error.
func (a *app) load(path string, r *reading) (*analyze.Facts, []source.Diagnostic) {
	name, data, err := a.bytesOf(path, source.MaxSize)
	if err != nil {
		return nil, []source.Diagnostic{(&source.File{Name: name}).At(source.Span{}, source.Error, "unreadable", "cannot read the file: %v", err)}
	}
	g, diagnostics := notation.Read(name, data, r.Options)
	if g == nil {
		return nil, diagnostics
	}
	f := analyze.New(g, r.Limits)
	f.Notes = diagnostics
	return f, diagnostics
}

// loadOne is load for a command with one grammar: it prints the diagnostics.
func (a *app) loadOne(path string, r *reading) (*analyze.Facts, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	f, diagnostics := a.load(path, r)
	if a.diagnose(diagnostics...); f == nil {
		return nil, statusBadInput
	}
	return f, nil
}

// expand replaces each folder by the grammar files in it, and drops repeats.
func (a *app) expand(args []string) (paths []string, folders bool, err error) {
	seen := map[string]bool{}
	add := func(path string) {
		if key := filepath.Clean(path); !seen[key] {
			seen[key], paths = true, append(paths, path)
		}
	}
	for _, arg := range args {
		if info, err := os.Stat(arg); arg == stdinName || err != nil || !info.IsDir() {
			add(arg)
			continue
		}
		a.watched.add(arg)
		entries, err := os.ReadDir(arg)
		if folders = true; err != nil {
			return nil, true, fmt.Errorf("cannot read the folder %s: %w", arg, files.Cause(err))
		}
		var skipped []string
		for _, entry := range entries {
			path := filepath.Join(arg, entry.Name())
			info, err := os.Stat(path)
			switch {
			case strings.HasPrefix(entry.Name(), "."):
			case (err != nil || info.Mode().IsRegular()) && notation.IsGrammarFile(path, func() ([]byte, error) { return files.Read(path, source.MaxSize) }):
				add(path)
			default:
				skipped = append(skipped, entry.Name())
			}
		}
		if n := len(skipped); n > 0 {
			if n > 5 {
				skipped = append(skipped[:4], fmt.Sprint("and ", n-4, " more"))
			}
			a.say("%s: note: skipped what is no grammar file: %s", arg, strings.Join(skipped, ", "))
		}
	}
	if len(paths) == 0 {
		return nil, folders, errors.New("found no grammar files in " + strings.Join(args, ", "))
	}
	return paths, folders, nil
}

// stem returns a file's name without its folder and extension.
func stem(path string) string {
	if path == stdinName {
		return "stdin"
	}
	base := filepath.Base(path)
	return files.SafeName(strings.TrimSuffix(base, filepath.Ext(base)))
}
