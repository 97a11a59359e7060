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
	paths, _ := filepath.Glob("binarized/*_binary.txt")
	tracks, err := chromatin.Read(ctx, paths, 0)
	if err != nil {
		log.Fatal(err)
	}
	model, err := chromatin.Train(ctx, tracks, 10, chromatin.Options{})
	if err != nil {
		log.Fatal(err)
	}
	segments, err := model.Segment(ctx, tracks, tracks.Cells()[0], decode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(segments[0])
}
