# docs/jobs.md says how to start this, and what has been tested.

x-mudline: &mudline
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  environment:
    DATABASE_URL: postgres://mudline:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}@postgres/mudline
    REDIS_URL: redis://redis/0
    MUDLINE_PRODUCTION: ${MUDLINE_PRODUCTION:-false}
    MUDLINE_SECRET_KEY: ${MUDLINE_SECRET_KEY:-}
    # The health check calls 127.0.0.1.
    MUDLINE_ALLOWED_HOSTS: ${MUDLINE_ALLOWED_HOSTS:-localhost},127.0.0.1
    MUDLINE_JOB_SECONDS: ${MUDLINE_JOB_SECONDS:-1800}
  volumes:
    - files:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  web:
    <<: *mudline
    command: [mudline, serve, --host, 0.0.0.0, --port, "8000", --no-worker]
    ports:
      # Loopback only: others come in through a proxy that adds TLS.
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/', timeout=5)"]
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *mudline
    command: [mudline, worker]
    healthcheck:
      test: [CMD, mudline, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: mudline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which opens only once the first start has made the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, mudline]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only wake-ups, so it needs no volume.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  files:
  postgres:
