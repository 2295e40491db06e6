# docker compose up --build --scale processor=3, then open http://127.0.0.1:8080
x-role: &role
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    kafka:
      condition: service_healthy
  healthcheck:
    # The image has no curl.
    test: ["CMD", "node", "-e", "fetch('http://127.0.0.1:9464/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 30s
    timeout: 10s
    start_period: 30s

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports:
      - "127.0.0.1:9092:9092"
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_LISTENERS: CONTAINERS://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: CONTAINERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTAINERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-broker-api-versions.sh", "--bootstrap-server", "localhost:19092"]
      interval: 10s
      timeout: 15s
      retries: 12

  producer:
    <<: *role
    command: produce ${EPISTREAM_INPUTS:-ecdc jhu italy vaccines} --every 1h --brokers kafka:19092 --metrics-port 9464

  processor:
    <<: *role
    command: process --brokers kafka:19092 --metrics-port 9464

  sink:
    <<: *role
    command: sink --brokers kafka:19092 --db /data/epistream.db --metrics-port 9464
    volumes:
      - data:/data

  watcher:
    <<: *role
    command: watch --db /data/epistream.db --metrics-port 9464
    environment:
      EPISTREAM_NOTIFY: ${EPISTREAM_NOTIFY:-}
    deploy:
      # 0 without a URL, and 01 with one.
      replicas: 0${EPISTREAM_NOTIFY:+1}
    volumes:
      - data:/data

  dashboard:
    <<: *role
    command: serve --db /data/epistream.db --host 0.0.0.0 --port 8080 --allow-host ${EPISTREAM_ALLOW_HOST:-dashboard}
    healthcheck:
      test: ["CMD", "node", "-e", "fetch('http://127.0.0.1:8080/').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 30s
      timeout: 10s
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data

volumes:
  kafka:
  data:
