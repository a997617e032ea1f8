#!/usr/bin/env bash
# Rebuilds the built-in starter. FOLDER holds subjects 1 to 16 of the PhysioNet EEG Motor Movement/Imagery Dataset.
set -euo pipefail
folder=${1:?usage: remake.sh FOLDER}
here=$(dirname "$0")
shopt -s extglob nullglob
others=("$folder"/S???R!(04|08|12).edf)
${BCIPORTAL:-dotnet run --project "$here/../../BciPortal.Cli" --} starter "$folder"/S???R@(04|08|12).edf \
  --class left=T1 --class right=T2 --out "$here/starter.json" \
  --credit "Learnt from the PhysioNet EEG Motor Movement/Imagery Dataset 1.0.0 (doi:10.13026/C28G6P), recorded and labelled by Gerwin Schalk and colleagues at the Wadsworth Center with BCI2000 (Schalk et al., 2004; Goldberger et al., 2000). Open Data Commons Attribution License 1.0." \
  ${others[0]:+--recognise "${others[@]}"}
