# make           builds bin/annotate
# make test      runs the tests; make lint, make bench and make fuzz do what they say
# make install   installs under PREFIX (and DESTDIR)
# make dist      builds the release archives and .deb packages in dist/

PREFIX ?= /usr/local
VERSION ?= $(or $(patsubst v%,%,$(shell git describe --tags --match 'v[0-9]*' 2>/dev/null)),0.1.0)
FUZZTIME ?= 20s

LINTER_VERSION := 2.15.0
LINTER = $(or $(shell go env GOBIN),$(shell go env GOPATH)/bin)/golangci-lint

.PHONY: build test lint linter bench fuzz install uninstall dist clean

# The tag leaves out a Markdown library that we do not use, and that would slow every start.
build:
	CGO_ENABLED=0 go build -trimpath -tags urfave_cli_no_docs -ldflags '-s -w -X main.version=$(VERSION)' -o bin/annotate ./cmd/annotate

test:
	go test ./...

lint: linter
	$(LINTER) run --allow-parallel-runners ./...

# Left unoptimised, it compiles sooner.
linter:
	@$(LINTER) version 2>/dev/null | grep -qF 'version $(LINTER_VERSION) ' || \
		go install -gcflags='github.com/...=-N -l' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)

bench:
	go test -run '^$$' -bench . ./...

fuzz:
	@set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 1x $$package; \
		done; \
	done

# "sudo make install" often has no Go on its path, so it installs what "make" has built.
install: $(if $(shell command -v go),build)
	packaging/install.sh bin/annotate bin/annotate '$(DESTDIR)$(PREFIX)'

uninstall:
	cd '$(DESTDIR)$(PREFIX)' && rm -rf share/annotate share/doc/annotate && rm -f bin/annotate share/man/man1/annotate.1 \
		share/bash-completion/completions/annotate share/zsh/site-functions/_annotate share/fish/vendor_completions.d/annotate.fish

dist: build
	packaging/dist.sh '$(VERSION)' $(TARGETS)

clean:
	rm -rf bin dist
