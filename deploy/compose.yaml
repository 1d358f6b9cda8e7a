# A first look on a Linux host: docker compose -f deploy/compose.yaml up --build, then http://localhost:3000
# All three share the host's network, which the agent must see, and listen on loopback only.
name: sysinfo-exporter

services:
  agent:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command:
      - --web.listen-address=127.0.0.1:9100
      - --path.rootfs=/host/root
      - --path.procfs=/host/proc
      - --path.sysfs=/host/sys
      - --path.udev.data=/host/root/run/udev/data
      - --collector.processes
      - --collector.process_groups
      - --collector.services
    network_mode: host
    pid: host
    ipc: host
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    volumes:
      - /:/host/root:ro,rslave
      - /proc:/host/proc:ro
      - /sys:/host/sys:ro

  prometheus:
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=127.0.0.1:9090
    network_mode: host
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yml:/etc/alerts.yml:ro

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/dashboards/fleet.json
    network_mode: host
    volumes:
      - ./compose/grafana-datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
      - ./compose/grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/sysinfo.yml:ro
      - ../dashboards:/etc/dashboards:ro
