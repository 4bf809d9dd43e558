# The full stack. Put POSTGRES_PASSWORD in a file named .env; docs/deployment.md has the rest.

x-nwrweb: &nwrweb
  image: nwrweb
  pull_policy: never # migrate builds it, and the others start after migrate
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://nwrweb:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@postgres/nwrweb
    REDIS_URL: redis://redis/0
    NWRWEB_HOSTS: ${NWRWEB_HOSTS:-localhost}
    NWRWEB_HTTPS: ${NWRWEB_HTTPS:-0}
    WEB_CONCURRENCY: 2
  volumes:
    - data:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_started

services:
  migrate:
    <<: *nwrweb
    build: .
    command: nwrweb migrate --no-input
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *nwrweb
    command: gunicorn --config python:nwrweb.gunicorn --bind 0.0.0.0:8000
    ports:
      - 127.0.0.1:8000:8000

  # Warnings have workers of their own, so that they never wait behind routine products.
  urgent:
    <<: *nwrweb
    command: celery --app nwrweb.celery worker --queues urgent --concurrency 2

  routine:
    <<: *nwrweb
    # It yields the processor to warnings: `nice` on a plain host, and shares among containers.
    command: nice -n 5 celery --app nwrweb.celery worker --queues routine --concurrency 2
    cpu_shares: 335

  beat:
    <<: *nwrweb
    command: celery --app nwrweb.celery beat

  feeds:
    <<: *nwrweb
    command: nwrweb feeds

  playout:
    <<: *nwrweb
    command: nwrweb playout --host 0.0.0.0

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: nwrweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username nwrweb
      interval: 2s
      retries: 30

  # It only wakes workers, so it keeps nothing.
  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""

volumes:
  data:
  postgres:
