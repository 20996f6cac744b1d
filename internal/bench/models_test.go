package bench

import (
	"math"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lp"
)

func TestNarrowKeepsTheTablesOrder(t *testing.T) {
	dir := t.TempDir()
	models, err := ReadList(writeFile(t, dir, "list.tsv",
		"files\tstatus\tobjective\r\na/one.mps.xz\toptimal\t-1.5\r\nb.lp\tunbounded\t-\r\n\r\nc.cor c-8.sto.gz\teither\t-\tnote\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	kept, err := Narrow(models, writeFile(t, dir, "some.tsv", "file\tseconds\nc.cor c-8.sto.gz\t1\na/one.mps.xz\n"))
	if err != nil || len(kept) != 2 {
		t.Fatalf("%v, %v", kept, err)
	}
	if m := kept[0]; m.Label() != "c-8" || m.Family() != ".cor" || len(m.Files) != 2 {
		t.Errorf("first model: %+v", m)
	}
	if m := kept[1]; m.Label() != "a/one" || m.Family() != ".mps" || m.Objective != -1.5 {
		t.Errorf("second model: %+v", m)
	}
	if _, err := Narrow(models, writeFile(t, dir, "bad.tsv", "file\nd.mps\n")); err == nil || !strings.Contains(err.Error(), "bad.tsv:2") {
		t.Errorf("an unlisted model gave the error %v", err)
	}
}

func TestModelsInTwoFormatsAreToldApart(t *testing.T) {
	got := distinctLabels([]Model{{Name: "rail.mps.xz"}, {Name: "afiro.mps"}, {Name: "rail.txt.xz"}})
	if strings.Join(got, " ") != "rail.mps.xz afiro rail.txt.xz" {
		t.Errorf("the labels are %q", got)
	}
}

func TestBadLinesAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"a.mps optimal 1": "separated by tabs", "a.mps\tbest\t1": `"best"`, "a.mps\toptimal\t-": "not a finite number",
		"\toptimal\t1": "want the files",
	} {
		_, err := ReadList(writeFile(t, t.TempDir(), "list.tsv", "headings\n"+line))
		if err == nil || !strings.Contains(err.Error(), "list.tsv:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", line, err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	large, small := Model{Status: optimal, Objective: 1e6}, Model{Status: optimal, Objective: 1e-3}
	for _, c := range []struct {
		model     Model
		status    lp.Status
		objective float64
		right     bool
	}{
		{large, lp.Optimal, 1e6 + 9e-3, true},
		{large, lp.Optimal, 1e6 + 2e-2, false},
		{small, lp.Optimal, 1e-3 + 9e-9, true},
		{small, lp.Optimal, 1e-3 - 2e-8, false},
		{small, lp.Optimal, math.NaN(), false},
		{small, lp.TimeLimit, 1e-3, false},
		{Model{Status: infeasible}, lp.Unbounded, 0, false},
		{Model{Status: either}, lp.Optimal, 5, true},
		{Model{Status: either}, lp.Infeasible, 0, true},
		{Model{Status: either}, lp.Unbounded, 0, false},
	} {
		if err := c.model.Check(c.status, c.objective, Accuracy); (err == nil) != c.right {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
