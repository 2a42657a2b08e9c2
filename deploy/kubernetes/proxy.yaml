# The TLS proxy, in the Gateway API's standard channel. docs/deploying.md lists what it cannot express.
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  # Not "gateway": a controller may give its own Deployment and Service this name, and ours have that one.
  name: site
spec:
  # One of yours, from "kubectl get gatewayclass".
  gatewayClassName: example
  listeners:
    - name: http
      protocol: HTTP
      port: 80
      hostname: judge.example.edu
    - name: https
      protocol: HTTPS
      port: 443
      hostname: judge.example.edu
      tls:
        mode: Terminate
        certificateRefs: [{ name: site-tls }]
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: site
spec:
  parentRefs: [{ name: site, sectionName: https }]
  rules:
    - backendRefs: [{ name: gateway, port: 8080 }]
      # No limit. A controller's own may be 15 s, which would cut event streams, terminals and uploads.
      timeouts: { request: 0s }
      filters:
        # X-Forwarded-For is left alone: removing it here may also remove what the proxy has added.
        - type: RequestHeaderModifier
          requestHeaderModifier:
            set: [{ name: X-Forwarded-Proto, value: https }]
            remove: [X-Forwarded-Host]
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: to-https
spec:
  parentRefs: [{ name: site, sectionName: http }]
  rules:
    - filters:
        - type: RequestRedirect
          requestRedirect: { scheme: https, statusCode: 301 }
