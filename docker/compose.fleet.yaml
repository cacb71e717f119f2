# Three replicas that share their sets through PostgreSQL; docs/containers.md explains it.
#   TRAWL_DATABASE_PASSWORD=... docker compose -f docker/compose.fleet.yaml up
x-replica: &replica
  image: localhost/trawl:latest
  environment:
    # No authentication, so the ports below are published on the host's loopback only.
    TRAWLD_INSECURE: "1"
    TRAWLD_DATABASE: postgresql://trawl@database/trawl
    # libpq reads this itself, so the password needs no escaping for a URL.
    PGPASSWORD: ${TRAWL_DATABASE_PASSWORD:?choose a password for the database}
    TRAWLD_HTTP_ALLOW_HOST: trawl-1,trawl-2,trawl-3
    TRAWLD_METRICS_LISTEN: 0.0.0.0:7413
  # A replica waits for the database by itself, and is unhealthy until it has every set.
  depends_on: [database]
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  # Longer than trawld's --drain-timeout.
  stop_grace_period: 30s

services:
  trawl-1:
    <<: *replica
    ports: ["127.0.0.1:7411:7411", "127.0.0.1:7413:7413", "127.0.0.1:7480:7480"]
  trawl-2:
    <<: *replica
    ports: ["127.0.0.1:7421:7411", "127.0.0.1:7423:7413", "127.0.0.1:7481:7480"]
  trawl-3:
    <<: *replica
    ports: ["127.0.0.1:7431:7411", "127.0.0.1:7433:7413", "127.0.0.1:7482:7480"]
  database:
    image: docker.io/library/postgres:15
    environment:
      POSTGRES_USER: trawl
      POSTGRES_DB: trawl
      POSTGRES_PASSWORD: ${TRAWL_DATABASE_PASSWORD:?choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped

volumes:
  database:
