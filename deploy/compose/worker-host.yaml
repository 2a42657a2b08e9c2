# Workers for a site that runs on another host, with share-redis.yaml.
services:
  worker:
    extends:
      file: common.yaml
      service: worker
    environment:
      EPM_REDIS_URL: rediss://:${REDIS_PASSWORD}@${REDIS_ADDRESS:?set it in .env}:6380
      EPM_REDIS_CA: /tls/redis.crt
    volumes:
      - ${DATA_DIRECTORY:?set it in .env to where the data volume is mounted}:/data
      - ./tls/redis.crt:/tls/redis.crt:ro
