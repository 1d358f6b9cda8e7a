// An ARM CPU gives only the numbers in its MIDR register. These are the makers' names for the common ones.

interface Implementer {
  readonly vendor: string;
  /** `part=name` pairs. */
  readonly cores?: string;
}

const IMPLEMENTERS: Readonly<Record<string, Implementer>> = {
  '0x41': {
    vendor: 'ARM',
    cores: `b76=ARM1176 c05=Cortex-A5 c07=Cortex-A7 c08=Cortex-A8 c09=Cortex-A9 c0e=Cortex-A17 c0f=Cortex-A15
      d01=Cortex-A32 d03=Cortex-A53 d04=Cortex-A35 d05=Cortex-A55 d07=Cortex-A57 d08=Cortex-A72 d09=Cortex-A73
      d0a=Cortex-A75 d0b=Cortex-A76 d0c=Neoverse-N1 d0d=Cortex-A77 d40=Neoverse-V1 d41=Cortex-A78 d42=Cortex-A78AE
      d44=Cortex-X1 d46=Cortex-A510 d47=Cortex-A710 d48=Cortex-X2 d49=Neoverse-N2 d4b=Cortex-A78C d4d=Cortex-A715
      d4e=Cortex-X3 d4f=Neoverse-V2 d80=Cortex-A520 d81=Cortex-A720 d82=Cortex-X4 d84=Neoverse-V3 d85=Cortex-X925
      d87=Cortex-A725 d8e=Neoverse-N3`,
  },
  '0x42': { vendor: 'Broadcom' },
  '0x43': { vendor: 'Cavium', cores: '0a1=ThunderX 0af=ThunderX2' },
  '0x46': { vendor: 'Fujitsu', cores: '001=A64FX' },
  '0x48': { vendor: 'HiSilicon', cores: 'd01=TaiShan-v110' },
  '0x4e': { vendor: 'NVIDIA', cores: '003=Denver2 004=Carmel' },
  '0x50': { vendor: 'APM', cores: '000=X-Gene' },
  '0x51': { vendor: 'Qualcomm', cores: '001=Oryon c00=Falkor' },
  '0x53': { vendor: 'Samsung' },
  '0x56': { vendor: 'Marvell' },
  '0x61': { vendor: 'Apple' },
  '0x6d': { vendor: 'Microsoft', cores: 'd49=Azure-Cobalt-100' },
  '0x70': { vendor: 'Phytium' },
  '0xc0': { vendor: 'Ampere', cores: 'ac3=Ampere-1 ac4=Ampere-1a' },
};

/** An unknown maker or core keeps its number, so that different ones stay apart. */
export function nameArmCore(implementer: string, part: string): { readonly vendor: string; readonly name: string } {
  const known = Object.hasOwn(IMPLEMENTERS, implementer) ? IMPLEMENTERS[implementer] : undefined;
  const entry = known?.cores?.split(/\s+/).find((pair) => `0x${pair}`.startsWith(`${part}=`));
  return { vendor: known?.vendor ?? implementer, name: entry?.split('=')[1] ?? part };
}
