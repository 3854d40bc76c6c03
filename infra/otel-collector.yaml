# An OpenTelemetry Collector that takes OTLP from Meterhead, sends traces on, and offers metrics
# to Prometheus. Set TRACES_ENDPOINT to a back end that takes OTLP over HTTP.
receivers:
  otlp:
    protocols:
      grpc: { endpoint: '0.0.0.0:4317' }
      http: { endpoint: '0.0.0.0:4318' }

processors:
  memory_limiter: { check_interval: 1s, limit_mib: 512 }
  batch: {}

exporters:
  otlphttp:
    endpoint: ${env:TRACES_ENDPOINT}
  prometheus:
    endpoint: '0.0.0.0:8889'

service:
  pipelines:
    traces:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [otlphttp]
    metrics:
      receivers: [otlp]
      processors: [memory_limiter, batch]
      exporters: [prometheus]
