# One server for this host: docker compose -f docker/compose.yaml up
services:
  trawl:
    image: localhost/trawl:latest
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      # No authentication, so the ports below are published on the host's loopback only.
      TRAWLD_INSECURE: "1"
      TRAWLD_SETS_DIR: /etc/trawl/sets
      # Other services of this file reach the HTTP port under this name.
      TRAWLD_HTTP_ALLOW_HOST: trawl
      TRAWLD_METRICS_LISTEN: 0.0.0.0:7413
    ports:
      - 127.0.0.1:7411:7411
      - 127.0.0.1:7413:7413
      - 127.0.0.1:7480:7480
    volumes:
      - data:/var/lib/trawl
      - ./sets:/etc/trawl/sets:ro
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than trawld's --drain-timeout.
    stop_grace_period: 30s

volumes:
  data:
