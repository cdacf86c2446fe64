package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// A classroom is a folder with an assignment, in which a test hands out papers and grades them.
type classroom struct {
	*testing.T
	dir string
}

func newClassroom(t *testing.T) classroom {
	c := classroom{t, t.TempDir()}
	c.write("sums.txt", "E -> E + T | T\nT -> ( E ) | n\n")
	c.write("hw.yaml", "title: Sums\ngrammar: sums.txt\nquestions: [{ask: first, points: 2}, {ask: follow, points: 3}]\n")
	return c
}

func (c classroom) path(name string) string { return filepath.Join(c.dir, filepath.FromSlash(name)) }

func (c classroom) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c classroom) write(name, text string) {
	c.must(os.MkdirAll(filepath.Dir(c.path(name)), 0o700))
	c.must(os.WriteFile(c.path(name), []byte(text), 0o600))
}

func (c classroom) read(name string) string {
	data, err := os.ReadFile(c.path(name))
	c.must(err)
	return string(data)
}

func (c classroom) expect(name string, parts ...string) {
	c.Helper()
	for _, part := range parts {
		if text := c.read(name); !strings.Contains(text, part) {
			c.Errorf("%s lacks %q:\n%s", name, part, text)
		}
	}
}

func (c classroom) handout(out string, flags ...string) {
	runHere(c.T, 0, append([]string{"handout", c.path("hw.yaml"), "-o", c.path(out)}, flags...)...)
}

// grade grades a zip of files, and returns the score of each student, or "review".
func (c classroom) grade(entries map[string]string, flags ...string) map[string]string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		w, err := archive.Create(name)
		c.must(err)
		_, err = w.Write([]byte(entries[name]))
		c.must(err)
	}
	c.must(archive.Close())
	c.write("class.zip", out.String())
	runHere(c.T, 0, append([]string{"grade", c.path("hw.yaml"), c.path("class.zip"), "-o", c.path("marks")}, flags...)...)
	var grades struct {
		Students []struct {
			ID     string
			Score  float64
			Review bool
		}
	}
	c.must(json.Unmarshal([]byte(c.read("marks/grades.json")), &grades))
	scores := map[string]string{}
	for _, s := range grades.Students {
		scores[s.ID] = fmt.Sprint(s.Score)
		if s.Review {
			scores[s.ID] = "review"
		}
	}
	return scores
}

func (c classroom) expectScores(got map[string]string, want string) {
	c.Helper()
	if fmt.Sprint(got) != "map["+want+"]" {
		c.Errorf("got %v, want %s", got, want)
	}
}

func TestGradeCanvas(t *testing.T) {
	c := newClassroom(t)
	c.handout("papers")
	key := c.read("papers/key.md")
	c.expectScores(c.grade(map[string]string{
		"s01_11_1_hw.md": key, "s01_11_2_sheet.md": c.read("papers/sheet.md"), "s01_LATE_12_3_hw.md": c.read("papers/sheet.md"),
		"s03_13_4_scan.png": "\x89PNG\r\n\x1a\n\x00\x00\x00\x0d", "s04_14_5_hw.md": key + strings.Repeat("\n", 4<<20),
	}, "--column", "Sums (45)"), "11:5 12:0 13:review 14:review")
	c.expect("marks/canvas.csv", "Student,ID,Section,Sums (45)\r\n", "s01,11,,5\r\n", "s01,12,,0\r\n", "s03,13,,\r\n")
}

func TestGradeMoodle(t *testing.T) {
	c := newClassroom(t)
	c.handout("papers")
	c.write("worksheet.csv", "Identifier,Grade,Maximum Grade,Last modified (grade),Feedback comments\nParticipant 21,,100.00,-,\nParticipant 22,,100.00,-,\n")
	c.expectScores(c.grade(map[string]string{
		"S 01_21_assignsubmission_file/hw.md":                 c.read("papers/key.md"),
		"S 01_22_assignsubmission_onlinetext/onlinetext.html": "<p>Question 1</p><p>FIRST(E) = FIRST(T) = {(, n}</p>",
	}, "--worksheet", c.path("worksheet.csv")), "21:5 22:2")
	c.expect("marks/moodle.csv", "Participant 21,100,100.00,-,", "Participant 22,40,100.00,-,")
}

func TestGradeWritesOnlyItsFolder(t *testing.T) {
	c := newClassroom(t)
	names := []string{"../../s01.md", "/s02.md", "..", "con.md", "CON.md", "a:b*.md", strings.Repeat("s", 400) + ".md", "=1+1.md"}
	entries := map[string]string{}
	for _, name := range names {
		entries[name] = "Q1\nFIRST(E) = {n}"
	}
	scores := c.grade(entries)
	feedback, _ := filepath.Glob(c.path("marks/feedback/*"))
	beside, _ := filepath.Glob(c.path("*"))
	if len(scores) != len(names) || len(feedback) != len(names) || len(beside) != 4 {
		t.Errorf("got the students %v, the feedback %q and the files %q", scores, feedback, beside)
	}
}

func TestGradeVariants(t *testing.T) {
	c := newClassroom(t)
	c.write("roster.txt", "s01\ns02\n")
	c.handout("papers", "--roster", c.path("roster.txt"), "--seed", "7")
	first, second := c.read("papers/s01/key.md"), c.read("papers/s02/key.md")
	unnamed := strings.Replace(first, "Variant", "", 1)
	c.expectScores(c.grade(map[string]string{"s01.md": first, "s02.md": second, "s03.md": unnamed}), "s01:5 s02:5 s03:review")
	c.expectScores(c.grade(map[string]string{"s01.md": unnamed, "s02.md": first, "s03.md": first}, "--roster", c.path("roster.txt"), "--seed", "7"), "s01:5 s02:review s03:review")
	c.expectScores(c.grade(map[string]string{"s01.md": first, "s02.md": second}, "--variants", "1"), "s01:5 s02:review")
	c.expectScores(c.grade(map[string]string{"s01.md": first}, "--seed", "8"), "s01:review")

	// Neither a high number nor other seeds make the grader search for variants.
	class := map[string]string{"s01.md": first, "s02.md": strings.Replace(second, "Variant 2,", "Variant 2000,", 1)}
	for seed := range 50 {
		class[fmt.Sprint("t", seed, ".md")] = strings.Replace(second, "Variant 2, seed 7", fmt.Sprint("Variant 200, seed ", 100+seed), 1)
	}
	for id, score := range c.grade(class) {
		if (score == "5") != (id == "s01") || (score == "review") == (id == "s01") {
			t.Errorf("%s has %s", id, score)
		}
	}

	c.write("sums.txt", "E -> E + T | T\nT -> ( E ) | m\n")
	c.expectScores(c.grade(map[string]string{"s01.md": first}), "s01:review")
}

func TestAutograderRuns(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS != "linux" || runtime.GOARCH != "amd64" || testing.Short() {
		t.Skip("the autograder runs under bash, on Linux on x86-64")
	}
	c := newClassroom(t)
	c.handout("papers")
	// Under the name lookahead, the test's own program is the command.
	runHere(t, 0, "autograder", c.path("hw.yaml"), "-o", c.path("autograder.zip"), "--hints")
	archive, err := zip.OpenReader(c.path("autograder.zip"))
	c.must(err)
	defer func() { c.must(archive.Close()) }()
	c.must(os.CopyFS(c.path("source"), archive))
	c.write("submission/answers.md", strings.Replace(c.read("papers/key.md"), "FIRST(E) = { (, n }", "FIRST(E) = { n }", 1))
	run := exec.Command(c.path("source/run_autograder"))
	run.Env = append(os.Environ(), "AUTOGRADER="+c.dir)
	if out, err := run.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	c.expect("results/results.json", `"score": 4.5`, `"partial"`)
}
