# Two stateless replicas and a shared cache behind nginx, at http://127.0.0.1:8080/
x-replica: &replica
  build: .
  restart: unless-stopped
  environment:
    NOMA_LAB_REDIS_URL: redis://redis:6379/0
  depends_on:
    redis: {condition: service_healthy}

services:
  app1: *replica
  app2: *replica
  redis:
    image: redis:7.4.2-alpine
    restart: unless-stopped
    command: redis-server /etc/redis.conf
    volumes: ["./deploy/redis.conf:/etc/redis.conf:ro"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
  nginx:
    image: nginx:1.27.4-alpine
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    # The replicas' health check is the Dockerfile's. nginx restarts with them, to look up their new addresses.
    depends_on:
      app1: {condition: service_healthy, restart: true}
      app2: {condition: service_healthy, restart: true}
