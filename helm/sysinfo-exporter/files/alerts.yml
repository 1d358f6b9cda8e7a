# Generated from dashboards/src/alerts.ts.
groups:
  - name: sysinfo-exporter
    rules:
      - alert: SysinfoFilesystemAlmostFull
        expr: ((1 - node_filesystem_avail_bytes{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} / (node_filesystem_size_bytes > 0) and node_filesystem_readonly == 0) > 0.95 and node_filesystem_avail_bytes{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} < 50 * 2^30) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: A filesystem is almost full
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} is {{ $value | humanizePercentage }} full."
          runbook: docs/alerts.md#sysinfofilesystemalmostfull
      - alert: SysinfoFilesystemFillingUp
        expr: ((1 - node_filesystem_avail_bytes{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} / (node_filesystem_size_bytes > 0) and node_filesystem_readonly == 0) > 0.8 and predict_linear(node_filesystem_avail_bytes{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"}[6h], 86400) < 0) and on (job, instance) sysinfo_exporter_build_info
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: A filesystem will be full within a day
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} is {{ $value | humanizePercentage }} full, and filling."
          runbook: docs/alerts.md#sysinfofilesystemfillingup
      - alert: SysinfoInodesAlmostGone
        expr: ((1 - node_filesystem_files_free{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} / (node_filesystem_files > 0) >= 0 and node_filesystem_readonly == 0) > 0.95) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: critical
        annotations:
          summary: A filesystem is almost out of inodes
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} uses {{ $value | humanizePercentage }} of its inodes."
          runbook: docs/alerts.md#sysinfoinodesalmostgone
      - alert: SysinfoInodesFillingUp
        expr: ((1 - node_filesystem_files_free{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} / (node_filesystem_files > 0) >= 0 and node_filesystem_readonly == 0) > 0.8 and predict_linear(node_filesystem_files_free{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"}[6h], 86400) < 0) and on (job, instance) sysinfo_exporter_build_info
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: A filesystem will be out of inodes within a day
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} uses {{ $value | humanizePercentage }} of its inodes, and more each hour."
          runbook: docs/alerts.md#sysinfoinodesfillingup
      - alert: SysinfoMountHung
        expr: (node_filesystem_device_error{device_error=~"mountpoint timeout|connection timed out|host is down|no route to host|transport endpoint is not connected|input/output error|stale .*handle"} == 1) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A mount does not answer
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} does not answer: {{ $labels.device_error }}."
          runbook: docs/alerts.md#sysinfomounthung
      - alert: SysinfoMountBecameReadOnly
        expr: (node_filesystem_readonly == 1 and on (job, instance, device, mountpoint) min_over_time(node_filesystem_readonly[1d]) == 0) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A filesystem has become read-only
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} was writable within the last day, and is not now."
          runbook: docs/alerts.md#sysinfomountbecamereadonly
      - alert: SysinfoRaidDegraded
        expr: (node_md_degraded > 0) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A RAID array is degraded
          description: "{{ $labels.device }} on {{ $labels.instance }} lacks {{ $value }} of its members."
          runbook: docs/alerts.md#sysinforaiddegraded
      - alert: SysinfoMemoryPressure
        expr: (rate(node_pressure_memory_stalled_seconds_total[5m]) > 0.1) and on (job, instance) sysinfo_exporter_build_info
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Work is stalled on memory
          description: "{{ $labels.instance }} has all its busy tasks waiting for memory {{ $value | humanizePercentage }} of the time."
          runbook: docs/alerts.md#sysinfomemorypressure
      - alert: SysinfoIoPressure
        expr: (rate(node_pressure_io_stalled_seconds_total[5m]) > 0.3) and on (job, instance) sysinfo_exporter_build_info
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: Work is stalled on I/O
          description: "{{ $labels.instance }} has all its busy tasks waiting for I/O {{ $value | humanizePercentage }} of the time."
          runbook: docs/alerts.md#sysinfoiopressure
      - alert: SysinfoOomKill
        expr: (increase(node_vmstat_oom_kill[15m]) > 0) and on (job, instance) sysinfo_exporter_build_info
        labels:
          severity: warning
        annotations:
          summary: A process was killed for lack of memory
          description: "{{ $labels.instance }} has killed a process for lack of memory in the last 15 minutes."
          runbook: docs/alerts.md#sysinfooomkill
      - alert: SysinfoKernelTableNearFull
        expr: sysinfo_kernel_table_used / (sysinfo_kernel_table_limit > 0) > 0.9
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A kernel table or IPC limit is nearly used up
          description: "{{ $labels.resource }} on {{ $labels.instance }} is at {{ $value | humanizePercentage }} of its limit."
          runbook: docs/alerts.md#sysinfokerneltablenearfull
      - alert: SysinfoSysctlDrift
        expr: sysinfo_sysctl_drift == 1
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: A sysctl is not as expected
          description: "{{ $labels.name }} on {{ $labels.instance }} should be {{ $labels.expected }}."
          runbook: docs/alerts.md#sysinfosysctldrift
      - alert: SysinfoLicenseExpiring
        expr: (max without (expires, version) (sysinfo_license_expiry_timestamp_seconds) unless ignoring (expires, version) sysinfo_license_info{expires="permanent"}) - time() > 0 < 30 * 86400
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: A licence ends within 30 days
          description: "{{ $labels.feature }} on {{ $labels.instance }} is licensed for another {{ $value | humanizeDuration }}."
          runbook: docs/alerts.md#sysinfolicenseexpiring
      - alert: SysinfoLicenseExpired
        expr: -((max without (expires, version) (sysinfo_license_expiry_timestamp_seconds) unless ignoring (expires, version) sysinfo_license_info{expires="permanent"}) - time()) >= 0 < 7 * 86400
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A licence has ended
          description: "{{ $labels.feature }} on {{ $labels.instance }} has had no licence for {{ $value | humanizeDuration }}."
          runbook: docs/alerts.md#sysinfolicenseexpired
      - alert: SysinfoCollectorFailing
        expr: (node_scrape_collector_success == 0) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A collector is failing
          description: "{{ $labels.collector }} on {{ $labels.instance }} gives no figures, so the alerts on them cannot fire."
          runbook: docs/alerts.md#sysinfocollectorfailing
      - alert: SysinfoAgentDown
        expr: up == 0 and on (job, instance) present_over_time(sysinfo_exporter_build_info[1d])
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The agent cannot be scraped
          description: "{{ $labels.instance }} does not answer scrapes."
          runbook: docs/alerts.md#sysinfoagentdown
      - alert: SysinfoPushSilent
        expr: present_over_time(sysinfo_exporter_build_info[1h]) unless on (job, instance) (sysinfo_exporter_build_info or present_over_time(up[1h]))
        for: 5m
        labels:
          severity: info
        annotations:
          summary: The agent has stopped pushing
          description: "{{ $labels.instance }} pushed within the last hour, and no longer does."
          runbook: docs/alerts.md#sysinfopushsilent
      - alert: SysinfoPushFallingBehind
        expr: (sysinfo_otlp_spool_size_bytes > 0 or sysinfo_otlp_queue_size_bytes > 0) and increase(sysinfo_otlp_failed_requests_total[15m]) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Push is falling behind
          description: "{{ $labels.instance }} holds {{ $value | humanize1024 }}B of undelivered readings."
          runbook: docs/alerts.md#sysinfopushfallingbehind
      - alert: SysinfoPushLosingData
        expr: increase(sysinfo_otlp_dropped_points_total[15m]) > 0 or increase(sysinfo_otlp_rejected_points_total[15m]) > 0
        labels:
          severity: warning
        annotations:
          summary: Pushed points are being lost
          description: "{{ $labels.instance }} has had points dropped or rejected in the last 15 minutes."
          runbook: docs/alerts.md#sysinfopushlosingdata
