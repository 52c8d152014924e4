#!/bin/sh
# Makes a cluster's secrets in DIR. What is there already is kept, so delete a part to have it made anew.
#
#   make-secrets.sh DIR [NAME...]     NAME: further host names or IP addresses by which the API is reached
#
#   ca.crt, ca.key   the cluster's own authority; ca.key is needed only here
#   silo/            for --silo-tls
#   https/           for --https
#   token            for DISTCROWD_TOKEN
#   *-password       of the database and of Grafana's admin
#   silo.env         the token and the database's password, as environment variables
set -eu
[ $# -ge 1 ] || { echo "Usage: $0 DIR [NAME...]" >&2; exit 2; }
mkdir -p "$1" && cd "$1" && shift

# The folder keeps others out. Its files stay readable, since containers mount them under user ids of their own.
chmod 700 .
umask 022

names=DNS:localhost,IP:127.0.0.1,DNS:distcrowd
for name; do
  case $name in
    *:*) names=$names,IP:$name ;;
    *[!0-9.]*) names=$names,DNS:$name ;;
    *) names=$names,IP:$name ;;
  esac
done

certify() {
  openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out "$1.key"
  file=$1 && shift
  openssl req -x509 -key "$file.key" -out "$file.crt" "$@"
}

issue() {
  [ ! -f "$1/tls.crt" ] || return 0
  mkdir -p "$1"
  certify "$1/tls" -subj "/CN=distcrowd-$1" -days 825 -CA ca.crt -CAkey ca.key \
    -addext basicConstraints=critical,CA:FALSE -addext "extendedKeyUsage=$2" -addext "subjectAltName=$3"
  chmod 644 "$1/tls.key"
}

[ -f ca.crt ] || certify ca -subj "/CN=DistCrowd cluster authority" -days 3650 -addext keyUsage=critical,keyCertSign,cRLSign
issue silo serverAuth,clientAuth DNS:distcrowd-silo
issue https serverAuth "$names"
cp ca.crt silo/

for secret in token database-password grafana-password; do
  [ -f $secret ] || openssl rand -hex 24 | tr -d '\n' > $secret
done
printf 'DISTCROWD_TOKEN=%s\nPGPASSWORD=%s\n' "$(cat token)" "$(cat database-password)" > silo.env
echo "The secrets are in $PWD."
