#!/usr/bin/env bash
# Builds the release files in $DIST, or else dist/: dist.sh VERSION [TARGET...]
# A target is OS-ARCH, or OS-ARCH-static. Run it through "make dist", which builds bin/annotate first.
# It needs GNU tar, zip and dpkg-deb.
set -euo pipefail
umask 022
version=$1
shift
(($#)) || set -- {linux,darwin,windows}-{amd64,arm64} linux-{amd64,arm64}-static

# Every file takes the last commit's time, so that the same commit gives the same archives.
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH TZ=UTC LC_ALL=C
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
out=$work/dist
mkdir "$out"

# licences BINARY prints the licences of Go and of the modules that are linked in, as those require.
licences() {
	printf '==== Go\n\n'
	cat "$(go env GOROOT)/LICENSE" 2>/dev/null || echo 'BSD-3-Clause, Copyright The Go Authors'
	go version -m "$1" | awk '$1 == "dep" { print $2 }' | xargs go list -m -f '{{.Path}} {{.Dir}}' |
		while read -r module folder; do
			printf '\n==== %s\n\n' "$module"
			find "$folder" -maxdepth 1 -type f -iregex '.*/\(\(un\)?licen[cs]e\|copying\|notice\)[^/]*' -print0 | sort -z | xargs -0r cat
		done
}

# deb TREE ARCH packages an installation under /usr.
deb() {
	local root=$work/deb-$2
	mkdir -p "$root/DEBIAN"
	cp -a "$1" "$root/usr"
	gzip -9n "$root/usr/share/man/man1/annotate.1"
	mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
	mv "$root/usr/share/doc/annotate/LICENSE" "$root/usr/share/doc/annotate/copyright"
	sed -e "s/@VERSION@/$version/" -e "s/@ARCH@/$2/" -e "s/@SIZE@/$(du -sk --apparent-size "$root/usr" | cut -f1)/" \
		packaging/control >"$root/DEBIAN/control"
	dpkg-deb --root-owner-group --build "$root" "$out/annotate_${version}_$2.deb" >/dev/null
}

for target; do
	IFS=- read -r os arch static <<<"$target"
	name=annotate-$version-$target
	binary=$work/annotate
	if [[ $os == windows ]]; then binary+=.exe; fi
	# Loading OpenCL needs the C library's loader, so the static build goes without.
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -tags "urfave_cli_no_docs ${static:+noopencl}" \
		-ldflags "-s -w -X main.version=$version" -o "$binary" ./cmd/annotate
	packaging/install.sh "$binary" bin/annotate "$work/$name"
	licences "$binary" >"$work/$name/share/doc/annotate/THIRD-PARTY"
	find "$work/$name" -exec touch -h -d "@$SOURCE_DATE_EPOCH" {} +
	if [[ $os == windows ]]; then
		(cd "$work" && find "$name" | sort | zip -qX "$out/$name.zip" -@)
	else
		tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner -c "$name" | gzip -n >"$out/$name.tar.gz"
	fi
	if [[ $os == linux && ! $static ]]; then deb "$work/$name" "$arch"; fi
	echo "built $name"
done

(cd "$out" && sha256sum annotate* >SHA256SUMS)
dist=${DIST:-dist}
mkdir -p "$dist"
rm -f "$dist"/annotate[-_]*.{tar.gz,zip,deb} # an earlier release, which the new sums would not cover
mv "$out"/* "$dist"
