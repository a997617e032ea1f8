#!/usr/bin/env bash
# packaging/sign.sh PRIVATE.pem PACKAGE.zip...   writes PACKAGE.zip.sig beside each
#
# It needs only openssl, so the key can stay on a machine that builds and serves nothing.
set -euo pipefail
[ $# -ge 2 ] || { echo "Usage: packaging/sign.sh PRIVATE.pem PACKAGE.zip..." >&2; exit 2; }

for package in "${@:2}"; do
  [[ -f $package && ${package##*/} =~ ^bciportal-([0-9]+\.[0-9]+\.[0-9]+)-([a-z]+-[a-z0-9]+)\.zip$ ]] ||
    { echo "'$package' is not a file with a name like bciportal-1.2.3-win-x64.zip." >&2; exit 2; }
  version=${BASH_REMATCH[1]} platform=${BASH_REMATCH[2]} bytes=$(($(wc -c <"$package")))
  hash=$(openssl dgst -sha256 -r <"$package" | cut -c1-64)
  signature=$(printf 'bciportal release\n%s\n%s\n%s\n%s\n' "$version" "$platform" "$bytes" "$hash" | openssl dgst -sha256 -sign "$1" | openssl base64 -A)
  printf '{"version":"%s","platform":"%s","bytes":%s,"sha256":"%s","signature":"%s"}\n' "$version" "$platform" "$bytes" "$hash" "$signature" >"$package.sig"
  echo "$package.sig"
done
