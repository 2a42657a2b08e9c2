# What compose.yaml and worker-host.yaml extend. Not for starting by itself.
services:
  app:
    image: ${IMAGE:?set it in .env to the image built from deploy/Dockerfile}
    restart: unless-stopped
    env_file: .env
    environment:
      EPM_REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
    volumes:
      - ${DATA_DIRECTORY:-data}:/data
      # On disk, because an import unpacks here.
      - /tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:${NO_NEW_PRIVILEGES:-true}']
    logging:
      driver: local

  worker:
    extends:
      service: app
    command: [worker, --slots, '${WORKER_SLOTS:-2}']
    hostname: ${WORKER_NAME:-}
    environment:
      EPM_WORKER_PORT: '9100'
      EPM_DRAIN_SECONDS: ${EPM_DRAIN_SECONDS:-60}
    stop_grace_period: ${WORKER_STOP_GRACE:-80s}
    volumes:
      - ${DOCKER_SOCKET:-/var/run/docker.sock}:/var/run/docker.sock
    group_add: ['${DOCKER_GID:?set it in .env to the group of the Docker socket}']
    healthcheck:
      test: [CMD, curl, -fsS, --noproxy, '*', 'http://127.0.0.1:9100/readyz']
      interval: 5s
      timeout: 5s
      # The first worker on a host builds the sandbox image.
      start_period: 30m
