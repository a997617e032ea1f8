# What packaging/build.sh and sign.sh need, and what unpacks their packages.
for program in openssl zip unzip; do
  command -v "$program" >/dev/null || apt_install "$program"
done
