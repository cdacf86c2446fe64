// Command lookahead analyses context-free grammars and writes reports on them.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lookahead/analyze/source"
	"lookahead/cmd/internal/files"
	"lookahead/render"
)

// A status is an exit status. As an error it means that all has been said.
type status int

const (
	statusYes       status = 0
	statusNo        status = 1
	statusBadInput  status = 2
	statusUndecided status = 3
	statusStopped   status = 130
)

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// worse returns the status that a batch with both outcomes exits with.
func (s status) worse(t status) status {
	rank := map[status]int{statusUndecided: 1, statusNo: 2, statusBadInput: 3}
	if rank[t] > rank[s] {
		return t
	}
	return s
}

// version is set by the release build.
var version string

func versionOf() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

// An app is the process's connection to its surroundings.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	watched        *watchList // nil unless a command is watching its inputs
}

func main() {
	// The ballast counts as live heap, so that a short run spends no time on collecting garbage.
	ballast := make([]byte, 24<<20)
	if os.Getenv("GOMEMLIMIT") == "" { // a long run collects more often instead, since an autograder has 768 MB
		debug.SetMemoryLimit(450 << 20)
	}
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-stop
		files.Halt()
		os.Exit(int(statusStopped))
	}()
	outcome := (&app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}).run(os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(int(outcome))
}

func (a *app) run(args []string) status {
	root := &cobra.Command{
		Use:   "lookahead",
		Short: "Analyse grammars, prove how much lookahead they need, and write reports",
		Long: `lookahead analyses context-free grammars in YAML, EBNF, BNF, ABNF, yacc, ANTLR and
textbook notation, and shows the evidence for every verdict.

Exit status: 0 done or yes, 1 no, 2 bad input or usage, 3 undecided.`,
		Example:       "  lookahead samples grammars\n  lookahead report grammars -o out",
		Version:       versionOf(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(a.reportCommand(), a.checkCommand(), a.parseCommand(), a.transformCommand(), a.generateCommand(), a.compareCommand(),
		a.handoutCommand(), a.gradeCommand(), a.autograderCommand(), a.docsCommand(), a.mdbookCommand(), a.samplesCommand())
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return a.conclude(root.Execute())
}

// conclude reports an error, if it has not been, and returns its exit status.
func (a *app) conclude(err error) status {
	if s, ok := errors.AsType[status](err); ok || err == nil {
		return s
	}
	if d, ok := errors.AsType[source.Diagnostic](err); ok {
		a.diagnose(d)
	} else {
		a.say("lookahead: error: %v", err)
	}
	return statusBadInput
}

// say writes a line to standard error, where a failure has nowhere to be reported.
func (a *app) say(format string, args ...any) { _, _ = fmt.Fprintf(a.stderr, format+"\n", args...) }

func (a *app) diagnose(diagnostics ...source.Diagnostic) {
	for _, d := range diagnostics {
		_, _ = io.WriteString(a.stderr, render.Diagnostic(d, coloured(a.stderr)))
	}
}

// print writes a result to standard output.
func (a *app) print(data []byte) error {
	if _, err := a.stdout.Write(data); err != nil {
		return fmt.Errorf("cannot write the output: %w", files.Cause(err))
	}
	return nil
}

func onTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func coloured(w io.Writer) bool { return onTerminal(w) && os.Getenv("NO_COLOR") == "" }

// progress returns where to show progress, or nil.
func (a *app) progress() io.Writer {
	if onTerminal(a.stderr) {
		return a.stderr
	}
	return nil
}

// arguments checks the number of arguments; most is −1 for no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("usage: %s (see %s --help)", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
}

// choice adds a flag that takes one of some words, which shells can complete.
func choice(cmd *cobra.Command, value *string, name, usual, usage string, words ...string) {
	cmd.Flags().StringVar(value, name, usual, usage+": "+strings.Join(words, ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func unknown(what, value string, words ...string) error {
	return fmt.Errorf("unknown %s %q: choose from %s", what, value, strings.Join(words, ", "))
}
