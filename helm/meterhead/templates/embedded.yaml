{{- if eq .Values.mode "embedded" }}
{{- range include "meterhead.workloads" . | fromYaml }}
{{- $_ := set . "root" $ }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "meterhead.metadata" . | nindent 2 }}
spec:
  # A data folder takes one process.
  replicas: 1
  serviceName: {{ include "meterhead.name" $ }}-embedded
  selector:
    matchLabels:
      {{- include "meterhead.selector" . | nindent 6 }}
  template:
    {{- include "meterhead.pod" . | nindent 4 }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $.Values.storage.className }}
        storageClassName: {{ . | quote }}
        {{- end }}
        resources:
          requests:
            storage: {{ $.Values.storage.size }}
{{- end }}
{{- end }}
