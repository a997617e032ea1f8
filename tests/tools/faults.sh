# For the fault test: a C compiler for its preloaded library, and the programs to start a PostgreSQL server of its own.
# It also needs Linux with unshare and nsenter, and the right to make a user namespace.
if [ "$(uname)" = Linux ]; then
  command -v cc >/dev/null || apt_install gcc libc6-dev
  find_pg_ctl() { command -v pg_ctl || printf '%s\n' /usr/lib/postgresql/*/bin/pg_ctl | sort -V | tail -n 1 | grep -v '\*'; }
  find_pg_ctl >/dev/null || apt_install postgresql
  BCIPORTAL_TEST_CC=$(command -v cc)
  BCIPORTAL_TEST_POSTGRES_BIN=$(dirname "$(find_pg_ctl)")
  export BCIPORTAL_TEST_CC BCIPORTAL_TEST_POSTGRES_BIN
fi
