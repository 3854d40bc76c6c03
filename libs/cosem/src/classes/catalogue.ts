import * as classes from './classes.js';
import type { InterfaceClass } from './definition.js';

/** Blue Book, Table 3: each class's name and latest version. */
const CATALOGUE: Readonly<Record<number, readonly [string, number]>> = {
  1: ['Data', 0],
  3: ['Register', 0],
  4: ['Extended register', 0],
  5: ['Demand register', 0],
  6: ['Register activation', 0],
  7: ['Profile generic', 1],
  8: ['Clock', 0],
  9: ['Script table', 0],
  10: ['Schedule', 0],
  11: ['Special days table', 0],
  12: ['Association SN', 4],
  15: ['Association LN', 3],
  17: ['SAP assignment', 0],
  18: ['Image transfer', 0],
  19: ['IEC local port setup', 1],
  20: ['Activity calendar', 0],
  21: ['Register monitor', 0],
  22: ['Single action schedule', 0],
  23: ['IEC HDLC setup', 1],
  24: ['IEC twisted pair (1) setup', 1],
  25: ['M-Bus slave port setup', 0],
  26: ['Utility tables', 0],
  27: ['Modem configuration', 1],
  28: ['Auto answer', 2],
  29: ['Auto connect', 2],
  30: ['Data protection', 0],
  40: ['Push setup', 2],
  41: ['TCP-UDP setup', 0],
  42: ['IPv4 setup', 0],
  43: ['MAC address setup', 0],
  44: ['PPP setup', 0],
  45: ['GPRS modem setup', 0],
  46: ['SMTP setup', 0],
  47: ['GSM diagnostic', 2],
  48: ['IPv6 setup', 0],
  50: ['S-FSK Phy&MAC setup', 1],
  51: ['S-FSK active initiator', 0],
  52: ['S-FSK MAC synchronization timeouts', 0],
  53: ['S-FSK MAC counters', 0],
  55: ['IEC 61334-4-32 LLC setup', 1],
  56: ['S-FSK reporting system list', 0],
  57: ['ISO/IEC 8802-2 LLC Type 1 setup', 0],
  58: ['ISO/IEC 8802-2 LLC Type 2 setup', 0],
  59: ['ISO/IEC 8802-2 LLC Type 3 setup', 0],
  61: ['Register table', 0],
  62: ['Compact data', 1],
  63: ['Status mapping', 0],
  64: ['Security setup', 1],
  65: ['Parameter monitor', 1],
  67: ['Sensor manager', 0],
  68: ['Arbitrator', 0],
  70: ['Disconnect control', 0],
  71: ['Limiter', 0],
  72: ['M-Bus client', 1],
  73: ['Wireless Mode Q channel', 1],
  74: ['M-Bus master port setup', 0],
  76: ['DLMS/COSEM server M-Bus port setup', 0],
  77: ['M-Bus diagnostic', 0],
  80: ['61334-4-32 LLC SSCS setup', 0],
  81: ['PRIME physical layer counters', 0],
  82: ['PRIME MAC setup', 0],
  83: ['PRIME MAC functional parameters', 0],
  84: ['PRIME MAC counters', 0],
  85: ['PRIME MAC network administration data', 0],
  86: ['PRIME application identification', 0],
  90: ['G3-PLC MAC layer counters', 1],
  91: ['G3-PLC MAC setup', 2],
  92: ['G3-PLC 6LoWPAN adaptation layer setup', 2],
  95: ['Wi-SUN setup', 0],
  96: ['Wi-SUN diagnostic', 0],
  97: ['RPL diagnostic', 0],
  98: ['MPL diagnostic', 0],
  100: ['NTP setup', 0],
  101: ['ZigBee SAS startup', 0],
  102: ['ZigBee SAS join', 0],
  103: ['ZigBee SAS APS fragmentation', 0],
  104: ['ZigBee network control', 0],
  105: ['ZigBee tunnel setup', 0],
  111: ['Account', 0],
  112: ['Credit', 0],
  113: ['Charge', 0],
  115: ['Token gateway', 0],
  122: ['Function control', 0],
  123: ['Array manager', 0],
  124: ['Communication port protection', 0],
  126: ['SCHC-LPWAN setup', 0],
  127: ['SCHC-LPWAN diagnostic', 0],
  128: ['LoRaWAN setup', 0],
  129: ['LoRaWAN diagnostic', 0],
  130: ['ISO/IEC 14908 identification', 0],
  131: ['ISO/IEC 14908 protocol setup', 0],
  132: ['ISO/IEC 14908 protocol status', 1],
  133: ['ISO/IEC 14908 diagnostic', 1],
  140: ['HS-PLC ISO/IEC 12139-1 MAC setup', 0],
  141: ['HS-PLC ISO/IEC 12139-1 CPAS setup', 0],
  142: ['HS-PLC ISO/IEC 12139-1 IP SSAS setup', 0],
  143: ['HS-PLC ISO/IEC 12139-1 HDLC SSAS setup', 0],
  151: ['LTE monitoring', 1],
};

export interface ClassInfo {
  readonly classId: number;
  readonly name: string;
  /** The latest version. Meters may have any from 0 up to it. */
  readonly version: number;
  /** Named attributes and methods, for the classes that have them here. */
  readonly definition: InterfaceClass | undefined;
}

const DEFINITIONS = new Map<number, InterfaceClass>(
  Object.values(classes).map((definition) => [definition.classId, definition]),
);

/** Undefined for a class that the standard does not list, such as a manufacturer's own. */
export function classInfo(classId: number): ClassInfo | undefined {
  const entry = CATALOGUE[classId];
  if (!entry) return undefined;
  const [name, version] = entry;
  return { classId, name, version, definition: DEFINITIONS.get(classId) };
}
