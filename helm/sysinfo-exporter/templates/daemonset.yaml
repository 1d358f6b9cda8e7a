{{- include "sysinfo-exporter.check" . -}}
{{- $otlp := .Values.otlp -}}
{{- $spool := $otlp.spool -}}
{{- $hasSystemd := (.Values.systemd | default dict).enabled -}}
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "sysinfo-exporter.metadata" . | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "sysinfo-exporter.selectorLabels" . | nindent 6 }}
  {{- with .Values.updateStrategy }}
  updateStrategy: {{- toYaml . | nindent 4 }}
  {{- end }}
  template:
    metadata:
      labels:
        {{- merge (include "sysinfo-exporter.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      annotations:
        # Nothing tells the agent that its config file has changed, so a change must replace the pod.
        checksum/config: {{ toYaml .Values.config | sha256sum | quote }}
        {{- with .Values.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      automountServiceAccountToken: false
      {{- with include "sysinfo-exporter.serviceAccountName" . }}
      serviceAccountName: {{ quote . }}
      {{- end }}
      enableServiceLinks: false
      hostNetwork: {{ .Values.hostNetwork }}
      hostPID: {{ .Values.hostPID }}
      hostIPC: {{ .Values.hostIPC }}
      dnsPolicy: {{ .Values.hostNetwork | ternary "ClusterFirstWithHostNet" "ClusterFirst" }}
      {{- with .Values.podSecurityContext }}
      securityContext: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $field := list "imagePullSecrets" "priorityClassName" "nodeSelector" "affinity" "tolerations" }}
      {{- with get $.Values $field }}{{ dict $field . | toYaml | nindent 6 }}{{ end }}
      {{- end }}
      {{- if and $spool.enabled (eq $spool.type "hostPath") $spool.chown }}
      {{- $user := merge (dict) .Values.securityContext .Values.podSecurityContext }}
      initContainers:
        - name: own-spool
          image: {{ include "sysinfo-exporter.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - chown-spool
            - --otlp.spool.directory=/spool
            - "--owner={{ required "otlp.spool.chown needs podSecurityContext.runAsUser" $user.runAsUser | int64 }}"
          securityContext:
            runAsNonRoot: false
            runAsUser: 0
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL], add: [CHOWN] }
          {{- with .Values.resources }}
          resources: {{- toYaml . | nindent 12 }}
          {{- end }}
          volumeMounts:
            - { name: spool, mountPath: /spool }
      {{- end }}
      containers:
        - name: sysinfo-exporter
          image: {{ include "sysinfo-exporter.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - --config.file=/etc/sysinfo-exporter/config/config.yaml
            - --web.listen-address={{ include "sysinfo-exporter.listenHost" . }}:{{ .Values.port }}
            - --path.procfs=/host/proc
            - --path.sysfs=/host/sys
            {{- /* Also where it is not mounted, or the image's own files would pass for the node's. */}}
            - --path.rootfs=/host/root
            - --path.udev.data=/host/root/run/udev/data
            {{- if not .Values.hostRoot.enabled }}
            - --no-collector.filesystem
            {{- end }}
            {{- if $hasSystemd }}
            - --collector.systemd
            {{- end }}
            {{- if .Values.webConfig.secretName }}
            - --web.config.file=/etc/sysinfo-exporter/web/web.yml
            {{- end }}
            {{- with $otlp.endpoint }}
            - {{ print "--otlp.endpoint=" . | quote }}
            {{- end }}
            {{- with $otlp.names }}
            - --otlp.names={{ . }}
            {{- end }}
            {{- if $otlp.headersSecret.name }}
            - --otlp.headers-file=/etc/sysinfo-exporter/otlp-headers/headers
            {{- end }}
            {{- if $spool.enabled }}
            - --otlp.spool.directory=/spool
            - --otlp.spool.max-size={{ $spool.maxSize }}
            {{- end }}
            {{- with .Values.extraArgs }}{{ toYaml . | nindent 12 }}{{ end }}
          env:
            - name: NODE_NAME
              valueFrom: { fieldRef: { fieldPath: spec.nodeName } }
            - name: OTEL_RESOURCE_ATTRIBUTES
              value: {{ include "sysinfo-exporter.resourceAttributes" . | quote }}
            {{- if $hasSystemd }}
            - { name: DBUS_SYSTEM_BUS_ADDRESS, value: 'unix:path=/host/dbus/system_bus_socket' }
            {{- end }}
            {{- with .Values.extraEnv }}{{ toYaml . | nindent 12 }}{{ end }}
          ports:
            - { name: metrics, containerPort: {{ .Values.port }}, protocol: TCP }
          {{- /* `helm upgrade --reuse-values` from a release without these values has no defaults for them. */}}
          readinessProbe:
            {{- include "sysinfo-exporter.probe" (list . "/-/ready" (.Values.readinessProbe | default (dict "timeoutSeconds" 5))) | nindent 12 }}
          livenessProbe:
            {{- include "sysinfo-exporter.probe" (list . "/-/healthy" (.Values.livenessProbe | default (dict "timeoutSeconds" 5 "failureThreshold" 12))) | nindent 12 }}
          {{- with .Values.resources }}
          resources: {{- toYaml . | nindent 12 }}
          {{- end }}
          {{- with .Values.securityContext }}
          securityContext: {{- toYaml . | nindent 12 }}
          {{- end }}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - { name: config, mountPath: /etc/sysinfo-exporter/config, readOnly: true }
            - { name: proc, mountPath: /host/proc, readOnly: true }
            - { name: sys, mountPath: /host/sys, readOnly: true }
            {{- if $hasSystemd }}
            - { name: dbus, mountPath: /host/dbus, readOnly: true }
            {{- end }}
            {{- if .Values.hostRoot.enabled }}
            - name: root
              mountPath: /host/root
              readOnly: true
              mountPropagation: {{ .Values.hostRoot.mountPropagation }}
            {{- end }}
            {{- if .Values.webConfig.secretName }}
            - { name: web, mountPath: /etc/sysinfo-exporter/web, readOnly: true }
            {{- end }}
            {{- if $otlp.headersSecret.name }}
            - { name: otlp-headers, mountPath: /etc/sysinfo-exporter/otlp-headers, readOnly: true }
            {{- end }}
            {{- if $otlp.tlsSecretName }}
            - { name: otlp-tls, mountPath: /etc/sysinfo-exporter/otlp-tls, readOnly: true }
            {{- end }}
            {{- if $spool.enabled }}
            - { name: spool, mountPath: /spool }
            {{- end }}
            {{- with .Values.extraVolumeMounts }}{{ toYaml . | nindent 12 }}{{ end }}
      volumes:
        - name: config
          configMap: { name: {{ include "sysinfo-exporter.fullname" . | quote }} }
        - name: proc
          hostPath: { path: /proc }
        - name: sys
          hostPath: { path: /sys }
        {{- if $hasSystemd }}
        {{- /* The folder, because a bus that restarts makes its socket anew. */}}
        - name: dbus
          hostPath: { path: /run/dbus }
        {{- end }}
        {{- if .Values.hostRoot.enabled }}
        - name: root
          hostPath: { path: / }
        {{- end }}
        {{- with .Values.webConfig.secretName }}
        - name: web
          secret: { secretName: {{ quote . }} }
        {{- end }}
        {{- if $otlp.headersSecret.name }}
        - name: otlp-headers
          secret:
            secretName: {{ quote $otlp.headersSecret.name }}
            items:
              - { key: {{ quote $otlp.headersSecret.key }}, path: headers }
        {{- end }}
        {{- with $otlp.tlsSecretName }}
        - name: otlp-tls
          secret: { secretName: {{ quote . }} }
        {{- end }}
        {{- if $spool.enabled }}
        - name: spool
          {{- if eq $spool.type "hostPath" }}
          hostPath:
            path: {{ printf "%s/%s_%s" $spool.hostPath .Release.Namespace (include "sysinfo-exporter.fullname" .) | clean | quote }}
            type: {{ $spool.chown | ternary "DirectoryOrCreate" "Directory" }}
          {{- else }}
          emptyDir: {}
          {{- end }}
        {{- end }}
        {{- with .Values.extraVolumes }}{{ toYaml . | nindent 8 }}{{ end }}
