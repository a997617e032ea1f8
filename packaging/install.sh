#!/bin/sh
# Installs BciPortal for the current user, with an icon, and starts it.
set -e
cd "$(dirname "$0")"
if [ "$(uname)" = Darwin ]; then
  # Whoever opened this script has allowed the package; macOS would ask again for each library.
  xattr -dr com.apple.quarantine . 2>/dev/null || true
  data="$HOME/Library/Application Support"
else
  data=${XDG_DATA_HOME:-$HOME/.local/share}
fi
chmod +x app/bciportal
app/bciportal install
cd /
nohup "$data/bciportal/program/bciportal" start "$@" >/dev/null 2>&1 &
