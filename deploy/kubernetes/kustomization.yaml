# Needs Kubernetes 1.29 or later, KEDA, Prometheus and a Gateway API controller. See docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: epm

resources:
  - namespace.yaml
  - data.yaml
  - redis.yaml
  - gateway.yaml
  - proxy.yaml
  - worker.yaml
  - autoscaling.yaml
  - network-policies.yaml

# Each Deployment has its own name for the one image, so that workers can be upgraded first.
images:
  - name: epm-worker
    newName: registry.example.edu/epm
    newTag: 0.1.0
  - name: epm-gateway
    newName: registry.example.edu/epm
    newTag: 0.1.0

configMapGenerator:
  - name: settings
    literals:
      - EPM_URL=https://judge.example.edu
      # The network policy lets only the proxy and Prometheus reach a gateway.
      # Narrow this to the proxy's subnet if users have private addresses too.
      - EPM_TRUST_PROXY=uniquelocal
      # At least 15 s less than the workers' terminationGracePeriodSeconds.
      - EPM_DRAIN_SECONDS=60

# You write secret.env: REDIS_PASSWORD (letters and digits), EPM_METRICS_TOKEN and any EPM_SMTP_URL.
secretGenerator:
  - name: secrets
    envs: [secret.env]
