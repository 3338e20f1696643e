# What the checks need of the machine.

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

install_system_packages() {
  local missing=() pair
  for pair in make:make git:git curl:curl jq:jq pgrep:procps chromium:chromium redis-server:redis-server psql:postgresql; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  if [ ${#missing[@]} -gt 0 ]; then
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" fonts-liberation >/dev/null
  fi
}

# Without TEST_DATABASE_URL, uses the machine's own cluster, through its socket.
find_postgres() {
  [ -n "${TEST_DATABASE_URL:-}" ] && return
  pg_isready -q || as_root pg_ctlcluster --skip-systemctl-redirect "$(ls /etc/postgresql | tail -1)" main start
  psql -d postgres -c '' 2>/dev/null || as_root su postgres -c "createuser --createdb $(id -un)"
  export TEST_DATABASE_URL=postgres:///postgres
}
