#!/usr/bin/env bash
# Usage: build-deb.sh ROOT OUTPUT_FOLDER
# Makes a Debian package of the tree that `make install PREFIX=/usr` left in ROOT, with the service
# added. DEBFULLNAME and DEBEMAIL name its maintainer.
set -euo pipefail
umask 022
root=$(realpath "$1")
output=$2
deploy=$(realpath "${BASH_SOURCE%/*}/../deploy")
docs=$root/usr/share/doc/ipd

version=$("$root/usr/bin/ipd" --version | cut -d ' ' -f 2)
maintainer="${DEBFULLNAME:-The ipd developers} <${DEBEMAIL:-ipd@example.org}>"

# dpkg-shlibdeps insists on a debian/control in the folder where it runs.
needed_libraries() (
    cd "$(mktemp -d)"
    trap 'rm -r "$PWD"' EXIT
    mkdir debian && touch debian/control
    dpkg-shlibdeps -O -e "$1" 2> >(grep -v 'should already be installed' >&2) | cut -d = -f 2-
)

add_service() {
    install -D -m 644 -t "$root/etc/ipd" "$deploy/ipd.conf"
    install -D -m 644 -t "$root/lib/systemd/system" "$deploy/ipd.service"
}

add_documents() {
    gzip -9n "$root/usr/share/man/man1/ipd.1"
    install -m 644 "$deploy/debian/copyright" "$docs"
    printf 'ipd (%s) stable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
        "$version" "$version" "$maintainer" "$(date -R)" | gzip -9n >"$docs/changelog.gz"
}

add_control_files() {
    local libraries
    libraries=$(needed_libraries "$root/usr/bin/ipd")
    install -D -m 755 -t "$root/DEBIAN" "$deploy"/debian/{postinst,prerm,postrm}
    install -m 644 "$deploy/debian/conffiles" "$root/DEBIAN"
    (cd "$root" && find lib usr -type f -exec md5sum {} +) >"$root/DEBIAN/md5sums"
    # Of OpenBLAS's builds, only the pthread one may be called from the engine's own threads.
    # libcurl is loaded at run time, where dpkg-shlibdeps cannot see it.
    cat "$deploy/debian/control" - >"$root/DEBIAN/control" <<END
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk --exclude=DEBIAN "$root" | cut -f 1)
Depends: adduser, libcurl4 (>= 7.85), libopenblas0-pthread, $libraries
END
}

strip --remove-section=.comment "$root/usr/bin/ipd"
add_service
add_documents
add_control_files
dpkg-deb --root-owner-group --build "$root" "$output"
