# For a Prometheus on the Compose stack's network, where each service's name resolves to all its containers.
global:
  scrape_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: epm-gateway
    authorization:
      # Holds EPM_METRICS_TOKEN.
      credentials_file: /etc/prometheus/epm-token
    dns_sd_configs:
      - { names: [gateway], type: A, port: 8080 }
  - job_name: epm-worker
    authorization:
      credentials_file: /etc/prometheus/epm-token
    dns_sd_configs:
      - { names: [worker], type: A, port: 9100 }
