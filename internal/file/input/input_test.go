package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/annotate/annotate/internal/system/testtool"
)

const text = "première\n\nsecond\tline\nlast\n"

func lines(source io.Reader) (string, error) {
	var all strings.Builder
	r := NewReader(source, "x")
	for r.Scan() {
		all.WriteString(r.Text() + "\n")
	}
	return all.String(), r.Err()
}

// expectText reads the data whole and a byte at a time, which parts every "\r\n" and every mark.
func expectText(t *testing.T, data []byte, want string) {
	t.Helper()
	for _, source := range []io.Reader{bytes.NewReader(data), iotest.OneByteReader(bytes.NewReader(data))} {
		if got, err := lines(source); got != want || err != nil {
			t.Errorf("got %.80q, %v; want %.80q", got, err, want)
		}
	}
}

func expectError(t *testing.T, data []byte, want string) {
	t.Helper()
	if _, err := lines(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v; want an error with %q", err, want)
	}
}

func wide[Unit uint16 | rune](order binary.ByteOrder, units []Unit) string {
	data, _ := binary.Append(nil, order, units)
	return string(data)
}

func TestEncodingsAndLineEnds(t *testing.T) {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	for name, data := range map[string]string{
		"CRLF":               windows,
		"CR":                 strings.ReplaceAll(text, "\n", "\r"),
		"no final newline":   strings.TrimSuffix(text, "\n"),
		"mark":               "\ufeff" + text,
		"mark of a 2nd file": strings.Replace(text, "last", "\ufefflast", 1),
		"UTF-16LE":           wide(binary.LittleEndian, utf16.Encode([]rune("\ufeff"+windows))),
		"UTF-16BE":           wide(binary.BigEndian, utf16.Encode([]rune("\ufeff"+text))),
		"UTF-16LE, no mark":  wide(binary.LittleEndian, utf16.Encode([]rune(text))),
		"UTF-16BE, no mark":  wide(binary.BigEndian, utf16.Encode([]rune(text))),
		"UTF-32LE":           wide(binary.LittleEndian, []rune("\ufeff"+text)),
		"UTF-32BE":           wide(binary.BigEndian, []rune("\ufeff"+text)),
	} {
		t.Run(name, func(t *testing.T) { expectText(t, []byte(data), text) })
	}
	expectText(t, []byte(strings.Repeat(windows, 100)), strings.Repeat(text, 100))
}

func TestCompression(t *testing.T) {
	var long []byte
	for i := range 20_000 {
		long = fmt.Appendln(long, i*i)
	}
	for _, program := range []string{"gzip", "bgzip", "bzip2", "xz", "zstd", "pzstd"} {
		t.Run(program, func(t *testing.T) {
			packed := testtool.Run(t, []byte(text), program, "-c")
			expectText(t, packed, text)
			expectText(t, slices.Concat(packed, packed), text+text)
			expectText(t, testtool.Run(t, packed, "gzip", "-c"), text)

			for kept := 13; kept < len(packed); kept++ {
				if got, err := lines(bytes.NewReader(packed[:kept])); err == nil {
					t.Errorf("cut after %d bytes: got %q", kept, got)
				}
			}
			packed = testtool.Run(t, long, program, "-c")
			for _, kept := range []int{20, len(packed) / 2, len(packed) - 2} {
				expectError(t, packed[:kept], "data is cut off")
			}
			packed[len(packed)/3] ^= 0x55
			expectError(t, packed, " data is ")
		})
	}
}

func TestMembersOfAnyKindsMayBeJoinedAndPadded(t *testing.T) {
	var members [][]byte
	for _, program := range []string{"gzip", "bgzip", "bzip2", "xz", "zstd", "pzstd"} {
		members = append(members, testtool.Run(t, []byte(text), program, "-c"))
	}
	for _, first := range members {
		for _, zeros := range []int{0, 1, 2, 5, 512} {
			padded := slices.Concat(first, make([]byte, zeros))
			expectText(t, padded, text)
			for _, second := range members {
				if got, err := lines(bytes.NewReader(slices.Concat(padded, second))); got != text+text || err != nil {
					t.Errorf("%q, %d zeros, %q: got %q, %v", first[:4], zeros, second[:4], got, err)
				}
			}
			if got, err := lines(bytes.NewReader(slices.Concat(padded, []byte(text)))); err == nil {
				t.Errorf("%q, %d zeros, plain text: got %q", first[:4], zeros, got)
			}
		}
	}
	expectText(t, testtool.Run(t, members[3], "xz", "-c"), text) // the inner footer is stored as it is
}

func TestLongWindowsAreReadWithinTheMemoryLimit(t *testing.T) {
	block := make([]byte, ordinaryWindow+1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(block)
	block[0] = 'A'
	far := slices.Concat(block, block[:1<<20])
	small, large := testtool.Run(t, []byte(text), "zstd", "-c", "--long=31"), testtool.Run(t, far, "zstd", "-c", "--long=24")
	unpack := func() ([]byte, error) { return io.ReadAll(&members{data: bufio.NewReader(bytes.NewReader(large))}) }
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 30))
	if got, err := unpack(); err != nil || !bytes.Equal(got, far) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
	debug.SetMemoryLimit(windowParts * ordinaryWindow)
	expectText(t, small, text)
	if _, err := unpack(); err == nil || !strings.Contains(err.Error(), "a window of 16 MB, too long for the memory") {
		t.Errorf("got %v", err)
	}
}

// FuzzMembers holds that zeros after data that can be read change nothing.
func FuzzMembers(f *testing.F) {
	for _, program := range []string{"gzip", "bgzip", "bzip2", "xz", "zstd", "pzstd"} {
		command := exec.CommandContext(f.Context(), program, "-c")
		command.Stdin = strings.NewReader(text)
		if packed, err := command.Output(); err == nil {
			f.Add(slices.Concat(packed, packed))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 28))
		const most = 1 << 20 // bytes
		unpack := func(data []byte) ([]byte, error) {
			return io.ReadAll(io.LimitReader(&members{data: bufio.NewReader(bytes.NewReader(data))}, most))
		}
		if want, err := unpack(data); err == nil {
			if got, err := unpack(slices.Concat(data, make([]byte, 3))); err != nil || !bytes.Equal(got, want) {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		}
	})
}

func TestBGZFCutBetweenBlocks(t *testing.T) {
	const closingBlock = 28
	packed := testtool.Run(t, []byte(text), "bgzip", "-c")
	expectError(t, packed[:len(packed)-closingBlock], "BGZF data is cut off")
}

func TestBinaryFilesAreNamed(t *testing.T) {
	expectError(t, []byte("PK\x03\x04..."), "x: this is a zip archive")
	expectError(t, []byte(`{\rtf1\ansi`), "save it as plain text")
	expectError(t, testtool.Run(t, nil, "tar", "-cz", "input.go"), "tar archive")
}

func TestLongLines(t *testing.T) {
	for _, length := range []int{bufferSize - 1, bufferSize, bufferSize + 1, 2 * bufferSize, MaxLine} {
		line := strings.Repeat("A", length)
		if got, err := lines(strings.NewReader(line + "\n" + line)); got != line+"\n"+line+"\n" || err != nil {
			t.Errorf("lines of %d bytes: got %d bytes, %v", length, len(got), err)
		}
	}
	expectError(t, []byte("a\n"+strings.Repeat("A", MaxLine+1)), "x: line 2: the line is longer than the limit")
}

func TestOpenNamesTheFault(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{folder: "this is a folder, not a file", filepath.Join(folder, "none"): "no such file or directory"} {
		if _, err := Open(path); err == nil || err.Error() != path+": "+want {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

func TestFields(t *testing.T) {
	for line, want := range map[string]string{
		"a\tb c\t\td":            `["a" "b c" "" "d"]`,
		"  a  b c ":              `["a" "b" "c"]`,
		" a \t\"b \"\"c\"\"\"\t": `["a" "b \"c\""]`,
		"\t\t":                   `[]`,
	} {
		if got := fmt.Sprintf("%q", Fields(nil, []byte(line))); got != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}
