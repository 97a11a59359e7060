#!/usr/bin/env bash
# Installs annotate in every documented way, outside the checkout, and annotates a genome with each.
# Run it from the root of a checkout, on Linux. What is tested from a clone is the last commit.
set -euo pipefail
checkout=$PWD
arch=$(go env GOARCH)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

make -s dist DIST="$work/dist" TARGETS="linux-$arch linux-$arch-static"
(cd "$work/dist" && sha256sum --quiet -c SHA256SUMS)
cp testdata/archaeon.fa.gz "$work/genome.fa.gz"
cd "$work"
"$checkout/bin/annotate" -q genome.fa.gz | grep -v '^#' >expected.gff

# check WHAT COMMAND... expects the command to print the genes that the checkout's build finds.
check() {
	"${@:2}" | grep -v '^#' | cmp - expected.gff
	echo "ok: $1"
}

# check_link PREFIX expects a link that answers as Prodigal, and is not beside the program.
check_link() {
	"$1/share/annotate/drop-in/prodigal" -v 2>&1 | grep '^This is annotate' >/dev/null
	test ! -e "$1/bin/prodigal"
}

mkdir archive root
tar -xf dist/*-linux-"$arch".tar.gz -C archive --strip-components 1
check archive archive/bin/annotate -q genome.fa.gz
check_link archive
diff -r "$checkout/examples" archive/share/annotate/examples
diff -r "$checkout/workflow/slurm" archive/share/annotate/workflow/slurm

dpkg-deb --extract dist/*.deb deb
test -s deb/usr/share/man/man1/annotate.1.gz
check .deb deb/usr/bin/annotate -q genome.fa.gz
check_link deb/usr

tar -xf dist/*-static.tar.gz -C root --strip-components 2 --wildcards '*/bin/annotate'
as_root=()
((EUID == 0)) || as_root=(unshare --map-root-user)
check 'static build in an empty chroot' "${as_root[@]}" chroot root /annotate -q - <genome.fa.gz

git clone -q "file://$checkout" clone
make -s -C clone install PREFIX="$work/a prefix"
check 'git clone and make install' 'a prefix/bin/annotate' -q genome.fa.gz
check_link 'a prefix'
make -s -C clone uninstall PREFIX="$work/a prefix"
test -z "$(find 'a prefix' ! -type d)"

# The program in the manual, built as another module.
mkdir module
awk '/^```$/ { inside = 0 } inside; /^```go$/ { inside = 1 }' "$checkout/docs/install.md" >module/main.go
(
	cd module
	go mod init example 2>/dev/null
	go mod edit -require github.com/annotate/annotate@v0.0.0 -replace "github.com/annotate/annotate=$work/clone"
	go mod tidy
	go build -trimpath
)
check 'import from another module' module/example genome.fa.gz
