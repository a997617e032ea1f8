#!/usr/bin/env bash
# Adds a migration of this name for each database. Run it after changing an entity. A released migration never changes.
set -euo pipefail
name=${1:?usage: migrations/add.sh NAME}
cd "$(dirname "$0")"
dotnet tool restore >/dev/null

for project in BciPortal.Migrations.Sqlite BciPortal.Migrations.PostgreSql; do
  dotnet build "$project" --verbosity quiet --nologo
  dotnet ef migrations add "$name" --project "$project" --no-build
done
