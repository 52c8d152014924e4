apiVersion: v1
kind: Service
metadata:
  name: distcrowd
spec:
  selector: {app.kubernetes.io/name: distcrowd}
  ports:
    - {name: https, port: 443, targetPort: https}
---
# Names every silo, ready or not, for Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: distcrowd-silos
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: distcrowd}
  ports:
    - {name: https, port: 8080, targetPort: https}
