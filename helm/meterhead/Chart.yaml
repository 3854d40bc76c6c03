apiVersion: v2
name: meterhead
description: An open head-end system for DLMS/COSEM smart meters
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.27.0-0'
