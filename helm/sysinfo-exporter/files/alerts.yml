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
        expr: (node_filesystem_readonly{fstype!~"tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)"} == 1 and on (job, instance, device, mountpoint) min_over_time(node_filesystem_readonly[1d]) == 0) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A filesystem has become read-only
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} was writable within the last day, and is not now."
          runbook: docs/alerts.md#sysinfomountbecamereadonly
      - alert: SysinfoMountMissing
        expr: sysinfo_fstab_mounted == 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: A filesystem in fstab is not mounted
          description: "{{ $labels.mountpoint }} on {{ $labels.instance }} is in /etc/fstab, but is not mounted."
          runbook: docs/alerts.md#sysinfomountmissing
      - alert: SysinfoExt4Errors
        expr: sysinfo_ext4_errors_total > 0
        labels:
          severity: warning
        annotations:
          summary: An ext4 filesystem has errors
          description: "{{ $labels.device }} on {{ $labels.instance }} has ext4 errors: {{ $value }} since its last check."
          runbook: docs/alerts.md#sysinfoext4errors
      - alert: SysinfoBtrfsErrors
        expr: (max without (type) ((increase(node_btrfs_device_errors_total[15m]) > 0) or ((node_btrfs_device_errors_total > 0) != last_over_time(node_btrfs_device_errors_total[1d] offset 15m)) or (increase(node_btrfs_device_errors_total[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up)))) and on (job, instance) sysinfo_exporter_build_info
        labels:
          severity: warning
        annotations:
          summary: A Btrfs device has new errors
          description: "{{ $labels.device }} on {{ $labels.instance }} has new Btrfs I/O or checksum errors."
          runbook: docs/alerts.md#sysinfobtrfserrors
      - alert: SysinfoDiskOffline
        expr: sysinfo_scsi_state{state=~"offline|transport-offline|blocked"} == 1 unless on (job, instance, device) label_replace(node_dmmultipath_path_state and on (job, instance, device) node_dmmultipath_device_paths_active > 0, "device", "$1", "path", "(.*)")
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A disk takes no commands
          description: "{{ $labels.device }} on {{ $labels.instance }} is {{ $labels.state }}."
          runbook: docs/alerts.md#sysinfodiskoffline
      - alert: SysinfoDiskTimeouts
        expr: (increase(sysinfo_scsi_timeouts_total[15m]) > 0) or ((sysinfo_scsi_timeouts_total > 0) != last_over_time(sysinfo_scsi_timeouts_total[1d] offset 15m)) or (increase(sysinfo_scsi_timeouts_total[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up))
        labels:
          severity: warning
        annotations:
          summary: Commands to a disk timed out
          description: "{{ $labels.device }} on {{ $labels.instance }} did not answer a command in time."
          runbook: docs/alerts.md#sysinfodisktimeouts
      - alert: SysinfoDiskErrors
        expr: increase(sysinfo_scsi_errors_total[15m]) > 50 and on (job, instance, device) sysinfo_block_device_info{removable!="1"}
        labels:
          severity: warning
        annotations:
          summary: Many commands to a disk failed
          description: "{{ $labels.device }} on {{ $labels.instance }} has failed over 50 commands in 15 minutes."
          runbook: docs/alerts.md#sysinfodiskerrors
      - alert: SysinfoRaidBroken
        expr: ((max without (state) (node_md_state{state=~"broken|inactive"} == 1) or (node_md_raid_disks unless node_md_degraded)) unless node_md_blocks < 65536) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A RAID array is broken or did not start
          description: "{{ $labels.device }} on {{ $labels.instance }} is broken, or did not start."
          runbook: docs/alerts.md#sysinforaidbroken
      - alert: SysinfoRaidDegraded
        expr: (node_md_degraded > 0) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A RAID array is degraded
          description: "{{ $labels.device }} on {{ $labels.instance }} lacks {{ $value }} of its members."
          runbook: docs/alerts.md#sysinforaiddegraded
      - alert: SysinfoRaidMemberFailed
        expr: (node_md_disks{state="failed"} > 0) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A RAID member has failed
          description: "{{ $labels.device }} on {{ $labels.instance }} has marked {{ $value }} of its members as failed."
          runbook: docs/alerts.md#sysinforaidmemberfailed
      - alert: SysinfoBtrfsDeviceMissing
        expr: sysinfo_btrfs_device_missing == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A Btrfs filesystem lacks a device
          description: "{{ $labels.uuid }} on {{ $labels.instance }} lacks its device {{ $labels.devid }}."
          runbook: docs/alerts.md#sysinfobtrfsdevicemissing
      - alert: SysinfoZfsPoolUnhealthy
        expr: (node_zfs_zpool_state{state!="online"} == 1) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A ZFS pool is not healthy
          description: "{{ $labels.zpool }} on {{ $labels.instance }} is {{ $labels.state }}."
          runbook: docs/alerts.md#sysinfozfspoolunhealthy
      - alert: SysinfoMultipathDegraded
        expr: (node_dmmultipath_device_paths_failed > 0) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A multipath device has lost a path
          description: "{{ $labels.device }} on {{ $labels.instance }} has lost {{ $value }} of its paths."
          runbook: docs/alerts.md#sysinfomultipathdegraded
      - alert: SysinfoPcieErrors
        expr: max without (severity) ((increase(sysinfo_pcie_errors_total{severity!="correctable"}[15m]) > 0) or ((sysinfo_pcie_errors_total{severity!="correctable"} > 0) != last_over_time(sysinfo_pcie_errors_total{severity!="correctable"}[1d] offset 15m)) or (increase(sysinfo_pcie_errors_total{severity!="correctable"}[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up)))
        labels:
          severity: warning
        annotations:
          summary: A PCIe device has uncorrected errors
          description: "{{ $labels.device }} on {{ $labels.instance }} has reported a PCIe error that was not corrected."
          runbook: docs/alerts.md#sysinfopcieerrors
      - alert: SysinfoPcieLinkNoisy
        expr: increase(sysinfo_pcie_errors_total{severity="correctable"}[15m]) > 100
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: A PCIe link keeps correcting errors
          description: "{{ $labels.device }} on {{ $labels.instance }} corrects over 100 PCIe errors every 15 minutes."
          runbook: docs/alerts.md#sysinfopcielinknoisy
      - alert: SysinfoMemoryUncorrectableErrors
        expr: ((increase(node_edac_uncorrectable_errors_total[15m]) > 0) or ((node_edac_uncorrectable_errors_total > 0) != last_over_time(node_edac_uncorrectable_errors_total[1d] offset 15m)) or (increase(node_edac_uncorrectable_errors_total[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up))) and on (job, instance) sysinfo_exporter_build_info
        labels:
          severity: critical
        annotations:
          summary: Memory has errors that ECC could not correct
          description: "{{ $labels.instance }} has an uncorrectable memory error on controller {{ $labels.controller }}."
          runbook: docs/alerts.md#sysinfomemoryuncorrectableerrors
      - alert: SysinfoMemoryCorrectedErrors
        expr: (increase(node_edac_correctable_errors_total[1d]) > 100) and on (job, instance) sysinfo_exporter_build_info
        labels:
          severity: warning
        annotations:
          summary: ECC keeps correcting memory errors
          description: "{{ $labels.instance }} has corrected over 100 memory errors in a day on controller {{ $labels.controller }}."
          runbook: docs/alerts.md#sysinfomemorycorrectederrors
      - alert: SysinfoTemperatureCritical
        expr: (node_hwmon_temp_celsius >= (node_hwmon_temp_crit_celsius > 0)) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A sensor is at its critical temperature
          description: "{{ $labels.chip }} on {{ $labels.instance }} is at {{ $value }} °C."
          runbook: docs/alerts.md#sysinfotemperaturecritical
      - alert: SysinfoDiskVanished
        expr: ((max_over_time((count by (job, instance) (group by (job, instance, device) (timestamp(sysinfo_block_device_info{kind="disk", removable!="1", device=~"(sd|vd|xvd|hd|nvme|mmcblk|dasd).+"}) == on (job, instance) group_left () max by (job, instance) (timestamp(sysinfo_block_device_info{kind="disk", removable!="1", device=~"(sd|vd|xvd|hd|nvme|mmcblk|dasd).+"})) unless on (job, instance, device) node_disk_info{path=~".*-usb.*"})))[1d:5m]) - (count by (job, instance) (group by (job, instance, device) (timestamp(sysinfo_block_device_info{kind="disk", removable!="1", device=~"(sd|vd|xvd|hd|nvme|mmcblk|dasd).+"}) == on (job, instance) group_left () max by (job, instance) (timestamp(sysinfo_block_device_info{kind="disk", removable!="1", device=~"(sd|vd|xvd|hd|nvme|mmcblk|dasd).+"})) unless on (job, instance, device) node_disk_info{path=~".*-usb.*"})) or 0 * group by (job, instance) (max without (collector) (node_scrape_collector_success{collector="block_devices"} == 1))) > 0) * on (job, instance) group_right () max without (collector) (node_scrape_collector_success{collector="block_devices"} == 1)) and on (job, instance) sysinfo_exporter_build_info unless on (job, instance) sysinfo_site_info{resizable="true"}
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A disk has vanished
          description: "{{ $labels.instance }} has lost {{ $value }} of its disks."
          runbook: docs/alerts.md#sysinfodiskvanished
      - alert: SysinfoRaidVanished
        expr: ((max_over_time((count by (job, instance) (group by (job, instance, device) (timestamp(node_md_disks_required) == on (job, instance) group_left () max by (job, instance) (timestamp(node_md_disks_required)))))[1d:5m]) - (count by (job, instance) (group by (job, instance, device) (timestamp(node_md_disks_required) == on (job, instance) group_left () max by (job, instance) (timestamp(node_md_disks_required)))) or 0 * group by (job, instance) (max without (collector) (node_scrape_collector_success{collector="mdadm"} == 1))) > 0) * on (job, instance) group_right () max without (collector) (node_scrape_collector_success{collector="mdadm"} == 1)) and on (job, instance) sysinfo_exporter_build_info unless on (job, instance) sysinfo_site_info{resizable="true"}
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A RAID array has vanished
          description: "{{ $labels.instance }} has lost {{ $value }} of its RAID arrays."
          runbook: docs/alerts.md#sysinforaidvanished
      - alert: SysinfoNetworkCardVanished
        expr: ((max_over_time((count by (job, instance) (group by (job, instance, device) (timestamp(node_network_up{device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"}) == on (job, instance) group_left () max by (job, instance) (timestamp(node_network_up{device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"})) unless on (job, instance, device) node_network_up{device=~"(en|wl)(x.+|.+u[0-9].*)"})))[1d:5m]) - (count by (job, instance) (group by (job, instance, device) (timestamp(node_network_up{device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"}) == on (job, instance) group_left () max by (job, instance) (timestamp(node_network_up{device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"})) unless on (job, instance, device) node_network_up{device=~"(en|wl)(x.+|.+u[0-9].*)"})) or 0 * group by (job, instance) (max without (collector) (node_scrape_collector_success{collector="netclass"} == 1))) > 0) * on (job, instance) group_right () max without (collector) (node_scrape_collector_success{collector="netclass"} == 1)) and on (job, instance) sysinfo_exporter_build_info unless on (job, instance) sysinfo_site_info{resizable="true"}
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A network card has vanished
          description: "{{ $labels.instance }} has lost {{ $value }} of its network ports."
          runbook: docs/alerts.md#sysinfonetworkcardvanished
      - alert: SysinfoCpuVanished
        expr: (max by (job, instance) (max_over_time(sysinfo_cpu_threads[1d])) - on (job, instance) group_right () sysinfo_cpu_threads > 0) and on (job, instance) sysinfo_exporter_build_info unless on (job, instance) sysinfo_site_info{resizable="true"}
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A CPU has vanished
          description: "{{ $labels.instance }} has lost {{ $value }} of its CPUs."
          runbook: docs/alerts.md#sysinfocpuvanished
      - alert: SysinfoMemoryVanished
        expr: (max by (job, instance) (max_over_time(node_memory_MemTotal_bytes[1d])) - on (job, instance) group_right () node_memory_MemTotal_bytes > 2^29 > 0.01 * node_memory_MemTotal_bytes) and on (job, instance) sysinfo_exporter_build_info unless on (job, instance) sysinfo_site_info{resizable="true"}
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Memory has vanished
          description: "{{ $labels.instance }} has lost {{ $value | humanize1024 }}B of memory."
          runbook: docs/alerts.md#sysinfomemoryvanished
      - alert: SysinfoMemoryAlmostFull
        expr: (1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes > 0.95) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Memory is almost full
          description: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of its memory."
          runbook: docs/alerts.md#sysinfomemoryalmostfull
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
      - alert: SysinfoLoadHigh
        expr: node_load5 / sysinfo_cpu_threads > 2
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: Work is queueing for CPUs or I/O
          description: "{{ $labels.instance }} has a load of {{ $value | humanize }} for each CPU."
          runbook: docs/alerts.md#sysinfoloadhigh
      - alert: SysinfoOomKill
        expr: ((increase(node_vmstat_oom_kill[15m]) > 0) or ((node_vmstat_oom_kill > 0) != last_over_time(node_vmstat_oom_kill[1d] offset 15m)) or (increase(node_vmstat_oom_kill[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up))) and on (job, instance) sysinfo_exporter_build_info
        labels:
          severity: warning
        annotations:
          summary: A process was killed for lack of memory
          description: "{{ $labels.instance }} has killed a process for lack of memory."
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
      - alert: SysinfoInotifyNearLimit
        expr: sysinfo_inotify_watches / (sysinfo_inotify_watches_limit > 0) > 0.9 or sysinfo_inotify_instances / (sysinfo_inotify_instances_limit > 0) > 0.9
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A user is running out of inotify watches or instances
          description: "{{ $labels.uid }} on {{ $labels.instance }} is a user{{ with $labels.user }} ({{ . }}){{ end }} at {{ $value | humanizePercentage }} of an inotify limit."
          runbook: docs/alerts.md#sysinfoinotifynearlimit
      - alert: SysinfoSysctlDrift
        expr: sysinfo_sysctl_drift == 1
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: A sysctl is not as expected
          description: "{{ $labels.name }} on {{ $labels.instance }} should be {{ $labels.expected }}."
          runbook: docs/alerts.md#sysinfosysctldrift
      - alert: SysinfoClockSkew
        expr: ((abs(node_timex_offset_seconds) > 0.05 and node_timex_offset_seconds * deriv(node_timex_offset_seconds[5m]) >= 0) or abs(node_time_seconds - timestamp(node_time_seconds)) > 30) and on (job, instance) sysinfo_exporter_build_info
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The clock is wrong
          description: "{{ $labels.instance }} has a clock that is off by {{ $value | humanizeDuration }}."
          runbook: docs/alerts.md#sysinfoclockskew
      - alert: SysinfoClockNotSynchronised
        expr: (node_timex_sync_status == 0 and node_timex_maxerror_seconds >= 16) and on (job, instance) sysinfo_exporter_build_info
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The clock is not synchronised
          description: "{{ $labels.instance }} does not synchronise its clock."
          runbook: docs/alerts.md#sysinfoclocknotsynchronised
      - alert: SysinfoAcceptQueueFull
        expr: sysinfo_tcp_listen_queue_length > sysinfo_tcp_listen_queue_limit
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A server does not accept its connections
          description: "{{ $labels.port }} on {{ $labels.instance }} has a full TCP accept queue, so new connections are dropped."
          runbook: docs/alerts.md#sysinfoacceptqueuefull
      - alert: SysinfoBondDegraded
        expr: (node_bonding_slaves - node_bonding_active > 0) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A bond has lost a link
          description: "{{ $labels.master }} on {{ $labels.instance }} has lost {{ $value }} of its links."
          runbook: docs/alerts.md#sysinfobonddegraded
      - alert: SysinfoNetworkErrors
        expr: (rate(node_network_receive_errs_total[5m]) / (rate(node_network_receive_errs_total[5m]) + rate(node_network_receive_packets_total[5m])) > 0.01 or rate(node_network_transmit_errs_total[5m]) / (rate(node_network_transmit_errs_total[5m]) + rate(node_network_transmit_packets_total[5m])) > 0.01) and on (job, instance) sysinfo_exporter_build_info
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: An interface has packet errors
          description: "{{ $labels.device }} on {{ $labels.instance }} has errors on {{ $value | humanizePercentage }} of its packets."
          runbook: docs/alerts.md#sysinfonetworkerrors
      - alert: SysinfoNetworkFlapping
        expr: (increase(node_network_carrier_changes_total{device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"}[15m]) > 5) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A network link keeps going down and up
          description: "{{ $labels.device }} on {{ $labels.instance }} has gone down or up over 5 times in 15 minutes."
          runbook: docs/alerts.md#sysinfonetworkflapping
      - alert: SysinfoUnitFailed
        expr: (node_systemd_unit_state{state="failed"} == 1) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A systemd unit has failed
          description: "{{ $labels.name }} on {{ $labels.instance }} has failed."
          runbook: docs/alerts.md#sysinfounitfailed
      - alert: SysinfoUnitCrashLooping
        expr: (increase(node_systemd_service_restart_total[15m]) > 5) and on (job, instance) sysinfo_exporter_build_info
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A service keeps restarting
          description: "{{ $labels.name }} on {{ $labels.instance }} was restarted over 5 times in 15 minutes."
          runbook: docs/alerts.md#sysinfounitcrashlooping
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
      - alert: SysinfoTextfileBroken
        expr: (node_textfile_scrape_error == 1) and on (job, instance) sysinfo_exporter_build_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: A text file of metrics is broken
          description: "{{ $labels.instance }} has a text file of metrics that cannot be read in full."
          runbook: docs/alerts.md#sysinfotextfilebroken
      - alert: SysinfoConfigReloadFailed
        expr: sysinfo_exporter_config_last_reload_successful == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: The agent refused its new configuration
          description: "{{ $labels.instance }} runs on its old configuration, because the new one is invalid."
          runbook: docs/alerts.md#sysinfoconfigreloadfailed
      - alert: SysinfoAgentDown
        expr: up == 0 and on (job, instance) present_over_time(sysinfo_exporter_build_info[3d])
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The agent cannot be scraped
          description: "{{ $labels.instance }} does not answer scrapes."
          runbook: docs/alerts.md#sysinfoagentdown
      - alert: SysinfoPushSilent
        expr: max without (version, nodeversion) (present_over_time(sysinfo_exporter_build_info[3d])) unless on (job, instance) (sysinfo_exporter_build_info or present_over_time(up[3d]) or present_over_time(sysinfo_site_info{ephemeral="true"}[3d]))
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The agent has stopped pushing
          description: "{{ $labels.instance }} has stopped pushing. It is down, cut off or retired."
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
        expr: (increase(sysinfo_otlp_dropped_points_total[15m]) > 0) or ((sysinfo_otlp_dropped_points_total > 0) != last_over_time(sysinfo_otlp_dropped_points_total[1d] offset 15m)) or (increase(sysinfo_otlp_dropped_points_total[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up)) or (increase(sysinfo_otlp_rejected_points_total[15m]) > 0) or ((sysinfo_otlp_rejected_points_total > 0) != last_over_time(sysinfo_otlp_rejected_points_total[1d] offset 15m)) or (increase(sysinfo_otlp_rejected_points_total[1d]) > 0 and on (job, instance) (sysinfo_otlp_last_success_timestamp_seconds offset 15m == sysinfo_otlp_last_success_timestamp_seconds offset 27m unless on (job, instance) up))
        labels:
          severity: warning
        annotations:
          summary: Pushed points are being lost
          description: "{{ $labels.instance }} has had points dropped or rejected."
          runbook: docs/alerts.md#sysinfopushlosingdata
