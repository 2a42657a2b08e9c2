apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef: { name: worker }
  # Two, so that an upgrade or a lost node leaves one.
  minReplicaCount: 2
  maxReplicaCount: 10
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # Submissions come in bursts, and a worker is slow to get back.
        scaleDown:
          stabilizationWindowSeconds: 900
          policies:
            - { type: Pods, value: 1, periodSeconds: 120 }
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.monitoring.svc:9090
        # Every gateway reports the whole site, hence max. A paused queue needs no more workers.
        query: >-
          (sum(max by (class) (epm_queue_waiting)) + max(epm_queue_running))
          * (1 - max(epm_queue_paused))
        # Unfinished jobs for each worker.
        threshold: '16'
        # Without figures, keep the present number.
        ignoreNullValues: 'false'
