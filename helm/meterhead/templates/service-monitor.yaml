{{- with .Values.telemetry }}
{{- if .serviceMonitor.enabled }}
{{- if not .prometheus }}{{ fail "A ServiceMonitor needs telemetry.prometheus." }}{{ end }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "meterhead.metadata" (dict "root" $ "name" "metrics") | nindent 2 }}
    {{- with .serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels:
      {{- include "meterhead.release" $ | nindent 6 }}
  endpoints:
    - port: metrics
      interval: {{ .serviceMonitor.interval }}
{{- end }}
{{- end }}
