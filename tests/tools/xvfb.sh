# A virtual display, and xev as a window on it that reports the keys it gets.
if [ -z "${BCIPORTAL_TEST_XVFB:-}" ] && [ "$(uname)" = Linux ]; then
  { command -v Xvfb && command -v xev; } >/dev/null || apt_install xvfb x11-utils libxtst6
  BCIPORTAL_TEST_XVFB=$(command -v Xvfb)
fi
export BCIPORTAL_TEST_XVFB
