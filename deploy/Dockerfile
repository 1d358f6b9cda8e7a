# From the root of the checkout: docker build -f deploy/Dockerfile -t sysinfo-exporter:0.1.0 .
ARG NODE_IMAGE=node:22-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.mjs scripts/
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${NODE_IMAGE}
LABEL org.opencontainers.image.title=sysinfo-exporter org.opencontainers.image.licenses=Apache-2.0
COPY LICENSE package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
# A number, so that Kubernetes can tell that it is not root.
USER 65534:65534
EXPOSE 9100
ENTRYPOINT ["node", "/app/dist/bin.cjs"]
