VERSION ?= $(shell git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null | sed 's/^v//')
VERSION := $(or $(VERSION),0.1.0)
GOBUILD := go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'

.PHONY: build test lint clean

build:
	$(GOBUILD) -o bin/annotate ./cmd/annotate

test:
	go test ./...

clean:
	rm -rf bin dist
