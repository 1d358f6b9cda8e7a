{{- with .Values.networkPolicy }}
{{- if .enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sysinfo-exporter.metadata" $ | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sysinfo-exporter.selectorLabels" $ | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- if not $.Values.pushOnly }}
  ingress:
    - ports:
        - { port: {{ $.Values.port }}, protocol: TCP }
      {{- with .scrapeFrom }}
      from: {{- toYaml . | nindent 8 }}
      {{- end }}
  {{- end }}
  {{- if or $.Values.otlp.endpoint .otlpPorts }}
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    - ports:
        {{- range .otlpPorts | default (list (include "sysinfo-exporter.otlpPort" $)) }}
        - { port: {{ . }}, protocol: TCP }
        {{- end }}
      {{- with .otlpTo }}
      to: {{- toYaml . | nindent 8 }}
      {{- end }}
  {{- end }}
{{- end }}
{{- end }}
