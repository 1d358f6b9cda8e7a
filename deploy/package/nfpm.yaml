# The .deb and the rpm. scripts/package/release.ts sets ARCH and VERSION, and fills build/.
name: sysinfo-exporter
arch: ${ARCH}
version: ${VERSION}
section: admin
priority: optional
maintainer: The sysinfo-exporter authors
license: Apache-2.0
description: |
  Host metrics for Prometheus and OTLP
  One read-only agent that takes the place of node_exporter, process-exporter
  and a host-metrics OpenTelemetry Collector, under the same metric names.

contents:
  - { src: 'build/${ARCH}/sysinfo-exporter', dst: /usr/bin/sysinfo-exporter, expand: true }
  - { src: deploy/package/config.yml, dst: /etc/sysinfo-exporter/config.yml, type: config|noreplace }
  - { src: deploy/systemd/sysinfo-exporter.service, dst: /usr/lib/systemd/system/sysinfo-exporter.service }
  - { src: deploy/package/config-file.conf, dst: /usr/lib/systemd/system/sysinfo-exporter.service.d/config-file.conf }
  - { src: deploy/systemd/sysinfo-exporter.sysusers, dst: /usr/lib/sysusers.d/sysinfo-exporter.conf }
  # Beside the agent's own folder and not in it, because root writes here.
  - { dst: /var/lib/sysinfo-exporter-textfile, type: dir }
  - { src: build/man.1.gz, dst: /usr/share/man/man1/sysinfo-exporter.1.gz }
  - { src: build/completion.bash, dst: /usr/share/bash-completion/completions/sysinfo-exporter }
  - { src: build/completion.zsh, dst: /usr/share/zsh/vendor-completions/_sysinfo-exporter, packager: deb }
  - { src: build/completion.zsh, dst: /usr/share/zsh/site-functions/_sysinfo-exporter, packager: rpm }
  - { src: LICENSE, dst: /usr/share/doc/sysinfo-exporter/copyright }
  - { src: 'build/${ARCH}/THIRD-PARTY-LICENSES', dst: /usr/share/doc/sysinfo-exporter/THIRD-PARTY-LICENSES, expand: true }
  - { dst: /etc/sysinfo-exporter, type: dir }
  - { dst: /usr/lib/systemd/system/sysinfo-exporter.service.d, type: dir }
  - { dst: /usr/share/doc/sysinfo-exporter, type: dir }

scripts:
  postinstall: deploy/package/after-install
  preremove: deploy/package/before-remove
  postremove: deploy/package/after-remove

overrides:
  deb:
    depends: [libc6 (>= 2.28), libstdc++6, libgcc-s1 | libgcc1, libatomic1]
    # The systemd collector asks over the system bus.
    recommends: [default-dbus-system-bus | dbus]
  rpm:
    # By soname, which is the same on RHEL and SUSE where the packages' names are not.
    depends:
      - libc.so.6(GLIBC_2.28)(64bit)
      - libstdc++.so.6()(64bit)
      - libgcc_s.so.1()(64bit)
      - libatomic.so.1()(64bit)
