apiVersion: v2
name: sysinfo-exporter
description: A lightweight Linux host agent for Prometheus and OTLP, on every node
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.23.0-0'
keywords: [prometheus, opentelemetry, node-exporter, monitoring]
