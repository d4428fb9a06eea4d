import { howToBuild, WordedError } from '../model/errors.js';
import { text } from '../model/text.js';
import type { Device, Points } from './device.js';
import type { DeviceConfig, ModbusConfig, Wiring } from './wiring.js';

type Driver<Config> = new (config: Config, points: Points) => Device;
type Loader<Config> = (config: Config) => Promise<Driver<Config>>;

/** Each driver is loaded on first use, so a process loads only the libraries that it needs. */
const DRIVERS: { [Config in DeviceConfig as Config['driver']]: Loader<Config> } = {
  'modbus-tcp': modbus,
  'modbus-rtu-over-tcp': modbus,
  'modbus-rtu': (config) =>
    import('./modbus/serial-line.js').then(() => modbus(config), noSerialPort),
  gpio: async () => (await import('./gpio/device.js')).GpioDevice,
  fhpp: async () => (await import('./fhpp/device.js')).FhppDevice,
};

async function modbus(config: ModbusConfig): Promise<Driver<ModbusConfig>> {
  if (config.drive) return (await import('./leadshine/device.js')).LeadshineDevice;
  return (await import('./modbus/device.js')).ModbusDevice;
}

function noSerialPort(): never {
  const remedy = howToBuild('@serialport/bindings-cpp');
  throw new WordedError(
    text(
      `the serialport package cannot be loaded. ${remedy.en}`,
      `no se puede cargar el paquete serialport. ${remedy.es}`,
    ),
  );
}

function driverFor(config: DeviceConfig): Promise<Driver<DeviceConfig>> {
  return (DRIVERS[config.driver] as Loader<DeviceConfig>)(config);
}

export async function createDevice(config: DeviceConfig, points: Points): Promise<Device> {
  const DeviceClass = await driverFor(config);
  return new DeviceClass(config, points);
}

/** Loads the drivers ahead of an emergency. A driver that fails here fails again when used. */
export async function preloadDrivers({ devices }: Wiring): Promise<void> {
  await Promise.allSettled(Object.values(devices).map(driverFor));
}
