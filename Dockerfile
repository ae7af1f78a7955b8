ARG BASE=debian:12-slim

FROM $BASE AS build
WORKDIR /src
COPY scripts/packages.sh scripts/
RUN bash -c 'source scripts/packages.sh && need build'
COPY . .
RUN autoreconf --install && mkdir /build && cd /build \
    && /src/configure --quiet --without-systemd CFLAGS=-O2 \
    && make --silent --jobs="$(nproc)" install-strip DESTDIR=/staged

FROM $BASE
RUN apt-get -qq update \
    && apt-get -qq install --yes --no-install-recommends ca-certificates \
        libcurl3-gnutls libjansson4 libmicrohttpd12 libpq5 libsqlite3-0 zlib1g \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin qvrp \
    && install -d -o qvrp -g qvrp -m 700 /var/lib/qvrp
COPY --from=build /staged/usr/local/bin/ /usr/local/bin/
USER 10001:10001
ENV QVRP_LISTEN=0.0.0.0:8080 QVRP_DB=/var/lib/qvrp/qvrp.db
VOLUME /var/lib/qvrp
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=5s CMD ["qvrpd", "--check-health"]
ENTRYPOINT ["qvrpd"]
