{{- define "sysinfo-exporter.name" -}}
{{- .Values.nameOverride | default .Chart.Name | trunc 63 | trimSuffix "-" -}}
{{- end -}}

{{- define "sysinfo-exporter.fullname" -}}
{{- $name := include "sysinfo-exporter.name" . -}}
{{- $joined := contains $name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name $name) -}}
{{- .Values.fullnameOverride | default $joined | trunc 63 | trimSuffix "-" -}}
{{- end -}}

{{- define "sysinfo-exporter.selectorLabels" -}}
app.kubernetes.io/name: {{ include "sysinfo-exporter.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "sysinfo-exporter.labels" -}}
{{ include "sysinfo-exporter.selectorLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{/* It ends with the labels, so that an object can add its own. */}}
{{- define "sysinfo-exporter.metadata" -}}
name: {{ include "sysinfo-exporter.fullname" . | quote }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "sysinfo-exporter.labels" . | nindent 2 }}
{{- end -}}

{{- define "sysinfo-exporter.image" -}}
{{- with .Values.image -}}
{{ .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end -}}
{{- end -}}

{{/* The kubelet reaches a pod's loopback only where that is the node's. */}}
{{- define "sysinfo-exporter.listenHost" -}}
{{- if and .Values.pushOnly .Values.hostNetwork }}127.0.0.1{{ end -}}
{{- end -}}

{{/* Takes (list $ PATH). The health routes need no password, but the kubelet has no client certificate to show. */}}
{{- define "sysinfo-exporter.probe" -}}
{{- $ := first . -}}
{{- $tls := $.Values.webConfig.tls -}}
{{- if eq $tls "mutual" -}}
tcpSocket:
{{- else -}}
httpGet:
  path: {{ last . }}
  scheme: {{ eq $tls "server" | ternary "HTTPS" "HTTP" }}
{{- end }}
  port: metrics
  {{- with include "sysinfo-exporter.listenHost" $ }}
  host: {{ . }}
  {{- end }}
timeoutSeconds: 5
{{- end -}}

{{/* The variable's values are percent-encoded, where + is not a space. */}}
{{- define "sysinfo-exporter.resourceAttributes" -}}
k8s.node.name=$(NODE_NAME)
{{- range $key, $value := .Values.otlp.resourceAttributes -}}
,{{ urlquery $key }}={{ urlquery $value | replace "+" "%20" }}
{{- end -}}
{{- end -}}

{{- define "sysinfo-exporter.otlpPort" -}}
{{- $url := urlParse .Values.otlp.endpoint -}}
{{- regexFind ":[0-9]+$" $url.host | trimPrefix ":" | default (eq $url.scheme "https" | ternary "443" "80") -}}
{{- end -}}

{{/* Combinations that would install and then not work. */}}
{{- define "sysinfo-exporter.check" -}}
{{- with .Values -}}
{{- if and (not .otlp.endpoint) (or .pushOnly .otlp.spool.enabled .otlp.headersSecret.name .otlp.tlsSecretName) -}}
{{- fail "pushOnly, otlp.spool and the OTLP Secrets need otlp.endpoint" -}}
{{- end -}}
{{- if and .pushOnly .serviceMonitor.enabled -}}
{{- fail "serviceMonitor.enabled has nothing to scrape with pushOnly" -}}
{{- end -}}
{{- if and (ne .webConfig.tls "none") (not .webConfig.secretName) -}}
{{- fail "webConfig.tls needs webConfig.secretName" -}}
{{- end -}}
{{- end -}}
{{- end -}}
