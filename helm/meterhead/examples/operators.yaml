# On Strimzi and the MongoDB Community operator, in the same namespace as the release:
#   - a Kafka called "kafka", with a TLS listener on 9093, and a KafkaUser "meterhead" with
#     `authentication.type: tls`, allowed all on the topics and groups with the prefix "meterhead."
#     and Describe on the cluster;
#   - a MongoDBCommunity called "mongodb", with a user "meterhead" of the database "meterhead",
#     who has the roles readWrite and dbAdmin on it.
kafka:
  brokers: kafka-kafka-bootstrap:9093
  tls:
    enabled: true
    caSecret: kafka-cluster-ca-cert
    clientSecret: meterhead
    certKey: user.crt
    keyKey: user.key

mongodb:
  uriSecret: { name: mongodb-meterhead-meterhead, key: connectionString.standardSrv }

# Strimzi has taken the name "meterhead" for its user's Secret.
secretName: meterhead-keys

defaults:
  autoscaling: { enabled: true }

ingress:
  enabled: true
  className: nginx
  host: meterhead.example.com
  tlsSecret: meterhead-tls
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: '0'
    nginx.ingress.kubernetes.io/proxy-read-timeout: '3600'
    nginx.ingress.kubernetes.io/proxy-request-buffering: 'off'

meterPorts:
  push-tcp: { type: LoadBalancer, sourceRanges: [10.64.0.0/12] }
  push-udp: { type: LoadBalancer, sourceRanges: [10.64.0.0/12] }
  inbound: { type: LoadBalancer, sourceRanges: [10.64.0.0/12] }
