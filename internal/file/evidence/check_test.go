package evidence

import (
	"fmt"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	const introns, period = 100, 20
	genome := strings.Repeat("CCCCCgtCCCCCCAGCCCCC", introns)
	// junctions lists the introns from one to another, shifted by some bases.
	junctions := func(name string, from, to, shift int) (text string) {
		for i := from; i < to; i++ {
			text += table(fmt.Sprintf("%s|%d|%d|1|1|0|5|0|30", name, i*period+6+shift, i*period+15+shift))
		}
		return text
	}
	right := junctions("c", 0, introns, 0)
	for _, c := range []struct{ second, warning, fault string }{
		{second: right + junctions("chrM", 0, 1, 0)},
		{second: right + junctions("d", 0, 25, 0), warning: `such as "d", so 20% of that evidence is left out`},
		{second: junctions("c", 0, 10, 0) + junctions("c", 10, introns, 1), warning: "only 10% of its junctions have splice sites"},
		{second: table(samRow(0, 60, "15M", "")), warning: "1 adds no evidence: it has no spliced reads"},
		{second: junctions("chrc", 0, introns, 0), fault: `1: none of its sequence names is in the genome: it has "chrc", and the genome has "c"`},
		{second: junctions("c", 0, introns, 1), fault: "1: only 0% of its junctions have splice sites"},
		{second: junctions("c", 0, introns+1, 0), fault: `1: it reaches base 2015 of "c", which ends at 2000`},
		{second: bamFile(t, bamRecord(0, 60, "10M50N5M", "")), fault: `1: its header gives "c" 1000 bases, and the genome has 2000`},
		{second: junctionFiles["SAM"], fault: `1: its header gives "c" 1000 bases`},
	} {
		set, err := read(t, right, c.second)
		if err != nil {
			t.Fatal(err)
		}
		check := set.NewCheck()
		check.Add("c", []byte(genome), false)
		warnings, err := check.Verdict()
		if (len(warnings) > 0) != (c.warning != "") || !strings.Contains(strings.Join(warnings, ""), c.warning) ||
			(err != nil) != (c.fault != "") || !strings.Contains(fmt.Sprint(err), c.fault) {
			t.Errorf("got %q and error %v, want %q and error %q", warnings, err, c.warning, c.fault)
		}
	}
}
