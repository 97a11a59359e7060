package bigwig

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

func readAll(file []byte) (spans []Span, err error) {
	r, err := NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, err
	}
	err = r.Each(func(s Span) error { spans = append(spans, s); return nil })
	return spans, err
}

// writeAndList writes sections of every kind, on enough chromosomes for the index to have levels, and lists what it reads back.
const writeAndList = `
import pyBigWig, random, sys
random.seed(1)
names = [f"chr{i}" for i in range(300)]
out = pyBigWig.open(sys.argv[1], "w")
out.addHeader([(name, 1_000_000) for name in names], maxZooms=2)
for i, name in enumerate(names[:-1]):
    count = 9000 if i < 3 else 3
    starts, values = sorted(random.sample(range(0, 999_000, 20), count)), [random.gauss(0, 100) for _ in range(count)]
    if i % 3 == 0:
        out.addEntries([name] * count, starts, ends=[s + random.randint(1, 20) for s in starts], values=values)
    elif i % 3 == 1:
        out.addEntries(name, starts, values=values, span=7)
    else:
        out.addEntries(name, 50, values=values, span=10, step=25)
out.close()
file = pyBigWig.open(sys.argv[1])
for name in names:
    for start, end, value in file.intervals(name) or ():
        print(name, start, end, "%.9e" % value)
`

func TestAgreesWithPyBigWig(t *testing.T) {
	const python = "/usr/bin/python3" // Debian's, which has its packages
	if exec.Command(python, "-c", "import pyBigWig").Run() != nil && os.Getenv("CI") == "" {
		t.Skip("python3-pybigwig is not installed")
	}
	path := filepath.Join(t.TempDir(), "test.bw")
	want := string(testtool.Run(t, nil, python, "-c", writeAndList, path))
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	spans, err := readAll(file)
	var got strings.Builder
	for _, s := range spans {
		fmt.Fprintf(&got, "%s %d %d %.9e\n", s.Chromosome, s.Start, s.End, s.Value)
	}
	if err != nil || got.String() != want || len(spans) < 27_000 {
		t.Errorf("got %d spans, want %d; error %v", len(spans), strings.Count(want, "\n"), err)
	}
	file[len(file)/4] ^= 0xff
	if _, err := readAll(file); err == nil {
		t.Error("a changed byte went unnoticed")
	}
}

// plainFile has what pyBigWig does not write: either byte order, no compression, and a branch above the chromosomes.
func plainFile(order binary.AppendByteOrder) []byte {
	var file []byte
	put := func(size int, values ...uint64) {
		for _, v := range values {
			switch size {
			case 1:
				file = append(file, byte(v))
			case 2:
				file = order.AppendUint16(file, uint16(v))
			case 4:
				file = order.AppendUint32(file, uint32(v))
			default:
				file = order.AppendUint64(file, v)
			}
		}
	}
	node := func(isLeaf uint64) { put(1, isLeaf, 0); put(2, 1) }
	const chromosomes, leaf, section, index = 64, 112, 128, 160
	put(4, fileMagic)
	put(2, 4, 0)
	put(8, chromosomes, section, index, 0, 0, 0, 0)
	put(4, chromosomesMagic, 1, 4, 8, 0, 1, 0, 0)
	node(0)
	put(1, 'c', 'h', 'r', 0)
	put(8, leaf)
	node(1)
	put(1, 'c', 'h', 'r', 0)
	put(4, 5, 1000)
	put(4, 5, 100, 140, 30, 10)
	put(1, fixedStep, 0)
	put(2, 2)
	put(4, uint64(math.Float32bits(1.5)), uint64(math.Float32bits(-2)))
	put(4, indexMagic, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	node(1)
	put(4, 5, 100, 5, 140)
	put(8, section, index-section)
	return file
}

func TestBothByteOrdersAndEveryCut(t *testing.T) {
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		file := plainFile(order)
		if spans, err := readAll(file); err != nil || !slices.Equal(spans, []Span{{"chr", 100, 110, 1.5}, {"chr", 130, 140, -2}}) {
			t.Errorf("%v: got %v, error %v", order, spans, err)
		}
		for length := range file {
			if _, err := readAll(file[:length]); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Fatalf("%v, cut at %d: got %v", order, length, err)
			}
		}
	}
}

func TestALoopInATreeIsRefused(t *testing.T) {
	file := plainFile(binary.LittleEndian)
	file[104] = 96 // the branch becomes its own child
	if _, err := readAll(file); err == nil {
		t.Error("no error")
	}
}

func FuzzReader(f *testing.F) {
	f.Add(plainFile(binary.LittleEndian))
	f.Add(plainFile(binary.BigEndian))
	f.Fuzz(func(t *testing.T, file []byte) {
		spans, _ := readAll(file)
		for _, s := range spans {
			if s.Start < 0 || s.End < s.Start {
				t.Fatalf("got %v", s)
			}
		}
	})
}
