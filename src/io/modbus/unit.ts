import type { DeviceError } from '../device.js';
import type { UnitConfig } from '../wiring.js';
import { portOf, type Member, type Port } from './port.js';
import type { Query } from './query.js';

/** One connection's place on a port. Drivers build on it. */
export class Unit<Config extends UnitConfig = UnitConfig> implements Member {
  onLost: (error: Error) => void = () => undefined;
  private readonly port: Port;

  constructor(readonly config: Config) {
    this.port = portOf(config);
  }

  connect(onLost: (error: Error) => void): Promise<void> {
    this.onLost = onLost;
    return this.port.join(this);
  }

  silence(): Promise<void> | null {
    return this.port.silence(this);
  }

  ask<Result>(query: Query<Result>): Promise<Result> {
    return this.port.ask(this, query);
  }

  giveUp(): DeviceError | null {
    return this.port.giveUp(this);
  }

  close(): void {
    this.port.leave(this);
  }
}
