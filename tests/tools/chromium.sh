# The browser that the page tests drive.
find_chromium() { command -v chromium || command -v chromium-browser || command -v google-chrome; }
if [ -z "${BCIPORTAL_TEST_CHROMIUM:-}" ]; then
  find_chromium >/dev/null || apt_install chromium fonts-dejavu-core
  BCIPORTAL_TEST_CHROMIUM=$(find_chromium)
fi
export BCIPORTAL_TEST_CHROMIUM
