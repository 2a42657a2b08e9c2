# Gateways, workers and the epm command. Build it from the repository's root:
#   docker build -f deploy/Dockerfile -t epm .
# A base must be Debian or Ubuntu, with Node and npm.
ARG BASE=node:22-bookworm-slim
ARG BUILD_BASE=${BASE}

FROM ${BUILD_BASE} AS packages
WORKDIR /opt/epm
COPY .npmrc package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts

FROM ${BUILD_BASE} AS build
WORKDIR /opt/epm
COPY .npmrc package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM ${BASE}
# Gateways keep each workspace's history with git, and tini reaps what git leaves behind.
# Health checks use curl, because starting Node for each one times out on a busy host.
# A new named volume takes its owner from the directory that it covers.
RUN apt-get -o Acquire::Retries=3 update \
 && DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 install -y --no-install-recommends \
      curl git tini \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --create-home epm \
 && install -d -o epm -g epm -m 700 /data /backups \
 && printf '#!/bin/sh\nexec node /opt/epm/dist/apps/cli/src/main.js "$@"\n' > /usr/local/bin/epm \
 && chmod 755 /usr/local/bin/epm

WORKDIR /opt/epm
COPY --from=packages /opt/epm ./
COPY docker docker
COPY setup setup
COPY --from=build /opt/epm/dist dist

ENV NODE_ENV=production EPM_DATA=/data EPM_HOST=0.0.0.0 EPM_SANDBOX=docker
# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["tini", "--", "epm"]
CMD ["gateway"]
