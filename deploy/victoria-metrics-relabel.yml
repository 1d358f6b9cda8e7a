# For VictoriaMetrics' -relabelConfig. It would put every attribute of the resource on every series, and has no job or
# instance. These rules give pushed series the labels of a scrape.
- if: '{service.name!=""}'
  source_labels: [service.name]
  target_label: job
- if: '{service.instance.id!=""}'
  source_labels: [service.instance.id]
  target_label: instance
- if: '{service.name="sysinfo-exporter"}'
  action: labeldrop
  regex: (service|host|os|scope)\..*
