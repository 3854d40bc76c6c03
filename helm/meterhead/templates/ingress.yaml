{{- with .Values.ingress }}
{{- if .enabled }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "meterhead.metadata" (dict "root" $ "name" "api") | nindent 2 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - hosts: [{{ .host | quote }}]
      secretName: {{ .tlsSecret | quote }}
  {{- end }}
  rules:
    - host: {{ required "Set ingress.host." .host | quote }}
      http:
        paths:
          {{- range $name, $workload := include "meterhead.workloads" $ | fromYaml }}
          {{- range $workload.paths }}
          - path: {{ . }}
            # Some controllers refuse a dot in a Prefix.
            pathType: {{ contains "." . | ternary "ImplementationSpecific" "Prefix" }}
            backend:
              service:
                name: {{ include "meterhead.name" $ }}-{{ $name }}
                port: { name: http }
          {{- end }}
          {{- end }}
{{- end }}
{{- end }}
