#!/usr/bin/env bash
# Makes the fixtures of today's format versions, and leaves those of earlier versions as they are. Run it after raising
# a version or adding a migration. The fixture of a version that was released is never made again: keep the committed one.
set -euo pipefail
cd "$(dirname "$0")"
BCIPORTAL_FIXTURES=$PWD dotnet test ../BciPortal.Server.Tests -c Release --nologo --filter Study=fixtures
