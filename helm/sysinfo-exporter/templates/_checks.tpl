{{/* Values that would install and then not work. */}}
{{- define "sysinfo-exporter.check" -}}
{{- include "sysinfo-exporter.checkImage" . -}}
{{- include "sysinfo-exporter.checkFlags" . -}}
{{- with .Values -}}
{{- $hasPodMonitor := (.podMonitor | default dict).enabled -}}
{{- if and (not .otlp.endpoint) (or .pushOnly .otlp.spool.enabled .otlp.headersSecret.name .otlp.tlsSecretName) -}}
{{- fail "pushOnly, otlp.spool and the OTLP Secrets need otlp.endpoint" -}}
{{- end -}}
{{- if and .pushOnly (or .serviceMonitor.enabled $hasPodMonitor) -}}
{{- fail "a ServiceMonitor or a PodMonitor has nothing to scrape with pushOnly" -}}
{{- end -}}
{{- if and .serviceMonitor.enabled $hasPodMonitor -}}
{{- fail "serviceMonitor.enabled and podMonitor.enabled together would scrape each node twice" -}}
{{- end -}}
{{- if and (ne .webConfig.tls "none") (not .webConfig.secretName) -}}
{{- fail "webConfig.tls needs webConfig.secretName" -}}
{{- end -}}
{{- $inSecret := include "sysinfo-exporter.tlsInSecret" $ -}}
{{- /* `mutual` only connects, which suits any TLS. */ -}}
{{- if and $inSecret (ne $inSecret .webConfig.tls) (ne (print $inSecret .webConfig.tls) "servermutual") -}}
{{- fail (printf "webConfig.tls is %s, but web.yml in the Secret %s needs webConfig.tls=%s" .webConfig.tls .webConfig.secretName $inSecret) -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{/* No registry has the image's bare name. It works where it is never pulled, or where this release already runs it. */}}
{{- define "sysinfo-exporter.checkImage" -}}
{{- if and (not .Values.image.repository) (ne (toString .Values.image.pullPolicy) "Never") -}}
{{- $running := lookup "apps/v1" "DaemonSet" .Release.Namespace (include "sysinfo-exporter.fullname" .) -}}
{{- $image := dig "spec" "template" "spec" "containers" (list dict) $running | first | dig "image" "" -}}
{{- if not (regexMatch (printf "^%s[:@]" .Chart.Name) $image) -}}
{{- fail "image.repository is required: no image is published. Push the release's .oci.tar to your registry, and name it" -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{/* The agent refuses to start on what this refuses. files/flags.json has the kind of each flag, by its name. */}}
{{- define "sysinfo-exporter.checkFlags" -}}
{{- $flags := .Files.Get "files/flags.json" | fromJson -}}
{{- $given := dict -}}
{{- range $key, $value := .Values.config -}}
{{- include "sysinfo-exporter.checkKey" (list $flags $given $key $value) -}}
{{- end -}}
{{- range .Values.extraArgs -}}
{{- $name := regexFind "^--[^=]+" . | trimPrefix "--" -}}
{{- if and $name (ne $name "config.file") (not (hasKey $flags $name)) (not (hasKey $flags (trimPrefix "no-" $name))) -}}
{{- fail (printf "extraArgs: the agent has no flag --%s" $name) -}}
{{- end -}}
{{- $_ := set $given $name (not (hasSuffix "=" .)) -}}
{{- end -}}
{{- range list "collector.filesystem.mount-points" "collector.arp.device" "collector.netdev.device" -}}
{{- if and (get $given (print . "-include")) (get $given (print . "-exclude")) -}}
{{- fail (printf "%s-include needs config.%s-exclude=null: the agent takes only one of the two" . .) -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{/* Takes (list FLAGS GIVEN NAME VALUE), and notes in GIVEN each flag that has a value. */}}
{{- define "sysinfo-exporter.checkKey" -}}
{{- $flags := index . 0 -}}
{{- $given := index . 1 -}}
{{- $name := index . 2 -}}
{{- $value := index . 3 -}}
{{- $flag := get $flags $name -}}
{{- $parent := get $flags (trimSuffix ".enabled" $name) | default dict -}}
{{- if and (not $flag) (eq (toString $parent.kind) "switch") }}{{ $flag = $parent }}{{ end -}}
{{- if and (kindIs "map" $value) (ne (toString ($flag | default dict).kind) "map") (or $value $flag) -}}
{{- range $key, $child := $value -}}
{{- include "sysinfo-exporter.checkKey" (list $flags $given (print $name "." $key) $child) -}}
{{- end -}}
{{- else if $flag -}}
{{- $_ := set $given $name (not (empty $value)) -}}
{{- if and $flag.pattern (not (kindIs "invalid" $value)) (not (regexMatch (toString $flag.pattern) (toString $value))) -}}
{{- fail (printf "config: %s cannot be %q" $name (toString $value)) -}}
{{- end -}}
{{- else if or $value (not (contains (print " " $name ".") (print " " (keys $flags | join " ")))) -}}
{{- fail (printf "config: the agent has no setting %s" $name) -}}
{{- end -}}
{{- end -}}
