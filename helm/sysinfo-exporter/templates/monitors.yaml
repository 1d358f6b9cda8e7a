{{- range $kind, $monitor := dict "ServiceMonitor" .Values.serviceMonitor "PodMonitor" (.Values.podMonitor | default dict) }}
{{- if $monitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: {{ $kind }}
metadata:
  {{- include "sysinfo-exporter.metadata" $ | nindent 2 }}
    {{- with $monitor.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "sysinfo-exporter.selectorLabels" $ | nindent 6 }}
  {{ eq $kind "PodMonitor" | ternary "podMetricsEndpoints" "endpoints" }}:
    {{- include "sysinfo-exporter.endpoint" (list $ $monitor) | nindent 4 }}
{{- end }}
{{- end }}
