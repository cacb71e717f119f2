# Gives the replicas one catalog in PostgreSQL:
#   kubectl patch deployment trawl --patch-file docker/kubernetes/database/deployment-patch.yaml
# For a database that you have already, change the URL and leave out postgres.yaml.
spec:
  template:
    spec:
      containers:
        - name: trawld
          env:
            - name: TRAWLD_DATABASE
              value: postgresql://trawl@trawl-database/trawl
            # libpq reads this itself, so the password needs no escaping for a URL.
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: trawl-database
                  key: password
