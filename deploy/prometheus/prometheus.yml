# For docker-compose.yml.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: distcrowd
    scheme: https
    authorization: {credentials_file: /run/secrets/token}
    tls_config: {ca_file: /run/secrets/ca.crt, server_name: distcrowd}
    static_configs:
      - targets: ["silo-1:8080", "silo-2:8080", "silo-3:8080"]
