package backends

import (
	"regexp"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/job/hsmmcase"
	"github.com/annotate/annotate/internal/system/opencl"
)

func TestADeviceNameStaysInItsCell(t *testing.T) {
	var out strings.Builder
	err := List(&out, []*opencl.Device{{Kind: "GPU", Name: "a\tb\n\x1b", Platform: "p", ComputeUnits: 4, Memory: 8 << 20}})
	if want := "\nopencl   0       GPU, a\ufffdb\ufffd\ufffd (p), 4 compute units, 8 MiB\n"; err != nil || !strings.HasSuffix(out.String(), want) {
		t.Errorf("error %v, and the table:\n%s", err, &out)
	}
}

func TestRaceHasARowForEachBackend(t *testing.T) {
	backends, _ := Fast(0)
	want := `^backend +seconds +speed\n`
	for _, backend := range backends {
		want += backend.String() + ` +[0-9.]+ +\S+x\n`
	}
	var out strings.Builder
	err := Race(t.Context(), &out, hsmmcase.Sample(3, 10, 500, hsmmcase.Bell), backends, 1)
	if err != nil || !regexp.MustCompile(want+"$").MatchString(out.String()) || strings.Contains(out.String(), "brick") {
		t.Errorf("error %v, and the table:\n%s", err, &out)
	}
}
