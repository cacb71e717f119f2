# Each key is a pattern file, served under its name: this one is the set `secrets`.
apiVersion: v1
kind: ConfigMap
metadata:
  name: trawl-sets
  labels:
    app.kubernetes.io/name: trawl
data:
  secrets.txt: |
    BEGIN RSA PRIVATE KEY
    BEGIN OPENSSH PRIVATE KEY
    aws_secret_access_key
