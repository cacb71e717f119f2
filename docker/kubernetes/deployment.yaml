# Stateless replicas. The autoscaler owns their number. They need the Secret `trawl-tokens`, which
# docs/containers.md shows how to make.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: trawl
  labels:
    app.kubernetes.io/name: trawl
spec:
  # A new pod must stay ready this long before an old one goes, so that clients have found it.
  # gRPC looks a name up at most every 30 s.
  minReadySeconds: 35
  selector:
    matchLabels:
      app.kubernetes.io/name: trawl
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: trawl
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7413"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than --drain-delay plus --drain-timeout.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: trawl
      containers:
        - name: trawld
          # Change this to where you pushed the image.
          image: localhost/trawl:latest
          imagePullPolicy: IfNotPresent
          args:
            - --listen=0.0.0.0:7411
            - --http-listen=0.0.0.0:7480
            # The names under which HTTP clients reach the Service. Add those of an Ingress.
            - --http-allow-host=trawl,trawl.$(NAMESPACE),trawl.$(NAMESPACE).svc,trawl.$(NAMESPACE).svc.cluster.local
            - --health-listen=0.0.0.0:7412
            - --metrics-listen=0.0.0.0:7413
            - --sets-dir=/etc/trawl/sets
            - --token-file=/etc/trawl/access/tokens
            - --log-format=json
            # Clients look the Service up again when a connection ends, and so find new pods.
            - --max-connection-age=300
            # Time for the pod to leave DNS before its port closes.
            - --drain-delay=5
            - --drain-timeout=20
            # Keep the buffers at four times the message or more. trawld fits its other limits on
            # memory to the pod's.
            - --max-message-bytes=64M
            - --max-buffer-memory=256M
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            # The image sets a data folder; replicas keep nothing.
            - name: TRAWLD_DATA_DIR
              value: ""
          ports:
            - name: grpc
              containerPort: 7411
            - name: http
              containerPort: 7480
            - name: health
              containerPort: 7412
            - name: metrics
              containerPort: 7413
          # Large lists get five minutes to compile.
          startupProbe:
            grpc:
              port: 7412
            periodSeconds: 2
            failureThreshold: 150
          # These two ask the port that clients use, which could fail while the health port answers.
          # The kubelet's gRPC probes speak no TLS; docs/containers.md says what to change for it.
          readinessProbe:
            grpc:
              port: 7411
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc:
              port: 7411
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # trawld starts a worker for each CPU of the limit.
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              cpu: "2"
              memory: 2Gi
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          # Whole folders: a subPath mount would never see an update.
          volumeMounts:
            - name: sets
              mountPath: /etc/trawl/sets
              readOnly: true
            - name: access
              mountPath: /etc/trawl/access
              readOnly: true
      volumes:
        - name: sets
          configMap:
            name: trawl-sets
        - name: access
          secret:
            secretName: trawl-tokens
            defaultMode: 288 # 0440
