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

{{/* A Service's name is stricter than a release's: it starts with a letter, and has no dots. */}}
{{- define "sysinfo-exporter.serviceName" -}}
{{- $name := include "sysinfo-exporter.fullname" . | replace "." "-" -}}
{{- regexMatch "^[a-z]" $name | ternary $name (print "sysinfo-" $name) | trunc 63 | trimSuffix "-" -}}
{{- end -}}

{{- define "sysinfo-exporter.serviceAccountName" -}}
{{- with .Values.serviceAccount -}}
{{- .name | default (.create | default false | ternary (include "sysinfo-exporter.fullname" $) "") -}}
{{- end -}}
{{- end -}}

{{- define "sysinfo-exporter.image" -}}
{{- with .Values.image -}}
{{ .repository | default $.Chart.Name }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end -}}
{{- end -}}

{{/* What the web config's Secret sets up: none, server or mutual. Empty where Helm cannot see the Secret. */}}
{{- define "sysinfo-exporter.tlsInSecret" -}}
{{- with .Values.webConfig.secretName -}}
{{- with lookup "v1" "Secret" $.Release.Namespace . -}}
{{- $file := dig "data" "web.yml" "" . | b64dec -}}
{{- if not (hasKey (.data | default dict) "web.yml") }}{{ fail (printf "the Secret %s has no key web.yml" .metadata.name) }}{{ end -}}
{{- $config := fromYaml $file -}}
{{- $tls := $config.tls_server_config | default dict -}}
{{- if $config.Error -}}
{{- else if not (or $tls.cert $tls.cert_file) -}}
none
{{- else -}}
{{- hasPrefix "Require" ($tls.client_auth_type | default "") | ternary "mutual" "server" -}}
{{- end -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{/* The kubelet reaches a pod's loopback only where that is the node's. */}}
{{- define "sysinfo-exporter.listenHost" -}}
{{- if and .Values.pushOnly .Values.hostNetwork }}127.0.0.1{{ end -}}
{{- end -}}

{{/*
Takes (list $ PATH SETTINGS). The health routes need no password, but the kubelet has no client certificate to show.
It also only connects where a Secret that Helm cannot see might switch TLS on.
*/}}
{{- define "sysinfo-exporter.probe" -}}
{{- $ := first . -}}
{{- $tls := $.Values.webConfig.tls -}}
{{- $isUnsure := and (eq $tls "none") $.Values.webConfig.secretName (not (include "sysinfo-exporter.tlsInSecret" $)) -}}
{{- if or (eq $tls "mutual") $isUnsure -}}
tcpSocket:
{{- else -}}
httpGet:
  path: {{ index . 1 }}
  scheme: {{ eq $tls "server" | ternary "HTTPS" "HTTP" }}
{{- end }}
  port: metrics
  {{- with include "sysinfo-exporter.listenHost" $ }}
  host: {{ . }}
  {{- end }}
{{ last . | toYaml }}
{{- end -}}

{{/* Takes (list $ MONITOR), and gives the one endpoint of a ServiceMonitor or a PodMonitor. */}}
{{- define "sysinfo-exporter.endpoint" -}}
{{- $ := first . -}}
{{- with last . -}}
- port: metrics
  scheme: {{ eq $.Values.webConfig.tls "none" | ternary "http" "https" }}
  interval: {{ .interval }}
  relabelings:
    - { action: replace, targetLabel: job, replacement: {{ quote .job }} }
    - { action: replace, targetLabel: instance, sourceLabels: [__meta_kubernetes_pod_node_name] }
    {{- with .endpoint.relabelings }}{{ toYaml . | nindent 4 }}{{ end }}
  {{- with omit .endpoint "port" "scheme" "interval" "relabelings" }}{{ toYaml . | nindent 2 }}{{ end }}
{{- end -}}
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
