# One pod and a volume, with no Kafka or MongoDB.
mode: embedded

storage:
  size: 50Gi

ingress:
  enabled: true
  host: meterhead.example.com
  tlsSecret: meterhead-tls

meterPorts:
  push-tcp: { type: LoadBalancer, sourceRanges: [10.64.0.0/12] }
