# One PostgreSQL pod for the shared catalog, without failover or backups. It needs the Secret
# `trawl-database`, which docs/containers.md shows how to make.
apiVersion: v1
kind: Service
metadata:
  name: trawl-database
  labels:
    app.kubernetes.io/name: trawl-database
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: trawl-database
  ports:
    - name: postgres
      port: 5432
      targetPort: postgres
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: trawl-database
  labels:
    app.kubernetes.io/name: trawl-database
spec:
  serviceName: trawl-database
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: trawl-database
  template:
    metadata:
      labels:
        app.kubernetes.io/name: trawl-database
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        # The image's user `postgres`.
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: docker.io/library/postgres:15
          env:
            - name: POSTGRES_USER
              value: trawl
            - name: POSTGRES_DB
              value: trawl
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: trawl-database
                  key: password
            # A subfolder, since initdb refuses a volume's root that holds lost+found.
            - name: PGDATA
              value: /var/lib/postgresql/data/catalog
          ports:
            - name: postgres
              containerPort: 5432
          # Over TCP: while the image makes the database, only its Unix socket answers.
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=trawl]
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests:
              cpu: 250m
              memory: 512Mi
            limits:
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql/data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
