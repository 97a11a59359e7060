package main

import (
	"html"
	"os"
	"strings"
	"testing"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/testtool"
)

func TestHostileNameStaysText(t *testing.T) {
	t.Parallel()
	const name = `</figcaption></svg><script>document.title='x'</script><img/src=x>;Parent=a,b&%`
	page, proteins := tempFile(t, "run.html", ""), tempFile(t, "proteins.faa", "")
	result := fly.predict(t, asFASTA(name, fly.excerpt(t)), "--report", page, "--proteins", proteins)

	testtool.Run(t, []byte(result.stdout), "gt", "gff3validator")
	if g := result.genes(t)[0]; g.SeqID != name || sequencesOf(fileText(t, proteins))[gff.Escape(g.ID)+".t1"] == "" {
		t.Errorf("the gene %q on %q has no protein of its name", g.ID, g.SeqID)
	}
	if !strings.Contains(result.stderr, "GFF3 requires escaping in 1 sequence name") {
		t.Errorf("no warning in\n%s", result.stderr)
	}

	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom", "file://" + page,
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium does not start as root otherwise
	}
	dom := string(testtool.Run(t, nil, "chromium", flags...))
	if strings.Contains(dom, "<script") || strings.Contains(dom, "<img") || !strings.Contains(html.UnescapeString(dom), "<figcaption>"+name) {
		t.Error("the browser took the name for markup")
	}
	for _, title := range []string{"Convergence", "Learned signals", "Learned lengths", "Predicted genes", "Gene density"} {
		_, section, _ := strings.Cut(dom, "<h2>"+title)
		if section, _, _ = strings.Cut(section, "</section>"); !strings.Contains(section, "<svg") || strings.Contains(section, "NaN") {
			t.Errorf("%s has no figure, or a broken one", title)
		}
	}
}
