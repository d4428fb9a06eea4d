// A described machine's alarms: each is raised once its condition has lasted its time.
import { holdsInState, type MachineState } from '../../model/conditional-outputs.js';
import type { Alarm } from '../../model/description.js';
import type { Fault } from '../../model/fault.js';
import type { Scan } from '../../model/scan.js';
import type { Levels } from '../../model/signals.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';

/** An alarm whose fault has outlived a restart is raised at once, or it could be reset while it holds. */
export function newAlarmTimers(alarms: readonly Alarm[], latched?: string): Timer[] {
  return alarms.map(({ code }) => ({ ...newTimer(), done: code === latched }));
}

/** Call once a scan. Returns the fault of the first raised alarm that is one. */
export function watchAlarms(
  alarms: readonly Alarm[],
  timers: readonly Timer[],
  state: MachineState,
  scan: Scan,
  outputs: Levels,
): Fault | null {
  let fault: Fault | null = null;
  for (const [at, alarm] of alarms.entries()) {
    const isPresent = holdsInState(alarm.when, state, scan, outputs);
    const isRaised = onDelay(timers[at] ?? newTimer(), isPresent, alarm.forMs, scan.clock);
    if (isRaised && alarm.action === 'fault') fault ??= faultOfAlarm(alarm);
  }
  return fault;
}

export function faultOfAlarm({ code, cause, remedy, sensors = [] }: Alarm): Fault {
  return { code, cause, remedy, sensors };
}
