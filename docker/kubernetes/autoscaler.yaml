apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trawl
  labels:
    app.kubernetes.io/name: trawl
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: trawl
  minReplicas: 3
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
