# docker compose up --build. Tokens and keys come from .env, which `kb init` writes. See docs/deployment.md.
name: footnote

x-footnote: &footnote
  build: .
  init: true
  restart: unless-stopped
  # Long enough for running answers to finish.
  stop_grace_period: 90s
  env_file:
    - path: .env
      required: false
  environment:
    DATABASE_URL: postgresql://footnote:${POSTGRES_PASSWORD:-footnote}@postgres:5432/footnote
    REDIS_URL: redis://redis:6379
    # .env may hold other values, meant for running outside a container.
    HOST: 0.0.0.0
    PORT: "3000"
    KB_DATA_DIR: /data/store
    KB_CACHE_DIR: /data/cache
  volumes:
    - models:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  bot:
    <<: *footnote
    command: ["kb", "serve", "--role", "gateway"]
    ports:
      - "127.0.0.1:3000:3000"

  worker:
    <<: *footnote
    command: ["kb", "serve", "--role", "worker"]

  # Neither of these publishes a port, so only the two services above can reach them.
  postgres:
    image: pgvector/pgvector:pg17
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: footnote
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-footnote}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens on its socket alone, and then restarts.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "footnote"]
      interval: 5s
      retries: 20

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # It keeps nothing on disk: the queue is rebuilt from Postgres.
    command: ["redis-server", "--save", "", "--maxmemory-policy", "noeviction"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

volumes:
  models:
  postgres:
