# A PostgreSQL server of the tests' own, unless BCIPORTAL_TEST_POSTGRES already holds a connection string.
find_initdb() { command -v initdb || printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1 | grep -v '\*'; }
if [ -z "${BCIPORTAL_TEST_POSTGRES:-}" ]; then
  find_initdb >/dev/null || apt_install postgresql
  postgres_bin=$(dirname "$(find_initdb)")
  postgres_folder=$(mktemp -d)
  postgres_port=$(free_port)
  as_postgres() {
    # The server refuses to run as root.
    if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
  }
  [ "$(id -u)" != 0 ] || chown postgres "$postgres_folder"
  on_exit 'as_postgres "$postgres_bin/pg_ctl" -D "$postgres_folder/data" -m immediate stop >/dev/null; rm -rf "$postgres_folder"'
  as_postgres "$postgres_bin/initdb" -A trust -E UTF8 -U postgres -D "$postgres_folder/data" >/dev/null
  as_postgres "$postgres_bin/pg_ctl" -D "$postgres_folder/data" -l "$postgres_folder/log" -w \
    -o "-c listen_addresses=127.0.0.1 -c max_connections=300 -p $postgres_port -k $postgres_folder" start >/dev/null
  BCIPORTAL_TEST_POSTGRES="Host=127.0.0.1;Port=$postgres_port;Username=postgres"
fi
export BCIPORTAL_TEST_POSTGRES
