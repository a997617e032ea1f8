# Squid and coturn, for the live-help study. They are unpacked and not installed, since installing either starts a
# service that listens on every address. Each test starts its own on loopback.
if [ "$LONG" = all ] || [ "$LONG" = live-help ]; then
  live_help=${BCIPORTAL_TEST_LIVE_HELP:-$TOOLS/live-help}
  if [ ! -x "$live_help/usr/bin/turnserver" ] || [ ! -x "$live_help/usr/sbin/squid" ]; then
    mkdir -p "$SCRATCH/packages/partial" "$live_help"
    apt_install --download-only --reinstall --no-install-recommends -o "Dir::Cache::archives=$SCRATCH/packages" coturn squid-openssl squid-common squid-langpack
    for package in "$SCRATCH"/packages/*.deb; do dpkg -x "$package" "$live_help"; done
  fi
  export BCIPORTAL_TEST_LIVE_HELP=$live_help
fi
