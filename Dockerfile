FROM golang:1.26-bookworm AS build
WORKDIR /spoor
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN go build -trimpath -ldflags='-s -w' -o /out/spoor ./cmd/spoor

FROM debian:bookworm-slim
# Only --diff-base needs git.
RUN apt-get update \
 && apt-get install -y --no-install-recommends git ca-certificates \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home spoor
COPY --from=build /out/spoor /usr/local/bin/spoor
USER 10001
WORKDIR /src
ENTRYPOINT ["spoor"]
CMD ["scan"]
