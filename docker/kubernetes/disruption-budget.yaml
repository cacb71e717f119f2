apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: trawl
  labels:
    app.kubernetes.io/name: trawl
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: trawl
