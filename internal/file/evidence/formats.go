package evidence

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/input"
)

const knownFormats = "BAM, SAM, STAR's SJ.out.tab, BED12, GFF or GTF"

func readFile(ctx context.Context, path string, options Options) (*tally, error) {
	file, err := input.OpenRaw(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	t := newTally(input.Name(path))
	if err := t.read(watched{ctx, file, options.Progress}, options.Threads); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return t, nil
}

// watched reports what is read, and fails once the work is called off.
type watched struct {
	ctx      context.Context
	source   io.Reader
	progress func(bytes int)
}

func (w watched) Read(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.source.Read(p)
	if w.progress != nil {
		w.progress(n)
	}
	return n, err
}

func (t *tally) read(source io.Reader, threads int) error {
	data := bufio.NewReaderSize(source, bam.HeadSize)
	head, err := data.Peek(bam.HeadSize)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case bytes.HasPrefix(head, []byte("CRAM\x02")), bytes.HasPrefix(head, []byte("CRAM\x03")):
		err = errors.New("this is a CRAM file; pipe it through 'samtools view -u' into --evidence -")
	case bam.Is(head):
		err = t.readBAM(data, threads)
	default:
		return t.readText(input.NewReader(data, t.name))
	}
	if err != nil {
		return &input.Error{Name: t.name, Err: err}
	}
	return nil
}

// format reads the rows of one kind of text file.
type format interface {
	add(r *row) error
	// finish is called after the last row.
	finish() error
}

// readText lets the first row choose the format.
func (t *tally) readText(text *input.Reader) error {
	var f format
	r, inRemark := &row{text: text}, false
	for text.ScanPiece() {
		if _, isSAM := f.(*samFormat); !isSAM && (inRemark || isRemark(text.Bytes())) { // a read's name may start with #
			if !inRemark && bytes.HasPrefix(text.Bytes(), []byte("##FASTA")) {
				break
			}
			inRemark = text.MidLine() // miniprot's can be of any length
			continue
		}
		if !text.FinishLine() {
			break
		}
		if r.fields, r.err = input.Fields(r.fields[:0], text.Bytes()), nil; len(r.fields) == 0 {
			continue
		}
		var err error
		if f == nil {
			if f, err = t.formatOf(r); err != nil {
				return err
			}
		}
		if err = f.add(r); err != nil {
			return err
		}
	}
	if text.Err() != nil || f == nil {
		return text.Err()
	}
	return f.finish()
}

// isRemark knows comments, and the lines that BED files hold for genome browsers.
func isRemark(line []byte) bool {
	return bytes.HasPrefix(line, []byte("#")) || bytes.HasPrefix(line, []byte("browser ")) ||
		bytes.HasPrefix(line, []byte("track ")) && bytes.ContainsRune(line, '=')
}

func (t *tally) formatOf(r *row) (format, error) {
	columns, first := len(r.fields), r.fields[0]
	switch {
	case isSAMHeader(first) || columns >= samColumns && r.areNumbers(1, 3, 4, 7, 8) && !r.areNumbers(6):
		return &samFormat{reads: reads{tally: t}}, nil
	case columns == starColumns && r.areNumbers(1, 2, 3, 4, 5, 6, 7, 8):
		return newSTARFormat(t), nil
	case columns >= bedColumns && r.areNumbers(1, 2, 9) && !r.areNumbers(5):
		return newBEDFormat(t), nil
	case columns >= gffColumns && r.areNumbers(3, 4) && !r.areNumbers(6):
		return newGFFFormat(t), nil
	case bytes.HasPrefix(first, []byte(">")), bytes.HasPrefix(first, []byte("@")):
		return nil, r.text.Errorf("these are sequences, not alignments; align them to the genome first, reads with hisat2 or minimap2, proteins with miniprot or spaln")
	case columns >= 3 && columns < starColumns && r.areNumbers(1, 2):
		return nil, r.text.Errorf("a row of %d columns does not tell where an intron starts and ends; junctions must be BED12, STAR's SJ.out.tab or GFF", columns)
	}
	return nil, r.text.Errorf("%s is not a row of %s", input.Excerpt(r.text.Bytes()), knownFormats)
}
