apiVersion: 1
providers:
  - name: sysinfo-exporter
    folder: Hosts
    type: file
    options:
      path: /etc/dashboards
