FROM python:3.11.13-slim-bookworm

ENV PIP_NO_CACHE_DIR=1 PYTHONUNBUFFERED=1
# rasterio's wheels bring every library that they need but this one.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY requirements.txt ./
RUN pip install -r requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY noma_core noma_core
COPY noma_lab noma_lab
COPY pages pages
COPY assets assets
RUN pip install --no-deps .

WORKDIR /tmp
USER 65534:65534
EXPOSE 8050
HEALTHCHECK --interval=5s --timeout=5s --start-period=20s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8050/healthz')"]
CMD ["noma-lab", "serve", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
