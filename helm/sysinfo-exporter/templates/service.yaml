{{- if not .Values.pushOnly }}
apiVersion: v1
kind: Service
metadata:
  name: {{ include "sysinfo-exporter.serviceName" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "sysinfo-exporter.labels" . | nindent 4 }}
spec:
  # It is for discovery: each pod describes another node, so there is nothing to balance.
  clusterIP: None
  selector:
    {{- include "sysinfo-exporter.selectorLabels" . | nindent 4 }}
  ports:
    - { name: metrics, port: {{ .Values.port }}, targetPort: metrics, protocol: TCP }
{{- end }}
