# Lab Streaming Layer's library. Its tests move into a network namespace of their own, which takes unshare and ip.
if [ -z "${BCIPORTAL_TEST_LIBLSL:-}" ] && [ "$(uname)" = Linux ]; then
  command -v ip >/dev/null || apt_install iproute2
  # Later builds need a newer C++ library than Debian 12 has.
  if [ -e "$TOOLS/liblsl/lib/liblsl.so" ] || conda_install "$TOOLS/liblsl" liblsl=1.16.2; then
    BCIPORTAL_TEST_LIBLSL=$TOOLS/liblsl/lib/liblsl.so
  else
    echo "liblsl needs micromamba or conda; or set BCIPORTAL_TEST_LIBLSL to its file." >&2
  fi
fi
export BCIPORTAL_TEST_LIBLSL
# No other test may search the real network for streams, even where liblsl is installed.
export BCIPORTAL_LIBLSL=none
