# Part of build.sh.

# add_liblsl PLATFORM APP: copies conda-forge's liblsl, what it links to, and their licences. Fails where there is none.
add_liblsl() {
  local subdir=${1/x64/64} from=$work/liblsl/$1 conda file name
  subdir=${subdir/linux-arm64/linux-aarch64}
  if ! ls "$from"/conda-meta/liblsl-*.json >/dev/null 2>&1; then
    conda=$(command -v micromamba || command -v mamba || command -v conda) || return 1
    rm -rf "$from"
    # Later builds need a newer C++ library than Debian 12 and Ubuntu 22.04 have.
    CONDA_SUBDIR=$subdir "$conda" create -q -y -p "$from" --override-channels -c conda-forge liblsl=1.16.2 >"$work/liblsl-$1.log" 2>&1 || return 1
  fi

  case $1 in
    linux-*) cp -L "$from"/lib/{liblsl.so,libpugixml.so.1} "$2" ;;
    osx-*) cp -L "$from"/lib/{liblsl.dylib,libpugixml.1.dylib,libc++.1.dylib} "$2" ;;
    win-*) cp "$from"/Library/bin/{lsl.dll,pugixml.dll} "$from"/{msvcp140.dll,vcruntime140.dll,vcruntime140_1.dll} "$2" ;;
  esac || return 1

  # Its conda package holds its licence only at the end of its header.
  { heading "pugixml, as built by conda-forge"; find "$from" -name pugixml.hpp -exec sed -n '/^ \* Copyright (c)/,$p' {} +; } >>"$2/THIRD-PARTY-NOTICES.txt"
  for name in liblsl libcxx vc14_runtime; do
    for file in "$from/conda-meta/$name"-[0-9]*.json; do
      [ -e "$file" ] || continue
      heading "$(basename "$file" .json), as built by conda-forge"
      find "$(sed -n 's/.*"extracted_package_dir": "\(.*\)".*/\1/p' "$file")/info/licenses" -type f -exec cat {} + ||
        { echo "The licence of $name is no longer in conda's cache; delete $from and build again." >&2; exit 1; }
    done
  done >>"$2/THIRD-PARTY-NOTICES.txt"
}
