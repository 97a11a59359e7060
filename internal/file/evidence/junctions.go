package evidence

import "bytes"

const starColumns, bedColumns = 9, 12

// starFormat reads STAR's SJ.out.tab: sequence, the intron's first and last base, strand, motif,
// whether it is annotated, reads that map once, reads that map more often, and overhang.
type starFormat struct{ *tally }

func newSTARFormat(t *tally) format {
	t.emptiness = "none of its junctions has a uniquely mapped spliced read"
	return starFormat{t}
}

func (f starFormat) add(r *row) error {
	if !r.has(starColumns, "SJ.out.tab") {
		return r.err
	}
	start, end := r.interval(1, false)
	strand, unique := r.whole(r.fields[3], "strand"), r.whole(r.fields[6], "count of reads")
	strands := [...]Strand{Unknown, Forward, Reverse}
	if strand >= len(strands) {
		r.fail("the strand %d is none of 0, 1 and 2", strand)
	}
	if r.err == nil {
		f.addIntron(string(r.fields[0]), span{start, end, strands[strand]}, support{reads: unique})
	}
	return r.err
}

func (starFormat) finish() error { return nil }

// bedFormat reads BED12. In a file of junctions, as TopHat and regtools write it, each row has two blocks, and
// its score counts reads. Any other row shows a file of reads or transcripts, whose scores count nothing and whose
// strands may be the reads' own. Both readings are kept until the end.
type bedFormat struct {
	*tally
	asTranscripts *tally
	transcripts   bool
}

func newBEDFormat(t *tally) format {
	t.emptiness = "none of its rows has two blocks with a gap between, so it has no spliced reads"
	return &bedFormat{tally: t, asTranscripts: newTally(t.name)}
}

func (f *bedFormat) add(r *row) error {
	if !r.has(bedColumns, "BED12") {
		return r.err
	}
	list := func(column int) [][]byte {
		return bytes.Split(bytes.TrimSuffix(r.fields[column], []byte(",")), []byte(","))
	}
	name, start, end := string(r.fields[0]), r.whole(r.fields[1], "start"), r.whole(r.fields[2], "end")
	score, strand, count := r.amount(r.fields[4], "score"), r.strand(5), r.whole(r.fields[9], "count of blocks")
	sizes, starts := list(10), list(11)
	if len(sizes) != count || len(starts) != count {
		r.fail("the row has %d blocks, but %d sizes and %d starts", count, len(sizes), len(starts))
	}
	f.transcripts = f.transcripts || count != 2
	reach := start
	for i := 0; i < count && r.err == nil; i++ {
		from := start + r.whole(starts[i], "block start")
		if from < reach {
			r.fail("the blocks overlap or are out of order")
		}
		if i > 0 {
			f.addIntron(name, span{reach, from, strand}, support{reads: max(1, score)})
			f.asTranscripts.addIntron(name, span{reach, from, Unknown}, support{reads: 1})
		}
		reach = from + r.whole(sizes[i], "block size")
	}
	if reach != end {
		r.fail("the blocks end at %d, and the row at %d", reach, end)
	}
	return r.err
}

func (f *bedFormat) finish() error {
	if f.transcripts {
		f.sequences = f.asTranscripts.sequences
	}
	return nil
}
