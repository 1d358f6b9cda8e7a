# The settings of the sysinfo-exporter service. A key is the name of a flag: `man sysinfo-exporter` lists them all.
# After a change, run `systemctl reload sysinfo-exporter`. The log says when a setting needs a restart.

web:
  # Every interface. For this host alone, use 127.0.0.1:9100.
  listen-address: ':9100'
  # TLS and passwords, in the format of node_exporter's web config.
  # config.file: /etc/sysinfo-exporter/web.yml

collector:
  # The metrics in each .prom file of this folder are served too.
  textfile.directory: /var/lib/sysinfo-exporter-textfile
  # The state of each unit, and how often each service was restarted.
  systemd: true
  systemd.enable-restarts-metrics: true
  # Any collector is switched on or off by its name.
  # process_groups: true
  # services: true
  # hwmon: false

otlp:
  # Push is off until there is an endpoint.
  # endpoint: https://otlp.example.com
  # Credentials belong in a file that only the group sysinfo-exporter may read, one "Name: value" a line.
  # headers-file: /etc/sysinfo-exporter/otlp-headers
  # Readings wait here while the endpoint is down. The service can write nowhere else.
  spool.directory: /var/lib/sysinfo-exporter

# log.level: debug
