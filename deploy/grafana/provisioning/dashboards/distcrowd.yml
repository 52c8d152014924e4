apiVersion: 1
providers:
  - name: DistCrowd
    folder: DistCrowd
    type: file
    options: {path: /etc/grafana/dashboards}
