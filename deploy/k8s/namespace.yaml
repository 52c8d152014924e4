apiVersion: v1
kind: Namespace
metadata:
  name: distcrowd
  labels:
    pod-security.kubernetes.io/enforce: restricted
