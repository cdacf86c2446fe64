package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the gallery and the marked regions of the docs")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lookahead": main}) }

// TestScripts runs whole commands. `exits N ARGS` runs lookahead and requires that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			// The scripts share the user's cache, since filling one is slow.
			if cache, err := os.UserCacheDir(); err == nil {
				env.Setenv("XDG_CACHE_HOME", cache)
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("lookahead", args[1:]...); fmt.Sprint(err) != "exit status "+args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
		},
	})
}

// runHere runs a command in this process, and returns what it printed.
func runHere(t *testing.T, want status, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if got := (&app{stdin: strings.NewReader(""), stdout: &stdout, stderr: &stderr}).run(args); got != want {
		t.Fatalf("lookahead %s: got %v, want %v\n%s%s", strings.Join(args, " "), got, want, &stdout, &stderr)
	}
	return stdout.Bytes()
}
