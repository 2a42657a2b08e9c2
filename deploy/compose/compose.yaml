# A whole site on one host. Copy example.env to .env first; docs/deploying.md is the guide.
x-gateway: &gateway
  extends:
    file: common.yaml
    service: app
  command: [gateway]
  environment:
    EPM_URL: https://${SITE_HOST:?set it in .env}
    # No port is published, and the proxy replaces the X-Forwarded headers that a client sends.
    EPM_TRUST_PROXY: uniquelocal
  volumes:
    - ${BACKUP_DIRECTORY:-backups}:/backups
  networks:
    front:
    # The name by which deploy/prometheus finds both.
    back:
      aliases: [gateway]
  depends_on: [redis]
  stop_grace_period: 20s
  healthcheck:
    test: [CMD, curl, -fsS, --noproxy, '*', 'http://127.0.0.1:8080/readyz']
    interval: 5s
    timeout: 5s
    start_period: 5m

services:
  proxy:
    image: ${PROXY_IMAGE:-caddy:2}
    restart: unless-stopped
    environment:
      SITE_HOST: ${SITE_HOST}
      SITE_TLS: ${SITE_TLS:-}
      HTTPS_PORT: ${HTTPS_PORT:-443}
    ports:
      - ${HTTP_PORT:-80}:80
      - ${HTTPS_PORT:-443}:${HTTPS_PORT:-443}
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - ./tls/site:/tls:ro
      - certificates:/data
    networks: [front]
    cap_drop: [ALL]
    cap_add: [NET_BIND_SERVICE]
    security_opt: ['no-new-privileges:${NO_NEW_PRIVILEGES:-true}']
    logging:
      driver: local
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:2019/config/']
      interval: 10s
      timeout: 5s

  # Two services, not two replicas of one, so that each can be replaced while the other serves.
  gateway1: *gateway
  gateway2: *gateway

  worker:
    extends:
      file: common.yaml
      service: worker
    networks: [back]
    depends_on: [redis]

  redis:
    image: ${REDIS_IMAGE:-redis:7}
    restart: unless-stopped
    user: redis
    # Nothing is saved: the data volume is the truth, and the queue is rebuilt from it.
    command:
      - sh
      - -c
      - >-
        exec redis-server --requirepass "$$REDISCLI_AUTH"
        --maxmemory-policy noeviction --save '' $$TLS_OPTIONS
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    networks: [back]
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:${NO_NEW_PRIVILEGES:-true}']
    logging:
      driver: local
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 10s
      timeout: 5s

networks:
  front:
  back:

volumes:
  data:
  backups:
  certificates:
