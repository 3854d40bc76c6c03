# distributed: a Deployment for each service, on your Kafka and MongoDB.
# embedded: everything in one pod, with a volume.
mode: distributed

image:
  # No image is published. Build infra/Dockerfile and push it to your registry.
  repository: meterhead
  # The chart's appVersion by default.
  tag: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# A Secret of yours, with METERHEAD_ADMIN_TOKEN, METERHEAD_ROOT_KEY and, in distributed mode, what
# `meterhead service-keys` prints. Each pod is given only the entries that it needs.
secretName: meterhead

# False leaves METERHEAD_ROOT_KEY out, for a root key in a file or a transit API.
rootKeyFromSecret: true

# Any setting of docs/configuration.md, or an OTEL_* variable, for every service.
settings: {}

kafka:
  brokers: ''
  topicPrefix: ''
  replicationFactor: 3
  tls:
    enabled: false
    # A Secret with ca.crt.
    caSecret: ''
    # A Secret with a client certificate and its key, under these names.
    clientSecret: ''
    certKey: tls.crt
    keyKey: tls.key
  sasl:
    # plain, scram-sha-256 or scram-sha-512.
    mechanism: ''
    username: ''
    passwordSecret: { name: '', key: password }

mongodb:
  uriSecret: { name: '', key: uri }

# The gateways' broker. Without one, embedded mode runs its own and distributed mode has none.
mqtt:
  url: ''
  username: meterhead
  passwordSecret: { name: '', key: password }

# What every service starts from. `services.NAME`, or `embedded`, overrides any of it.
defaults:
  replicas: 2
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 1Gi }
  autoscaling:
    enabled: false
    # `replicas` is the minimum.
    maxReplicas: 6
    cpuPercent: 75
    # With KEDA: the messages that may wait for each replica.
    lag: 5000
  settings: {}
  # Whole entries of a container's env, for values from Secrets.
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  # One that exists. No pod uses the Kubernetes API.
  serviceAccountName: ''

services:
  fleet: {}
  connectivity:
    resources:
      requests: { cpu: 500m, memory: 512Mi }
  push-ingestion:
    resources:
      requests: { cpu: 500m }
  key-management: {}
  firmware: {}
  mdm-export:
    resources:
      requests: { cpu: 500m, memory: 512Mi }

embedded:
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 2Gi }

# The volume of embedded mode. SQLite needs a block device, not a network file system.
storage:
  size: 20Gi
  className: ''

# With it, the services that autoscale do so on consumer lag as well as on CPU.
keda:
  enabled: false
  # A TriggerAuthentication of yours, if Kafka needs TLS or SASL.
  authenticationRef: ''

ingress:
  enabled: false
  className: ''
  host: ''
  tlsSecret: ''
  # Uploads and exports are large and slow: lift your controller's limits on size and time here.
  annotations: {}

# The ports that meters connect to, a Service each. Until you expose one, it is a ClusterIP.
meterPorts:
  push-tcp: { type: ClusterIP, port: 4059, annotations: {}, sourceRanges: [] }
  push-udp: { type: ClusterIP, port: 4059, annotations: {}, sourceRanges: [] }
  inbound: { type: ClusterIP, port: 4060, annotations: {}, sourceRanges: [] }
  # Embedded mode only.
  mqtt: { type: ClusterIP, port: 1883, annotations: {}, sourceRanges: [] }

networkPolicy:
  enabled: true
  # Who may reach the API, and the metrics.
  ingressController:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: ingress-nginx }
  monitoring:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: monitoring }
  # Where key-management may connect, besides DNS and fleet. Narrow it with `to`.
  keyManagementEgress:
    - ports:
        - { port: 9092, endPort: 9094 } # Kafka
        - { port: 27017 } # MongoDB
        - { port: 443 } # the OIDC issuer
        - { port: 8200 } # Vault
        - { port: 4317, endPort: 4318 } # OTLP

telemetry:
  # Traces go here, such as http://otel-collector:4318. So do metrics, if `prometheus` is off.
  otlpEndpoint: ''
  # The share of traces that is kept.
  sampleRatio: 0.1
  # Serves /metrics on port 9464.
  prometheus: true
  serviceMonitor:
    enabled: false
    interval: 30s
    labels: {}
