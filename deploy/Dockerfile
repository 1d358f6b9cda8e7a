# From the root of the checkout: docker build -f deploy/Dockerfile -t sysinfo-exporter:0.1.0 .
# `npm run package` builds the same image from this file. It runs the first stage's script itself, and passes the result
# as `--build-context files=`.
ARG NODE_IMAGE=docker.io/library/node:22-bookworm-slim

FROM --platform=$BUILDPLATFORM ${NODE_IMAGE} AS build
WORKDIR /app
COPY scripts/install-tools scripts/
RUN scripts/install-tools executable
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
ARG TARGETARCH
RUN npx tsx scripts/package/stage.ts $TARGETARCH && mv build/$TARGETARCH/image /image

FROM scratch AS files
COPY --from=build /image /image

FROM scratch
LABEL org.opencontainers.image.title=sysinfo-exporter org.opencontainers.image.licenses=Apache-2.0
COPY --from=files /image/ /
# A number, so that Kubernetes can tell that it is not root.
USER 65534:65534
EXPOSE 9100
ENTRYPOINT ["/usr/bin/sysinfo-exporter"]
