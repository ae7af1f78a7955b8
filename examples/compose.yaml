# Two daemons that share one queue, on ports 8080 and 8081 of this host:
#   POSTGRES_PASSWORD=... docker compose -f examples/compose.yaml up --build
x-node: &node
  build: ..
  restart: unless-stopped
  environment:
    QVRP_DB: postgresql://qvrp@db/qvrp
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    QVRP_NO_AUTH: "true"
    QVRP_WORKERS: "2"
  depends_on:
    db: {condition: service_healthy}

services:
  node1:
    <<: *node
    ports: ["127.0.0.1:8080:8080"]
  node2:
    <<: *node
    ports: ["127.0.0.1:8081:8080"]
  db:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: qvrp
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes: ["jobs:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=qvrp]
      interval: 2s

volumes:
  jobs:
