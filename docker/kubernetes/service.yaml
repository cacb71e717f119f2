# Headless: the name `trawl` gives the address of each ready pod, and clients take turns over them.
# A cluster IP would hold a client's one HTTP/2 connection to one pod.
apiVersion: v1
kind: Service
metadata:
  name: trawl
  labels:
    app.kubernetes.io/name: trawl
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: trawl
  ports:
    - name: grpc
      appProtocol: grpc
      port: 7411
      targetPort: grpc
    - name: http
      appProtocol: http
      port: 7480
      targetPort: http
