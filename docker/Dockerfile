# The sandbox image. Where no registry can be reached, set-up passes a base made by mmdebstrap.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

# The slim base has no man directories, and Java's packages fail to configure without one.
# Set-ID bits go in the same layer: a later chmod would store a second copy of each file.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get -o Acquire::Retries=3 update \
 && DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 install -y --no-install-recommends \
      gcc g++ libc6-dev libgsl-dev libssl-dev default-jdk-headless python3 sbcl gdb \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* \
 && find / -xdev -type f -perm /6000 -exec chmod ug-s {} +

# Precompiled headers and a class-data archive go where the tools look by themselves; gold links faster.
COPY tuning /usr/src/epm-tuning
RUN sh /usr/src/epm-tuning/build.sh /usr/include/c++/* /usr/lib/jvm/default-java/lib/server/classes.jsa \
 && ln -sf ld.gold /usr/bin/ld \
 && rm -r /usr/src/epm-tuning

# For statements. Only latex-extra has wrapfig, and it brings in TikZ; the fonts are for Times.
# A first start builds with TEX=later, and adds this layer while the site already judges.
ARG TEX=now
RUN if [ "$TEX" = later ]; then exit 0; fi \
 && apt-get -o Acquire::Retries=3 update \
 && DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 install -y --no-install-recommends \
      texlive-latex-extra texlive-fonts-recommended \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /usr/share/doc/texlive* \
 && find / -xdev -type f -perm /6000 -exec chmod ug-s {} +

# Mount points. There is no WORKDIR, because a tmpfs mounted on one takes its mode.
RUN mkdir -p /box/judge /box/solution

# Last, so that a change of the runner rebuilds in seconds. Linked statically, it forks faster.
COPY runner /usr/src/epm-runner
RUN cd /usr/src/epm-runner \
 && gcc -O2 -static -Wall -Wextra -o /usr/local/bin/epm-runner *.c \
 && cd / \
 && rm -r /usr/src/epm-runner

# tmpfile() ignores TMPDIR, and a program may write only in its own directory.
RUN rm -rf /tmp && ln -s /proc/self/cwd /tmp

ENTRYPOINT ["/usr/local/bin/epm-runner"]
