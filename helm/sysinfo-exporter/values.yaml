image:
  # Required, because no image is published: push the release's .oci.tar to your registry, and name it here.
  # Where the nodes have imported that file, its name is sysinfo-exporter.
  repository: ''
  # The chart's appVersion where it is empty.
  tag: ''
  # sha256:... It wins over the tag.
  digest: ''
  pullPolicy: IfNotPresent
imagePullSecrets: []

nameOverride: ''
fullnameOverride: ''

# With hostNetwork this is a port of the node. Move it to run beside node_exporter, which has 9100.
port: 9100

# No Service and no scraping. With hostNetwork the port is open on loopback only, for the probes.
pushOnly: false

# The kernel answers for the reader's namespaces. Without hostNetwork, net.* sysctls and the conntrack table are the
# pod's; without hostIPC, so are the System V figures.
hostNetwork: true
hostPID: true
hostIPC: true

# The node's root filesystem, read-only. Without it there are no filesystem, OS or package figures.
hostRoot:
  enabled: true
  # HostToContainer follows mounts and unmounts. Use None where the node's root is not a shared mount.
  mountPropagation: HostToContainer

# The state of the node's systemd units. It mounts the node's /run/dbus. Where AppArmor mediates D-Bus, as on Ubuntu,
# also set podSecurityContext.appArmorProfile.type to Unconfined.
systemd:
  enabled: false

# The agent's config file: any flag, by its name. It is stored in a ConfigMap, so it must hold no secret.
# The defaults leave out the mounts and interfaces that come and go with pods. To use an -include flag, set its
# -exclude twin here to null. Put a number of more than 15 digits in quotes, or Helm rounds it.
config:
  collector:
    filesystem:
      mount-points-exclude: ^/(dev|proc|sys|run/(credentials|containerd|containers|k3s|netns)/.+|var/lib/(docker|containerd|containers/storage|kubelet|rancher/[^/]+/agent)/.+)($|/)
    arp:
      device-exclude: &podInterfaces ^(veth|cali|lxc|azv|gke|eni)[0-9a-f]{6,}$
    netclass:
      ignored-devices: *podInterfaces
    netdev:
      device-exclude: *podInterfaces

webConfig:
  # A Secret with an exporter-toolkit file under the key web.yml, and beside it the certificates that it names.
  secretName: ''
  # What that file sets up: none, server or mutual. The probes and the monitors follow it. Helm refuses a value that
  # does not match the Secret, where it can read that.
  tls: none

otlp:
  # Such as http://collector.monitoring:4318. Set the other otlp.* flags in `config`.
  endpoint: ''
  # hostmetrics, semconv, or prometheus for this chart's dashboards and alerts. Empty is the agent's default.
  names: ''
  # Beside k8s.node.name, which is always set.
  resourceAttributes: {}
  # A Secret whose key holds one "Name: value" a line. A change takes effect without a restart.
  headersSecret:
    name: ''
    key: headers
  # A Secret that is mounted at /etc/sysinfo-exporter/otlp-tls, for the files that otlp.tls.* name in `config`.
  tlsSecretName: ''
  spool:
    enabled: false
    maxSize: 256MiB
    # hostPath outlives the pod. emptyDir outlives only the container, and needs no init container.
    type: hostPath
    # The spool is the folder NAMESPACE_FULLNAME in here.
    hostPath: /var/lib/sysinfo-exporter
    # fsGroup does not apply to a hostPath, so an init container hands the folder to the agent's user. It runs as root,
    # with CAP_CHOWN alone. Switch it off where the node's own set-up makes the folder.
    chown: true

serviceMonitor:
  enabled: false
  # kube-prometheus-stack selects on the name of its own Helm release.
  labels:
    release: kube-prometheus-stack
  # node-exporter feeds the dashboards and rules of kube-prometheus-stack. Switch its own node_exporter off then.
  job: sysinfo-exporter
  interval: 30s
  # More fields of the endpoint, such as tlsConfig, basicAuth, scrapeTimeout and metricRelabelings.
  endpoint: {}

# In place of the ServiceMonitor, with the same values. It scales better on thousands of nodes.
podMonitor:
  enabled: false
  labels:
    release: kube-prometheus-stack
  job: sysinfo-exporter
  interval: 30s
  endpoint: {}

prometheusRule:
  enabled: false
  labels:
    release: kube-prometheus-stack
  # Names of alerts to leave out.
  disabled: []
  # Added to every alert, for routing.
  alertLabels: {}

# One ConfigMap for each dashboard, for Grafana's sidecar.
dashboards:
  enabled: false
  # The release's where it is empty.
  namespace: ''
  labels:
    grafana_dashboard: '1'
  annotations: {}

# Most network plugins apply no policy to a pod with hostNetwork.
networkPolicy:
  enabled: false
  # Peers that may scrape. Empty is anyone.
  scrapeFrom: []
  # Peers that may be pushed to. Empty is anywhere.
  otlpTo: []
  # The endpoint's port where it is empty. Set it for a proxy, or a Service whose target port differs.
  otlpPorts: []

# The request covers what the pod was measured to use with push and TLS on (docs/deploy.md). The limit is twice that.
# There is no CPU limit: a scrape is one short burst, which a quota would only delay.
resources:
  requests:
    cpu: 10m
    memory: 128Mi
  limits:
    memory: 256Mi

# The agent never calls the API, and gets no token. The account is for pull secrets, cloud roles and OpenShift's SCCs.
serviceAccount:
  create: true
  # The release's full name where it is empty; without `create`, the namespace's default account.
  name: ''
  annotations: {}
  imagePullSecrets: []

# Any field of a probe but its handler, which follows webConfig.tls.
readinessProbe:
  timeoutSeconds: 5
livenessProbe:
  timeoutSeconds: 5
  # A node that is struggling is the one whose agent should be left running.
  failureThreshold: 12

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65534
  runAsGroup: 65534
  fsGroup: 65534
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

tolerations:
  - operator: Exists
nodeSelector:
  kubernetes.io/os: linux
# Fargate and virtual nodes run no DaemonSet, and its pods would stay Pending there.
affinity:
  nodeAffinity:
    requiredDuringSchedulingIgnoredDuringExecution:
      nodeSelectorTerms:
        - matchExpressions:
            - { key: eks.amazonaws.com/compute-type, operator: NotIn, values: [fargate] }
            - { key: type, operator: NotIn, values: [virtual-kubelet] }
priorityClassName: ''
updateStrategy:
  type: RollingUpdate
  rollingUpdate:
    maxUnavailable: 10%

podLabels: {}
podAnnotations: {}
extraArgs: []
extraEnv: []
extraVolumes: []
extraVolumeMounts: []
