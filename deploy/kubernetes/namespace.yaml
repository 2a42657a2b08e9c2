apiVersion: v1
kind: Namespace
metadata:
  name: epm
  labels:
    # For the workers' engine alone.
    pod-security.kubernetes.io/enforce: privileged
