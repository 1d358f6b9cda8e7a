{{- with .Values.prometheusRule }}
{{- if .enabled }}
{{- /* Read as data and never through tpl, so that the templates in the annotations reach Prometheus as they are. */}}
{{- $group := first ($.Files.Get "files/alerts.yml" | fromYaml).groups }}
{{- $rules := list }}
{{- $unknown := .disabled }}
{{- range $rule := $group.rules }}
{{- $unknown = without $unknown $rule.alert }}
{{- if not (has $rule.alert $.Values.prometheusRule.disabled) }}
{{- $rules = append $rules (set $rule "labels" (merge (dict) $.Values.prometheusRule.alertLabels $rule.labels)) }}
{{- end }}
{{- end }}
{{- if $unknown }}{{ fail (printf "prometheusRule.disabled: there is no alert %s" (first $unknown)) }}{{ end }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "sysinfo-exporter.metadata" $ | nindent 2 }}
    {{- with .labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  groups:
    - name: {{ $group.name }}
      rules: {{- toYaml $rules | nindent 8 }}
{{- end }}
{{- end }}
