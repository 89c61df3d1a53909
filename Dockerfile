# Debian rather than Alpine: the models' runtime needs glibc.
FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
COPY adapters adapters
RUN npm run build \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && rm -r node_modules/onnxruntime-node/bin/napi-v3/darwin node_modules/onnxruntime-node/bin/napi-v3/win32 \
  && mkdir bin && ln -s ../dist/adapters/cli/main.js bin/kb

FROM node:24-bookworm-slim
# For sources that are git repositories.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates git && rm -rf /var/lib/apt/lists/*
WORKDIR /data
RUN chown 1000:1000 .
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/bin bin
COPY supabase supabase
COPY examples examples
COPY evals evals
# The pattern takes kb.config.yaml along if there is one. Secrets are never in it.
COPY package.json manifest.yml LICENSE kb.config.yam[l] ./
ENV PATH=/app/bin:$PATH NODE_ENV=production HOST=0.0.0.0 PORT=3000 KB_DATA_DIR=/data/store KB_CACHE_DIR=/data/cache
USER 1000:1000
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=5s --start-period=90s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["kb", "serve"]
