FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
# `history` runs git, which needs the system's certificates for https.
RUN apt-get update && apt-get install -y --no-install-recommends git ca-certificates && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/feeds feeds
COPY --from=build /app/examples examples
# A new named volume takes its owner from this folder.
RUN install -d -o node -g node /data
USER node
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
