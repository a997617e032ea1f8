#!/usr/bin/env bash
# Writes the .env file of docker-compose.yml, with new random secrets.
set -euo pipefail
if [ $# != 3 ]; then
  echo "Usage: infra/new-env.sh PUBLIC_URL PUBLIC_IP CERTIFICATE" >&2
  echo "       infra/new-env.sh https://bci.example.org 203.0.113.7 /etc/bciportal/tls.pem" >&2
  exit 2
fi

refuse() { echo "$1" >&2; exit 2; }
file=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/.env
[[ $1 =~ ^https://[A-Za-z0-9.:-]+/?$ ]] || refuse "'$1' is not an address such as https://bci.example.org."
[[ $2 =~ ^([0-9]{1,3}\.){3}[0-9]{1,3}$ ]] || refuse "'$2' is not this machine's public IPv4 address."
grep -qs 'PRIVATE KEY' "$3" && grep -qs 'BEGIN CERTIFICATE' "$3" || refuse "'$3' is not a PEM file with a certificate and its key."
# The database keeps its first password, so new secrets would lock the portal out.
[ ! -e "$file" ] || refuse "$file exists already, and is left as it is."

umask 077
{
  echo "PUBLIC_URL=$1"
  echo "PUBLIC_IP=$2"
  echo "CERTIFICATE='$(cd "$(dirname "$3")" && pwd)/$(basename "$3")'"
  for secret in POSTGRES_PASSWORD REDIS_PASSWORD S3_SECRET_KEY TURN_SECRET; do
    echo "$secret=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
  done
  echo "# Behind NAT, name the address that this machine itself has: LOCAL_IP=10.0.0.5"
} > "$file"
echo "Wrote $file"
