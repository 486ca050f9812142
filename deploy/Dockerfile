# From the top of the repository: docker build -f deploy/Dockerfile -t urnmeta .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml README.md ./
COPY app app
COPY vocab vocab
COPY shapes shapes
COPY data data
RUN python -m venv /opt/urnmeta && /opt/urnmeta/bin/pip install --no-cache-dir .

FROM python:3.11-slim
COPY --from=build /opt/urnmeta /opt/urnmeta
RUN useradd --create-home urnmeta
USER urnmeta
ENV PATH=/opt/urnmeta/bin:$PATH URNMETA_HOST=0.0.0.0
EXPOSE 8000
CMD ["urnmeta", "serve"]
