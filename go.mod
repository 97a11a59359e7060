module github.com/annotate/annotate

go 1.26
