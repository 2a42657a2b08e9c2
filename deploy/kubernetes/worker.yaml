apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  # No replicas: autoscaling.yaml owns the number. No surge: it would need a spare node.
  strategy:
    rollingUpdate: { maxUnavailable: 1, maxSurge: 0 }
  progressDeadlineSeconds: 2400
  selector:
    matchLabels: { app: worker }
  template:
    metadata:
      labels: { app: worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 90
      # A node each, and nodes of their own: a worker pins a sandbox to every core that it sees,
      # and its engine is privileged.
      nodeSelector: { epm/role: worker }
      tolerations:
        - { key: epm/role, value: worker, effect: NoSchedule }
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app: worker }
      initContainers:
        # A sidecar: it starts before the worker, and is stopped only after the worker has drained.
        - name: engine
          image: docker:28-dind
          restartPolicy: Always
          # With "dockerd" first, the image's entry point adds no TCP listener.
          args:
            - dockerd
            - --host=unix:///run/engine/docker.sock
            - --group=10001
            - --bridge=none
            - --iptables=false
            - --ip6tables=false
          env:
            - { name: DOCKER_HOST, value: 'unix:///run/engine/docker.sock' }
          startupProbe:
            exec:
              command: [docker, info]
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          resources:
            requests: { cpu: '1', memory: 4Gi, ephemeral-storage: 5Gi }
          securityContext: { privileged: true }
          volumeMounts:
            - { name: socket, mountPath: /run/engine }
            - { name: images, mountPath: /var/lib/docker }
        # If the settings name a SANDBOX_IMAGE, a new pod pulls it instead of building it.
        - name: sandbox-image
          image: docker:28-dind
          command:
            - sh
            - -ec
            - |
              [ -n "$SANDBOX_IMAGE" ] || exit 0
              docker pull "$SANDBOX_IMAGE"
              docker tag "$SANDBOX_IMAGE" "epm-sandbox:${SANDBOX_IMAGE##*:}"
          envFrom:
            - configMapRef: { name: settings }
          env:
            - { name: DOCKER_HOST, value: 'unix:///run/engine/docker.sock' }
          securityContext:
            runAsNonRoot: true
            runAsUser: 10001
            runAsGroup: 10001
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
          volumeMounts:
            - { name: socket, mountPath: /run/engine }
      containers:
        - name: worker
          image: epm-worker
          args: [worker]
          envFrom:
            - configMapRef: { name: settings }
            - secretRef: { name: secrets }
          env:
            - name: EPM_REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379
            - { name: EPM_WORKER_PORT, value: '9100' }
            - { name: DOCKER_HOST, value: 'unix:///run/engine/docker.sock' }
          ports:
            - { name: http, containerPort: 9100 }
          # Long enough to build the sandbox image.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 360
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: 250m, memory: 512Mi }
          securityContext:
            runAsNonRoot: true
            runAsUser: 10001
            runAsGroup: 10001
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
            - { name: socket, mountPath: /run/engine }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: data }
        - { name: tmp, emptyDir: {} }
        - { name: socket, emptyDir: {} }
        - { name: images, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: worker }
