# For a Prometheus that runs beside deploy/k8s, with the token and ca.crt mounted from secrets.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: distcrowd
    scheme: https
    authorization: {credentials_file: /run/secrets/token}
    tls_config: {ca_file: /run/secrets/ca.crt, server_name: distcrowd}
    dns_sd_configs:
      - {names: [distcrowd-silos.distcrowd.svc], type: A, port: 8080, refresh_interval: 10s}
