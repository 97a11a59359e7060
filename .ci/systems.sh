#!/usr/bin/env bash
# Checks what a plain "go test" on Linux does not: the other systems, and data races. It needs gcc.
# Arguments choose among windows, macos and races.
set -euo pipefail
cd "$(dirname "$0")/.."
(($#)) || set -- windows macos races

for check in "$@"; do
	case $check in
	windows)
		echo 'Windows builds, and passes go vet'
		CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build -o /dev/null ./cmd/annotate
		CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go vet ./...
		;;
	macos)
		echo 'macOS builds, and passes go vet'
		CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go build -o /dev/null ./cmd/annotate
		CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go vet ./...
		;;
	races)
		# Package gene's slow tests train eukaryotes many times, at ten times the cost here. cmd/annotate's do so too, but once.
		echo "every test under the race detector, but for package gene's slow ones"
		mapfile -t packages < <(go list ./... | grep -vxF "$(go list ./gene)")
		CGO_ENABLED=1 go test -race -timeout 20m "${packages[@]}"
		CGO_ENABLED=1 go test -race -short ./gene
		;;
	*)
		echo "unknown check $check: choose from windows, macos and races" >&2
		exit 2
		;;
	esac
done
