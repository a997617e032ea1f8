# Part of build.sh.

heading() { printf '\n\n======== %s\n\n' "$1"; }

# notices DEPS.json: prints the licence of each package that the program holds, from the packages themselves.
notices() {
  local cache path folder licence file sum seen=' ' ui=$root/src/BciPortal.Ui
  cache=$(dotnet nuget locals global-packages --list | sed 's/^[^ ]* //')
  field() { sed -n "s:.*<$1[^>]*>\([^<]*\)</$1>.*:\1:p" "$folder"/*.nuspec | sed 's/&amp;/\&/g; s/&lt;/</g; s/&gt;/>/g'; }

  echo "BciPortal holds the following work of others. Each library is a file of its own, unchanged, and can be replaced."
  for path in $(sed -n 's/^ *"path": "\(.*\)",$/\1/p; s/^ *"runtimepack\.\(.*\)": {$/\1/p' "$1" | tr '[:upper:]' '[:lower:]' | sort -u); do
    folder=${cache%/}/$path
    licence=$(field license)
    heading "$(field id) $(field version)"
    echo "$(field copyright)"
    echo "By $(field authors); $(field projectUrl)"
    echo "Licence: ${licence:-$(field licenseUrl)}"
    while read -r file; do
      sum=$(cksum <"$file" | tr ' ' -)
      if [[ $seen == *" $sum "* ]]; then echo "Its ${file##*/} is printed above."; else echo; cat "$file"; fi
      seen+="$sum "
    done < <(find "$folder" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname '*notice*' \) | sort)
  done

  heading "uPlot"
  cat "$ui"/wwwroot/lib/uplot/LICENSE*
  heading "The speller's word lists"
  cat "$root/src/BciPortal.Activities/Speller/Words/NOTICE.md"
  heading "The built-in starter"
  echo "Learnt from PhysioNet's EEG Motor Movement/Imagery Dataset (Schalk et al., 2004; Open Data Commons Attribution License)."
  heading "Open Sans, and each package above whose licence is Apache-2.0"
  cat "$root/src/BciPortal.Server/Progress/Fonts/LICENSE"
  heading "Npgsql, whose licence is PostgreSQL's"
  cat "$root/packaging/PostgreSQL-licence.txt"
  heading "Each package above whose licence is MIT, under its own copyright"
  sed -n '/^Permission/,$p' "$root/LICENSE"
}
