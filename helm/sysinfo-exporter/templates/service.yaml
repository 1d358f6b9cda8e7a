{{- if not .Values.pushOnly }}
apiVersion: v1
kind: Service
metadata:
  {{- include "sysinfo-exporter.metadata" . | nindent 2 }}
spec:
  # It is for discovery: each pod describes another node, so there is nothing to balance.
  clusterIP: None
  selector:
    {{- include "sysinfo-exporter.selectorLabels" . | nindent 4 }}
  ports:
    - { name: metrics, port: {{ .Values.port }}, targetPort: metrics, protocol: TCP }
{{- end }}
