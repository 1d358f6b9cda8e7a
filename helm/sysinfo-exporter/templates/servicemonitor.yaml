{{- with .Values.serviceMonitor }}
{{- if .enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "sysinfo-exporter.metadata" $ | nindent 2 }}
    {{- with .labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "sysinfo-exporter.selectorLabels" $ | nindent 6 }}
  endpoints:
    - port: metrics
      scheme: {{ eq $.Values.webConfig.tls "none" | ternary "http" "https" }}
      interval: {{ .interval }}
      relabelings:
        - { action: replace, targetLabel: job, replacement: {{ quote .job }} }
        - { action: replace, targetLabel: instance, sourceLabels: [__meta_kubernetes_pod_node_name] }
        {{- with .endpoint.relabelings }}{{ toYaml . | nindent 8 }}{{ end }}
      {{- with omit .endpoint "port" "scheme" "interval" "relabelings" }}{{ toYaml . | nindent 6 }}{{ end }}
{{- end }}
{{- end }}
