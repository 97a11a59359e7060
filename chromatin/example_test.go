package chromatin_test

import (
	"context"
	"fmt"
	"log"
	"path/filepath"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/decode"
)

func Example() {
	ctx := context.Background()
	paths, _ := filepath.Glob("testdata/*_binary.txt")
	tracks, err := chromatin.Read(ctx, paths, 0)
	if err != nil {
		log.Fatal(err)
	}
	model, err := chromatin.Train(ctx, tracks, 2, chromatin.Options{})
	if err != nil {
		log.Fatal(err)
	}
	segments, err := model.Segment(ctx, tracks, tracks.Cells()[0], decode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Println(s.Chromosome, s.Start, s.End, s.State)
	}
	// Output:
	// chr1 0 2400 2
	// chr1 2400 3600 1
	// chr1 3600 6000 2
}
