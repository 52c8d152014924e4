apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: distcrowd
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: distcrowd}
