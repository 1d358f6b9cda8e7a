// Makes a guest a node of the control plane: containerd with our image, and a kubelet.
import type { Guest } from '../guest/guest.js';
import { eventually } from '../processes.js';
import { releaseFile } from '../release.js';
import { kubernetesBinary, type ControlPlane } from './control-plane.js';

export const NODE_NAME = 'guest';

const CONTAINERD = `version = 2
[plugins."io.containerd.grpc.v1.cri"]
sandbox_image = "localhost/pause:1"
[plugins."io.containerd.grpc.v1.cri".containerd.runtimes.runc]
runtime_type = "io.containerd.runc.v2"
options = { SystemdCgroup = true }
`;

/** The kubelet is ready only with some network plugin. The pods here use the node's network, and never call it. */
const CNI = { cniVersion: '0.4.0', name: 'none', plugins: [{ type: 'loopback' }] };

const KUBELET = {
  apiVersion: 'kubelet.config.k8s.io/v1beta1',
  kind: 'KubeletConfiguration',
  address: '127.0.0.1',
  cgroupDriver: 'systemd',
  containerRuntimeEndpoint: 'unix:///run/containerd/containerd.sock',
  makeIPTablesUtilChains: false,
  localStorageCapacityIsolation: false,
  runtimeRequestTimeout: '10m',
};

/** An image in `docker save`'s layout, whose one file is a busybox that sleeps. */
const PAUSE_IMAGE = `
  mkdir /tmp/pause; cd /tmp/pause
  tar -cf layer.tar -C /bin busybox
  echo '{"architecture": "amd64", "os": "linux", "config": {"Entrypoint": ["/busybox", "sleep", "1000000"]},
    "rootfs": {"type": "layers", "diff_ids": ["sha256:'$(sha256sum layer.tar | cut -c-64)'"]}}' > config.json
  echo '[{"Config": "config.json", "RepoTags": ["localhost/pause:1"], "Layers": ["layer.tar"]}]' > manifest.json
  tar -c * | ctr -n k8s.io images import -`;

export async function joinCluster(guest: Guest, cluster: ControlPlane): Promise<void> {
  await guest.write('/etc/containerd/config.toml', CONTAINERD);
  await guest.write('/etc/cni/net.d/none.conflist', JSON.stringify(CNI));
  await guest.write('/etc/kubelet/config', JSON.stringify(KUBELET));
  await guest.write('/etc/kubelet/kubeconfig', cluster.guestKubeconfig);
  await guest.run('systemctl start containerd');
  await Promise.all([
    guest.run(`ctr -n k8s.io images import ${guest.share(releaseFile.image('amd64'))}`),
    guest.run(`${PAUSE_IMAGE}; cp ${guest.share(kubernetesBinary('kubelet'))} /usr/local/bin
      systemd-run --quiet --unit=kubelet kubelet --config=/etc/kubelet/config --kubeconfig=/etc/kubelet/kubeconfig`),
  ]);
  await eventually('the node', () => cluster.kubectl(`wait --for=condition=Ready node/${NODE_NAME}`), 300_000);
}
