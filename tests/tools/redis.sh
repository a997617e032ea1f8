# Redis, which a test starts for itself on loopback. Debian's redis-tools holds the server under another name, and unlike
# redis-server it starts no service.
if [ -z "${BCIPORTAL_TEST_REDIS:-}" ] && ! BCIPORTAL_TEST_REDIS=$(command -v redis-server); then
  command -v redis-check-rdb >/dev/null || apt_install --no-install-recommends redis-tools
  BCIPORTAL_TEST_REDIS=$TOOLS/redis-server
  ln -sf "$(command -v redis-check-rdb)" "$BCIPORTAL_TEST_REDIS"
fi
export BCIPORTAL_TEST_REDIS
