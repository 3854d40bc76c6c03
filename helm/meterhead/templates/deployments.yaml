{{- if eq .Values.mode "distributed" }}
{{- range include "meterhead.workloads" . | fromYaml }}
{{- $_ := set . "root" $ }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "meterhead.metadata" . | nindent 2 }}
spec:
  {{- if not .autoscaling.enabled }}
  replicas: {{ .replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels:
      {{- include "meterhead.selector" . | nindent 6 }}
  template:
    {{- include "meterhead.pod" . | nindent 4 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "meterhead.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  # An outage of Kafka or MongoDB makes every pod unready, and must not stop nodes from draining.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "meterhead.selector" . | nindent 6 }}
{{- end }}
{{- end }}
