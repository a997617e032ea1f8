#!/usr/bin/env bash
# Remakes each database's one migration from the model. Run it after changing an entity, and to settle a merge
# conflict in a migration. Once a version is released, add migrations with dotnet-ef instead.
set -euo pipefail
cd "$(dirname "$0")"
dotnet tool restore >/dev/null

for project in BciPortal.Migrations.Sqlite BciPortal.Migrations.PostgreSql; do
  rm -rf "$project/Migrations"
  dotnet build "$project" --verbosity quiet --nologo
  dotnet ef migrations add Initial --project "$project" --no-build
  # A fixed id keeps the files' names, so that a change shows as a small diff.
  for file in "$project"/Migrations/*_Initial*.cs; do
    sed -E 's/"[0-9]{14}_Initial"/"00000000000001_Initial"/' "$file" >"$project/Migrations/${file##*_}"
    rm "$file"
  done
done
