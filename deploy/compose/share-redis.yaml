# Added to compose.yaml, this lets workers on other hosts reach Redis, by TLS alone.
services:
  redis:
    environment:
      TLS_OPTIONS: >-
        --tls-port 6380 --tls-auth-clients no
        --tls-cert-file /tls/redis.crt --tls-key-file /tls/redis.key
    ports:
      - ${REDIS_ADDRESS:?set it in .env to a private IP address of this host}:6380:6380
    volumes:
      - ./tls/redis.crt:/tls/redis.crt:ro
      - ./tls/redis.key:/tls/redis.key:ro
