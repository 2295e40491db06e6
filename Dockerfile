FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/feeds feeds
# A new named volume takes its owner from this folder.
RUN install -d -o node -g node /data
USER node
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
