# The BIDS validator. It takes 700 MB, so only the long checks install it.
if [ -z "${BCIPORTAL_TEST_BIDS:-}" ] && { [ "$LONG" = all ] || [ "$LONG" = bids ]; }; then
  BCIPORTAL_TEST_BIDS=$TOOLS/bids/node_modules/.bin/bids-validator
  if [ ! -x "$BCIPORTAL_TEST_BIDS" ]; then
    command -v npm >/dev/null || apt_install nodejs npm
    mkdir -p "$TOOLS/bids"
    npm install --silent --no-audit --no-fund --ignore-scripts --prefix "$TOOLS/bids" bids-validator@1.15.0
  fi
  export BCIPORTAL_TEST_BIDS
fi
