package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"
)

// closed forbids the keys that a schema does not describe. The published
// schemas of outputs allow them, since later releases may add some.
func closed(schema any) {
	switch s := schema.(type) {
	case map[string]any:
		for _, part := range s {
			closed(part)
		}
		if s["properties"] != nil {
			s["additionalProperties"] = false
		}
	case []any:
		for _, part := range s {
			closed(part)
		}
	}
}

func TestSchemas(t *testing.T) {
	t.Chdir("../..")
	must := func(value any, err error) any {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	read := func(path string) []byte { return must(os.ReadFile(path)).([]byte) }
	validate := func(name, what string, data []byte) {
		t.Helper()
		schema, compiler := must(jsonschema.UnmarshalJSON(bytes.NewReader(read("docs/schemas/"+name+".json")))), jsonschema.NewCompiler()
		closed(schema)
		must(nil, compiler.AddResource(name, schema))
		if err := must(compiler.Compile(name)).(*jsonschema.Schema).Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(data)))); err != nil {
			t.Errorf("%s: %v", what, err)
		}
	}
	for name, pattern := range map[string]string{"grammar": "grammars/*.yaml", "assignment": "grammars/course/*.yaml"} {
		for _, path := range must(filepath.Glob(pattern)).([]string) {
			var value any
			must(nil, yaml.Unmarshal(read(path), &value))
			validate(name, path, must(json.Marshal(value)).([]byte))
		}
	}
	dir := t.TempDir()
	runHere(t, statusYes, "report", "grammars", "--format", "json", "--sections", "all", "--k", "2", "-o", dir)
	for path, text := range readFolder(t, dir) {
		validate("report", path, []byte(text))
	}
	validate("grades", "grades.json", read("out/course/ll1/marks/grades.json"))
	for command, want := range map[string]status{
		"report grammars/expr-factored.yaml --why FOLLOW(T)":            statusYes,
		"report grammars/statements-ll2.yaml --max-k 1":                 statusYes,
		"check grammars missing.ebnf":                                   statusBadInput,
		"parse grammars/expr-ambiguous.yaml --input id+id+id":           statusYes,
		"parse grammars/expr-factored.yaml --input id+*id --recover":    statusNo,
		"compare grammars/expr-left.yaml grammars/expr-factored.yaml":   statusYes,
		"compare grammars/expr-left.yaml grammars/statements-no-k.yaml": statusNo,
	} {
		args := strings.Fields(command)
		validate(args[0], command, runHere(t, want, append(args, "--format", "json")...))
	}
}
