apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: gateway
  # For ingress-nginx. docs/deploying.md lists what any other proxy must allow.
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 1100m
    nginx.ingress.kubernetes.io/proxy-request-buffering: 'off'
    nginx.ingress.kubernetes.io/proxy-buffering: 'off'
    nginx.ingress.kubernetes.io/proxy-read-timeout: '3600'
    nginx.ingress.kubernetes.io/proxy-send-timeout: '3600'
spec:
  ingressClassName: nginx
  tls:
    - hosts: [judge.example.edu]
      secretName: site-tls
  rules:
    - host: judge.example.edu
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: gateway
                port: { name: http }
