# Scrapes `simd run --listen :9464` on this machine. Prometheus takes its own
# address from a flag, and without this one it listens on every interface:
#   prometheus --config.file=deploy/prometheus.yml --web.listen-address=127.0.0.1:9090 --storage.tsdb.path=runs/prometheus
global:
  # A run lasts minutes, so the usual minute between samples would miss it.
  scrape_interval: 1s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: simd
    static_configs:
      - targets: ["127.0.0.1:9464"]
