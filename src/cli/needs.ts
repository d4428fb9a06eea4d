// Prints the native packages that a configuration needs, for deploy/install.sh.
import { loadHardware } from '../config/hardware.js';
import { print } from './print.js';

const PACKAGES: Partial<Record<string, string>> = { gpio: 'onoff', 'modbus-rtu': 'serialport' };

const devices = Object.values(loadHardware(process.argv[2] ?? '').wiring?.devices ?? {});
const needed = devices.flatMap(({ driver }) => PACKAGES[driver] ?? []);
print(['better-sqlite3', ...new Set(needed)].join(' '));
